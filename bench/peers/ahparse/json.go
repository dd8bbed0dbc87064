package ahparse

import (
	"github.com/a-h/parse"

	"github.com/ambi/ambi/bench/peers/descent"
)

// list reads items with commas between them, in brackets, and adds each to what empty makes.
func list[T, C any](open, close rune, item parse.Parser[T], empty func() C, add func(C, T) C) parse.Parser[any] {
	first := convert(item, func(v T) C { return add(empty(), v) })
	items := fold(first, parse.Then(symbol(','), item), func(all C, next parse.Tuple2[string, T]) C { return add(all, next.B) })
	return convert(parse.SequenceOf3(symbol(open), parse.Optional(items), symbol(close)),
		func(t parse.Tuple3[string, parse.Result[C], string]) any {
			if !t.B.OK {
				return empty()
			}
			return t.B.Value
		})
}

var jsonValue = func() (value parse.Parser[any]) {
	plain := parse.ZeroOrMore(parse.RuneWhere(func(r rune) bool { return r != '"' && r != '\\' && r >= ' ' }))
	escaped := parse.ZeroOrMore(parse.StringFrom(parse.Rune('\\'), parse.AnyRune, plain))
	str := token(parse.Convert(parse.StringFrom(parse.Rune('"'), plain, escaped, parse.Rune('"')), descent.Unquote))
	word := func(text string, v any) parse.Parser[any] {
		return convert(token(parse.String(text)), func(string) any { return v })
	}
	value = parse.Any(
		convert(str, func(s string) any { return s }),
		convert(number(parse.Optional(parse.Rune('-')), digits, fraction, exponent), func(x float64) any { return x }),
		list('{', '}', parse.SequenceOf3(str, symbol(':'), later(&value)),
			func() map[string]any { return map[string]any{} },
			func(object map[string]any, member parse.Tuple3[string, string, any]) map[string]any {
				object[member.A] = member.C
				return object
			}),
		list('[', ']', later(&value), func() []any { return []any{} }, func(array []any, item any) []any { return append(array, item) }),
		word("true", true), word("false", false), word("null", nil),
	)
	return value
}()

// JSON reads a JSON text.
func JSON(data []byte) (any, error) { return whole(jsonValue, data) }
