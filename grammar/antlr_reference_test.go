package grammar_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

const useChart = engine.UseChart

func forced(force engine.Force) nd.RunOption {
	return nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force = force }))
}

// A g4Term is a part of a random grammar whose tokens are the letters a to c.
type g4Term struct {
	text  string     // a letter, ".", a rule, or "" for a group
	arms  [][]g4Term // of a group
	times string     // "", or such as "*?"
}

type g4Alternative struct {
	terms []g4Term
	right bool
}

// A g4Grammar has the rules x, y and z. Each may begin only with those after it, or at once with itself.
type g4Grammar map[string][]g4Alternative

var g4Rules = []string{"x", "y", "z"}

func randomG4(r *rand.Rand) g4Grammar {
	var sequence func(rule, depth int, first bool) []g4Term
	sequence = func(rule, depth int, first bool) (terms []g4Term) {
		for range 1 + r.IntN(3) {
			term := g4Term{text: string("aabbcc."[r.IntN(7)])}
			switch callee := r.IntN(3); {
			case r.IntN(3) == 0 && (callee > rule || !first):
				term.text = g4Rules[callee]
			case r.IntN(5) == 0 && depth < 2:
				term = g4Term{arms: [][]g4Term{sequence(rule, depth+1, first), sequence(rule, depth+1, first)}}
			}
			if r.IntN(4) == 0 {
				term.times = []string{"?", "*", "+", "??", "*?", "+?"}[r.IntN(6)]
			}
			terms, first = append(terms, term), first && term.times != "" && term.times[0] != '+'
		}
		if first { // nothing is to be nullable, since ANTLR refuses to repeat that
			terms = append(terms, g4Term{text: "a"})
		}
		return terms
	}
	g := g4Grammar{}
	for i, name := range g4Rules {
		self, short := []g4Term{{text: name}}, func() []g4Term { return []g4Term{{text: string("abc"[r.IntN(3)])}} }
		g[name] = []g4Alternative{{terms: short()}}
		operators := r.IntN(2) == 0
		for range 1 + r.IntN(5) {
			a := g4Alternative{terms: sequence(i, 0, true)}
			if operators {
				if r.IntN(3) > 0 {
					a.terms = short()
				}
				a.terms = [][]g4Term{slices.Concat(self, a.terms, self), slices.Concat(self, a.terms), slices.Concat(a.terms, self), slices.Concat(self, self)}[r.IntN(10)/3]
				a.right = r.IntN(4) == 0
			}
			g[name] = slices.Insert(g[name], r.IntN(len(g[name])+1), a)
		}
	}
	return g
}

func writeTerms(terms []g4Term) (text string) {
	for _, t := range terms {
		switch {
		case t.arms != nil:
			text += "(" + writeTerms(t.arms[0]) + "| " + writeTerms(t.arms[1]) + ")"
		case strings.Contains("abc", t.text):
			text += "'" + t.text + "'"
		default:
			text += t.text
		}
		text += t.times + " "
	}
	return text
}

func (g g4Grammar) String() string {
	text := "grammar G;\ns : x EOF ;\nA : 'a' ; B : 'b' ; C : 'c' ;\n"
	for _, name := range g4Rules {
		var arms []string
		for _, a := range g[name] {
			arms = append(arms, map[bool]string{true: "<assoc=right> "}[a.right]+writeTerms(a.terms))
		}
		text += name + " : " + strings.Join(arms, "| ") + ";\n"
	}
	return text
}

// g4Reference lists parses by backtracking, with a rule that begins with itself rewritten as ANTLR does:
//
//	e[p] : (primary | prefix e[its precedence]) ({precedence >= p}? (infix e[one more] | suffix))*
//
// It leaves out those in which a loop takes an operator that one within its last operand could have.
type g4Reference struct {
	g4Grammar
	input string
	fuel  *int
}

// A continuation gets a position and the trees so far.
type continuation func(pos int, trees string)

