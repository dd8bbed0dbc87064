package main

import (
	"strconv"
	"strings"

	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

var tokenWorkloads = []workload{
	{name: "lex", about: "a language of statements, and JSON, on the tokens of lex; the worst", trials: onTokens, worst: true},
}

func lexerOf(literals []string, classes ...lex.Rule) *lex.Lexer {
	rules := []lex.Rule{lex.Skip(`\s+`)}
	for _, text := range literals {
		rules = append(rules, lex.Literal(text))
	}
	return lex.MustNew(append(rules, classes...)...)
}

// lexed returns the function that cuts a text into tokens, and parses those.
func lexed[T any](lexer *lex.Lexer, p nd.Parser[[]lex.Token, T]) func(string) (T, error) {
	return func(text string) (v T, err error) {
		tokens, err := lexer.Tokens(text)
		if err != nil {
			return v, err
		}
		return p.First(tokens)
	}
}

// jsonOver is JSON over the given terminals. Strings keep their quotes and escapes.
func jsonOver[I any](quoted nd.Parser[I, string], number nd.Parser[I, float64], sign func(string) nd.Parser[I, string]) nd.Parser[I, any] {
	return nd.Fix("value", func(value nd.Parser[I, any]) nd.Parser[I, any] {
		members := nd.ListOf(nd.Seq(nd.Left(quoted, sign(":")), value), sign(","))
		return nd.Alt(
			nd.As(sign("true"), any(true)), nd.As(sign("false"), any(false)), nd.As(sign("null"), any(nil)),
			nd.Map(quoted, func(s string) any { return s }),
			nd.Map(number, func(x float64) any { return x }),
			nd.Map(nd.Between(sign("["), nd.ListOf(value, sign(",")), sign("]")), func(items []any) any { return items }),
			nd.Map(nd.Between(sign("{"), members, sign("}")), func(members []nd.Pair[string, any]) any {
				object := make(map[string]any, len(members))
				for _, m := range members {
					object[m.First] = m.Second
				}
				return object
			}),
		)
	})
}

func onTokens() ([]trial, error) {
	const quotedPattern, numberPattern = `"([^"\\]|\\.)*"`, `-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?`
	toFloat := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	quoted, number := lex.Regexp("string", quotedPattern), lex.Convert("number", numberPattern, toFloat)
	sign := func(text string) nd.Parser[[]lex.Token, string] { return lex.Literal(text).Parser() }
	lexer := lexerOf(strings.Fields("[ ] { } , : true false null"), quoted, number)
	onText := nd.Layout(nd.Space(), jsonOver(nd.Regexp(quotedPattern), nd.TryMap(nd.Regexp(numberPattern), toFloat), nd.Token))

	text := program()
	data, err := jsonFile("citm_catalog")
	return []trial{
		{input: "statements", contenders: []contender{
			on("ambi on text", first(statementsOnText()), text),
			on("ambi on tokens", statementsOnTokens(), text),
		}},
		{input: "citm_catalog", contenders: []contender{
			on("ambi on text", first(onText), string(data)),
			on("ambi on tokens", lexed(lexer, jsonOver(quoted.Parser(), number.Parser(), sign)), string(data)),
		}},
	}, err
}
