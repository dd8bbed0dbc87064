package plan

import "github.com/ambi/ambi/internal/graph"

// The other analyses say what a node may do, and these what it is certain to do.
// So they err towards smaller sets. They look at this many nodes, and into no rule.
const maxNearby = 200

// Stride returns the bytes that n is sure to consume alone, with nothing to
// record and no other result to consider, so that a loop over n can run
// through them. If silent, values do not count as something to record; if
// first, later results do not count. Bytes in except are left out.
func (n *Node) Stride(silent, first bool, except Set) Set {
	s := n.stride(silent, first, new(maxNearby)).Minus(except)
	if highBytes.Minus(s) != (Set{}) { // or it could stop inside a character
		s = s.Minus(highBytes)
	}
	return s
}

func (n *Node) stride(silent, first bool, budget *int) (s Set) {
	*budget--
	switch {
	case *budget < 0:
		return Set{}
	case n.Kind == Char && hasAllNonASCII(n.Source.Class):
		return n.First.Set
	case n.Kind == Scan && n.Source.AnySymbol:
		return anyByte
	case n.Kind == Fork && n.Mode.Blank == nil, n.Kind == Seq && n.Kids[0].Kind == Expect && n.Kids[0].Mode.Blank == nil: // before the horizon
		return n.Kids[1].stride(silent, first, budget)
	case n.Kind == Seq && n.Kids[0].undropped().Kind == Not: // as in Until
		excluded := n.Kids[0].undropped().Kids[0]
		return n.Kids[1].stride(silent, first, budget).Minus(excluded.Ahead(Anything).Raw())
	case n.Kind == Char, n.Kind == Literal && len(n.Text) == 1:
		return n.First.Minus(highBytes)
	case n.Kind == Consume, n.Kind == Act && silent, n.Kind == Span && silent && !n.Guarded():
		return n.Kids[0].stride(silent, first, budget)
	case n.Kind == Drop:
		return n.Kids[0].stride(true, first, budget)
	case n.Kind == Determ:
		return n.Kids[0].stride(silent, true, budget)
	case n.Kind == Alt: // a byte counts if no earlier arm may take it, nor a later one that matters
		var earlier Set
		for _, kid := range n.Kids {
			ahead := kid.Ahead(Anything).Raw()
			if !first {
				s = s.Minus(ahead)
			}
			s = s.Or(kid.stride(silent, first, budget).Minus(earlier))
			earlier = earlier.Or(ahead)
		}
	}
	return s
}

// SucceedsOn returns the symbols on which n cannot fail, as seen past blank.
func (n *Node) SucceedsOn(blank *Blank) Set { return n.succeedsOn(blank, new(maxNearby)) }

func (n *Node) succeedsOn(blank *Blank, budget *int) (s Set) {
	*budget--
	if *budget < 0 || n.Guarded() {
		return s
	}
	switch n.Kind {
	case Empty, Many:
		return everySymbol
	case Literal, Char:
		return n.stride(true, true, budget).Minus(highBytes)
	case Act, Span, Drop, Determ:
		return n.Kids[0].succeedsOn(blank, budget)
	case Consume:
		if !n.Kids[0].Nullable {
			return n.Kids[0].succeedsOn(blank, budget)
		}
	case Alt:
		for _, kid := range n.Kids {
			s = s.Or(kid.succeedsOn(blank, budget))
		}
	case Seq:
		if a, b := n.Kids[0], n.Kids[1]; a.Kind == Skip && a.Mode.Blank == blank {
			return b.succeedsOn(nil, budget)
		} else if b.succeedsOn(nil, budget) == everySymbol {
			return a.succeedsOn(blank, budget)
		}
	}
	return s
}

// GuardAccepts returns the bytes of the short texts that n's guard is sure to accept.
func (n *Node) GuardAccepts() Set {
	if n.Source.Class == nil {
		return Set{}
	}
	return firstBytes(n.Source.Class).Minus(highBytes)
}

// A Run is some bytes on which a node is sure to match one character, with no other result
// to consider, and to do nothing but an action that can take many at once: see graph.EachChar.
type Run struct {
	Bytes     Set
	Act, Char *Node

	// Wide says that the same goes for each character beyond ASCII that Char matches, though it does not match all.
	Wide bool
}

// Run returns the one with the most bytes. The arguments are as for Stride.
func (n *Node) Run(first bool, except Set) Run { return n.run(first, except, new(maxNearby)) }

func (n *Node) run(first bool, except Set, budget *int) (best Run) {
	*budget--
	switch {
	case *budget < 0:
	case n.Kind == Act && n.Source.Text == graph.EachChar && n.Kids[0].Kind == Span && n.Kids[0].Kids[0].Kind == Char:
		char := n.Kids[0].Kids[0]
		bytes := char.Stride(true, true, except)
		high := char.First.And(highBytes)
		return Run{bytes, n, char, high != Set{} && bytes.And(highBytes) == Set{} && except.And(high) == Set{}}
	case n.Kind == Consume, n.Kind == Determ:
		return n.Kids[0].run(first || n.Kind == Determ, except, budget)
	case n.Kind == Alt && len(n.Kids) <= maxNearby:
		for i, kid := range n.Kids {
			taken := except
			for k, other := range n.Kids {
				if k < i || k > i && !first {
					taken = taken.Or(other.Ahead(Anything).Raw())
				}
			}
			if r := kid.run(first, taken, budget); r.Bytes.size() > best.Bytes.size() {
				best = r
			}
		}
	}
	return best
}
