// Package view sees a parser as a context-free grammar.
//
// Each parse is a derivation of its own in that grammar, unless the view is
// Partial. The converse need not hold: what Determ, lookahead and filters rule
// out is still there, and only the parser can tell.
package view

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// A View is a grammar without optional parts, and the way to write its sentences.
type View[I any] struct {
	*cfg.Lengths
	Alphabet[I]

	// Blanks maps each symbol that skips blanks to the symbol for one blank.
	Blanks map[cfg.Symbol]cfg.Symbol
	// NoBlanks is the grammar in which they skip nothing.
	NoBlanks *cfg.Lengths

	Unseen    []string // what the grammar leaves out, for people
	Unmatched []string // the terminals that match nothing in it, likewise
	Partial   bool     // some parses have no derivation
	Filters   bool     // functions of the user's have a say in what parses
	Sampled   bool     // some tokens stand for others, which a filter may tell from them

	// Exact says that the parser accepts every sentence of the grammar, if End comes only at the end
	// and any lexer of its own can give the tokens.
	Exact bool
	End   cfg.Symbol            // which is empty
	Names map[cfg.Symbol]string // of those that are rules

	// Uniform is a length below which the parser treats the members of a letter alike.
	Uniform int

	tokens map[cfg.Symbol]graph.Token // the symbols that a lexer matches
}

// Of returns the view of a parser that has no GrammarError. The samples supply
// tokens, or texts for black boxes, that the parser itself does not show.
func Of[I any](root *graph.Node, samples []I) *View[I] {
	return newLowering(samples, tokenizer.Of(root)).viewOf(root)
}

// Finer returns the view of a parser of text, with letters for all that an exception tells apart.
func Finer[I any](root *graph.Node) *View[I] {
	l := newLowering[I](nil, nil)
	l.finer = true
	return l.viewOf(root)
}

func (l *lowering[I]) viewOf(root *graph.Node) *View[I] {
	l.grammar.Start.Symbol = l.defineLater(mode{}, func(m mode) []cfg.Rule { return oneRule(l.parts(root, m)) })
	for round := 0; ; round++ {
		l.drain()
		if v := l.view(); round == maxRounds || !l.probeBinds(v) {
			return v
		}
	}
}

// view returns a view of what has been lowered so far.
func (l *lowering[I]) view() *View[I] {
	g, classes := l.grammar.With(nil), maps.Clone(l.classes)
	v := &View[I]{Blanks: l.blanks, Partial: l.partial, Filters: l.filters, Uniform: l.uniform, tokens: l.tokens}
	for _, t := range l.tests {
		classes[t.symbol] = l.vocabulary.accepted(t.node)
		switch {
		case t.node.Lexicon == nil:
			l.note("tokens other than the samples and those of Item, for ItemIf or Until", t.mode)
			v.Partial = v.Partial || !t.mode.inLookahead
		case classes[t.symbol] == nil:
			l.note("tokens of the class "+t.node.Text+", which has no sample", t.mode)
			v.Partial = v.Partial || !t.mode.inLookahead
		}
		if classes[t.symbol] == nil && t.node.Lexicon == nil {
			l.noteUnmatched("an ItemIf, Take or Until", t.mode)
		} else if classes[t.symbol] == nil {
			l.noteUnmatched("the class "+t.node.Text, t.mode)
		}
		v.Sampled = true
	}
	v.End, v.Names = l.end, l.names
	v.Exact = !l.inexact && len(l.blanks) == 0 && !v.Sampled && len(l.unseen) == min(len(l.emitted), 1)
	l.separateEmpties(g)
	g, classes = mergeTerminals(g, classes)
	v.Alphabet = newAlphabet(l.vocabulary, g, classes)
	v.Lengths = cfg.Measure(g)
	v.NoBlanks = v.Lengths
	if len(l.blanks) > 0 {
		nothing := map[cfg.Symbol]cfg.Rule{}
		for skip := range l.blanks {
			nothing[skip] = cfg.Rule{}
		}
		v.NoBlanks = cfg.Measure(g.With(nothing))
	}
	for _, what := range slices.Sorted(maps.Keys(l.unseen)) {
		v.Unseen = append(v.Unseen, what+inRules(l.unseen[what]))
	}
	v.Unmatched = slices.Sorted(maps.Keys(l.unmatched))
	return v
}

// WithOneBlank returns the grammar in which a shortest blank comes wherever one may,
// and so no token runs into the next.
func (v *View[I]) WithOneBlank() *cfg.Grammar {
	normal, one := cfg.Normalize(v.Grammar), map[cfg.Symbol]cfg.Rule{}
	for skip, blank := range v.Blanks {
		if normal.Min[blank] < cfg.MaxSentence {
			one[skip] = cfg.Sequence(normal.AppendShortest(nil, cfg.Part{Symbol: blank})...)
		}
	}
	return v.With(one)
}

// AppendCodes appends a code for each terminal of t, as its Choice decides.
func (v *View[I]) AppendCodes(codes []rune, t *cfg.Tree) []rune {
	for leaf := range t.Leaves {
		if leaf.Length > 0 {
			codes = append(codes, v.Pick(v.Symbols[leaf.Symbol].Letters, leaf.Choice))
		}
	}
	return codes
}

// note records something about the parser that the grammar does not show.
func (l *lowering[I]) note(what string, m mode) {
	if l.unseen[what] == nil {
		l.unseen[what] = map[string]bool{}
	}
	if m.rule != "" {
		l.unseen[what][m.rule] = true
	}
}

// noteUnmatched records a terminal that no input has been found for.
func (l *lowering[I]) noteUnmatched(what string, m mode) {
	if m.rule != "" {
		what += " (in " + m.rule + ")"
	}
	if !m.inLookahead {
		l.unmatched[what] = true
	}
}

func inRules(set map[string]bool) string {
	const shown = 4
	names := slices.Sorted(maps.Keys(set))
	switch n := len(names); {
	case n == 0:
		return ""
	case n > shown:
		return fmt.Sprintf(" (in %s and %d more)", strings.Join(names[:shown], ", "), n-shown)
	}
	return " (in " + strings.Join(names, ", ") + ")"
}
