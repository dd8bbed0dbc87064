package lex

import (
	"slices"
	"sort"
	"unique"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/text/spelling"
	"github.com/ambi/ambi/nd"
)

// An origin is the text that tokens were cut from.
type origin struct {
	text  string
	lexer *Lexer

	// unended is where the first match begins that ran out of text, and gave way
	// to a shorter one, as a comment that is not closed does to "/". Or it is -1.
	unended int
}

// within explains a match that has failed after reading from start to stop.
func (o *origin) within(start, stop int) *engine.Mismatch {
	a := o.lexer.automaton
	stuck, r := run.Stuck{Start: start, Stop: stop, Automaton: a}, new(rule)
	if i := a.Nearest(o.text[start:stop]); i != automaton.None {
		r = o.lexer.rules[i]
	}
	if !r.skip {
		stuck.Reading = r.name
	}
	if r.text != (unique.Handle[string]{}) || !stuck.IsPastAWord(o.text) {
		end := max(stop, spelling.WordEnd(o.text, start))
		if stop == start { // a stray character
			end = start
		}
		return &engine.Mismatch{Start: start, End: end, Unfinished: stop == len(o.text)}
	}
	return engine.MismatchWithin(o.text, stuck, r.skip)
}

// open explains the string or comment that begins by pos and is never closed, if there is one.
func (o *origin) open(pos int) *engine.Mismatch {
	if o == nil || o.unended < 0 || o.unended > pos {
		return nil
	}
	if m := o.within(o.unended, len(o.text)); m.Unclosed != nil && m.Unclosed.Of != "" {
		return m
	}
	return nil
}

// noToken returns the error for a place at which no class matches, though some read on to stop.
func (o *origin) noToken(pos, stop int) error {
	m := o.open(pos)
	if m == nil {
		m = o.within(pos, stop)
		m.Unfinished = m.Unfinished || o.unended >= 0
	}
	return nd.ErrorAt(o.text, nd.Span{}, m)
}

// Unclosed implements engine.Relexer.
func (byClass) Unclosed(tokens any, last int) *engine.Opener {
	list := tokens.([]Token)
	if len(list) == 0 {
		return nil
	}
	t := list[min(last, len(list)-1)]
	m := t.origin().open(t.Offset)
	if m == nil || list[0].origin() != t.origin() {
		return nil
	}
	at := func(offset int) int {
		return sort.Search(len(list), func(i int) bool { return list[i].Offset >= offset })
	}
	if start, end := at(m.Start), at(m.End); start < end {
		return &engine.Opener{Start: start, End: end, Of: m.Unclosed.Of}
	}
	return nil
}

// Spell implements graph.Speller.
func (byClass) Spell(tokens any, i int) (text, class string) {
	t := tokens.([]Token)[i]
	if t.rule() != nil && t.rule().text == (unique.Handle[string]{}) {
		class = t.rule().name
	}
	return t.Text, class
}

// Respell implements graph.Speller.
func (byClass) Respell(tokens any, n, i int, key any) any {
	list := slices.Clone(tokens.([]Token)[:n])
	if text, ok := key.(unique.Handle[string]); ok {
		list[i].Text, list[i].kind = text.Value(), &kind{rule: Literal(text.Value()).rule, origin: list[i].origin()}
	}
	return list
}
