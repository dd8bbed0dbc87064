// Package cfg has plain context-free grammars: their analyses, their normal
// forms, and their sentences. It knows nothing of parsers, or of what the
// letters of a sentence stand for.
package cfg

import (
	"slices"

	"github.com/ambi/ambi/internal/digraph"
)

// A Symbol is an index in Grammar.Symbols.
type Symbol int32

// A Part is a symbol in a rule. An optional one may also match nothing.
type Part struct {
	Symbol   Symbol
	Optional bool
}

// A Rule is one alternative of a symbol.
type Rule struct {
	Parts []Part

	// An Exclusive rule never matches where a later one of its Family does.
	Family    int32
	Exclusive bool
}

// A Definition is a terminal, if it has Letters, and otherwise a choice of rules.
type Definition struct {
	Letters *Set
	Rules   []Rule

	Solid  bool // its empty matches do not count
	Single bool // of its matches at one place only one counts, and which is not known
}

// A Grammar is immutable once it is in use.
type Grammar struct {
	Symbols []Definition
	Start   Part
	Letters int // the size of the alphabet
}

// Endless is the length of what has no bound, or does not exist.
const Endless = 1 << 29

// Plus adds lengths, and stops just short of Endless unless one of them is.
func Plus(a, b int32) int32 {
	if a == Endless || b == Endless {
		return Endless
	}
	return min(a+b, Endless-1)
}

// Add returns a new symbol.
func (g *Grammar) Add(d Definition) Symbol {
	g.Symbols = append(g.Symbols, d)
	return Symbol(len(g.Symbols) - 1)
}

// With returns a copy of g in which some symbols have another rule, and only that.
func (g *Grammar) With(rules map[Symbol]Rule) *Grammar {
	other := &Grammar{Symbols: slices.Clone(g.Symbols), Start: g.Start, Letters: g.Letters}
	for s, r := range rules {
		other.Symbols[s].Rules = []Rule{r}
	}
	return other
}

// Terminal reports whether s matches one letter of a set.
func (g *Grammar) Terminal(s Symbol) bool { return g.Symbols[s].Letters != nil }

// Sequence returns the rule that matches symbols in turn.
func Sequence(symbols ...Symbol) Rule {
	parts := make([]Part, len(symbols))
	for i, s := range symbols {
		parts[i].Symbol = s
	}
	return Rule{Parts: parts}
}

// settle calls update on each symbol, and again on those that use one for
// which it reported a change, until there is none.
func (g *Grammar) settle(update func(Symbol, *Definition) (changed bool)) {
	users := make([][]Symbol, len(g.Symbols))
	var work worklist
	for s := Symbol(len(g.Symbols)) - 1; s >= 0; s-- { // parts mostly come after their users
		work.add(s)
		for _, r := range g.Symbols[s].Rules {
			for _, p := range r.Parts {
				users[p.Symbol] = append(users[p.Symbol], s)
			}
		}
	}
	for s := range work.drain {
		if update(s, &g.Symbols[s]) {
			for _, user := range users[s] {
				work.add(user)
			}
		}
	}
}

// A worklist is a queue that holds no symbol twice.
type worklist struct {
	queue   []Symbol
	waiting []bool
}

func (w *worklist) add(s Symbol) {
	if missing := int(s) + 1 - len(w.waiting); missing > 0 {
		w.waiting = append(w.waiting, make([]bool, missing)...)
	}
	if !w.waiting[s] {
		w.waiting[s] = true
		w.queue = append(w.queue, s)
	}
}

func (w *worklist) drain(yield func(Symbol) bool) {
	for len(w.queue) > 0 {
		s := w.queue[0]
		w.queue, w.waiting[s] = w.queue[1:], false
		if !yield(s) {
			return
		}
	}
}

// A component is symbols that lead to one another.
type component struct {
	symbols   []Symbol
	recursive bool
}

// components returns the strongly connected components of the graph in which
// a symbol leads to the parts that follow picks from each of its rules. Each
// comes after those that it leads to.
func (g *Grammar) components(follow func(Rule) []Part) (found []component) {
	symbols := make([]Symbol, len(g.Symbols))
	for s := range symbols {
		symbols[s] = Symbol(s)
	}
	var edges []Symbol // of all symbols so far, to spare a slice for each
	leadsTo := func(s Symbol) []Symbol {
		start := len(edges)
		for _, r := range g.Symbols[s].Rules {
			for _, p := range follow(r) {
				edges = append(edges, p.Symbol)
			}
		}
		return edges[start:]
	}
	digraph.Components(symbols, func(s Symbol) int32 { return int32(s) }, leadsTo, func(members []Symbol, cyclic bool) {
		found = append(found, component{slices.Clone(members), cyclic})
	})
	return found
}
