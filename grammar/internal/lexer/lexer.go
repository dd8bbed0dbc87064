// Package lexer cuts a text into the tokens of a grammar.
//
// At each place it takes the longest token that the grammar allows there, and a
// keyword before any other of that length. To know what is allowed, it follows
// the grammar with a recogniser of its own. So the cut depends on the text alone,
// and each engine can ask about any place, in any order, as it would of a terminal.
package lexer

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// A Token is a terminal of the grammar.
type Token struct {
	Matcher
	Symbol cfg.Symbol
	Rank   int // of two matches of one length, the higher is taken

	// IfExpected keeps it from being tried where it cannot come. That is for a
	// token such as the inside of a comment, which matches far from almost anywhere.
	IfExpected bool
}

// A Lexer is immutable.
type Lexer struct {
	tokens   [256][]Token // by the bytes that they can begin with
	blanks   [256][]Matcher
	prefixes *cfg.PrefixAutomaton
}

// New returns the lexer for g. Before each token it skips blanks, taking the
// first of them that matches.
func New(g *cfg.Grammar, tokens []Token, blanks []Matcher) *Lexer {
	l := &Lexer{prefixes: cfg.NewPrefixAutomaton(g)}
	for _, t := range tokens {
		for b := range t.firstBytes {
			l.tokens[b] = append(l.tokens[b], t)
		}
	}
	for _, blank := range blanks {
		for b := range blank.firstBytes {
			l.blanks[b] = append(l.blanks[b], blank)
		}
	}
	return l
}

// End returns the end of the token at pos if that is the one with a symbol, or else -1.
func (l *Lexer) End(in *graph.Input, pos int, token cfg.Symbol) int {
	c, ok := in.Notes.(*cut)
	if !ok || c.lexer != l {
		c = l.cutOf(in)
	}
	if pos >= len(c.places) || c.places[pos].end == 0 {
		c.reach(in, pos)
	}
	if p := c.places[pos]; p.token == token || p.token < 0 && slices.Contains(c.ties[^p.token], token) {
		return int(p.end)
	}
	return -1
}

// A cut is the tokens of one input, as far as they have been asked for.
type cut struct {
	lexer *Lexer
	other *cut // that of another lexer in the same parser

	places []place        // by offset
	ties   [][]cfg.Symbol // the first is empty
	next   int            // where the last token ends, or -1

	// The grammar is asked only where tokens compete, and is first told of those before.
	prefix *cfg.Prefix
	unread []place

	// The engines take turns by the steps that they use, and this is no part of those.
	meter meter.Meter

	matches []match // scratch
	symbols []cfg.Symbol
}

// A place is where a token begins, unless it is zero.
type place struct {
	end   int32
	token cfg.Symbol // or the complement of an index in ties
}

var noToken = place{end: -1, token: ^0}

func (l *Lexer) cutOf(in *graph.Input) *cut {
	first, _ := in.Notes.(*cut)
	for c := first; c != nil; c = c.other {
		if c.lexer == l {
			return c
		}
	}
	m := in.Meter
	c := &cut{lexer: l, other: first, ties: [][]cfg.Symbol{nil}, next: -1}
	c.meter = meter.Meter{Context: m.Context, MaxSteps: max(m.RunSteps, m.MaxSteps), MaxMemory: m.MaxMemory, Tally: m.Tally}
	in.Notes = c
	return c
}

// reach cuts up to pos. If no token begins there, then the grammar's parser is a
// part of a larger one, and is taken to begin there.
func (c *cut) reach(in *graph.Input, pos int) {
	if more := pos + 1 - len(c.places); more > 0 {
		c.places = meter.Grow(&c.meter, c.places, more)[:pos+1]
	}
	for c.next >= 0 {
		at := c.skip(in, c.next)
		if at > pos {
			break
		}
		c.take(in, at)
		if at == pos {
			return
		}
	}
	c.prefix, c.unread = c.lexer.prefixes.Begin(c.meter.Step), c.unread[:0]
	c.take(in, pos)
}

