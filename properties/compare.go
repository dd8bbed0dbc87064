package properties

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/leanovate/gopter"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
)

// SameLanguage is the property that p and q accept the same inputs, whatever their values. It
// begins with [explore.Compare], which mostly ends in a proof or a shortest
// counterexample. Failing that, it tries random sentences of each.
func SameLanguage[I, T, U any](p nd.Parser[I, T], q nd.Parser[I, U], samples ...I) gopter.Prop {
	x, y := nd.As(p, struct{}{}), nd.As(q, struct{}{})
	atRandom := Agree(nd.Determ(nd.Just(x)), nd.Determ(nd.Just(y)), samples...)
	compared := sync.OnceValues(func() (explore.Comparison[I], error) {
		return caught(func() (c explore.Comparison[I], err error) {
			a, err := explore.New(x, samples...)
			b, other := explore.New(y, samples...)
			if err := errors.Join(err, other); err != nil {
				return c, err
			}
			return explore.Compare(context.Background(), a, b, explore.SearchOptions{MaxSteps: stepsForSearch})
		})
	})
	return func(params *gopter.GenParameters) *gopter.PropResult {
		switch c, err := compared(); {
		case err != nil:
			return &gopter.PropResult{Status: gopter.PropError, Error: err, ErrorStack: stackOf(err)}
		case c.Verdict == explore.Same:
			return &gopter.PropResult{Status: gopter.PropProof}
		case c.Verdict == explore.Different:
			return refuted(c.Sentence, fmt.Sprintf("only the %s parser accepts it; the other says\n%v", []string{"first", "second"}[c.OnlyIn-1], c.Refusal))
		}
		return atRandom(params)
	}
}
