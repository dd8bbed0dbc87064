package notation

import (
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

func mustRead(t *testing.T, name, text string) *syntax.File {
	t.Helper()
	f, err := Read(t.Context(), name, "", text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return f
}

func TestDirectivesAskForALexer(t *testing.T) {
	f := mustRead(t, "g", "%tokens\n%ignore-case\n%comment \"#\"\n%comment \"/*\" \"*/\"\n%token b\na ::= b\n%comment '//'\nb ::= 'x'")
	want := []syntax.Comment{{Open: "#"}, {Open: "/*", Close: "*/"}, {Open: "//"}}
	if !f.Lexed || !f.FoldCase || !slices.Equal(f.Comments, want) || len(f.Tokens) != 1 || len(f.Rules) != 2 {
		t.Errorf("got %+v", f)
	}
	if _, err := Read(t.Context(), "g", "", "%comment ''\na ::= 'x'"); err == nil || !strings.Contains(err.Error(), "empty") {
		t.Errorf("an empty mark: got %v", err)
	}
}

func TestOperatorsInArrowsAreTerminals(t *testing.T) {
	for _, text := range []string{
		"%left + -\n%right neg\nE -> E + E | E-E | - E %prec neg | id",
		"%left + -\n%right neg\nexpr ::= expr + expr | expr - expr | - expr %prec neg | id",
		"%left '+' '-'\n%right neg\nE -> E '+' E | E '-' E | '-' E %prec neg | 'id'",
	} {
		f := mustRead(t, "g", text)
		arms := f.Rules[0].Body.Kids
		got := []string{f.Levels[0].Operators[0].String(), f.Levels[0].Operators[1].String(), f.Levels[1].Operators[0].String(), arms[1].Kids[1].String(), arms[2].Prec.String()}
		if want := []string{`"+"`, `"-"`, `"neg"`, `"-"`, `"neg"`}; !slices.Equal(got, want) || len(arms[2].Kids) != 2 {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
