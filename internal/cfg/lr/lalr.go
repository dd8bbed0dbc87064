package lr

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/digraph"
)

// A Table is the LALR(1) automaton of a grammar in which each terminal has one
// letter. The letter after the last of the alphabet is the end of the input.
type Table struct {
	*Automaton
	Actions []Actions // by state

	firsts []*cfg.Set
}

// Actions are what a state may do besides its transitions, and what precedence
// has taken from it.
type Actions struct {
	Reductions []Reduction
	NoShift    cfg.Set // the letters whose transitions are not to be taken
	Errors     cfg.Set // those on which nothing is to be done, for want of associativity
}

// A Reduction ends a rule before one of Lookahead, unless that is Forbidden.
type Reduction struct {
	Item
	Lookahead *cfg.Set
	Forbidden cfg.Set
}

// NewTable returns nil if that takes more than maxSteps.
func NewTable(l *cfg.Lengths, maxSteps int) *Table {
	t := &Table{Automaton: New(l), firsts: l.Firsts()}
	stepsPerItem := 1 + l.Letters/512 // for the size of a lookahead
	for n := 0; n < t.Len(); n++ {
		maxSteps -= stepsPerItem * len(t.State(n).Items)
		if maxSteps < 0 {
			return nil
		}
	}
	t.findLookaheads()
	return t
}

// End returns the letter for the end of the input.
func (t *Table) End() int { return t.Letters }

// Shift returns the transition of a state for a letter, or nil.
func (t *Table) Shift(state, letter int) *Transition { return t.transition(state, letter) }

// Goto returns the transition of a state for a symbol, or nil.
func (t *Table) Goto(state int, s cfg.Symbol) *Transition {
	if t.Terminal(s) {
		return t.Shift(state, t.Symbols[s].Letters.Least())
	}
	return t.transition(state, t.keyOf(-1, s))
}

func (t *Table) transition(state, key int) *Transition {
	all := t.states[state].Transitions
	lo, hi := 0, len(all)
	for lo < hi { // written out, since a parser spends most of its time here
		mid := (lo + hi) / 2
		switch found := t.keyOf(all[mid].Letter, all[mid].Nonterminal); {
		case found == key:
			return &all[mid]
		case found < key:
			lo = mid + 1
		default:
			hi = mid
		}
	}
	return nil
}

// A lookahead is the letters that may follow an item of a kernel, or all the
// items that a state predicts for one symbol. It includes other lookaheads.
type lookahead struct {
	index    int32
	letters  *cfg.Set
	includes []*lookahead
}

// findLookaheads solves the inclusions among lookaheads a strongly connected
// component at a time, as DeRemer and Pennello do.
func (t *Table) findLookaheads() {
	var all []*lookahead
	add := func() *lookahead {
		all = append(all, &lookahead{index: int32(len(all)), letters: new(cfg.Set)})
		return all[len(all)-1]
	}
	kernels := make([][]*lookahead, t.Len())
	for n, s := range t.states {
		for range s.Kernel {
			kernels[n] = append(kernels[n], add())
		}
	}
	predicted := make([]*lookahead, len(t.Symbols)) // in the state at hand
	predicted[t.Start.Symbol] = add()
	predicted[t.Start.Symbol].letters.Add(t.End())
	ofReductions := make([][]*lookahead, t.Len())
	t.Actions = make([]Actions, t.Len())
	for n, s := range t.states {
		of := func(item int32) *lookahead {
			if int(item) < len(s.Kernel) {
				return kernels[n][item]
			}
			return predicted[s.Items[item].Symbol]
		}
		for _, move := range s.Transitions {
			if move.Letter < 0 {
				predicted[move.Nonterminal] = add()
			}
		}
		for _, move := range s.Transitions {
			for k, item := range move.Moved {
				kernels[move.To][k].include(of(item))
				if move.Letter < 0 && t.AddFirsts(predicted[move.Nonterminal].letters, t.firsts, t.Rest(s.Items[item])[1:]) {
					predicted[move.Nonterminal].include(of(item))
				}
			}
		}
		for i, it := range s.Items {
			if len(t.Rest(it)) == 0 {
				t.Actions[n].Reductions = append(t.Actions[n].Reductions, Reduction{Item: it})
				ofReductions[n] = append(ofReductions[n], of(int32(i)))
			}
		}
	}
	solve(all)
	for n, lookaheads := range ofReductions {
		for i, l := range lookaheads {
			t.Actions[n].Reductions[i].Lookahead = l.letters
		}
	}
}

