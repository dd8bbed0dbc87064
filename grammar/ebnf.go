package grammar

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/ebnf"
)

func init() {
	ebnf.Of = func(g any) *ebnf.Grammar { return g.(*Grammar).asEBNF() }
	ebnf.SameWords = func(a, b any) bool { return a.(*Grammar).sameWords(b.(*Grammar)) }
}

// An ebnfCopier has the copy of each rule, by index.
type ebnfCopier struct {
	*Grammar
	copies []*ebnf.Rule
}

func (g *Grammar) asEBNF() *ebnf.Grammar {
	c, files, nullable := ebnfCopier{Grammar: g}, map[*syntax.File]*ebnf.File{}, g.plain().Nullable()
	octets := g.characters().octets
	for _, r := range g.rules {
		if r.file != nil && files[r.file] == nil {
			files[r.file] = &ebnf.File{Name: r.file.Name, Text: r.file.Text, Octets: octets[r.file]}
		}
		c.copies = append(c.copies, &ebnf.Rule{Name: r.name, Params: r.params, Origin: g.originOf(r), Token: r.token,
			Nullable: nullable[r.index] > 0, File: files[r.file], Offset: r.at.Start, EndOffset: r.at.End})
	}
	for i, r := range g.rules {
		c.copies[i].Alternatives, c.copies[i].Generic = c.exprs(r.alternatives), c.rule(r.generic)
	}
	lexed := g.byTokens() || g.antlr != nil
	return &ebnf.Grammar{Rules: c.copies, Start: c.rule(g.start), Skip: c.rule(g.skip), Words: g.words, Lexed: lexed,
		Spaced: lexed || g.skip != nil || g.skipsSpace(), Levels: g.levels, NoDefaultPrec: g.files[0].NoDefaultPrec}
}

func (g *Grammar) originOf(r *rule) ebnf.Origin {
	switch {
	case r.alternatives == nil:
		return ebnf.Undefined
	case r.partOf != nil:
		return ebnf.Inline
	case r.generic != nil:
		return ebnf.Instance
	case r.builtIn:
		return ebnf.BuiltIn
	case r.file != g.files[0]:
		return ebnf.Added
	}
	return ebnf.Main
}

func (c ebnfCopier) rule(r *rule) *ebnf.Rule {
	if r == nil {
		return nil
	}
	return c.copies[r.index]
}

var ebnfKinds = map[syntax.Kind]ebnf.Kind{
	syntax.Literal: ebnf.Literal, syntax.Class: ebnf.Class, syntax.Regexp: ebnf.Regexp, syntax.Prose: ebnf.Prose, syntax.Name: ebnf.Name,
	syntax.Seq: ebnf.Seq, syntax.Alt: ebnf.Alt, syntax.Repeat: ebnf.Repeat, syntax.Except: ebnf.Except, syntax.Peek: ebnf.Peek, syntax.Not: ebnf.Not,
}

func (c ebnfCopier) exprs(exprs []*syntax.Expr) (copies []*ebnf.Expr) {
	for _, e := range exprs {
		copies = append(copies, c.expr(e))
	}
	return copies
}

func (c ebnfCopier) expr(e *syntax.Expr) *ebnf.Expr {
	copied := &ebnf.Expr{Kind: ebnfKinds[e.Kind], Text: e.Text, Greedy: e.Greedy, Lazy: e.Lazy, Min: e.Min, Max: e.Max, Ranges: e.Ranges,
		Rule: c.rule(c.targets[e]), Offset: e.At.Start, EndOffset: e.At.End}
	if e.Prec != nil {
		copied.Prec = &e.Prec.Text
	}
	switch {
	case copied.Rule != nil:
		copied.Kind, copied.Kids = ebnf.Name, c.exprs(e.Kids)
	case copied.Kind == ebnf.Other:
		copied.Text, copied.Kids = e.String(), c.exprs(e.Kids)
	case c.isEndToken(e):
		copied.Kind = ebnf.End
	case c.antlr != nil && e.Kind == syntax.Not:
		copied.Kind, copied.Text = ebnf.End, "EOF"
	case e.Kind == syntax.Literal:
		copied.Fold = c.folds(e) && strings.ContainsFunc(e.Text, unicode.IsLetter)
		if words := c.wordsOf(e); len(words) != 1 || words[0] != e {
			copied.Kind, copied.Kids = ebnf.Seq, c.exprs(words)
		}
	default:
		copied.Kids = c.exprs(e.Kids)
		for _, before := range slices.Backward(e.Actions) {
			copied.Kids = slices.Insert(copied.Kids, before, &ebnf.Expr{Kind: ebnf.Action, Offset: e.At.Start})
		}
	}
	return copied
}
