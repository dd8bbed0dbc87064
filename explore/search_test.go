package explore_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

var (
	quick = explore.SearchOptions{MaxSteps: 500_000}

	// open is unambiguous, and beyond both kinds of proof.
	open = bnf("S=PQ P=aPa|bPb|c Q=X|Y X=aXa|bXb|aa Y=aYa|bYb|a|b")

	word  = nd.Lexeme(matched(nd.Greedy1(nd.Satisfy(unicode.IsLetter))))
	terms = nd.Layout(nd.Space(), nd.Fix("term", func(term text) text { return nd.Alt(seq(term, term), word) }))

	levels = nd.Family("level", func(level func(int) text, n int) text {
		return []text{nd.Alt(seq(level(0), nd.Token("+"), level(0)), nd.Token("n")), nd.Parenthesized(level(0)), level(1)}[n]
	})
)

func TestSearchFindsAShortestSentence(t *testing.T) {
	a := nd.Token("a")
	for name, c := range map[string]struct {
		parser text
		want   string
	}{
		"operators":             {bnf("E=E+E|n"), "n+n+n"},
		"dangling else":         {bnf("S=iS|iSeS|x"), "iixex"},
		"a rule twice":          {bnf("S=a|a"), "a"},
		"two empty parses":      {bnf("S=A|B A= B="), ""},
		"empty within":          {bnf("S=xAy A=|"), "xy"},
		"hidden left recursion": {bnf("S=ASb|c A=|a"), "acbb"},
		"mutual left recursion": {bnf("S=Tx|a T=Sy|Sz|az"), "azx"},
		"inherent":              {bnf("S=XC|AY X=aXb|ab Y=bYc|bc A=aA|a C=cC|c"), "abc"},
		"Post's problem":        {bnf("S=A|B A=aAx|abAy|bbaAz|ax|aby|bbaz B=baaBx|aaBy|bbBz|baax|aay|bbz"), "bbaabbbaaxzyz"},
		"a far context":         {seq(matched(nd.Repeat(a, 300, 300)), bnf("E=EE|n")), strings.Repeat("a", 300) + "nnn"},
		"classes that overlap":  {matched(nd.Alt(nd.Class(`\p{Greek}`), nd.Range('π', 0x10FFFF))), "π"},
		"a predicate":           {matched(nd.Alt(nd.Satisfy(func(r rune) bool { return r > 0x10FFFE }), nd.Any())), "\U0010FFFF"},
		"repetitions":           {matched(nd.Many(nd.Many1(a))), "aa"},
		"required empty turns":  {matched(nd.Repeat(nd.Option(a), 2, 2)), "a"},
		"regular expressions":   {nd.Alt(nd.Regexp(`[a-f]{3}x?`), nd.Regexp(`(?i)C+X`)), "cccx"},
		"a blank in a literal":  {nd.Layout(nd.Space(), nd.Alt(nd.Token("a a"), seq(a, a))), "a a"},
		"words need blanks":     {terms, "a a a"},
		"keywords":              {nd.Layout(nd.Space(), nd.Alt(seq(nd.Keyword("if"), word), seq(word, word))), "if a"},
		"an empty lexeme":       {nd.Layout(nd.Space(), seq(a, nd.Lexeme(bnf("S=||b")), a)), "aa"},
		"a family":              {levels(2), "(n+n+n)"},
		"behind a filter":       {nd.Filter(bnf("E=E+E|n"), func(v string) bool { return strings.Count(v, "n") > 3 }), "n+n+n+n"},
		"one letter in a class": {nd.Filter(nd.Alt(word, matched(nd.Range('a', 'z'))), func(v string) bool { return v == "q" }), "q"},
		"behind lookahead":      {nd.Alt(seq(matched(nd.Not(nd.Just(a))), word), matched(nd.Many(a))), "aa"},
	} {
		f := search(t, c.parser, explore.SearchOptions{})
		if f.Verdict != explore.Ambiguous || f.Sentence != c.want || !f.Shortest || f.Length != len([]rune(c.want)) ||
			f.Checked != f.Length-1 || len(f.Parses) != 2 || len(f.Ambiguities) == 0 || f.Stopped != "" {
			t.Errorf("%s: want %q, got %+v", name, c.want, f)
		}
	}
}

func TestCyclesAreAmbiguous(t *testing.T) {
	for source, want := range map[string]string{"S=S|a": "a", "S=SS|": "", "S=b|xA A=B|a B=A": "xa", "S=aA A=AB|c B=b|": "ac"} {
		if f := search(t, bnf(source), quick); f.Sentence != want || !f.Cyclic || !f.Shortest || len(f.Parses) == 0 {
			t.Errorf("%s: want %q, got %+v", source, want, f)
		}
	}
}

