package plan

// Unlike the other analyses, these err towards smaller sets, and look only at
// what is near: nodes up to this Size, and no rules.
const maxSure = 200

// Stride returns the bytes that n is sure to consume alone, with nothing to
// record and no other result to consider, so that a loop over n can run
// through them. If silent, values do not count as something to record; if
// first, later results do not count. Bytes in except are left out.
func (n *Node) Stride(silent, first bool, except Set) Set {
	s := n.stride(silent, first).Minus(except)
	if highBytes.Minus(s) != (Set{}) { // or it could stop inside a character
		s = s.Minus(highBytes)
	}
	return s
}

func (n *Node) stride(silent, first bool) (s Set) {
	switch {
	case n.Size > maxSure:
	case n.Kind == Char && hasAllNonASCII(n.Source.Class):
		return n.First.Set
	case n.Kind == Char, n.Kind == Literal && len(n.Text) == 1:
		return n.First.Minus(highBytes)
	case n.Kind == Consume, n.Kind == Act && silent, n.Kind == Span && silent && !n.Guarded():
		return n.Kids[0].stride(silent, first)
	case n.Kind == Drop:
		return n.Kids[0].stride(true, first)
	case n.Kind == Determ:
		return n.Kids[0].stride(silent, true)
	case n.Kind == Alt:
		var earlier Set
		for _, kid := range n.Kids {
			ahead := kid.Ahead(Anything).Raw()
			if !first {
				s = s.Minus(ahead)
			}
			s = s.Or(kid.stride(silent, first).Minus(earlier))
			earlier = earlier.Or(ahead)
		}
	}
	return s
}

// Sure returns the symbols on which n cannot fail, as seen past blank.
func (n *Node) Sure(blank *Blank) (s Set) {
	if n.Size > maxSure || n.Guarded() {
		return s
	}
	switch n.Kind {
	case Empty, Many:
		return everySymbol
	case Literal, Char:
		return n.stride(true, true).Minus(highBytes)
	case Act, Span, Drop, Determ:
		return n.Kids[0].Sure(blank)
	case Consume:
		if !n.Kids[0].Nullable {
			return n.Kids[0].Sure(blank)
		}
	case Alt:
		for _, kid := range n.Kids {
			s = s.Or(kid.Sure(blank))
		}
	case Seq:
		if a, b := n.Kids[0], n.Kids[1]; a.Kind == Skip && a.Mode.Blank == blank {
			return b.Sure(nil)
		} else if b.Sure(nil) == everySymbol {
			return a.Sure(blank)
		}
	}
	return s
}

// Safe returns the bytes of the short texts that n's guard is sure to accept.
func (n *Node) Safe() Set {
	if n.Source.Class == nil {
		return Set{}
	}
	return firstBytes(n.Source.Class).Minus(highBytes)
}
