// Package plan prepares a grammar for the engines. It lowers the graph to a
// few kinds of node, and works out what each can match. A plan is made on the
// first run, and kept on the root of the graph.
//
// # An example
//
// A list of digits in brackets, to be matched against a whole input,
//
//	nd.Between(nd.Symbol('['), nd.Many(nd.Digit()), nd.Symbol(']'))
//
// has this plan, which the package's Example prints:
//
//	node                         nullable  first  follow
//	Seq                          false     [      any
//	  Seq                        false     [      end
//	    Seq                      false     [      ]
//	      Drop                   false     [      0-9 ]
//	        Literal "["          false     [      0-9 ]
//	      Seq                    true      0-9    ]
//	        Act 0                true      none   0-9 ]
//	          Empty              true      none   0-9 ]
//	        Many                 true      0-9    ]
//	          Consume            false     0-9    0-9 ]
//	            Act 2            false     0-9    0-9 ]
//	              Span           false     0-9    0-9 ]
//	                Char [0-9]   false     0-9    0-9 ]
//	    Drop                     false     ]      end
//	      Literal "]"            false     ]      end
//	  End                        true      end    any
//
// Lowering has split each sequence into pairs, added the End, and put a Consume
// under the Many, so that no round of it is empty. The brackets are under Drops,
// since their values are not wanted. The Span notes where a digit is, Act 2 makes
// a number of that, and Act 0 opens the list. Those numbers are slots: places in
// an [Instance], which has the functions that the plan calls.
//
// The analyses have then filled in the columns. On the input [12], an engine at
// the Many sees 1, which is in the first set of the Consume and does not follow
// the Many. So it goes round, and need not remember that it could have stopped.
// The same goes for 2, and on ] it can only stop.
//
// # Modes
//
// A node of the graph is lowered once for each [Mode] that it is reached in.
// Under a Layout, each terminal above would have a Skip before it, and the sets
// would be of the byte after the blanks (see [Look]). In the plan that explains
// a failure, each would have an Expect, which notes its name. So a run pays only
// for the features that it uses.
//
// # Files
//
//	lower.go, layout.go, explain.go   from the graph to nodes
//	names.go                          what errors need to know of terminals
//	analysis.go                       nullable, first, follow, and one result at most
//	recursion.go                      left recursion, and cycles
//	certain.go, prefixes.go, index.go what lets an engine loop or choose faster
//	lexed.go                          a grammar with a lexer of its own
//	state.go                          a user's state
//	cost.go, merge.go                 costs, and merged values
//	link.go, exit.go                  the parsers that Bind functions return
package plan

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"unique"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A Kind says what a node matches. Those without a comment are as in graph.
type Kind uint8

const (
	Empty Kind = iota
	Fail
	Literal
	Char
	Scan
	End
	Expect  // the empty string; at the place of a failure, notes what its Role says
	Mark    // the same, at any place
	Log     // the empty string; writes Text to the log
	GateIn  // the empty string, where a recovery may begin
	GateOut // the empty string, where the one begun may end
	Skip    // the blanks of its Mode; only ever a kid of a Seq
	Tight   // the empty string, unless there is a blank
	Seq     // exactly two kids
	Alt
	Fork // the first kid where a failure is being explained, else the second
	Many // the kid, which never matches empty, any number of times
	Consume
	Stay // the kid's results that consume nothing
	// Spaced skips blanks and matches its last kid, but takes no blanks for a
	// result that is empty. For the chart, its first kid is the two in sequence,
	// and its second says whether there is an empty result.
	Spaced
	Rule // Source is nil if the rule only serves to cut a deep graph
	Determ
	Not
	Peek
	Act
	Span
	Drop
	Check
	Bind
	Get
	Scope  // Source is nil at the root: see HidesState
	Merge  // its kid is the same as package packed sees it
	Extern // a node that has a plan of its own; see Linker
)

