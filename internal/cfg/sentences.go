package cfg

import "iter"

// A Visit is one move of a walk through the sentences of a grammar.
type Visit struct {
	Length   int   // of the sentences that are being listed; all shorter ones have been
	Letters  []int // valid until the next visit
	Complete bool  // Letters is a sentence, and not a prefix on the way to one
	Steps    int   // the work since the last visit
}

// Walk goes through the sentences of a normal grammar that have at least
// shortest letters: by length, and each once. Its memory depends only on that
// length. If sentences are left that are too long to write, the last visit has
// a Length over MaxSentence.
//
// Every prefix that it tries begins a sentence no longer than those wanted, so
// the work for each is polynomial in the number that came before.
func (l *Lengths) Walk(shortest int) iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		for length := int32(shortest); length < Infinite; {
			if length > MaxSentence {
				yield(Visit{Length: int(length)})
				return
			}
			c := newChart(l, length)
			if !c.walk(make([]int, 0, length), yield) {
				return
			}
			length = c.beyond
		}
	}
}

func (c *chart) walk(prefix []int, yield func(Visit) bool) bool {
	here := c.last()
	visit := Visit{int(c.bound), prefix, here.accepts && len(prefix) == int(c.bound), c.steps + 1}
	c.steps = 0
	if !yield(visit) {
		return false
	}
	next := new(Set)
	for _, it := range here.scanning {
		next.Include(c.Symbols[c.rest(it)[0].Symbol].Letters)
	}
	for letter := range next.All {
		c.read(letter)
		if !c.walk(append(prefix, letter), yield) {
			return false
		}
		c.unread()
	}
	return true
}
