package properties

import (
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

// A census is what comes of parsing every input up to some length.
type census struct {
	sentences []string
	ambiguous int // the length of the shortest, or -1
}

const censusLength = 5

func takeCensus[I any](a model.Alphabet[I], p nd.Parser[I, string]) (c census, ok bool) {
	c.ambiguous = -1
	for inputs := []string{""}; len(inputs) > 0; inputs = inputs[1:] {
		input := inputs[0]
		length := len([]rune(input))
		if length < censusLength {
			inputs = append(inputs, input+"a", input+"b", input+"é")
		}
		forest, err := p.Forest(a.From(input), nd.MaxSteps(100_000))
		if errors.As(err, new(*nd.SyntaxError)) {
			continue
		} else if err != nil {
			return c, false
		}
		c.sentences = append(c.sentences, input)
		if c.ambiguous < 0 && several(forest) {
			c.ambiguous = length
		}
	}
	return c, true
}

func several[T any](forest *nd.Forest[T]) bool {
	count, finite := forest.Count()
	return !finite || count.Cmp(big.NewInt(1)) > 0
}

// agreesWithCensus checks a search and the generators. If the parser is plain,
// nothing in it is unseen, and they must miss nothing. If some of it is hidden,
// the list of sentences may be short.
func agreesWithCensus[I any](a model.Alphabet[I], p nd.Parser[I, string], plain, hidden bool, verdicts map[explore.Verdict]int) string {
	c, ok := takeCensus(a, p)
	language, err := explore.New(p)
	if !ok || err != nil {
		return ""
	}
	language.Patience = 5000
	f, err := language.Search(context.Background(), explore.SearchOptions{MaxSteps: 60_000, MaxLength: 10})
	if err != nil {
		if plain {
			return err.Error()
		}
		return ""
	}
	verdicts[f.Verdict]++
	switch ambiguous := c.ambiguous >= 0; {
	case ambiguous && (f.Verdict == explore.Unambiguous || f.Checked >= c.ambiguous),
		ambiguous && f.Shortest && f.Length != c.ambiguous,
		ambiguous && plain && !f.Shortest:
		return fmt.Sprintf("the shortest ambiguous sentence has length %d, but %+v", c.ambiguous, f)
	case f.Verdict == explore.Ambiguous:
		if forest, err := p.Forest(f.Sentence); err != nil || !several(forest) {
			return fmt.Sprintf("a false witness: %+v", f)
		}
	}

	var listed []string
	for sentence, err := range language.Sentences(context.Background()) {
		if hidden = hidden || err != nil; err != nil || len([]rune(a.To(sentence))) > censusLength {
			break
		}
		listed = append(listed, a.To(sentence))
	}
	if !slices.IsSortedFunc(listed, func(x, y string) int { return len([]rune(x)) - len([]rune(y)) }) ||
		!hidden && !slices.Equal(slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(c.sentences))) {
		return fmt.Sprintf("the sentences are %q, not %q", c.sentences, listed)
	}

	sentence, err := language.Random(randv2.New(randv2.NewPCG(1, 1)), 4)
	if err == nil {
		_, err = p.First(sentence)
	} else if !plain || c.sentences == nil {
		return ""
	}
	if err != nil {
		return fmt.Sprintf("Random gives %q: %v", a.To(sentence), err)
	}
	return ""
}

// checkExplore also checks that both verdicts are common, or the property would say little.
func checkExplore(t *testing.T, count int, draw func(*rand.Rand) model.Case, property func(model.Case, map[explore.Verdict]int) string) {
	verdicts := map[explore.Verdict]int{}
	check(t, count, suitable(draw, func(model.Case) bool { return true }), func(c model.Case) string { return property(c, verdicts) })
	if t.Log(verdicts); verdicts[explore.Ambiguous] < count/10 || verdicts[explore.Unambiguous] < count/10 {
		t.Errorf("the cases are lopsided: %v", verdicts)
	}
}

func onText(c model.Case, verdicts map[explore.Verdict]int) string {
	plain := !c.Uses(model.End, model.Filter, model.Bind, model.Just, model.Determ, model.Not, model.Peek)
	return agreesWithCensus(model.Text, model.Text.Builder(c)(c.Parsers[0]), plain, c.Uses(model.Bind), verdicts)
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
		return agreesWithCensus(model.Runes, p, !c.Uses(model.End, model.Satisfy), c.Uses(model.Satisfy), verdicts)
	})
}

// The blank is a character that terminals match too, and the second parser is a lexeme.
func TestExploreAgreesWithBruteForceUnderLayout(t *testing.T) {
	checkExplore(t, 100, terms(model.ContextFree.With(model.Determ, model.Not), 2), func(c model.Case, verdicts map[explore.Verdict]int) string {
		build := model.Text.Builder(c)
		p, lexeme := build(c.Parsers[0]), nd.Lexeme(build(c.Parsers[1]))
		whole := nd.Layout(nd.Symbol('b'), nd.Alt(nd.Left(lexeme, p), nd.Left(nd.Token("é"), nd.Left(p, nd.Adjacent(lexeme)))))
		return agreesWithCensus(model.Text, whole, false, false, verdicts)
	})
}
