package nd_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ambi/ambi/nd"
)

func TestIntegersAtTheirBounds(t *testing.T) {
	most, least := strconv.Itoa(math.MaxInt), strconv.Itoa(math.MinInt)
	check(t, nd.Integer(), map[string]string{
		most:                           `("", ` + most + `)`,
		least:                          `("", ` + least + `)`,
		least[1:]:                      "1:1: number out of range",
		least + "0":                    "1:1: number out of range",
		strings.Repeat("0", 99) + "1x": `("x", 1)`,
		"+1":                           `1:1: unexpected "+", expected number`,
		"-x":                           `1:2: unexpected "x", expected digit`,
		"٣":                            `1:1: unexpected "٣", expected number`,
	})
	check(t, nd.Natural(), map[string]string{"-1": `1:1: unexpected "-", expected number`})
}

func TestFloatsAtTheirEdges(t *testing.T) {
	check(t, nd.Float(), map[string]string{
		"12.05": `("", 12.05)`, "-0.5": `("", -0.5)`, "-0": `("", -0)`, "1.": `(".", 1)`, "1.e2": `(".e2", 1)`, "1e+": `("e+", 1)`,
		"1E+2": `("", 100)`, "1e-999": `("", 0)`, "1e308": `("", 1e+308)`, "2e308": "1:1: number out of range",
		".5": `1:1: unexpected ".", expected number`,
	})
	check(t, nd.Fixed(), map[string]string{strings.Repeat("9", 309): "1:1: number out of range"})
}

func TestNumbersAgreeWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	digits := func() string { return fmt.Sprintf("%020d", r.Uint64())[r.IntN(20):] }
	for range 20_000 {
		text := "-"[:r.IntN(2)] + digits()
		n, err := nd.Integer().First(text)
		if want, wantErr := strconv.Atoi(text); (err == nil) != (wantErr == nil) || err == nil && n != want {
			t.Fatalf("%s: got %d, %v", text, n, err)
		}
		text += []string{"", "." + digits()}[r.IntN(2)] + []string{"", "", fmt.Sprint("e", r.IntN(700)-350)}[r.IntN(3)]
		x, err := nd.Float().First(text)
		if want, wantErr := strconv.ParseFloat(text, 64); (err == nil) != (wantErr == nil) || err == nil && math.Float64bits(x) != math.Float64bits(want) {
			t.Fatalf("%s: got %v, %v", text, x, err)
		}
	}
}

// Between 2⁵³ and 2⁶⁴, many decimals lie exactly or nearly halfway between two floats.
func TestLongDecimalsRoundAsStrconvDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		shift := 1 + r.IntN(10)
		halfway := (1<<52|r.Uint64N(1<<52))<<shift | 1<<(shift-1)
		for _, n := range []uint64{halfway - 1, halfway, halfway + 1} {
			digits := fmt.Sprint(n)
			point := 1 + r.IntN(len(digits)-1)
			for _, text := range []string{digits, digits[:point] + "." + digits[point:], fmt.Sprint(n>>2, ".", n&3*25)} {
				x, err := nd.Fixed().First(text)
				if want, _ := strconv.ParseFloat(text, 64); err != nil || x != want {
					t.Fatalf("%s: got %v, %v", text, x, err)
				}
			}
		}
	}
}

func TestATokenOfAnyBytesIsOneTerminal(t *testing.T) {
	for _, token := range []string{"a\xff", "a\ufffd"} {
		p := nd.Layout(nd.Space(), nd.Token(token))
		if _, err := p.First(" " + token); err != nil {
			t.Error(err)
		}
		_, err := p.First(" a " + token[1:])
		if e, ok := errors.AsType[*nd.SyntaxError](err); !ok || e.Offset != 1 || !slices.Equal(e.Expected, []string{strconv.Quote(token)}) {
			t.Errorf("%q with a blank inside: got %v", token, err)
		}
	}
}

func TestMatchedKeepsItsStartAroundWhatNeedsAValue(t *testing.T) {
	letter := nd.Range('a', 'z')
	for _, inner := range []nd.Text[rune]{
		nd.Filter(letter, func(rune) bool { return true }),
		nd.Bind(letter, func(r rune) nd.Text[rune] { return nd.Succeed[string](r) }),
		nd.Fix("rule", func(nd.Text[rune]) nd.Text[rune] { return nd.Filter(letter, func(rune) bool { return true }) }),
	} {
		check(t, nd.Matched(nd.Seq(nd.Symbol('-'), inner)), map[string]string{"-a": `("", -a)`})
	}
	check(t, nd.Matched(nd.Seq(nd.Symbol('+'), nd.Natural())), map[string]string{"+1": `("", +1)`})
}

