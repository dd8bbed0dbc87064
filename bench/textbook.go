package main

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/ambi/ambi/nd"
)

// These grammars are written as a textbook would have them: Many of a character, blanks by
// Many(Satisfy(…)), and no Matched, Regexp or Layout.

var textbookWorkloads = []workload{
	{name: "json-textbook", about: "JSON as a textbook writes it, on the four files that ship with Go", trials: func() ([]trial, error) {
		trials, err := jsonTrials("ambi nd", first(textbookJSON()))()
		for i := range trials {
			trials[i].contenders = trials[i].contenders[:2]
		}
		return trials, err
	}},
	{name: "csv", about: "CSV as a textbook writes it, on 2 MB", trials: csvTrials},
}

func runesToString(rs []rune) string { return string(rs) }

func textbookJSON() nd.Text[any] {
	blanks := nd.Many(nd.Satisfy(unicode.IsSpace))
	symbol := func(r rune) nd.Text[rune] { return nd.Left(nd.Symbol(r), blanks) }
	word := func(s string, v any) nd.Text[any] { return nd.As(nd.Left(nd.Token(s), blanks), v) }

	digits, nothing := nd.Many1(nd.Satisfy(unicode.IsDigit)), nd.Succeed[string]([]rune{})
	fraction := nd.Alt(nd.Cons(nd.Symbol('.'), digits), nothing)
	exponent := nd.Alt(nd.Map3(nd.OneOf("eE"), nd.Option(nd.OneOf("+-")), digits, func(e rune, sign, digits []rune) []rune {
		return slices.Concat([]rune{e}, sign, digits)
	}), nothing)
	number := nd.Map4(nd.Option(nd.Symbol('-')), digits, fraction, exponent, func(sign, whole, fraction, exponent []rune) any {
		n, _ := strconv.ParseFloat(string(sign)+string(whole)+string(fraction)+string(exponent), 64)
		return n
	})

	unit := nd.Map(nd.Repeat(nd.Class(`[[:xdigit:]]`), 4, 4), func(hex []rune) rune {
		n, _ := strconv.ParseUint(string(hex), 16, 16)
		return rune(n)
	})
	control := nd.Map(nd.OneOf("bfnrt"), func(r rune) rune { return rune("\b\f\n\r\t"[strings.IndexRune("bfnrt", r)]) })
	escape := nd.Right(nd.Symbol('\\'), nd.Alt(nd.OneOf(`"\/`), control, nd.Right(nd.Symbol('u'), unit)))
	plain := nd.Satisfy(func(r rune) bool { return r != '"' && r != '\\' && r >= ' ' })
	str := nd.Map(nd.Between(nd.Symbol('"'), nd.Many(nd.Alt(plain, escape)), symbol('"')), joinSurrogates)

	return nd.Right(blanks, nd.Fix("value", func(value nd.Text[any]) nd.Text[any] {
		members := nd.ListOf(nd.Seq(nd.Left(str, symbol(':')), value), symbol(','))
		return nd.Alt(
			nd.Map(nd.Between(symbol('{'), members, symbol('}')), func(members []nd.Pair[string, any]) any {
				object := make(map[string]any, len(members))
				for _, m := range members {
					object[m.First] = m.Second
				}
				return object
			}),
			nd.Map(nd.Between(symbol('['), nd.ListOf(value, symbol(',')), symbol(']')), func(values []any) any { return values }),
			nd.Map(str, func(s string) any { return s }),
			nd.Left(number, blanks),
			word("true", true), word("false", false), word("null", nil),
		)
	}))
}

func joinSurrogates(rs []rune) string {
	if !slices.ContainsFunc(rs, utf16.IsSurrogate) {
		return string(rs)
	}
	var units []uint16
	for _, r := range rs {
		units = utf16.AppendRune(units, r)
		if utf16.IsSurrogate(r) {
			units[len(units)-1] = uint16(r)
		}
	}
	return string(utf16.Decode(units))
}

func textbookCSV() nd.Text[[][]string] {
	plain := nd.Many(nd.NoneOf(",\"\r\n"))
	quoted := nd.Between(nd.Symbol('"'), nd.Many(nd.Alt(nd.NoneOf(`"`), nd.As(nd.Token(`""`), '"'))), nd.Symbol('"'))
	record := nd.ListOf1(nd.Map(nd.Alt(quoted, plain), runesToString), nd.Symbol(','))
	return nd.Many(nd.Left(record, nd.Alt(nd.Token("\r\n"), nd.Token("\n"))))
}

// csvTrials has records of a number, a name, a date, an amount and a remark, which is mostly in quotes.
func csvTrials() ([]trial, error) {
	r, words := rand.New(rand.NewPCG(1, 2)), strings.Fields(`the order was late, and "fragile" came back with café 12 boxes missing from Zürich`)
	var text strings.Builder
	out := csv.NewWriter(&text)
	for id := 0; text.Len() < 2_000_000; id++ {
		remark := make([]string, r.IntN(9))
		for i := range remark {
			remark[i] = words[r.IntN(len(words))]
		}
		out.Write([]string{fmt.Sprint(id), fmt.Sprint("customer", r.IntN(9999)), fmt.Sprintf("2026-%02d-%02d", 1+r.IntN(12), 1+r.IntN(28)),
			fmt.Sprintf("%.2f", 1000*r.Float64()), strings.Join(remark, " ")})
		out.Flush()
	}
	return []trial{{input: "2 MB", contenders: []contender{
		on("encoding/csv", func(s string) ([][]string, error) { return csv.NewReader(strings.NewReader(s)).ReadAll() }, text.String()),
		on("ambi nd", first(textbookCSV()), text.String()),
	}}}, out.Error()
}
