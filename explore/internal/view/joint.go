package view

import (
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// A Letter of two views has the characters or tokens that neither tells apart.
type Letter struct {
	In    [2]int  // the letter that it is part of in each, or -1
	Codes [2]rune // the plainest member, where there is such a letter
}

// Join returns the letters of two views, the plainest first. It reports whether one of
// them is the same input to both parsers, as it is not if their lexers differ.
func Join[I any](views [2]*View[I]) (letters []Letter, same bool) {
	a, b := views[0], views[1]
	same = a.lexer == nil && b.lexer == nil || a.lexer != nil && b.lexer != nil && a.lexer.Equal(b.lexer)
	same = same && graph.SameKeys(a.lexicon, b.lexicon) && !(a.octets && b.hasWideCharacters() || b.octets && a.hasWideCharacters())
	seen := map[[2]int]bool{}
	for side, v := range views {
		other := views[1-side]
		for letter, members := range v.Members {
			for _, code := range other.cutPoints(members, v.text) {
				var l Letter
				l.In[side], l.Codes[side] = letter, code
				l.In[1-side], l.Codes[1-side] = other.counterpart(v, code)
				if !seen[l.In] {
					seen[l.In], letters = true, append(letters, l)
				}
			}
		}
	}
	return letters, same
}

func (v *View[I]) hasWideCharacters() bool {
	return slices.ContainsFunc(slices.Concat(v.Members...), func(r graph.Range) bool { return r.Hi >= utf8.RuneSelf && r.Lo < firstOctet })
}

// cutPoints returns the codes among ranges, of another view, at which one of v's letters may begin.
func (v *View[I]) cutPoints(ranges []graph.Range, text bool) (codes []rune) {
	for _, r := range ranges {
		codes = append(codes, r.Lo)
		if !text {
			for code := r.Lo + 1; code <= r.Hi; code++ {
				codes = append(codes, code)
			}
		} else if v.text {
			from, _ := slices.BinarySearch(v.starts, r.Lo+1)
			to, _ := slices.BinarySearch(v.starts, r.Hi+1)
			codes = append(codes, v.starts[from:to]...)
		}
	}
	return codes
}

// counterpart returns the letter and the code that v has for a code of another view.
func (v *View[I]) counterpart(from *View[I], code rune) (int, rune) {
	switch {
	case (v.lexer == nil) != (from.lexer == nil):
		return -1, 0
	case v.lexer != nil:
		name := from.lexer.Types[code].String()
		code = rune(slices.IndexFunc(v.lexer.Types, func(d tokenizer.Definition) bool { return d.String() == name }))
	case !v.text:
		code = v.find(from.vocabulary.tokens.Index(int(code)))
	}
	if code < 0 {
		return -1, 0
	}
	return v.Letter(code), code
}

// CodeOf returns that of the token that a node with a key matches, if v has one.
func (v *View[I]) CodeOf(n *graph.Node) (rune, bool) {
	if accepted := v.accepted(n); accepted != nil {
		return accepted[0].Lo, true
	}
	return 0, false
}

// Relettered returns one of the grammars of a view, which is on one side, in the letters of both.
func Relettered(g *cfg.Grammar, letters []Letter, side int) *cfg.Grammar {
	parts := make([]*cfg.Set, g.Letters)
	for i, l := range letters {
		if own := l.In[side]; own >= 0 && parts[own] == nil {
			parts[own] = cfg.SetOf(i)
		} else if own >= 0 {
			parts[own].Add(i)
		}
	}
	g = g.With(nil)
	g.Letters = len(letters)
	for s, d := range g.Symbols {
		if d.Letters != nil {
			g.Symbols[s].Letters = new(cfg.Set)
			for own := range d.Letters.All {
				g.Symbols[s].Letters.Include(parts[own])
			}
		}
	}
	return g
}

// Knows reports whether each of codes is in a letter.
func (v *View[I]) Knows(codes []rune) bool {
	return !slices.ContainsFunc(codes, func(code rune) bool { return v.Letter(code) < 0 })
}

// IsAlone reports whether a letter stands for just one character or token.
func (v *View[I]) IsAlone(letter int) bool {
	return !v.Sampled && v.lexer == nil && size(v.Members[letter]) == 1
}

// Vary returns a member of the letter that code is in, as the bits of choice decide.
func (v *View[I]) Vary(code rune, choice uint64) rune {
	if choice%2 == 0 {
		return code
	}
	code = v.Pick(cfg.SetOf(v.Letter(code)), choice)
	if v.lexer != nil && choice%8 == 1 { // and a blank before it
		code += rune(choice>>8%1000) * tokenizer.Variants << variantShift
	}
	return code
}