func TestAnInvalidByteReadsAsTheReplacementCharacter(t *testing.T) {
	for _, p := range []nd.Text[rune]{nd.Any(), nd.Symbol('\ufffd'), nd.NoneOf("a"), nd.Class(`\x{fffd}`), nd.Satisfy(func(r rune) bool { return r == '\ufffd' })} {
		check(t, p, map[string]string{"\xe4\xb8": "(\"\\xb8\", \ufffd)", "\ufffdx": "(\"x\", \ufffd)"})
	}
	check(t, nd.Matched(nd.Token("a\ufffd")), map[string]string{"a\xff": "(\"\", a\xff)"})
}

func TestClasses(t *testing.T) {
	for pattern, want := range map[string]string{`[a]`: "a", `(?i)k`: "kK\u212a", `[Kk]`: "kK", `\d`: "1", `[^\pL\d]`: "\n]", `.`: "akK\u212a1]", `(?s).`: "akK\u212a1\n]", `[^\x00-\x{10ffff}]`: ""} {
		class := nd.Class(pattern)
		got := strings.Map(func(r rune) rune {
			if _, err := class.First(string(r)); err != nil {
				return -1
			}
			return r
		}, "akK\u212a1\n]")
		if got != want {
			t.Errorf("%s matches %q, want %q", pattern, got, want)
		}
	}
}

func TestRegexpHasOneResult(t *testing.T) {
	check(t, nd.Regexp(`a|ab`), map[string]string{"ab": `("b", a)`, "b": `1:1: unexpected "b", expected /a|ab/`})
	check(t, nd.Left(nd.Regexp(`a*`), letterA), map[string]string{"aa": `1:3: unexpected end of input, expected "a"`})
	check(t, nd.Many(nd.Regexp(`é*`)), map[string]string{"ééx": `("x", [éé]) ("ééx", [])`})
	check(t, nd.Layout(nd.Space(), nd.Greedy(nd.Regexp(`a ?b`))), map[string]string{" a b ab a  b": `("a  b", [a b ab])`})
}

func TestAScanThatOverrunsIsAGrammarError(t *testing.T) {
	for _, length := range []int{-1, 3} {
		p := nd.Scan("liar", func(string) (int, int, bool) { return 0, length, true })
		if e := as[*nd.GrammarError](t, errorOf(p.First("ab"))); !strings.Contains(e.Reason, "liar") {
			t.Errorf("got %v", e)
		}
	}
}

func TestTokensOfAnyType(t *testing.T) {
	type point struct{ x, y int }
	if got, err := nd.Many(nd.Item(point{1, 2})).First([]point{{1, 2}, {1, 2}}); len(got) != 2 || err != nil {
		t.Errorf("structs: got %v, %v", got, err)
	}
	long := nd.ItemIf(func(s []int) bool { return len(s) > 1 })
	if got, err := long.First([][]int{{1, 2}}); !slices.Equal(got, []int{1, 2}) || err != nil {
		t.Errorf("slices: got %v, %v", got, err)
	}
	mixed := nd.Many(nd.Alt(nd.Item[any](1), nd.Item[any]("1"), nd.Item[any](nil)))
	if e := as[*nd.SyntaxError](t, errorOf(mixed.First([]any{1, "1", nil, []int{7}}))); e.Offset != 3 || e.Found != "[7]" || e.Line != 0 {
		t.Errorf("interfaces: got %v", e)
	}
	if got, err := nd.Matched(mixed).Parse(nil); len(got) != 1 || err != nil {
		t.Errorf("no tokens: got %v, %v", got, err)
	}
	if got, err := nd.Until(nd.Item[byte](0)).Parse([]byte("é\x00")); err != nil || string(got[0].Value) != "é" {
		t.Errorf("bytes: got %v, %v", got, err)
	}
}

func TestMoreKindsOfTokenThanAByteHas(t *testing.T) {
	var arms []nd.Parser[[]int, int]
	var input []int
	for n := range 2000 {
		arms, input = append(arms, nd.Item(n)), append(input, 1999-n)
	}
	p := nd.Many(nd.Alt(arms...))
	if got, err := p.Unique(input); !slices.Equal(got, input) || err != nil {
		t.Errorf("got %d tokens, %v", len(got), err)
	}
	if got := firstLine(errorOf(p.First([]int{5, 2000}))); got != "token 1: unexpected 2000, expected 0, 1, 10, 100, 1000, 1001, 1002, 1003 or one of 1993 others" {
		t.Error(got)
	}
}

