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

	isNumber bool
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
		s := &Stack[T]{Number: int(stackCount.Add(1) - 1), isNumber: reflect.Bool <= key.Kind() && key.Kind() <= reflect.Float64}
		s.Take = func(b *Builder) T { return s.Pop(b) }
		s.finish = func(b *Builder, take any) { s.Push(b, take.(func(*Builder) T)(b)) }
		found, _ = stacks.LoadOrStore(key, s)
	}
	return found.(*Stack[T])
}

// In returns the stack itself, for an action that has much to do with it.
func (s *Stack[T]) In(b *Builder) *Column[T] {
	if s.Number < len(b.typed) && b.typed[s.Number] != nil {
		return (*Column[T])(b.typed[s.Number])
	}
	return s.create(b)
}

func (s *Stack[T]) create(b *Builder) *Column[T] {
	for len(b.columns) <= s.Number {
		b.columns, b.typed = append(b.columns, nil), append(b.typed, nil)
	}
	c := new(Column[T])
	b.columns[s.Number], b.typed[s.Number] = c, unsafe.Pointer(c)
	b.created = append(b.created, c)
	return c
}

// Used is In for a stack that something has been pushed on.
func (s *Stack[T]) Used(b *Builder) *Column[T] { return (*Column[T])(b.typed[s.Number]) }

// Push puts v on the stack.
func (s *Stack[T]) Push(b *Builder, v T) { s.In(b).Push(v) }

// Pop takes the top of the stack.
func (s *Stack[T]) Pop(b *Builder) T { return s.Used(b).Pop() }

// Top returns the top of the stack, in place.
func (s *Stack[T]) Top(b *Builder) *T { return s.Used(b).Top() }

// OpenList begins a list with the top n values of the stack.
func (s *Stack[T]) OpenList(b *Builder, n int) { b.lists = append(b.lists, s.In(b).height-n) }

// ListLen ends the open list, and returns how many values it has on the stack.
func (s *Stack[T]) ListLen(b *Builder) int {
	last := len(b.lists) - 1
	n := s.Used(b).height - b.lists[last]
	b.lists = b.lists[:last]
	return n
}

// PopSlice takes the top n values. The slice has no spare capacity, so an
// append to it cannot touch anything else.
func (s *Stack[T]) PopSlice(b *Builder, n int) []T {
	if n == 0 {
		return []T{}
	}
	c := s.Used(b)
	top := c.values[c.height-n : c.height]
	list := c.newList(n, s.isNumber)
	copy(list, top)
	c.height -= n
	b.Size += n * int(unsafe.Sizeof(list[0]))
	return list
}

// Prepend returns head followed by tail. It leaves room at the front of the
// array and uses that room if tail is what it returned last, so that building
// a list from its end takes linear time.
func (s *Stack[T]) Prepend(b *Builder, head T, tail []T) []T {
	c := s.In(b)
	latest := c.prepended[c.free:]
	if c.free == 0 || len(tail) != len(latest) || &tail[0] != &latest[0] {
		c.free = len(tail)/2 + 1
		c.prepended = make([]T, c.free+len(tail))
		copy(c.prepended[c.free:], tail)
		b.Size += len(c.prepended) * int(unsafe.Sizeof(head))
	}
	c.free--
	c.prepended[c.free] = head
	return c.prepended[c.free:]
}
