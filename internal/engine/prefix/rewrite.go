package prefix

import (
	"slices"
	"strconv"

	"github.com/ambi/ambi/internal/graph"
)

type rewriter struct {
	*analysis
	done     map[occurrence]*graph.Node
	standIns map[*graph.Node]Part
	hasLines bool
}

// A context is what the nodes above have to say about a node.
type context struct {
	spaced bool // blanks are skipped before its terminals
	first  bool // only its first result counts
	bound  bool // its value goes to a Bind
	naming
}

type occurrence struct {
	node *graph.Node
	context
}

var (
	empty = graph.New(graph.Empty)
	fail  = graph.New(graph.Fail)

	// anything only tells the plan's analyses that it may begin with any symbol, or none.
	anything = graph.Detailed(graph.Scan, graph.Detail{})
)

func newRewriter(root *graph.Node) *rewriter {
	return &rewriter{analysis: analyse(root), done: map[occurrence]*graph.Node{}, standIns: map[*graph.Node]Part{}}
}

func (w *rewriter) rewrite(n *graph.Node, c context) *graph.Node {
	if !w.productive(n) {
		return fail
	}
	c.first = c.first && !w.single(n)
	if w.done[occurrence{n, c}] == nil {
		w.done[occurrence{n, c}] = w.translate(n, c)
	}
	return w.done[occurrence{n, c}]
}

func (w *rewriter) translate(n *graph.Node, c context) *graph.Node {
	if c.direct && isToken(n, c) {
		return w.token(n, c, c.label)
	}
	switch n.Kind {
	case graph.Empty, graph.Get:
		return empty
	case graph.End:
		return n
	case graph.Literal, graph.Char, graph.Scan:
		return w.terminal(n, c)
	case graph.Seq:
		return w.sequence(n, c)
	case graph.Alt:
		return w.choice(n, c)
	case graph.Repeat:
		return w.repeat(n, c)
	case graph.Rule:
		return w.rule(n, c)
	case graph.Layout:
		return w.layout(n, c)
	case graph.Lines:
		c.spaced, w.hasLines = true, true
		return graph.New(graph.Lines, w.rewrite(n.Kids[0], c), w.rewrite(n.Kids[1], context{spaced: true, naming: naming{labelled: true}}))
	case graph.Merge: // whose first result is not its kid's
		if c.first {
			return w.relax(n, c)
		}
	case graph.Blanks:
		return graph.New(graph.Span, n)
	case graph.Peek:
		if c.bound { // then what it looks at is all that can be known of what comes next
			return graph.New(graph.Alt, w.condition(n), w.thenUnknown(n.Kids[0], c))
		}
		return w.condition(n)
	case graph.Not:
		return w.condition(n)
	case graph.Label:
		c.naming = c.within(n.Text)
	case graph.Determ:
		c.first = true
	case graph.Consume:
		if kid := unwrap(n.Kids[0]); c.first && w.mayBeEmpty(kid) && (kid.Kind != graph.Repeat || kid.Min > 0) {
			return w.relax(n, c)
		}
		return graph.New(graph.Consume, w.rewrite(n.Kids[0], c))
	case graph.Tight:
		return graph.New(graph.Tight, w.rewrite(n.Kids[0], c))
	case graph.Scope:
		return graph.Detailed(graph.Scope, *n.Detail, w.rewrite(n.Kids[0], c))
	case graph.Bind:
		return w.standIn(Part{Role: Bind, Original: c.of(n)}, w.thenUnknown(n.Kids[0], c))
	case graph.Check, graph.Span:
		if n.Detail != nil {
			return w.check(n, c)
		}
	}
	return w.rewrite(n.Kids[0], c)
}

// of returns what n means in c.
func (c context) of(n *graph.Node) *graph.Node {
	if c.first {
		return graph.New(graph.Determ, n)
	}
	return n
}

func (w *rewriter) standIn(p Part, body *graph.Node) *graph.Node {
	rule := graph.New(graph.Rule, body)
	w.standIns[rule] = p
	return rule
}

func (w *rewriter) condition(original *graph.Node) *graph.Node {
	return w.standIn(Part{Role: Condition, Original: original}, empty)
}

// thenUnknown returns a node that matches n, whose value decides what comes after it.
func (w *rewriter) thenUnknown(n *graph.Node, c context) *graph.Node {
	c.first, c.bound, c.naming = false, true, c.inner()
	return graph.New(graph.Seq, w.rewrite(n, c), w.standIn(Part{Role: Unknown}, anything))
}

// relax stands in for the first result of n, where lookahead cannot tell it.
func (w *rewriter) relax(n *graph.Node, c context) *graph.Node {
	original := c.of(n)
	c.first = false
	return w.standIn(Part{Role: Checked, Original: original}, w.rewrite(n, c))
}

func (w *rewriter) check(n *graph.Node, c context) *graph.Node {
	kid := w.rewrite(n.Kids[0], context{spaced: c.spaced, bound: c.bound, naming: c.naming})
	if n.Allowed != nil && !c.spaced && !c.first && survey(n).regular {
		// The lattice follows an exception itself, unless that has one result at most.
		return graph.Detailed(graph.Check, *n.Detail, graph.New(graph.Alt, kid, fail))
	}
	return w.standIn(Part{Role: Checked, Original: c.of(n)}, kid)
}

