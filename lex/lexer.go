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
)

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
		s := l.scanner(text)
		for t := (Token{}); s.next(&t); {
			if t.kind.rule == invalid {
				yield(Token{}, t.Err())
				return
			}
			if !yield(t, nil) {
				return
			}
		}
	}
}

// Tokens returns the tokens of text, as the input for a parser. After a mistake it
// returns none, and the error of [Lexer.All].
func (l *Lexer) Tokens(text string) ([]Token, error) {
	tokens := l.scanner(text).collect(true)
	if len(tokens) > 0 && tokens[len(tokens)-1].kind.rule == invalid {
		return nil, tokens[len(tokens)-1].Err()
	}
	return tokens, nil
}

// Partial is [Lexer.Tokens], but goes on after mistakes, as the input for a parser's
// Partial. Each run of characters that begin no token, and each text that a [Convert]
// refuses, becomes a token of no class. So the parser reports it in its place among the
// other mistakes, and a fallback can skip it. [Token.Err] has the lexer's own reason.
func (l *Lexer) Partial(text string) []Token { return l.scanner(text).collect(false) }
