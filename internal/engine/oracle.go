package engine

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/prefix"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// An oracle runs the parts of a prefix grammar as they were written, on a window of
// the input. A part is undecided if it has depended on where that ends.
type oracle struct {
	run *Run

	text   string // the window
	tokens any
	origin int

	future
	extended  string     // the text and the suffix
	undecided []question // so far, in this future

	outcomes map[question]outcome // on the window as it is
	ends     []int32              // which they share

	// trusted has the Checks whose results were too many to try, as when one is around a long
	// list. From then on they are taken to pass, so a reading that accepts has to be confirmed.
	trusted map[*prefix.Part]bool

	// These are for Binds.
	continuations map[question]reading // in this future
	probes        map[*graph.Node]*graph.Node
	probed        []continuation
	openBinds     int
}

// A future is what is supposed to come after the window.
type future struct {
	suffix string // and then anything
	ends   bool   // nothing
}

type question struct {
	part  *prefix.Part
	node  *plan.Node
	pos   int
	store value.Store
}

type outcome struct {
	results []int32 // the end and the Store of each
	sawEnd  bool
}

func (o *oracle) begin(options Options, stateful bool) {
	options.Log = nil
	o.run = &Run{Options: options}
	o.run.Open(graph.New(graph.Empty), false, graph.Input{}, 0)
	o.run.state.Stateful, o.run.trace.Linker.Epoch = stateful, graph.NewEpoch()
	o.outcomes, o.probes, o.trusted = map[question]outcome{}, map[*graph.Node]*graph.Node{}, map[*prefix.Part]bool{}
}

// open sets the window. Only the user's state and the lattice's tables, which hold
// so many bytes, outlast the one before.
func (o *oracle) open(in graph.Input, origin, length, held int) {
	r := o.run
	o.text, o.tokens, o.origin = in.Text, in.Tokens, origin
	if in.Tokens != nil {
		o.text = string(make([]byte, length))
	}
	stores := r.trace.Values.Stores
	r.trace.Reset()
	r.trace.Values.Stores, r.trace.Values.Tokens, r.trace.Values.Base = stores, in.Tokens, origin
	r.state.Input.Tokens, r.state.Input.Uncut, r.nested, r.lattices = in.Tokens, true, 0, 0
	m := &r.state.Meter
	m.Memory, m.Place = held, meter.Place{}
	m.MaxSteps = or(r.Options.MaxSteps, int(min(DefaultSteps+StepsPerSymbol*int64(length), math.MaxInt/2)))
	m.Restart()
	o.ends, o.openBinds = o.ends[:0], 0
	o.outcomes = emptied(o.outcomes)
	if len(o.probes) > maxProbes {
		clear(o.probes)
	}
}

// maxProbes bounds the copies of Binds that are kept, since a function may make new Binds.
const maxProbes = 1024

// emptied clears m, unless it has been so large that this would take long every time.
func emptied[K comparable, V any](m map[K]V) map[K]V {
	if len(m) > 64 {
		return map[K]V{}
	}
	clear(m)
	return m
}

// dropPartialCharacter cuts the window short of a character that it ends within.
func (o *oracle) dropPartialCharacter() {
	for start := len(o.text) - 1; start >= max(len(o.text)-utf8.UTFMax, 0); start-- {
		if utf8.RuneStart(o.text[start]) {
			if !utf8.FullRuneInString(o.text[start:]) {
				o.text = o.text[:start]
			}
			return
		}
	}
}

func (o *oracle) suppose(f future) {
	o.future, o.extended, o.undecided, o.continuations = f, o.text+f.suffix, o.undecided[:0], nil
	o.show(o.text, plan.Wild)
}

func (o *oracle) show(text string, beyond int) {
	s := &o.run.state
	s.Input.Text, s.Horizon, s.Beyond, s.Trace.Values.Text = text, len(text), beyond, text
}

// inFuture calls f on the window and its suffix, and reports whether it has seen the end.
// Nothing is remembered from before, since to recall a result is not to see the end again.
func (o *oracle) inFuture(f func()) (sawEnd bool) {
	r := o.run
	o.show(o.extended, plan.EndSymbol)
	r.state.Reset()
	r.state.Input.SawEnd, r.memo, r.derivations, r.blankSteps = false, machine.Memo{}, nil, 0
	held := r.state.Meter.Memory
	f()
	r.state.Meter.Memory = held
	o.show(o.text, plan.Wild)
	return r.state.Input.SawEnd
}