func (w *rewriter) terminal(n *graph.Node, c context) *graph.Node {
	switch {
	case n.Kind == graph.Literal && c.hidden():
		return w.token(n, c, "")
	case n.Kind == graph.Literal:
		return n
	}
	renamed := graph.Detailed(n.Kind, *n.Detail)
	renamed.Text = n.Text
	switch word, isWord := literalOf(n.Spelling); {
	case isWord && !c.hidden():
		renamed.Text = strconv.Quote(word)
	case c.labelled && (c.hidden() || !isQuoted(n.Text)):
		renamed.Text = c.label
	case n.AnySymbol:
		renamed.Text = "anything"
	}
	return renamed
}

// sequence can take the first result of each part, if no part that has several
// comes before one that may fail.
func (w *rewriter) sequence(n *graph.Node, c context) *graph.Node {
	if c.first {
		several := slices.IndexFunc(n.Kids, func(kid *graph.Node) bool { return !w.single(kid) })
		if slices.ContainsFunc(n.Kids[several+1:], func(kid *graph.Node) bool { return !w.total(kid) }) {
			return w.relax(n, c)
		}
	}
	kids := make([]*graph.Node, len(n.Kids))
	c.naming = c.inner()
	for i, kid := range n.Kids {
		kids[i] = w.rewrite(kid, c)
		if !w.mayBeEmpty(kid) {
			c.naming = naming{}
		}
	}
	return graph.New(graph.Seq, kids...)
}

func (w *rewriter) choice(n *graph.Node, c context) *graph.Node {
	var arms []*graph.Node
	c.direct = c.labelled // each arm may be a token of that name
	c.spread = c.labelled
	kids := slices.DeleteFunc(slices.Clone(n.Kids), func(kid *graph.Node) bool { return !w.productive(kid) })
	for _, kid := range kids {
		arms = append(arms, w.rewrite(kid, c))
	}
	if !c.first {
		return graph.New(graph.Alt, arms...)
	}
	rest := arms[len(arms)-1]
	for i := len(arms) - 2; i >= 0; i-- {
		if rankOf(kids[i]) == 0 { // or else the lexer's choice rules out the rest
			rest = graph.New(graph.Seq, w.condition(graph.New(graph.Not, kids[i])), rest)
		}
		rest = graph.New(graph.Alt, arms[i], rest)
	}
	return rest
}

func (w *rewriter) repeat(n *graph.Node, c context) *graph.Node {
	original := n.Kids[0]
	if c.first && n.Min > 0 && !w.single(original) {
		return w.relax(n, c)
	}
	c.naming = c.inner()
	if !c.first {
		return repetition(w.rewrite(original, c), n.Min, n.Max)
	}
	round := graph.New(graph.Consume, original)
	w.include(round)
	rounds := func(least, most int) *graph.Node { return repetition(w.rewrite(round, c), least, most) }
	required, stop := repetition(w.rewrite(original, c), n.Min, n.Min), w.condition(graph.New(graph.Not, round))
	switch optional := n.Max - n.Min; {
	case n.Max == graph.Unbounded:
		return graph.New(graph.Seq, required, rounds(0, graph.Unbounded), stop)
	case optional > 0:
		return graph.New(graph.Seq, required, graph.New(graph.Alt, rounds(optional, optional), graph.New(graph.Seq, rounds(0, optional-1), stop)))
	}
	return required
}

func repetition(kid *graph.Node, least, most int) *graph.Node {
	if most == 0 {
		return empty
	}
	return graph.Detailed(graph.Repeat, graph.Detail{Min: least, Max: most}, kid)
}

func (w *rewriter) rule(n *graph.Node, c context) *graph.Node {
	if c.first {
		return w.relax(n, c)
	}
	rule, body := graph.Named(graph.Rule, n.Text), bodyOf(n)
	if n.Part { // a suggestion names that rule once
		rule.Text = ""
	}
	w.done[occurrence{n, c}] = rule
	switch {
	case c.hidden():
	case !isLexeme(unwrap(body)):
		c.naming = naming{}
	case !c.direct || c.spread:
		c.naming = naming{labelled: true, direct: true, label: n.Text}
	}
	rule.Kids = []*graph.Node{w.rewrite(body, c)}
	return rule
}

func (w *rewriter) layout(n *graph.Node, c context) *graph.Node {
	if word, ok := keyword(n); ok && !c.hidden() {
		return w.token(n, c, strconv.Quote(word))
	}
	inside := c
	inside.spaced = n.Detail != nil
	return w.afterBlanks(n, c, n.Detail, w.rewrite(n.Kids[0], inside))
}

// token returns one terminal for all of n.
func (w *rewriter) token(n *graph.Node, c context, name string) *graph.Node {
	return w.afterBlanks(n, c, nil, w.standIn(named(Token, c.of(n), name), n))
}

// afterBlanks returns a Layout around what n has become. Within another layout,
// one that may match nothing would have to give back the blanks before it, which
// a thread cannot do. So there its empty match is an alternative of its own.
func (w *rewriter) afterBlanks(n *graph.Node, c context, blanks *graph.Detail, inside *graph.Node) *graph.Node {
	if c.spaced {
		inside = graph.New(graph.Consume, inside)
	}
	layout := graph.New(graph.Layout, inside)
	layout.Detail = blanks
	switch {
	case !c.spaced || !w.mayBeEmpty(n):
		return layout
	case !c.first && w.alwaysEmpty(n):
		return graph.New(graph.Alt, layout, empty)
	}
	return graph.New(graph.Alt, layout, w.standIn(Part{Role: EmptyMatch, Original: c.of(n)}, empty))
}
