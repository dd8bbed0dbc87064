// Package ahparse has the benchmarks' grammars, written with github.com/a-h/parse.
//
// They take the library's fast paths: a parser's Match method, which builds no
// value, and predicates in place of RuneIn, which searches a string.
package ahparse

import (
	"errors"

	"github.com/a-h/parse"

	"github.com/ambi/ambi/internal/text/decimal"
)

var (
	blanks = parse.ZeroOrMore(parse.RuneWhere(func(r rune) bool { return r == ' ' || r == '\n' || r == '\t' || r == '\r' }))
	digits = parse.OneOrMore(parse.RuneWhere(func(r rune) bool { return '0' <= r && r <= '9' }))

	fraction = parse.Optional(parse.StringFrom(parse.Rune('.'), digits))
	exponent = parse.Optional(parse.StringFrom(either('e', 'E'), parse.Optional(either('+', '-')), digits))
)

func either(a, b rune) parse.Parser[string] {
	return parse.RuneWhere(func(r rune) bool { return r == a || r == b })
}

// token is p, and the blanks after it.
func token[T any](p parse.Parser[T]) parse.Parser[T] {
	return parse.Func(func(in *parse.Input) (v T, ok bool, err error) {
		v, ok, err = p.Parse(in)
		if ok && err == nil {
			_, err = blanks.Match(in) // parse.Match would build a slice of them
		}
		return v, ok, err
	})
}

func symbol(r rune) parse.Parser[string] { return token(parse.Rune(r)) }

func number(parts ...parse.Matcher) parse.Parser[float64] {
	return token(parse.Convert(parse.StringFrom(parts...), func(text string) (float64, error) { return decimal.Float(text), nil }))
}

func convert[A, B any](p parse.Parser[A], f func(A) B) parse.Parser[B] {
	return parse.Convert(p, func(a A) (B, error) { return f(a), nil })
}

// fold is first and then any number of next, combined as they are read.
// ZeroOrMore would allocate a slice only to have it folded.
func fold[A, B any](first parse.Parser[A], next parse.Parser[B], combine func(A, B) A) parse.Parser[A] {
	return parse.Func(func(in *parse.Input) (a A, ok bool, err error) {
		a, ok, err = first.Parse(in)
		if !ok || err != nil {
			return a, ok, err
		}
		for {
			b, more, err := next.Parse(in)
			if !more || err != nil {
				return a, err == nil, err
			}
			a = combine(a, b)
		}
	})
}

// later stands for a parser that is yet to be assigned.
func later[T any](p *parse.Parser[T]) parse.Parser[T] {
	return parse.Func(func(in *parse.Input) (T, bool, error) { return (*p).Parse(in) })
}

func whole[T any](p parse.Parser[T], data []byte) (T, error) {
	v, ok, err := parse.SequenceOf3(blanks, p, parse.EOF[string]()).Parse(parse.NewInput(data))
	if err == nil && !ok {
		err = errors.New("syntax error")
	}
	return v.B, err
}
