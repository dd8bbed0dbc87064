package tokenizer

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A Difference is a text that two lexers take for different things.
type Difference struct {
	Text  string
	Types [2]Type // Invalid where it is no token of the parser's
}

// Differences returns a shortest text for each two rules, or rule and none, that the lexers take
// one text for and that do not do the same. It compares modes by their order, and gives up on endless automata.
func Differences(lexers [2]*Lexer) (found []Difference) {
	m, chars := &meter.Meter{MaxSteps: maxSampleSteps, MaxMemory: math.MaxInt}, jointLetters(lexers)
	type walk struct {
		text string
		at   [2]*state
	}
	seen, reported := map[[2]*state]bool{}, map[[2]*Rule]bool{}
	meter.Catch(func() {
		var todo []walk
		for mode := range min(len(lexers[0].starts), len(lexers[1].starts)) {
			todo = append(todo, walk{at: [2]*state{lexers[0].start(m, mode), lexers[1].start(m, mode)}})
		}
		for ; len(todo) > 0; todo = todo[1:] {
			w := todo[0]
			rules := [2]*Rule{w.at[0].accepts, w.at[1].accepts}
			if w.text != "" && !reported[rules] && lexers[0].effect(rules[0]) != lexers[1].effect(rules[1]) {
				reported[rules], found = true, append(found, Difference{w.text, [2]Type{rules[0].emits(), rules[1].emits()}})
			}
			m.Step(stepsPerThread*len(chars) + len(w.text))
			for _, r := range chars {
				next := w.at
				for i, l := range lexers {
					if next[i] != dead {
						next[i] = l.move(m, next[i], l.column(r))
					}
				}
				if !seen[next] {
					seen[next], todo = true, append(todo, walk{w.text + string(r), next})
				}
			}
		}
	})
	return found
}

// jointLetters returns one of each set of characters that neither lexer tells apart, the plainest first.
func jointLetters(lexers [2]*Lexer) []rune {
	chars := slices.Concat(lexers[0].bounds, lexers[1].bounds, []rune("a0A! "))
	slices.SortFunc(chars, func(a, b rune) int { return cmp.Or(rank(a)-rank(b), int(a-b)) })
	seen := map[[2]int32]bool{}
	return slices.DeleteFunc(chars, func(r rune) bool {
		if !utf8.ValidRune(r) {
			return true
		}
		columns := [2]int32{lexers[0].column(r), lexers[1].column(r)}
		known := seen[columns]
		seen[columns] = true
		return known
	})
}

func (r *Rule) emits() Type {
	if r == nil || r.silent() {
		return Invalid
	}
	return r.Type
}

// effect says what the parser sees of a rule, which may be nil.
func (l *Lexer) effect(r *Rule) string {
	if r == nil {
		return "none"
	}
	return l.Types[r.emits()].String()
}
