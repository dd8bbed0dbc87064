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

	label *label // nil for a terminal
	text  string
	start int
	store *store // nil for a terminal
	head  int    // of its record there
}

// Rule returns the name of the rule, or "" for a terminal.
func (t Tree) Rule() string {
	if t.label == nil {
		return ""
	}
	return t.label.rule
}

// Alternative returns which of the rule's alternatives was taken, from 0.
func (t Tree) Alternative() int {
	if t.label == nil {
		return 0
	}
	return t.label.alternative
}

// Text returns the part of the input that t covers.
func (t Tree) Text() string { return t.text }

// Span returns where [Tree.Text] is, in bytes. It leaves out skipped blanks.
func (t Tree) Span() nd.Span { return nd.Span{Start: t.start, End: t.start + len(t.text)} }

// Children returns the rules and terminals that t is made of, in order. They
// are unpacked for the call, so [Tree.Walk] is the faster way through a large tree.
func (t Tree) Children() []Tree {
	switch {
	case t.store == nil:
		return nil
	case t.form() == leaf:
		return []Tree{}
	case t.form() != inner:
		return []Tree{t.onlyChild()}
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

func (t Tree) form() head { return head(t.store.cells[t.head]).form() }

func (t Tree) hasChildren() bool { return t.store != nil && t.form() != leaf }

// onlyChild returns that of an alias or a lone record.
func (t Tree) onlyChild() Tree {
	child := Tree{text: t.text, start: t.start}
	if s := t.store; t.form() == alias {
		child.label, child.store, child.head = (*s.labels)[s.cells[t.head-1]>>labelShift], s, t.head-1
	}
	return child
}

// unpack returns the children of an inner record.
func (t Tree) unpack() []Tree {
	heads := t.store.appendHeads(make([]int32, 0, longList), t.head)
	children := make([]Tree, len(heads))
	for i, at := range heads {
		children[len(heads)-1-i] = t.store.tree(int(at))
	}
	return children
}

// Value returns the value of a node that a [Plug] of that type has made.
func Value[T any](t Tree) (v T, ok bool) {
	if t.store != nil {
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
			switch {
			case !node.hasChildren():
			case node.form() != inner:
				node, depth = node.onlyChild(), depth+1
				continue
			default:
				todo = t.store.appendHeads(append(todo, ^int32(siblings)), node.head)
				siblings = depth + 1
			}
			for len(todo) > 0 && todo[len(todo)-1] < 0 {
				siblings, todo = int(^todo[len(todo)-1]), todo[:len(todo)-1]
			}
			if len(todo) == 0 {
				return
			}
			node, depth, todo = t.store.tree(int(todo[len(todo)-1])), siblings, todo[:len(todo)-1]
		}
	}
}
