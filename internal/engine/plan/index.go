package plan

import (
	"math/bits"
	"slices"
)

// An Index finds the arms of a long choice that may match at some place, in a
// time that does not depend on how many others there are. It is a trie of the
// literals that the arms begin with.
type Index struct {
	Blank *Blank // what to skip before looking

	edges  map[trieEdge]trieNode
	more   map[int32][]int32 // by node of the trie, the arms after its first
	others []int32           // the arms that begin in too many ways to list
}

// A trieNode is a prefix, with the arms whose literal that is.
type trieNode struct {
	id      int32
	first   int32 // or -1
	hasMore bool
	goesOn  bool // a longer literal begins so
}

// A trieEdge is a node of the trie, shifted left, and a byte.
type trieEdge uint64

func edgeOf(node int32, b byte) trieEdge { return trieEdge(node)<<8 | trieEdge(b) }

const (
	// minIndexed is the number of arms from which a choice has an Index. Below
	// it, a table on the first byte and a comparison of each literal are faster.
	minIndexed = 128

	// maxSpread is the number of first bytes under which one arm may be filed.
	maxSpread = 4
)

func (p *Plan) indexChoices() {
	cache := PrefixCache{}
	for _, n := range p.Nodes {
		if n.Kind == Alt && len(n.Kids) >= minIndexed && n.Loop == nil {
			n.Index = newIndex(n, cache, p.Lexicon != nil)
			p.HasIndex = p.HasIndex || n.Index != nil
		}
	}
}

// newIndex returns nil unless most arms begin with a literal, or with one of a
// few tokens. Those are filed by their codes, which many may share.
func newIndex(choice *Node, cache PrefixCache, onTokens bool) *Index {
	x := &Index{Blank: choice.First.Blank, edges: map[trieEdge]trieNode{}, more: map[int32][]int32{}}
	withPrefix := 0
	for i, arm := range choice.Kids {
		prefixes := cache.Of(arm, x.Blank)
		if prefixes.Other.Has(EndSymbol) || prefixes.Other.size() > maxSpread {
			x.others = append(x.others, int32(i))
			continue
		}
		for b := range prefixes.Other.All() {
			x.file(int32(i), string([]byte{byte(b)}))
		}
		for _, literal := range prefixes.Literals {
			x.file(int32(i), literal)
		}
		if onTokens || len(prefixes.Literals) > 0 {
			withPrefix++
		}
	}
	if 2*withPrefix < len(choice.Kids) {
		return nil
	}
	return x
}

func (s Set) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (x *Index) file(arm int32, literal string) {
	var node trieNode
	var edge trieEdge
	for i := range len(literal) {
		edge = edgeOf(node.id, literal[i])
		node = x.edges[edge]
		if node.id == 0 {
			node = trieNode{id: int32(len(x.edges) + 1), first: -1}
		}
		node.goesOn = node.goesOn || i < len(literal)-1
		x.edges[edge] = node
	}
	if node.first < 0 {
		node.first = arm
	} else {
		node.hasMore, x.more[node.id] = true, append(x.more[node.id], arm)
	}
	x.edges[edge] = node
}

// Arms appends to list, which must be empty, the arms that may match at the
// start of text, in order. It also reports whether more text might add one.
func (x *Index) Arms(list []int32, text string) (_ []int32, sawEnd bool) {
	list = append(list, x.others...)
	node := trieNode{goesOn: true}
	for i := range len(text) {
		node = x.edges[edgeOf(node.id, text[i])]
		if node.id == 0 {
			break
		}
		if node.first >= 0 {
			list = append(list, node.first)
		}
		if node.hasMore {
			list = append(list, x.more[node.id]...)
		}
	}
	slices.Sort(list)
	return slices.Compact(list), node.goesOn
}
