package lr

import (
	"context"
	"encoding/binary"

	"github.com/ambi/ambi/internal/cfg"
)

// A canonicalState is a state of the LR(0) automaton, with the letters that may
// follow each item. The letter after the last of the alphabet is the end of the input.
type canonicalState struct {
	core      int
	kernel    []*cfg.Set
	predicted map[cfg.Symbol]*cfg.Set // all the rules of a symbol have the same
}

// lookahead returns the letters that may follow the item at index i of the core.
func (s *canonicalState) lookahead(core *State, i int) *cfg.Set {
	if i < len(s.kernel) {
		return s.kernel[i]
	}
	return s.predicted[core.Items[i].Symbol]
}

type canonical struct {
	*Automaton
	firsts    []*cfg.Set
	stepsLeft int
}

// Deterministic reports whether the canonical LR(1) automaton of a grammar has no
// conflict, which proves it unambiguous (Knuth, "On the translation of languages
// from left to right"). It is false too if that takes more than maxSteps to find
// out, or ctx ends.
func Deterministic(ctx context.Context, l *cfg.Lengths, maxSteps int) bool {
	c := canonical{New(l), l.Firsts(), maxSteps}
	seen := map[string]bool{}
	var key []byte
	for queue := []canonicalState{{}}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		queue[0] = canonicalState{}
		core := c.State(s.core)
		c.close(&s, core)
		if c.stepsLeft < 0 || ctx.Err() != nil || c.hasConflict(&s, core) {
			return false
		}
		for _, t := range core.Transitions {
			next := canonicalState{core: t.To, kernel: make([]*cfg.Set, len(t.Moved))}
			key = binary.AppendUvarint(key[:0], uint64(t.To))
			for k, i := range t.Moved {
				next.kernel[k] = s.lookahead(core, int(i))
				key = next.kernel[k].AppendKey(key)
				c.stepsLeft -= 1 + next.kernel[k].Size()
			}
			if !seen[string(key)] {
				seen[string(key)] = true
				queue = append(queue, next)
			}
		}
	}
	return c.stepsLeft >= 0
}

// close finds the lookaheads of the items that s predicts.
func (c *canonical) close(s *canonicalState, core *State) {
	type pending struct {
		rest      []cfg.Part
		lookahead *cfg.Set
	}
	var work []pending
	s.predicted = map[cfg.Symbol]*cfg.Set{}
	predict := func(symbol cfg.Symbol, follow *cfg.Set) {
		rules := c.Symbols[symbol].Rules
		c.stepsLeft -= len(rules) * (1 + follow.Size())
		if s.predicted[symbol] == nil {
			s.predicted[symbol] = new(cfg.Set)
		}
		if !s.predicted[symbol].Include(follow) {
			return
		}
		for _, r := range rules {
			if c.MinOf(r.Parts...) != cfg.Infinite {
				work = append(work, pending{r.Parts, s.predicted[symbol]})
			}
		}
	}
	if s.core == 0 {
		predict(c.Start.Symbol, cfg.SetOf(c.Letters))
	}
	for i, it := range core.Kernel {
		work = append(work, pending{c.Rest(it), s.kernel[i]})
	}
	for ; len(work) > 0 && c.stepsLeft >= 0; work = work[1:] {
		if rest := work[0].rest; len(rest) > 0 && !c.Terminal(rest[0].Symbol) {
			predict(rest[0].Symbol, c.firstOf(rest[1:], work[0].lookahead))
		}
	}
}

// firstOf returns the letters that parts, and then a letter of after, may begin with.
func (c *canonical) firstOf(parts []cfg.Part, after *cfg.Set) *cfg.Set {
	first := new(cfg.Set)
	if c.AddFirsts(first, c.firsts, parts) {
		first.Include(after)
	}
	return first
}

// hasConflict reports whether some letter allows a reduction and another action.
func (c *canonical) hasConflict(s *canonicalState, core *State) bool {
	reductions := new(cfg.Set)
	for i, it := range core.Items {
		if len(c.Rest(it)) > 0 {
			continue
		}
		if reductions.Meets(s.lookahead(core, i)) {
			return true
		}
		reductions.Include(s.lookahead(core, i))
	}
	for _, t := range core.Transitions {
		if t.Letter >= 0 && reductions.Has(t.Letter) {
			return true
		}
	}
	return false
}