// verdict appends the answer to q, as lattice.Oracle has it.
func (o *oracle) verdict(list []int32, q question) []int32 {
	at, role := len(list), q.part.Role
	if role == prefix.Unknown {
		return append(list, lattice.Unfinished)
	}
	list = append(list, 0)
	found, goesOn := o.outcomeOf(q), false
	if o.trusted[q.part] {
		return append(list[:at], lattice.Enter)
	}
	for results := found.results; len(results) > 0; results = results[2:] {
		end := int(results[0])
		goesOn = goesOn || end > len(o.text)
		if end <= len(o.text) && (role != prefix.EmptyMatch || end == q.pos) && (role != prefix.Bind || o.leadsOn(q, end)) {
			list = append(list, int32(end-q.pos), results[1])
		}
	}
	if o.future.ends {
		return list
	}
	switch kind := q.node.Kind; {
	case role == prefix.Condition, role == prefix.EmptyMatch, kind == plan.End, kind == plan.Tight:
		if found.sawEnd && len(list) == at+1 {
			list = append(list, 0, int32(q.store))
		}
	case kind == plan.Scan && q.node.Source.BlackBox: // which always says that it may have seen the end
		if q.pos == len(o.text) || len(found.results) > 0 && int(found.results[0]) >= len(o.text) {
			list[at] = lattice.Unfinished
		}
	case !found.sawEnd && !goesOn:
	case role == prefix.Checked:
		list[at] = lattice.Enter
	case role == prefix.Bind:
		list[at] = lattice.Enter | lattice.Unfinished
	default:
		list[at] = lattice.Unfinished
	}
	if goesOn && q.part.Rank != 0 {
		list[at] |= lattice.Longer
	}
	return list
}

// leadsOn reports whether what comes at end may follow the node of q. A list that recurses
// through Bind has a result for each of its prefixes, at each level, and each would be a thread.
func (o *oracle) leadsOn(q question, end int) bool {
	return o.run.state.Allows(&q.node.Follow, q.node, end)
}

func appendKey(key []byte, answer []int32) []byte {
	key = binary.AppendUvarint(key, uint64(len(answer)))
	for _, n := range answer {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

func (o *oracle) outcomeOf(q question) outcome {
	found, known := o.outcomes[q]
	if known && (!found.sawEnd || o.suffix == "") || o.trusted[q.part] {
		return found
	}
	from := len(o.ends)
	sawEnd := o.inFuture(func() { o.ends = o.try(o.ends, q) })
	found = outcome{o.ends[from:], sawEnd}
	if o.suffix != "" {
		o.ends = o.ends[:from]
		return found
	}
	o.outcomes[q] = found
	if sawEnd && !o.trusted[q.part] {
		o.undecided = append(o.undecided, q)
	}
	return found
}

// try appends the results for q.
func (o *oracle) try(list []int32, q question) []int32 {
	s, n := &o.run.state, q.node
	s.Meter.Step(stepsPerQuestion)
	if q.part.Role == prefix.Leaf {
		if end := s.Match(n, n.Source, q.pos, 0); end >= 0 {
			list = append(list, int32(end), int32(q.store))
		}
		s.Input.SawEnd = s.Input.SawEnd || n.Kind == plan.Char && !utf8.FullRuneInString(s.Input.Text[q.pos:])
		return list
	}
	// Where it does not matter, a lookahead is not run, and so is not left undecided.
	if q.part.Role == prefix.Condition && !s.Allows(&n.Follow, n, q.pos) {
		return list
	}
	p, err := q.part.Exact()
	if err != nil {
		meter.Stop(err)
	}
	return o.results(list, p, q)
}

const stepsPerQuestion = 10

// results appends those of a plan. If the machine takes long over them, a lattice may
// find their ends without listing them. Else a Check is trusted, if it has no state to
// change, and for anything else the machine remembers what it can.
func (o *oracle) results(list []int32, p *plan.Plan, q question) []int32 {
	r, at := o.run, run.Site{Plan: p, Pos: q.pos}
	if p.HasState && !r.state.Stateful {
		meter.Stop(run.ErrUnforeseenState)
	}
	r.trace.Store = q.store
	found, ok := r.endsByMachine(list, at, machine.Ordered)
	if ok {
		return found
	}
	if !p.Root.Single && !p.HasState && !p.HasBinds {
		recogniser := lattice.New(&r.state, p, unlimited(r.whileCached()))
		var x *lattice.Lattice
		if r.attempt(math.MaxInt, func() { x = recogniser.Build(p.Root, at, plan.Anything) }) == nil && !recogniser.Trusting() {
			for end := range x.Ends() {
				list = append(list, int32(end), int32(q.store))
			}
			return list
		}
	}
	if check := q.part.Original; q.part.Role == prefix.Checked && check.Kind == graph.Check && check.Update == nil && !p.Root.Single {
		o.trusted[q.part] = true
		return list
	}
	o.probed = nil
	found, _ = r.endsByMachine(list, at, machine.Memoizing)
	return found
}

// endsByMachine appends the end and the Store of each result of a plan, once for a run of
// like ones. In the Ordered style it has a budget, and reports false if that is spent.
func (r *Run) endsByMachine(list []int32, at run.Site, style machine.Style) (_ []int32, ok bool) {
	m, before, status, from := r.borrow(), r.trace.Here(), machine.Found, len(list)
	m.Start(&r.state, &r.memo, machine.SilentFor(at.Plan, style), nil, at)
	if style == machine.Ordered {
		m.Allow(machine.Budget{StepsPerByte: stepsBeforeChart, ChoicePoints: math.MaxInt})
	}
	for status == machine.Found && m.More() {
		var end int
		end, status = m.Next()
		result := []int32{int32(end), int32(r.trace.Store)}
		if status == machine.Found && !slices.Equal(list[max(from, len(list)-2):], result) {
			list = append(meter.Grow(&r.state.Meter, list, 2), result...)
		}
	}
	m.Stop()
	r.trace.Rewind(before)
	r.machines = append(r.machines, m)
	return list, status != machine.OverBudget
}