func (l *lookahead) include(other *lookahead) {
	if last := len(l.includes) - 1; last < 0 || l.includes[last] != other {
		l.includes = append(l.includes, other)
	}
}

func solve(all []*lookahead) {
	index := func(l *lookahead) int32 { return l.index }
	digraph.Components(all, index, func(l *lookahead) []*lookahead { return l.includes }, func(members []*lookahead, _ bool) {
		letters := members[0].letters
		for _, member := range members {
			letters.Include(member.letters)
			for _, other := range member.includes {
				letters.Include(other.letters)
			}
			member.letters = letters
		}
	})
}

// A Level is the precedence of a letter or of a rule. Ranks count from 1,
// loosest first, and the zero Level is none.
type Level struct {
	Rank          int
	Associativity Associativity
}

// An Associativity says what to do between a rule and a letter of one rank.
type Associativity uint8

const (
	Unspecified Associativity = iota // leave the conflict
	Left                             // reduce
	Right                            // shift
	None                             // neither
)

// Resolve settles the conflicts between a shift and a reduction that both have a
// level, as bison does. The outcome can depend on which rule is looked at first,
// so ofRule also gives a rule's place in the order of the file.
func (t *Table) Resolve(ofLetter []Level, ofRule func(Item) (level Level, place int)) {
	for n := range t.Actions {
		a := &t.Actions[n]
		slices.SortStableFunc(a.Reductions, func(x, y Reduction) int {
			_, first := ofRule(x.Item)
			_, second := ofRule(y.Item)
			return cmp.Compare(first, second)
		})
		for i := range a.Reductions {
			r := &a.Reductions[i]
			level, _ := ofRule(r.Item)
			if level.Rank == 0 {
				continue
			}
			for _, move := range t.states[n].Transitions {
				if letter := move.Letter; letter >= 0 && ofLetter[letter].Rank > 0 && r.Lookahead.Has(letter) && !a.NoShift.Has(letter) {
					a.resolve(r, level, letter, ofLetter[letter])
				}
			}
		}
		for i := range a.Reductions {
			a.Reductions[i].Forbidden.Include(a.Errors.Common(a.Reductions[i].Lookahead))
		}
	}
}

func (a *Actions) resolve(r *Reduction, rule Level, letter int, operator Level) {
	switch {
	case rule.Rank > operator.Rank, rule.Rank == operator.Rank && operator.Associativity == Left:
		a.NoShift.Add(letter)
	case rule.Rank < operator.Rank, operator.Associativity == Right:
		r.Forbidden.Add(letter)
	case operator.Associativity == None:
		a.NoShift.Add(letter)
		a.Errors.Add(letter)
	}
}

// Deterministic reports whether no state that can still be reached has a
// conflict. An input then has one parse at most, which a [Parser] finds.
func (t *Table) Deterministic() bool {
	reached := make([]bool, t.Len())
	for todo := []int{0}; len(todo) > 0; todo = todo[1:] {
		a, reduces := &t.Actions[todo[0]], new(cfg.Set)
		for _, r := range a.Reductions {
			letters := r.Lookahead.Without(&r.Forbidden)
			if reduces.Meets(letters) {
				return false
			}
			reduces.Include(letters)
		}
		for _, move := range t.states[todo[0]].Transitions {
			switch {
			case move.Letter >= 0 && a.NoShift.Has(move.Letter):
			case move.Letter >= 0 && reduces.Has(move.Letter):
				return false
			case !reached[move.To]:
				reached[move.To] = true
				todo = append(todo, move.To)
			}
		}
	}
	return true
}
