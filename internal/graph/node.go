// Package graph is a grammar as its author wrote it: the untyped nodes that
// the combinators make. Nodes are immutable, but for a rule's one definition.
package graph

import (
	"sync/atomic"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/text/automaton"
)

// A Kind says what a node matches, and what it leaves on the value stacks.
// Unless stated, a node leaves whatever its kids leave.
type Kind uint8

const (
	Empty   Kind = iota // the empty string
	Fail                // nothing, with Text as the message; its kid, if any, is tried only to explain a failure, and must fail too
	Invalid             // a combinator misused; Text says how
	Literal             // Text, which is valid UTF-8
	Char                // one character of Class
	Scan                // what Detail.Scan accepts; Text is its name
	End                 // the end of the input
	Seq                 // the kids in turn; errors in them say that they were reading Text
	Alt                 // each kid
	Repeat              // the kid, Min to Max times
	Consume             // the kid's results that consume something
	Rule                // the kid, which may lead back here; Text is the name
	Label               // the kid, called Text in errors
	Determ              // the kid's first result
	Not                 // the empty string, if the kid fails; leaves nothing
	Peek                // the kid's first result, without consuming
	Act                 // the kid, and then Action is run
	Span                // the kid, and then its span is pushed
	Drop                // the kid; leaves nothing
	Check               // the kid's results that pass Test
	Bind                // the kid, then the node that Continue returns
	Layout              // the kid, with Blank skipped before terminals; without Detail, with nothing
	Tight               // the kid, if no blank comes before it
	Lines               // the first kid, with blanks that stop at the end of a line; the second takes the last lines
	Blanks              // those that would be skipped; only as the kid of a Span, which then has them
	Recover             // the first kid; in a run that recovers, the second may stand in for it
	Get                 // the empty string; leaves the Store as the Builder's Scalar
	Scope               // the kid, after which Variable is as it was before
	Merge               // the kid, with one result for each end, by Fold; Action pushes that
	Lexed               // the kid, on the tokens that Lexicon cuts the text into; Action comes first, with the span of no tokens
)

// Unbounded is the Max of a repetition that has none.
const Unbounded = -1

// A Node is one combinator.
type Node struct {
	Kind  Kind
	Part  bool   // a Rule is only a part of the one that has its name
	size  uint8  // nodes below and including this one, up to rules; saturates
	epoch uint32 // see NewEpoch
	Kids  []*Node
	Text  string

	Action   func(*value.Builder)
	Continue func(*value.Builder) (*Node, value.Deferred)
	*Detail

	// Compiled belongs to package plan.
	Compiled atomic.Value

	inline [2]*Node // backs Kids, to save an allocation
}

// Detail holds the fields that few nodes need.
type Detail struct {
	Class    *Class
	Min, Max int
	Lazy     bool // a Repeat from 0 or 1 without a bound tries the fewest rounds first

	// Scan returns the end of the match at pos, or -1. The match is not empty
	// if Min is 1. One that is not empty begins with a character of Class, if set.
	Scan      func(in *Input, pos int) int
	AnySymbol bool // the Scan matches just one character or token, whichever that is
	BlackBox  bool // it is a user's function, which cannot say whether it has seen the end
	// Pattern is the regular expression that a Scan stands for, if any.
	Pattern string
	// Reserved, if set, is a regular expression for the matches of the Scan that are refused.
	Reserved string
	// Token is what the Scan matches, if a lexer decides that.
	Token Token
	// Rank is set on a node that matches only where a lexer has chosen it.
	Rank Rank
	// Spelling, in place of that, matches every text that the Scan can. Only errors run it.
	Spelling  *Node
	Automaton *automaton.Automaton // matches all that the Scan does, and tells errors how far it got
	Length    int                  // of every match, if the Scan takes any symbols
	// A Scan with a Lexicon matches one token, and only if its key is Key.
	Lexicon Lexicon
	Key     any
	// A Scan with Types matches one token of a grammar's own lexer, if its type is among them.
	Types *Class

	// Test pushes a value on stack number Stack, and says why it is refused.
	Test  func(*value.Builder) error
	Stack int
	// A Check whose value is a scalar also has Convert, which is Test but returns
	// the value. Then its Action pushes the Builder's Scalar.
	Convert func(*value.Builder) (value.Scalar, error)
	// A Check that has Permits instead looks only at its span, and leaves what its
	// kid does. If it also has Allowed, that accepts the same among the texts of
	// the kid, and can tell when to give up on one.
	Permits func(m *meter.Meter, in *Input, start, end int) bool
	Allowed *automaton.Difference

	// Meaning, on a Scan or a Check that decides by a function, is what that is made from.
	// It is never run, but two such nodes do the same if they are otherwise alike.
	Meaning *Node

	// A Check that has Update changes the state, by the value that Test has pushed.
	Update   func(b *value.Builder, from value.Store) value.Store
	Variable *value.Variable

	// These are for an Act: see WithCost.
	Weighted *Node
	Cost     float64

	// Fold takes the kid's value, and returns what that makes together with those so far, or nil.
	Fold func(b *value.Builder, soFar any) any

	// Guard, on a Span whose kid has one result at most, may refuse its text.
	// It need not be asked about a text of fewer than Max characters of Class.
	Guard func(text string) error

	Blank *Node
	Open  bool // the Layout leaves the blanks after it, even if it is the outermost

	// Whole, on a Seq, may stand for it where only the end of the input can follow.
	// It leaves the same, and has one result at most: see FindWhole.
	Whole *Node

	// First, on a Lexed node, is like Whole but has just the first result. If
	// Complete is set, every result of the node reaches the end of the input.
	First    *Node
	Complete bool

	// Define gives a Rule its kid when that is first needed, in place of Kids.
	Define func() *Node
}

