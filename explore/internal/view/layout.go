package view

import (
	"slices"

	"github.com/ambi/ambi/explore/internal/cfg"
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
		skip = l.grammar.Add(cfg.Definition{Rules: only(l.repeat([]cfg.Symbol{blank}, 0, graph.Unbounded)), Single: true})
		l.skips[key], l.blanks[skip] = skip, blank
	}
	return slices.Concat([]cfg.Symbol{skip}, parts)
}

func (l *lowering[I]) layout(n *graph.Node, outer mode) []cfg.Symbol {
	inner := outer
	if inner.blank = nil; n.Detail != nil {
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
	empties := g.Empties()
	for _, x := range l.lexemes {
		if ways := empties[x.inside]; ways > 0 {
			solid := g.Add(cfg.Definition{Rules: only([]cfg.Symbol{x.inside}), Solid: true})
			g.Symbols[x.symbol].Rules = append(make([]cfg.Rule, ways), cfg.Sequence(x.skip, solid))
		}
	}
}
