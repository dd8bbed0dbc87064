package view

import (
	"reflect"
	"slices"

	"github.com/ambi/ambi/internal/graph"
)

// alike reports whether two nodes are written alike, but for names and values, and so
// have the same ends in the same order. It errs towards false: no two functions are alike.
func alike(a, b *graph.Node) bool { return likeness{}.holds(a, b) }

// A likeness has the pairs of rules that are taken to be alike while their bodies are compared.
type likeness map[[2]*graph.Node]bool

func (assumed likeness) holds(a, b *graph.Node) bool {
	a, b = withoutValue(a), withoutValue(b)
	switch pair := [2]*graph.Node{a, b}; {
	case a == b || assumed[pair]:
		return true
	case a == nil || b == nil || a.Kind != b.Kind || len(a.Kids) != len(b.Kids) && a.Kind != graph.Rule:
		return false
	case a.Kind == graph.Rule:
		assumed[pair] = true
		return assumed.holds(bodyOf(a), bodyOf(b))
	case !assumed.sameDetail(a, b):
		return false
	case len(a.Kids) > 1: // which spares an exponential walk where parts are shared
		assumed[pair] = true
	}
	return slices.EqualFunc(a.Kids, b.Kids, assumed.holds)
}

func (assumed likeness) sameDetail(a, b *graph.Node) bool {
	switch a.Kind {
	case graph.Empty, graph.Fail, graph.End, graph.Seq, graph.Alt, graph.Consume, graph.Determ, graph.Not, graph.Peek, graph.Tight, graph.Blanks:
		return true
	case graph.Literal:
		return a.Text == b.Text
	case graph.Char:
		return a.Class == b.Class || a.Class.Predicate == nil && b.Class.Predicate == nil && slices.Equal(a.Class.Ranges, b.Class.Ranges)
	case graph.Repeat:
		return a.Min == b.Min && a.Max == b.Max && a.Lazy == b.Lazy
	case graph.Layout:
		return a.Detail == b.Detail || a.Detail != nil && b.Detail != nil && a.Open == b.Open && assumed.holds(a.Blank, b.Blank)
	case graph.Span: // a number, whose guard is that of its pattern
		return a.Max == b.Max && reflect.ValueOf(a.Guard).Pointer() == reflect.ValueOf(b.Guard).Pointer()
	case graph.Scan, graph.Check:
		return assumed.sameFunction(a, b)
	}
	return false
}

func (assumed likeness) sameFunction(a, b *graph.Node) bool {
	switch {
	case a.Meaning != nil && b.Meaning != nil:
		return a.Rank == b.Rank && (a.Spelling == nil) == (b.Spelling == nil) && assumed.holds(a.Meaning, b.Meaning)
	case a.Lexicon != nil && b.Lexicon != nil:
		return a.Key == b.Key && graph.SameKeys(a.Lexicon, b.Lexicon)
	case a.Pattern != "":
		return a.Pattern == b.Pattern && a.Reserved == b.Reserved
	}
	return a.Length > 0 && a.Length == b.Length
}
