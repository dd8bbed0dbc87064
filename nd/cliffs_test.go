package nd_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/examples/cliffs"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// relatives are other ways to fall off the same cliffs.
func relatives() []cliffs.Cliff {
	type parser = nd.Text[int]
	one := func(p nd.Text[string]) parser { return nd.As(p, 1) }
	orAny := func(p nd.Text[string]) parser { return cliffs.Length(nd.Many(nd.Alt(p, nd.Matched(nd.NoneOf("?"))))) }
	word, blanks := one(nd.Matched(nd.Many1(nd.Range('a', 'z')))), nd.Many(nd.Symbol(' '))
	comma := nd.Between(blanks, nd.Symbol(','), blanks)
	padded := nd.Between(blanks, nd.Digit(), blanks)
	padList := nd.Fix("list", func(list parser) parser {
		return nd.Alt(nd.Map2(nd.Left(list, nd.Symbol(',')), nd.Right(blanks, padded), add), padded)
	})
	link := det.Matched(det.Between(det.Token("["), det.Many(det.NoneOf("]")), det.Token("]")))
	sum := nd.Fix("sum", func(sum parser) parser {
		term := nd.Fix("term", func(parser) parser { return nd.Alt(nd.Parenthesized(sum), nd.Digit()) })
		return nd.Alt(nd.Map2(term, nd.Right(nd.Symbol('+'), sum), add), nd.Map2(term, nd.Right(nd.Symbol('-'), sum), add), term)
	})
	return []cliffs.Cliff{
		blockCliff(),
		{Name: "typedefs", Item: "{ typedef int t; t * x; } t * x; ", Typo: "?", Parser: cliffs.Typedefs(true)},
		{Name: "words in a rule", Item: "lorem", Typo: "?", Ambiguous: true,
			Parser: cliffs.Length(nd.Many(nd.Fix("word", func(parser) parser { return word })))},
		{Name: "right recursion", Item: "lorem,", Close: "x", Typo: "?", Ambiguous: true,
			Parser: nd.Fix("list", func(list parser) parser { return nd.Alt(nd.Map2(nd.Left(word, nd.Option(comma)), list, add), word) })},
		{Name: "two symbols of lookahead", Item: "1,", Close: ";", Typo: "?",
			Parser: nd.Left(nd.Fix("list", func(list parser) parser {
				return nd.Alt(nd.Map2(nd.Digit(), nd.Right(nd.Symbol(','), list), add), nd.Digit())
			}), nd.Token(",;"))},
		{Name: "left recursion", Item: "1  ,  ", Close: "1", Typo: "?", Ambiguous: true, Parser: padList},
		{Name: "left recursion with an ending", Item: "1  ,  ", Close: "1,;", Typo: "?", Ambiguous: true,
			Parser: nd.Left(padList, nd.Token(",;"))},
		{Name: "a lexeme that may be empty", Open: " ", Item: "lorem", Typo: "?", Ambiguous: true,
			Parser: cliffs.Length(nd.Layout(nd.Space(), nd.Many(nd.Lexeme(nd.Many(nd.Range('a', 'z'))))))},
		{Name: "Bind in each item", Item: "hi <b>you</b>", Typo: "<a>x</b>", Ambiguous: true,
			Parser: cliffs.Length(nd.Many(nd.Alt(word, one(nd.Token(" ")), nd.Bind(nd.Between(nd.Symbol('<'), nd.Identifier(), nd.Symbol('>')),
				func(tag string) parser {
					return nd.Left(one(nd.Matched(nd.Many(nd.NoneOf("<")))), nd.Token("</"+tag+">"))
				}))))},
		{Name: "common prefixes", Item: "((((((((((((1-1))))))))))))-", Close: "1", Typo: "?", Parser: sum},
		{Name: "within Determ", Item: "lorem", Close: ".", Typo: "?", Parser: nd.Determ(nd.Left(cliffs.Length(nd.Many(word)), nd.Symbol('.')))},
		{Name: "a Filter on each word", Item: "lorem ipsum ", Typo: "?", Ambiguous: true,
			Parser: cliffs.Length(nd.Layout(nd.Space(), nd.Many(nd.Filter(nd.Identifier(), func(s string) bool { return s != "or" }))))},
		{Name: "a Filter on the list", Item: "1,", Close: ";", Typo: "?",
			Parser: nd.Left(nd.Filter(cliffs.Length(nd.CommaList(nd.Digit())), func(n int) bool { return n > 0 }), nd.Token(",;"))},
		{Name: "not closed", Item: "a [ b ", Typo: "?", Parser: orAny(nd.Matched(nd.Between(nd.Token("["), nd.Many(nd.NoneOf("]")), nd.Token("]"))))},
		{Name: "not closed, in det", Item: "a [ b ", Typo: "?",
			Parser: cliffs.Length(det.Many(det.Alt(link, det.Matched(det.NoneOf("?")))).ND())},
		{Name: "a comment not closed", Item: "a /* b ", Typo: "?",
			Parser: cliffs.Length(nd.Layout(nd.Alt(nd.Matched(nd.Space()), nd.BlockComment("/*", "*/")), nd.Many(nd.NoneOf("?"))))},
		{Name: "a search in lookahead", Item: "a [ b ", Typo: "?",
			Parser: cliffs.Length(nd.Many(nd.Right(nd.Not(nd.Seq(nd.Many(nd.Any()), nd.Token("]]"))), nd.NoneOf("?"))))},
	}
}

