package cfg

import (
	"encoding/binary"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
)

// A PrefixAutomaton tells whether a terminal can come after those read so far,
// in any grammar whose parts are not optional. It is Earley's recogniser on the
// states of an LR(0) automaton (Aycock and Horspool, "Practical Earley parsing"),
// so a rule that is predicted costs nothing. A rule is completed only before a
// terminal that can follow it, which keeps a right-recursive list linear.
//
// The states are made as they are needed. It is safe to use from many goroutines.
type PrefixAutomaton struct {
	grammar  *Grammar
	nullable Counts
	follow   []*Set    // by symbol
	dots     []Symbol  // the parts of all rules, each rule ended by the complement of its symbol
	rules    [][]int32 // by symbol: where its rules begin in dots
	start    *dotState

	mutex  sync.Mutex
	states map[string]*dotState
}

// A dotState is some places in rules, with those that nullable symbols lead on to.
type dotState struct {
	dots      []int32
	completed []Symbol
	predicted *dotState // the rules that begin here, if any do
	symbols   []Symbol  // that can come next, in order
	next      []atomic.Pointer[dotState]
}

// NewPrefixAutomaton returns that of g, in which each terminal is one letter.
func NewPrefixAutomaton(g *Grammar) *PrefixAutomaton {
	a := &PrefixAutomaton{grammar: g, nullable: g.Nullable(), rules: make([][]int32, len(g.Symbols)), states: map[string]*dotState{}}
	a.dots = []Symbol{g.Start.Symbol, ^Symbol(len(g.Symbols))}
	productive := g.Productive()
	for s, d := range g.Symbols {
		for _, r := range d.Rules {
			if slices.ContainsFunc(r.Parts, func(p Part) bool { return !productive.Has(p) }) {
				continue
			}
			a.rules[s] = append(a.rules[s], int32(len(a.dots)))
			for _, p := range r.Parts {
				a.dots = append(a.dots, p.Symbol)
			}
			a.dots = append(a.dots, ^Symbol(s))
		}
	}
	a.follow = append(g.Follows(a.nullable, Measure(g).Firsts()), nil) // nothing follows the rule that has the start in it
	a.start = a.kernel([]int32{0})
	return a
}

// kernel returns the state for dots, with its predictions.
func (a *PrefixAutomaton) kernel(dots []int32) *dotState {
	s := a.state(a.closure(dots, false))
	var begun []int32
	for _, symbol := range s.symbols {
		begun = append(begun, a.rules[symbol]...)
	}
	if begun != nil && s.predicted == nil {
		s.predicted = a.state(a.closure(begun, true))
	}
	return s
}

// closure returns dots, with those after nullable symbols and, if predict is
// set, with the beginnings of the rules that come next.
func (a *PrefixAutomaton) closure(dots []int32, predict bool) []int32 {
	closed, predicted := map[int32]bool{}, map[Symbol]bool{}
	for ; len(dots) > 0; dots = dots[1:] {
		dot, next := dots[0], a.dots[dots[0]]
		if !closed[dot] && next >= 0 && a.nullable[next] > 0 {
			dots = append(dots, dot+1)
		}
		if predict && next >= 0 && !predicted[next] {
			dots, predicted[next] = append(dots, a.rules[next]...), true
		}
		closed[dot] = true
	}
	return slices.Sorted(maps.Keys(closed))
}

func (a *PrefixAutomaton) state(dots []int32) *dotState {
	key, _ := binary.Append(nil, binary.LittleEndian, dots)
	if s := a.states[string(key)]; s != nil {
		return s
	}
	s := &dotState{dots: dots}
	for _, dot := range dots {
		if next := a.dots[dot]; next < 0 {
			s.completed = append(s.completed, ^next)
		} else {
			s.symbols = append(s.symbols, next)
		}
	}
	slices.Sort(s.symbols)
	s.symbols, s.completed = slices.Compact(s.symbols), slices.Compact(s.completed)
	s.next, a.states[string(key)] = make([]atomic.Pointer[dotState], len(s.symbols)), s
	return s
}

