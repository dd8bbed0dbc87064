package model

import (
	"strings"
	"unicode/utf8"
)

// Textbook returns the list of successes of t on s, by the equations, word for
// word. Like the textbook, it does not end on left recursion.
func (c Case) Textbook(t *Term, s string) (list []Result) {
	add := func(rest, value string) { list = append(list, Result{rest, value}) }
	kid := func(i int, s string) []Result { return c.Textbook(t.Kids[i], s) }
	switch t.Op {
	case Succeed:
		add(s, t.Text)
	case Token:
		if rest, ok := strings.CutPrefix(s, t.Text); ok {
			add(rest, t.Text)
		}
	case OneOf, Satisfy:
		if r, size := utf8.DecodeRuneInString(s); size > 0 && strings.ContainsRune(t.Text, r) {
			add(s[size:], string(r))
		}
	case End:
		if s == "" {
			add(s, "")
		}
	case Call:
		return c.Textbook(c.Rules[t.N], s)
	case Alt:
		for i := range t.Kids {
			list = append(list, kid(i, s)...)
		}
	case Seq, Left, Right:
		for _, a := range kid(0, s) {
			for _, b := range kid(1, a.Rest) {
				add(b.Rest, t.combine(a.Value, b.Value))
			}
		}
	case Bind:
		for _, a := range kid(0, s) {
			list = append(list, c.Textbook(t.Continuation(a.Value), a.Rest)...)
		}
	case Map, Matched, Label, Filter, Just:
		for _, a := range kid(0, s) {
			if v, ok := t.transform(a.Value, s[:len(s)-len(a.Rest)], a.Rest); ok {
				add(a.Rest, v)
			}
		}
	case Option:
		for _, a := range kid(0, s) {
			add(a.Rest, List([]string{a.Value}))
		}
		add(s, List(nil))
	case Many, Many1, Repeat:
		least, most := t.bounds()
		return c.repeat(t.Kids[0], least, most, nil, s)
	case Determ:
		all := kid(0, s)
		return all[:min(len(all), 1)]
	case Not:
		if len(kid(0, s)) == 0 {
			add(s, "")
		}
	case Peek:
		if all := kid(0, s); len(all) > 0 {
			add(s, all[0].Value)
		}
	}
	return list
}

func (c Case) repeat(t *Term, least, most int, before []string, s string) (list []Result) {
	if most != 0 {
		for _, a := range c.Textbook(t, s) {
			if least > 0 || a.Rest != s {
				list = append(list, c.repeat(t, least-1, most-1, append(before[:len(before):len(before)], a.Value), a.Rest)...)
			}
		}
	}
	if least <= 0 {
		list = append(list, Result{s, List(before)})
	}
	return list
}

// bounds returns how often a repetition iterates. A negative most is no limit.
func (t *Term) bounds() (least, most int) {
	switch t.Op {
	case Many:
		return 0, -1
	case Many1:
		return 1, -1
	}
	return t.N, t.N + 2
}

func (t *Term) combine(a, b string) string {
	switch t.Op {
	case Left:
		return a
	case Right:
		return b
	}
	return Pair(a, b)
}

// transform returns what a term with one kid makes of one of its results.
func (t *Term) transform(value, matched, rest string) (string, bool) {
	switch t.Op {
	case Map:
		return t.Tag(value), true
	case Matched:
		return matched, true
	case Filter:
		return value, t.Keep(value)
	case Just:
		return value, rest == ""
	}
	return value, true
}
