package model

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/nd"
)

// An Alphabet says how to make terminals for one type of input.
type Alphabet[I any] struct {
	Token   func(string) nd.Parser[I, string]
	OneOf   func(string) nd.Parser[I, rune]
	Satisfy func(func(rune) bool) nd.Parser[I, rune]
	From    func(string) I
	To      func(I) string
}

// Text reads strings, and Runes reads slices with a token for each character.
var (
	Text  = Alphabet[string]{nd.Token, nd.OneOf, nd.Satisfy, strings.Clone, strings.Clone}
	Runes = Alphabet[[]rune]{
		Token: func(s string) nd.Parser[[]rune, string] { return nd.As(nd.Items([]rune(s)...), s) },
		OneOf: func(chars string) nd.Parser[[]rune, rune] {
			var items []nd.Parser[[]rune, rune]
			for _, r := range chars {
				items = append(items, nd.Item(r))
			}
			return nd.Alt(items...)
		},
		Satisfy: nd.ItemIf[rune],
		From:    func(s string) []rune { return []rune(s) },
		To:      func(rs []rune) string { return string(rs) },
	}
)

// Builder returns a function that turns the terms of c into real parsers.
func (a Alphabet[I]) Builder(c Case) func(*Term) nd.Parser[I, string] {
	rules := make([]nd.Parser[I, string], len(c.Rules))
	defines := make([]func(nd.Parser[I, string]), len(c.Rules))
	for i := range rules {
		rules[i], defines[i] = nd.Declare[I, string](fmt.Sprint("r", i))
	}
	for i, define := range defines {
		define(a.build(c.Rules[i], rules))
	}
	return func(t *Term) nd.Parser[I, string] { return a.build(t, rules) }
}

func (a Alphabet[I]) build(t *Term, rules []nd.Parser[I, string]) nd.Parser[I, string] {
	var kids []nd.Parser[I, string]
	for _, kid := range t.Kids {
		kids = append(kids, a.build(kid, rules))
	}
	char := func(r rune) string { return string(r) }
	switch t.Op {
	case Succeed:
		return nd.Succeed[I](t.Text)
	case Token:
		return a.Token(t.Text)
	case OneOf:
		return nd.Map(a.OneOf(t.Text), char)
	case Satisfy:
		return nd.Map(a.Satisfy(func(r rune) bool { return strings.ContainsRune(t.Text, r) }), char)
	case End:
		return nd.As(nd.End[I](), "")
	case Call:
		return rules[t.N]
	case Alt:
		return nd.Alt(kids...)
	case Seq:
		return nd.Map2(kids[0], kids[1], Pair)
	case Left:
		return nd.Left(kids[0], kids[1])
	case Right:
		return nd.Right(kids[0], kids[1])
	case Map:
		return nd.Map(kids[0], t.Tag)
	case Matched:
		return nd.Map(nd.Matched(kids[0]), a.To)
	case Label:
		return nd.Label(kids[0], t.Text)
	case Filter:
		return nd.Filter(kids[0], t.Keep)
	case Bind:
		return nd.Bind(kids[0], func(v string) nd.Parser[I, string] {
			if next := t.Continuation(v); t.N == 0 {
				return a.build(next, rules) // all of it anew
			} else {
				return nd.Map(kids[1+len(v)%2], next.Tag) // around a parser that exists
			}
		})
	case Option:
		return nd.Map(nd.Option(kids[0]), List)
	case Many:
		return nd.Map(nd.Many(kids[0]), List)
	case Many1:
		return nd.Map(nd.Many1(kids[0]), List)
	case Repeat:
		return nd.Map(nd.Repeat(kids[0], t.N, t.N+2), List)
	case Just:
		return nd.Just(kids[0])
	case Determ:
		return nd.Determ(kids[0])
	case Not:
		return nd.As(nd.Not(kids[0]), "")
	case Peek:
		return nd.Peek(kids[0])
	}
	return nd.Fail[I, string]()
}
