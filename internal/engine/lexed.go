package engine

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/descent"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// This file has what differs for a grammar with a lexer of its own. The engines
// read its tokens, and whatever leaves the run is put back in terms of the text.

// Lexed returns a node for a text that root parses the tokens of. Begin gets the
// place of its first token, as a span. If complete is set, root always ends in an End.
func Lexed(lexer *tokenizer.Lexer, root *graph.Node, begin func(*value.Builder), complete bool) *graph.Node {
	n := graph.Detailed(graph.Lexed, graph.Detail{Lexicon: lexer, Complete: complete}, root)
	n.Action = begin
	program := descent.Compile(root, lexer)
	if program == nil {
		return n
	}
	// Like the engines, it builds only when asked to.
	parse := graph.Detailed(graph.Scan, graph.Detail{Scan: func(in *graph.Input, _ int) int {
		tokens := in.Tokens.(*tokenizer.Tokens)
		notes := tokens.Notes.(*firstParse)
		var failure *descent.Failure
		notes.path, notes.only, failure = program.Parse(in.Meter, tokens.Types, notes.terse)
		if failure != nil {
			meter.Stop(mismatchOf(tokens, failure))
		}
		return len(in.Text)
	}})
	n.First = graph.Then(parse, func(b *value.Builder) {
		tokens := b.Lexed.(*tokenizer.Tokens)
		program.Replay(b, tokens.Types, tokens.Notes.(*firstParse).path)
	})
	return n
}

// A firstParse is what a run and the node that finds one tell each other.
type firstParse struct {
	terse bool
	path  descent.Path
	only  bool
}

// tokenize has the run read tokens in place of its text.
func (r *Run) tokenize() {
	in := &r.state.Input
	if r.Options.Streaming || in.Cut > 0 {
		meter.Stop(&plan.Error{Reason: "a grammar with a lexer of its own reads a whole text, and not a stream"})
	}
	if given := r.Options.Tokens; given != nil {
		r.tokens = new(*given)
	} else {
		r.tokens = r.plan.Lexer.(*tokenizer.Lexer).Tokenize(&r.state.Meter, in.Text, nil)
	}
	r.tokens.Notes = &firstParse{terse: r.Options.Terse}
	in.Tokens, r.state.Horizon = r.tokens, len(r.tokens.Types)
	r.length = len(r.tokens.Types)
}

// nextAfterFirst is next for a plan that has only the first result. It goes on with the whole plan.
func (r *Run) nextAfterFirst() (end int, ok bool) {
	if r.handedOut == 0 {
		end, ok = r.next()
	}
	if ok || r.hasOnlyFirst() {
		return end, ok
	}
	passed := r.handedOut
	r.widen()
	for range passed {
		r.Next()
	}
	return r.next()
}

func (r *Run) hasOnlyFirst() bool { return r.tokens.Notes.(*firstParse).only }

// widen begins again, with the grammar as it is written.
func (r *Run) widen() {
	r.clear()
	r.variant.AsWritten = true
	r.begin(r.length, plan.EndSymbol)
}

// Offset returns a position of the engines' as one in the input.
func (r *Run) Offset(pos int) int {
	if r.tokens == nil {
		return pos
	}
	return r.tokens.Offset(pos)
}

// Cover is Offset for a span.
func (r *Run) Cover(start, end int) (from, to int) {
	if r.tokens == nil {
		return start, end
	}
	return r.tokens.Cover(start, end)
}

func (r *Run) placeParts(parts []outline.Part) {
	for i := range parts {
		parts[i].Start, parts[i].End = r.Cover(parts[i].Start, parts[i].End)
		r.placeParts(parts[i].Parts)
	}
}

// Placed returns what has stopped the run, with its positions in the input.
func (r *Run) Placed(err error) error {
	if r.tokens == nil {
		return err
	}
	switch err := err.(type) {
	case *Mismatch:
		return inText(r.tokens, *err)
	case *meter.Exceeded:
		if err.Place != nil {
			err.Place.Pos = r.Offset(err.Place.Pos)
		}
	}
	return err
}

