package notation

import (
	"errors"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// This file reads the right-hand sides of ANTLR's rules.

// Until dropCode has been by, an action or a predicate is prose with one of these texts.
const action, predicate = "action", "predicate"

func dropCode(u *syntax.Unit, body expr) {
	for e := range body.All() {
		e.Kids = slices.DeleteFunc(e.Kids, func(kid expr) bool {
			if kid.Kind == syntax.Prose {
				noteCode(u, kid.At)
				u.Predicates = u.Predicates || kid.Text == predicate
			}
			return kid.Kind == syntax.Prose
		})
	}
}

// sequence reads the elements of an alternative, which is a Seq even if it has just one.
func (a antlrTokens) sequence(atom parser) parser {
	code := det.Map2(a.code, perhaps(det.Right(det.Symbol('?'), perhaps(a.angled))), func(at det.Span, mark string) expr {
		if mark != "" {
			return &syntax.Expr{Kind: syntax.Prose, Text: predicate, At: at}
		}
		return &syntax.Expr{Kind: syntax.Prose, Text: action, At: at}
	})
	label := det.Option(hidden(tentative(det.Left(a.name, anyOf("=", "+=")))))
	labelled := det.Map2(label, det.Left(atom, perhaps(hidden(a.angled))), func(label []expr, e expr) expr {
		if len(label) > 0 {
			setLabel(e, label[0].Text)
		}
		return e
	})
	suffix := perhaps(hidden(det.Right(det.OneOf("?*+"), perhaps(det.Symbol('?')))))
	element := bracketed(det.Map2(labelled, suffix, func(e expr, suffix string) expr {
		if suffix != "" {
			counts := map[byte]bounds{'?': {First: 0, Second: 1}, '*': {First: 0, Second: -1}, '+': {First: 1, Second: -1}}[suffix[0]]
			e = syntax.Repeated(e, counts.First, counts.Second)
			e.Lazy = len(suffix) > 1
		}
		return e
	}))
	return det.MapSpan(det.Many(det.Alt(element, hidden(code))), func(parts []expr, at det.Span) expr {
		e := syntax.New(syntax.Seq, parts...)
		e.At = at
		return e
	})
}

// tentative is p, but gets no further in the eyes of an error unless it matches.
func tentative(p parser) parser { return det.Right(det.Peek(p), p) }

// setLabel gives a label to each symbol that e may be, unless that has its own.
func setLabel(e expr, label string) {
	if e.Kind == syntax.Seq || e.Kind == syntax.Alt || e.Kind == syntax.Repeat {
		for _, kid := range e.Kids {
			setLabel(kid, label)
		}
	} else if e.Label == "" {
		e.Label = label
	}
}

func (a antlrTokens) choice(alternative parser) parser {
	return group(syntax.Alt, det.ListOf1(alternative, det.Symbol('|')))
}

// reference reads a name that does not begin the next rule, as it does if a semicolon is missing.
func (a antlrTokens) reference() parser {
	head := det.Right(perhaps(det.Keyword("fragment")), det.Right(a.name, det.Symbol(':')))
	return det.Right(det.Not(head), det.Map(a.name, func(name expr) expr {
		if name.Text != "EOF" {
			return name
		}
		end := endOfInput()
		end.Text, end.At = name.Text, name.At
		return end
	}))
}

func (a antlrTokens) block(alternative parser) parser {
	options := perhaps(hidden(det.Between(perhaps(a.options), det.Many(det.Between(det.Symbol('@'), a.name, a.code)), det.Symbol(':'))))
	return withSpan(det.Between(det.Right(det.Symbol('('), options), a.choice(alternative), det.Symbol(')')))
}

var (
	errRuleInSet   = errors.New("~ takes tokens only; a parser rule cannot be left out")
	errSetInParser = errors.New("characters can be matched only by a lexer rule, whose name begins with a capital")
	errCommands    = errors.New("a command is for all of a lexer rule: put its alternatives in parentheses, and the command after them")
)

func (a antlrTokens) parserBody() det.Text[antlrBody] {
	text := antlrString()
	literal := det.Alt(hidden(refuse(det.Right(text, det.Token("..")), errSetInParser)), det.Left(antlrLiteral(text), det.Not(det.Token(".."))))
	symbol := det.Left(det.Alt(literal, a.reference()), perhaps(hidden(a.angled)))
	excluded := det.TryMap(det.Alt(det.Map(symbol, func(e expr) []expr { return []expr{e} }), det.Parenthesized(det.ListOf1(symbol, det.Symbol('|')))), func(kids []expr) (expr, error) {
		if slices.ContainsFunc(kids, func(e expr) bool { return e.Kind == syntax.Name && !IsTokenName(e.Text) }) {
			return nil, errRuleInSet
		}
		return syntax.New(syntax.Other, kids...), nil
	})
	other := withSpan(det.Alt(det.Right(det.Symbol('~'), excluded), det.Map(det.Symbol('.'), func(rune) expr { return syntax.New(syntax.Other) })))
	call := det.Right(det.Right(det.Not(det.Satisfy(unicode.IsUpper)), det.Peek(det.Right(a.name, det.Symbol('[')))), det.Left(a.name, a.arguments))
	alternative := det.Fix("alternative", func(alternative parser) parser {
		atom := det.Alt(hidden(call), literal, a.reference(), a.block(alternative), hidden(other), hidden(refuse(det.Symbol('['), errSetInParser)))
		return det.Map2(det.Alt(hidden(a.angled), det.Succeed[string, map[string]expr](nil)), a.sequence(atom), func(options map[string]expr, e expr) expr {
			e.Prec = options["assoc"] // until doubtANTLR has been by
			return e
		})
	})
	labelled := det.Map2(alternative, det.Option(det.Right(hidden(det.Symbol('#')), a.name)), func(e expr, label []expr) expr {
		if len(label) > 0 {
			e.Label = label[0].Text
		}
		return e
	})
	return det.Map(a.choice(labelled), func(e expr) antlrBody { return antlrBody{expr: e} })
}

func refuse[T any](p det.Text[T], err error) parser {
	return det.TryMap(p, func(T) (expr, error) { return nil, err })
}

func (a antlrTokens) lexerBody() det.Text[antlrBody] {
	alternative := det.Fix("lexer alternative", func(alternative parser) parser {
		return det.Right(perhaps(hidden(a.angled)), a.sequence(det.Alt(antlrCharacters(), a.reference(), a.block(alternative))))
	})
	argument := det.Parenthesized(det.Alt(a.name, leaf(syntax.Name, det.Matched(det.Natural()))))
	command := det.Map2(a.name, det.Maybe(argument, nil, func(e expr) expr { return e }), func(name, argument expr) syntax.Command {
		first, size := utf8.DecodeRuneInString(name.Text)
		name.Text = string(unicode.ToLower(first)) + name.Text[size:] // since ANTLR also takes Skip for skip
		return syntax.Command{Name: name, Argument: argument}
	})
	commands := det.Maybe(det.Right(det.Token("->"), det.ListOf1(command, det.Symbol(','))), nil, slices.Clip)
	return det.TryMap(det.Map(det.ListOf1(det.Seq(alternative, commands), det.Symbol('|')), joinLexerAlternatives), func(body antlrBody) (antlrBody, error) {
		if body.Kind == syntax.Alt && body.commands != nil {
			return body, errCommands
		}
		return body, nil
	})
}

func joinLexerAlternatives(alternatives []det.Pair[expr, []syntax.Command]) (body antlrBody) {
	var arms []expr
	for _, a := range alternatives {
		arms, body.commands = append(arms, a.First), append(body.commands, a.Second...)
	}
	body.expr = syntax.Group(syntax.Alt, arms)
	return body
}
