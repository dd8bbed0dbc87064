package notation

import (
	"context"
	"fmt"
	"slices"
	"testing"
)

// Each notation gives the same syntax tree for the same grammar.
func ExampleRead() {
	for _, text := range []string{
		`list ::= item ("," item)*`,
		`list = item { "," item } .`,
		`list = item, { ",", item };`,
		`list = item *("," item)`,
		`<list> ::= <item> { "," <item> }`,
	} {
		f, _ := Read(context.Background(), "list", "", text)
		fmt.Println(f.Notation, f.Rules[0].Body)
	}
	// Output:
	// w3c (item ("," item){0,})
	// wirth (item ("," item){0,})
	// iso (item ("," item){0,})
	// abnf (item ("," item){0,})
	// bnf (item ("," item){0,})
}

func TestGuessPutsTheLikeliestFirst(t *testing.T) {
	for text, want := range map[string][]string{
		"%%\ns : 'a' ;":   {"yacc"},
		"S -> a S b | ε":  {"arrows"},
		"S -> NP 'walks'": {"nltk", "arrows"},
		`root ::= "a"`:    {"gbnf", "w3c", "wirth", "iso"},
		"s ::= #x20":      {"w3c"},
		"s = 1*%x20":      {"abnf", "wirth"},
	} {
		if got := guess(text); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestTerminalsAreFoundWhereNoQuotesShowThem(t *testing.T) {
	for text, want := range map[string]string{
		"S -> aSb | ε":        `(("a" S "b") | (""))`,
		"expr -> (expr) | id": `(("(" expr ")") | ("id"))`,
		"%token NUM \"number\"\n%%\ns : s \"number\" ;": `(s "NUM")`,
	} {
		f, err := Read(t.Context(), "g", "", text)
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Rules[0].Body.String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAWarningPointsAtItsCause(t *testing.T) {
	f, err := Read(t.Context(), "g", "w3c", `line ::= "a" "\n"`)
	if err != nil || len(f.Warnings) != 1 {
		t.Fatalf("got %v, %v", f, err)
	}
	if at := f.Warnings[0].At; f.Text[at.Start:at.End] != `"\n"` {
		t.Errorf("got %v", f.Warnings)
	}
}
