package model

import (
	"maps"
	"slices"
)

// Failure returns how far a search for a complete parse of t gets, and what it
// tries there, by running the textbook's parser lazily and with no pruning.
// The case must have no left recursion, no Filter, no Peek and no Adjacent.
func (c Case) Failure(t *Term) (offset int, expected []string) {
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
}

func newFailure(c Case) failure { return failure{c, &progress{tried: map[string]bool{}}} }

func (f failure) report() (offset int, expected []string) {
	delete(f.tried, "")
	if f.furthest == len(f.Input) {
		delete(f.tried, "end of input")
	}
	return f.furthest, slices.Sorted(maps.Keys(f.tried))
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
		return f.run(f.Rules[t.N], s, labelled, next)
	case Alt:
		return slices.ContainsFunc(t.Kids, func(arm *Term) bool { return f.run(arm, s, labelled, next) })
	case Seq, Left, Right:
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
		f.try(t.name(), f.Skip(s), labelled)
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
