package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/nd"
)

// An Alphabet says how to make terminals for one type of input.
type Alphabet[I any] struct {
	Token   func(string) nd.Parser[I, string]
	OneOf   func(string) nd.Parser[I, rune]
	Satisfy func(func(rune) bool) nd.Parser[I, rune]
	From    func(string) I
	To      func(I) string

	// other builds the terms that only this type of input has.
	other func(t *Term, kids []nd.Parser[I, string]) nd.Parser[I, string]
}

// Text reads strings, and Runes reads slices with a token for each character.
// The references count in bytes, so for Runes a Take needs an ASCII input.
var (
	Text  = Alphabet[string]{nd.Token, nd.OneOf, nd.Satisfy, strings.Clone, strings.Clone, textOnly}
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
	build := a.sharing(rules)
	for i, define := range defines {
		define(build(c.Rules[i]))
	}
	return build
}

// sharing returns a builder that makes one parser of a term, however often it is used.
func (a Alphabet[I]) sharing(rules []nd.Parser[I, string]) (build func(*Term) nd.Parser[I, string]) {
	built := map[*Term]nd.Parser[I, string]{}
	return func(t *Term) nd.Parser[I, string] {
		if _, ok := built[t]; !ok {
			var kids []nd.Parser[I, string]
			for _, kid := range t.Kids {
				kids = append(kids, build(kid))
			}
			built[t] = a.build(t, kids, rules)
		}
		return built[t]
	}
}

func char(r rune) string { return string(r) }

func (a Alphabet[I]) build(t *Term, kids, rules []nd.Parser[I, string]) nd.Parser[I, string] {
	switch t.Op {
	case Succeed:
		return nd.Succeed[I](t.Text)
	case Token:
		return a.Token(t.Text)
	case OneOf:
		return nd.Map(a.OneOf(t.Text), char)
	case Satisfy:
		return nd.Map(a.Satisfy(func(r rune) bool { return strings.ContainsRune(t.Text, r) }), char)
	case Take:
		return nd.Map(nd.Take[I](t.N), a.To)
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
	case Cost:
		return nd.Cost(kids[0], t.CostOf(""))
	case CostBy:
		return nd.CostBy(kids[0], t.CostOf)
	case Merge:
		return nd.Merge(kids[0], Union)
	case Filter:
		return nd.Filter(kids[0], t.Keep)
	case Bind:
		return nd.Bind(kids[0], func(v string) nd.Parser[I, string] {
			if next := t.Continuation(v); t.N == 0 {
				return a.sharing(rules)(next) // all of it anew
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
	case Fail:
		return nd.Fail[I, string]()
	case MapSpan:
		return nd.MapSpan(kids[0], atSpan)
	case Get, Update, Require, Scope:
		return buildState(t, kids)
	case Recover:
		return nd.Recover(kids[0], kids[1])
	case Padded:
		return nd.Left(kids[0], nd.Sequence(slices.Repeat([]nd.Parser[I, struct{}]{nd.Epsilon[I]()}, 80)...))
	}
	return a.other(t, kids)
}

func atSpan(v string, at nd.Span) string { return At(v, at.Start, at.End) }

func textOnly(t *Term, kids []nd.Text[string]) nd.Text[string] {
	switch t.Op {
	case NoneOf:
		return nd.Map(nd.NoneOf(t.Text), char)
	case Regexp:
		return nd.Regexp(t.Text)
	case Scan:
		return nd.Scan(t.name(), t.Run)
	case Natural:
		return nd.Map(nd.Natural(), strconv.Itoa)
	case Layout:
		return nd.Layout(builtBlanks[t.N], kids[0])
	case Within:
		return nd.Within(builtBlanks[t.N], kids[0])
	case Skipped:
		return nd.Blanks()
	case Lexeme:
		return nd.Lexeme(kids[0])
	case Adjacent:
		return nd.Adjacent(kids[0])
	case SlowFail:
		twice := nd.Alt(nd.Epsilon[string](), nd.Epsilon[string]())
		refusal := nd.Scan("", func(string) (string, int, bool) { return "", 0, false })
		return nd.Right(nd.Repeat(twice, 14, 14), refusal)
	}
	panic("no parser for " + t.Op)
}

// These have a parser for each of Blanks, in which only the first result matters.
var (
	builtBlanks []nd.Text[string]
	detBlanks   []det.Text[string]
)

func init() {
	for _, blank := range Blanks {
		p := Text.Builder(Case{})(blank)
		builtBlanks, detBlanks = append(builtBlanks, p), append(detBlanks, det.From(p))
	}
}
