// Package ahparse has the benchmarks' grammars, written with github.com/a-h/parse.
package ahparse

import (
	"errors"
	"strconv"

	"github.com/a-h/parse"

	"github.com/ambi/ambi/bench/peers/descent"
)

var blanks = parse.ZeroOrMore(parse.RuneIn(" \t\r\n"))

func token[T any](p parse.Parser[T]) parse.Parser[T] {
	return parse.Func(func(in *parse.Input) (v T, ok bool, err error) {
		if v, ok, err = p.Parse(in); ok && err == nil {
			_, err = parse.Match(blanks, in)
		}
		return v, ok, err
	})
}

func symbol(r rune) parse.Parser[string] { return token(parse.Rune(r)) }

func convert[A, B any](p parse.Parser[A], f func(A) B) parse.Parser[B] {
	return parse.Convert(p, func(a A) (B, error) { return f(a), nil })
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

func list[T any](open rune, item parse.Parser[T], close rune) parse.Parser[[]T] {
	more := parse.ZeroOrMore(convert(parse.Then(symbol(','), item), func(t parse.Tuple2[string, T]) T { return t.B }))
	some := convert(parse.Then(item, more), func(t parse.Tuple2[T, []T]) []T { return append([]T{t.A}, t.B...) })
	return convert(parse.SequenceOf3(symbol(open), parse.Optional(some), symbol(close)),
		func(t parse.Tuple3[string, parse.Result[[]T], string]) []T {
			if !t.B.OK {
				return []T{}
			}
			return t.B.Value
		})
}

var (
	digits   = parse.OneOrMore(parse.ZeroToNine)
	fraction = parse.Optional(parse.StringFrom(parse.Rune('.'), digits))
	exponent = parse.Optional(parse.StringFrom(parse.RuneIn("eE"), parse.Optional(parse.RuneIn("+-")), digits))
	number   = token(parse.Convert(parse.StringFrom(parse.Optional(parse.Rune('-')), digits, fraction, exponent),
		func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }))
)

var jsonValue = func() (value parse.Parser[any]) {
	char := parse.Any(parse.RuneNotIn(`"\`), parse.StringFrom(parse.Rune('\\'), parse.AnyRune))
	str := token(parse.Convert(parse.StringFrom(parse.Rune('"'), parse.ZeroOrMore(char), parse.Rune('"')), descent.Unquote))
	word := func(text string, v any) parse.Parser[any] {
		return convert(token(parse.String(text)), func(string) any { return v })
	}
	value = parse.Any(
		convert(str, func(s string) any { return s }),
		convert(number, func(x float64) any { return x }),
		convert(list('{', parse.SequenceOf3(str, symbol(':'), later(&value)), '}'), func(members []parse.Tuple3[string, string, any]) any {
			object := make(map[string]any, len(members))
			for _, m := range members {
				object[m.A] = m.C
			}
			return object
		}),
		convert(list('[', later(&value), ']'), func(items []any) any { return items }),
		word("true", true), word("false", false), word("null", nil),
	)
	return value
}()

// JSON reads a JSON text.
func JSON(data []byte) (any, error) { return whole(jsonValue, data) }