// A Node is a graph node in one Mode, with what is known about it.
type Node struct {
	Kind   Kind
	Role   Role  // of an Expect or a Mark
	ID     int32 // index in Plan.Nodes
	Slot   int32 // index in Instance.Sources, for nodes that call user code
	Kids   []*Node
	Index  *Index // of an Alt with very many arms
	Text   string
	Source *graph.Node
	Mode   Mode
	Within *Node // the rule in which it was first found, if any
	Next   *Node // see Begins
	Unit   *Plan // of an Extern: the plan of the first node that filled the slot

	// These err towards true, and towards larger sets. Nullable and Passable differ
	// where an empty match depends on what comes next: an End is only Nullable.
	Nullable bool // may consume nothing
	Passable bool // may succeed whatever the next symbol is
	First    Look // the next symbols that it may succeed on, if not Passable
	Follow   Look // the next symbols that what comes after it may succeed on
	Outside  Look // in a Loop: Follow, but for the calls on the left within the Loop

	// Stateful: it may read or change the state, if only through a Bind.
	Stateful bool

	// Single errs towards false: the node has one result at most.
	Single bool

	Loop        *Group // the nodes that call it and that it calls, all on the left
	Cycle       *Group // likewise, but all over the same span
	WatchedLoop *Group // a Loop that it may not be in, if a run finds that it is

	Rank int32 // after every node that it may derive over the same span, Cycle aside
	Core *Node // the node that has its spans in a chart: itself, or one below

	Exit *Exit // of a Bind or an Extern

	Uses           int32 // by other nodes
	Size           int32 // nodes from here down to the nearest rules; saturates
	height         int32
	surelyNullable bool // Nullable, whatever the user's functions say
}

// Ahead returns the next symbols on which n, and then follow, may succeed.
func (n *Node) Ahead(follow Look) Look {
	if n.Passable {
		return n.First.Or(follow)
	}
	return n.First
}

// Opaque reports whether the chart leaves n to the machine, because its
// results depend on more than the spans of its kids.
func (n *Node) Opaque() bool {
	return n.barsLeftRecursion() || n.Kind == Check && n.Single || n.HidesState()
}

// Named reports whether n is a rule that the grammar has, by that name.
func (n *Node) Named() bool { return n.Kind == Rule && n.Source != nil }

// RuleName returns the name of the rule that n is or is in, if there is one.
func (n *Node) RuleName() string {
	switch {
	case n.Named():
		return n.Text
	case n.Within != nil:
		return n.Within.Text
	}
	return ""
}

// Guarded reports whether n is a Span that may refuse its text.
func (n *Node) Guarded() bool { return n.Kind == Span && n.Source.Detail != nil }

// Textual reports whether n is a Check that needs no value.
func (n *Node) Textual() bool { return n.Kind == Check && n.Source.Permits != nil }

// IsException reports whether n is a Check that an automaton can decide as the
// text is read. Under a layout, the text is not all that is read.
func (n *Node) IsException() bool {
	return n.Kind == Check && n.Source.Allowed != nil && n.Mode.Blank == nil
}

// barsLeftRecursion reports whether n needs an outcome of its kid, such as its
// first result or its value, before it can say what it matches itself.
func (n *Node) barsLeftRecursion() bool {
	return n.Kind == Determ || n.Kind == Not || n.Kind == Peek || n.Kind == Bind || n.Kind == Merge || n.Guarded() || n.Updates()
}

// needsMoreThanAByte reports whether the next byte may leave open what n does.
func (n *Node) needsMoreThanAByte() bool {
	switch {
	case n.Opaque(), n.Kind == Check, n.Index != nil:
		return true
	case n.Kind == Scan:
		return n.First.Minus(highBytes) != Set{}
	}
	return n.Kind == Spaced && n.Nullable
}

// A Mode is the context in which a node is lowered. A graph node that is
// reached in two modes becomes two nodes.
type Mode struct {
	Blank    *Blank // skipped before each terminal
	InLayout bool   // inside a Layout
	InBlank  bool

	Log     bool // the run writes down the rules that it tries
	Recover bool // the run may use the fallbacks of Recover nodes
	Quiet   bool // inside a lookahead, where failing is no fault of the input
	Wild    bool // the run explains a failure, so the lookahead may be Wild
	Explain bool // terminals and labels say what they expect
	Linked  bool // reached through a Bind, where token codes are unknown

	Weighted, Muted  bool // see cost.go
	Merging, InMerge bool // see merge.go

	// These are only set if Wild is.
	Checked Checked
	Reading unique.Handle[string] // see BeingRead
}