func TestLeftRecursionOnTokens(t *testing.T) {
	p := nd.Fix("S", func(s nd.Parser[[]string, string]) nd.Parser[[]string, string] {
		return nd.Alt(nd.Map2(s, s, bracket), nd.Item("a"))
	})
	words := strings.Fields("a a a")
	if got := fmt.Sprint(p.Parse(words)); got != "[{[] ((aa)a)} {[] (a(aa))} {[a] (aa)} {[a a] a}] <nil>" {
		t.Error(got)
	}
	if got := errorOf(p.Unique(words)).Error(); got != "token 0: ambiguous S\n  reading 1: S(\"a\" \"a\") S(\"a\")\n  reading 2: S(\"a\") S(\"a\" \"a\")" {
		t.Error(got)
	}
}

func TestLookahead(t *testing.T) {
	rest := nd.Matched(nd.Greedy(nd.Any()))
	notEither := nd.Not(nd.Alt(nd.Token("ab"), nd.Token("ac"), nd.Token("d")))
	check(t, nd.Right(notEither, rest), map[string]string{
		"ab": `1:1: unexpected "a"`, "ac": `1:1: unexpected "a"`, "d": `1:1: unexpected "d"`, "ad": `("", ad)`, "": `("", )`,
	})
	check(t, nd.Right(nd.Not(notEither), rest), map[string]string{"ac": `("", ac)`, "ad": `1:1: unexpected "a"`})
	check(t, nd.Right(nd.Not(nd.Left(letterA, nd.Not(letterA))), rest), map[string]string{"aa": `("", aa)`, "ab": `1:1: unexpected "a"`})
}

func TestRepeatAtItsBounds(t *testing.T) {
	check(t, nd.Just(nd.Repeat(nd.Token("ab"), 2, 3)), map[string]string{
		"ab": `1:3: unexpected end of input, expected "ab"`, "abab": `("", [ab ab])`, "ababab": `("", [ab ab ab])`,
		"abababab": `1:7: unexpected "a", expected end of input`,
	})
	check(t, nd.Repeat(nd.Alt(oneA, zero), 1, 3), map[string]string{"a": `("", [1]) ("", [0 1]) ("a", [0])`})
}

func TestAByteThatIsNotUTF8MatchesOnlyItself(t *testing.T) {
	for name, forced := range engines {
		for text, want := range map[string]bool{"é\xff": true, "é\xfe": false, "é\ufffd": false, "é": false} {
			if _, err := nd.Token("é\xff").First(text, forced); (err == nil) != want {
				t.Errorf("%s on %q: %v", name, text, err)
			}
		}
	}
}

func TestTakeIsARepetitionOfAnyToken(t *testing.T) {
	token := nd.ItemIf(func(byte) bool { return true })
	for n := range 4 {
		for length := range 9 {
			input := []byte("abcdefgh")[:length]
			want := fmt.Sprint(nd.Many(nd.Matched(nd.Repeat(token, n, n))).Parse(input))
			for name, forced := range engines {
				if got := fmt.Sprint(nd.Many(nd.Take[[]byte](n)).Parse(input, forced)); got != want {
					t.Errorf("%s, %d of %d: got %s, want %s", name, n, length, got, want)
				}
			}
		}
	}
	for _, n := range []int{-1, math.MaxInt} {
		as[*nd.SyntaxError](t, errorOf(nd.Right(letterA, nd.Take[string](n)).First("ab")))
	}
}

func TestTakeWaitsForTheRestOfAStream(t *testing.T) {
	var got []string
	for record, err := range nd.Stream(nd.Bind(nd.Digit(), nd.Take[string]), iotest.OneByteReader(strings.NewReader("3abc1d"))) {
		got = append(got, fmt.Sprint(record, err))
	}
	if want := []string{"abc<nil>", "d<nil>"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestErrorsShowBytesInHexadecimal(t *testing.T) {
	_, err := nd.Items[byte]('R', 0xff).First([]byte("R\xfe"))
	if want := "unexpected 0xfe, expected 0xff"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestAnIdentifierHasItsCombiningMarks(t *testing.T) {
	for _, word := range []string{"किताब", "cafe\u0301s", "ที่"} {
		if got, err := nd.Identifier().Unique(word); got != word {
			t.Errorf("%q: got %q, %v", word, got, err)
		}
	}
	if got, err := nd.Identifier().Parse("\u0301a"); err == nil {
		t.Errorf("a mark begins %v", got)
	}
}
