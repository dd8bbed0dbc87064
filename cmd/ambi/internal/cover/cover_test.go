package cover_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/cmd/ambi/internal/cover"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
)

func find(t *testing.T, g *grammar.Grammar, size int) *cover.Cover {
	t.Helper()
	c, err := cover.Find(t.Context(), g, size)
	if err != nil {
		t.Fatal(err)
	}
	for _, sentence := range c.Sentences {
		if _, err := g.Parser().First(sentence); err != nil {
			t.Errorf("%q: %v", sentence, err)
		}
	}
	return c
}

func read(t *testing.T, text string, opts ...grammar.Option) *grammar.Grammar {
	t.Helper()
	g, err := grammar.Read("g", []byte(text), opts...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestSentencesAndMisses(t *testing.T) {
	for _, c := range []struct {
		text, sentences, missed string
		opts                    []grammar.Option
	}{
		{text: `s ::= ("a" | "b" | "c")*`, sentences: "abc"},
		{text: `s ::= "x" "y"? ("+" | "-")`, sentences: "xy+|x-"},
		{text: `s ::= a | b  a ::= "x"  b ::= "x"`, sentences: "x"},
		{text: `s ::= a | b  a ::= /x/  b ::= /x/`, sentences: "x"},
		{text: "S -> 'the' N\nN -> 'old man' | 'sea'", sentences: "the old man|the sea"},
		{text: "s ::= 'a' t 'b'  t ::= 'cd' 'ef'  w ::= '_'\n%skip w", sentences: "a_cd_ef_b"},
		{text: `s ::= "if" n+  n ::= [a-z] ("_" | [0-9])*`, sentences: "if a_0 a", opts: []grammar.Option{grammar.Tokens(), grammar.TokenRule("n")}},
		{text: "s = %x78 *%x80-FF / %xF8-FE\n", sentences: "xé|\xf8"},
		{text: "grammar G; s : e EOF ; e : e '*' e | N | '!' ~N ; N : '0' | '1' ; W : ' ' -> skip ;", sentences: "0*0|!*|1"},
		{text: "grammar G; s : A | B ; A : 'x' ; B : [x] ;", sentences: "x", missed: "B|[x]"},

		{text: `s ::= "a" | "b" lost | "c" t  t ::= "d" t`, sentences: "a", missed: `"b" lost|"c" t|"d" t`},
		{text: `s ::= "a" | t t t t t t t t t t t t  t ::= !"x" "x" | "y" "y"`, sentences: "a|" + strings.Repeat("y", 24), missed: `!"x" "x"`},
		{text: `s ::= !"b" ("a" | "b")`, sentences: "a", missed: `"b"`},
		{text: `s ::= ("a" | "b") - "a"`, sentences: "b", missed: `"a"`},
		{text: `s ::= "a" || [a-a]`, sentences: "a", missed: `[a-a]`},
		{text: `s ::= "a"? &"b" "b" | "c"? !"d" "d"`, sentences: "ab|b", missed: `"c"? !"d" "d"|"c"|the absence of "c"?`},
		{text: `s ::= ("a" | "")*`, sentences: "a", missed: `ε`},
		{text: "%left 'b'\n%%\ns : x 'b' | 'a' 'b' 'c' ; x : 'a' %prec 'b' ;", sentences: "a b", missed: `"a" "b" "c"`},
	} {
		got := find(t, read(t, c.text, c.opts...), 50)
		var missed []string
		for _, m := range got.Missed {
			missed = append(missed, m.Alternative)
		}
		if strings.Join(got.Sentences, "|") != c.sentences || strings.Join(missed, "|") != c.missed {
			t.Errorf("%s: got %q, and missed %q", c.text, got.Sentences, missed)
		}
	}
}

func TestSentencesThatWouldBeTooLong(t *testing.T) {
	for _, last := range []string{`"x"`, `""`} {
		text := `s ::= "a" | "b" r0  r22 ::= ` + last
		for i := range 22 {
			text += fmt.Sprintf("  r%d ::= r%d r%[2]d", i, i+1)
		}
		c, err := cover.Find(t.Context(), read(t, text), 50)
		if err != nil || c.Sentences[0] != "a" || !strings.Contains(c.Missed[0].Reason, "too long") {
			t.Errorf("%+v, %v", c, err)
		}
	}
}

// used returns the alternatives in all the parses of some texts.
func used(g *grammar.Grammar, texts []string) map[string]bool {
	all := map[string]bool{}
	for _, text := range texts {
		forest, err := g.Parser().Forest(text)
		if err != nil {
			continue
		}
		for tree := range forest.All() {
			for _, node := range tree.Walk() {
				if node.Rule() != "" {
					all[fmt.Sprint(node.Rule(), node.Alternative())] = true
				}
			}
		}
	}
	return all
}

// Every alternative begins with a terminal, so the parses are few enough to list.
func TestCoversAgreeWithBruteForce(t *testing.T) {
	short := []string{""}
	for i := 0; len(short[i]) < 6; i++ {
		short = append(short, short[i]+"a", short[i]+"b")
	}
	r, misses := rand.New(rand.NewPCG(3, 4)), 0
	for range 150 {
		text := ""
		for _, head := range []string{"s", "t", "u"} {
			alternatives := make([]string, 1+r.IntN(3))
			for i := range alternatives {
				alternatives[i] = []string{`"a"`, `"b"`}[r.IntN(2)]
				for range r.IntN(3) {
					alternatives[i] += []string{` s`, ` t`, ` u`, ` t`, ` "a"`, ` "b"`, ` !"a"`}[r.IntN(7)]
				}
			}
			text += head + " ::= " + strings.Join(alternatives, " | ") + "\n"
		}
		g := read(t, text)
		c := find(t, g, 8)
		covered := used(g, c.Sentences)
		if len(covered) != c.Alternatives-len(c.Missed) {
			t.Errorf("%s: %q use %v, and it says %+v", text, c.Sentences, covered, c)
		}
		for alternative := range used(g, short) {
			if !covered[alternative] {
				t.Errorf("%s: %q leave out %s", text, c.Sentences, alternative)
			}
		}
		misses += len(c.Missed)
	}
	if misses < 50 {
		t.Errorf("only %d alternatives have no sentence", misses)
	}
}

func TestPublishedGrammarsNeedFewSentences(t *testing.T) {
	for _, path := range slices.Concat(corpora.Glob(t, "abnf/grammars/toml*"), corpora.Glob(t, "abnf/grammars/*json.abnf"), corpora.Glob(t, "yacc/grammar108*")) {
		g, err := grammar.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		if c := find(t, g, 50); c.Missed != nil || len(c.Sentences) > c.Alternatives/3 {
			t.Errorf("%s: %d sentences for %d alternatives, and missed %v", path, len(c.Sentences), c.Alternatives, c.Missed)
		}
	}
}