func TestProofs(t *testing.T) {
	const lr, overlap, finite = "LR(1)", "end together", "finite"
	a := nd.Token("a")
	for name, c := range map[string]struct {
		parser text
		proof  string
	}{
		"expressions":           {bnf("E=E+T|T T=T*F|F F=(E)|n"), lr},
		"not LALR":              {bnf("S=aEc|aFd|bFc|bEd E=e F=e"), lr},
		"no sentence":           {bnf("S=S|aS"), "no sentence"},
		"a cycle out of reach":  {bnf("S=a|AB A=A|a B=bB"), lr},
		"even palindromes":      {bnf("S=aSa|bSb|"), overlap},
		"and with blanks":       {nd.Layout(nd.Space(), bnf("S=aSa|bSb|")), overlap},
		"endless lookahead":     {bnf("S=ACx|BCy A=a B=a C=(C)C|"), overlap},
		"greedy numbers":        {matched(nd.Many(nd.Natural())), overlap},
		"a choice under Determ": {nd.Determ(bnf("E=E+E|n")), overlap},
		"lists of tokens":       {matched(nestedLists), overlap},
		"lookahead decides":     {nd.Alt(a, seq(matched(nd.Not(a)), matched(nd.Any()))), finite},
	} {
		if f := search(t, c.parser, quick); f.Verdict != explore.Unambiguous || !strings.Contains(f.Proof, c.proof) || f.Stopped != "" {
			t.Errorf("%s: want a proof by %q, got %+v", name, c.proof, f)
		}
	}
}

// nestedLists is JSON's arrays, with numbers and strings.
var nestedLists = nd.Layout(nd.Space(), nd.Fix("value", func(value text) text {
	return nd.Alt(matched(nd.Float()), nd.Regexp(`"[^"]*"`), matched(nd.Between(nd.Symbol('['), nd.CommaList(value), nd.Symbol(']'))))
}))

// Each is unambiguous on inputs without blanks.
func TestBlanksThatMatterAllowNoProof(t *testing.T) {
	a, rest := nd.Token("a"), bnf("S=xSx|ySy|")
	for name, c := range map[string]struct {
		parser text
		want   string
	}{
		"in a terminal":   {nd.Alt(nd.Token("a a"), seq(a, a)), "a a"},
		"as a repetition": {seq(a, matched(nd.Many(matched(nd.End[string]())))), "a "},
	} {
		f := search(t, nd.Layout(nd.Symbol(' '), seq(rest, c.parser)), quick)
		if f.Verdict != explore.Ambiguous || f.Sentence != c.want {
			t.Errorf("%s: want %q, got %+v", name, c.want, f)
		}
	}
}

func TestWhatIsHiddenAllowsNoProof(t *testing.T) {
	rare := func(input string) (string, int, bool) { return "", 5, strings.HasPrefix(input, "xyzzy") }
	scan := nd.Alt(nd.Token("a"), nd.Scan("magic", rare), nd.Scan("spell", rare))
	bind := nd.Bind(nd.Natural(), func(n int) text {
		if n == 987654321 {
			return bnf("S=a|a")
		}
		return nd.Token("a")
	})
	for name, f := range map[string]explore.Outcome[string, string]{"Scan": search(t, scan, quick), "Bind": search(t, bind, quick)} {
		if f.Verdict != explore.Unknown || f.Checked > 0 || !strings.Contains(fmt.Sprint(f.Unseen), name) {
			t.Errorf("%s: %+v", name, f)
		}
	}
	if f := search(t, scan, quick, "xyzzy!"); f.Sentence != "xyzzy" || f.Shortest {
		t.Errorf("with a sample: %+v", f)
	}
	for _, rules := range []string{"S=a|b", "S=(S)|a", "S=aSa|bSb|"} {
		f := search(t, nd.Filter(bnf(rules), func(string) bool { return true }), quick)
		if f.Verdict != explore.Unknown || f.Proof != "" || f.Stopped != "unseen" {
			t.Errorf("Filter over %s: %+v", rules, f)
		}
	}
	big := nd.ItemIf(func(n int) bool { return n > 100 })
	if f := search(t, nd.Alt(big, big), quick); f.Verdict != explore.Unknown || f.Stopped != "unseen" {
		t.Errorf("ItemIf: %+v", f)
	}
	if f := search(t, nd.Alt(big, big), quick, []int{7, 700}); !slices.Equal(f.Sentence, []int{700}) {
		t.Errorf("ItemIf with a sample: %+v", f)
	}
}

func TestSearchLooksBehindBind(t *testing.T) {
	p := nd.Bind(nd.Token("let "), func(string) text { return bnf("E=E+E|n") })
	if f := search(t, p, quick); f.Sentence != "let n+n+n" || f.Shortest {
		t.Errorf("%+v", f)
	}
}

