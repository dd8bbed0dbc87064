package engine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/source"
)

// A lexedCompleter is a Completer for a grammar with a lexer of its own. It has
// another for the tokens, and asks that what may come at the end, and what in the
// place of each token that more text could change.
type lexedCompleter struct {
	outer  *Completer
	inner  Completer
	lexer  *tokenizer.Lexer
	byName map[[2]string][]tokenizer.Type

	types   []tokenizer.Type // what inner has been shown
	settled []settledTokens
}

// settledTokens are those before a point, which are the same in any text that has the same first bytes.
type settledTokens struct {
	tokenizer.Point
	bytes int
}

func newLexedCompleter(outer *Completer, lexed *graph.Node) *lexedCompleter {
	c := &lexedCompleter{outer: outer, lexer: lexed.Lexicon.(*tokenizer.Lexer), byName: map[[2]string][]tokenizer.Type{}, settled: []settledTokens{{}}}
	c.inner = Completer{Options: outer.Options, Root: lexed.Kids[0], Window: func(from, to int) graph.Input {
		return graph.Input{Tokens: &tokenizer.Tokens{Types: slices.Clone(c.types[from:to])}}
	}}
	for kind, d := range c.lexer.Types {
		name := [2]string{d.Literal, d.Name}
		if d.Literal != "" {
			name[1] = ""
		}
		c.byName[name] = append(c.byName[name], tokenizer.Type(kind))
	}
	return c
}

func (c *lexedCompleter) truncate(length int) {
	for c.settled[len(c.settled)-1].bytes > length {
		c.settled = c.settled[:len(c.settled)-1]
	}
}

// readTail settles what it can of a text of some length, and returns the tokens after the point up to which it has.
func (c *lexedCompleter) readTail(length int) (from tokenizer.Point, tail *tokenizer.Tokens) {
	o := &c.outer.Options
	m := &meter.Meter{Context: o.Context, MaxDepth: or(o.MaxDepth, DefaultDepth), MaxMemory: or(o.MaxMemory, DefaultMemory), MaxSteps: o.stepLimit(length)}
	for width := 8 * settledDistance; ; {
		from = c.settled[len(c.settled)-1].Point
		text := c.outer.Window(from.Offset, min(from.Offset+width, length)).Text
		last := from.Offset+len(text) == length
		if !last {
			text = source.WholeCharacters(text)
		}
		m.Memory = 0
		tail = c.lexer.Tokenize(m, text, from.Modes)
		c.show(from.Tokens, tail.Types)
		to := tail.Settled()
		switch {
		case last:
			return from, tail
		case to.Offset == 0:
			width *= 2
		default:
			to.Offset, to.Tokens = from.Offset+to.Offset, from.Tokens+to.Tokens
			c.settled, width = append(c.settled, settledTokens{to, from.Offset + len(text)}), 8*settledDistance
		}
	}
}

// show has the tokens from an index on be those of some types.
func (c *lexedCompleter) show(from int, types []tokenizer.Type) {
	for len(types) > 0 && from < len(c.types) && c.types[from] == types[0] {
		from, types = from+1, types[1:]
	}
	c.inner.Truncate(from)
	c.types = append(c.types[:from], types...)
}

func (c *lexedCompleter) complete(length int) (o Outlook) {
	from, tail := c.readTail(length)
	after := func(tokens int) Outlook {
		c.inner.Truncate(from.Tokens + tokens)
		outlook, err := c.inner.Complete(from.Tokens + tokens)
		if exceeded, ok := err.(*meter.Exceeded); ok {
			exceeded.Place = nil // which is in tokens
		}
		if err != nil {
			meter.Stop(err)
		}
		return outlook
	}
	offer := func(all []Suggestion, start int, fits func(tokenizer.Type) bool) {
		for _, s := range all {
			types, named := c.byName[[2]string{s.Text, s.Label}]
			if !named || slices.ContainsFunc(types, fits) {
				s.Start, o.Viable = start, true
				o.Next = append(o.Next, s)
			}
		}
	}
	for _, open := range tail.Open {
		types, blank := c.lexer.MayBecome(open)
		there := after(open.Tokens)
		o.Viable = o.Viable || blank && there.Viable
		if len(types) > 0 {
			offer(there.Next, from.Offset+open.Offset, func(t tokenizer.Type) bool { return types[t] })
		}
	}
	if tail.Valid() {
		here := after(len(tail.Types))
		o.Complete, o.Viable = here.Complete, o.Viable || here.Viable
		offer(here.Next, length, func(t tokenizer.Type) bool { return c.lexer.Follows(tail, t) })
	}
	slices.SortStableFunc(o.Next, func(a, b Suggestion) int { return compareSuggestions(&a, &b) })
	o.Next = slices.CompactFunc(o.Next, func(a, b Suggestion) bool { return compareSuggestions(&a, &b) == 0 })
	return o
}
