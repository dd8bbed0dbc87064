// Package tokenizer is the lexer of a grammar that has one of its own, with the
// meaning that ANTLR gives it. Unlike that of package lex it has modes, recursive
// rules and non-greedy loops, so its automaton may be endless, and is built on demand.
//
// The rules are compiled to one program. A thread is a place in that, with a stack
// of calls, and a state of the automaton is a list of threads in order of preference.
// The longest match wins, and among equals the first rule. Order within a rule matters
// only to a non-greedy loop: in
//
//	COMMENT : '/*' .*? '*/' ;
//
// the thread that leaves the loop comes before the one that goes round. Once it has
// reached the end of the rule, the threads after it that have been in such a loop are
// dropped, and so the comment stops at the first closer.
package tokenizer

import (
	"reflect"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/ambi/ambi/internal/graph"
)

// A Type is a kind of token.
type Type uint16

const (
	Invalid Type = iota // the rest of a text, from a place where no rule matches
	EOF
	FirstType

	MaxTypes = 1<<16 - 2
)

// A Definition says what a Type is called.
type Definition struct {
	Name    string
	Literal string // if that is its only text
}

// String returns the name for messages.
func (d Definition) String() string {
	if d.Literal != "" {
		return strconv.Quote(d.Literal)
	}
	return d.Name
}

// An Outcome is what becomes of the text that a rule has matched.
type Outcome uint8

const (
	Emit Outcome = iota
	Skip
	More // it is the beginning of the next match
)

// A Rule is a way to begin or end a token.
type Rule struct {
	// Pattern has only the kinds Empty, Fail, Char, End, Seq, Alt, Repeat and Rule,
	// and no left recursion. A Repeat is from 0 or 1 times, without a bound.
	Pattern *graph.Node
	Mode    int
	Type    Type
	Outcome Outcome
	Channel int // 0 is the parser's
	Changes []Change
}

// A Change sets the mode, after pushing the present one if Push is set, or else pops it.
type Change struct {
	Mode      int
	Push, Pop bool
}

// Modes is a stack of modes. Nil has only the default one.
type Modes struct {
	top   int
	below *Modes
	depth int
}

func (m *Modes) current() int {
	if m == nil {
		return 0
	}
	return m.top
}

// after returns the modes that r leaves, or reports false if it pops the last.
func (m *Modes) after(r *Rule) (*Modes, bool) {
	for _, change := range r.Changes {
		var old Modes
		if m != nil {
			old = *m
		}
		switch {
		case change.Pop && old.depth == 0:
			return m, false
		case change.Pop:
			m = old.below
		case change.Push:
			m = &Modes{change.Mode, m, old.depth + 1}
		default:
			m = &Modes{change.Mode, old.below, old.depth}
		}
	}
	return m, true
}

// A Lexer is safe to use from many goroutines.
type Lexer struct {
	Types    []Definition // by Type
	Channels []string

	rules   []Rule
	byMode  [][]int32
	entries []int32 // by rule
	program
	alphabet

	starts   []atomic.Pointer[state] // by mode
	building sync.Mutex
	cache

	samples sync.Map      // by sampleKey
	givenUp atomic.Uint32 // searches for those
}

// New compiles a lexer that has so many modes.
func New(types []Definition, channels []string, modes int, rules []Rule) *Lexer {
	l := &Lexer{Types: types, Channels: channels, rules: rules, byMode: make([][]int32, modes), starts: make([]atomic.Pointer[state], modes)}
	c := newCompiler(&l.program)
	for i, r := range rules {
		l.byMode[r.Mode], l.entries = append(l.byMode[r.Mode], int32(i)), append(l.entries, c.node(r.Pattern, finish))
	}
	c.drain()
	l.alphabet = newAlphabet(l.classes)
	return l
}

// Of returns the lexer whose tokens root reads, or nil.
func Of(root *graph.Node) *Lexer {
	if lexed := graph.FindLexed(root); lexed != nil {
		return lexed.Lexicon.(*Lexer)
	}
	return nil
}

// Equal reports whether two lexers have the same rules in the same order, and so the same types.
func (l *Lexer) Equal(other *Lexer) bool {
	sameRule := func(a, b Rule) bool {
		a.Pattern, b.Pattern = nil, nil
		return reflect.DeepEqual(a, b)
	}
	return slices.Equal(l.Types, other.Types) && slices.Equal(l.entries, other.entries) && slices.EqualFunc(l.rules, other.rules, sameRule) &&
		reflect.DeepEqual(l.program, other.program)
}

// Encode makes l a [graph.Lexicon], for [Tokens] whose keys are their types.
func (l *Lexer) Encode(tokens any, codes map[any]byte, out []byte) {
	byType := make([]byte, len(l.Types))
	for key, code := range codes {
		byType[key.(Type)] = code
	}
	for i, t := range tokens.(*Tokens).Types {
		out[i] = byType[t]
	}
}

// Terminal returns the node that matches a token of one type.
func (l *Lexer) Terminal(t Type) *graph.Node {
	n := l.AnyOf(l.Types[t].String(), graph.Union(graph.Range{Lo: rune(t), Hi: rune(t)}))
	n.Lexicon, n.Key = l, t
	return n
}

// AnyOf returns the node that matches a token whose type is in a class.
func (l *Lexer) AnyOf(name string, types *graph.Class) *graph.Node {
	n := graph.Detailed(graph.Scan, graph.Detail{Min: 1, Types: types, Scan: func(in *graph.Input, pos int) int {
		if pos < len(in.Text) && types.Has(rune(in.Tokens.(*Tokens).Types[pos])) {
			return pos + 1
		}
		in.SawEnd = in.SawEnd || pos == len(in.Text)
		return -1
	}})
	n.Text = name
	return n
}
