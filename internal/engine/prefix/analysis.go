package prefix

import (
	"slices"

	"github.com/ambi/ambi/internal/graph"
)

// An analysis knows which lengths each node may match. It is exact where the
// grammar is context-free, and otherwise errs towards more.
type analysis struct {
	lengths map[*graph.Node]lengths
	singles map[*graph.Node]bool
}

type lengths struct{ empty, longer bool }

func (l lengths) any() bool { return l.empty || l.longer }

// bodyOf returns the kid of a rule.
func bodyOf(rule *graph.Node) *graph.Node {
	if rule.Detail != nil {
		return rule.Define()
	}
	return rule.Kids[0]
}

// kidsOf returns the nodes that read the input for n.
func kidsOf(n *graph.Node) []*graph.Node {
	switch n.Kind {
	case graph.Rule:
		return []*graph.Node{bodyOf(n)}
	case graph.Fail, graph.Not, graph.Peek:
		return nil
	case graph.Recover:
		return n.Kids[:1]
	}
	return n.Kids
}

func analyse(root *graph.Node) *analysis {
	a := &analysis{map[*graph.Node]lengths{}, map[*graph.Node]bool{}}
	parents, todo := map[*graph.Node][]*graph.Node{}, []*graph.Node{root}
	for i := 0; i < len(todo); i++ {
		kids := kidsOf(todo[i])
		if todo[i].Kind == graph.Peek {
			kids = todo[i].Kids
		}
		for _, kid := range kids {
			if parents[kid] == nil && kid != root {
				todo = append(todo, kid)
			}
			parents[kid] = append(parents[kid], todo[i])
		}
	}
	slices.Reverse(todo)
	waiting := map[*graph.Node]bool{}
	for _, n := range todo {
		waiting[n] = true
	}
	for ; len(todo) > 0; todo = todo[1:] {
		n := todo[0]
		waiting[n] = false
		if !a.include(n) {
			continue
		}
		for _, parent := range parents[n] {
			if !waiting[parent] {
				waiting[parent], todo = true, append(todo, parent)
			}
		}
	}
	return a
}

// include works out the lengths of n from those of its kids, and reports whether they have grown.
func (a *analysis) include(n *graph.Node) bool {
	before := a.lengths[n]
	a.lengths[n] = a.lengthsFromKids(n)
	return a.lengths[n] != before
}

func (a *analysis) lengthsFromKids(n *graph.Node) (l lengths) {
	switch n.Kind {
	case graph.Fail:
		return l
	case graph.Peek:
		return lengths{empty: a.productive(n.Kids[0])}
	case graph.Literal:
		return lengths{longer: true}
	case graph.Char:
		return lengths{longer: n.Class.Predicate != nil || len(n.Class.Ranges) > 0}
	case graph.Scan:
		return lengths{empty: n.Min == 0, longer: true}
	case graph.End, graph.Blanks: // each takes the blanks before it
		return lengths{empty: true, longer: true}
	case graph.Alt:
		for _, kid := range n.Kids {
			l = lengths{l.empty || a.lengths[kid].empty, l.longer || a.lengths[kid].longer}
		}
		return l
	}
	l.empty = true
	for _, kid := range kidsOf(n) {
		next := a.lengths[kid]
		l = lengths{l.empty && next.empty, l.longer && next.any() || l.any() && next.longer}
	}
	switch {
	case n.Kind == graph.Repeat:
		return lengths{l.empty || n.Min == 0, l.longer && n.Max != 0}
	case n.Kind == graph.Consume:
		l.empty = false
	case n.Kind == graph.Bind, n.Kind == graph.Layout && n.Detail != nil:
		l.longer = l.any()
	}
	return l
}

func (a *analysis) productive(n *graph.Node) bool { return a.lengths[n].any() }

func (a *analysis) mayBeEmpty(n *graph.Node) bool { return a.lengths[n].empty }

// single reports whether n has one result at most. It errs towards false.
func (a *analysis) single(n *graph.Node) bool {
	switch {
	case n.Kind == graph.Determ:
		return true
	case n.Kind == graph.Bind, n.Kind == graph.Alt && len(n.Kids) > 1, n.Kind == graph.Repeat && n.Min != n.Max:
		return false
	}
	if _, known := a.singles[n]; !known {
		a.singles[n] = false // if it leads back here
		a.singles[n] = !slices.ContainsFunc(kidsOf(n), func(kid *graph.Node) bool { return !a.single(kid) })
	}
	return a.singles[n]
}

// total reports whether n has a result on any input. It errs towards false.
func (a *analysis) total(n *graph.Node) bool { return a.succeeds(n, true, new(maxTotal)) }

// alwaysEmpty reports whether n has an empty result on any input. It errs towards false.
func (a *analysis) alwaysEmpty(n *graph.Node) bool { return a.succeeds(n, false, new(maxTotal)) }

// maxTotal bounds the nodes that succeeds looks at.
const maxTotal = 200

func (a *analysis) succeeds(n *graph.Node, mayConsume bool, budget *int) bool {
	*budget--
	if *budget < 0 || !a.mayBeEmpty(n) {
		return false
	}
	succeeds := func(kid *graph.Node) bool { return a.succeeds(kid, mayConsume, budget) }
	switch n = unwrap(n); n.Kind {
	case graph.Alt:
		return slices.ContainsFunc(n.Kids, succeeds)
	case graph.Repeat:
		return n.Min == 0
	case graph.Determ:
		return mayConsume && succeeds(n.Kids[0])
	case graph.Empty, graph.Get, graph.Seq, graph.Label, graph.Layout, graph.Rule:
		return !slices.ContainsFunc(kidsOf(n), func(kid *graph.Node) bool { return !succeeds(kid) })
	}
	return false
}
