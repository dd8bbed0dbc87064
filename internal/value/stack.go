package value

import (
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A Stack names the stack for values of type T, in every Builder.
type Stack[T any] struct {
	Number int
	Take   func(*Builder) T // Pop as a function value, made once
	finish func(*Builder, any)
}

// A Deferred is the last step in making a value, with its type hidden. To make
// one allocates nothing, which matters to a Bind. The zero Deferred does nothing.
type Deferred struct {
	take   any
	finish func(*Builder, any)
}

// Defer returns the step that pushes what take makes.
func (s *Stack[T]) Defer(take func(*Builder) T) Deferred { return Deferred{take, s.finish} }

// Run takes the step.
func (d Deferred) Run(b *Builder) {
	if d.finish != nil {
		d.finish(b, d.take)
	}
}

var (
	stacks     sync.Map // reflect.Type to *Stack[T]
	stackCount atomic.Int32
)

// StackOf returns the one Stack for T.
func StackOf[T any]() *Stack[T] {
	key := reflect.TypeFor[T]()
	found, ok := stacks.Load(key)
	if !ok {
		s := &Stack[T]{Number: int(stackCount.Add(1) - 1)}
		s.Take = func(b *Builder) T { return s.Pop(b) }
		s.finish = func(b *Builder, take any) { s.Push(b, take.(func(*Builder) T)(b)) }
		found, _ = stacks.LoadOrStore(key, s)
	}
	return found.(*Stack[T])
}

type typedColumn[T any] struct {
	values []T
	shelf  []T // values that a check has built and the parse has yet to use
	room   []T // the array behind the latest Prepend,
	free   int // and how much of its front is unused
}

func (s *Stack[T]) column(b *Builder) *typedColumn[T] {
	if s.Number < len(b.columns) {
		if c, ok := b.columns[s.Number].(*typedColumn[T]); ok {
			return c
		}
	}
	return s.create(b)
}

func (s *Stack[T]) create(b *Builder) *typedColumn[T] {
	for len(b.columns) <= s.Number {
		b.columns = append(b.columns, nil)
	}
	c := new(typedColumn[T])
	b.columns[s.Number] = c
	b.created = append(b.created, c)
	return c
}

// Push puts v on the stack.
func (s *Stack[T]) Push(b *Builder, v T) {
	c := s.column(b)
	if len(c.values) == cap(c.values) {
		c.values = doubled(c.values)
	}
	c.values = append(c.values, v)
}

// Pop takes the top of the stack.
func (s *Stack[T]) Pop(b *Builder) T {
	return b.columns[s.Number].(*typedColumn[T]).pop()
}

// Top returns the top of the stack, in place.
func (s *Stack[T]) Top(b *Builder) *T {
	c := b.columns[s.Number].(*typedColumn[T])
	return &c.values[len(c.values)-1]
}

// Values returns the stack itself, for an action that has much to do with it.
func (s *Stack[T]) Values(b *Builder) *[]T { return &s.column(b).values }

// OpenList begins a list with the top n values of the stack.
func (s *Stack[T]) OpenList(b *Builder, n int) {
	b.lists = append(b.lists, len(s.column(b).values)-n)
}

// ListLen ends the open list, and returns how many values it has on the stack.
func (s *Stack[T]) ListLen(b *Builder) int {
	last := len(b.lists) - 1
	n := len(s.column(b).values) - b.lists[last]
	b.lists = b.lists[:last]
	return n
}

// PopSlice takes the top n values. The slice has no spare capacity, so an
// append to it cannot touch anything else.
func (s *Stack[T]) PopSlice(b *Builder, n int) []T {
	c := s.column(b)
	top := c.values[len(c.values)-n:]
	list := make([]T, len(top))
	copy(list, top)
	clear(top)
	c.values = c.values[:len(c.values)-n]
	b.Size += n * int(unsafe.Sizeof(list[0]))
	return list
}

// Prepend returns head followed by tail. It leaves room at the front of the
// array and uses that room if tail is what it returned last, so that building
// a list from its end takes linear time.
func (s *Stack[T]) Prepend(b *Builder, head T, tail []T) []T {
	c := s.column(b)
	latest := c.room[c.free:]
	if c.free == 0 || len(tail) != len(latest) || &tail[0] != &latest[0] {
		c.free = len(tail)/2 + 1
		c.room = make([]T, c.free+len(tail))
		copy(c.room[c.free:], tail)
		b.Size += len(c.room) * int(unsafe.Sizeof(head))
	}
	c.free--
	c.room[c.free] = head
	return c.room[c.free:]
}

func (c *typedColumn[T]) pop() T {
	var zero T
	last := len(c.values) - 1
	v := c.values[last]
	c.values[last] = zero
	c.values = c.values[:last]
	return v
}

func (c *typedColumn[T]) drop() { c.pop() }

func (c *typedColumn[T]) shelve() int {
	if len(c.shelf) == cap(c.shelf) {
		c.shelf = doubled(c.shelf)
	}
	c.shelf = append(c.shelf, c.pop())
	return len(c.shelf) - 1
}

func (c *typedColumn[T]) unshelve(place int) { c.values = append(c.values, c.shelf[place]) }

func (c *typedColumn[T]) forget(place int) {
	clear(c.shelf[place:])
	c.shelf = c.shelf[:place]
}

func (c *typedColumn[T]) reset() {
	clear(c.values)
	clear(c.shelf)
	*c = typedColumn[T]{values: c.values[:0], shelf: c.shelf[:0]}
}

// doubled grows faster than append, which leaves five times a large array's
// size behind as garbage.
func doubled[T any](s []T) []T { return append(make([]T, 0, 2*len(s)+8), s...) }
