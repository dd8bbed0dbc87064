package grammar

import (
	"iter"
	"slices"
	"sync"

	"github.com/ambi/ambi/nd"
)

// A Tree is a parse, or a part of one. Its nodes are rules, and its leaves
// terminals. Groups and repetitions make no nodes: their parts are children of
// the rule around them.
type Tree struct {
	_ [0]func() // trees cannot be compared with ==

	store *store
	head  int // of its record; complemented for the terminal in a terminalOnly one
}

// label returns nil for a terminal.
func (t Tree) label() *label {
	if t.store == nil || t.head < 0 {
		return nil
	}
	return t.store.labels[t.store.cells[t.head]>>labelShift]
}

// Rule returns the name of the rule, or "" for a terminal.
func (t Tree) Rule() string { return t.label().name() }

// Alternative returns which of the rule's alternatives was taken, from 0.
func (t Tree) Alternative() int { return t.label().number() }

func (t Tree) extent() extent {
	if t.store == nil {
		return extent{}
	}
	return t.store.extent(max(t.head, ^t.head))
}

// Text returns the part of the input that t covers.
func (t Tree) Text() string {
	if s := t.store; s != nil && s.words == nil && s.lexed == nil { // as a walk over a large tree mostly finds
		start, end := s.span(max(t.head, ^t.head))
		return s.text[start:end]
	}
	return t.extent().text
}

// Span returns where [Tree.Text] is, in bytes. It leaves out skipped blanks.
func (t Tree) Span() nd.Span { return t.extent().Span() }

// Children returns the rules and terminals that t is made of, in order. They
// are unpacked for the call, so [Tree.Walk] is the faster way through a large tree.
func (t Tree) Children() []Tree {
	switch form := t.form(); {
	case t.label() == nil:
		return nil
	case form == leaf:
		return []Tree{}
	case form != inner:
		return []Tree{t.onlyChild(form)}
	case t.head-firstCell(t.store.cells, t.head) < longList:
		return t.unpack()
	}
	recent := recentLists.Get().(*[8]list)
	defer recentLists.Put(recent)
	if i := slices.IndexFunc(recent[:], func(l list) bool { return l.store == t.store && l.head == t.head }); i >= 0 {
		return recent[i].children
	}
	children := t.unpack()
	if len(children) >= longList {
		copy(recent[1:], recent[:])
		recent[0] = list{t.store, t.head, children}
	}
	return children
}

// Long lists of children are kept for a while, or a loop that asks for
// t.Children()[i] would take quadratic time.
type list struct {
	store    *store
	head     int
	children []Tree
}

const longList = 64

var recentLists = sync.Pool{New: func() any { return new([8]list) }}

func (t Tree) form() head {
	if t.store == nil || t.head < 0 {
		return leaf
	}
	return head(t.store.cells[t.head]).form()
}

// onlyChild returns that of an alias or a terminalOnly record.
func (t Tree) onlyChild(form head) Tree {
	if form == alias {
		return Tree{store: t.store, head: t.head - 1}
	}
	return Tree{store: t.store, head: ^t.head}
}

// unpack returns the children of an inner record.
func (t Tree) unpack() []Tree {
	heads := t.store.appendHeads(make([]int32, 0, longList), t.head)
	children := make([]Tree, len(heads))
	for i, at := range heads {
		children[len(heads)-1-i] = Tree{store: t.store, head: int(at)}
	}
	return children
}

// Value returns the value of a node that a [Plug] of that type has made.
func Value[T any](t Tree) (v T, ok bool) {
	if t.label() != nil {
		v, ok = t.store.valueAt(t.head).(T)
	}
	return v, ok
}

// Walk yields t and all below it, parents first, each with its depth from 0.
// It does not recurse, so a tree may be millions deep.
func (t Tree) Walk() iter.Seq2[int, Tree] {
	return func(yield func(int, Tree) bool) {
		// It has the heads of the nodes that are yet to come. Below those of each
		// family is the complement of the depth of the family before.
		var todo []int32
		for node, depth, siblings := t, 0, 0; yield(depth, node); {
			switch form := node.form(); form {
			case terminalOnly, alias:
				node, depth = node.onlyChild(form), depth+1
				continue
			case inner:
				todo = t.store.appendHeads(append(todo, ^int32(siblings)), node.head)
				siblings = depth + 1
			}
			for len(todo) > 0 && todo[len(todo)-1] < 0 {
				siblings, todo = int(^todo[len(todo)-1]), todo[:len(todo)-1]
			}
			if len(todo) == 0 {
				return
			}
			node.head, depth, todo = int(todo[len(todo)-1]), siblings, todo[:len(todo)-1]
		}
	}
}
