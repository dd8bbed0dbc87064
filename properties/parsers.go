package properties

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/leanovate/gopter"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
)

// ForAll is the property that test returns nil for every sentence of p, and the
// value of its first parse.
func ForAll[I, T any](p nd.Parser[I, T], test func(sentence I, value T) error, samples ...I) gopter.Prop {
	return inputsOf(p, samples).sentences().forAll(func(sentence I) error {
		value, err := p.First(sentence)
		if err != nil {
			return err
		}
		return test(sentence, value)
	})
}

// RoundTrips is the property that p reads each of its values back from what
// print makes of it. Values are compared by reflect.DeepEqual, but a NaN equals itself.
func RoundTrips[I, T any](p nd.Parser[I, T], print func(T) I, samples ...I) gopter.Prop {
	return ForAll(p, func(_ I, value T) error {
		printed := print(value)
		switch again, err := p.First(printed); {
		case err != nil:
			return fmt.Errorf("its value %s prints as %s, which does not parse:\n%w", quoted(value), quoted(printed), err)
		case !sameValue(value, again):
			return fmt.Errorf("its value %s prints as %s, which reads as %s", quoted(value), quoted(printed), contrasted(quoted(again), quoted(value)))
		}
		return nil
	}, samples...)
}

// stepsForSearch is about half a second, and decides most grammars many times over.
const stepsForSearch = 2_000_000

// Unambiguous is the property that no sentence of p has two parses. It begins
// with [explore.Language.Search], which mostly ends in a proof or a shortest
// counterexample. Failing that, it tries random sentences.
func Unambiguous[I, T any](p nd.Parser[I, T], samples ...I) gopter.Prop {
	inputs := inputsOf(p, samples)
	unique := func(sentence I) error {
		_, err := p.Unique(sentence)
		return err
	}
	atRandom := inputs.sentences().forAll(unique)
	searched := sync.OnceValues(func() (outcome explore.Outcome[I, T], err error) {
		language, err := inputs.language()
		if err != nil {
			return outcome, err
		}
		return caught(func() (explore.Outcome[I, T], error) {
			return language.Search(context.Background(), explore.SearchOptions{MaxSteps: stepsForSearch})
		})
	})
	return func(params *gopter.GenParameters) *gopter.PropResult {
		switch outcome, err := searched(); {
		case err != nil:
			return inputs.sentences().failure(unique, err, params)
		case outcome.Verdict == explore.Unambiguous:
			return &gopter.PropResult{Status: gopter.PropProof}
		case outcome.Verdict == explore.Ambiguous:
			return refuted(outcome.Sentence, fmt.Sprint(catch(func() error { return unique(outcome.Sentence) })))
		}
		return atRandom(params)
	}
}

// Agree is the property that p and q accept the same inputs, and give the same
// values in the same order, as far as the tenth parse. The inputs are sentences
// and near misses of each. Values are compared as in [RoundTrips].
func Agree[I, T any](p, q nd.Parser[I, T], samples ...I) gopter.Prop {
	sides := []inputSource[I, T]{inputsOf(p, samples), inputsOf(q, samples)}
	draw := func(params *gopter.GenParameters) (input I, err error) {
		first := params.Rng.Intn(2)
		if params.Rng.Intn(3) == 0 {
			input, err = sides[first].nearMisses().draw(params)
			if err == nil {
				return input, nil
			}
		}
		input, err = sides[first].sentences().draw(params)
		if errors.Is(err, explore.ErrNoSentence) || errors.Is(err, explore.ErrGaveUp) {
			return sides[1-first].sentences().draw(params)
		}
		return input, err
	}
	// Where the two disagree, one of them accepts.
	smaller := func(input I) iter.Seq[I] {
		return func(yield func(I) bool) {
			for _, side := range sides {
				for next := range side.smaller(input) {
					if !yield(next) {
						return
					}
				}
			}
		}
	}
	return caseSource[I]{draw, smaller}.forAll(func(input I) error {
		left, leftErr := firstParses(p, input)
		right, rightErr := firstParses(q, input)
		if err := errors.Join(leftErr, rightErr); err != nil || slices.EqualFunc(left, right, sameValue) {
			return err
		}
		return fmt.Errorf("the first parser gives %s, and the second %s", listed(left), contrasted(listed(right), listed(left)))
	})
}

func firstParses[I, T any](p nd.Parser[I, T], input I) (values []any, err error) {
	const compared = 10
	for r, err := range nd.Just(p).Results(input) {
		if isRefusal(err) {
			break
		} else if err != nil {
			return nil, err
		}
		values = append(values, r.Value)
		if len(values) == compared {
			break
		}
	}
	return values, nil
}

func listed(values []any) (text string) {
	if len(values) == 0 {
		return "no parse"
	}
	for _, v := range values[1:] {
		text += " or " + quoted(v)
	}
	return quoted(values[0]) + text
}
