package view

import (
	"maps"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
)

// A lexeme is a Layout within another: the outer blanks, and then its parts.
type lexeme struct {
	symbol, skip, inside cfg.Symbol
}

// afterBlanks returns parts, after the blanks of m.
func (l *lowering[I]) afterBlanks(m mode, parts ...cfg.Symbol) []cfg.Symbol {
	if m.blank == nil {
		return parts
	}
	key := nodeInSetting{m.blank, setting{inLookahead: m.inLookahead}}
	skip, ok := l.skips[key]
	if !ok {
		blank := l.symbol(m.blank, mode{setting: key.setting})
		skip = l.grammar.Add(cfg.Definition{Rules: oneRule(l.repeat([]cfg.Symbol{blank}, 0, graph.Unbounded)), OneMatch: true})
		l.skips[key], l.blanks[skip] = skip, blank
	}
	return slices.Concat([]cfg.Symbol{skip}, parts)
}

// layout returns the parts for a Layout or, if n has no Detail, a Lexeme.
func (l *lowering[I]) layout(n *graph.Node, outer mode) []cfg.Symbol {
	inner := outer
	inner.blank = nil
	if n.Detail != nil {
		inner.blank, inner.inLayout = n.Blank, true
	}
	parts := l.parts(n.Kids[0], inner)
	switch {
	case inner.inLayout && !outer.inLayout && !n.Open: // the outermost also takes the last blanks
		return slices.Concat(parts, l.afterBlanks(inner))
	case outer.blank == nil || outer.blank == inner.blank:
		return parts
	case len(parts) > 0 && l.classes[parts[0]] != nil:
		return l.afterBlanks(outer, parts...)
	}
	skip, inside := l.afterBlanks(outer)[0], l.define(oneRule(parts)...)
	whole := l.define(cfg.Sequence(skip, inside))
	l.lexemes = append(l.lexemes, lexeme{whole, skip, inside})
	return []cfg.Symbol{whole}
}

// lines returns the parts for a Lines node, as if its blanks went on past the ends of lines.
func (l *lowering[I]) lines(n *graph.Node, m mode) []cfg.Symbol {
	l.note("where a Block's lines may end", m)
	if l.lineBlanks[m.blank] == nil {
		wider := graph.OrWhiteSpace(m.blank)
		l.lineBlanks[m.blank], l.lineBlanks[wider] = wider, wider
	}
	nested := l.lineBlanks[m.blank] == m.blank
	m.blank, m.inLayout = l.lineBlanks[m.blank], true
	if nested {
		return l.parts(n.Kids[0], m)
	}
	return slices.Concat(l.parts(n.Kids[0], m), l.parts(n.Kids[1], m))
}

// separateEmpties sees to it that a lexeme takes no blanks when it is empty.
func (l *lowering[I]) separateEmpties(g *cfg.Grammar) {
	nullable := g.Nullable()
	for _, x := range l.lexemes {
		if ways := nullable[x.inside]; ways > 0 {
			nonEmpty := g.Add(cfg.Definition{Rules: oneRule([]cfg.Symbol{x.inside}), NonEmpty: true})
			g.Symbols[x.symbol].Rules = append(make([]cfg.Rule, ways), cfg.Sequence(x.skip, nonEmpty))
		}
	}
}

// WithoutBlanks returns a grammar without blanks that is ambiguous if the parser is.
// It returns nil if there are no blanks, or a terminal could match a part of one.
//
// Strike the blanks' letters out of a sentence, and each of its parses is a
// derivation of what is left. Two parses stay two, since a skip has only one
// match at a place. But places on either side of a blank become one, and what
// matched only blanks becomes empty, so no symbol is still OneMatch or NonEmpty.
func (v *View[I]) WithoutBlanks() *cfg.Grammar {
	if len(v.Blanks) == 0 || v.Partial ||
		lettersUnder(v.Grammar, slices.Collect(maps.Keys(v.Blanks))...).Meets(lettersUnder(v.NoBlanks.Grammar, v.Start.Symbol)) {
		return nil
	}
	g := v.NoBlanks.With(nil)
	for s := range g.Symbols {
		g.Symbols[s].OneMatch, g.Symbols[s].NonEmpty = false, false
	}
	return g
}

// lettersUnder returns the letters of the terminals that some symbols lead to.
func lettersUnder(g *cfg.Grammar, from ...cfg.Symbol) *cfg.Set {
	letters := new(cfg.Set)
	for s, reached := range g.Reachable(from...) {
		if reached {
			letters.Include(g.Symbols[s].Letters)
		}
	}
	return letters
}
