package grammar_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/nd"
)

var (
	bisonGrammars = flag.Int("bison.grammars", 0, "how many random grammars to compare with bison (default 30, or 150 with AMBI_FULL)")
	bisonFiles    = flag.String("bison.files", "", "a pattern for yacc files to compare with bison, in place of the public test data")
)

// A yaccCase is a grammar of the rules e, t and o, and the tokens a, b, p and q.
type yaccCase struct {
	levels []string
	rules  [][]string // for e, t and o, the alternatives
}

func randomYaccCase(r *rand.Rand) (c yaccCase) {
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	var declared []string
	for _, i := range r.Perm(5) {
		token := []string{"a", "b", "p", "q", "U"}[i]
		switch {
		case r.IntN(8) == 0:
			continue
		case len(c.levels) > 0 && r.IntN(4) == 0:
			c.levels[len(c.levels)-1] += " " + token
		default:
			c.levels = append(c.levels, pick("%left", "%left", "%right", "%right", "%nonassoc", "%precedence")+" "+token)
		}
		declared = append(declared, token)
	}
	shapes := [][]string{
		{"e p e", "e q e", "e o e", "e e", "p e", "q e", "e p", "e q", "t", "t", "b e", "b e q e", "b e t", "e t", "e p {} e", "t e", "e o", ""},
		{"a", "b", "p t", "q e", "t q", "t p a", "", "", "b e b", "o e", "a {} a"},
		{"p", "q", "p", "q", "", "p q", "o o", "b"},
	}
	for i, least := range []int{2, 1, 1} {
		var arms []string
		for range least + r.IntN(3) {
			arm := pick(shapes[i]...)
			if len(declared) > 0 && (r.IntN(5) == 0 || !strings.ContainsAny(arm, "abpq") && r.IntN(3) > 0) {
				arm += " %prec " + pick(declared...)
			}
			arms = append(arms, arm)
		}
		c.rules = append(c.rules, arms)
	}
	c.rules[0] = append(c.rules[0], "a")
	return c
}

func (c yaccCase) write(head, define, end string) string {
	text := strings.Join(c.levels, "\n") + "\n" + head
	for i, name := range []string{"e", "t", "o"} {
		text += name + define + strings.Join(c.rules[i], " | ") + end + "\n"
	}
	return text
}

func (c yaccCase) yacc() string { return "%token a b p q\n" + c.write("%%\n", " : ", " ;") }

func (c yaccCase) home() string {
	text := regexp.MustCompile(`(?m)(::=|\|) +(\||%prec|$)`).ReplaceAllString(c.write("", " ::= ", ""), `$1 "" $2`)
	text = regexp.MustCompile(`(?m)\| +(\||%prec|$)`).ReplaceAllString(text, `| "" $1`)
	return regexp.MustCompile(`\b[abpq]\b`).ReplaceAllString(text, `"$0"`)
}

func (c yaccCase) arrows() string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(c.home(), `""`, "ε"), `"`, ""), "::=", "->")
}

// sortedTrees gives them with no blanks that do not matter, and with the place of a syntax error.
func sortedTrees[I any](t *testing.T, p nd.Parser[I, grammar.Tree], in I) (trees []string, offset int) {
	t.Helper()
	forest, err := p.Forest(in)
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		return nil, mistake.Offset
	} else if err != nil {
		t.Fatal(err)
	}
	for tree, err := range forest.All() {
		if err != nil {
			t.Fatal(err)
		}
		trees = append(trees, tree.String())
	}
	slices.Sort(trees)
	return trees, -1
}

func allInputs(length int) [][]string {
	inputs := [][]string{nil}
	for i := 0; len(inputs[i]) < length; i++ {
		for _, token := range []string{"a", "b", "p", "q"} {
			inputs = append(inputs, append(slices.Clip(inputs[i]), token))
		}
	}
	return inputs
}

func mustRead(t *testing.T, name, text string, opts ...grammar.Option) *grammar.Grammar {
	t.Helper()
	g, err := grammar.Read(name, []byte(text), opts...)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return g
}

