package plan

import "slices"

// Prefixes says more than First does about how a node begins: with one of some
// literals, unless it is with one of the Other symbols. It errs towards Other.
type Prefixes struct {
	Literals []string
	Other    Set
}

// A PrefixCache finds the Prefixes of nodes, and keeps them. Make one with make.
type PrefixCache map[prefixKey]Prefixes

type prefixKey struct {
	node  *Node
	blank *Blank
}

const (
	maxPrefixes    = 64 // of one node
	maxPrefixDepth = 100
)

// Of returns the prefixes of n, as seen past blank.
func (v PrefixCache) Of(n *Node, blank *Blank) Prefixes { return v.of(n, blank, maxPrefixDepth) }

func (v PrefixCache) of(n *Node, blank *Blank, depth int) Prefixes {
	if n.Nullable || n.First.Blank != blank {
		return Prefixes{Other: everySymbol}
	}
	unknown := Prefixes{Other: n.First.Set}
	depth--
	if depth < 0 || n.Loop != nil || n.WatchedLoop != nil {
		return unknown
	}
	switch n.Kind {
	case Literal:
		if len(n.Text) > 1 {
			return Prefixes{Literals: []string{n.Text}}
		}
	case Rule, Act, Span, Drop, Determ, Consume:
		return v.of(n.Kids[0], blank, depth)
	case Fork:
		return v.of(n.Kids[1], blank, depth)
	case Seq:
		switch a, b := n.Kids[0], n.Kids[1]; {
		case a.Kind == Skip && a.Mode.Blank == blank:
			return v.of(b, nil, depth)
		case !a.Nullable:
			return v.of(a, blank, depth)
		case a.undropped().Kind == Not, a.Kind == Expect:
			return v.of(b, blank, depth)
		}
	case Alt:
		w, known := v[prefixKey{n, blank}]
		if known {
			return w
		}
		for _, kid := range n.Kids {
			more := v.of(kid, blank, depth)
			w = Prefixes{append(w.Literals, more.Literals...), w.Other.Or(more.Other)}
		}
		slices.Sort(w.Literals)
		w.Literals = slices.Compact(w.Literals)
		if len(w.Literals) > maxPrefixes {
			w = unknown
		}
		v[prefixKey{n, blank}] = w
		return w
	}
	return unknown
}

// undropped returns n without the Drops around it.
func (n *Node) undropped() *Node {
	for n.Kind == Drop {
		n = n.Kids[0]
	}
	return n
}

// Keyword reports whether n has the form of a keyword, Not(literal more)
// literal, and returns the literal and the bytes that more cannot begin with.
func (n *Node) Keyword() (literal *Node, ends Set, ok bool) {
	if n.Kind != Seq || n.Kids[0].undropped().Kind != Not || n.Kids[1].Kind != Literal {
		return nil, ends, false
	}
	literal, longer := n.Kids[1], n.Kids[0].undropped().Kids[0]
	if longer.Kind != Seq || longer.Kids[0].Kind != Literal || longer.Kids[0].Text != literal.Text {
		return nil, ends, false
	}
	return literal, anyByte.Minus(longer.Kids[1].Ahead(Anything).Raw()), true
}
