package properties

import (
	"math/rand"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// The blank is a character that few terminals match, so most proofs may leave it out.
func TestExploreAgreesWithBruteForceWhereBlanksAreApart(t *testing.T) {
	others := terms(model.ContextFree.With(model.Determ, model.Not, model.End), 1)
	draw := func(r *rand.Rand) model.Case {
		if r.Intn(2) == 0 {
			return plainGrammar(r)
		}
		return others(r)
	}
	checkExplore(t, 200, draw, func(c model.Case, verdicts map[explore.Verdict]int) string {
		spaced := nd.Layout(nd.Symbol('é'), model.Text.Builder(c)(c.Parsers[0]))
		return agreesWithEnumeration(model.Text, spaced, false, false, verdicts)
	})
}
