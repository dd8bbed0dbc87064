// Package machine is the backtracking engine. It compiles a plan to
// instructions that try the alternatives of a grammar in list order, as the
// textbook's parsers do. It builds no value, but only writes a trace.
//
// # An example
//
// A list of digits in brackets, whose plan package plan shows,
//
//	nd.Between(nd.Symbol('['), nd.Many(nd.Digit()), nd.Symbol(']'))
//
// compiles to this, which the package's Example prints. The addresses left out
// are mostly jumps, which are never run, since each instruction points to the next.
//
//	 2  byte "["
//	 3  act 0
//	 4  switch [0-9] -> 8, "]" -> 19, else -> 5
//	 5  fail
//	 8  hold
//	 9  stride [0-9]
//	10  span
//	11  act 2 -> 4
//	19  byte "]"
//	20  match end
//	21  return
//
// On the input [12], the machine matches the bracket and writes "act 0" to the
// trace, which will open the list. The switch sees 1, and goes to 8. There the
// position is held in a register, both digits are passed, and "span 1-3" and
// "act 2" are written. Then the switch sees the closing
// bracket, and the return at 21 yields a result. No action has run so far: they
// do when the trace is replayed.
//
// # Choices
//
// The switch is made from what each arm, and whatever follows it, can begin with
// (Lepigre and Raffalli, DeCaP). Here no byte suits two arms, so the machine runs
// straight through, like hand-written recursive descent. If a digit could also
// follow the list, the switch would lead to a try, which leaves a choice point:
// an address, a position, the top frame and the length of the trace. A failure
// goes back to the latest choice point, and so does a request for another result.
//
// Rules are procedures. Their frames are linked to their parents within one
// array, and a choice point pins those below it, as in Warren's Prolog machine.
// So backtracking restores the whole call stack by one index.
//
// # What makes it fast
//
// None of these changes a result.
//
//   - A stride: a loop over single bytes that records nothing and leaves no choice
//     point is one instruction, which advances while the byte is in a set.
//   - Fusing: 11 is not run by itself, since 10 also writes the actions after it.
//   - Shortcuts: once 4 has seen a digit, 9 is sure to match. So for a digit, 4
//     really goes to one instruction that holds the position and advances.
//   - Where one byte leaves several arms, whole literals are compared.
//
// # Files
//
//	compile.go, choice.go, span.go     from a plan to instructions
//	convert.go                         Checks that make a number of a text
//	assemble.go, link.go               labels, addresses and fusing
//	shortcut.go                        shortcuts
//	prefix.go, literal.go, lookup.go   choices that are decided by literals
//	machine.go, fast.go, slow.go       the stacks, and the two halves of the interpreter
//	loop.go, derive.go                 left recursion: as a loop, or by another engine
//	scope.go                           calls of other programs, as by Bind
//	suspend.go                         pausing, for the runs that recover
//	memo.go, budget.go                 remembered results, and when to give up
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

// An opcode says what an instruction does. Its comment names the fields of the
// instruction that it uses.
type opcode uint8

