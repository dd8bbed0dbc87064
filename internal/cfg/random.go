package cfg

import "math/rand/v2"

// A Tree is a derivation.
type Tree struct {
	Symbol Symbol
	Kids   []Tree
	Length int    // in terminals
	Choice uint64 // for a leaf: random bits, which say how to write it
}

// Leaves yields the subtrees that have no kids, in order.
func (t *Tree) Leaves(yield func(*Tree) bool) { t.leaves(yield) }

func (t *Tree) leaves(yield func(*Tree) bool) bool {
	for i := range t.Kids {
		if !t.Kids[i].leaves(yield) {
			return false
		}
	}
	return len(t.Kids) > 0 || yield(t)
}

// Grow returns a random derivation of s, which must have a match, with about
// size terminals. The grammar must have no optional parts.
func (l *Lengths) Grow(r *rand.Rand, s Symbol, size int) Tree {
	// A terminal takes a few dozen expansions in the tallest of real grammars.
	g := grower{l, r, 200 + 64*size}
	return g.grow(s, int32(size))
}

type grower struct {
	*Lengths
	*rand.Rand
	expansionsLeft int // after these every choice is the shortest, so growth ends
}

func (g *grower) grow(s Symbol, size int32) Tree {
	t, d := Tree{Symbol: s, Choice: g.Uint64()}, &g.Symbols[s]
	if g.Terminal(s) {
		t.Length = 1
		return t
	}
	g.expansionsLeft--
	if g.expansionsLeft < 0 && g.Min[s] == 0 {
		return t // an empty match can have a vast tree
	}
	parts := d.Rules[g.choose(s, size)].Parts
	t.Kids = make([]Tree, len(parts))

	// The parts grow in a random order, each taking a share of the slack, and
	// leaving to the others what it does not use. Of those yet to grow, flexible
	// counts the ones that can stretch, and room is how far they can in all.
	slack, room, flexible := size-g.MinOf(parts...), int64(0), 0
	for _, p := range parts {
		if stretch := g.stretch(p.Symbol); stretch > 0 {
			room, flexible = room+int64(stretch), flexible+1
		}
	}
	for _, i := range g.Perm(len(parts)) {
		kid, share := parts[i].Symbol, int32(0)
		if stretch := g.stretch(kid); stretch > 0 {
			room -= int64(stretch)
			if slack > 0 {
				share = g.Int32N(2*slack/int32(flexible) + 1)
				beyondOthers := int32(max(int64(slack)-room, 0))
				share = min(max(share, beyondOthers), slack, stretch)
			}
			flexible--
		}
		t.Kids[i] = g.grow(kid, g.Min[kid]+share)
		t.Length += t.Kids[i].Length
		slack -= int32(t.Kids[i].Length) - g.Min[kid]
	}
	return t
}

// stretch returns how much longer than its shortest a match of s can be.
func (g *grower) stretch(s Symbol) int32 { return g.Max[s] - g.Min[s] }

// choose favours the rules that can match size terminals, but gives any that
// has a match some chance.
func (g *grower) choose(s Symbol, size int32) int32 {
	chosen, total := g.shortest[s], 0.0
	if g.expansionsLeft < 0 {
		return chosen
	}
	for i, r := range g.Symbols[s].Rules {
		least := g.MinOf(r.Parts...)
		if least > MaxSentence {
			continue
		}
		miss := float64(1 + 3*max(least-size, 0) + max(size-g.MaxOf(r.Parts...), 0))
		weight := 1 / (miss * miss)
		total += weight
		if g.Float64()*total < weight {
			chosen = int32(i)
		}
	}
	return chosen
}