// sentencesOf returns random sentences of a grammar without its precedence, so
// that some are such as that rules out.
func sentencesOf(t *testing.T, r *rand.Rand, text string, count, size int) (sentences [][]string) {
	language, err := explore.New(mustRead(t, "g.y", text, grammar.IgnorePrecedence()).WordParser())
	if err != nil {
		t.Fatal(err)
	}
	for range count {
		words, err := language.Random(r, 1+r.IntN(size))
		if err != nil {
			t.Fatal(err)
		}
		var sentence []string
		for _, w := range words {
			sentence = append(sentence, w.Text)
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

func TestPrecedenceLeavesTheTreesThatBisonsTablesDo(t *testing.T) {
	t.Parallel()
	var settled, inputs, ruledOut int
	n := cmp.Or(*bisonGrammars, testsize.Pick(30, 150))
	for seed := range uint64(n) {
		r := rand.New(rand.NewPCG(seed, 14))
		c := randomYaccCase(r)
		tables, g := runBison(t, c.yacc()), mustRead(t, "g.y", c.yacc())
		if slices.ContainsFunc(g.Check(), func(f grammar.Finding) bool { return f.Kind == grammar.Cycle }) {
			continue // which has trees without end
		}
		texts := map[string]nd.Text[grammar.Tree]{c.yacc(): g.Parser()}
		if !strings.Contains(c.yacc(), "{}") {
			texts[c.home()] = mustRead(t, "g.ebnf", c.home(), grammar.Words(true)).Parser()
			texts[c.arrows()] = mustRead(t, "g.txt", c.arrows(), grammar.Notation("arrows")).Parser()
		}
		for i, tokens := range slices.Concat(sentencesOf(t, r, c.yacc(), 30, 8), allInputs(3)) {
			want, _, ok := tables.parses(tokens, func(token string) string { return token })
			if !ok {
				continue
			}
			input := strings.Join(tokens, " ")
			if got, _ := sortedTrees(t, g.WordParser(), grammar.SplitWords(input)); !slices.Equal(got, want) {
				t.Fatalf("%s\non the words %q: got %q, want %q", c.yacc(), input, got, want)
			}
			for text, p := range texts {
				if got, _ := sortedTrees(t, p, input); !slices.Equal(got, want) {
					t.Fatalf("%s\non %q: got %q, want %q", text, input, got, want)
				}
			}
			inputs++
			if i < 30 && want == nil {
				ruledOut++
			}
		}
		if !tables.hasConflicts() {
			settled++
			checkProof(t, g, c.yacc())
		}
	}
	t.Logf("%d inputs, %d of them sentences that precedence rules out; %d grammars with no conflict left", inputs, ruledOut, settled)
	if settled < n/10 || inputs < 40*n || ruledOut < n/2 {
		t.Error("those are too few")
	}
}

func checkProof(t *testing.T, g *grammar.Grammar, name string) {
	t.Helper()
	language, err := explore.New(g.WordParser())
	if err != nil {
		t.Fatal(err)
	}
	if found, err := language.Search(t.Context(), explore.SearchOptions{MaxLength: 1}); err != nil || found.Verdict != explore.Unambiguous {
		t.Errorf("%s\nhas no conflict, but search gives %+v, %v", name, found, err)
	}
}

func TestYaccFilesGiveTheTreesThatBisonsTablesDo(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob(*bisonFiles)
	if *bisonFiles == "" {
		files = corpora.Glob(t, "yacc/grammar*.norm.y")
	} else if files == nil {
		t.Fatalf("no files %s (%v)", *bisonFiles, err)
	}
	for _, file := range files {
		text := contents(t, file)
		tables, g := runBison(t, text), mustRead(t, "g.y", text)
		count, compared, refused := 20, 0, 0
		if *bisonFiles != "" {
			count = 1000
		}
		names := bisonNames(tables, text)
		for _, words := range sentencesOf(t, rand.New(rand.NewPCG(1, 14)), text, count, count/25+8) {
			words = slices.DeleteFunc(words, func(word string) bool { return word == "YYEOF" })
			tokens, spelling := make([]string, len(words)), map[string]string{}
			for i, word := range words {
				tokens[i] = names(word)
				spelling[tokens[i]] = word
			}
			want, furthest, ok := tables.parses(tokens, func(token string) string { return spelling[token] })
			if !ok {
				continue
			}
			input := strings.Join(words, " ")
			got, offset := sortedTrees(t, g.WordParser(), grammar.SplitWords(input))
			inText, _ := sortedTrees(t, g.Parser(), input)
			if !slices.Equal(got, want) || !slices.Equal(inText, want) {
				t.Fatalf("%s on %q: got %q and %q, want %q", file, input, got, inText, want)
			}
			compared++
			if want == nil {
				refused++
			}
			if want == nil && !tables.hasConflicts() && len(strings.Fields(input[:offset])) != furthest {
				t.Errorf("%s on %q: the error is at byte %d, and bison's at word %d", file, input, offset, furthest)
			}
		}
		if *bisonFiles != "" {
			t.Logf("%s: %d sentences, of which %d are ruled out; conflicts: %v", file, compared, refused, tables.hasConflicts())
		}
		if !tables.hasConflicts() {
			checkProof(t, g, file)
		}
	}
}

// bisonNames returns what gives the name that bison's report has for a word.
func bisonNames(tables *bisonTables, text string) func(word string) string {
	known, aliases := map[string]bool{}, map[string]string{}
	for _, terminal := range tables.Terminals {
		known[terminal.Name] = true
	}
	for _, m := range regexp.MustCompile(`(?m)^%token.*?(\w+)\s+(".*")`).FindAllStringSubmatch(text, -1) {
		aliases[m[1]] = m[2]
	}
	return func(word string) string {
		for _, name := range []string{word, aliases[word], fmt.Sprintf("'%s'", word), fmt.Sprintf(`'\%s'`, word)} {
			if known[name] {
				return name
			}
		}
		return fmt.Sprintf("%q", word)
	}
}
