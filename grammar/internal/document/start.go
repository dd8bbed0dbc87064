package document

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// firstNotQuoted returns the first passage, but for those that only quote a part
// of the grammar below: they are given again, and do not lead to its first rule.
func firstNotQuoted(passages []*passage) *passage {
	count := map[string]int{}
	for _, p := range passages {
		count[p.definition()]++
	}
	i := max(slices.IndexFunc(passages, func(p *passage) bool { return count[p.definition()] == 1 }), 0)
	if neededBy(passages[i:i+1], passages)[passages[0].name] && !neededBy(passages[:i], passages)[passages[i].name] {
		return passages[i]
	}
	return passages[0]
}

// maxRoots bounds the time for suggesting a start.
const maxRoots = 500

// LikelierStart returns the rule of f that leads to the most others, if f starts
// at start by default and that leads to under half as many. Otherwise it returns "".
// Specifications often begin with their characters, or go by the alphabet.
func LikelierStart(f *syntax.File, start string) (likelier string) {
	byDefault := f.Rules[0].Name
	if f.Start != nil {
		byDefault = f.Start.Text
	}
	if start != byDefault {
		return ""
	}
	uses, used := map[string][]string{}, vocabulary{}
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			if name := normal(r.Name); e.Kind == syntax.Name && normal(e.Text) != name {
				uses[name], used[normal(e.Text)] = append(uses[name], normal(e.Text)), true
			}
		}
	}
	most := 2 * countReached(uses, normal(start))
	roots := filter(f.Rules, func(r *syntax.Rule) bool { return !used[normal(r.Name)] })
	if len(f.Rules) <= maxRoots { // the top of a grammar may be recursive
		roots = append(roots, filter(f.Rules, func(r *syntax.Rule) bool { return used[normal(r.Name)] })...)
	}
	for _, r := range roots[:min(len(roots), maxRoots)] {
		if n := countReached(uses, normal(r.Name)); n > most {
			likelier, most = r.Name, n
		}
	}
	return likelier
}

func countReached(uses map[string][]string, from string) int {
	reached := vocabulary{from: true}
	for todo := []string{from}; len(todo) > 0; todo = todo[1:] {
		for _, name := range uses[todo[0]] {
			if !reached[name] {
				reached[name], todo = true, append(todo, name)
			}
		}
	}
	return len(reached)
}
