package model

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/det"
)

// DetBuilder is [Alphabet.Builder] for package det, on text.
func DetBuilder(c Case) func(*Term) det.Text[string] {
	rules := make(detRules, len(c.Rules))
	defines := make([]func(det.Text[string]), len(c.Rules))
	for i := range rules {
		rules[i], defines[i] = det.Declare[string, string](fmt.Sprint("r", i))
	}
	for i, define := range defines {
		define(rules.build(c.Rules[i]))
	}
	return rules.build
}

type detRules []det.Text[string]

func (rules detRules) build(t *Term) det.Text[string] {
	kid := func(i int) det.Text[string] { return rules.build(t.Kids[i]) }
	switch t.Op {
	case Succeed:
		return det.Succeed[string](t.Text)
	case Fail:
		return det.Fail[string, string]()
	case Token:
		return det.Token(t.Text)
	case OneOf:
		return det.Map(det.OneOf(t.Text), char)
	case NoneOf:
		return det.Map(det.NoneOf(t.Text), char)
	case Satisfy:
		return det.Map(det.Satisfy(func(r rune) bool { return strings.ContainsRune(t.Text, r) }), char)
	case Regexp:
		return det.Regexp(t.Text)
	case Scan:
		return det.Scan(t.name(), t.Run)
	case Take:
		return det.Take[string](t.N)
	case End:
		return det.As(det.End[string](), "")
	case Call:
		return rules[t.N]
	case Alt:
		arms := make([]det.Text[string], len(t.Kids))
		for i := range arms {
			arms[i] = kid(i)
		}
		return det.Alt(arms...)
	case Seq:
		return det.Map2(kid(0), kid(1), Pair)
	case Left:
		return det.Left(kid(0), kid(1))
	case Right:
		return det.Right(kid(0), kid(1))
	case Map:
		return det.Map(kid(0), t.Tag)
	case Matched:
		return det.Matched(kid(0))
	case MapSpan:
		return det.MapSpan(kid(0), atSpan)
	case Label:
		return det.Label(kid(0), t.Text)
	case Filter:
		return det.Filter(kid(0), t.Keep)
	case Bind:
		return det.Bind(kid(0), func(v string) det.Text[string] { return rules.build(t.Continuation(v)) })
	case Option:
		return det.Map(det.Option(kid(0)), List)
	case Many:
		return det.Map(det.Many(kid(0)), List)
	case Many1:
		return det.Map(det.Many1(kid(0)), List)
	case Repeat:
		return det.Map(det.Repeat(kid(0), t.N, t.N+2), List)
	case Just:
		return det.Just(kid(0))
	case Determ:
		return det.Determ(kid(0))
	case Not:
		return det.As(det.Not(kid(0)), "")
	case Peek:
		return det.Peek(kid(0))
	case Layout:
		return det.Layout(detBlanks[t.N], kid(0))
	case Lexeme:
		return det.Lexeme(kid(0))
	case Adjacent:
		return det.Adjacent(kid(0))
	case Recover:
		return det.Recover(kid(0), kid(1))
	}
	return det.From(textOnly(t, nil))
}
