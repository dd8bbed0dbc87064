package grammar

import "slices"

// An editableTree is a tree that can be changed, as an explanation trims its readings.
type editableTree struct {
	extent
	label    *label // nil for a terminal
	children []editableTree
}

func (t editableTree) Rule() string { return t.label.name() }

func (t editableTree) Alternative() int { return t.label.number() }

func (t editableTree) equal(u editableTree) bool {
	return t.Rule() == u.Rule() && t.Alternative() == u.Alternative() && t.Span() == u.Span() &&
		slices.EqualFunc(t.children, u.children, editableTree.equal)
}

// finish returns t as a Tree of text.
func (t editableTree) finish(text string) Tree {
	s := &store{text: text, labels: labels{nil}}
	t.appendTo(s)
	return s.root()
}

func (t editableTree) appendTo(s *store) {
	first, h := len(s.cells), leaf
	for _, child := range t.children {
		child.appendTo(s)
		h = inner
	}
	if t.label != nil {
		h |= s.labels.add(t.label.grammar, t.label.rule, t.label.alternative)
	}
	s.cells = appendRecord(s.cells, h, first, t.start, t.Span().End)
}
