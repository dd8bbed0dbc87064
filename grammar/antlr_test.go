package grammar_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

var record = flag.Bool("record", false, "write what ANTLR does to testdata/antlr/cases.txt")

// An antlrCase is some files, and inputs with ANTLR's tree for each, or "rejected".
type antlrCase struct {
	name, main    string
	files         fstest.MapFS
	inputs, trees []string
}

const antlrCasesFile = "testdata/antlr/cases.txt"

func antlrCases(t testing.TB) (cases []*antlrCase) {
	data, err := os.ReadFile(antlrCasesFile)
	if err != nil {
		t.Fatal(err)
	}
	var c *antlrCase
	var file *fstest.MapFile
	for line := range strings.Lines(string(data)) {
		switch mark, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " "); {
		case mark == "==":
			c, file = &antlrCase{name: rest, files: fstest.MapFS{}}, nil
			cases = append(cases, c)
		case mark == "--":
			file = new(fstest.MapFile)
			c.files[rest] = file
			if c.main == "" {
				c.main = rest
			}
		case mark == ">":
			input, err := strconv.Unquote(rest)
			if err != nil {
				t.Fatal(line, err)
			}
			c.inputs, file = append(c.inputs, input), nil
		case file != nil:
			file.Data = append(file.Data, line...)
		case c != nil && line != "\n":
			c.trees = append(c.trees, strings.TrimSuffix(line, "\n"))
		}
	}
	return cases
}

func (c *antlrCase) load(t testing.TB) *grammar.Grammar {
	t.Helper()
	g, err := grammar.LoadFS(c.files, c.main, grammar.Start("s"))
	if err != nil {
		t.Fatalf("%s: %v", c.name, err)
	}
	return g
}

func verdictOf(t testing.TB, tree grammar.Tree, err error) string {
	t.Helper()
	if _, refused := errors.AsType[*nd.SyntaxError](err); refused {
		return "rejected"
	} else if err != nil {
		t.Fatal(err)
	}
	return stringTree(tree)
}

// askANTLR returns its trees, by case and input. They are "no grammar" if it refuses that.
func askANTLR(t *testing.T, cases []*antlrCase) (trees [][]string) {
	jar := os.Getenv("AMBI_ANTLR_JAR")
	if jar == "" {
		t.Skip("AMBI_ANTLR_JAR does not name ANTLR's complete jar")
	}
	var jobs strings.Builder
	for _, c := range cases {
		dir := t.TempDir()
		if err := os.CopyFS(dir, c.files); err != nil {
			t.Fatal(err)
		}
		jobs.WriteString(filepath.Join(dir, c.main) + "\ts")
		for i, input := range c.inputs {
			name := filepath.Join(dir, strconv.Itoa(i))
			if err := os.WriteFile(name, []byte(input), 0o666); err != nil {
				t.Fatal(err)
			}
			jobs.WriteString("\t" + name)
		}
		jobs.WriteString("\n")
	}
	java := exec.Command("java", "-cp", jar, "testdata/antlr/Trees.java")
	java.Stdin = strings.NewReader(jobs.String())
	out, err := java.Output()
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(string(out), "\n")
	for _, c := range cases {
		trees, lines = append(trees, lines[:len(c.inputs)]), lines[len(c.inputs):]
	}
	return trees
}

