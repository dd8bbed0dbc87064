package grammar

import (
	"slices"
	"sync"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// The engines see a rule with operators as a flat chain, and their outlines of it say little
// to whoever wrote the rule. So its readings are taken from whole trees.

// operatorReadings returns the trees of r over an ambiguous span, cut down to where they differ, or
// nil if they do not.
func (x explainer) operatorReadings(r *rule, at nd.Span) (trees []editableTree) {
	parser, _ := x.ruleParsers.LoadOrStore(r, sync.OnceValue(func() nd.Text[Tree] { return nd.Just(x.compileANTLR(r)) }))
	within := nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tokens, o.Terse = x.tokens.Within(at.Start, at.End), true }))
	for result, err := range parser.(func() nd.Text[Tree])().Results(x.text, append(slices.Clip(x.opts), within)...) {
		if err != nil || len(trees) == outline.MaxReadings {
			break
		}
		trees = append(trees, editable(result.Value))
	}
	if len(trees) < 2 {
		return nil
	}
	for child := onlyDifference(trees); child != nil; child = onlyDifference(trees) {
		trees = child
	}
	for depth := 1; depth < maxReadingDepth; depth++ {
		var distinct []editableTree
		for _, t := range trees {
			if cut := t.cutAt(depth); !slices.ContainsFunc(distinct, cut.equal) {
				distinct = append(distinct, cut)
			}
		}
		if len(distinct) > 1 {
			return distinct
		}
	}
	return nil
}

const maxReadingDepth = 64

// onlyDifference returns a child of each tree, if those are all that the trees differ in.
func onlyDifference(trees []editableTree) (children []editableTree) {
	first := trees[0].cutAt(1)
	if first.children == nil || slices.ContainsFunc(trees, func(t editableTree) bool { return !t.cutAt(1).equal(first) }) {
		return nil
	}
	differs := func(i int) bool {
		return slices.ContainsFunc(trees, func(t editableTree) bool { return !t.children[i].equal(trees[0].children[i]) })
	}
	// The longest is compared only if another differs, or a long chain would take quadratic time.
	longest, only := 0, -1
	for i, child := range first.children {
		if len(child.text) > len(first.children[longest].text) {
			longest = i
		}
	}
	for i := range first.children {
		if i == longest || !differs(i) {
			continue
		}
		if only >= 0 || differs(longest) {
			return nil
		}
		only = i
	}
	if only < 0 {
		only = longest
	}
	for _, t := range trees {
		children = append(children, t.children[only])
	}
	return children
}

// cutAt returns t without the insides of the rules so many levels down.
func (t editableTree) cutAt(depth int) editableTree {
	children := t.children
	t.children = nil
	if depth == 0 && t.label != nil {
		t.label = &label{grammar: t.label.grammar, rule: t.label.rule}
		return t
	}
	for _, child := range children {
		t.children = append(t.children, child.cutAt(depth-1))
	}
	return t
}
