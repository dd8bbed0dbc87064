// Package lattice is the engine whose cost follows the ambiguity that is there.
//
// It moves all threads over the input together, as Thompson's algorithm does
// for a regular expression, and merges those that have the same left to do.
// Take
//
//	list ::= "[" ws item* "]"      item ::= ws "a"      ws ::= " "*
//
// After "[" and any number of blanks there are two threads: one in the ws of the
// list, and one in that of an item. Neither knows where its ws began, so a
// thousand blanks need no more threads than one. The next blank takes the first
// thread to either and the second to itself, and "a" takes both to one:
//
//	        " "      " "      "a"
//	list ────●────────●────────╮
//	     ╲       ╲              ●      three paths, so three parses
//	item  ╰──●────┴───●────────╯
//
// That graph is the lattice. Its paths are the parses, and its edges are in the
// order of the list. The part at one position is a layer. Layers are made on
// demand and used again, as the moves of a lazy DFA are, so most bytes take one
// look-up. A rule that is left-recursive, or for which stacks multiply, is a
// shared call instead, as in GLL, and then any grammar takes polynomial time.
//
// The recogniser knows nothing of weights. It hands each layer to a visitor,
// which may count paths and forget the layer, or keep it for a walker.
package lattice

import (
	"errors"
	"maps"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// ErrUnsuited stops the work on an input that is better left to the chart: one
// that is ambiguous all over, or in which a rule derives itself.
var ErrUnsuited = errors.New("lattice: unsuited")

var errRestart = errors.New("lattice: restart")

// Options are the settings of a Recogniser.
type Options struct {
	// The work on what is not cached may take Steps, and StepsPerByte for each
	// byte that has been read.
	Steps, StepsPerByte int

	// Trusted has the Checks that were found too costly to try on the way, and
	// is told of any more. It must not be nil.
	Trusted map[*graph.Node]bool

	// These are for tests. SharesAll also clears the tables at every byte, and
	// bounds every walk.
	SharesAll, TrustsAll bool
}

// A Recogniser finds the layers of one plan on one input.
type Recogniser struct {
	Options
	state *run.State
	site  run.Site

	recursive, multiplied []bool               // by ID
	marksRules            bool                 // each named rule has a vertex at either end
	trusted               map[*graph.Node]bool // its own copy, since its layers depend on it
	trusting              bool                 // it has taken some Check to pass

	stacks     map[stackKey]*stack
	sets       map[string]*set
	accepts    map[value.Store]*stack
	above      []*stack // for withStore
	lastID     int64
	key        []byte
	cached     int // bytes in those tables
	cacheLimit int

	oracle Oracle // of an Incremental
	origin int    // where its window begins

	deadEnds    map[point]bool // nil unless the recogniser is reused
	sinceAccept []point        // the checkpoints since the root last ended

	builder       builder
	layerVertices []vertex
	answers       answers
	allowance     int64 // steps

	layers []*layer // those that some Lattice has, by ID
	liveness
	held int // bytes, besides those cached
}

// New returns a recogniser for the plan of a site.
func New(s *run.State, p *plan.Plan, o Options) *Recogniser {
	r := &Recogniser{Options: o, state: s, trusted: maps.Clone(o.Trusted), recursive: p.Recursive(), multiplied: make([]bool, len(p.Nodes))}
	r.builder = builder{Recogniser: r, entries: map[entryKey]*entry{}, inlined: map[recursion]int{}}
	r.Reset()
	return r
}

// Reset gives all memory back to the meter. No Lattice may be used afterwards.
func (r *Recogniser) Reset() {
	r.hold(-r.held)
	r.forget()
	r.cacheLimit, r.accepts = minCache, nil
	r.layers, r.liveness, r.layerVertices = []*layer{nil}, liveness{}, nil
}

func (r *Recogniser) hold(bytes int) {
	r.state.Meter.Hold(bytes)
	r.held += bytes
}

// allow sets the bound on the work, once so many bytes have been read.
func (r *Recogniser) allow(bytes int) {
	r.allowance = int64(r.Steps) + int64(r.StepsPerByte)*int64(bytes)
}

func (r *Recogniser) charge(steps int) {
	r.state.Meter.Step(steps)
	r.allowance -= int64(steps)
	if r.allowance < 0 {
		r.giveUp()
	}
}

func (r *Recogniser) giveUp() { meter.Stop(ErrUnsuited) }

// A point is how far a recogniser has read, and all that it knows there. It
// never changes, so one can go back to it, or go on when there is more input.
type point struct {
	threads *set
	pos     int
}

func (p point) dead() bool { return len(p.threads.threads) == 0 }

// begin returns the point at which root is yet to be matched at a site.
func (r *Recogniser) begin(root *plan.Node, at run.Site) point {
	r.site, r.layerVertices = at, r.layerVertices[:0]
	r.allow(0)
	if root.Kind == plan.Stay {
		r.giveUp()
	}
	if r.accepts == nil {
		r.accepts = map[value.Store]*stack{}
	}
	r.acceptIn(0)
	var threads []*stack
	if first := r.expand(root, r.acceptIn(r.state.Trace.Store)); first != failed {
		threads = append(threads, first)
	}
	return point{r.setOf(threads), at.Pos}
}

// A visitor is given each layer, with its position, and the number of
// positions in a row that have it.
type visitor func(l *layer, pos, times int)

// advance visits the layers from p up to the position stop, which may be one
// past the end of the input, or until no thread is left.
func (r *Recogniser) advance(root *plan.Node, p point, stop int, visit visitor) point {
	s := r.state
	r.answers.pos, r.sinceAccept = none, r.sinceAccept[:0]
	for p.pos < stop && !p.dead() {
		if r.cached > r.cacheLimit || r.SharesAll {
			p.threads = r.compact(p.threads)
		}
		if r.deadEnds != nil && p.pos%checkpoint == 0 {
			if r.deadEnds[p] {
				break
			}
			r.sinceAccept = append(r.sinceAccept, p)
		}
		l, next := r.move(p.threads, p.pos)
		times := 1
		if next == p.threads && next.table != nil {
			times += r.repeats(next, l, p.pos, stop)
		}
		visit(l, p.pos, times)
		p = point{next, p.pos + times}
		if l.accept != none {
			r.sinceAccept = r.sinceAccept[:0]
		}
		if l.reached {
			s.Failure.Reach(root, p.pos-1)
		}
		r.allowance += int64(r.StepsPerByte) * int64(times)
		s.Meter.Pos = p.pos - 1
		s.Meter.Step(times)
	}
	for _, passed := range r.sinceAccept {
		r.cache(48)
		r.deadEnds[passed] = true
	}
	return p
}

// repeats returns how many of the bytes after pos take a set through l again.
func (r *Recogniser) repeats(s *set, l *layer, pos, stop int) (n int) {
	endOfBatch := pos | (r.batch() - 1) + 1
	stop = max(pos+1, min(stop, r.state.Horizon, s.wake, endOfBatch))
	for _, b := range []byte(r.state.Input.Text[pos+1 : stop]) {
		if m := s.table[b]; m == nil || m.layer != l {
			break
		}
		n++
	}
	return n
}

// checkpoint is the distance between the points that may be known as dead ends.
const checkpoint = 64

// batch returns a power of two, at whose multiples a run of one layer is cut.
func (r *Recogniser) batch() int {
	if r.deadEnds != nil {
		return checkpoint
	}
	return 1 << 12 // for a look at the meter
}

// Reuse readies r to Build the same node again, from elsewhere. A search that
// comes to a point from which an earlier one found nothing then stops there.
func (r *Recogniser) Reuse() {
	if r.held > minCache {
		r.Reset()
	}
	if r.deadEnds == nil {
		r.deadEnds = map[point]bool{}
	}
}

// read visits the layers of root from a site up to the position last. It calls
// fresh for a visitor, and again each time that it has to start over.
func (r *Recogniser) read(root *plan.Node, at run.Site, last int, fresh func() visitor) {
	for {
		err := meter.Catch(func() { r.advance(root, r.begin(root, at), last+1, fresh()) })
		switch {
		case err == nil:
			return
		case err != errRestart:
			meter.Stop(err)
		}
		r.forget()
	}
}

// Trusting reports whether the recogniser has taken a Check to pass, so that
// not every path need be a parse.
func (r *Recogniser) Trusting() bool { return r.trusting }