func TestTheRecordedTreesAreANTLRs(t *testing.T) {
	cases := antlrCases(t)
	trees := askANTLR(t, cases)
	if !*record {
		for i, c := range cases {
			if !slices.Equal(c.trees, trees[i]) {
				t.Errorf("%s: ANTLR gives %q", c.name, trees[i])
			}
		}
		return
	}
	old, _ := os.ReadFile(antlrCasesFile)
	var out bytes.Buffer
	all, afterInput := slices.Concat(trees...), false
	for line := range strings.Lines(string(old)) {
		isInput := strings.HasPrefix(line, "> ")
		if isInput || !afterInput || line == "\n" {
			out.WriteString(line)
		}
		if isInput {
			out.WriteString(all[0] + "\n")
			all = all[1:]
		}
		afterInput = isInput
	}
	if err := os.WriteFile(antlrCasesFile, out.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestEachFeatureOfANTLRGivesTheRecordedTree(t *testing.T) {
	for _, c := range antlrCases(t) {
		p := c.load(t).Parser()
		for i, input := range c.inputs {
			tree, err := p.First(input)
			if got := verdictOf(t, tree, err); got != c.trees[i] {
				t.Errorf("%s, on %q:\n got %s (%v)\nwant %s", c.name, input, got, err, c.trees[i])
			}
			tree, err = p.First(input, forced(useChart))
			if got := verdictOf(t, tree, err); got != c.trees[i] {
				t.Errorf("%s, on %q, by the chart:\n got %s\nwant %s", c.name, input, got, c.trees[i])
			}
		}
	}
}

func TestWhatIsGeneratedForANTLRIsReadBackAsItsTokens(t *testing.T) {
	for _, c := range antlrCases(t) {
		p := c.load(t).Parser()
		language, err := explore.New(p)
		if err != nil {
			t.Fatal(err)
		}
		language.Patience = 20_000
		r, distinct := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
		for range 30 {
			sentence, err := language.Random(r, 9)
			if _, refusal := p.First(sentence); err != nil || refusal != nil {
				t.Fatalf("%s: %q: %v, %v", c.name, sentence, err, refusal)
			}
			distinct[sentence] = true
		}
		if len(distinct) < 20 {
			t.Errorf("%s: only %d sentences differ", c.name, len(distinct))
		}
	}
}

func TestCompletionNamesARuleWithOperatorsOnce(t *testing.T) {
	g, err := grammar.Read("e.g4", []byte(`grammar e; s: e EOF; e: e '*' e | e '+' e | '(' e ')' | INT; INT: [0-9]+;`))
	if err != nil {
		t.Fatal(err)
	}
	for prefix, want := range map[string]string{"": "[s e]", "1+2*": "[s e]", "1+(": "[s e e]"} {
		if got, err := g.Parser().Complete(prefix); err != nil || fmt.Sprint(got.Next[0].Rules) != want {
			t.Errorf("after %q: %v, %v; want the rules %s", prefix, got, err, want)
		}
	}
}

// Each prefix of a sentence can be finished, and its next token is offered, however the completer has come there.
func TestCompletionForANTLRMissesNothing(t *testing.T) {
	for _, c := range antlrCases(t) {
		p := c.load(t).Parser()
		edited := p.Completer()
		for _, input := range c.inputs {
			tree, err := p.First(input)
			if err != nil {
				continue
			}
			edited.Truncate(0)
			for end := range input + " " {
				edited.Truncate(end / 2)
				edited.Truncate(0)
				edited.Feed(input[:end])
				got, err := edited.Complete()
				fresh, _ := p.Complete(input[:end])
				_, refusal := p.First(input[:end])
				if err != nil || got.Status == nd.StatusWrong || (got.Status == nd.StatusComplete) != (refusal == nil) || fmt.Sprint(got) != fmt.Sprint(fresh) {
					t.Fatalf("%s, after %q: %v, %v; afresh %v", c.name, input[:end], got, err, fresh)
				}
				for _, leaf := range tree.Walk() {
					at := leaf.Span()
					isIt := func(s nd.Suggestion) bool {
						return s.Start == at.Start && (strings.EqualFold(s.Text, leaf.Text()) || s.Label == leaf.TokenType() || strings.HasPrefix(s.Label, "~") || s.Label == "any token")
					}
					if leaf.Rule() == "" && at.Start <= end && end < at.End && (at.Start < end || end == 0 || input[end-1] == ' ') && !slices.ContainsFunc(got.Next, isIt) {
						t.Errorf("%s, after %q: %s is not among %v", c.name, input[:end], leaf.TokenType(), got.Next)
					}
				}
			}
		}
	}
}

const calcG4 = `grammar Calc;
s : (stats+=stat ';')* EOF ;
stat : name=ID '=' value=e # Assign | e # Print ;
e : left=e op=('*' | '/') right=e # Product | left=e op=('+' | '-') right=e # Sum | '-' operand=e # Minus | '(' e ')' # Group | 'let' ID # Let | INT # Number | ID # Name ;
PLUS : '+' ; ID : [a-z]+ ; INT : [0-9]+ ; STRING : '"' ~["\n]* '"' ;
NOTE : '/*' .*? '*/' -> channel(HIDDEN) ;
WS : [ \n]+ -> skip ;`

func readG4(t testing.TB, text string, opts ...grammar.Option) *grammar.Grammar {
	t.Helper()
	g, err := grammar.Read("G.g4", []byte(text), opts...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func ExampleTree_Child() {
	g, _ := grammar.Read("Calc.g4", []byte(calcG4))
	tree, _ := g.Parser().First("x = 1 + 2 * y;")
	stat, _ := tree.Child("stat")
	sum, _ := stat.Child("value")
	for _, child := range sum.Children() {
		fmt.Printf("%s: %s%s %q\n", child.Field(), child.Label(), child.TokenType(), child.Text())
	}
	// Output:
	// left: Number "1"
	// op: PLUS "+"
	// right: Product "2 * y"
}

func ExampleTree_Hidden() {
	g, _ := grammar.Read("Calc.g4", []byte(calcG4))
	tree, _ := g.Parser().First("/* one */ x = 1 /* two */; y; /* three */")
	for _, node := range tree.Walk() {
		if before, _ := node.Hidden(); node.TokenType() != "" && before != nil {
			fmt.Println(before[0].Text, "before", node.TokenType())
		}
	}
	_, last := tree.Hidden()
	fmt.Println(last)
	// Output:
	// /* one */ before ID
	// /* two */ before ';'
	// [{NOTE HIDDEN /* three */ {30 41}}]
}

func TestActionsMayBeForLabels(t *testing.T) {
	tree, _ := readG4(t, calcG4, grammar.Start("e")).Parser().First("1+2+39")
	got, err := grammar.Actions[bool, int]{
		"Sum": func(t grammar.Tree, _ bool, eval func(grammar.Tree, bool) int) int {
			left, _ := t.Child("left")
			right, _ := t.Child("right")
			return eval(left, false) + eval(right, false)
		},
		"e": func(t grammar.Tree, _ bool, _ func(grammar.Tree, bool) int) int {
			n, _ := strconv.Atoi(t.Text())
			return n
		},
	}.Eval(tree, false)
	if got != 42 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
}

func TestMistakesInTheInputOfANTLRsGrammars(t *testing.T) {
	p := readG4(t, calcG4).Parser()
	for input, want := range map[string]string{
		"x = 1 2;":       `1:7: unexpected INT "2", expected "*", "+", "-", "/" or ";"`,
		"x = ;":          `1:5: unexpected ";", expected "(", "-", "let", ID or INT`,
		"x = 1;\n y ? ;": `2:4: unexpected "?", expected`,
		"x = (1 + (2)":   `the "(" opened at 1:5 is not closed`,
		"x = 1 /* a; b;": `1:7: the comment opened at 1:7 is not closed`,
		"x = \"a;\ny;":   `1:5: the string opened at 1:5 is not closed`,
		"1 1 ?":          `1:3: unexpected INT "1"`,
	} {
		_, first := p.First(input)
		_, all := p.Forest(input)
		if first == nil || !strings.Contains(first.Error(), want) || all == nil || all.Error() != first.Error() {
			t.Errorf("%q: got %v\nand %v\nwant %s", input, first, all, want)
		}
	}
	for input, want := range map[string]bool{"x = 1": true, "x = le": true, "x /* ": true, "x = 1 2": false, "x ?": false} {
		if _, err := p.First(input); err.(*nd.SyntaxError).Unfinished != want {
			t.Errorf("%q: Unfinished is not %v", input, want)
		}
	}
}

func TestMistakesInANTLRsGrammars(t *testing.T) {
	for text, want := range map[string]string{
		"grammar G; s : a\na : 'x' ;":                         "the rule before this one has no ;",
		"grammar G; s : \"x\" ;":                              "literal in single quotes",
		"grammar G; s : '' ;":                                 "cannot be empty",
		"grammar G; s : [a-z] ;":                              "only by a lexer rule",
		"grammar G; s : 'a'..'z' ;":                           "only by a lexer rule",
		"grammar G; s : ~s ;":                                 "tokens only",
		"grammar G; s : A ; A : ~'ab' ;":                      "single characters",
		"grammar G; s : A ; A : [z-a] ;":                      "backwards",
		"grammar G; s : A ; A : [\\p{Nonsense}] ;":            "Nonsense is not known",
		"grammar G; s : A ; A : 'a' | 'b' -> skip ;":          "in parentheses",
		"grammar G; s : A ; A : 'a' -> skp ;":                 "no command skp",
		"grammar G; s : A ; A : 'a' -> pushMode(M) ;":         "no mode M",
		"grammar G; s : A ; A : 'a' -> type(B) ;":             "no token B",
		"grammar G; s : A ; A : 'a' -> channel ;":             "needs an argument",
		"grammar G; s : A ; A : s ;":                          "cannot use s",
		"grammar G; s : A ; A : B 'a' | 'a' ; B : 'b'? A ;":   "can begin with itself",
		"grammar G; s : A ;\ns : B ;":                         "defined twice, here and on line 1",
		"grammar G; s : A { ;":                                "is not closed",
		"grammar G; A : 'a' ;":                                "no parser rule",
		"lexer grammar L; A : 'a' ;":                          "give the parser grammar",
		"parser grammar P; s : A ;":                           "has no lexer",
		"grammar G; import H; s : A ;":                        "the grammar H is needed",
		"parser grammar P; s : 'b' ; lexer grammar L; A:'a';": "no rule of the lexer L is just 'b'",
		"s : A -> ;": `"grammar"`,
	} {
		if _, err := grammar.Read("G.g4", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestWhatCheckSaysOfANTLRsGrammars(t *testing.T) {
	g := readG4(t, `grammar G;
@members { int n; }
s : {n > 0}? (ID | IF | DIGIT | MISSING) { n++; } EOF ;
ID : [a-z]+ ; IF : 'if' ;
fragment DIGIT : [0-9] ; fragment SPARE : 'x' ;
WS : ' ' -> skip ;`)
	var got []string
	for _, f := range g.Check() {
		got = append(got, fmt.Sprintf("%d %s %.30s", f.Line, f.Kind, f.Message))
	}
	want := []string{"3 undefined MISSING is not defined, and ma", "3 doubt DIGIT is a fragment, so it is ", "2 doubt code is skipped and predicates",
		"5 unreachable SPARE is never used, from the ", "4 unreachable IF is never a token: an earlie"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestANameInAGrammarStaysInItsFolder(t *testing.T) {
	root := t.TempDir()
	inner, lexer := filepath.Join(root, "inner"), filepath.Join(root, "L.g4")
	parser := filepath.Join(inner, "P.g4")
	err := errors.Join(os.Mkdir(inner, 0o777), os.WriteFile(lexer, []byte("lexer grammar L; A : 'a' ;"), 0o666))
	load := func(vocabulary string) error {
		err = errors.Join(err, os.WriteFile(parser, []byte("parser grammar P; options { tokenVocab = "+vocabulary+"; } s : A ;"), 0o666))
		_, refusal := grammar.Load(parser)
		return refusal
	}
	if load("'../L'") == nil || load("'"+filepath.ToSlash(strings.TrimSuffix(lexer, ".g4"))+"'") == nil {
		t.Error("a path has led out of the folder")
	}
	if link := filepath.Join(inner, "L.g4"); os.Symlink(lexer, link) == nil {
		if load("L") == nil {
			t.Error("a link has led out of the folder")
		}
		err = errors.Join(err, os.Remove(link))
	}
	err = errors.Join(err, os.Rename(lexer, filepath.Join(inner, "L.g4")))
	if err := errors.Join(load("L"), err); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(parser)
	t.Chdir(inner)
	if _, err := grammar.Read("P.g4", text); err == nil {
		t.Error("Read has opened a file")
	}
}

func TestAGrammarForANTLRAmongCombinators(t *testing.T) {
	g := readG4(t, calcG4, grammar.Start("stat"))
	var got []string
	results, err := nd.Matched(g.Parser()).Parse(" a + b /**/ - c ")
	for _, r := range results {
		got = append(got, r.Value+"|"+r.Rest)
	}
	if want := []string{"a + b /**/ - c|", "a + b|- c ", "a|+ b /**/ - c "}; !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	trees, err := nd.Many(g.Parser()).First("x = 1 y = 2")
	if len(trees) != 2 || err != nil {
		t.Fatalf("got %v, %v", trees, err)
	}
	for i, want := range []string{"x", "y"} {
		if name, _ := trees[i].Child("name"); name.Text() != want {
			t.Errorf("the name of %v is %v", trees[i], name)
		}
	}
	ambiguous := readG4(t, "grammar G; s : a | b ; a : 'x' ; b : 'x' ;").Parser()
	second, err := nd.Filter(ambiguous, func(t grammar.Tree) bool { return t.Alternative() == 1 }).First("x")
	if second.String() != `(s (b "x"))` {
		t.Errorf("got %v, %v", second, err)
	}
	for _, p := range []nd.Text[grammar.Tree]{nd.Left(g.Parser(), nd.Symbol(';')), nd.Right(nd.Symbol(';'), g.Parser()), nd.Alt(g.Parser(), ambiguous)} {
		if _, err := p.First("a"); err == nil || !strings.Contains(err.Error(), "a lexer of its own") {
			t.Errorf("got %v", err)
		}
	}
	for _, err := range nd.Stream(g.Parser(), strings.NewReader("a")) {
		if _, ok := err.(*nd.GrammarError); !ok {
			t.Errorf("a stream gives %v", err)
		}
	}
}

func TestAnOperatorThatLooksLikeAnotherIsExplained(t *testing.T) {
	g := readG4(t, `grammar G; s : e EOF ; e : '(' ID ')' e | '-' e | e '*' e | e '-' e | '(' e ')' | ID ; ID : [a-z] ; WS : ' ' -> skip ;`)
	found, err := g.Explain("  a * b * (t) - c")
	if err != nil || len(found) != 1 || found[0].Cause != grammar.CauseOperators || found[0].Span != (nd.Span{Start: 2, End: 17}) {
		t.Fatalf("got %+v, %v", found, err)
	}
	if got := fmt.Sprint(found[0].Readings[0].Tree, found[0].Readings[1].Tree); got != `(e (e "a * b") "*" (e "(t) - c")) (e (e "a * b * (t)") "-" (e "c"))` {
		t.Error(got)
	}
	if found, err := g.Explain("a - b * c - - d"); len(found) != 0 || err != nil {
		t.Errorf("precedence leaves %v, %v", found, err)
	}
}

func FuzzANTLR(f *testing.F) {
	for _, c := range antlrCases(f) {
		text := string(c.files[c.main].Data)
		for name, file := range c.files {
			if name != c.main {
				text += string(file.Data)
			}
		}
		f.Add(text, c.inputs[0])
	}
	f.Fuzz(func(t *testing.T, text, input string) {
		g, err := grammar.Read("G.g4", []byte(text), grammar.Notation("antlr"))
		if err != nil {
			return
		}
		g.Check()
		limit := nd.MaxSteps(300_000)
		g.Explain(input, limit)
		g.Parser().Complete(input, limit)
		fast, fastErr := g.Parser().First(input, limit)
		plain, plainErr := g.Parser().First(input, limit, forced(useChart))
		_, fastRefuses := fastErr.(*nd.SyntaxError)
		_, plainRefuses := plainErr.(*nd.SyntaxError)
		if (fastErr == nil || fastRefuses) && (plainErr == nil || plainRefuses) && fast.String() != plain.String() {
			t.Errorf("got %v (%v), and by the chart %v (%v)", fast, fastErr, plain, plainErr)
		}
	})
}

func TestSlipsInANTLRsGrammarsAreNamed(t *testing.T) {
	for rules, want := range map[string]string{
		`s : S ; S : '"' [^"]* '"' ;`:         `all but some characters are ~["]`,
		"s : A ; A : 'a' -> channel(HIDEN) ;": "no channel HIDEN",
		"s : <assoc=rigth> s '^' s | 'a' ;":   "left or right",
		"s : A ; A : [a-z]* ;":                "A can match nothing",
		"s : N ; N : DIGT+ ;":                 "DIGT is not defined",
	} {
		found := slices.DeleteFunc(readG4(t, "grammar G; "+rules).Check(), func(f grammar.Finding) bool { return f.Kind == grammar.LeftRecursion })
		if len(found) != 1 || !strings.Contains(found[0].Message, want) {
			t.Errorf("%s: got %v", rules, found)
		}
	}
	if _, err := readG4(t, "grammar G; s : 'a' exrp | 'b' ;").Parser().First("ab"); !strings.Contains(fmt.Sprint(err), "expected exrp (not defined)") {
		t.Errorf("got %v", err)
	}
}