const (
	// Machine.runFast carries out these, as long as nothing unusual comes up.

	opByte         opcode = iota // match the byte arg
	opLiteral                    // match node's text
	opChar                       // match a character of node's class; bytes has its ASCII part
	opStride                     // advance while the next byte is in stride
	opWideStride                 // if a character beyond ASCII is next, advance over those of node's class, and over bytes
	opSkip                       // advance past blank
	opSwitch                     // go to targets[table[next symbol]]
	opSwitchPast                 // likewise, by the symbol after blank
	opKeyword                    // match node's text if one of bytes comes after it, or else go to the address arg
	opSwitchPrefix               // go to a target by which of words comes after blank; the longest has arg bytes
	opAdvance                    // advance to arg bytes past the symbol that the latest switch has seen
	opAdvanceActs                // likewise, and then record acts
	opAdvanceHold                // hold the position of that symbol, and then opAdvance
	opSecondByte                 // fail an arm and go to the address arg, unless the byte after that symbol is one of bytes
	opTry                        // leave a choice point for the address arg; see also attachLiteral
	opCommit                     // drop the latest choice point
	opCall                       // call next, which is depth rules deeper, to return to the address arg
	opReturn                     // from the procedure with the label arg
	opAct                        // record the action in the slot arg, or trace.SameSpan if that is sameSpan
	opHold                       // hold the position, which is cheaper than to push it
	opMark                       // push the position
	opMarkPast                   // push the position after blank
	opSpan                       // record the span from start
	opGuard                      // as opSpan, if node's guard accepts the text; it does if that has fewer than arg of bytes
	opOpen                       // push the position, open a section of the trace, and push where
	opMoved                      // pop a position, and fail unless node allows what was consumed since
	opBarrier                    // push the number of choice points
	opCut                        // pop such a number, and drop all later ones
	opCheckpoint                 // advance over bytes; at the first checkpoint after the position pushed last, go to the address arg
	opStrideBefore               // advance over bytes, up to the horizon
	opExpect                     // nothing, if the symbol after blank is before the horizon; or else opMatch
	opDelimiter                  // note the byte arg as a delimiter that ends here

	// Machine.runSlow carries out the rest.

	opFail
	opJump   // never run: link leads next past it
	opMatch  // match node, which is any other leaf
	opLookUp // try the first arm of node from number arg on that its Index allows; see lookUp
	opRewind // drop the latest choice point, and go back to its position and state
	opPop
	opUnskip  // pop two positions; if the first is still the current one, go back to the second
	opCheck   // pop what opOpen pushed, and close the section if node accepts its value
	opConvert // record the scalar that node makes of the text from start, or fail
	opPermit  // pop a position, and fail unless node permits the text since

	opGet     // record the user's state
	opSave    // push it
	opRestore // pop one, and give node's variable the value that it has there

	opBind   // pop as opCheck does, and call the parser that node's function returns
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

// An instruction fills two cache lines, and runFast mostly needs only the first.
type instruction struct {
	op    opcode
	quiet bool // failing here says nothing about the input
	demand
	decisive bool  // of an opTry: if its literal is there, no choice point is needed
	start    start // of an opSpan, opGuard or opConvert
	depth    uint8
	arg      int32
	address  int32

	// When the instruction has succeeded, runFast writes acts, advances over the bytes
	// of stride, and goes to after. Those stand for next and what follows; see fuse.
	acts   trace.Acts
	stride *[256]bool
	after  *instruction

	blank *plan.Blank

	// In runFast a switch goes to shortcuts[routes[byte]]. In a small program,
	// direct[byte] gives the same with one load less.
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

// A branch has the targets of a switch or an opSwitchPrefix, as they were compiled.
type branch struct {
	table   *[plan.Symbols]uint16
	words   []word
	targets []*instruction
	labels  []label // of the targets, until linked
}

// A demand is what the context of a node needs of it. A node is compiled once for each.
type demand struct {
	silent  bool // its value is not needed
	first   bool // only its first result is, and it must leave no choice point
	ordered bool // the order of its results matters, even when Looping
}

// A Program is a plan compiled in one style and demand.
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
func For(p *plan.Plan, style Style) *Program { return programFor(p, style, demand{}) }

// SilentFor is For, for a program that records nothing.
func SilentFor(p *plan.Plan, style Style) *Program { return programFor(p, style, demand{silent: true}) }

func programFor(p *plan.Plan, style Style, how demand) *Program {
	cache, _ := p.Programs.Load().(*programs)
	if cache == nil {
		cacheLock.Lock()
		cache, _ = p.Programs.Load().(*programs)
		if cache == nil {
			cache = new(programs)
			p.Programs.Store(cache)
		}
		cacheLock.Unlock()
	}
	slot := &cache[style][bit(how.silent)][bit(how.first)]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, compile(p, style, demand{silent: how.silent, first: how.first}))
	}
	return slot.Load()
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
