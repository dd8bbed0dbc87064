package plan

import (
	"fmt"
	"unique"

	"github.com/ambi/ambi/internal/graph"
)

const (
	// maxHeight bounds the distance between rules, so that every pass may
	// recurse from one rule down to the next.
	maxHeight = 500

	// MaxOptional bounds Max-Min in a repetition, which is unrolled.
	MaxOptional = 100_000

	// maxUnrolled is the number of nodes beyond which no more is unrolled.
	maxUnrolled = 2_000_000

	// maxMembers bounds the rules that families make for one plan.
	maxMembers = 100_000

	// maxFamilySize bounds the nodes of those rules, a literal counting as one
	// for each 16 bytes, since the members of an endless family may grow.
	maxFamilySize = 2_000_000
)

var errZeroParser = &Error{Reason: "a parser is used before it is assigned; use Fix or Declare for recursion"}

type lowering struct {
	plan     *Plan
	template *template                      // nil unless the plan is one
	done     map[Mode]map[*graph.Node]*Node // in two steps, since a key of one word is much the fastest
	pending  []pendingRule
	within   *Node // the rule whose body is being lowered
	depth    int
	members  int
	grown    int // the size of the members, in all
	err      error
	whole    *graph.Node // that its Whole is to stand for
	first    *graph.Node // likewise for its First
	missing  []string    // rules declared and never defined
	spare    []Node      // allocated together, and not yet used

	beingRead unique.Handle[string] // at the root
}

type pendingRule struct {
	rule *Node
	body *graph.Node
}

func lower(root *graph.Node, variant Variant, t *template) (*Plan, error) {
	p := &Plan{Template: t != nil}
	p.Own = &Instance{Plan: p}
	l := &lowering{plan: p, template: t, done: map[Mode]map[*graph.Node]*Node{}, beingRead: variant.Reading}
	if !variant.AsWritten && variant.Mode == (Mode{}) {
		l.whole = graph.FindWhole(root, variant.Complete)
	}
	if t == nil && !variant.Linked && !variant.blank {
		l.findLexer(root, variant)
	}
	p.Start = l.node(root, variant.Mode)
	p.Root = l.beginning(root, variant.Mode, p.Start)
	if mode := variant.Mode; variant.blank {
		p.Root = l.make(Determ, mode, l.repeat(l.make(Drop, mode, p.Root), 0, graph.Unbounded, mode))
	}
	for i := 0; i < len(l.pending); i++ { // a body may add more
		l.define(l.pending[i])
	}
	l.within = nil
	if p.HasState && !variant.Linked || variant.Stateful {
		p.Root, p.HasState = l.make(Scope, variant.Mode, p.Root), true
	}
	if variant.Complete {
		p.Root = l.seq(variant.Mode, p.Root, l.node(graph.New(graph.End), variant.Mode))
	}
	if l.missing != nil {
		return nil, &Error{Rules: sortedSet(l.missing), Reason: "declared and never defined"}
	}
	if l.err != nil {
		return nil, l.err
	}
	return p, nil
}

// define lowers the body of a rule. That waits until the rule has a node, so that
// the body can lead back to it.
func (l *lowering) define(pending pendingRule) {
	rule := pending.rule
	l.within = nil
	if rule.Named() {
		l.within = rule
	}
	body := l.logged(rule.Text, rule.Mode, l.body(rule, pending.body))
	body.Uses++
	rule.Kids = []*Node{body}
}

// node returns the one node for source in mode.
func (l *lowering) node(source *graph.Node, mode Mode) *Node {
	if source == nil {
		return l.reject(errZeroParser)
	}
	done := l.doneIn(mode)
	if n := done[source]; n != nil {
		return n
	}
	if l.depth > maxHeight {
		return l.later(l.make(Rule, mode), source)
	}
	l.depth++
	n := l.translate(source, mode)
	l.depth--
	done[source] = n
	return n
}

func (l *lowering) doneIn(mode Mode) map[*graph.Node]*Node {
	done := l.done[mode]
	if done == nil {
		done = map[*graph.Node]*Node{}
		l.done[mode] = done
	}
	return done
}

