package tokenizer

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/graph"
)

// An alphabet gives one column to the characters that no class tells apart. The
// column after the last is for the end of the text.
type alphabet struct {
	ascii   [utf8.RuneSelf]int32
	bounds  []rune          // where each run of like characters begins
	columns []int32         // by run
	members [][]graph.Range // by column
}

func newAlphabet(classes []*graph.Class) (a alphabet) {
	a.bounds = []rune{0, unicode.MaxRune + 1}
	for _, class := range classes {
		for _, r := range class.Ranges {
			a.bounds = append(a.bounds, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(a.bounds)
	a.bounds = slices.Compact(a.bounds)

	// Each class splits the groups of runs into those that it has and the rest.
	groups, count := make([]int, len(a.bounds)-1), 1
	split := map[int]int{}
	for _, class := range classes {
		clear(split)
		for _, r := range class.Ranges {
			for run := a.run(r.Lo); a.bounds[run] <= r.Hi; run++ {
				if split[groups[run]] == 0 {
					split[groups[run]] = count
					count++
				}
				groups[run] = split[groups[run]]
			}
		}
	}
	numbers := map[int]int32{}
	for run, group := range groups {
		column, ok := numbers[group]
		if !ok {
			column = int32(len(a.members))
			numbers[group], a.members = column, append(a.members, nil)
		}
		a.columns = append(a.columns, column)
		a.members[column] = append(a.members[column], graph.Range{Lo: a.bounds[run], Hi: a.bounds[run+1] - 1})
	}
	for r := range a.ascii {
		a.ascii[r] = a.column(rune(r))
	}
	return a
}

func (a *alphabet) run(r rune) int {
	after, _ := slices.BinarySearch(a.bounds, r+1)
	return after - 1
}

func (a *alphabet) column(r rune) int32 { return a.columns[a.run(r)] }

func (a *alphabet) endColumn() int32 { return int32(len(a.members)) }
