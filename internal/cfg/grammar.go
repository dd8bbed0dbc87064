// Package cfg is the plain context-free form of a grammar, with its analyses, its
// normal forms and its sentences. Package grammar lowers a file's rules to it, and
// package explore a parser. It knows nothing of either, nor of what the letters of
// a sentence stand for.
//
//	analyses.go    nullable, productive, reachable, first, last and follow sets, left recursion, cycles
//	ll.go          the conflicts of LL(1)
//	lengths.go     the shortest and longest matches, and the shortest contexts
//	normal.go      the normal form, in which no symbol is nullable
//	leftcorner.go  the removal of left recursion
//	sentences.go   every sentence in order, by the recogniser in earley.go
//	random.go      random derivations
//	lr/            the LR automata
//
// The engine's plan has analyses of the same names, and cannot use these. Its sets
// are of bytes, and look past the blanks that a Layout skips. Some of its nodes are
// opaque, such as a Bind or a Scan, and others depend on more than the span that
// they match. And it must be ready on a parser's first run, whereas to lower a
// parser to this form is to call its functions, and to try each predicate on every
// character. The two share only package digraph.
package cfg

import "slices"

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

	// The rules that [Normalize] makes of one rule are a Family. An Exclusive rule
	// never matches where a later one of its family does.
	Family    int32
	Exclusive bool
}

// A Definition is a terminal, if it has Letters, and otherwise a choice of rules.
type Definition struct {
	Letters *Set
	Rules   []Rule

	NonEmpty bool // its empty matches do not count
	OneMatch bool // of its matches at one place only one counts, and which is not known
}

// A Grammar is immutable once it is in use.
type Grammar struct {
	Symbols []Definition
	Start   Part
	Letters int // the size of the alphabet
}

// Infinite is the length of what has no bound, or does not exist.
const Infinite = 1 << 29

// Plus adds lengths, and stops just short of Infinite unless one of them is.
func Plus(a, b int32) int32 {
	if a == Infinite || b == Infinite {
		return Infinite
	}
	return min(a+b, Infinite-1)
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

func (g *Grammar) size() (rules, parts int) {
	for _, d := range g.Symbols {
		rules += len(d.Rules)
		for _, r := range d.Rules {
			parts += len(r.Parts)
		}
	}
	return rules, parts
}

// Sequence returns the rule that matches symbols in turn.
func Sequence(symbols ...Symbol) Rule {
	parts := make([]Part, len(symbols))
	for i, s := range symbols {
		parts[i].Symbol = s
	}
	return Rule{Parts: parts}
}

// fixedPoint calls update on each symbol, and again on those that use one for
// which it reported a change, until there is none.
func (g *Grammar) fixedPoint(update func(Symbol, *Definition) (changed bool)) {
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
