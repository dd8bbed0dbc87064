package query

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
)

const skipping = "\n%skip blank\nblank ::= \"#\" [^#xA]* | [#x9#xA#x20]"

func languageOf(t *testing.T, source string, opts ...grammar.Option) (*grammar.Grammar, Language) {
	t.Helper()
	g, err := grammar.Read("test", []byte(source), opts...)
	if err != nil {
		t.Fatal(err)
	}
	language, err := NewLanguage(g)
	if err != nil {
		t.Fatal(err)
	}
	return g, language
}

func TestSentencesHaveBlanksOnlyWhereTheyAreWanted(t *testing.T) {
	manyWords := strings.Repeat("word ", 40) + "end"
	for _, c := range []struct {
		source, want string
		opts         []grammar.Option
	}{
		{source: "S → (S) | SS | ε", want: "|()|(())|()()|((()))|…"},
		{source: "E -> E + E | id", want: "id|id+id|id+id+id|…"},
		{source: "S -> aSb | ε", want: "|ab|aabb|…"},
		{source: "S -> if C then S | x\nC -> b", want: "x|if b then x|…"},
		{source: "S -> да нет | 1 kg", want: "1 kg|да нет"},
		{source: "S -> " + manyWords, want: manyWords},
		{source: "<s> ::= go <n>\n<n> ::= 1 | <n> 1", want: "go 1|go 11|…"},
		{source: `s ::= "no" "-"? "go"` + skipping, want: "no go|no-go"},
		{source: `s ::= "no" /-?/ "go"` + skipping, want: "no go|no-go"},
		{source: "s ::= n | n n\nn ::= \"a\"+\n%token n" + skipping, want: "a|aa|a a|aaa|aa a|a aa|…"},
		{source: `s ::= "-" "-" "x" | "--" "y" | "-" "+"` + skipping, want: "-+|- -x|--y"},
		{source: `s ::= "(" /\+{1,2}/ "+" ")"` + skipping, want: "(+ +)|(+++)"},
		{source: "s ::= \"no\" \"go\" | /a/ \"b\"\nb ::= #xA\n%skip b", want: "ab|no\ngo"},
		{source: "s ::= \"no\" \"go\" | /xy?/ \"y\"\nb ::= \"_\"\n%skip b", want: "x_y|xyy|nogo"},
		{source: "s = %s\"no\" %s\"go\"\n", opts: []grammar.Option{grammar.Notation("abnf"), grammar.Skip("WSP")}, want: "no go"},
		{source: `s ::= "(" "x" ")"` + skipping, opts: []grammar.Option{grammar.Words(true)}, want: "( x )"},
	} {
		g, language := languageOf(t, c.source, c.opts...)
		var got []string
		for sentence, err := range language.Sentences(t.Context()) {
			if err != nil {
				t.Fatalf("%s: %v", c.source, err)
			}
			if len(got) == strings.Count(c.want, "|") && strings.HasSuffix(c.want, "…") {
				sentence = "…"
			}
			got = append(got, sentence)
			if sentence == "…" || len(got) > 10 {
				break
			}
		}
		if !slices.Equal(got, strings.Split(c.want, "|")) {
			t.Errorf("%s\ngot %q, want %q", c.source, got, c.want)
		}
		r := rand.New(rand.NewPCG(1, 2))
		for size := range 20 {
			sentence, err := language.Random(r, size)
			if err == nil {
				_, err = NewParser(g, false).Count(sentence)
			}
			if finite := !strings.HasSuffix(c.want, "…"); err != nil || finite && !slices.Contains(got, sentence) {
				t.Errorf("%s\ndrew %q, %v", c.source, sentence, err)
			}
		}
	}
}

func TestRandomSentencesAreTidy(t *testing.T) {
	_, language := languageOf(t, "s ::= (\"let\" n \"=\" n (\"+\" n)* \";\")+\nn ::= [x-z]+\n%token n"+skipping)
	tidy, r := regexp.MustCompile(`^(let [x-z]+=[x-z]+(\+[x-z]+)*;)+$`), rand.New(rand.NewPCG(1, 2))
	for size := range 100 {
		if sentence, err := language.Random(r, size); err != nil || !tidy.MatchString(sentence) {
			t.Fatalf("got %q, %v", sentence, err)
		}
	}
}

func TestAWitnessHasItsWordsApartIfItStaysAmbiguous(t *testing.T) {
	for _, c := range []struct {
		source, want  string
		length, added int
	}{
		{"S -> if C then S | if C then S else S | x\nC -> b", "if b then if b then x else x", 20, 8},
		{"E -> E + E | id", "id+id+id", 8, 0},
		{"S -> S | go on", "go on", 4, 1},
		{"s ::= \"go\" n n\nn ::= \"a\"+\n%token n" + skipping, "go aaa", 5, 1},
		{`s ::= /a+/ "ab" ("cd" | "cd")` + skipping, "a ab cd", 6, 1},
	} {
		_, language := languageOf(t, c.source)
		f, err := language.Search(t.Context(), explore.SearchOptions{})
		if err != nil || f.Sentence != c.want || f.Length != c.length || f.Added != c.added || !f.Shortest {
			t.Errorf("%s\ngot %+v, %v", c.source, f, err)
		}
		if strings.Contains(Summary(f), "set apart") != (c.added > 0) {
			t.Errorf("%s\n%s", c.source, Summary(f))
		}
	}
}