// skip returns the end of the blanks at pos.
func (c *cut) skip(in *graph.Input, pos int) int {
	for from := -1; from < pos && pos < len(in.Text); {
		from = pos
		for _, blank := range c.lexer.blanks[in.Text[from]] {
			if pos == from {
				pos = max(blank.Match(in, from), from)
			}
		}
	}
	return pos
}

func (c *cut) take(in *graph.Input, pos int) {
	c.meter.Pos = pos
	p := c.choose(c.matchesAt(in, pos))
	c.places[pos], c.next = p, int(p.end)
}

type match struct {
	end   int
	token *Token
}

// compare puts first the match that a lexer prefers.
func (m match) compare(other match) int {
	return cmp.Or(cmp.Compare(other.end, m.end), cmp.Compare(other.token.Rank, m.token.Rank))
}

// matchesAt returns the tokens that match at pos, the preferred first.
func (c *cut) matchesAt(in *graph.Input, pos int) []match {
	if pos == len(in.Text) {
		in.SawEnd = true
		return nil
	}
	tokens := c.lexer.tokens[in.Text[pos]]
	c.meter.Step(len(tokens))
	c.matches = c.matches[:0]
	for i := range tokens {
		if tokens[i].IfExpected && !c.expects(tokens[i].Symbol) {
			continue
		}
		if end := tokens[i].Match(in, pos); end > pos {
			c.matches = append(c.matches, match{end, &tokens[i]})
		}
	}
	slices.SortFunc(c.matches, match.compare)
	return c.matches
}

func (c *cut) expects(token cfg.Symbol) bool {
	c.catchUp()
	return c.prefix.Expects(token)
}

// choose returns the first of the matches that can come next, with those as good.
func (c *cut) choose(matches []match) place {
	if len(matches) == 0 {
		return noToken
	}
	if c.best(matches) == len(matches) {
		p := c.placeOf(matches[0].end)
		c.unread = meter.Append(&c.meter, c.unread, p)
		return p
	}
	c.catchUp()
	p := c.firstExpected(matches)
	if p == noToken { // a mistake, or the end of one sentence of several
		c.prefix = c.lexer.prefixes.Begin(c.meter.Step)
		p = c.firstExpected(matches)
	}
	return p
}

func (c *cut) firstExpected(matches []match) place {
	for len(matches) > 0 {
		n := c.best(matches)
		if c.read(c.symbols) {
			return c.placeOf(matches[0].end)
		}
		matches = matches[n:]
	}
	return noToken
}

// best sets c.symbols to those of the matches that are as good as the first, and counts them.
func (c *cut) best(matches []match) int {
	c.symbols = c.symbols[:0]
	for _, m := range matches {
		if m.compare(matches[0]) == 0 {
			c.symbols = append(c.symbols, m.token.Symbol)
		}
	}
	return len(c.symbols)
}

// placeOf returns the place for a token that is any of c.symbols.
func (c *cut) placeOf(end int) place {
	if len(c.symbols) == 1 {
		return place{int32(end), c.symbols[0]}
	}
	if !slices.Equal(c.symbols, c.ties[len(c.ties)-1]) {
		c.ties = meter.Append(&c.meter, c.ties, slices.Clone(c.symbols))
	}
	return place{int32(end), ^cfg.Symbol(len(c.ties) - 1)}
}

func (c *cut) catchUp() {
	for _, p := range c.unread {
		symbols := append(c.symbols[:0], p.token)
		if p.token < 0 {
			symbols = c.ties[^p.token]
		}
		if !c.read(symbols) {
			c.prefix = c.lexer.prefixes.Begin(c.meter.Step)
			c.read(symbols)
		}
	}
	c.unread = c.unread[:0]
}

// read is c.prefix.Read. Most of a prefix is soon garbage, so only the items that
// ambiguity piles up are counted as memory.
func (c *cut) read(symbols []cfg.Symbol) bool {
	const usualItems, bytesPerItem = 64, 16
	ok := c.prefix.Read(symbols)
	c.meter.Hold(bytesPerItem * max(c.prefix.Size()-usualItems, 0))
	return ok
}
