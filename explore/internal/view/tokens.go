package view

import (
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
)

// OverTokens returns a grammar whose terminals are a lexer's tokens, and which is
// ambiguous if the parser is. It returns nil unless that lexer does all the reading.
//
// A lexer cuts a text in one way, so two parses have the same pieces, and take each
// for the same token or for two that tie. Each token is a letter, and has another
// in common with each that it may tie with.
func (v *View[I]) OverTokens() *cfg.Grammar {
	if len(v.tokens) == 0 || v.Partial {
		return nil
	}
	g := v.NoBlanks.With(nil)
	for s := range v.tokens {
		g.Symbols[s] = cfg.Definition{}
	}
	var tokens []graph.Token
	letters, skips := map[graph.Token]*cfg.Set{}, 0
	for i, reached := range g.Reachable(g.Start.Symbol) {
		s, d := cfg.Symbol(i), &g.Symbols[i]
		d.OneMatch, d.NonEmpty = false, false
		_, isSkip := v.Blanks[s]
		switch token := v.tokens[s]; {
		case !reached:
			*d = cfg.Definition{}
		case isSkip:
			skips++
		case d.Letters != nil:
			return nil
		case token != nil && letters[token] == nil:
			letters[token], tokens = cfg.SetOf(len(tokens)), append(tokens, token)
			fallthrough
		case token != nil:
			d.Letters = letters[token]
		}
	}
	if skips > 1 || slices.ContainsFunc(tokens, func(t graph.Token) bool { return t.Lexer() != tokens[0].Lexer() }) {
		return nil
	}
	g.Letters = len(tokens)
	for i, a := range tokens {
		for _, b := range tokens[:i] {
			if a.MayTie(b) {
				letters[a].Add(g.Letters)
				letters[b].Add(g.Letters)
				g.Letters++
			}
		}
	}
	return g
}
