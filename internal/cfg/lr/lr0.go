// Package lr builds the LR automata of a grammar that has no optional parts, and
// whose start symbol is in no rule.
//
// The LR(0) automaton has the states and the transitions. Lookaheads are kept
// apart from it, so that any way of finding them can share it. [Deterministic]
// finds those of canonical LR(1). A [Table] has those of LALR(1), and settles its
// conflicts by precedence as bison does. What is left can be run by a [Parser], or
// made a grammar again by [Table.Restrict]. [Table.Conflicts] lists what is not settled.
package lr

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// An Item is a rule of a symbol, of which Dot parts have been read.
type Item struct {
	Symbol    cfg.Symbol
	Rule, Dot int32
}

// A State is the items that the input so far may be within.
type State struct {
	// Kernel is the items that have read something, in order. Items is those, and
	// then the rules that they predict. The first state has no kernel.
	Kernel, Items []Item
	Transitions   []Transition // in the order of keyOf
}

// A Transition reads a letter or, if that is negative, a nonterminal.
type Transition struct {
	Letter      int
	Nonterminal cfg.Symbol
	To          int     // the number of a state
	Moved       []int32 // for each item of that state's kernel, where it comes from in Items
}

// An Automaton is an LR(0) automaton. Its states are numbered from 0, and each
// is worked out when first asked for. Rules that have no match are left out.
type Automaton struct {
	*cfg.Lengths
	states    []*State
	byKernel  map[string]int
	predicted []*State // by symbol: the last state to predict it
	moves     []int64  // memory for addTransitions
}

// New returns the automaton of a grammar.
func New(l *cfg.Lengths) *Automaton {
	return &Automaton{Lengths: l, states: []*State{{}}, byKernel: map[string]int{}, predicted: make([]*State, len(l.Symbols))}
}

// Len returns the number of states that are known so far.
func (a *Automaton) Len() int { return len(a.states) }

// Rest returns the parts that an item has yet to read.
func (a *Automaton) Rest(it Item) []cfg.Part {
	return a.Symbols[it.Symbol].Rules[it.Rule].Parts[it.Dot:]
}

// State returns the state numbered n, which may make others known.
func (a *Automaton) State(n int) *State {
	s := a.states[n]
	if s.Items == nil {
		a.close(s)
		a.addTransitions(s)
	}
	return s
}

func (a *Automaton) close(s *State) {
	s.Items = slices.Clip(s.Kernel)
	if s.Kernel == nil {
		a.predict(s, a.Start.Symbol)
	}
	for i := 0; i < len(s.Items); i++ {
		if rest := a.Rest(s.Items[i]); len(rest) > 0 && a.predicted[rest[0].Symbol] != s {
			a.predict(s, rest[0].Symbol)
		}
	}
}

func (a *Automaton) predict(s *State, symbol cfg.Symbol) {
	a.predicted[symbol] = s
	for i, r := range a.Symbols[symbol].Rules {
		if a.MinOf(r.Parts...) != cfg.Infinite {
			s.Items = append(s.Items, Item{symbol, int32(i), 0})
		}
	}
}

// keyOf orders transitions: by letter, and then by nonterminal.
func (a *Automaton) keyOf(letter int, nonterminal cfg.Symbol) int {
	if letter < 0 {
		return a.Letters + 1 + int(nonterminal)
	}
	return letter
}

func (a *Automaton) addTransitions(s *State) {
	moves, count := a.moves[:0], 0 // each is a key, and below it the index of an item
	for i, it := range s.Items {
		switch rest := a.Rest(it); {
		case len(rest) == 0:
		case a.Terminal(rest[0].Symbol):
			for letter := range a.Symbols[rest[0].Symbol].Letters.All {
				moves = append(moves, int64(letter)<<32|int64(i))
			}
		default:
			moves = append(moves, int64(a.keyOf(-1, rest[0].Symbol))<<32|int64(i))
		}
	}
	slices.Sort(moves)
	items := make([]int32, len(moves))
	for i, move := range moves {
		items[i] = int32(move)
		if i == 0 || move>>32 != moves[i-1]>>32 {
			count++
		}
	}
	s.Transitions, a.moves = make([]Transition, 0, count), moves
	for from, to := 0, 0; from < len(moves); from = to {
		t := Transition{Letter: int(moves[from] >> 32), Nonterminal: -1}
		for to < len(moves) && int(moves[to]>>32) == t.Letter {
			to++
		}
		if t.Letter > a.Letters {
			t.Letter, t.Nonterminal = -1, cfg.Symbol(t.Letter-a.Letters-1)
		}
		t.Moved = items[from:to]
		slices.SortFunc(t.Moved, func(x, y int32) int { return compareItems(s.Items[x], s.Items[y]) })
		t.To = a.successor(s, t.Moved)
		s.Transitions = append(s.Transitions, t)
	}
}

// successor returns the number of the state in which some items of s have read one more part.
func (a *Automaton) successor(s *State, moved []int32) int {
	key := make([]byte, 0, 64)
	for _, i := range moved {
		for _, n := range [...]int32{int32(s.Items[i].Symbol), s.Items[i].Rule, s.Items[i].Dot} {
			key = binary.AppendUvarint(key, uint64(n))
		}
	}
	if n, ok := a.byKernel[string(key)]; ok {
		return n
	}
	kernel := make([]Item, len(moved))
	for k, i := range moved {
		kernel[k] = s.Items[i]
		kernel[k].Dot++
	}
	a.byKernel[string(key)] = len(a.states)
	a.states = append(a.states, &State{Kernel: kernel})
	return len(a.states) - 1
}

func compareItems(a, b Item) int {
	return cmp.Or(cmp.Compare(a.Symbol, b.Symbol), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Dot, b.Dot))
}
