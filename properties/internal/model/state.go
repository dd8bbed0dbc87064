package model

import (
	"fmt"
	"slices"

	"github.com/ambi/ambi/nd"
)

// These use one of two States: a counter, which often comes back to a value that
// it has had, or if N is 2 a log, which is a slice.
const (
	Get     Op = "Get"
	Update  Op = "Update"
	Require Op = "Require" // by Keep
	Scope   Op = "Scope"
)

// WithState returns v with the combinators of state.
func (v Vocabulary) WithState() Vocabulary {
	return v.With(Update, Update, Update, Update, Require, Require, Scope).And(&Term{Op: Get}, &Term{Op: Get}, &Term{Op: Get}, &Term{Op: Get, N: 2})
}

// WithoutState returns c with none, so that every Require passes.
func (c Case) WithoutState() Case {
	return c.Rewrite(func(t *Term) *Term {
		switch t.Op {
		case Get:
			return text(Succeed, "x")
		case Update, Require, Scope:
			return t.Kids[0]
		}
		return t
	})
}

// Counter and Log are the States of the real parsers.
var (
	Counter = nd.NewState(0)
	Log     = nd.NewState(make([]string, 0, 8))
)

func count(n int, v string) int              { return (n + len(v)) % 3 }
func record(log []string, v string) []string { return append(log, fmt.Sprint(len(v))) }

func buildState[I any](t *Term, kids []nd.Parser[I, string]) nd.Parser[I, string] {
	if t.N == 2 {
		return buildOn(Log, record, t, kids)
	}
	return buildOn(Counter, count, t, kids)
}

func buildOn[I, S any](state nd.State[S], change func(S, string) S, t *Term, kids []nd.Parser[I, string]) nd.Parser[I, string] {
	switch t.Op {
	case Get:
		return nd.Map(nd.Get[I](state), func(s S) string { return fmt.Sprint(s) })
	case Update:
		return nd.Update(state, kids[0], change)
	case Require:
		return nd.Require(state, kids[0], func(s S, v string) bool { return t.Keep(fmt.Sprint(s) + v) })
	}
	return nd.Scope(state, kids[0])
}

// A config is all that a parser is given, and all that it leaves beside its value.
type config struct {
	rest    string
	counter int
	log     []string
}

func (s config) show(t *Term) string {
	if t.N == 2 {
		return fmt.Sprint(s.log)
	}
	return fmt.Sprint(s.counter)
}

type success struct {
	config
	value string
}

// StateT returns the list of t on the input by the equations of state, or false
// if that takes long. It ends on left recursion as Frost and Hafiz's parsers do:
// a rule is not nested at one place more often than there is input for. So no
// rule may derive itself.
func (c Case) StateT(t *Term) (list []Result, ok bool) {
	m := stateT{Case: c, left: new(20_000), nested: map[[2]int]int{}}
	for _, a := range m.run(t, config{rest: c.Input}) {
		list = append(list, Result{a.rest, a.value})
	}
	return list, *m.left >= 0 && len(list) <= 100
}

type stateT struct {
	Case
	left   *int           // of the work allowed
	nested map[[2]int]int // by rule and place
}

func (m stateT) run(t *Term, s config) (list []success) {
	*m.left--
	if *m.left < 0 {
		return nil
	}
	defer func() { *m.left -= len(list) }()
	kid := func(i int, s config) []success { return m.run(t.Kids[i], s) }
	switch t.Op {
	case Get:
		return []success{{s, s.show(t)}}
	case Call:
		key := [2]int{t.N, len(s.rest)}
		m.nested[key]++
		if m.nested[key] <= len(s.rest)+1 {
			list = m.run(m.Rules[t.N], s)
		}
		m.nested[key]--
	case Alt:
		for i := range t.Kids {
			list = append(list, kid(i, s)...)
		}
	case Seq, Left, Right:
		for _, a := range kid(0, s) {
			for _, b := range kid(1, a.config) {
				list = append(list, success{b.config, t.combine(a.value, b.value)})
			}
		}
	case Bind:
		for _, a := range kid(0, s) {
			list = append(list, m.run(t.Continuation(a.value), a.config)...)
		}
	case Option:
		for _, a := range kid(0, s) {
			list = append(list, success{a.config, List([]string{a.value})})
		}
		list = append(list, success{s, List(nil)})
	case Many, Many1, Repeat:
		least, most := t.bounds()
		return m.repeat(t.Kids[0], least, most, nil, s)
	case Determ:
		list = kid(0, s)
		return list[:min(len(list), 1)]
	case Not, Peek:
		found := kid(0, s)
		if t.Op == Not && len(found) == 0 {
			return []success{{s, ""}}
		}
		if t.Op == Peek && len(found) > 0 {
			return []success{{s, found[0].value}}
		}
	default:
		return m.simple(t, s)
	}
	return list
}

// simple runs a terminal, or a term that acts on each result of its kid.
func (m stateT) simple(t *Term, s config) (list []success) {
	if len(t.Kids) == 0 {
		for _, r := range m.Textbook(t, s.rest) {
			list = append(list, success{config{r.Rest, s.counter, s.log}, r.Value})
		}
		return list
	}
	for _, a := range m.run(t.Kids[0], s) {
		r, ok := m.transform(t, s.rest, Result{a.rest, a.value})
		a.value = r.Value
		switch {
		case t.Op == Require:
			ok = t.Keep(a.show(t) + a.value)
		case t.Op == Update && t.N == 2:
			a.log = record(slices.Clip(a.log), a.value)
		case t.Op == Update:
			a.counter = count(a.counter, a.value)
		case t.Op == Scope && t.N == 2:
			a.log = s.log
		case t.Op == Scope:
			a.counter = s.counter
		}
		if ok {
			list = append(list, a)
		}
	}
	return list
}

func (m stateT) repeat(t *Term, least, most int, before []string, s config) (list []success) {
	if most != 0 {
		for _, a := range m.run(t, s) {
			if least > 0 || a.rest != s.rest {
				list = append(list, m.repeat(t, least-1, most-1, append(slices.Clip(before), a.value), a.config)...)
			}
		}
	}
	if least <= 0 {
		list = append(list, success{s, List(before)})
	}
	return list
}
