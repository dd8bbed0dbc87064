package automaton

import (
	"regexp/syntax"
	"slices"
	"strconv"
	"unicode"
)

// after returns the state that text leads to.
func (a *Automaton) after(text string) int32 {
	state, _ := a.scan(text, start, 0, len(text), new(Match))
	return state
}

// Allows reports whether a match may begin with prefix.
func (a *Automaton) Allows(prefix string) bool { return a.after(prefix) != dead }

// Nearest returns the pattern that the fewest characters after prefix would match, or None.
func (a *Automaton) Nearest(prefix string) int {
	seen := map[int32]bool{dead: true}
	for todo := []int32{a.after(prefix)}; len(todo) > 0; todo = todo[1:] {
		state := todo[0]
		if a.accepts[state] != None {
			return int(a.accepts[state])
		}
		for _, next := range a.next[state*a.width:][:a.width] {
			if !seen[next] {
				seen[next], todo = true, append(todo, next)
			}
		}
	}
	return None
}

// Expected returns what errors call the characters that may come after prefix,
// sorted: each one quoted if they are few, or else their class, unless that is too long to read.
func (a *Automaton) Expected(prefix string) (names []string) {
	const few, longestClass = 12, 40
	class := syntax.Regexp{Op: syntax.OpCharClass}
	count := 0
	a.rangesFrom(a.after(prefix), func(lo, hi rune) {
		count += int(hi-lo) + 1
		if last := len(class.Rune) - 1; last > 0 && class.Rune[last] == lo-1 {
			class.Rune[last] = hi
		} else {
			class.Rune = append(class.Rune, lo, hi)
		}
	})
	switch name := class.String(); {
	case count <= few && name != "[0-9]":
		for pair := range slices.Chunk(class.Rune, 2) {
			for r := pair[0]; r <= pair[1]; r++ {
				names = append(names, strconv.Quote(string(r)))
			}
		}
		slices.Sort(names)
	case count > unicode.MaxRune:
		names = []string{"any character"}
	case len(name) <= longestClass:
		names = []string{name}
	}
	return names
}
