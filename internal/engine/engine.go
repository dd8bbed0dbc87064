// Package engine runs a grammar on an input, and chooses how.
//
// The machine goes first, since it is the fastest wherever little backtracking
// is needed. If it overruns its budget, the lattice takes over from the same
// place in the list, and if the input is ambiguous all over, the chart. They
// also call one another for single nodes: the machine the others for left
// recursion, and they the machine for nodes that they cannot see into.
package engine

import (
	"sync"

	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A Run is the work on one input. Its methods stop with meter.Stop, so they
// are to be called under meter.Catch.
type Run struct {
	Options Options

	root    *graph.Node
	variant plan.Variant
	length  int
	plan    *plan.Plan
	state   run.State
	trace   trace.Trace
	tokens  *tokenizer.Tokens // what is read in place of the text, if the grammar has a lexer of its own

	machine             machine.Machine
	cursor              *cursor // once the lattice or the chart has taken over
	skipsMachine        bool    // one of those is to be used from the start
	finished            bool    // the one result, or none, has been found out of order
	listed              int     // results from the machine so far
	handedOut           int     // results from any engine
	hadManyChoicePoints bool    // it has left too many choice points once already
	overBudget          bool    // it has overrun its budget in tryUniqueParse
	unsuited            bool    // the lattice could not take over
	chartErr            error   // why the chart could not, if it was tried

	// These outlast a run's start, for the run that explains its failure.
	noParse bool                 // the lattice has shown that there is no result
	trusted map[*graph.Node]bool // see lattice.Options

	// These serve the many runs of a recovery.
	checkpoints map[*plan.Plan]*checkpoints
	spelt       map[*plan.Plan]string // the codes of the tokens
	spent       int                   // steps

	memo        machine.Memo
	derivations map[*plan.Node]*derivation
	machines    []*machine.Machine // idle
	recognisers []*chart.Recogniser
	nested      int // charts under way, which is how many recognisers are busy
	lattices    int // lattices under way
	merges      int // likewise
	blankSteps  int // that the plans of blanks have taken
}

var idle = sync.Pool{New: func() any { return new(Run) }}

// New returns a run with the default options.
func New() *Run { return idle.Get().(*Run) }

// Close lets the run's memory serve another.
func (r *Run) Close() {
	r.clear()
	r.Options, r.root, r.plan, r.state.Input = Options{}, nil, nil, graph.Input{}
	r.state.Meter.Context, r.state.Gates, r.state.Log = nil, nil, nil
	r.noParse, r.trusted, r.checkpoints, r.spelt, r.tokens = false, nil, nil, nil, nil
	if r.kept() <= maxKept {
		idle.Put(r)
	}
}

// maxKept bounds the buffers that one run hands on to the next.
const maxKept = 64 << 20

func (r *Run) kept() int { return r.trace.Bytes() + r.machine.Bytes() }

func (r *Run) clear() {
	r.machine.Release()
	r.trace.Reset()
	r.state.Reset()
	r.cursor, r.listed, r.handedOut, r.lattices, r.blankSteps = nil, 0, 0, 0, 0
	r.finished, r.hadManyChoicePoints, r.overBudget, r.unsuited, r.chartErr = false, false, false, false, nil
	r.memo, r.machines, r.derivations = machine.Memo{}, nil, nil
	r.releaseRecognisers()
}

// Open sets the grammar, and the input: text, or else length tokens. If
// complete is set, only parses of the whole input are wanted.
func (r *Run) Open(root *graph.Node, complete bool, in graph.Input, length int) {
	r.root, r.variant, r.length = root, plan.Variant{Complete: complete, AsWritten: r.Options.Force != Auto}, length
	r.variant.Weighted = r.Options.Weighted
	if r.Options.Log != nil {
		r.variant.Log, r.state.Log = true, r.log
	}
	r.state.Input = in
	r.state.Input.Meter = &r.state.Meter
	if limit := r.Options.InputLimit(); length > limit {
		meter.Stop(&meter.Exceeded{Resource: meter.Input, Max: limit})
	}
	r.begin(length, plan.EndSymbol)
}

// begin sets the run to its start, for r.variant.
func (r *Run) begin(horizon, beyond int) {
	var err error
	r.plan, err = plan.Of(r.root, r.variant)
	if err != nil {
		meter.Stop(err)
	}
	s, o := &r.state, &r.Options
	m := &s.Meter
	m.Context, m.Tally, m.Memory, m.Place = o.Context, o.Tally, 0, meter.Place{}
	m.MaxDepth, m.MaxMemory = min(or(o.MaxDepth, DefaultDepth), Ceiling), or(o.MaxMemory, DefaultMemory)
	m.MaxSteps = o.stepLimit(r.length)
	if r.tokens != nil {
		m.MaxSteps = o.stepLimit(len(r.tokens.Text))
	}
	m.RunSteps = m.MaxSteps
	m.Restart()
	if o.MaxMemory > 0 || o.MaxSteps > 0 { // these must not depend on how far earlier runs have grown the stacks
		r.trace, r.machine = trace.Trace{}, machine.Machine{}
	}
	m.Step(0)
	m.Hold(o.Held)
	s.Horizon = horizon
	if r.plan.Lexer != nil && r.tokens == nil {
		r.tokenize()
	}
	if s.Input.Tokens != nil {
		s.Input.Text = r.spellTokens()
	}
	s.Trace, s.Engines, s.Beyond, s.Stateful = &r.trace, r, beyond, r.plan.HasState
	r.trace.Meter, r.trace.Values.Meter = m, m
	r.trace.Values.Text, r.trace.Values.Tokens, r.trace.Values.Base = s.Input.Text, s.Input.Tokens, o.Base
	if r.tokens != nil {
		r.trace.Values.Text, r.trace.Values.Tokens, r.trace.Values.Lexed = r.tokens.Text, nil, r.tokens
	}
	if r.plan.HasBinds {
		r.trace.Linker.Epoch = graph.NewEpoch()
	}
	r.skipsMachine, r.noParse = r.shouldSkipMachine(), false
	if !r.skipsMachine {
		r.start(machine.Ordered)
	}
}

// spellTokens returns a byte for each token, in the codes of the plan.
func (r *Run) spellTokens() string {
	if text, ok := r.spelt[r.plan]; ok {
		return text
	}
	codes := make([]byte, r.length)
	if r.plan.Lexicon != nil {
		r.plan.Lexicon.Encode(r.state.Input.Tokens, r.plan.Codes, codes)
	}
	text := string(codes)
	if r.spelt != nil {
		r.spelt[r.plan] = text
	}
	return text
}

func (r *Run) start(style machine.Style) {
	r.trace.Rewind(trace.Point{})
	r.machine.Stop()
	r.machine.Start(&r.state, &r.memo, machine.For(r.plan, style), nil, r.site())
}

// Build puts the value of the latest result on the stacks, and returns them.
func (r *Run) Build() *value.Builder {
	r.trace.Build(r.plan.Own)
	return &r.trace.Values
}

// SawEnd reports whether more input might have changed what the run has found.
func (r *Run) SawEnd() bool { return r.state.Input.SawEnd }

// LimitOutput stops the run if size, of all that it has handed out, is too much.
func (r *Run) LimitOutput(size int) {
	if limit := or(r.Options.MaxOutput, DefaultOutput); size > limit {
		meter.Stop(&meter.Exceeded{Resource: meter.Output, Max: limit})
	}
}
