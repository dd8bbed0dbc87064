package plan

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A Linker plans the parsers that Bind functions return.
//
// Such a function builds new nodes on every call, but nearly always in the same
// shape: only the functions inside differ. So a plan is made once per shape, as
// a template, and each call yields an Instance of it. Rules, and larger parts
// that are older than the run, stay out of the shape: they are Extern nodes,
// each with a plan of its own that is made once.
type Linker struct {
	Epoch uint32 // when the run began

	templates map[Mode]map[string]*Plan
	recent    [16]link // by the slot of the Bind, which saves hashing
	count     int
	shape     []byte
	sources   []*graph.Node
	budget    int
}

type link struct {
	bind *Node
	root *graph.Node // if the plan is its own, and no template
	plan *Plan
}

const (
	maxTemplates = 1024 // kept at a time
	maxShape     = 4096 // nodes in a template; a larger parser is planned whole
	maxInlined   = 4    // the Size up to which an older part is not an Extern
)

// Unit returns the plan of source, for the Bind or Extern node from.
func Unit(from *Node, source *graph.Node) (*Plan, error) {
	return Of(source, Variant{Mode: from.Mode.linked()})
}

func (m Mode) linked() Mode {
	m.Linked = true
	return m
}

// below returns the mode for the kids of n, a node of a shape, as far as that
// bears on their summaries.
func (m Mode) below(n *graph.Node) Mode {
	if n.Kind == graph.Layout {
		m.Blank = nil
	}
	return m
}

// Link returns an instance for root, which the function of bind returned.
func (k *Linker) Link(bind *Node, root *graph.Node) (*Instance, error) {
	recent := &k.recent[int(bind.Slot)%len(k.recent)]
	if recent.bind == bind && recent.root == root && root != nil {
		return recent.plan.Own, nil
	}
	mode := bind.Mode.linked()
	k.shape, k.sources, k.budget = k.shape[:0], k.sources[:0], maxShape
	if root == nil || root.Kind == graph.Rule || root.Before(k.Epoch) || !k.describe(root, mode) {
		p, err := Unit(bind, root)
		if err != nil {
			return nil, err
		}
		*recent = link{bind, root, p}
		return p.Own, nil
	}
	if recent.bind != bind || recent.root != nil || recent.plan.shape != string(k.shape) {
		p, err := k.template(root, mode)
		if err != nil {
			return nil, err
		}
		*recent = link{bind, nil, p}
	}
	p := recent.plan
	in := newInstance(p)
	for slot, pick := range p.sourceIndex {
		if source := k.sources[pick]; source.Kind == graph.Act {
			in.Actions[slot] = source.Action
		} else {
			in.Sources[slot] = source
		}
	}
	clear(k.sources)
	return in, nil
}

// newInstance returns one with empty slots. Most have few, and take one allocation.
func newInstance(p *Plan) *Instance {
	const few = 4
	n := len(p.sourceIndex)
	if n > few {
		return &Instance{p, make([]*graph.Node, n), make([]func(*value.Builder), n)}
	}
	in := new(struct {
		Instance
		sources [few]*graph.Node
		actions [few]func(*value.Builder)
	})
	in.Instance = Instance{p, in.sources[:n], in.actions[:n]}
	return &in.Instance
}

func (k *Linker) template(root *graph.Node, mode Mode) (*Plan, error) {
	if p := k.templates[mode][string(k.shape)]; p != nil {
		return p, nil
	}
	t := &template{slots: map[*graph.Node]int32{}, externs: map[*graph.Node]*Plan{}}
	p, err := build(k.copy(root, mode, t), Variant{Mode: mode}, t)
	if err != nil {
		return nil, err
	}
	k.count++
	if k.templates == nil || k.count > maxTemplates {
		k.templates, k.count = map[Mode]map[string]*Plan{}, 0
	}
	if k.templates[mode] == nil {
		k.templates[mode] = map[string]*Plan{}
	}
	p.shape = string(k.shape)
	k.templates[mode][p.shape] = p
	return p, nil
}

func (k *Linker) isExtern(n *graph.Node) bool {
	return n.Kind == graph.Rule || n.Size() > maxInlined && n.Before(k.Epoch)
}

