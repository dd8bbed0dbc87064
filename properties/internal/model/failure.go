package model

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Blame is what a syntax error says.
type Blame struct {
	Offset     int
	Expected   []string
	Unfinished bool
}

// Failure returns how far a search for a complete parse of t gets, and what it
// tries there, by running the textbook's parser lazily and with no pruning.
// The case must have no left recursion, no Filter, no Peek and no Adjacent.
func (c Case) Failure(t *Term) Blame {
	f := newFailure(c)
	f.run(New(Just, t), c.Input, "?", func(Result) bool { return false })
	return f.report()
}

type failure struct {
	Case
	*progress
}

type progress struct {
	furthest int
	tried    map[string]bool
	ranOut   bool               // the input has ended within a terminal
	stuck    Blame              // of the Regexp that has failed furthest from its start
	blanks   map[string][]*Term // by the rest at which they have ended
}

func newFailure(c Case) failure {
	p := &progress{tried: map[string]bool{}, blanks: map[string][]*Term{}}
	c.skipped = func(blank *Term, rest string) {
		if !slices.Contains(p.blanks[rest], blank) {
			p.blanks[rest] = append(p.blanks[rest], blank)
		}
	}
	return failure{c, p}
}

// report blames a comment that is not closed, or else the furthest place.
func (f failure) report() Blame {
	b := f.furthestBlame()
	for at := range min(f.furthest+1, len(f.Input)) {
		rest := f.Input[at:]
		for _, skipped := range f.blanks[rest] {
			inner := newFailure(Case{Input: rest})
			inner.run(skipped, rest, "?", func(Result) bool { return false })
			blank := inner.furthestBlame()
			if blank.Unfinished && blank.Offset > 0 && len(rest) > 1 {
				return Blame{Offset: at, Unfinished: true}
			}
			b.Unfinished = b.Unfinished || blank.Unfinished
		}
	}
	return b
}

func (f failure) furthestBlame() Blame {
	delete(f.tried, "")
	if f.furthest == len(f.Input) {
		delete(f.tried, "end of input")
	}
	b := Blame{Offset: f.furthest, Expected: slices.Sorted(maps.Keys(f.tried))}
	if f.stuck.Offset > f.furthest {
		b = f.stuck
	}
	b.Unfinished = f.ranOut || b.Offset == len(f.Input)
	return b
}

// tryTerminal notes the name of t, and how far it gets.
func (f failure) tryTerminal(t *Term, s, labelled string) {
	s = f.Skip(s)
	f.try(t.name(), s, labelled)
	_, length, ok := t.match(s)
	switch t.Op {
	case Token:
		f.ranOut = f.ranOut || !ok && strings.HasPrefix(t.Text, s)
	case Take:
		f.ranOut = f.ranOut || !ok
	case Regexp:
		read := s
		for read != "" && t.after(read) == nil {
			_, size := utf8.DecodeLastRuneInString(read)
			read = read[:len(read)-size]
		}
		f.ranOut = f.ranOut || read == s && length < len(s)
		stop := len(f.Input) - len(s) + len(read)
		if !ok && strings.Trim(read, "abcéè0123456789_") != "" && stop > f.stuck.Offset {
			f.stuck = Blame{Offset: stop, Expected: t.after(read)}
		}
	}
}

// after returns the letters, quoted, with which a Regexp can go on from prefix. It
// tries every ending that the patterns of the vocabularies may need.
func (t *Term) after(prefix string) (letters []string) {
	for _, letter := range []string{"a", "b"} {
		matches := func(ending string) bool {
			_, length, _ := t.match(prefix + letter + ending)
			return length == len(prefix+letter+ending)
		}
		if slices.ContainsFunc([]string{"", "b"}, matches) {
			letters = append(letters, strconv.Quote(letter))
		}
	}
	return letters
}

// tryBarred notes what t, a sequence whose first kid has failed, was to go on with.
func (f failure) tryBarred(t *Term, s, labelled string) {
	for _, name := range barred(t) {
		f.try(name, f.Skip(s), labelled)
	}
}

// try notes a name at s, unless a label has begun there.
func (f failure) try(name, s, labelled string) {
	at := len(f.Input) - len(s)
	if at > f.furthest {
		f.furthest = at
		clear(f.tried)
	}
	if at == f.furthest && s != labelled {
		f.tried[name] = true
	}
}

// run passes t's results to next until that returns true.
func (f failure) run(t *Term, s, labelled string, next func(Result) bool) bool {
	t = f.spanInside(t)
	kid := func(i int, s string, next func(Result) bool) bool { return f.run(t.Kids[i], s, labelled, next) }
	switch t.Op {
	case Call:
		return f.run(f.called(t), s, labelled, next)
	case Alt:
		return slices.ContainsFunc(t.Kids, func(arm *Term) bool { return f.run(arm, s, labelled, next) })
	case Seq, Left, Right:
		if barred(t) != nil && len(f.Textbook(t.Kids[0], s)) == 0 {
			f.tryBarred(t, s, labelled)
		}
		return kid(0, s, func(a Result) bool {
			return kid(1, a.Rest, func(b Result) bool { return next(Result{b.Rest, t.combine(a.Value, b.Value)}) })
		})
	case Bind:
		return kid(0, s, func(a Result) bool { return f.run(t.Continuation(a.Value), a.Rest, labelled, next) })
	case Label:
		f.try(t.Text, f.Skip(s), labelled)
		return f.run(t.Kids[0], s, f.Skip(s), next)
	case Layout, Lexeme:
		inner, start := f.enter(t, s)
		return failure{inner, f.progress}.run(t.Kids[0], start, labelled, func(a Result) bool {
			return next(Result{f.leave(inner, s, start, a.Rest), a.Value})
		})
	case Just:
		return f.run(New(Left, t.Kids[0], New(End)), s, labelled, next)
	case Map, Matched, MapSpan, Recover, Padded:
		return kid(0, s, func(a Result) bool {
			r, _ := f.transform(t, s, a)
			return next(r)
		})
	case Option:
		return kid(0, s, func(a Result) bool { return next(Result{a.Rest, List([]string{a.Value})}) }) || next(Result{s, List(nil)})
	case Many, Many1, Repeat:
		least, most := t.bounds()
		return f.repeat(t.Kids[0], least, most, nil, s, labelled, next)
	case Determ:
		var first Result
		return kid(0, s, func(a Result) bool { first = a; return true }) && next(first)
	case Succeed:
	case Not:
		if len(f.Textbook(t, s)) == 0 {
			f.try("", f.Skip(s), labelled)
		}
	default:
		f.tryTerminal(t, s, labelled)
	}
	return slices.ContainsFunc(f.Textbook(t, s), func(r Result) bool {
		if r.Rest != s {
			f.try("", r.Rest, labelled)
		}
		return next(r)
	})
}

func (f failure) repeat(t *Term, least, most int, before []string, s, labelled string, next func(Result) bool) bool {
	return most != 0 && f.run(t, s, labelled, func(a Result) bool {
		return (least > 0 || a.Rest != s) &&
			f.repeat(t, least-1, most-1, append(slices.Clip(before), a.Value), a.Rest, labelled, next)
	}) || least <= 0 && next(Result{s, List(before)})
}