func (l *lowering) translate(source *graph.Node, mode Mode) *Node {
	if l.template != nil && l.template.externs[source] != nil {
		return l.slotted(Extern, source, l.calling(mode))
	}
	if source == l.whole {
		return l.node(source.Whole, mode)
	}
	if l.plan.Lexer != nil || source.Kind == graph.Lexed {
		if n := l.lexed(source, mode); n != nil {
			return n
		}
	}
	if mode.Muted {
		if n := l.muted(source, mode); n != nil {
			return n
		}
	}
	if mode.Merging && endsMerging(source, mode) {
		mode.Merging = false
		return l.node(source, mode)
	}
	switch source.Kind {
	case graph.Empty:
		return l.make(Empty, mode)
	case graph.Fail:
		return l.fail(source, mode)
	case graph.Invalid:
		return l.reject(&Error{Reason: source.Text})
	case graph.Literal, graph.Char, graph.Scan, graph.End:
		return l.spaced(mode, l.terminal(source, mode))
	case graph.Seq:
		return l.sequence(source, mode)
	case graph.Alt:
		return l.make(Alt, mode, l.kids(source, mode)...)
	case graph.Repeat:
		if source.Lazy {
			return l.lazy(source, mode)
		}
		return l.repeat(l.beginning(source.Kids[0], mode, l.node(source.Kids[0], mode)), source.Min, source.Max, mode)
	case graph.Consume:
		return l.make(Consume, mode, l.kids(source, mode)...)
	case graph.Rule:
		return l.rule(source, mode)
	case graph.Label:
		return l.label(source, mode)
	case graph.Determ:
		return l.make(Determ, mode, l.kids(source, mode)...)
	case graph.Not:
		return l.make(Not, mode, l.kids(source, mode.quiet())...)
	case graph.Peek:
		return l.expecting(nameOf(source.Kids[0]), mode, l.make(Peek, mode, l.kids(source, mode.quiet())...))
	case graph.Drop:
		return l.drop(source.Kids[0], mode)
	case graph.Merge:
		return l.merge(source, mode)
	case graph.Act:
		if source.IsCost() {
			return l.cost(source, mode)
		}
		return l.slotted(Act, source, mode, l.kids(source, mode)...)
	case graph.Span:
		return l.span(source, mode)
	case graph.Layout:
		return l.layout(source, mode, func(inner Mode) *Node { return l.node(source.Kids[0], inner) })
	case graph.Lines:
		return l.lines(source, mode)
	case graph.Tight:
		noBlank := mode
		noBlank.Blank = nil
		return l.expecting(nameOf(source.Kids[0]), noBlank, l.probe(Tight, "", mode, l.node(source.Kids[0], mode)))
	case graph.Recover:
		return l.recovery(source, mode)
	case graph.Check:
		return l.check(source, mode)
	case graph.Get:
		return l.stateful(Get, source, mode)
	case graph.Scope:
		return l.stateful(Scope, source, mode, l.kids(source, mode)...)
	case graph.Bind:
		l.plan.HasBinds = true
		return l.slotted(Bind, source, l.calling(mode), l.kids(source, mode)...)
	}
	panic(fmt.Sprint("plan: unknown kind ", source.Kind))
}

func (m Mode) quiet() Mode {
	m.Quiet, m.Explain, m.Checked, m.Recover, m.Reading = true, false, Unchecked, false, unique.Handle[string]{}
	m.Weighted = false
	return m
}

func (l *lowering) kids(source *graph.Node, mode Mode) []*Node {
	kids := make([]*Node, len(source.Kids))
	for i, kid := range source.Kids {
		kids[i] = l.node(kid, mode)
	}
	return kids
}

// make returns a new node, with an unnamed rule above any kid that is too high.
func (l *lowering) make(kind Kind, mode Mode, kids ...*Node) *Node {
	for i, kid := range kids {
		if kid.height >= maxHeight {
			kids[i] = l.add(Rule, mode, []*Node{kid})
		}
	}
	return l.add(kind, mode, kids)
}

func (l *lowering) add(kind Kind, mode Mode, kids []*Node) *Node {
	if len(l.spare) == 0 {
		l.spare = make([]Node, min(4+len(l.plan.Nodes), 1024))
	}
	n := &l.spare[0]
	l.spare = l.spare[1:]
	*n = Node{Kind: kind, ID: int32(len(l.plan.Nodes)), Kids: kids, Mode: mode, Within: l.within, Size: 1}
	for _, kid := range kids {
		kid.Uses++
		if kind != Rule {
			n.Size = min(n.Size+kid.Size, 1<<20)
			n.height = max(n.height, kid.height+1)
		}
	}
	l.plan.Nodes = append(l.plan.Nodes, n)
	l.grow(1)
	return n
}

// grow counts size towards maxFamilySize, within a member of a family.
func (l *lowering) grow(size int) {
	if l.within != nil && l.within.Source.Detail != nil {
		l.grown += size
	}
}

// slotted makes a node that calls the user's code through its Instance.
func (l *lowering) slotted(kind Kind, source *graph.Node, mode Mode, kids ...*Node) *Node {
	n, p := l.make(kind, mode, kids...), l.plan
	n.Source, n.Slot = source, int32(len(p.Slotted))
	p.Slotted = append(p.Slotted, n)
	if l.template != nil {
		l.template.place(n, p)
	} else {
		p.Own.Sources, p.Own.Actions = append(p.Own.Sources, source), append(p.Own.Actions, source.Action)
	}
	return n
}

// reject notes the first error, and returns a node with which lowering can go on.
func (l *lowering) reject(err error) *Node {
	if l.err == nil {
		l.err = err
	}
	return l.make(Fail, Mode{})
}

func (l *lowering) rule(source *graph.Node, mode Mode) *Node {
	n := l.make(Rule, mode)
	n.Source, n.Text = source, source.Text
	switch {
	case source.Detail != nil && (l.members == maxMembers || l.grown > maxFamilySize):
		l.reject(&Error{Rules: []string{source.Text}, Reason: fmt.Sprintf(
			"its family is too large at %d members; if it is endless, choose the key through Bind", l.members)})
	case source.Detail != nil:
		l.members++
		l.later(n, source.Define())
	case len(source.Kids) == 1:
		l.later(n, source.Kids[0])
	case len(source.Kids) == 0:
		l.missing = append(l.missing, source.Text)
	default:
		l.reject(&Error{Rules: []string{source.Text}, Reason: "defined more than once"})
	}
	return n
}

