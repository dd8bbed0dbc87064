package grammar

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/nd"
)

// A store holds one whole tree, as an array without pointers. Each node is a
// record, which comes right after those of its children and is read from its
// last cell, the head, backwards:
//
//	                     head   an alias: a rule with one child, of the same span
//	[length]       start head   a leaf, or a rule with just a terminal in it
//	[length] cells start head   any other rule, whose tree has so many cells
//
// A head has the node's label, its form, and its length if that fits a byte. In
// place of a length, that of an alias has the cells of its tree.
// A character in a rule within a rule, which most are, takes 12 bytes.
type store struct {
	cells  []uint32
	labels labels
	values []plugged // by head

	// Starts and lengths are in text, which is at base in a stream. Or else they
	// are in words, of which those from base on are here.
	text  string
	words []Word
	base  int

	lexed *lexedTree // if set, they are in its tokens
}

// plugged is the value of a node that a Plug has made.
type plugged struct {
	head  int
	value any
}

// A label is what the nodes made by one alternative have in common.
type label struct {
	grammar     *Grammar
	rule        string
	alternative int
	title       string // of the alternative
	opening     string // of its S-expressions
	cost        float64
}

// name and number take nil for the label of a terminal.
func (l *label) name() string {
	if l == nil {
		return ""
	}
	return l.rule
}

func (l *label) number() int {
	if l == nil {
		return 0
	}
	return l.alternative
}

// labels are numbered by their place. The first is nil, for terminals.
type labels []*label

func (l *labels) add(g *Grammar, rule string, alternative int) head {
	*l = append(*l, &label{grammar: g, rule: rule, alternative: alternative, opening: "(" + symbol(rule)})
	return head(len(*l)-1) << labelShift
}

type head uint32

// The forms of a record.
const (
	leaf head = iota << 8
	terminalOnly
	alias
	inner

	formMask   = inner
	long       = 0xFF // as a length: it has a cell of its own
	labelShift = 10
	maxLabels  = 1 << (32 - labelShift)
)

func (h head) form() head { return h & formMask }

// ownCells returns the size of a record that is no alias.
func (h head) ownCells() int {
	size := 2
	if h.form() == inner {
		size++
	}
	if h&long == long {
		size++
	}
	return size
}

// appendRecord appends one that is no alias. First is where its tree begins.
func appendRecord(cells []uint32, h head, first, start, end int) []uint32 {
	length := end - start
	if length >= long {
		cells = append(cells, uint32(length))
	}
	if h.form() == inner {
		cells = append(cells, uint32(len(cells)+3-first))
	}
	return append(cells, uint32(start), uint32(h)|uint32(min(length, long)))
}

// pastAliases returns the head of the first record from at down that is no alias.
func pastAliases(cells []uint32, at int) int {
	for head(cells[at]).form() == alias {
		at--
	}
	return at
}

// firstCell returns where the tree with its head at some place begins.
func firstCell(cells []uint32, at int) int {
	h := head(cells[at])
	if h.form() == alias {
		if h&long != long {
			return at + 1 - int(h&long)
		}
		at = pastAliases(cells, at)
		h = head(cells[at])
	}
	if h.form() == inner {
		return at + 1 - int(cells[at-2])
	}
	return at + 1 - h.ownCells()
}

// span returns that of the node with its head at some place.
func (s *store) span(at int) (start, end int) {
	at = pastAliases(s.cells, at)
	h := head(s.cells[at])
	start, length := int(s.cells[at-1]), int(h&long)
	if length == long {
		length = int(s.cells[at+1-h.ownCells()])
	}
	return start, start + length
}

// An extent is a part of the input, and where it begins in bytes.
type extent struct {
	text  string
	start int
}

func (e extent) Span() nd.Span { return nd.Span{Start: e.start, End: e.start + len(e.text)} }

func (s *store) extent(at int) extent {
	start, end := s.span(at)
	if s.lexed != nil {
		start, end = s.lexed.tokens.Cover(start, end)
	}
	if s.words != nil {
		return cover(s.words, start-s.base, end-s.base)
	}
	return extent{s.text[start:end], s.base + start}
}

// root returns the whole tree.
func (s *store) root() Tree { return Tree{store: s, head: len(s.cells) - 1} }

// appendHeads appends those of the children of an inner record, last first.
func (s *store) appendHeads(heads []int32, at int) []int32 {
	first := at + 1 - int(s.cells[at-2])
	for at -= head(s.cells[at]).ownCells(); at >= first; at = firstCell(s.cells, at) - 1 {
		heads = append(heads, int32(at))
	}
	return heads
}

func (s *store) valueAt(at int) any {
	if i, ok := slices.BinarySearchFunc(s.values, at, func(p plugged, at int) int { return cmp.Compare(p.head, at) }); ok {
		return s.values[i].value
	}
	return nil
}
