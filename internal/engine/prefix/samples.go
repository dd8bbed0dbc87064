package prefix

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
)

// Samples returns characters that a terminal or a Skip may begin with: all those
// of ASCII, and a few of the rest.
func Samples(n *plan.Node) (samples []string) {
	if n.Kind == plan.Skip {
		n = cmp.Or(n.Mode.Blank.Across, n.Mode.Blank).Plan.Root
	}
	for b := range n.First.All() {
		if b < utf8.RuneSelf {
			samples = append(samples, string(rune(b)))
		}
	}
	var others []rune
	seen := map[*plan.Node]bool{}
	for todo := []*plan.Node{n}; len(todo) > 0 && len(others) < maxSamples; todo = todo[1:] {
		switch n := todo[0]; {
		case seen[n], n.Kind == plan.Not, n.Kind == plan.Peek:
		case n.Kind == plan.Literal:
			r, _ := utf8.DecodeRuneInString(n.Text)
			others = append(others, r)
		case n.Kind == plan.Char, n.Kind == plan.Scan:
			others = append(others, beyondASCII(n.Source.Class)...)
		case n.Kind == plan.Seq && !n.Kids[0].Nullable:
			todo = append(todo, n.Kids[0])
		default:
			todo = append(todo, n.Kids...)
		}
		seen[todo[0]] = true
	}
	for _, r := range others {
		if r >= utf8.RuneSelf && !slices.Contains(samples, string(r)) {
			samples = append(samples, string(r))
		}
	}
	return samples
}

const maxSamples = 16

// probes are of different kinds, for a class that cannot be listed.
var probes = []rune("éÉ\u0301٣\u00a0€→«中😀")

func beyondASCII(class *graph.Class) (members []rune) {
	for _, r := range probes {
		if class == nil || class.Has(r) {
			members = append(members, r)
		}
	}
	for i := 0; class != nil && i < len(class.Ranges) && len(members) < maxSamples; i++ {
		if r := class.Ranges[i]; r.Hi >= utf8.RuneSelf {
			members = append(members, max(r.Lo, utf8.RuneSelf), r.Hi)
		}
	}
	return members
}
