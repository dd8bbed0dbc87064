// Package lr tells whether a grammar is LR(1), which proves it unambiguous
// (Knuth, "On the translation of languages from left to right").
package lr

import (
	"cmp"
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

type item struct {
	symbol    cfg.Symbol
	rule, dot int32
}

// A state maps its items to the letters that may follow them. The letter after
// the last of the alphabet stands for the end of the input.
type state map[item]*cfg.Set

type builder struct {
	*cfg.Lengths
	firsts          []*cfg.Set
	steps, maxSteps int
}

// Deterministic reports whether the canonical LR(1) automaton of a grammar
// without optional parts has no conflict. It is false too if that takes more
// than maxSteps to find out, or ctx ends. No rule may use the start symbol.
func Deterministic(ctx context.Context, l *cfg.Lengths, maxSteps int) bool {
	b := builder{Lengths: l, firsts: l.Firsts(), maxSteps: maxSteps}
	end := new(cfg.Set)
	end.Add(l.Letters)
	first := state{}
	b.predict(first, l.Start.Symbol, end)
	seen := map[string]bool{}
	for queue := []state{first}; len(queue) > 0; queue = queue[1:] {
		successors, ok := b.successors(b.close(queue[0]))
		queue[0] = nil
		if !ok || b.steps > maxSteps || ctx.Err() != nil {
			return false
		}
		for _, next := range successors {
			if key := next.key(); !seen[key] {
				seen[key] = true
				queue = append(queue, next)
			}
		}
	}
	return true
}

func (b *builder) rest(it item) []cfg.Part { return b.Symbols[it.symbol].Rules[it.rule].Parts[it.dot:] }

// predict adds the rules of symbol to s, and returns the items that changed.
func (b *builder) predict(s state, symbol cfg.Symbol, follow *cfg.Set) (changed []item) {
	for i, r := range b.Symbols[symbol].Rules {
		b.steps += 1 + follow.Size()
		if b.steps > b.maxSteps {
			break
		}
		if b.MinOf(r.Parts...) == cfg.Endless {
			continue
		}
		it := item{symbol, int32(i), 0}
		if s[it] == nil {
			s[it] = new(cfg.Set)
		}
		if s[it].Include(follow) {
			changed = append(changed, it)
		}
	}
	return changed
}

func (b *builder) close(s state) state {
	for work := s.items(); len(work) > 0 && b.steps <= b.maxSteps; work = work[1:] {
		rest := b.rest(work[0])
		if len(rest) == 0 || b.Terminal(rest[0].Symbol) {
			continue
		}
		follow := new(cfg.Set)
		for _, p := range rest[1:] {
			follow.Include(b.firsts[p.Symbol])
			if b.MinOf(p) > 0 {
				break
			}
		}
		if b.MinOf(rest[1:]...) == 0 {
			follow.Include(s[work[0]])
		}
		work = append(work, b.predict(s, rest[0].Symbol, follow)...)
	}
	return s
}

// successors returns the states that s leads to, or false if it has a conflict.
func (b *builder) successors(s state) (next []state, ok bool) {
	moves := map[int]state{} // by letter, or by the complement of a nonterminal
	move := func(on int, it item) {
		b.steps += 1 + s[it].Size()
		if moves[on] == nil {
			moves[on] = state{}
			next = append(next, moves[on])
		}
		moves[on][item{it.symbol, it.rule, it.dot + 1}] = s[it]
	}
	shifts, reductions := new(cfg.Set), new(cfg.Set)
	for _, it := range s.items() {
		switch rest := b.rest(it); {
		case len(rest) == 0 && reductions.Meets(s[it]):
			return nil, false
		case len(rest) == 0:
			reductions.Include(s[it])
		case b.Terminal(rest[0].Symbol):
			letters := b.Symbols[rest[0].Symbol].Letters
			shifts.Include(letters)
			for letter := range letters.All {
				move(letter, it)
			}
		default:
			move(^int(rest[0].Symbol), it)
		}
	}
	return next, !shifts.Meets(reductions)
}

func (s state) items() []item {
	return slices.SortedFunc(maps.Keys(s), func(a, b item) int {
		return cmp.Or(cmp.Compare(a.symbol, b.symbol), cmp.Compare(a.rule, b.rule), cmp.Compare(a.dot, b.dot))
	})
}

func (s state) key() string {
	var key []byte
	for _, it := range s.items() {
		for _, n := range [...]int32{int32(it.symbol), it.rule, it.dot} {
			key = binary.AppendUvarint(key, uint64(n))
		}
		key = s[it].AppendKey(key)
	}
	return string(key)
}
