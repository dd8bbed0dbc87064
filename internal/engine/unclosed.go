package engine

import (
	"iter"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/graph"
)

// This file finds the bracket, string or comment that a mistake has left open.

// An Opener is the span that begins something which is not closed.
type Opener struct {
	Start, End int
	Of         string // "string", "comment", or "" for a bracket
}

// A Relexer is a Lexicon that knows the lexer of its tokens.
type Relexer interface {
	// Unclosed returns the string or comment, if any, that begins among the tokens up
	// to last. For want of its closer, it has been cut into other tokens.
	Unclosed(tokens any, last int) *Opener
}

// MismatchWithin explains a regular expression that has failed part of the way.
// If that is a blank, what it leaves open is a comment.
func MismatchWithin(text string, s run.Stuck, blank bool) *Mismatch {
	if open := openerWithin(text, s, blank); open != nil {
		return &Mismatch{Start: open.Start, End: open.End, Unclosed: open, Unfinished: s.Stop == len(text)}
	}
	return &Mismatch{
		Start: s.Stop, End: s.Stop, Inside: s.Stop - s.Start, Reading: s.Reading, Unfinished: s.Stop == len(text),
		Expected: s.Automaton.Expected(text[s.Start:s.Stop]),
		Escape:   s.Stop < len(text) && isEscaped(text[s.Start:], s.Stop-s.Start),
	}
}

func (r *Run) isStuckOpen(s run.Stuck) bool {
	return openerWithin(r.state.Input.Text, s, false) != nil
}

// openerWithin returns what a regular expression has opened, if the line or the
// input ends where it could have been closed.
func openerWithin(text string, s run.Stuck, blank bool) *Opener {
	read := text[s.Start:s.Stop]
	if !endsLine(text, s.Stop) {
		return nil
	}
	prefix := len(read) - len(strings.TrimLeft(read, "bfruBFLRU@")) // as in r"raw"
	if quote := quoteAt(read[prefix:]); quote != "" && !blank && prefix <= 2 && s.Automaton.Allows(read+quote) {
		return &Opener{Start: s.Start, End: s.Start + prefix + len(quote), Of: "string"}
	}
	switch marks := commentMarks(read); {
	case len(read) < 2:
		return nil
	case blank || slices.ContainsFunc([]string{"/*", "(*", "{-", "<!--"}, func(open string) bool { return strings.HasPrefix(read, open) }):
		return &Opener{Start: s.Start, End: s.Start + marks, Of: "comment"}
	case strings.Contains(openers, read[:1]) && s.Automaton.Allows(read+closerOf(read[:1])):
		return &Opener{Start: s.Start, End: s.Start + 1}
	}
	return nil
}

func endsLine(text string, pos int) bool {
	return pos == len(text) || text[pos] == '\n' || text[pos] == '\r'
}

