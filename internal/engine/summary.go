package engine

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/plan"
)

// This file shortens a long list of what was expected.

const (
	longList        = 6
	maxSummarySteps = 1_000_000
)

// summarise returns m.Expected with the name of a rule in place of all that it
// begins with, and then with one name for all operators, for as long as the list is long.
func (r *Run) summarise(m *Mismatch, tried []*plan.Node) []string {
	return summaryOf(m.Expected, func() []begunRule { return r.rulesBegun(tried) })
}

func summaryOf(expected []string, begun func() []begunRule) []string {
	if len(expected) <= longList {
		return nil
	}
	left := map[string]bool{}
	for _, name := range expected {
		left[name] = true
	}
	var summary []string
	for _, rule := range begun() {
		names := slices.DeleteFunc(rule.names, func(name string) bool { return !left[name] })
		if len(names) > 1 {
			summary = append(summary, rule.name)
			for _, name := range names {
				delete(left, name)
			}
		}
	}
	if operators := slices.DeleteFunc(slices.Collect(maps.Keys(left)), isNoOperator); len(left)+len(summary) > longList && len(operators) > 3 {
		summary = append(summary, "an operator")
		for _, name := range operators {
			delete(left, name)
		}
	}
	summary = slices.AppendSeq(summary, maps.Keys(left))
	slices.Sort(summary)
	return slices.Compact(summary)
}

func isNoOperator(name string) bool {
	literal, _ := plan.Unquote(name)
	return literal == "" || strings.Trim(literal, "!%&*+-/<=>^|~") != ""
}

// A begunRule is a rule that begins at the place of a mistake, with the names that it tried there.
type begunRule struct {
	name  string
	names []string
	size  int // of its left edge, which is larger for a rule that is further out
}

// rulesBegun returns the outermost rules that began at the place, those with most names first.
// A rule that may be empty was not wanted there, and that the start rule was goes without saying.
func (r *Run) rulesBegun(tried []*plan.Node) (rules []begunRule) {
	var outermost []*plan.Node
	wasTried := map[*plan.Node]bool{}
	outer := leftEdge{steps: new(int), seen: map[*plan.Node]bool{}}
	for _, n := range tried {
		wasTried[n] = true
		if n.Role != plan.Begins {
			continue
		}
		atStart := n.Within == nil && n.Next == r.plan.Start
		outer.walk(n.Next, func(n *plan.Node) bool {
			if !n.Named() {
				return true
			}
			if atStart || n.Nullable {
				atStart = false
				return true
			}
			outermost = append(outermost, n)
			return false
		})
	}
	slices.SortFunc(outermost, func(a, b *plan.Node) int { return cmp.Or(cmp.Compare(a.Text, b.Text), cmp.Compare(a.ID, b.ID)) })
	for _, rule := range outermost {
		begun, inner := begunRule{name: rule.Text}, leftEdge{steps: outer.steps, seen: map[*plan.Node]bool{}}
		inner.walk(rule, func(n *plan.Node) bool {
			if wasTried[n] && n.Role.IsExpected() {
				begun.names = append(begun.names, n.Text)
			}
			return true
		})
		slices.Sort(begun.names)
		begun.names, begun.size = slices.Compact(begun.names), len(inner.seen)
		rules = append(rules, begun)
	}
	slices.SortStableFunc(rules, func(a, b begunRule) int { return cmp.Or(len(b.names)-len(a.names), b.size-a.size) })
	return rules
}

// A leftEdge walks the nodes that may begin where another does, each once.
type leftEdge struct {
	steps *int // in all walks, which stop at maxSummarySteps
	seen  map[*plan.Node]bool
}

// walk passes each node to visit, and goes into those for which that returns true.
func (e leftEdge) walk(root *plan.Node, visit func(*plan.Node) bool) {
	for todo := []*plan.Node{root}; len(todo) > 0 && *e.steps < maxSummarySteps; *e.steps++ {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if e.seen[n] {
			continue
		}
		e.seen[n] = true
		switch {
		case !visit(n), n.Kind == plan.Not, n.Kind == plan.Peek:
		case n.Kind == plan.Extern:
			todo = append(todo, n.Unit.Root)
		case n.Kind == plan.Fork, n.Kind == plan.Seq && !n.Kids[0].Nullable:
			todo = append(todo, n.Kids[0])
		default:
			todo = append(todo, n.Kids...)
		}
	}
}