func inText(t *tokenizer.Tokens, m Mismatch) *Mismatch {
	at := m.Start
	if open := unendedBefore(t, t.Offset(at)); open != nil && m.Reason == nil {
		return &Mismatch{Start: open.Start, End: open.End, Unclosed: open, Unfinished: true}
	}
	if at < len(t.Types) && t.Types[at] == tokenizer.Invalid {
		return noToken(t, m)
	}
	m.Start, m.End = len(t.Text), len(t.Text)
	if at < len(t.Types) {
		m.Start, m.End = t.Cover(at, at+1)
		if d := t.Lexer.Types[t.Types[at]]; d.Literal == "" {
			m.Class = d.Name
		}
		m.Unfinished = m.Unfinished || mayMend(t, at, m.Expected)
	}
	if open := m.Unclosed; open != nil {
		start, end := t.Cover(open.Start, open.End)
		m.Unclosed = &Opener{start, end, open.Of}
	}
	return &m
}

// mayMend reports whether more text could make the token at a mistake one that is expected.
func mayMend(t *tokenizer.Tokens, at int, expected []string) bool {
	for _, open := range t.Open {
		types, blank := t.Lexer.MayBecome(open)
		for kind := range types {
			blank = blank || open.Tokens < at || slices.Contains(expected, t.Lexer.Types[kind].String())
		}
		if blank && open.Tokens <= at {
			return true
		}
	}
	return false
}

// unendedBefore returns the string or comment, if any, that begins by an offset and runs to the end of the text.
func unendedBefore(t *tokenizer.Tokens, offset int) *Opener {
	for _, open := range t.Open {
		rest := t.Text[open.Offset:]
		if !open.Unfinished || open.Offset > offset || offset-open.Offset > maxLine || len(rest) < 2 {
			continue
		}
		if quote := quoteAt(rest); quote != "" {
			return &Opener{open.Offset, open.Offset + len(quote), "string"}
		}
		if _, blank := t.Lexer.MayBecome(open); blank {
			return &Opener{open.Offset, open.Offset + commentMarks(rest), "comment"}
		}
	}
	return nil
}

// noToken explains the place where the lexer has stopped.
func noToken(t *tokenizer.Tokens, m Mismatch) *Mismatch {
	start := t.Offset(m.Start)
	read := t.Text[start:t.Stop]
	_, size := utf8.DecodeRuneInString(t.Text[t.Stop:])
	switch quote := quoteAt(read); {
	case t.Err != nil:
		return &Mismatch{Start: start, End: t.Stop, Reason: t.Err}
	case quote != "" && endsLine(t.Text, t.Stop):
		return &Mismatch{Start: start, End: start + len(quote), Unclosed: &Opener{start, start + len(quote), "string"}, Unfinished: size == 0}
	case quote != "":
		return &Mismatch{Start: t.Stop, End: t.Stop, Reading: "a string", Escape: isEscaped(t.Text[start:], len(read))}
	}
	m.Start, m.End, m.Unclosed, m.Unfinished = start, t.Stop, nil, size == 0 && mayMend(t, m.Start, m.Expected)
	return &m
}

// mismatchOf puts a failure in the words of the other engines.
func mismatchOf(t *tokenizer.Tokens, f *descent.Failure) *Mismatch {
	names := func(types []tokenizer.Type) (all []string) {
		for _, kind := range types {
			if kind == tokenizer.EOF {
				all = append(all, plan.EndName)
			} else {
				all = append(all, t.Lexer.Types[kind].String())
			}
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	m := &Mismatch{Start: f.At, End: f.At, Expected: names(f.Expected), Unfinished: f.At == len(t.Types)}
	var rules []begunRule
	for _, rule := range f.Rules {
		rules = append(rules, begunRule{name: rule.Name, names: names(rule.First)})
	}
	m.Summary = summaryOf(m.Expected, func() []begunRule { return rules })
	if m.Unfinished {
		m.Unclosed = lastOpenBracket(t, m.Expected)
	}
	return m
}

// lastOpenBracket returns the innermost bracket that is open at the end, if its closer could come there.
func lastOpenBracket(t *tokenizer.Tokens, expected []string) *Opener {
	depth := 0
	for i, kind := range slices.Backward(t.Types) {
		switch text := t.Lexer.Types[kind].Literal; {
		case len(text) != 1:
		case strings.Contains(closers, text):
			depth++
		case !strings.Contains(openers, text):
		case depth > 0:
			depth--
		case slices.Contains(expected, `"`+closerOf(text)+`"`):
			return &Opener{Start: i, End: i + 1}
		default:
			return nil
		}
	}
	return nil
}
