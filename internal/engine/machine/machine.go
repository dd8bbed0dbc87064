package machine

import (
	"math"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A Machine lists the results of one node at one position.
type Machine struct {
	state *run.State
	memo  *Memo
	code  []instruction // of the current scope

	frames  []frame
	pinned  int32 // frames up to this one may be needed after backtracking
	held    int32 // see opHold
	choices []choicePoint
	scopes  []*scope // by the index of the frame that entered each
	scope   *scope   // the current one
	base    scope
	cursors []openCursor

	arms []int32 // for lookUp

	// A resumed thread has lost its choice points. Barriers still count them.
	dropped   int32
	pauseFrom int
	pausing   []bool

	next      registers // where Next is to go on; if its pc is -1, it backtracks
	start     int
	stepsLeft int // before the next report to the meter
	progress
}

type registers struct {
	pc, top int32
	pos     int
}

// A frame is a call in progress, or something that an instruction has pushed.
type frame struct {
	parent int32
	value  int32 // a return address, a position, or a count
	depth  int32 // in rules
	scope  int32 // index in scopes
}

// A choicePoint has all that backtracking restores.
type choicePoint struct {
	pc, pos     int32
	top, pinned int32
	held        int32
	trace       trace.Point
}

// A Status says why Next returned.
type Status uint8

const (
	Done                Status = iota // there are no more results
	Found                             // a result is in the trace
	OverBudget                        // the search is taking long; Next would go on with it
	TooManyChoicePoints               // it has left many choice points; likewise
	LongTrace                         // it has written much for each byte; likewise
	Paused                            // see PauseFrom
)

// stepsPerReport is the number of steps between reports to the meter.
const stepsPerReport = 1 << 12

// Start prepares m to run program's root, or its opaque node n if not nil.
func (m *Machine) Start(state *run.State, memo *Memo, program *Program, n *plan.Node, at run.Site) {
	m.state, m.memo = state, memo
	m.next = registers{pc: program.root, pos: at.Pos}
	if n != nil {
		m.next.pc = program.entries[n]
	}
	m.start, m.stepsLeft = at.Pos, stepsPerReport
	m.Allow(Unlimited)
	m.base = scope{program: program, instance: program.plan.Own, follow: program.plan.After, watch: at.Scope}
	m.scope, m.code = &m.base, program.code
	m.choices, m.pinned, m.dropped, m.pauseFrom = m.choices[:0], 0, 0, math.MaxInt
	m.makeRoom(0)
	m.frames[0] = frame{value: yieldAddress, depth: int32(at.Depth)}
}

// Stop abandons the search. The machine can be started again in the same run.
func (m *Machine) Stop() { m.closeCursors(0) }

// Release lets go of all that belongs to the run, and keeps the stacks for the next.
func (m *Machine) Release() {
	m.cursors, m.scopes, m.scope, m.code, m.base = nil, nil, nil, nil, scope{}
}

// Bytes returns the memory that the machine keeps between runs.
func (m *Machine) Bytes() int { return meter.Bytes(m.frames) + meter.Bytes(m.choices) }

// More reports whether there may be another result.
func (m *Machine) More() bool { return m.next.pc >= 0 || len(m.choices) > 0 }

// reportSteps reports the steps taken, and notes whether there are too many.
func (m *Machine) reportSteps(pos int) {
	m.state.Meter.Step(stepsPerReport - m.stepsLeft)
	m.stepsLeft = stepsPerReport
	m.update(max(pos, m.state.Failure.Furthest)-m.start, m.state.Meter.Steps)
}

// notePlace says where the machine is, in case a limit stops it. What a Bind
// has built is in no rule, and counts as the rule that it was called from.
func (m *Machine) notePlace(in *instruction, pos int) {
	m.state.Meter.Pos = pos
	if rule := m.scope.program.nodeAt(in.address).RuleName(); rule != "" || m.scope == &m.base {
		m.state.Meter.Rule = rule
	}
}

// framesFull reports whether makeRoom must be called before push.
func (m *Machine) framesFull(top int32) bool { return int(max(top, m.pinned))+2 >= len(m.frames) }

// makeRoom allows for two more frames above top, and one more choice point.
func (m *Machine) makeRoom(top int32) {
	if m.framesFull(top) {
		m.frames = meter.Grow(&m.state.Meter, m.frames, 3)
		m.frames = m.frames[:cap(m.frames)]
	}
	m.choices = meter.Grow(&m.state.Meter, m.choices, 1)
}

// push returns the index of a new frame above top.
func (m *Machine) push(top, value int32) int32 {
	at, parent := max(top, m.pinned)+1, &m.frames[top]
	m.frames[at] = frame{top, value, parent.depth, parent.scope}
	return at
}

// try leaves a choice point.
func (m *Machine) try(pc int32, pos int, top int32, point trace.Point) {
	n := len(m.choices)
	m.choices = m.choices[:n+1]
	c := &m.choices[n] // a literal would be built on the stack, and stall its own copying
	c.pc, c.pos, c.top, c.pinned, c.held, c.trace = pc, int32(pos), top, m.pinned, m.held, point
	m.pinned = max(m.pinned, top)
}

// cut drops all but the first n choice points, and returns the first dropped.
func (m *Machine) cut(n int) *choicePoint {
	c := &m.choices[n]
	m.choices, m.pinned = m.choices[:n], c.pinned
	return c
}