const short, long = 8_000, 64_000 // bytes

// A question is put to a cliff at some size. It returns what is wrong.
type question func(c cliffs.Cliff, size int, tally nd.RunOption) error

var questions = map[string]question{
	"First": func(c cliffs.Cliff, size int, tally nd.RunOption) error {
		text, _ := c.Valid(size)
		got, err := c.Parser.First(text, tally)
		if c.Name != "common prefixes" && size == short { // which takes the machine exponential time
			if want, _ := c.Parser.First(text, engines["machine"], nd.MaxSteps(1<<30)); got != want {
				return fmt.Errorf("got %d, want %d", got, want)
			}
		}
		return err
	},
	"mistake": func(c cliffs.Cliff, size int, tally nd.RunOption) error {
		text := c.Mistaken(size)
		for _, err := range []error{errorOf(c.Parser.First(text, tally)), errorOf(c.Parser.Forest(text, tally))} {
			if e, ok := err.(*nd.SyntaxError); c.Typo != "" && (!ok || e.Offset < len(text)-len(c.Typo) || len(e.Expected) == 0) {
				return fmt.Errorf("got %v", err)
			}
		}
		return nil
	},
	"Unique": func(c cliffs.Cliff, size int, tally nd.RunOption) error {
		text, _ := c.Valid(size)
		_, err := c.Parser.Unique(text, tally)
		if _, ambiguous := err.(*nd.AmbiguityError); ambiguous != c.Ambiguous || !ambiguous && err != nil {
			return fmt.Errorf("got %.200v", err)
		}
		return nil
	},
	"Forest": func(c cliffs.Cliff, size int, tally nd.RunOption) error {
		text, _ := c.Valid(size)
		f, err := c.Parser.Forest(text, tally)
		if err != nil {
			return err
		}
		count, _ := f.Count()
		return errors.Join(errorOf(f.Nth(count.Sub(count, big.NewInt(1)))), errorOf(f.Sample(rand.New(rand.NewPCG(1, 1)))), errorOf(f.Ambiguities()))
	},
}

