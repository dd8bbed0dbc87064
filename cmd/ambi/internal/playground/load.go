package playground

import (
	"context"
	"fmt"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/ebnf"
)

const (
	fileName    = "grammar" // in messages
	maxWarnings = 50        // that are shown
	maxListed   = 100       // token rules, and kinds of comment
)

// A loaded grammar knows where its parts are in the editor.
type loaded struct {
	*grammar.Grammar
	source  text
	written map[string]*ebnf.Rule // by name, once one is asked for
}

func (s Sample) options() ([]grammar.Option, error) {
	if len(s.TokenRules) > maxListed || len(s.Comments) > maxListed {
		return nil, fmt.Errorf("the settings may have %d token rules and as many kinds of comment", maxListed)
	}
	opts, err := query.LexicalOptions(s.Tokens, s.IgnoreCase, s.TokenRules, s.Comments)
	if s.Words != nil {
		opts = append(opts, grammar.Words(*s.Words))
	}
	if s.IgnorePrecedence {
		opts = append(opts, grammar.IgnorePrecedence())
	}
	return append(opts, grammar.Notation(s.Notation), grammar.Start(s.Start), grammar.Skip(s.Skip)), err
}

// read returns the grammar of s, or nil, and adds its problems to those of an editor.
func (a *answer) read(ctx context.Context, editor string, s Sample) *loaded {
	g := &loaded{source: grammarText(s.Grammar)}
	opts, err := s.options()
	if err == nil {
		g.Grammar, err = grammar.Read(fileName, []byte(s.Grammar), append(opts, grammar.Context(ctx))...)
	}
	if err != nil {
		a.fail(editor, g.source, err)
		return nil
	}
	warnings := g.Warnings()
	for _, w := range warnings[:min(len(warnings), maxWarnings)] {
		message := fmt.Sprintf("%d:%d: %s", w.Line, w.Column, w.Message)
		a.Problems = append(a.Problems, problem{In: editor, Warning: true, Message: message, At: new(g.source.locate(w.Span))})
	}
	return g
}

// load returns the grammar of q, or nil if that has a mistake.
func (a *answer) load(ctx context.Context, q question) *loaded {
	g := a.read(ctx, "grammar", q.Sample)
	if g != nil {
		a.Notation, a.Start, a.Rules = g.Notation(), g.Start(), g.Rules()
	}
	return g
}

// loadWithInput returns no grammar either if the input is misspelt.
func (a *answer) loadWithInput(ctx context.Context, q question) (*loaded, text) {
	g := a.load(ctx, q)
	input, err := q.InputAs.read(q.Input)
	if err != nil {
		a.fail("input", plainText(q.Input), err)
		return nil, input
	}
	return g, input
}
