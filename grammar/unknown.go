package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// UnknownWords returns those of words that no terminal matches, each once and in order.
// A syntax error from [Grammar.WordParser] can name only the first.
func (g *Grammar) UnknownWords(words []Word) (unknown []Word) {
	knows, seen := g.knows(), map[string]bool{}
	return slices.DeleteFunc(slices.Clone(words), func(w Word) bool {
		before := seen[w.Text]
		seen[w.Text] = true
		return before || knows(w)
	})
}

// findWords returns a test for whether some terminal matches a word.
func (g *Grammar) findWords() func(Word) bool {
	v, literals := &vocabulary{g, g.files[0].Aliases}, map[Word]bool{}
	var others []*graph.Node
	for _, r := range g.rules {
		if r.plugged != nil {
			others = append(others, nodeOf(v.plug(r.name, *r.plugged)))
		}
		for e := range r.expressions {
			if e.Kind == syntax.Class || e.Kind == syntax.Regexp {
				others = append(others, v.terminal(r.file, e))
			} else if e.Kind != syntax.Literal {
				continue
			}
			for _, word := range splitLiteral(e) {
				if word.Fold && !g.foldCase {
					others = append(others, v.terminal(r.file, word))
				} else if e.Kind == syntax.Literal {
					literals[v.keyOf(word.Text)] = true
				}
			}
		}
	}
	other := nd.Parser[[]Word, bool](typed.New[[]Word](graph.New(graph.Alt, others...), func(*value.Builder) bool { return true }))
	return func(w Word) bool {
		if literals[v.key(w)] {
			return true
		}
		matches, _ := other.First([]Word{w}, nd.RunOption(typed.Terse))
		return matches
	}
}