func TestNoCliffs(t *testing.T) {
	testsize.OnlyFull(t, "it takes over half a minute, and a cliff does not show on short inputs")
	for _, c := range slices.Concat(cliffs.All(), relatives()) {
		for name, ask := range questions {
			t.Run(c.Name+"/"+name, func(t *testing.T) {
				t.Parallel()
				rate := func(size int) int {
					return stepsPerByte(t, size, func(tally nd.RunOption) error { return ask(c, size, tally) })
				}
				before, after := rate(short), rate(long)
				if after > 2*before+10 {
					t.Errorf("%d steps a byte on %d bytes, and %d on %d", before, short, after, long)
				}
			})
		}
	}
}

func stepsPerByte(t *testing.T, size int, work func(tally nd.RunOption) error) int {
	t.Helper()
	steps := 0
	tally := typed.NewOption(func(o *engine.Options) { o.Tally = func(n int) { steps += n } })
	if err := work(nd.RunOption(tally)); err != nil {
		t.Fatal(err)
	}
	return steps / size
}

// leftLists are those of L ::= L word | word, with the arms in each order. A
// parse is a hash of the lengths of its words.
func leftLists() []nd.Text[int] {
	word := nd.Left(cliffs.Length(nd.Many1(nd.Range('a', 'z'))), nd.Option(nd.Symbol(' ')))
	longer := func(list nd.Text[int]) nd.Text[int] {
		return nd.Map2(list, word, func(hash, length int) int { return 31*hash + length })
	}
	return []nd.Text[int]{
		nd.Fix("most", func(list nd.Text[int]) nd.Text[int] { return nd.Alt(longer(list), word) }),
		nd.Fix("fewest", func(list nd.Text[int]) nd.Text[int] { return nd.Alt(word, longer(list)) }),
		nd.Fix("optional", func(list nd.Text[int]) nd.Text[int] { return nd.Alt(longer(list), nd.Succeed[string](0)) }),
	}
}

func TestALeftRecursiveListOfAnyLengthTakesLinearSteps(t *testing.T) {
	for i, list := range leftLists() {
		for _, item := range []string{"lorem ipsum ", "lorem"} {
			rate := func(size int) int {
				return stepsPerByte(t, size, func(tally nd.RunOption) error {
					text, results := strings.Repeat(item, size/len(item)), 0
					for _, err := range nd.Just(list).Results(text, tally) {
						results++
						if err != nil || results == 10 {
							return err
						}
					}
					return fmt.Errorf("%d results", results)
				})
			}
			if before, after := rate(short/2), rate(long/2); after > 2*before {
				t.Errorf("list %d of %q: %d steps a byte, and %d on eight times as many", i, item, before, after)
			}
		}
	}
}

// The lattice lists the parses with nearly the most or fewest words, and the chart the rest.
func TestALeftRecursiveListOfAnyLengthIsListedInOrder(t *testing.T) {
	for _, p := range leftLists() {
		for _, text := range []string{"abc de fgh", "abcdefghi", "a b c d e f g hi"} {
			for _, p := range []nd.Text[int]{p, nd.Just(p)} {
				if got, want := list(p, text, force(engine.UseSharedCalls)), list(p, text, force(engine.UseChart)); got != want {
					t.Errorf("%q: got %s, want %s", text, got, want)
				}
			}
		}
	}
}

