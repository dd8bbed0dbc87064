package properties

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	randv2 "math/rand/v2"
	"slices"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// plainGrammar draws rules in BNF, which are ambiguous less plainly than terms are.
func plainGrammar(r *rand.Rand) model.Case {
	c := model.Case{Parsers: []*model.Term{{Op: model.Call}}, Rules: make([]*model.Term, 1+r.Intn(4))}
	for i := range c.Rules {
		c.Rules[i] = model.New(model.Alt)
		for range 2 + r.Intn(2) {
			arm := &model.Term{Op: model.Succeed}
			for range []int{0, 1, 1, 2, 2, 2, 3, 3, 3, 4}[r.Intn(10)] {
				part := &model.Term{Op: model.Token, Text: []string{"a", "b", "a", "b", "é"}[r.Intn(5)]}
				if r.Intn(5) < 2 {
					part = &model.Term{Op: model.Call, N: r.Intn(len(c.Rules))}
				}
				arm = model.New(model.Seq, arm, part)
			}
			c.Rules[i].Kids = append(c.Rules[i].Kids, arm)
		}
	}
	return c
}

// terms draws n parsers, and no input.
func terms(v model.Vocabulary, n int) func(*rand.Rand) model.Case {
	return func(r *rand.Rand) model.Case { return model.Random(r, v, n).On("") }
}

// An enumeration is what comes of parsing every input up to some length.
type enumeration struct {
	sentences []string
	ambiguous int // the length of the shortest, or -1
}

const enumeratedLength = 5

func enumerate[I any](a model.Alphabet[I], p nd.Parser[I, string]) (enumeration, error) {
	all := enumeration{ambiguous: -1}
	for inputs := []string{""}; len(inputs) > 0; inputs = inputs[1:] {
		input := inputs[0]
		length := len([]rune(input))
		if length < enumeratedLength {
			inputs = append(inputs, input+"a", input+"b", input+"é")
		}
		forest, err := p.Forest(a.From(input), nd.MaxSteps(100_000))
		if is[*nd.SyntaxError](err) {
			continue
		} else if err != nil {
			return all, err
		}
		all.sentences = append(all.sentences, input)
		if all.ambiguous < 0 && several(forest) {
			all.ambiguous = length
		}
	}
	return all, nil
}

func several[T any](forest *nd.Forest[T]) bool {
	count, finite := forest.Count()
	return !finite || count.Cmp(big.NewInt(1)) > 0
}

// An exploration sets what explore says of a parser against an enumeration.
type exploration[I any] struct {
	alphabet model.Alphabet[I]
	parser   nd.Parser[I, string]
	plain    bool // explore sees all of the parser, and must miss nothing
	hidden   bool // some of it is opaque, so the list of sentences may be short

	language *explore.Language[I, string]
	want     enumeration
}

// agreesWithEnumeration checks a search and the generators.
func agreesWithEnumeration[I any](a model.Alphabet[I], p nd.Parser[I, string], plain, hidden bool, verdicts map[explore.Verdict]int) string {
	want, err := enumerate(a, p)
	if is[*nd.LimitError](err) || !plain && is[*nd.GrammarError](err) {
		return ""
	}
	must(err)
	language, err := explore.New(p)
	must(err)
	language.Patience = 5000
	c := exploration[I]{a, p, plain, hidden, language, want}
	return cmp.Or(c.search(verdicts), c.sentences(), c.random())
}

// excuses reports whether err is one that explore may give for this parser: it
// has run out of patience, or has met a forbidden cycle on a longer input.
func (c exploration[I]) excuses(err error) bool {
	return !c.plain && (errors.Is(err, explore.ErrGaveUp) || is[*nd.GrammarError](err))
}

func (c exploration[I]) search(verdicts map[explore.Verdict]int) string {
	f, err := c.language.Search(context.Background(), explore.SearchOptions{MaxSteps: 60_000, MaxLength: 10})
	if c.excuses(err) {
		return ""
	}
	must(err)
	verdicts[f.Verdict]++
	switch shortest := c.want.ambiguous; {
	case shortest >= 0 && (f.Verdict == explore.Unambiguous || f.Checked >= shortest),
		shortest >= 0 && f.Shortest && f.Length != shortest,
		shortest >= 0 && c.plain && !f.Shortest:
		return fmt.Sprintf("the shortest ambiguous sentence has length %d, but %+v", shortest, f)
	case f.Verdict == explore.Ambiguous:
		if forest, err := c.parser.Forest(f.Sentence); err != nil || !several(forest) {
			return fmt.Sprintf("a false witness: %+v", f)
		}
	}
	return ""
}