// hasSlot reports whether n holds a function, which differs between instances.
func hasSlot(n *graph.Node) bool {
	switch n.Kind {
	case graph.Scan, graph.Act, graph.Span, graph.Check, graph.Bind, graph.Scope:
		return true
	}
	return n.Kind == graph.Char && n.Class.Predicate != nil
}

// describe appends to k.shape all that a plan for n depends on, and to
// k.sources the nodes that fill its slots. It reports false if it gives up.
func (k *Linker) describe(n *graph.Node, mode Mode) bool {
	k.budget--
	if n == nil || k.budget < 0 {
		return false
	}
	if k.isExtern(n) {
		unit, err := Of(n, Variant{Mode: mode})
		if err != nil {
			return false
		}
		k.shape = append(k.shape, unit.summary...)
		k.sources = append(k.sources, n)
		return true
	}
	if n.Kind == graph.Layout && n.Detail != nil || n.Kind == graph.Lines {
		return false // a shape has no way to name a blank
	}
	if n.Kind == graph.Merge || mode.Weighted && (n.IsCost() || n.Kind == graph.Drop && n.MayCost()) {
		return false // which are lowered to nodes that have no slot in a shape
	}
	k.shape = append(k.shape, byte(n.Kind))
	k.number(len(n.Kids))
	k.number(len(n.Text))
	k.shape = append(k.shape, n.Text...)
	if hasSlot(n) {
		k.sources = append(k.sources, n)
	}
	if n.Detail != nil {
		k.describeDetail(n)
	}
	for _, kid := range n.Kids {
		if !k.describe(kid, mode.below(n)) {
			return false
		}
	}
	return true
}

func (k *Linker) describeDetail(n *graph.Node) {
	k.shape = append(k.shape, detailMark)
	k.number(n.Min)
	k.number(n.Max)
	if n.AnySymbol || n.Update != nil {
		k.shape = append(k.shape, detailMark)
	}
	if n.Class == nil {
		return
	}
	if n.Class.Predicate != nil {
		k.number(-1)
		return
	}
	k.number(len(n.Class.Ranges))
	for _, r := range n.Class.Ranges {
		k.number(int(r.Lo))
		k.number(int(r.Hi))
	}
}

// Bytes in a shape that no Kind has.
const (
	externMark = 255
	detailMark = 254
)

func (k *Linker) number(n int) { k.shape = binary.AppendVarint(k.shape, int64(n)) }

// summarise returns all that a template needs to know of a plan that it calls.
func summarise(root *Node, blank *Blank) []byte {
	s, first := []byte{externMark}, root.First.under(blank)
	for _, flag := range []bool{root.Nullable, root.Passable, root.Single, first.Blank != nil} {
		s, _ = binary.Append(s, binary.LittleEndian, flag)
	}
	for _, word := range first.Set {
		s = binary.AppendUvarint(s, word)
	}
	return s
}

// A template says what the nodes of a copy stand for. The copy is a tree,
// since a node that is shared in one instance may not be in the next.
type template struct {
	slots   map[*graph.Node]int32
	externs map[*graph.Node]*Plan
}

// copy visits the nodes in the order of describe, so slots and sources agree.
func (k *Linker) copy(n *graph.Node, mode Mode, t *template) *graph.Node {
	c := &graph.Node{Kind: n.Kind, Text: n.Text, Detail: n.Detail}
	if k.isExtern(n) {
		c.Kind = graph.Rule
		t.slots[c] = int32(len(t.slots))
		t.externs[c] = cacheOf(n, Variant{Mode: mode}).plan.Load()
		return c
	}
	if hasSlot(n) {
		t.slots[c] = int32(len(t.slots))
	}
	for _, kid := range n.Kids {
		c.Kids = append(c.Kids, k.copy(kid, mode.below(n), t))
	}
	return c
}

// place gives n, a node of the template's plan, its slot.
func (t *template) place(n *Node, p *Plan) {
	p.sourceIndex = append(p.sourceIndex, t.slots[n.Source])
	n.Unit = t.externs[n.Source]
	if n.Unit != nil {
		root := n.Unit.Root
		n.First, n.Nullable, n.Passable = root.First.under(n.Mode.Blank), root.Nullable, root.Passable
	}
}

// under returns l in terms of no other blank than b.
func (l Look) under(b *Blank) Look {
	if l.Blank == b {
		return l
	}
	return Look{Set: l.Raw()}
}