func (m g4Reference) terms(terms []g4Term, pos int, trees string, then continuation) {
	*m.fuel--
	if *m.fuel < 0 {
		return
	}
	if len(terms) == 0 {
		then(pos, trees)
		return
	}
	t := terms[0]
	rest := func(pos int, trees string) { m.terms(terms[1:], pos, trees, then) }
	once, star := g4Term{text: t.text, arms: t.arms}, t
	switch {
	case strings.HasPrefix(t.times, "+"):
		star.times = "*" + t.times[1:]
		m.terms([]g4Term{once, star}, pos, trees, rest)
	case t.times != "":
		arms := [][]g4Term{map[byte][]g4Term{'?': {once}, '*': {once, star}}[t.times[0]], nil}
		if len(t.times) == 2 {
			slices.Reverse(arms)
		}
		m.terms([]g4Term{{arms: arms}}, pos, trees, rest)
	case t.arms != nil:
		for _, arm := range t.arms {
			m.terms(arm, pos, trees, rest)
		}
	case m.g4Grammar[t.text] != nil:
		m.rule(t.text, 0, pos, func(pos int, tree string, _ int) { rest(pos, trees+" "+tree) })
	case pos < len(m.input) && (t.text == "." || t.text[0] == m.input[pos]):
		rest(pos+1, trees+" "+m.input[pos:pos+1])
	}
}

// rule also tells then the least precedence that it, or an operand at its right edge, would have taken.
func (m g4Reference) rule(name string, least, pos int, then func(pos int, tree string, takes int)) {
	alternatives := m.g4Grammar[name]
	isSelf := func(t g4Term) bool { return t.text == name && t.times == "" }
	climbs := slices.ContainsFunc(alternatives, func(a g4Alternative) bool { return isSelf(a.terms[0]) })
	var loop func(pos int, left string, taken int)
	finish := func(terms []g4Term, takes, pos int, trees string) {
		if last := len(terms) - 1; climbs && isSelf(terms[last]) {
			m.terms(terms[:last], pos, trees, func(pos int, trees string) {
				m.rule(name, takes, pos, func(pos int, right string, taken int) { loop(pos, "("+name+trees+" "+right+")", taken) })
			})
			return
		}
		m.terms(terms, pos, trees, func(pos int, trees string) { loop(pos, "("+name+trees+")", math.MaxInt) })
	}
	loop = func(pos int, left string, taken int) {
		for _, infixes := range []bool{true, false} {
			for i, a := range alternatives {
				precedence, takes := len(alternatives)-i, len(alternatives)-i+1
				if a.right {
					takes--
				}
				if isSelf(a.terms[0]) && isSelf(a.terms[len(a.terms)-1]) == infixes && least <= precedence && precedence < taken {
					finish(a.terms[1:], takes, pos, " "+left)
				}
			}
		}
		then(pos, left, min(least, taken))
	}
	for i, a := range alternatives {
		if !isSelf(a.terms[0]) {
			finish(a.terms, len(alternatives)-i, pos, "")
		}
	}
}

func (g g4Grammar) parses(input string) (trees []string, finished bool) {
	m := g4Reference{g, input, new(100_000)}
	m.rule("x", 0, 0, func(pos int, tree string, _ int) {
		if pos == len(input) {
			trees = append(trees, "(s "+tree+" <EOF>)")
		}
	})
	return trees, *m.fuel >= 0
}

func randomLetters(r *rand.Rand, letters string, most int) string {
	text := make([]byte, r.IntN(most+1))
	for i := range text {
		text[i] = letters[r.IntN(len(letters))]
	}
	return string(text)
}

func TestANTLRsGrammarsGiveTheListOfThePlainReference(t *testing.T) {
	r, ambiguous := rand.New(rand.NewPCG(17, 1)), 0
	rounds := testsize.Pick(60, 300)
	for range rounds {
		model := randomG4(r)
		p := readG4(t, model.String()).Parser()
		for range 12 {
			input := randomLetters(r, "abc", 7)
			want, finished := model.parses(input)
			if !finished {
				continue
			}
			for _, force := range []engine.Force{engine.Auto, engine.UseChart, engine.UseLattice} {
				var got []string
				results, err := p.Parse(input, forced(force))
				for _, result := range results {
					got = append(got, stringTree(result.Value))
				}
				if !slices.Equal(got, want) {
					t.Fatalf("%son %q by engine %d:\n got %q (%v)\nwant %q", model, input, force, got, err, want)
				}
			}
			forest, err := p.Forest(input)
			if err != nil {
				_, plain := p.Forest(input, forced(useChart))
				if a, b := err.(*nd.SyntaxError), plain.(*nd.SyntaxError); want != nil || a.Offset != b.Offset || !strings.Contains(model.String(), ".") && !slices.Equal(a.Expected, b.Expected) {
					t.Fatalf("%son %q: %v\nand by the chart %v", model, input, a, b)
				}
			} else if n, _ := forest.Count(); n.Int64() != int64(len(want)) {
				t.Fatalf("%son %q: the count is %v, and not %d", model, input, n, len(want))
			}
			ambiguous += min(max(len(want)-1, 0), 1)
		}
	}
	if ambiguous < rounds {
		t.Errorf("only %d inputs were ambiguous", ambiguous)
	}
}

