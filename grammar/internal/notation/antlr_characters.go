package notation

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

// This file reads ANTLR's literals and sets of characters.

func antlrEscape() det.Text[rune] {
	return det.Right(det.Symbol('\\'), det.Label(det.Alt(
		det.Between(det.Token("u{"), codePoint(`[[:xdigit:]]{1,6}`, 16), det.Symbol('}')),
		det.Right(det.Symbol('u'), codePoint(`[[:xdigit:]]{4}`, 16)),
		det.Map(det.OneOf("bfnrt"), func(r rune) rune { return rune("\b\f\n\r\t"[strings.IndexRune("bfnrt", r)]) }),
		det.Class(`[[:punct:]]`),
	), "escape"))
}

// antlrString reads the characters of a literal, among which may be surrogates.
func antlrString() det.Text[[]rune] {
	inside := det.Many(hidden(det.Alt(det.NoneOf("'\\\n"), antlrEscape())))
	return det.Label(det.TryMap(det.Lexeme(det.Between(det.Symbol('\''), inside, det.Label(det.Symbol('\''), "a closing quote"))), func(chars []rune) (joined []rune, err error) {
		for _, r := range chars {
			if last := len(joined) - 1; last >= 0 && utf16.DecodeRune(joined[last], r) != unicode.ReplacementChar {
				joined[last] = utf16.DecodeRune(joined[last], r)
			} else {
				joined = append(joined, r)
			}
		}
		if joined == nil {
			err = errors.New("a literal cannot be empty; for an alternative that matches nothing, write nothing")
		}
		return joined, err
	}), "literal in single quotes")
}

func antlrLiteral(text det.Text[[]rune]) parser {
	return withSpan(det.Map(text, func(chars []rune) expr {
		if slices.ContainsFunc(chars, utf16.IsSurrogate) { // which no text has
			return setClass(syntax.Set{Ranges: []graph.Range{{Lo: 0xD800, Hi: 0xD800}}})
		}
		return &syntax.Expr{Kind: syntax.Literal, Text: string(chars)}
	}))
}

func setClass(s syntax.Set) expr {
	class := graph.Union(slices.Concat(s.Ranges, s.Properties)...)
	if s.Negated {
		class = class.Complement()
	}
	if len(class.Ranges) == 0 { // as no Class may be
		class.Ranges = []graph.Range{{Lo: 0xD800, Hi: 0xD800}}
	}
	return &syntax.Expr{Kind: syntax.Class, Ranges: class.Ranges, Set: &s}
}

func joinSets(sets []syntax.Set) (all syntax.Set) {
	for _, s := range sets {
		all.Ranges, all.Properties = append(all.Ranges, s.Ranges...), append(all.Properties, s.Properties...)
	}
	return all
}

func rangeSet(ends det.Pair[rune, rune]) (syntax.Set, error) {
	r, err := between(ends.First, ends.Second)
	return syntax.Set{Ranges: []graph.Range{r}}, err
}

// antlrSet reads such as [a-z_\p{Nd}].
func antlrSet() det.Text[syntax.Set] {
	char := det.Alt(det.NoneOf("]\\\n"), antlrEscape())
	property := det.TryMap(det.Seq(det.Right(det.Symbol('\\'), det.OneOf("pP")), det.Between(det.Symbol('{'), det.Regexp(`[^}\]\n]*`), det.Symbol('}'))),
		func(p det.Pair[rune, string]) (syntax.Set, error) {
			class, err := unicodeProperty(p.Second)
			if err == nil && p.First == 'P' {
				class = class.Complement()
			}
			return syntax.Set{Properties: class.Ranges}, err
		})
	ends := det.Map2(char, det.Option(det.Right(det.Symbol('-'), char)), func(lo rune, hi []rune) det.Pair[rune, rune] {
		return det.Pair[rune, rune]{First: lo, Second: append(hi, lo)[0]}
	})
	items := det.Many1(det.Label(det.Alt(property, det.TryMap(ends, rangeSet)), "character"))
	return det.Lexeme(det.Between(det.Symbol('['), det.Map(items, joinSets), det.Symbol(']')))
}

var errNegated = errors.New("~ takes single characters, ranges and sets only")

// antlrCharacters reads an atom of a lexer rule that is no name or group.
func antlrCharacters() parser {
	text, set := antlrString(), antlrSet()
	single := func(err error) det.Text[rune] {
		return det.TryMap(text, func(chars []rune) (rune, error) {
			if len(chars) != 1 {
				return 0, err
			}
			return chars[0], nil
		})
	}
	isRange := det.Right(text, det.Token(".."))
	span := det.Right(det.Peek(isRange), det.TryMap(det.Seq(single(errRangeEnds), det.Right(det.Token(".."), single(errRangeEnds))), rangeSet))
	one := det.Map(single(errNegated), func(r rune) syntax.Set { return syntax.Set{Ranges: []graph.Range{{Lo: r, Hi: r}}} })
	name := det.TryMap(det.Identifier(), func(string) (syntax.Set, error) { return syntax.Set{}, errNegated })
	member := det.Alt(set, span, det.Right(det.Not(isRange), one), hidden(name))
	negated := det.Map(det.Right(det.Symbol('~'), det.Alt(member, det.Map(det.Parenthesized(det.ListOf1(member, det.Symbol('|'))), joinSets))), func(s syntax.Set) syntax.Set {
		s.Negated = true
		return s
	})
	wildcard := det.As(det.Symbol('.'), syntax.Set{Negated: true})
	return det.Alt(withSpan(det.Map(det.Alt(det.Label(set, "set"), hidden(det.Alt(span, negated, wildcard))), setClass)), det.Right(det.Not(isRange), antlrLiteral(text)))
}