func (l *lowering) later(rule *Node, body *graph.Node) *Node {
	l.pending = append(l.pending, pendingRule{rule, body})
	return rule
}

// seq nests to the left, which gives a chart the fewest spans to keep. Only a
// very long sequence is halved, to keep it shallow.
func (l *lowering) seq(mode Mode, parts ...*Node) *Node {
	switch n := len(parts); {
	case n == 0:
		return l.make(Empty, mode)
	case n > 64:
		return l.make(Seq, mode, l.seq(mode, parts[:n/2]...), l.seq(mode, parts[n/2:]...))
	}
	n := parts[0]
	for _, part := range parts[1:] {
		n = l.make(Seq, mode, n, part)
	}
	return n
}

// lazy makes a rule without a name, which stops if it can and else goes round.
func (l *lowering) lazy(source *graph.Node, mode Mode) *Node {
	kid := source.Kids[0]
	if source.Min > 0 {
		return l.seq(mode, l.node(kid, mode), l.node(graph.Detailed(graph.Repeat, graph.Detail{Max: graph.Unbounded, Lazy: true}, kid), mode))
	}
	return l.later(l.make(Rule, mode), graph.New(graph.Alt, graph.New(graph.Empty), graph.New(graph.Seq, graph.New(graph.Consume, kid), source)))
}

// repeat makes the required copies by doubling. The optional ones are
// unrolled, since no smaller form keeps their order.
func (l *lowering) repeat(kid *Node, least, most int, mode Mode) *Node {
	var parts []*Node
	for n, copies := least, kid; n > 0; n >>= 1 {
		if n&1 == 1 {
			parts = append(parts, copies)
		}
		if n > 1 {
			copies = l.make(Seq, mode, copies, copies)
		}
	}
	switch {
	case most == graph.Unbounded:
		parts = append(parts, l.make(Many, mode, l.make(Consume, mode, kid)))
	case most-least > MaxOptional:
		return l.reject(&Error{Reason: fmt.Sprintf(
			"a repetition's bounds are more than %d apart; leave it unbounded and Filter on its length", MaxOptional)})
	case len(l.plan.Nodes) > maxUnrolled && most > least+1:
		return l.reject(&Error{Reason: "the counted repetitions are too large, all together"})
	case most > least:
		step, empty := l.make(Consume, mode, kid), l.make(Empty, mode)
		rest := l.make(Alt, mode, step, empty)
		for range most - least - 1 {
			rest = l.make(Alt, mode, l.make(Seq, mode, step, rest), empty)
		}
		parts = append(parts, rest)
	}
	return l.seq(mode, parts...)
}

func (l *lowering) terminal(source *graph.Node, mode Mode) *Node {
	var n *Node
	switch {
	case source.Kind == graph.End:
		n = l.make(End, mode)
		n.First.Set = Only(EndSymbol)
	case source.Kind == graph.Literal:
		n = l.make(Literal, mode)
		n.Text, n.First.Set = source.Text, Only(int(source.Text[0]))
		l.grow(len(n.Text) / 16)
	case source.Kind == graph.Scan:
		n = l.slotted(Scan, source, mode)
		n.Nullable, n.Passable = source.Min == 0, source.Min == 0
		n.First.Set = l.tokenCodes(source, mode)
		if source.Class != nil {
			n.First.Set = firstBytes(source.Class)
		}
	case l.template != nil && source.Class.Predicate != nil: // the next instance has another
		n = l.slotted(Scan, source, mode)
		n.First.Set = anyByte
	default:
		n = l.make(Char, mode)
		n.Source, n.First.Set = source, firstBytes(source.Class)
	}
	return l.noted(source, mode, n)
}

// tokenCodes returns the codes of the tokens that source may match. Keys get
// the codes 1 to 255 in turn, so in a large vocabulary some share one.
func (l *lowering) tokenCodes(source *graph.Node, mode Mode) Set {
	p := l.plan
	if source.Lexicon == nil || mode.Linked || p.Lexicon != nil && p.Lexicon != source.Lexicon {
		return anyByte
	}
	if p.Lexicon == nil {
		p.Lexicon, p.Codes = source.Lexicon, map[any]byte{}
	}
	code, ok := p.Codes[source.Key]
	if !ok {
		code = byte(1 + len(p.Codes)%255)
		p.Codes[source.Key] = code
	}
	return Only(int(code))
}

// CodeOf reports whether n matches just the tokens that have one code, and returns that.
func (p *Plan) CodeOf(n *Node) (code byte, ok bool) {
	if n.Kind != Scan || n.Mode.Linked || p.Lexicon == nil || n.Source.Lexicon != p.Lexicon || len(p.Codes) > 255 {
		return 0, false
	}
	code, ok = p.Codes[n.Source.Key]
	return code, ok
}
