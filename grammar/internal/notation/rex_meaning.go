package notation

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

// finishREx says in the terms of every notation what REx has of its own.
func finishREx(f *syntax.File) {
	narrowClasses(f)
	nameTokens(f)
	for _, r := range f.Rules {
		orderChoices(f, r.Body)
	}
}

// xmlCharacters are what a dot matches, unless a rule defines it.
var xmlCharacters = []graph.Range{{Lo: '\t', Hi: '\n'}, {Lo: '\r', Hi: '\r'}, {Lo: ' ', Hi: 0xD7FF}, {Lo: 0xE000, Hi: 0xFFFD}, {Lo: 0x10000, Hi: 0x10FFFF}}

// narrowClasses keeps a dot and a complement to the characters of the dot's rule and
// those that the file mentions. It gives a class both cases, if they are equivalent.
func narrowClasses(f *syntax.File) {
	var valid []graph.Range
	if !definedIn(f)["."] {
		valid = slices.Clone(xmlCharacters)
	}
	complements := map[expr][]graph.Range{} // with what each leaves out
	for e := range f.All() {
		switch source := f.Source(e); {
		case e.Kind == syntax.Literal:
			for _, r := range e.Text {
				valid = append(valid, graph.Range{Lo: r, Hi: r})
			}
		case e.Kind != syntax.Class || source == "": // the latter is the reader's own
		case source == "." || strings.HasPrefix(source, "[^"):
			complements[e] = withCases(f, graph.Union(e.Ranges...).Complement().Ranges)
			valid = append(valid, complements[e]...)
		default:
			e.Ranges = withCases(f, e.Ranges)
			valid = append(valid, e.Ranges...)
		}
	}
	invalid := graph.Union(withCases(f, valid)...).Complement().Ranges
	for e, excluded := range complements {
		e.Ranges = graph.Union(slices.Concat(excluded, invalid)...).Complement().Ranges
	}
	f.Rules = slices.DeleteFunc(f.Rules, func(r *syntax.Rule) bool { return r.Name == "." })
}

func withCases(f *syntax.File, ranges []graph.Range) []graph.Range {
	if !f.FoldCase {
		return ranges
	}
	all := slices.Clone(ranges)
	for _, r := range ranges {
		for _, letters := range upperAndLower {
			if lo, hi := max(r.Lo, letters.Lo), min(r.Hi, letters.Hi); lo <= hi {
				all = append(all, graph.Range{Lo: lo ^ ' ', Hi: hi ^ ' '})
			}
		}
	}
	return graph.Union(all...).Ranges
}

// nameTokens makes a rule of each token in a context, such as Name^Token. A lexical
// rule with the name of a rule of syntax gets a ^ after it.
func nameTokens(f *syntax.File) {
	inSyntax, defined := map[string]bool{}, map[string]bool{}
	for _, r := range f.Rules {
		inSyntax[r.Name] = inSyntax[r.Name] || !r.Token
	}
	lexical := func(e expr) {
		if e.Kind == syntax.Name && inSyntax[e.Text] {
			e.Text += "^"
		}
	}
	for _, r := range f.Rules {
		if r.Token && inSyntax[r.Name] {
			r.Name += "^"
		}
		if f.Skip != nil && f.Skip.At == r.At {
			f.Skip.Text = r.Name
		}
		defined[r.Name] = true
	}
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			if r.Token {
				lexical(e)
			} else if e.Kind == syntax.Name && len(e.Kids) > 0 {
				lexical(e.Kids[0])
				if !defined[e.Text] {
					defined[e.Text] = true
					f.Rules = append(f.Rules, &syntax.Rule{Name: e.Text, At: e.At, Body: e.Kids[0], Token: true})
				}
				e.Kids = nil
			}
		}
	}
	for _, p := range f.Lexicon.Preferences {
		lexical(p.Winner)
		lexical(p.Loser)
	}
	for _, d := range f.Lexicon.Delimiters {
		lexical(d.Token)
		lexical(d.Before)
	}
}

// orderChoices reads (a / ) as a, or nothing where a does not come next. Any other
// ordered choice settles only the conflicts of REx's own parser, which depend on its
// lookahead. It reports whether e has an ordered choice in it.
func orderChoices(f *syntax.File, e expr) (has bool) {
	for _, kid := range e.Kids {
		has = orderChoices(f, kid) || has
	}
	if !e.Greedy {
		return has
	}
	e.Greedy = false
	if len(e.Kids) == 2 && e.Kids[1].IsEmpty() && !has {
		e.Kids[1] = syntax.New(syntax.Not, e.Kids[0])
	} else {
		warn(f, e.At, "this ordered choice is read as a plain one; the parse that it prefers comes first, and the others are kept")
	}
	return true
}
