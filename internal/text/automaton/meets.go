package automaton

import "slices"

// Meets reports whether a and b both accept some text that is not empty. If that
// takes more than MaxStates pairs of states to tell, it reports true.
func (a *Automaton) Meets(b *Automaton) bool {
	type pair struct{ a, b int32 }
	var columns []pair
	for _, r := range slices.Concat(a.bounds, b.bounds) {
		if both := (pair{a.column(r), b.column(r)}); !slices.Contains(columns, both) {
			columns = append(columns, both)
		}
	}
	seen := map[pair]bool{}
	for todo := []pair{{start, start}}; len(todo) > 0; todo = todo[1:] {
		for _, column := range columns {
			next := pair{a.next[todo[0].a*a.width+column.a], b.next[todo[0].b*b.width+column.b]}
			if next.a == dead || next.b == dead || seen[next] {
				continue
			}
			if a.accepts[next.a] != None && b.accepts[next.b] != None || len(seen) == MaxStates {
				return true
			}
			seen[next], todo = true, append(todo, next)
		}
	}
	return false
}