// New returns a node with the given kids. A nil kid stands for a parser that
// was never initialised, and is reported when the grammar is first run.
func New(kind Kind, kids ...*Node) *Node {
	n := &Node{Kind: kind, epoch: epoch.Load()}
	n.Kids = append(n.inline[:0], kids...)
	size := 1
	for _, kid := range kids {
		if kid != nil {
			size += int(kid.size)
		}
	}
	n.size = uint8(min(size, 255))
	return n
}

// Named returns a node whose Text is set.
func Named(kind Kind, text string, kids ...*Node) *Node {
	n := New(kind, kids...)
	n.Text = text
	return n
}

// Detailed returns a node whose Detail is set.
func Detailed(kind Kind, detail Detail, kids ...*Node) *Node {
	n := New(kind, kids...)
	n.Detail = &detail
	return n
}

// EachChar is the Text of an Act on the Span of a Char, if its action takes a span of any
// number of such characters, and does for each what it would for that alone.
const EachChar = "each"

// Then returns a node that runs action after kid.
func Then(kid *Node, action func(*value.Builder)) *Node {
	n := New(Act, kid)
	n.Action = action
	return n
}

// FindWhole returns the node that has a Whole, if root only adds a value to that,
// and the end of the input must follow: because complete is set, or as in Just.
func FindWhole(root *Node, complete bool) *Node {
	n := withoutValue(root)
	for n != nil && n.Kind == Seq && len(n.Kids) == 2 && isEnd(withoutValue(n.Kids[1])) {
		n, complete = withoutValue(n.Kids[0]), true
	}
	if !complete || n == nil || n.Detail == nil || n.Whole == nil {
		return nil
	}
	return n
}

func isEnd(n *Node) bool { return n != nil && n.Kind == End }

func withoutValue(n *Node) *Node {
	for n != nil && n.Detail == nil && (n.Kind == Act || n.Kind == Span || n.Kind == Drop) {
		n = n.Kids[0]
	}
	return n
}

// FindFirst returns the Lexed node, if root only adds a value or a test to that, and
// the end of the input must follow.
func FindFirst(root *Node, complete bool) *Node {
	for n := root; n != nil; n = n.Kids[0] {
		switch {
		case n.Kind == Lexed && (complete || n.Complete):
			return n
		case n.Kind == Seq && len(n.Kids) == 2 && isEnd(withoutValue(n.Kids[1])):
			complete = true
		case n.Kind == Check && n.Update == nil, n.Kind == Label, n.Kind == Act, n.Kind == Span, n.Kind == Drop:
		default:
			return nil
		}
	}
	return nil
}

// FindLexed returns the Lexed node that root begins with, or nil.
func FindLexed(root *Node) *Node {
	const mostSteps = 200 // since a rule may lead back to itself
	todo := []*Node{root}
	for steps := 0; len(todo) > 0 && steps < mostSteps; steps++ {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch {
		case n == nil, n.Kind == Literal, n.Kind == Char, n.Kind == Scan && !n.AnySymbol:
			return nil
		case n.Kind == Lexed:
			return n
		}
		for i := min(len(n.Kids), mostSteps) - 1; i >= 0; i-- {
			todo = append(todo, n.Kids[i])
		}
	}
	return nil
}

// Size counts the nodes from n down to the nearest rules, up to 255.
func (n *Node) Size() int { return int(n.size) }

var epoch atomic.Uint32

// NewEpoch returns a time stamp that tells the nodes made so far from those
// made later, which is how a run knows what a Bind function has just built.
// The answer only steers what is cached, never what is parsed.
func NewEpoch() uint32 { return epoch.Add(1) }

// Before reports whether n was made before NewEpoch returned stamp.
func (n *Node) Before(stamp uint32) bool { return int32(stamp-n.epoch) > 0 }
