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

// spaced returns parts, after the blanks of m.
func (l *lowering[I]) spaced(m mode, parts ...cfg.Symbol) []cfg.Symbol {
	if m.blank == nil {
		return parts
	}
	key := placed{m.blank, setting{quiet: m.quiet}}
	skip, ok := l.skips[key]
	if !ok {
		blank := l.symbol(m.blank, mode{setting: key.setting})
		skip = l.grammar.Add(cfg.Definition{Rules: only(l.repeat([]cfg.Symbol{blank}, 0, graph.Unbounded)), OneMatch: true})
		l.skips[key], l.blanks[skip] = skip, blank
	}
	return slices.Concat([]cfg.Symbol{skip}, parts)
}

func (l *lowering[I]) layout(n *graph.Node, outer mode) []cfg.Symbol {
	inner := outer
	inner.blank = nil
	if n.Detail != nil {
		inner.blank, inner.laid = n.Blank, true
	}
	parts := l.parts(n.Kids[0], inner)
	switch {
	case inner.laid && !outer.laid: // the outermost also takes the last blanks
		return slices.Concat(parts, l.spaced(inner))
	case outer.blank == nil || outer.blank == inner.blank:
		return parts
	case len(parts) > 0 && l.classes[parts[0]] != nil:
		return l.spaced(outer, parts...)
	}
	skip, inside := l.spaced(outer)[0], l.define(only(parts)...)
	whole := l.define(cfg.Sequence(skip, inside))
	l.lexemes = append(l.lexemes, lexeme{whole, skip, inside})
	return []cfg.Symbol{whole}
}

// separateEmpties sees to it that a lexeme takes no blanks when it is empty.
func (l *lowering[I]) separateEmpties(g *cfg.Grammar) {
	nullable := g.Nullable()
	for _, x := range l.lexemes {
		if ways := nullable[x.inside]; ways > 0 {
			nonEmpty := g.Add(cfg.Definition{Rules: only([]cfg.Symbol{x.inside}), NonEmpty: true})
			g.Symbols[x.symbol].Rules = append(make([]cfg.Rule, ways), cfg.Sequence(x.skip, nonEmpty))
		}
	}
}

// Unspaced returns a grammar without blanks that is ambiguous if the parser is.
// It returns nil if there are no blanks, or a terminal could match a part of one.
//
// Strike the blanks' letters out of a sentence, and each of its parses is a
// derivation of what is left. Two parses stay two, since a skip has only one
// match at a place. But places on either side of a blank become one, and what
// matched only blanks becomes empty, so no symbol is still OneMatch or NonEmpty.
func (v *View[I]) Unspaced() *cfg.Grammar {
	if len(v.Blanks) == 0 || v.Partial ||
		lettersUnder(v.Grammar, slices.Collect(maps.Keys(v.Blanks))...).Meets(lettersUnder(v.Bare.Grammar, v.Start.Symbol)) {
		return nil
	}
	g := v.Bare.With(nil)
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