func TestSearchOnTokens(t *testing.T) {
	type token struct{ kind int }
	list := nd.Fix("list", func(list nd.Parser[[]token, []token]) nd.Parser[[]token, []token] {
		return nd.Alt(nd.Matched(nd.Sequence(list, nd.Items(token{2}), list)), nd.Items(token{1}))
	})
	if f := search(t, list, quick); fmt.Sprint(f.Sentence) != "[{1} {2} {1} {2} {1}]" || !f.Shortest {
		t.Errorf("%+v", f)
	}

	number, plus := lex.Regexp("number", `\d+`), lex.Literal("+")
	tokens, _ := lex.MustNew(number, plus).Tokens("+42")
	sum := nd.Fix("sum", func(sum nd.Parser[[]lex.Token, string]) nd.Parser[[]lex.Token, string] {
		return nd.Alt(nd.Left(sum, nd.Right(plus.Parser(), sum)), number.Parser())
	})
	if f := search(t, sum, quick, tokens); fmt.Sprint(f.Sentence) != "[42 + 42 + 42]" || !f.Shortest {
		t.Errorf("%+v", f)
	}
	if f := search(t, sum, quick, tokens[1:]); fmt.Sprint(f.Sentence) != "[42 + 42 + 42]" {
		t.Errorf("without a sample of +: %+v", f)
	}
}

func TestEachLimitStopsTheSearch(t *testing.T) {
	ended, cancel := context.WithCancel(ctx)
	defer cancel()
	for want, opts := range map[string]explore.SearchOptions{
		"MaxLength": {MaxLength: 9},
		"MaxSteps":  {MaxSteps: 50_000},
		"MaxMemory": {MaxMemory: 1 << 20},
		"context": {Progress: func(checked, _ int) {
			if checked > 5 {
				cancel()
			}
		}},
	} {
		within := ctx
		if want == "context" {
			within = ended
		}
		f, err := languageOf(t, open).Search(within, opts)
		if err != nil || f.Verdict != explore.Unknown || f.Stopped != want || f.Checked < 6 || want == "MaxLength" && f.Checked != 9 {
			t.Errorf("%s: %+v, %v", want, f, err)
		}
	}
}

func TestMaxLengthAtItsBoundary(t *testing.T) {
	p := bnf("E=E+E|n")
	if f := search(t, p, explore.SearchOptions{MaxLength: 4}); f.Verdict != explore.Unknown || f.Checked != 4 {
		t.Errorf("below: %+v", f)
	}
	if f := search(t, p, explore.SearchOptions{MaxLength: 5}); !f.Shortest {
		t.Errorf("at: %+v", f)
	}
}

func TestALongWitnessIsGivenThoughShorterOnesAreNotRuledOut(t *testing.T) {
	far := strings.Repeat("z", 200)
	var lengths []int
	f := search(t, nd.Alt(open, seq(nd.Token(far), bnf("E=EE|n"))), explore.SearchOptions{MaxSteps: 200_000,
		Progress: func(_, length int) { lengths = append(lengths, length) }})
	if f.Sentence != far+"nnn" || f.Shortest || f.Stopped != "MaxSteps" || f.Checked < 6 || lengths[0] != -1 || lengths[len(lengths)-1] != 203 {
		t.Errorf("%+v after %v", f, lengths)
	}
}

func TestHugeGrammars(t *testing.T) {
	deep, wide := nd.Token("a"), []nd.Parser[[]int, []int]{nd.Items(7, 7)}
	for range 20_000 {
		deep = nd.Left(deep, nd.Token("b"))
	}
	for i := range 3000 {
		wide = append(wide, nd.Items(i, i))
	}
	if f := search(t, nd.Alt(deep, deep), explore.SearchOptions{}); f.Length != 20_001 || !f.Shortest {
		t.Errorf("deep: %v, length %d", f.Verdict, f.Length)
	}
	if f := search(t, nd.Alt(wide...), explore.SearchOptions{}); !slices.Equal(f.Sentence, []int{7, 7}) {
		t.Errorf("wide: %+v", f)
	}
	vast := nd.Token("a")
	for range 40 {
		half := vast
		vast = nd.Fix("double", func(text) text { return nd.Left(half, half) })
	}
	if f := search(t, nd.Alt(vast, vast), quick); f.Verdict != explore.Unknown {
		t.Errorf("vast: %+v", f)
	}
	if _, err := languageOf(t, vast).Random(seeded(), 10); !errors.Is(err, explore.ErrGaveUp) {
		t.Errorf("vast: %v", err)
	}
}

func TestNewReportsAFaultyGrammar(t *testing.T) {
	undefined, _ := nd.Declare[string, string]("missing")
	for _, p := range []text{{}, undefined, nd.Regexp("("), det.Text[string]{}.ND()} {
		if _, err := explore.New(p); !errors.As(err, new(*nd.GrammarError)) {
			t.Errorf("got %v", err)
		}
	}
}
