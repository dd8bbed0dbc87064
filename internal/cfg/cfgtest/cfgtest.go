// Package cfgtest makes small grammars for tests, and lists their sentences by
// brute force.
package cfgtest

import (
	"maps"
	"math/rand/v2"
	"strings"

	"github.com/ambi/ambi/internal/cfg"
)

// Parse returns the grammar of definitions such as "S=aSb|", with blanks between
// them. A capital is a nonterminal, and a small letter a terminal; a is letter 0.
// Symbol i is that of definition i. The start is a further symbol, which has the
// first as its one rule.
func Parse(text string) *cfg.Grammar {
	g, symbols := &cfg.Grammar{Letters: 26}, map[rune]cfg.Symbol{}
	definitions := strings.Fields(text)
	for _, d := range definitions {
		symbols[rune(d[0])] = g.Add(cfg.Definition{})
	}
	for letter := range g.Letters {
		symbols['a'+rune(letter)] = g.Add(cfg.Definition{Letters: cfg.SetOf(letter)})
	}
	for s, d := range definitions {
		for alternative := range strings.SplitSeq(d[len("S="):], "|") {
			var parts []cfg.Symbol
			for _, name := range alternative {
				parts = append(parts, symbols[name])
			}
			g.Symbols[s].Rules = append(g.Symbols[s].Rules, cfg.Sequence(parts...))
		}
	}
	g.Start.Symbol = g.Add(cfg.Definition{Rules: []cfg.Rule{cfg.Sequence(0)}})
	return g
}

// Random yields the same 500 grammars each time, of S, A, B, a and b, with their texts.
func Random(yield func(string, *cfg.Grammar) bool) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var definitions []string
		for _, head := range []string{"S=", "A=", "B="} {
			alternatives := make([]string, 1+r.IntN(3))
			for i := range alternatives {
				for range r.IntN(4) {
					alternatives[i] += string("SABabab"[r.IntN(7)])
				}
			}
			definitions = append(definitions, head+strings.Join(alternatives, "|"))
		}
		if text := strings.Join(definitions, " "); !yield(text, Parse(text)) {
			return
		}
	}
}

// Spell writes letters as [Parse] reads them.
func Spell(letters ...int) (text string) {
	for _, letter := range letters {
		text += string('a' + rune(letter))
	}
	return text
}

// Matches has the number of derivations of some texts: 1, or [cfg.Several].
type Matches map[string]int

// AllMatches returns, by symbol, its matches of up to maxLength letters.
func AllMatches(g *cfg.Grammar, maxLength int) []Matches {
	all := make([]Matches, len(g.Symbols))
	for changed := true; changed; {
		changed = false
		for s, d := range g.Symbols {
			found := Matches{}
			for letter := range d.Letters.All {
				found.add(Spell(letter), 1)
			}
			for _, r := range d.Rules {
				for text, n := range matchesOf(r.Parts, all, maxLength) {
					found.add(text, n)
				}
			}
			changed = changed || !maps.Equal(found, all[s])
			all[s] = found
		}
	}
	return all
}

func (m Matches) add(text string, n int) { m[text] = min(m[text]+n, cfg.Several) }

func matchesOf(parts []cfg.Part, all []Matches, maxLength int) Matches {
	if len(parts) == 0 {
		return Matches{"": 1}
	}
	found := Matches{}
	for tail, n := range matchesOf(parts[1:], all, maxLength) {
		if parts[0].Optional {
			found.add(tail, n)
		}
		for head, m := range all[parts[0].Symbol] {
			if len(head+tail) <= maxLength {
				found.add(head+tail, m*n)
			}
		}
	}
	return found
}

// ShortestAmbiguous returns the length of the shortest text that is not empty and
// has several derivations, or [cfg.Infinite].
func (m Matches) ShortestAmbiguous() int {
	length := cfg.Infinite
	for text, n := range m {
		if n == cfg.Several && text != "" {
			length = min(length, len(text))
		}
	}
	return length
}
