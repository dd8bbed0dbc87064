// Package machine is the backtracking engine. It tries the alternatives of a
// grammar in list order, as the textbook's parsers do, with three differences.
//
// It prunes. A choice is a table look-up on the next byte, against what each
// arm and whatever follows it can begin with (Lepigre and Raffalli, DeCaP). A
// choice point is left only when two arms survive, so on most real grammars
// the machine runs straight through, like hand-written recursive descent.
//
// Its stacks are explicit. Frames are linked to their parents within one
// array, and a choice point pins those below it, as in Warren's Prolog
// machine; backtracking then restores the whole call stack by one index.
//
// It builds nothing, but only writes a trace.
package machine

import (
	"sort"
	"sync"
	"sync/atomic"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A Style is a way to compile a plan.
type Style uint8

const (
	// Ordered lists results in order, and leaves left recursion to the chart.
	Ordered Style = iota
	// Looping runs left recursion as a loop where it can. It finds the same
	// results as Ordered, but not in the same order.
	Looping
	// Memoizing takes polynomial time on whatever has one result at most. It
	// remembers those results, as a packrat parser does (Ford), and leaves any
	// search within them to the chart.
	Memoizing
	styles
)

type opcode uint8

const (
	// Machine.sprint carries out these, as long as nothing unusual comes up.

	opByte      opcode = iota // match the byte arg
	opLiteral                 // match node's text
	opChar                    // match a character of node's class; bytes has its ASCII part
	opStride                  // advance while the next byte is in stride
	opSkip                    // advance past blank
	opSwitch                  // go to targets[table[next symbol]]
	opPeek                    // likewise, by the symbol after blank
	opWord                    // match node's text if one of bytes comes after it, or else go to the address arg
	opSpell                   // go to the target of the first of words after blank, or to the next, or to the last if arg bytes cannot be seen
	opTake                    // advance to arg bytes past the symbol that the latest switch has seen
	opTakeActs                // likewise, and then record acts
	opTakeHold                // hold the position of that symbol, and then opTake
	opSecond                  // fail an arm and go to the address arg, unless the byte after that symbol is one of bytes
	opTry                     // leave a choice point for the address arg; see also foresee
	opCommit                  // drop the latest choice point
	opCall                    // call next, which is depth rules deeper, to return to the address arg
	opReturn                  // from the procedure with the label arg
	opAct                     // record the action in the slot arg, or trace.SameSpan if that is sameSpan
	opHold                    // hold the position, which is cheaper than to push it
	opMark                    // push the position
	opMarkPast                // push the position after blank
	opSpan                    // record the span from start
	opGuard                   // as opSpan, if node's guard accepts the text; it does if that has fewer than arg of bytes
	opOpen                    // push the position, open a section of the trace, and push where
	opMoved                   // pop a position, and fail unless node allows what was consumed since
	opBarrier                 // push the number of choice points
	opCut                     // pop such a number, and drop all later ones
	opMilestone               // advance over bytes; at the first milestone after the position pushed last, go to the address arg

	// Machine.step carries out the rest.

	opFail
	opJump   // never run: link leads next past it
	opMatch  // match node, which is any other leaf
	opLookUp // try the first arm of node from number arg on that its Index allows; see lookUp
	opRewind // drop the latest choice point, and go back to its position
	opPop
	opRetract // pop two positions; if the first is still the current one, go back to the second
	opCheck   // pop what opOpen pushed, and close the section if node accepts its value
	opPermit  // pop a position, and fail unless node permits the text since

	opBind   // pop likewise, and call the parser that node's function returns
	opExtern // call the plan of node
	opWatch  // enter a scope for node
	opLeave  // end, in the trace, what opBind or opExtern began

	opDerive // take the results of node from the chart, one by one
	opResume // always follows opDerive: take the next

	opRecall // use the remembered outcome of the call that follows, and go to the address arg
	opStore  // remember the result of the call before
	opForget // remember that it failed

	opYield // a result
)

// An instruction fills two cache lines, and sprint mostly needs only the first.
type instruction struct {
	op    opcode
	quiet bool // failing here says nothing about the input
	manner
	settles bool  // of an opTry: if its literal is there, no choice point is needed
	start   start // of an opSpan or opGuard
	depth   uint8
	arg     int32
	address int32

	// If next leads through opActs and an opStride, sprint does those in passing,
	// and goes to what is after.
	acts   trace.Acts
	stride *[256]bool
	after  *instruction

	blank *plan.Blank

	// A switch goes to shortcuts[routes[byte]], which is direct[byte] if it has that.
	direct    *[256]*instruction
	routes    *[256]uint8
	shortcuts []*instruction

	next   *instruction
	bytes  *[256]bool
	branch *branch
	node   *plan.Node
	follow *plan.Look
}

// A start says where the position is at which a span began.
type start uint8

const (
	popped start = iota
	kept         // on the stack, where it stays
	held         // by opHold
)

// sameSpan is the arg of an opAct that repeats the latest span.
const sameSpan = -1

// A branch has the targets of a switch or an opSpell, as they were compiled.
type branch struct {
	table   *[plan.Symbols]uint16
	words   []word
	targets []*instruction
	labels  []label // of the targets, until linked
}

// A manner is how a node is to be run.
type manner struct {
	silent  bool // its value is not needed
	first   bool // only its first result is, and it must leave no choice point
	ordered bool // the order of its results matters, even when Looping
}

// A Program is a plan compiled in one style and manner.
type Program struct {
	plan    *plan.Plan
	style   Style
	code    []instruction
	root    int32                // a procedure for the plan's root
	entries map[*plan.Node]int32 // if Memoizing: one for each node that another engine may hand over
	layout  []section
}

// A section is the code of a procedure, from an address up to the next section.
type section struct {
	address int32
	node    *plan.Node
}

// nodeAt returns the node of the procedure that has an address.
func (p *Program) nodeAt(address int32) *plan.Node {
	after := sort.Search(len(p.layout), func(i int) bool { return p.layout[i].address > address })
	return p.layout[max(after-1, 0)].node
}

// Every program begins with these two instructions.
const (
	yieldAddress = 0
	failAddress  = 1
)

type programs [styles][2][2]atomic.Pointer[Program]

var cacheLock sync.Mutex

// For returns the program for p, which it keeps on p for next time.
func For(p *plan.Plan, style Style) *Program { return programFor(p, style, manner{}) }

// SilentFor is For, for a program that records nothing.
func SilentFor(p *plan.Plan, style Style) *Program { return programFor(p, style, manner{silent: true}) }

func programFor(p *plan.Plan, style Style, how manner) *Program {
	cache, _ := p.Programs.Load().(*programs)
	if cache == nil {
		cacheLock.Lock()
		if cache, _ = p.Programs.Load().(*programs); cache == nil {
			cache = new(programs)
			p.Programs.Store(cache)
		}
		cacheLock.Unlock()
	}
	slot := &cache[style][bit(how.silent)][bit(how.first)]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, compile(p, style, manner{silent: how.silent, first: how.first}))
	}
	return slot.Load()
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
