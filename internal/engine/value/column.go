package value

// A Column is the stack of one type in one Builder.
type Column[T any] struct {
	// What has been popped stays in values until the run ends, since to clear
	// each place at once would cost a write barrier.
	values []T
	height int

	saved     []T // values that a check has built and the parse has yet to use
	prepended []T // the array behind the latest Prepend,
	free      int // and how much of its front is unused

	slab []T // see newList
	cut  int // its length at first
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

// maxSlab bounds what one short list can keep from being collected.
const maxSlab = 1024

// newList returns one of n values. Short lists of numbers, as of the characters of a word,
// are cut from a slab, since to allocate each would take longer than to match it.
func (c *Column[T]) newList(n int, ofNumbers bool) []T {
	if !ofNumbers || n > maxSlab/8 {
		return make([]T, n)
	}
	if len(c.slab) < n {
		c.cut = min(2*c.cut+n, maxSlab)
		c.slab = make([]T, c.cut)
	}
	list := c.slab[:n:n]
	c.slab = c.slab[n:]
	return list
}

func (c *Column[T]) drop() { c.height-- }

func (c *Column[T]) save() int {
	if len(c.saved) == cap(c.saved) { // append would leave five times a large array's size as garbage
		c.saved = append(make([]T, 0, 2*len(c.saved)+8), c.saved...)
	}
	c.saved = append(c.saved, c.Pop())
	return len(c.saved) - 1
}

func (c *Column[T]) restore(place int) { c.Push(c.saved[place]) }

func (c *Column[T]) discardSaved(place int) {
	clear(c.saved[place:])
	c.saved = c.saved[:place]
}

func (c *Column[T]) reset() {
	clear(c.values)
	clear(c.saved)
	*c = Column[T]{values: c.values[:0], saved: c.saved[:0]}
}
