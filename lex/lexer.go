// Package lex cuts a text into tokens, for the parsers of nd and det.
//
// All the classes of a lexer are compiled to one deterministic automaton. The
// next token is the longest match, and among equals the class that is listed
// first. Lexing takes time linear in the text, whatever the patterns.
package lex

import (
	"errors"
	"fmt"
	"iter"

	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/text/source"
	"github.com/ambi/ambi/nd"
)

// A Token is a piece of a text. Its value is to be had from its [Class].
type Token struct {
	Text string

	// Where it begins, counted as in [nd.SyntaxError].
	Offset, Line, Column int

	rule   *rule
	value  any
	origin *origin
}

// String returns the token's text.
func (t Token) String() string { return t.Text }

// Source returns the text that t was cut from, and where. It makes tokens
// [nd.Located], so that a parser's errors point into that text.
func (t Token) Source() (text string, at nd.Span) {
	if t.origin != nil {
		text = t.origin.text
	}
	return text, nd.Span{Start: t.Offset, End: t.Offset + len(t.Text)}
}

// A Lexer is immutable, and safe to use from many goroutines.
type Lexer struct {
	rules     []*rule
	automaton *automaton.Automaton
}

// New compiles a lexer. It is an error if a pattern is invalid or matches the
// empty string, or if the automaton would have more than 50,000 states.
func New(rules ...Rule) (*Lexer, error) {
	l := new(Lexer)
	var patterns []automaton.Pattern
	for _, r := range rules {
		if r == nil || r.definition() == nil {
			return nil, errors.New("lex: a class is used before it is assigned")
		}
		d := r.definition()
		if d.fault != "" {
			return nil, fmt.Errorf("lex: %s: %s", d.name, d.fault)
		}
		l.rules, patterns = append(l.rules, d), append(patterns, automaton.Pattern{Source: d.pattern, Longest: true})
	}
	var err error
	l.automaton, err = automaton.Compile(patterns...)
	if err != nil {
		return nil, fmt.Errorf("lex: %w", err)
	}
	if i := l.automaton.Empty(); i != automaton.None {
		return nil, fmt.Errorf("lex: %s (%#q) matches the empty string", l.rules[i].name, l.rules[i].pattern)
	}
	return l, nil
}

// MustNew is [New] for package-level variables. It panics on an error.
func MustNew(rules ...Rule) *Lexer {
	l, err := New(rules...)
	if err != nil {
		panic(err)
	}
	return l
}

// All yields the tokens of text, and finds each only when it is asked for.
// An error is a [*nd.SyntaxError], and comes last, with the zero Token.
func (l *Lexer) All(text string) iter.Seq2[Token, error] {
	return func(yield func(Token, error) bool) {
		var memo automaton.Memo
		at, from := source.Start, &origin{text: text, lexer: l, unended: -1}
		for pos := 0; pos < len(text); {
			m := l.automaton.Match(text, pos, &memo)
			span := nd.Span{Start: pos, End: m.End}
			if m.Pattern == automaton.None {
				yield(Token{}, from.noToken(pos, m.Stop))
				return
			}
			if m.SawEnd && m.End < len(text) && from.unended < 0 {
				from.unended = pos
			}
			r := l.rules[m.Pattern]
			pos = m.End
			if r.skip {
				continue
			}
			at = at.After(text[at.Offset:], span.Start-at.Offset)
			t := Token{Text: text[span.Start:span.End], Offset: at.Offset, Line: at.Line, Column: at.Column, rule: r, origin: from}
			if r.convert != nil {
				var err error
				t.value, err = r.convert(t.Text)
				if err != nil {
					yield(Token{}, nd.ErrorAt(text, span, err))
					return
				}
			}
			if !yield(t, nil) {
				return
			}
		}
	}
}

// Tokens returns the tokens of text, as the input for a parser.
func (l *Lexer) Tokens(text string) ([]Token, error) {
	var tokens []Token
	for t, err := range l.All(text) {
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, t)
	}
	return tokens, nil
}