func TestALongChoiceTakesNoMoreStepsThanAShortOne(t *testing.T) {
	words := []nd.Text[string]{nd.Token("ab"), nd.Matched(nd.Many1(nd.Range('a', 'z'))), nd.Token("a"), nd.Keyword("ab")}
	for i := range 50_000 {
		words = append(words, nd.Token(fmt.Sprint("a", i)))
	}
	p := nd.Alt(words...)
	for text, want := range map[string]string{
		"a4711": `("4711", a) ("4711", a) ("711", a4) ("11", a47) ("1", a471) ("", a4711)`,
		"ab":    `("", ab) ("", ab) ("b", a) ("b", a) ("", ab)`,
	} {
		check(t, p, map[string]string{text: want})
		if got := list(p, text, nd.MaxSteps(100)); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
	if e := as[*nd.SyntaxError](t, errorOf(nd.Right(nd.Token("="), p).First("=?"))); e.Offset != 1 || len(e.Expected) != 50_003 {
		t.Errorf("at %d, %d are expected", e.Offset, len(e.Expected))
	}
}

func TestALimitNamesTheRuleAndThePlace(t *testing.T) {
	list := nd.Fix("row", func(nd.Text[int]) nd.Text[int] {
		return nd.Bind(nd.CommaList(nd.Natural()), func(row []int) nd.Text[int] { return nd.As(nd.Symbol(';'), len(row)) })
	})
	text := "1;\n2;\n" + strings.Repeat("1,", 5000) + "?"
	e := as[*nd.LimitError](t, errorOf(nd.Layout(nd.Space(), nd.Many(list)).First(text, nd.MaxSteps(1_000_000))))
	if e.Rule != "row" || e.Line != 3 || e.Offset != len("1;\n2;\n")+e.Column-1 || !strings.Contains(e.Error(), "in rule row at 3:") {
		t.Errorf("got %+v", *e)
	}
}

// Until has a loop of its own for the bytes that stop cannot begin with.
func TestUntilStopsWhereTheTextbookDoes(t *testing.T) {
	stretch := strings.Repeat("aé\xff]", 30)
	for _, stop := range []string{"]]", "é]", "b"} {
		for _, text := range []string{stretch, stretch + stop + stretch, stop} {
			before, _, _ := strings.Cut(text, stop)
			check(t, nd.Map(nd.Until(nd.Token(stop)), func(s string) int { return len(s) }),
				map[string]string{text: fmt.Sprintf("(%q, %d)", text[len(before):], len(before))})
		}
	}
}

// The lattice takes the Filter to pass, and gives up among the refusals that
// lie between the first result and the last.
func TestTheChartGoesOnWhereTheLatticeGivesUp(t *testing.T) {
	const n = 16
	p := nd.Just(nd.Filter(cliffs.Length(nd.Many(nd.Many1(letterA))), func(words int) bool { return words == 1 || words == n }))
	if got := list(p, strings.Repeat("a", n), force(engine.UseTrust)); got != `("", 1) ("", 16)` {
		t.Error(got)
	}
}

// Each rule begins here both in an old iteration and in a new, which is no fault of its own.
func TestAnAmbiguityBelongsToTheInnermostRule(t *testing.T) {
	inner := nd.Fix("inner", func(nd.Text[string]) nd.Text[string] { return nd.Alt(nd.Regexp("a+"), letterA) })
	outer := nd.Fix("outer", func(nd.Text[string]) nd.Text[string] { return inner })
	for name, forced := range engines {
		f, _ := nd.Many(nd.Many(outer)).Forest("aaa", forced)
		if found, err := f.Ambiguities(); err != nil || slices.ContainsFunc(found, func(a nd.Ambiguity) bool { return a.Rule == "outer" }) {
			t.Errorf("%s: got %v, %v", name, found, err)
		}
	}
}

func TestAForestOnTheLatticeServesManyGoroutines(t *testing.T) {
	p := cliffs.Length(nd.Layout(nd.Space(), nd.Many(nd.Alt(nd.Identifier(), nd.Regexp("[0-9]+")))))
	f, err := p.Forest(strings.Repeat("ab 12 ", 100))
	if err != nil {
		t.Fatal(err)
	}
	var users sync.WaitGroup
	for k := range 8 {
		users.Go(func() {
			words, err := f.Nth(big.NewInt(int64(k))) // each bit of k splits one of the last words
			if found, _ := f.Ambiguities(); err != nil || words != 200+bits.OnesCount(uint(k)) || len(found) != 1 {
				t.Errorf("parse %d: %d words, %d ambiguities, %v", k, words, len(found), err)
			}
		})
	}
	users.Wait()
}
