package value

// A Column is the stack of one type in one Builder.
type Column[T any] struct {
	// What has been popped stays in values until the run ends, since to clear
	// each place at once would cost a write barrier.
	values []T
	height int

	shelf []T // values that a check has built and the parse has yet to use
	room  []T // the array behind the latest Prepend,
	free  int // and how much of its front is unused
}

// Push puts v on top.
func (c *Column[T]) Push(v T) {
	if c.height == len(c.values) {
		c.values = append(c.values, make([]T, c.height+4)...)
	}
	c.values[c.height] = v
	c.height++
}

// Pop takes the top.
func (c *Column[T]) Pop() T {
	c.height--
	return c.values[c.height]
}

// Top returns the top, in place.
func (c *Column[T]) Top() *T { return &c.values[c.height-1] }

func (c *Column[T]) drop() { c.height-- }

func (c *Column[T]) shelve() int {
	if len(c.shelf) == cap(c.shelf) { // append would leave five times a large array's size as garbage
		c.shelf = append(make([]T, 0, 2*len(c.shelf)+8), c.shelf...)
	}
	c.shelf = append(c.shelf, c.Pop())
	return len(c.shelf) - 1
}

func (c *Column[T]) unshelve(place int) { c.Push(c.shelf[place]) }

func (c *Column[T]) forget(place int) {
	clear(c.shelf[place:])
	c.shelf = c.shelf[:place]
}

func (c *Column[T]) reset() {
	clear(c.values)
	clear(c.shelf)
	*c = Column[T]{values: c.values[:0], shelf: c.shelf[:0]}
}
