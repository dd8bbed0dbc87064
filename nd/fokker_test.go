package nd_test

import (
	"testing"

	"github.com/ambi/ambi/nd"
)

// The runs from lectures on Fokker's parsers that no Example shows. Those on
// brackets and λ-terms are in the tests of their commands.
func TestFokkersRuns(t *testing.T) {
	a, b, c := nd.Symbol('a'), nd.Symbol('b'), nd.Symbol('c')
	check(t, nd.Just(nd.Seq(a, nd.Alt(b, c, nd.Succeed[string](' ')))), map[string]string{"ac": `("", {a c})`})
	check(t, nd.Seq(nd.Many(a), b), map[string]string{"aaabb": `("b", {[a a a] b})`})
	check(t, nd.Fixed(), map[string]string{"12.345": `("", 12.345)`})
	check(t, nd.Symbol('1'), map[string]string{"abc": `1:1: unexpected "a", expected "1"`})
}
