package lattice

import (
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
)

// Most of a large input is repetitions of one character, such as blanks and the
// insides of strings. A walker's way through such a round depends only on the
// live layer, so it is remembered there, and what it wrote is written again.

// A round is an iteration of a Many that reads one terminal, and then has nothing left to choose.
type round struct {
	edge    int32 // with which it begins
	silent  bool
	reading int32 // the edge that begins the terminal
	length  int
	choices int
	depth   int32 // of the rules in it
	events  []byte
	spans   bool // the last of which ends with the round
}

// A trial is an iteration that is being walked, and may turn out to be a round.
type trial struct {
	many    *plan.Node // nil if it will not
	from    registers
	passed  int
	deepest int32
	before  trace.Point
}

// see notes that the walker is at a vertex for n.
func (t *trial) see(n *plan.Node, pos int) {
	if t.many == nil {
		return
	}
	plain := n.Kind == plan.Alt || n.Kind == plan.Literal || n.Kind == plan.Char || n == t.many
	if !plain || pos != t.from.pos || n.Mode.Blank != nil {
		t.many = nil
	}
}

// repeat is take for a Many, which first passes all the rounds that it knows.
func (w *Walker) repeat(many *plan.Node) *plan.Node {
	if w.trial.many == many && w.pos-w.trial.from.pos <= maxWait {
		w.learn()
	}
	w.trial.many = nil
	if w.outline != nil || w.seeker != nil {
		return w.take(many)
	}
	t, from := w.state.Trace, w.pos
	for {
		r := w.knownRound()
		if r == nil || w.passed+r.choices >= w.keepFrom || r.spans && !t.Here().SpanEndsAt(w.pos) {
			break
		}
		t.Again(r.events, r.length*bit(r.spans))
		w.passed += r.choices
		w.follow(&w.live.edges[r.reading])
	}
	w.state.Meter.Step(w.pos - from)
	if w.live.edges[w.edge].option == 0 && w.knownRound() == nil {
		w.trial = trial{many, w.registers, w.passed, w.depth, t.Here()}
	}
	return w.take(many)
}

func (w *Walker) knownRound() *round {
	for i := range w.live.rounds {
		if r := &w.live.rounds[i]; r.edge == w.edge && r.silent == w.silent && int(w.depth+r.depth) <= w.state.Meter.MaxDepth {
			return r
		}
	}
	return nil
}

// learn keeps the trial that has just ended as a round.
func (w *Walker) learn() {
	t, from := w.state.Trace, &w.trial.from
	// Spans are written as distances from the one before. Either the round has
	// none, or they must begin and end with it.
	events := t.Since(w.trial.before)
	spans := w.trial.before.SpanEndsAt(from.pos) && t.Here().SpanEndsAt(w.pos)
	if !spans && trace.HasSpan(events) {
		return
	}
	reading := from.edge
	for from.live.edges[reading].next >= 0 {
		reading = from.live.edges[reading].next
	}
	r := round{from.edge, from.silent, reading, w.pos - from.pos, w.passed - w.trial.passed, w.trial.deepest - from.depth, events, spans}
	w.lattice.recogniser.hold(64 + len(r.events))
	from.live.rounds = append(from.live.rounds, r)
}