// after returns the state that symbol leads to from s. Either state may be nil.
func (a *PrefixAutomaton) after(s *dotState, symbol Symbol) *dotState {
	if s == nil {
		return nil
	}
	i, ok := slices.BinarySearch(s.symbols, symbol)
	if !ok {
		return nil
	}
	if next := s.next[i].Load(); next != nil {
		return next
	}
	var moved []int32
	for _, dot := range s.dots {
		if a.dots[dot] == symbol {
			moved = append(moved, dot+1)
		}
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	next := a.kernel(moved)
	s.next[i].Store(next)
	return next
}

// A Prefix is the terminals that have been read. It keeps only what the rules
// in progress need.
type Prefix struct {
	automaton *PrefixAutomaton
	step      func(n int)
	items     []stateItem // as the last terminal left them

	closed, shifted itemSet // scratch
}

// A stateItem is a state, and the items at the place where its rules began.
type stateItem struct {
	state  *dotState
	origin *[]stateItem
}

// Begin returns the empty prefix. Step is told of the work that it does.
func (a *PrefixAutomaton) Begin(step func(n int)) *Prefix {
	return &Prefix{automaton: a, step: step, items: []stateItem{{state: a.start}}}
}

// Size returns the number of ways in which the prefix is being read.
func (p *Prefix) Size() int { return len(p.closed.list) }

// Read adds a word that may be any of some terminals. If none of them can come
// next, it reports false and leaves the prefix as it is.
func (p *Prefix) Read(terminals []Symbol) bool {
	p.complete(terminals)
	here := new([]stateItem)
	p.shifted.reset()
	for _, t := range terminals {
		p.advance(&p.shifted, p.closed.list, here, t)
	}
	if len(p.shifted.list) == 0 {
		return false
	}
	for _, it := range p.closed.list {
		if it.state.predicted != nil {
			*here = append(*here, it)
		}
	}
	p.items = append(p.items[:0], p.shifted.list...)
	return true
}

// Expects reports whether a terminal can come next.
func (p *Prefix) Expects(terminal Symbol) bool {
	p.complete([]Symbol{terminal})
	return slices.ContainsFunc(p.closed.list, func(it stateItem) bool {
		return p.automaton.after(it.state, terminal) != nil || p.automaton.after(it.state.predicted, terminal) != nil
	})
}

// complete sets p.closed to the items, and to what their rules lead on to if they end here.
func (p *Prefix) complete(next []Symbol) {
	p.closed.reset()
	for _, it := range p.items {
		p.closed.add(it)
	}
	for i := 0; i < len(p.closed.list); i++ {
		it := p.closed.list[i]
		for _, symbol := range it.state.completed {
			if p.automaton.canFollow(symbol, next) {
				p.advance(&p.closed, *it.origin, it.origin, symbol)
			}
		}
	}
}

func (a *PrefixAutomaton) canFollow(s Symbol, terminals []Symbol) bool {
	return slices.ContainsFunc(terminals, func(t Symbol) bool { return a.follow[s].Meets(a.grammar.Symbols[t].Letters) })
}

// advance adds to a set what symbol makes of the items at a place.
func (p *Prefix) advance(to *itemSet, items []stateItem, place *[]stateItem, symbol Symbol) {
	p.step(len(items))
	for _, it := range items {
		to.add(stateItem{p.automaton.after(it.state, symbol), it.origin})
		to.add(stateItem{p.automaton.after(it.state.predicted, symbol), place})
	}
}

// An itemSet is a list without duplicates, and with an index once it is long.
type itemSet struct {
	list  []stateItem
	index map[stateItem]bool // of all but the first few
}

const fewItems = 32

func (s *itemSet) reset() { s.list, s.index = s.list[:0], nil }

// add leaves out an item that has no state.
func (s *itemSet) add(it stateItem) {
	if it.state == nil || slices.Contains(s.list[:min(len(s.list), fewItems)], it) || s.index != nil && s.index[it] {
		return
	}
	if len(s.list) == fewItems {
		s.index = map[stateItem]bool{}
	}
	if s.index != nil {
		s.index[it] = true
	}
	s.list = append(s.list, it)
}