func (c exploration[I]) sentences() string {
	var listed []string
	mayBeShort := c.hidden
	for sentence, err := range c.language.Sentences(context.Background()) {
		if c.excuses(err) {
			mayBeShort = true
			break
		}
		must(err)
		if len([]rune(c.alphabet.To(sentence))) > enumeratedLength {
			break
		}
		listed = append(listed, c.alphabet.To(sentence))
	}
	want := c.want.sentences
	if mayBeShort { // but it has nothing else, and nothing twice
		want = slices.DeleteFunc(slices.Clone(want), func(s string) bool { return !slices.Contains(listed, s) })
	}
	if !slices.IsSortedFunc(listed, func(x, y string) int { return len([]rune(x)) - len([]rune(y)) }) {
		return fmt.Sprintf("the sentences are not listed shortest first: %q", listed)
	}
	return differ("Sentences", multiset(listed), multiset(want))
}

func (c exploration[I]) random() string {
	sentence, err := c.language.Random(randv2.New(randv2.NewPCG(1, 1)), 4)
	if c.excuses(err) || errors.Is(err, explore.ErrNoSentence) && (c.hidden || c.want.sentences == nil) {
		return ""
	}
	must(err)
	if _, err := c.parser.First(sentence); err != nil {
		return fmt.Sprintf("Random gives %q: %v", c.alphabet.To(sentence), err)
	}
	return ""
}

// checkExplore also checks that both verdicts are common, or the property would say little.
func checkExplore(t *testing.T, count int, draw func(*rand.Rand) model.Case, property func(model.Case, map[explore.Verdict]int) string) {
	verdicts := map[explore.Verdict]int{}
	check(t, count, suitable(draw, func(model.Case) bool { return true }), func(c model.Case) string { return property(c, verdicts) })
	t.Log(verdicts)
	if few := min(count, scaled(count)) / 10; verdicts[explore.Ambiguous] < few || verdicts[explore.Unambiguous] < few {
		t.Errorf("the cases are lopsided: %v", verdicts)
	}
}

func onText(c model.Case, verdicts map[explore.Verdict]int) string {
	plain := !c.Uses(model.End, model.Filter, model.Bind, model.Just, model.Determ, model.Not, model.Peek)
	return agreesWithEnumeration(model.Text, model.Text.Builder(c)(c.Parsers[0]), plain, c.Uses(model.Bind), verdicts)
}

func TestExploreAgreesWithBruteForceOnPlainGrammars(t *testing.T) {
	checkExplore(t, 100, plainGrammar, onText)
}

func TestExploreAgreesWithBruteForceOnAnyCombinators(t *testing.T) {
	checkExplore(t, 200, terms(model.All, 1), onText)
}

func TestExploreAgreesWithBruteForceOnTokens(t *testing.T) {
	checkExplore(t, 100, terms(model.ContextFree, 1), func(c model.Case, verdicts map[explore.Verdict]int) string {
		p := model.Runes.Builder(c)(c.Parsers[0])
		return agreesWithEnumeration(model.Runes, p, !c.Uses(model.End, model.Satisfy), c.Uses(model.Satisfy), verdicts)
	})
}

// The blank is a character that terminals match too, and the second parser is a lexeme.
func TestExploreAgreesWithBruteForceUnderLayout(t *testing.T) {
	checkExplore(t, 100, terms(model.ContextFree.With(model.Determ, model.Not), 2), func(c model.Case, verdicts map[explore.Verdict]int) string {
		build := model.Text.Builder(c)
		p, lexeme := build(c.Parsers[0]), nd.Lexeme(build(c.Parsers[1]))
		whole := nd.Layout(nd.Symbol('b'), nd.Alt(nd.Left(lexeme, p), nd.Left(nd.Token("é"), nd.Left(p, nd.Adjacent(lexeme)))))
		return agreesWithEnumeration(model.Text, whole, false, false, verdicts)
	})
}
