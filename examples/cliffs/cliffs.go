// Package cliffs has grammars, as newcomers write them, on which a backtracking
// parser or a chart takes quadratic time or worse. Tests count their steps, and
// a benchmark times them.
package cliffs

import (
	"fmt"
	"strings"
	"sync"

	"github.com/ambi/ambi/nd"
)

// A Cliff is a parser, and inputs of any size for it.
type Cliff struct {
	Name   string
	Parser nd.Text[int]

	// A valid input is Open, Item any number of times, and Close. With Typo in
	// place of Close it has no parse, unless Typo is empty.
	Open, Item, Close, Typo string

	Ambiguous bool
}

// Valid returns an input of about size bytes, and how many items it has.
func (c Cliff) Valid(size int) (text string, items int) {
	items = size / len(c.Item)
	return c.Open + strings.Repeat(c.Item, items) + c.Close, items
}

// Mistaken returns one with a mistake at the end, if the grammar has any.
func (c Cliff) Mistaken(size int) string {
	text, _ := c.Valid(size)
	return strings.TrimSuffix(text, c.Close) + c.Typo
}

// Length gives the length of p's list.
func Length[T any](p nd.Text[[]T]) nd.Text[int] {
	return nd.Map(p, func(list []T) int { return len(list) })
}

func add(a, b int) int { return a + b }

// All returns the cliffs.
var All = sync.OnceValue(func() []Cliff {
	template := nd.Many(nd.Alt(nd.Token("{x}"), nd.Matched(nd.Many1(nd.NoneOf("{")))))
	links := nd.Many(nd.Alt(nd.Between(nd.Token("["), nd.Until(nd.Token("]")), nd.Token("]")), nd.Matched(nd.Any())))
	words := vocabulary(50_000)
	return []Cliff{
		{Name: "template", Parser: Length(template), Item: "a", Close: "{x}", Typo: "{x", Ambiguous: true},
		{Name: "words", Parser: Length(nd.Layout(nd.Space(), nd.Many(nd.Identifier()))), Item: "lorem ipsum ", Typo: "?", Ambiguous: true},
		{Name: "JSON", Parser: json(), Open: "[\n", Close: "    {}\n]", Typo: "]", Ambiguous: true,
			Item: "    {\n        \"id\": 12345,\n        \"tags\": [\n            \"one\",\n            \"two\"\n        ]\n    },\n"},
		{Name: "InfixNone", Parser: condition(), Item: "1=1 OR ", Close: "1;", Typo: ";"},
		{Name: "Bind", Parser: bindList(), Item: "12345,", Close: "0", Typo: "?"},
		{Name: "Until", Parser: Length(links), Item: "a [ b "},
		{Name: "vocabulary", Parser: Length(nd.Many(nd.Left(oneOf(words), nd.Symbol(' ')))), Item: strings.Join(words[:1000], " ") + " ", Typo: "?"},
	}
})

// json has blanks on both sides of each sign, as RFC 8259 has. It counts scalars.
func json() nd.Text[int] {
	blanks := nd.Many(nd.Space())
	sign := func(r rune) nd.Text[rune] { return nd.Between(blanks, nd.Symbol(r), blanks) }
	text := nd.As(nd.Between(nd.Symbol('"'), nd.Many(nd.NoneOf(`"`)), nd.Symbol('"')), 1)
	list := func(open rune, item nd.Text[int], close rune) nd.Text[int] {
		return nd.Between(sign(open), nd.Alt(nd.Fold(item, nd.Right(sign(','), item), add), nd.Succeed[string](0)), sign(close))
	}
	return nd.Between(blanks, nd.Fix("value", func(value nd.Text[int]) nd.Text[int] {
		member := nd.Right(nd.Left(text, sign(':')), value)
		return nd.Alt(text, nd.As(nd.Many1(nd.Digit()), 1), list('[', value, ']'), list('{', member, '}'))
	}), blanks)
}

// condition may end wherever an OR might be the start of an ORDER.
func condition() nd.Text[int] {
	operator := func(text string) nd.Text[func(int, int) int] { return nd.As(nd.Token(text), add) }
	expression := nd.Operators(nd.Digit(), nd.InfixNone(operator("=")), nd.InfixLeft(operator("OR")))
	return nd.Layout(nd.Space(), nd.Left(expression, nd.Seq(nd.Option(nd.Token("ORDER")), nd.Symbol(';'))))
}

// bindList is a list of numbers, in the monadic style.
func bindList() nd.Text[int] {
	return nd.Fix("list", func(list nd.Text[int]) nd.Text[int] {
		return nd.Bind(nd.Natural(), func(n int) nd.Text[int] {
			more := nd.Map(nd.Right(nd.Symbol(','), list), func(sum int) int { return n + sum })
			return nd.Alt(more, nd.Succeed[string](n))
		})
	})
}

// vocabulary returns n different words.
func vocabulary(n int) (words []string) {
	for i := range n {
		words = append(words, strings.Map(func(digit rune) rune { return rune("etaoinshrd"[digit-'0']) }, fmt.Sprint(i*7919%1_000_003)))
	}
	return words
}

func oneOf(words []string) nd.Text[string] {
	tokens := make([]nd.Text[string], len(words))
	for i, word := range words {
		tokens[i] = nd.Token(word)
	}
	return nd.Alt(tokens...)
}