// A Plan is a grammar ready to run. It is immutable.
type Plan struct {
	Root    *Node
	Start   *Node // what Root has of the grammar itself
	Nodes   []*Node
	Slotted []*Node   // by Slot
	Own     *Instance // the plan with the functions of its own nodes

	Lexicon graph.Lexicon // if it reads tokens, how to give them codes
	Codes   map[any]byte

	Lexer     graph.Lexicon // of the grammar's own, if it has one
	OnlyFirst bool          // it has just the first result of the grammar: see graph.FindFirst

	Template                                     bool // see Linker
	HasLoops, HasCycles, HasBinds, HasChecks     bool
	HasExceptions, HasIndex, HasState, HasMerges bool
	HasOpaque                                    bool // or a Scan, a Check or an Index: what a byte cannot decide

	After *Look // what comes after the root, or nil for anything

	// Programs belongs to package machine, and Prefixes to package prefix.
	Programs, Prefixes atomic.Value
	Packed             sync.Map // belongs to package packed

	shape       string  // of a template; see describe
	sourceIndex []int32 // of a template: by Slot, which of the sources described fills it
	blank       *Blank  // if it is the plan of one
	summary     []byte  // see summarise

	findRecursive sync.Once
	recursive     []bool
	findKeywords  sync.Once
	keywords      *Keywords
}

// An Instance is a plan together with the nodes whose functions it calls.
type Instance struct {
	Plan    *Plan
	Sources []*graph.Node          // by Slot; nil for an Act in a template, whose node would keep all below it alive
	Actions []func(*value.Builder) // by Slot, for Acts
}

// An Error says why a grammar cannot be run.
type Error struct {
	Rules  []string
	Reason string
}

func (e *Error) Error() string { return e.Reason }

// A Variant selects one of the plans of a graph.
type Variant struct {
	Mode
	AsWritten bool // no node gives way to its Whole or its First
	Complete  bool // only parses that reach the end of the input
	Stateful  bool // a Bind has been found to lead to state
	Follow    Look // what comes after the root; the zero Look stands for Anything
	blank     bool // the root, as often as it matches
}

type cachedPlan struct {
	variant  Variant
	plan     atomic.Pointer[Plan]
	building sync.Mutex // so that runs which begin together make one plan
	next     *cachedPlan
}

// Of returns the plan for root, which it keeps on root for next time.
func Of(root *graph.Node, variant Variant) (*Plan, error) {
	if root == nil {
		return nil, errZeroParser
	}
	c := cacheOf(root, variant)
	if p := c.plan.Load(); p != nil {
		return p, nil
	}
	c.building.Lock()
	defer c.building.Unlock()
	if c.plan.Load() == nil {
		p, err := build(root, variant, nil)
		if err != nil {
			return nil, err // which is not kept: a rule may yet be defined
		}
		c.plan.Store(p)
	}
	return c.plan.Load(), nil
}

func cacheOf(root *graph.Node, variant Variant) *cachedPlan {
	for {
		old := root.Compiled.Load()
		head, _ := old.(*cachedPlan)
		for c := head; c != nil; c = c.next {
			if c.variant == variant {
				return c
			}
		}
		root.Compiled.CompareAndSwap(old, &cachedPlan{variant: variant, next: head})
	}
}

// build lowers root and analyses it. Each analysis needs those before it.
func build(root *graph.Node, variant Variant, t *template) (*Plan, error) {
	p, err := lower(root, variant, t)
	if err != nil {
		return nil, err
	}
	parents, order := p.parents(), p.kidsFirst()
	p.findFirsts(parents, order)
	if err := p.findLoops(); err != nil {
		return nil, err
	}
	p.findSingles(parents, order)
	p.findStateful(parents, order)
	slices.Reverse(order)
	if variant.Follow != (Look{}) {
		p.After = new(variant.Follow)
	}
	p.findFollows(order, cmp.Or(variant.Follow, Anything))
	p.findExits(order)
	p.indexChoices()
	p.findCycles()
	if err := p.refuseEndlessChanges(parents, order); err != nil {
		return nil, err
	}
	p.HasOpaque = slices.ContainsFunc(p.Nodes, (*Node).needsMoreThanAByte)
	p.HasExceptions = slices.ContainsFunc(p.Slotted, (*Node).IsException)
	p.summary = summarise(p.Root, variant.Blank)
	if variant.blank {
		p.blank = newBlank(p, root)
	}
	return p, nil
}