func oneFileCase(text string) *antlrCase {
	return &antlrCase{name: text, main: "G.g4", files: fstest.MapFS{"G.g4": {Data: []byte(text)}}}
}

// agreeWithANTLR returns how many inputs it has accepted.
func agreeWithANTLR(t *testing.T, cases []*antlrCase) (accepted int) {
	for i, trees := range askANTLR(t, cases) {
		if trees[0] == "no grammar" {
			continue
		}
		p := cases[i].load(t).Parser()
		for k, input := range cases[i].inputs {
			tree, err := p.First(input)
			if got := verdictOf(t, tree, err); got != trees[k] {
				t.Errorf("%s\non %q:\n got %s\nwant %s", cases[i].name, input, got, trees[k])
				break
			}
			if err == nil {
				accepted++
			}
		}
	}
	t.Log(accepted, "inputs were accepted")
	return accepted
}

func TestRandomParsersAgreeWithANTLR(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 2))
	var cases []*antlrCase
	for range 400 {
		c := oneFileCase(randomG4(r).String())
		for range 15 {
			c.inputs = append(c.inputs, randomLetters(r, "abc", 8))
		}
		cases = append(cases, c)
	}
	if agreeWithANTLR(t, cases) < 1000 {
		t.Error("that is too few")
	}
}

// randomPattern returns one as ANTLR writes it, and as package regexp does.
func randomPattern(r *rand.Rand, depth int, suffixes, names []string) (g4, re string) {
	for i := range 1 + r.IntN(3) {
		atom := [][2]string{{"'a'", "a"}, {"'b'", "b"}, {"'ab'", "(?:ab)"}, {"[bc]", "[bc]"}, {"~'a'", "[^a]"}, {".", "."}}[r.IntN(6)]
		if r.IntN(4) == 0 && depth < 2 {
			a, aRe := randomPattern(r, depth+1, suffixes, names)
			b, bRe := randomPattern(r, depth+1, suffixes, names)
			atom = [2]string{"(" + a + "|" + b + ")", "(?:" + aRe + "|" + bRe + ")"}
		} else if i > 0 && len(names) > 0 && r.IntN(6) == 0 {
			atom[0] = names[r.IntN(len(names))]
		}
		suffix := suffixes[r.IntN(len(suffixes))]
		if i == 0 && !strings.HasPrefix(suffix, "+") {
			suffix = ""
		}
		g4, re = g4+atom[0]+suffix+" ", re+atom[1]+suffix
	}
	return g4, re
}

const lexerHead = "grammar G; s : (t0 | t1 | t2 | t3)* EOF ; t0 : T0 ; t1 : T1 ; t2 : T2 ; t3 : T3 ;\n"

func TestRandomLexersAgreeWithANTLR(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 3))
	var cases []*antlrCase
	for range 400 {
		text := lexerHead
		for i := range 3 {
			pattern, _ := randomPattern(r, 0, []string{"", "", "", "?", "*", "+", "??", "*?", "+?"}, []string{"T0", "T1", "T2"})
			text += fmt.Sprintf("T%d : %s;\n", i, pattern)
		}
		c := oneFileCase(text + "T3 : . ;")
		for range 10 {
			c.inputs = append(c.inputs, randomLetters(r, "aabbc", 12))
		}
		cases = append(cases, c)
	}
	if agreeWithANTLR(t, cases) < 3000 {
		t.Error("that is too few")
	}
}

// The inputs have long runs, so that scans overlap and are remembered.
func TestANTLRsLexerTakesTheLongestMatchAndThenTheFirst(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 4))
	for range 150 {
		text, patterns := lexerHead, []*regexp.Regexp{}
		for i := range 4 {
			pattern, re := randomPattern(r, 0, []string{"", "", "?", "*", "+"}, nil)
			if i == 3 {
				pattern, re = ".", "."
			}
			text, patterns = text+fmt.Sprintf("T%d : %s;\n", i, pattern), append(patterns, regexp.MustCompile("^"+re))
			patterns[i].Longest()
		}
		input := ""
		for range 4 {
			input += strings.Repeat(randomLetters(r, "abc", 2)+strings.Repeat("é", r.IntN(4)/3), 1+r.IntN(2)*r.IntN(120))
		}
		want := "(s"
		for rest := input; rest != ""; {
			best, longest := 0, ""
			for i, re := range patterns {
				if match := re.FindString(rest); len(match) > len(longest) {
					best, longest = i, match
				}
			}
			want, rest = want+fmt.Sprintf(" (t%d %s)", best, longest), rest[len(longest):]
		}
		tree, err := readG4(t, text).Parser().First(input)
		if got := verdictOf(t, tree, err); got != want+" <EOF>)" {
			t.Fatalf("%son %q:\n got %s\nwant %s", text, input, got, want)
		}
	}
}

