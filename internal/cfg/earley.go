package cfg

// A chart is an Earley recogniser for a normal grammar, which reads a letter at
// a time and can take it back. Each item knows the shortest sentence that it
// can be part of, and is dropped if that is over the bound.
type chart struct {
	*Lengths
	columns []*column
	bound   int32
	beyond  int32 // the least length for which something was dropped
	steps   int
}

type item struct {
	symbol            Symbol
	rule, dot, origin int32
}

type column struct {
	waiting   map[Symbol][]item // by the nonterminal after the dot
	scanning  []item
	after     map[Symbol]int32 // how little can follow a symbol that begins here
	completed []Span
	accepts   bool
}

// A Span says that a symbol matches the letters from Start up to End.
type Span struct {
	Symbol     Symbol
	Start, End int
}

func newColumn() *column { return &column{waiting: map[Symbol][]item{}, after: map[Symbol]int32{}} }

func newChart(l *Lengths, bound int32) *chart {
	first := newColumn()
	first.accepts, first.after[l.Start.Symbol] = l.Start.Optional, 0
	c := &chart{Lengths: l, columns: []*column{first}, bound: bound, beyond: Infinite}
	c.predict([]Symbol{l.Start.Symbol})
	return c
}

func (c *chart) last() *column { return c.columns[len(c.columns)-1] }

func (c *chart) rest(it item) []Part { return c.Symbols[it.symbol].Rules[it.rule].Parts[it.dot:] }

// expect files it under its next part, unless that would lead only to sentences
// over the bound. It reports whether the part must be predicted, as a nonterminal
// that is new here, or of which less is now known to follow.
//
// An item is offered again when less is found to follow its own symbol. Then
// earlier is how little could follow the last time; at first it is Infinite.
func (c *chart) expect(it item, earlier int32) (predict bool) {
	c.steps++
	here, rest := c.last(), c.rest(it)
	next, tail := rest[0].Symbol, c.MinOf(rest[1:]...)
	through := Plus(int32(len(c.columns)-1), c.Min[next]) // the letters up to the end of next
	after := Plus(tail, c.columns[it.origin].after[it.symbol])
	if length := Plus(through, after); length > c.bound {
		c.beyond = min(c.beyond, length)
		return false
	}
	filed := Plus(through, Plus(tail, earlier)) <= c.bound
	if c.Terminal(next) {
		if !filed {
			here.scanning = append(here.scanning, it)
		}
		return false
	}
	if !filed {
		here.waiting[next] = append(here.waiting[next], it)
	}
	if known, ok := here.after[next]; ok && known <= after {
		return false
	}
	here.after[next] = after
	return true
}

func (c *chart) predict(symbols []Symbol) {
	here, offered := c.last(), map[Symbol]int32{}
	for ; len(symbols) > 0; symbols = symbols[1:] {
		s := symbols[0]
		earlier, ok := offered[s]
		if !ok {
			earlier = Infinite
		}
		offered[s] = here.after[s]
		if earlier == here.after[s] {
			continue
		}
		for i, r := range c.Symbols[s].Rules {
			if c.expect(item{s, int32(i), 0, int32(len(c.columns) - 1)}, earlier) {
				symbols = append(symbols, r.Parts[0].Symbol)
			}
		}
	}
}

// read adds a column for letter.
func (c *chart) read(letter int) {
	var moved []item
	for _, it := range c.last().scanning {
		if c.Symbols[c.rest(it)[0].Symbol].Letters.Has(letter) {
			moved = append(moved, it)
		}
	}
	here := newColumn()
	c.columns = append(c.columns, here)
	var wanted []Symbol
	seen := map[item]bool{}
	for len(moved) > 0 {
		it := moved[len(moved)-1]
		moved = moved[:len(moved)-1]
		it.dot++
		rest := c.rest(it)
		if len(rest) == 0 {
			it.rule, it.dot = -1, 0 // all rules of a symbol end alike
		}
		c.steps++
		if seen[it] {
			continue
		}
		seen[it] = true
		if len(rest) == 0 {
			here.completed = append(here.completed, Span{it.symbol, int(it.origin), len(c.columns) - 1})
			here.accepts = here.accepts || it.origin == 0 && it.symbol == c.Start.Symbol
			moved = append(moved, c.columns[it.origin].waiting[it.symbol]...)
			continue
		}
		if c.expect(it, Infinite) {
			wanted = append(wanted, rest[0].Symbol)
		}
		if rest[0].Optional {
			moved = append(moved, it)
		}
	}
	c.predict(wanted)
}

func (c *chart) unread() { c.columns = c.columns[:len(c.columns)-1] }

// Spans returns what the symbols of a normal grammar match in letters, where
// what comes before allows them. It stops early after maxSteps.
func (l *Lengths) Spans(letters []int, maxSteps int) (spans []Span) {
	c := newChart(l, Infinite-1)
	for _, letter := range letters {
		if letter < 0 || c.steps > maxSteps {
			break
		}
		c.read(letter)
		spans = append(spans, c.last().completed...)
	}
	return spans
}
