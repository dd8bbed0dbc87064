package grammar

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// A Cause is a familiar reason for an ambiguity.
type Cause string

// The causes that [Grammar.Explain] knows. There may be more in future.
const (
	CauseAssociativity  Cause = "associativity"
	CausePrecedence     Cause = "precedence"
	CauseDanglingElse   Cause = "dangling else"
	CauseBlanks         Cause = "blanks on both sides"
	CauseSelfDerivation Cause = "self-derivation"
	CauseAttachment     Cause = "attachment"
	CauseOverlap        Cause = "overlapping alternatives"
	CauseBoundary       Cause = "no fixed boundary"
	CauseOperators      Cause = "operators that look alike"
)

// Advice says in a sentence or two what the cause is, and how to mend it.
func (c Cause) Advice() string {
	return map[Cause]string{
		CauseAssociativity:  "Nothing says whether the operator groups to the left or to the right. Make the rule recursive on one side only, or declare it %left or %right.",
		CausePrecedence:     "Nothing says which of the two binds tighter. Give each level a rule of its own, or declare their precedence.",
		CauseDanglingElse:   "The optional ending can belong to the inner construct or to the outer. Before it, allow only a form that cannot take one itself.",
		CauseBlanks:         "The blanks can belong to what comes before them or to what comes after. Allow blanks on one side of each token only.",
		CauseSelfDerivation: "The rule can derive itself while all else is empty, so there are infinitely many parses. Make the other part match something, or drop the alternative.",
		CauseAttachment:     "The last part can belong to the whole, or to the part just before it.",
		CauseOverlap:        "Two alternatives match the same text. Narrow one of them.",
		CauseBoundary:       "One part can end, and the next begin, in more than one place. Put a separator between them, or make the first greedy.",
		CauseOperators:      "The order of the alternatives settles precedence, but here some tokens can be taken for one operator or for another. Tell the two apart, or give one an operand of a narrower rule.",
	}[c]
}

// cause looks at the first two readings of r.
func (x explainer) cause(r *rule, cyclic bool, trees []editableTree) Cause {
	switch _, blanks := x.disputedBlanks(trees); {
	case cyclic:
		return CauseSelfDerivation
	case len(trees) < 2 || r.alternatives == nil:
		return ""
	case blanks:
		return CauseBlanks
	}
	a, b := x.shape(r, trees[0].Alternative()), x.shape(r, trees[1].Alternative())
	same := trees[0].Alternative() == trees[1].Alternative()
	// The readings are regrouped if they divide the text among their children differently.
	regrouped := !slices.Equal(boundaries(trees[0]), boundaries(trees[1])) || a.indirect || b.indirect
	switch {
	case regrouped && (a.isStartOf(b) || b.isStartOf(a) || same && a.optional && a.openRight):
		return CauseDanglingElse
	case regrouped && same && a.openLeft && len(a.symbols) == 2 && x.targets[a.symbols[1]] != r && a.openRight:
		return CauseAttachment // of a phrase that itself ends in such an operand
	case regrouped && same && a.openLeft && a.openRight && !differentOperators(trees[0], trees[1], a):
		return CauseAssociativity
	case regrouped && (a.openLeft && b.openRight || a.openRight && b.openLeft):
		return CausePrecedence
	case !same && (a.openLeft && takesTail(trees[0], trees[1]) || b.openLeft && takesTail(trees[1], trees[0])):
		return CauseAttachment
	case !same || !regrouped && (trees[0].hasChoice() || trees[1].hasChoice()):
		return CauseOverlap
	}
	return CauseBoundary
}

// A shape says on which sides an alternative has an operand of its own kind.
type shape struct {
	symbols             []*syntax.Expr
	openLeft, openRight bool
	optional            bool // it ends in an optional part, which openRight ignores
	indirect            bool // it is another rule's, which this one only names
}

func (x explainer) shape(r *rule, alternative int) (s shape) {
	s.symbols = r.alternatives[alternative].Parts(syntax.Seq)
	if len(s.symbols) == 1 {
		if only := x.targets[s.symbols[0]]; only != nil && len(only.alternatives) == 1 {
			s.symbols, s.indirect = only.alternatives[0].Parts(syntax.Seq), true
		}
	}
	if len(s.symbols) > 1 {
		required := withoutOption(s.symbols)
		s.optional = len(required) < len(s.symbols)
		s.openLeft = x.onEdge(x.edges().left, r, s.symbols[0])
		s.openRight = x.onEdge(x.edges().right, r, required[len(required)-1])
	}
	return s
}

func (s shape) isStartOf(longer shape) bool {
	return s.openRight && !s.openLeft && len(s.symbols) < len(longer.symbols) && alike(s.symbols, longer.symbols[:len(s.symbols)])
}

// differentOperators reports whether two readings of E op E have different ops.
func differentOperators(a, b editableTree, s shape) bool {
	return len(s.symbols) == 3 && len(a.children) == 3 && len(b.children) == 3 &&
		strings.TrimSpace(a.children[1].text) != strings.TrimSpace(b.children[1].text)
}

// takesTail reports whether outer's last child is the end of inner's.
func takesTail(outer, inner editableTree) bool {
	m, n := len(outer.children), len(inner.children)
	return m > 1 && n > 1 && inner.children[n-1].Rule() != "" && inner.children[n-1].start < outer.children[m-1].start
}

func (t editableTree) hasChoice() bool {
	return t.Alternative() > 0 || t.Rule() != "" && len(t.children) == 0 || slices.ContainsFunc(t.children, editableTree.hasChoice)
}

// boundaries returns where t's children begin and end.
func boundaries(t editableTree) (places []int) {
	for _, child := range t.children {
		places = append(places, child.start, child.Span().End)
	}
	return slices.Compact(places)
}

// disputedBlanks returns the first run of white space in which the first two
// readings have different boundaries, if that is all that they differ in.
func (x explainer) disputedBlanks(trees []editableTree) (run nd.Span, ok bool) {
	if len(trees) < 2 || x.ByWords() {
		return run, false
	}
	nonBlank := func(t editableTree) (parts []string) {
		for _, child := range t.children {
			if text := strings.TrimSpace(child.text); text != "" {
				parts = append(parts, child.Rule(), text)
			}
		}
		return parts
	}
	a, b := trees[0].children, trees[1].children
	if !slices.Equal(nonBlank(trees[0]), nonBlank(trees[1])) {
		return run, false
	}
	for len(a) > 0 && len(b) > 0 && a[0].Span() == b[0].Span() {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return run, false
	}
	at := min(a[0].Span().End, b[0].Span().End)
	run = nd.Span{Start: len(strings.TrimRight(x.text[:at], " \t\r\n")), End: len(x.text) - len(strings.TrimLeft(x.text[at:], " \t\r\n"))}
	return run, run.Start < run.End
}