func isEscaped(text string, pos int) bool {
	return (pos-len(strings.TrimRight(text[:pos], `\`)))%2 == 1
}

// quoteAt returns the quote that text begins with, or "".
func quoteAt(text string) string {
	for _, n := range []int{3, 1} {
		if n <= len(text) && plan.IsQuote(text[:n]) {
			return text[:n]
		}
	}
	return ""
}

// commentMarks returns the length of what seems to open a comment.
func commentMarks(comment string) int {
	const most = 4
	marks := len(comment) - len(strings.TrimLeft(comment, "!#%(*+-/<=[{|"))
	if marks == 0 {
		_, marks = utf8.DecodeRuneInString(comment)
		return marks
	}
	return min(marks, most)
}

// openComment returns the comment that is open at the end of the input, if the run
// has come to it. Among tokens, that may also be a string.
func (r *Run) openComment(f *run.Failure) (open *Opener, ranOut bool) {
	if relexer, ok := r.plan.Lexicon.(Relexer); ok {
		open = relexer.Unclosed(r.state.Input.Tokens, f.Place())
		if open == nil || r.state.Gates.HasReported(open.Start) {
			return nil, false
		}
		return open, true
	}
	if f.OpenBlank == nil || f.OpenBlankAt > f.Place() {
		return nil, false
	}
	rest, begun := r.state.Input.Text[f.OpenBlankAt:], false
	r.aside(graph.New(graph.Consume, spelt(f.OpenBlank.Source)), false, graph.Input{Text: rest}, len(rest), func(blank *Run) {
		if !blank.First() {
			g := blank.explained()
			ranOut, begun = g.RanOut || g.Place() == len(rest), max(g.Place(), g.Stuck.Stop) > 0
		}
	})
	if !ranOut || !begun || len(rest) < 2 { // not even the opener is whole
		return nil, ranOut
	}
	return &Opener{Start: f.OpenBlankAt, End: f.OpenBlankAt + commentMarks(rest), Of: "comment"}, true
}

// spelt returns a choice of blanks with each Scan spelt out, so that it says how far it gets.
func spelt(blank *graph.Node) *graph.Node {
	switch {
	case blank.Kind == graph.Scan && blank.Spelling != nil:
		return blank.Spelling
	case blank.Kind != graph.Alt:
		return blank
	}
	arms := make([]*graph.Node, len(blank.Kids))
	for i, kid := range blank.Kids {
		arms[i] = spelt(kid)
	}
	return graph.New(graph.Alt, arms...)
}

const openers, closers = "([{", ")]}"

func closerOf(opener string) string {
	i := strings.Index(openers, opener)
	return closers[i : i+1]
}

// A bracket is one that is open, within a literal such as "${".
type bracket struct {
	Opener
	closer string
}

// unclosed returns what is open at the place of m, and is never closed. Only what
// the grammar has matched as a literal counts, so a bracket in a string does not.
func (r *Run) unclosed(m *Mismatch, matched *run.Delimiters) *Opener {
	in := &r.state.Input
	open := r.nestingAt(m.Start, matched)
	brackets, quotes := open.brackets, open.quotes
	if m.Start == r.length || in.Tokens == nil && endsLine(in.Text, m.Start) {
		for _, quote := range slices.Backward(quotes) {
			if r.plan.Encloses(quote.closer) {
				return &quote.Opener
			}
		}
	}
	if len(brackets) == 0 {
		return nil
	}
	last := brackets[len(brackets)-1]
	if m.Start == r.length || r.neverCloses(m, brackets) {
		return &last.Opener
	}
	return nil
}

// A nesting is the brackets and the quotes that are open at a place, outermost first.
type nesting struct {
	place            int
	brackets, quotes []bracket
	closed           bracket // the latest quote to be closed, up to its closer
	done             int     // the end of the latest literal
}

// nestingAt goes on from what an earlier mistake has left at a checkpoint, if it can.
func (r *Run) nestingAt(place int, matched *run.Delimiters) (n nesting) {
	if c := r.checkpoints[r.plan]; c != nil {
		before := c.list[:sort.Search(len(c.list), func(i int) bool { return c.list[i].reach > place })]
		from := len(before)
		for from > 0 && before[from-1].nesting == nil {
			from--
		}
		if from > 0 {
			n = *before[from-1].nesting
		}
		for i := from; i < len(before); i++ {
			n = n.after(&r.state.Input, before[i].reach, matched)
			before[i].nesting = new(n)
		}
	}
	return n.after(&r.state.Input, place, matched)
}

// after returns the nesting at a later place.
func (n nesting) after(in *graph.Input, place int, matched *run.Delimiters) nesting {
	n.brackets, n.quotes = slices.Clone(n.brackets), slices.Clone(n.quotes)
	for end, literal := range matched.Within(n.place, place) {
		at := Opener{Start: end - len(literal), End: end}
		fresh := literal[min(max(n.done-at.Start, 0), len(literal)):] // "{" may have been matched as well as "{{"
		if in.Tokens != nil {
			at.Start, fresh = end-1, literal
		}
		n.done = end
		if plan.IsQuote(literal) {
			n.quote(bracket{at, literal}, in.Tokens == nil && isEscaped(in.Text, at.Start))
		} else {
			n.brackets = nest(n.brackets, at, fresh)
		}
	}
	n.place = max(n.place, place)
	return n
}

func (n *nesting) quote(q bracket, escaped bool) {
	switch open := slices.IndexFunc(n.quotes, func(other bracket) bool { return other.closer == q.closer }); {
	case open >= 0 && escaped:
	case open >= 0:
		n.closed, n.quotes = n.quotes[open], n.quotes[:open]
		n.closed.End = q.End
	case n.closed.End == q.Start && n.closed.closer == q.closer: // as in 'it''s'
		n.closed.End = n.closed.Start + q.End - q.Start
		n.quotes = append(n.quotes, n.closed)
	default:
		q.Of = "string"
		n.quotes = append(n.quotes, q)
	}
}

// nest returns the open brackets after a literal. Any closer closes any opener,
// since the grammar has allowed it, as for the interval [0, 1).
func nest(open []bracket, at Opener, literal string) []bracket {
	switch literal {
	case "/*":
		return append(open, bracket{Opener{Start: at.Start, End: at.End, Of: "comment"}, "*/"})
	case "<!--":
		return append(open, bracket{Opener{Start: at.Start, End: at.End, Of: "comment"}, "-->"})
	case "*/", "-->":
		literal = ")"
	}
	for _, c := range literal {
		if i := strings.IndexRune(openers+closers, c); i >= len(openers) {
			open = open[:max(len(open)-1, 0)]
		} else if i >= 0 {
			open = append(open, bracket{at, closers[i : i+1]})
		}
	}
	return open
}

// neverCloses reports whether the last of the open brackets is not closed after a
// mistake. Since that part has not been parsed, its brackets are only counted.
func (r *Run) neverCloses(m *Mismatch, open []bracket) bool {
	last := open[len(open)-1]
	if last.Of != "" {
		return false
	}
	depth := 0
	for pos, c := range r.bracketsFrom(m.Start) {
		switch {
		case pos > m.Start && r.Options.Streaming:
			return false
		case strings.ContainsRune(openers, c):
			depth++
		case depth > 0:
			depth--
		default:
			return string(c) != last.closer
		}
	}
	return !r.Options.Streaming && (r.state.Input.Tokens == nil || r.speller() != nil)
}

// bracketsFrom yields those of the input from start on, but for any that seem to be in strings.
func (r *Run) bracketsFrom(start int) iter.Seq2[int, rune] {
	in, speller := &r.state.Input, r.speller()
	return func(yield func(int, rune) bool) {
		for pos := start; pos < r.length && (in.Tokens == nil || speller != nil); pos++ {
			c := in.Text[pos]
			if in.Tokens != nil {
				symbol, _ := speller.Spell(in.Tokens, pos)
				if len(symbol) != 1 {
					continue
				}
				c = symbol[0]
			}
			switch c {
			case '"', '\'', '`':
				if in.Tokens == nil {
					pos = endOfString(in.Text, pos)
				}
			case '(', ')', '[', ']', '{', '}':
				if !yield(pos, rune(c)) {
					return
				}
			}
		}
	}
}

// endOfString returns where the quote at start comes again in its line, or else start.
func endOfString(text string, start int) int {
	for pos := start + 1; pos < len(text) && !endsLine(text, pos) && pos-start < maxLine; pos++ {
		switch text[pos] {
		case text[start]:
			return pos
		case '\\':
			pos++
		}
	}
	return start
}

// maxLine is how far a guess looks along a line, in bytes.
const maxLine = 200

func (r *Run) speller() graph.Speller {
	speller, _ := r.plan.Lexicon.(graph.Speller)
	return speller
}