func TestANTLRsGrammarsTakeLinearSteps(t *testing.T) {
	const tokens = "ID : [a-z] ; WS : ' ' -> skip ;"
	for name, c := range map[string]struct{ rules, open, middle, close string }{
		"a lexer that overshoots":       {"s : (A | B)* EOF ; A : 'A' ; B : 'A'* 'B' ;", "A", "", ""},
		"comments that are never ended": {"s : ('/' | '*' | ID)* EOF ; C : '/*' .*? '*/' ;", "/* a", "", ""},
		"alternatives with one prefix":  {"s : e EOF ; e : t '+' e | t '-' e | t ; t : '(' e ')' '!' | '(' e ')' | ID ;", "(", "a", ")"},
		"a list on the right":           {"s : l ID EOF ; l : ID | ID l ;", "a", "", "a"},
		"a list that is cut anywhere":   {"s : (ID | ID ID)* EOF ;", "a", "", ""},
		"a dangling else":               {"s : t* EOF ; t : '?' t (':' t)? | ID ;", "? ? a : a ", "", ""},
		"a chain of operators":          {"s : e EOF ; e : <assoc=right> e '^' e | '-' e | e '-' e | ID ;", "a ^ - a - ", "a", ""},
		"blocks of anything":            {"s : ('{' .*? '}')* EOF ;", "{ a a }", "", ""},
	} {
		p := readG4(t, "grammar G; "+c.rules+tokens).Parser()
		for _, typo := range []string{"", "§"} {
			steps := func(n int) (total int) {
				tally := nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tally = func(steps int) { total += steps } }))
				if _, err := p.First(strings.Repeat(c.open, n)+c.middle+strings.Repeat(c.close, n)+typo, tally); (err == nil) != (typo == "") {
					t.Fatalf("%s: %v", name, err)
				}
				return total
			}
			if small, large := steps(1000), steps(10_000); large > 13*small {
				t.Errorf("%s%s: %d steps, and for ten times the input %d", name, typo, small, large)
			}
		}
	}
}

func TestANTLRsGrammarsKeepToTheLimits(t *testing.T) {
	p := readG4(t, calcG4).Parser()
	deep := "x;\n" + strings.Repeat("(", 100_000) + "1" + strings.Repeat(")", 100_000) + ";"
	if _, err := p.First(deep); err != nil {
		t.Fatal(err)
	}
	for name, limit := range map[string]nd.RunOption{"MaxDepth": nd.MaxDepth(1000), "MaxSteps": nd.MaxSteps(10_000), "MaxMemory": nd.MaxMemory(100_000)} {
		_, err := p.First(deep, limit)
		if limited, ok := err.(*nd.LimitError); !ok || limited.Limit != name || limited.Line != 2 {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for _, lexer := range []string{"A : 'a'* ;", "A : -> pushMode(DEFAULT_MODE) ;", "A : 'b' -> popMode ;", "A : 'b' -> more ;", "A : 'b' -> more ; B : -> more ;"} {
		_, err := readG4(t, "grammar G; s : .* EOF ; "+lexer).Parser().First("b")
		if _, ok := err.(*nd.SyntaxError); !ok {
			t.Errorf("%s gives %v", lexer, err)
		}
	}
}

// ANTLR refuses these, and the general engines take them.
func TestWhatANTLRRefusesIsStillParsed(t *testing.T) {
	for rules, want := range map[string]string{
		"s : a EOF ; a : b 'x' | 'x' ; b : a ;": "(s (a (b (a x)) x) <EOF>)",
		"s : a* EOF ; a : 'x'? ;":               "(s (a x) (a x) <EOF>)",
		"s : ('x' | EOF)+ ;":                    "(s x x)",
	} {
		tree, err := readG4(t, "grammar G; "+rules).Parser().First("xx")
		if got := verdictOf(t, tree, err); got != want {
			t.Errorf("%s gives %s", rules, got)
		}
	}
	forest, err := readG4(t, calcG4, grammar.IgnorePrecedence()).Parser().Forest("1+2*3-4;")
	if n, _ := forest.Count(); err != nil || n.Int64() != 5 {
		t.Errorf("without precedence there are %v parses (%v)", n, err)
	}
}
