package model

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"
)

// leaders returns the terminals, labels and calls that t may begin with, and
// whether it may be empty, taking none of those to be.
func leaders(t *Term) (first []*Term, mayBeEmpty bool) {
	switch t.Op {
	case Token, OneOf, NoneOf, Satisfy, Regexp, Scan, Take, Natural, End, SlowFail, Label, Call:
		return []*Term{t}, false
	case Fail:
		return nil, false
	case Succeed, Not, Peek:
		return nil, true
	case Alt:
		for _, arm := range t.Kids {
			more, empty := leaders(arm)
			first, mayBeEmpty = append(first, more...), mayBeEmpty || empty
		}
		return first, mayBeEmpty
	case Just:
		return leaders(New(Left, t.Kids[0], New(End)))
	}
	first, mayBeEmpty = leaders(t.Kids[0])
	switch t.Op {
	case Seq, Left, Right:
		if mayBeEmpty {
			more, empty := leaders(t.Kids[1])
			return append(first, more...), empty
		}
	case Option, Many:
		return first, true
	case Repeat:
		return first, mayBeEmpty || t.N == 0
	}
	return first, mayBeEmpty
}

// called returns the body of the rule that t calls. It has the rule's name for a
// label if it may begin with a Regexp, or begins only with classes.
func (c Case) called(t *Term) *Term {
	body := c.Rules[t.N]
	first, _ := leaders(body)
	isPattern := func(t *Term) bool { return t.Op == Regexp }
	isNoClass := func(t *Term) bool { return t.Op != OneOf && t.Op != NoneOf && t.Op != Satisfy }
	if slices.ContainsFunc(first, isPattern) || first != nil && !slices.ContainsFunc(first, isNoClass) {
		return &Term{Op: Label, Text: t.name(), Kids: []*Term{body}}
	}
	return body
}

// barred returns the names that t, a sequence, expects if it begins with a Not and
// that fails: those of what was to come next, but for literals.
func barred(t *Term) (names []string) {
	not := t.Kids[0]
	for slices.Contains([]Op{Map, Matched, MapSpan, Determ, Lexeme, Alt}, not.Op) && len(not.Kids) == 1 {
		not = not.Kids[0]
	}
	if not.Op != Not {
		return nil
	}
	first, _ := leaders(t.Kids[1])
	for _, next := range first {
		if next.Op != Token && next.Op != End && (next.Op != OneOf || utf8.RuneCountInString(next.Text) > 1) {
			names = append(names, next.name())
		}
	}
	return names
}

// name returns what errors call a terminal, a label or a rule.
func (t *Term) name() string {
	switch t.Op {
	case Label:
		return t.Text
	case Call:
		return fmt.Sprint("r", t.N)
	case Token:
		return strconv.Quote(t.Text)
	case OneOf:
		return "[" + t.Text + "]"
	case NoneOf:
		return "[^" + t.Text + "]"
	case Satisfy:
		return "a matching character"
	case Regexp:
		return "/" + t.Text + "/"
	case Scan:
		return "a run of " + t.Text
	case Take:
		return "a run of length " + strconv.Itoa(t.N)
	case Natural:
		return "number"
	case End:
		return "end of input"
	}
	return ""
}
