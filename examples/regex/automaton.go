package main

import (
	"fmt"
	"io"
	"slices"
)

type transition struct {
	from  int
	label rune // a letter, or ε
	to    int
}

// A construction has two inherited attributes, which are its parameters: the
// initial state, and the first that is free. It synthesises the final state
// and the transitions.
type construction func(initial, free int) (final int, delta []transition)

var automata = algebra[construction]{
	leaf: func(symbol rune) construction {
		return func(i, n int) (int, []transition) {
			switch symbol {
			case noWord:
				return n, nil
			case emptyWord:
				return n, []transition{{i, 'ε', n}}
			}
			return n, []transition{{i, symbol, n}}
		}
	},
	union: func(x, y construction) construction {
		return func(i, n int) (int, []transition) {
			f1, delta1 := x(i, n)
			f, delta2 := y(i, f1)
			return f, slices.Concat(rename(delta1, f1, f), delta2)
		}
	},
	concat: func(x, y construction) construction {
		return func(i, n int) (int, []transition) {
			f1, delta1 := x(i, n)
			f, delta2 := y(f1, f1+1)
			return f, slices.Concat(delta1, delta2)
		}
	},
	star: func(x construction) construction {
		return func(i, n int) (int, []transition) {
			f1, delta1 := x(i, n)
			return f1 + 1, append(rename(delta1, i, f1), transition{i, 'ε', f1}, transition{f1, 'ε', f1 + 1})
		}
	},
}

func rename(delta []transition, old, state int) (renamed []transition) {
	for _, t := range delta {
		if t.from == old {
			t.from = state
		}
		if t.to == old {
			t.to = state
		}
		renamed = append(renamed, t)
	}
	return renamed
}

func writeDOT(out io.Writer, initial, final int, delta []transition) {
	fmt.Fprintf(out, "digraph {\n\trankdir=LR\n\tnode [shape=circle]\n\tstart [shape=point]\n\t%d [shape=doublecircle]\n\tstart -> %d\n", final, initial)
	for i, t := range delta {
		if !slices.Contains(delta[:i], t) {
			fmt.Fprintf(out, "\t%d -> %d [label=\"%c\"]\n", t.from, t.to, t.label)
		}
	}
	fmt.Fprintln(out, "}")
}
