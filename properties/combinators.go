package properties

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/leanovate/gopter"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// Law is the property that the two parsers which sides makes give the same list
// of results, whatever p, q and r are. Those are random parsers: they may be
// ambiguous, match nothing, look ahead or fail, and their values show how they
// matched. A failure shrinks to the simplest parsers and input that show it.
func Law[T any](sides func(p, q, r nd.Text[string]) (left, right nd.Text[T])) gopter.Prop {
	both := func(p, q, r nd.Text[string]) nd.Text[T] { return nd.Alt(sides(p, q, r)) }
	return operandsOf(both).forAll(func(c operands) error {
		left, right := sides(c.build())
		return sameResults(c.Input, "the left side", left, "the right side", right)
	})
}

// Pure is the property that a combinator keeps the laws that ambi's own do,
// whatever p, q and r are (see [Law]; it need not use them all):
//
//   - to run its parser again gives the same list;
//   - no result changes when a later one is made;
//   - parsers that have the same list may stand in for one another.
//
// Those fail where its functions keep state, or append to a slice that they share.
func Pure[T any](combinator func(p, q, r nd.Text[string]) nd.Text[T]) gopter.Prop {
	disguised := func(p nd.Text[string]) nd.Text[string] {
		return nd.Fix("same", func(nd.Text[string]) nd.Text[string] { return nd.Alt(nd.Fail[string, string](), p) })
	}
	return operandsOf(combinator).forAll(func(c operands) error {
		p, q, r := c.build()
		whole := combinator(p, q, r)
		if err := resultsStay(whole, c.Input); err != nil {
			return err
		}
		if err := sameResults(c.Input, "one run", whole, "the next", whole); err != nil {
			return err
		}
		return sameResults(c.Input, "it", whole, "with equal operands it", combinator(disguised(p), disguised(q), disguised(r)))
	})
}

// An operands is three parsers and an input.
type operands struct{ model.Case }

func (c operands) build() (p, q, r nd.Text[string]) {
	build := model.Text.Builder(c.Case)
	return build(c.Parsers[0]), build(c.Parsers[1]), build(c.Parsers[2])
}

// String leaves out the operands that shrinking has found to play no part.
func (c operands) String() string {
	text := quoted(c.Input)
	for i, t := range c.Parsers {
		if t.Op != model.Fail {
			text += fmt.Sprintf("\n  %c = %v", 'p'+i, t)
		}
	}
	for i, t := range c.Rules {
		text += fmt.Sprintf("\n  r%d = %v", i, t)
	}
	if slices.ContainsFunc(c.Parsers, func(t *model.Term) bool { return t.Op == model.Fail }) {
		text += "\n  any other operand is Fail()"
	}
	return text
}

// suitable leaves out left recursion, for which a combinator that uses Bind,
// Determ or Not would have no meaning, and lists that are very long.
func (c operands) suitable() bool {
	if recursive, _ := c.LeftRecursive(); recursive {
		return false
	}
	return !slices.ContainsFunc(c.Parsers, func(t *model.Term) bool { return c.BruteForce(t).GaveUp })
}

// operandsOf draws operands, mostly with an input on which the combinator gets
// somewhere: it may well have terminals of its own.
func operandsOf[T any](combinator func(p, q, r nd.Text[string]) nd.Text[T]) caseSource[operands] {
	const maxInput, patience = 10, 2000
	aim := func(c *operands, params *gopter.GenParameters) {
		language, err := explore.New(combinator(c.build()))
		if err != nil || params.Rng.Intn(4) == 0 {
			return // the test will meet the error, and shrink it
		}
		language.Patience = patience
		r := rand.New(rand.NewPCG(params.NextUint64(), 0))
		if sentence, err := language.Random(r, r.IntN(maxInput)); err == nil && len(sentence) <= 2*maxInput {
			c.Input = sentence + strings.Repeat("a", r.IntN(2))
		}
	}
	draw := func(params *gopter.GenParameters) (c operands, err error) {
		for c.Parsers == nil || !c.suitable() {
			c.Case = model.Random(params.Rng, model.All, 3)
			withoutPredicates(slices.Concat(c.Parsers, c.Rules))
		}
		err = catch(func() error { aim(&c, params); return nil })
		if crashed, ok := err.(*crash); ok {
			if input, ok := crashed.on.(string); ok {
				c.Input = input
			}
			crashed.on = c
		}
		return c, err
	}
	return caseSource[operands]{draw, func(c operands) iter.Seq[operands] {
		return func(yield func(operands) bool) {
			for _, smaller := range c.Smaller() {
				if next := (operands{smaller}); next.suitable() && !yield(next) {
					return
				}
			}
		}
	}}
}

// withoutPredicates turns each Satisfy into the OneOf that means the same, and
// whose characters need not be found by trying them all.
func withoutPredicates(terms []*model.Term) {
	for _, t := range terms {
		withoutPredicates(t.Kids)
		if t.Op == model.Satisfy {
			t.Op = model.OneOf
		}
	}
}

// maxResults bounds what is compared of a list, which may be exponentially long.
const maxResults = 200

// eachResult yields the beginning of p's list. It sets failure on any error but a refusal.
func eachResult[T any](p nd.Text[T], input string, failure *error) iter.Seq[nd.Result[string, T]] {
	return func(yield func(nd.Result[string, T]) bool) {
		n := 0
		for r, err := range p.Results(input) {
			if err != nil && !isRefusal(err) {
				*failure = err
			}
			n++
			if err != nil || !yield(r) || n == maxResults {
				return
			}
		}
	}
}

func sameResults[T any](input, leftName string, left nd.Text[T], rightName string, right nd.Text[T]) (err error) {
	lefts, rights := slices.Collect(eachResult(left, input, &err)), slices.Collect(eachResult(right, input, &err))
	if err != nil || slices.EqualFunc(lefts, rights, func(a, b nd.Result[string, T]) bool { return sameValue(a, b) }) {
		return err
	}
	shown := resultsText(lefts...)
	return fmt.Errorf("%s gives %s\n%s gives %s", leftName, shown, rightName, contrasted(resultsText(rights...), shown))
}

func resultsText[T any](list ...nd.Result[string, T]) string {
	texts := make([]string, len(list))
	for i, r := range list {
		texts[i] = fmt.Sprintf("(%q, %s)", r.Rest, quoted(r.Value))
	}
	return "[" + strings.Join(texts, " ") + "]"
}

// resultsStay checks that each result still prints as it did when it was made.
func resultsStay[T any](p nd.Text[T], input string) (err error) {
	var list []nd.Result[string, T]
	var fresh []string
	for r := range eachResult(p, input, &err) {
		list, fresh = append(list, r), append(fresh, resultsText(r))
	}
	for i, r := range list {
		if now := resultsText(r); now != fresh[i] {
			return fmt.Errorf("result %d was %s, and a later one changed it to %s", i, fresh[i], now)
		}
	}
	return err
}
