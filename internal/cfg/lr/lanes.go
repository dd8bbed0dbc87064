package lr

import (
	"container/heap"
	"encoding/binary"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// LALR(1) merges the lookaheads of all the inputs that lead to a state. So not every
// such input meets a conflict there, and perhaps none does. To find one, we go back from
// the state over the automaton's edges. Each reduction keeps a lane: the items from
// which it inherits its lookahead. The lane ends at an item that has the letter after
// the symbol in question. An input on which two actions are borne out is a conflict of
// canonical LR(1) too, so that is decided without building its far larger automaton.

// A Witness is an input that reaches a conflict, and the letter that comes next.
type Witness struct {
	Letters []int
	TooLong bool // and so Letters is nil
	Next    int

	// Canonical says that two of the actions can go on with Next, so that LR(1) has the
	// conflict too. Otherwise only the merging of states makes it, unless that is Undecided.
	Canonical, Undecided bool
}

// A trace is a way back from a conflict to a state.
type trace struct {
	state   int
	lanes   [][]int32 // that have not ended, as indices of items
	missing int       // how many more must end
	length  int32     // of the input from here to the conflict
	edge    edge      // that leads from here to the state of later
	later   *trace
}

// Reach returns a shortest input that is a Canonical witness for some letter of a
// conflict, or else a shortest one that leads to its state. It takes its work off steps.
func (c *Conflicts) Reach(conflict Conflict, maxLength int, steps *int) Witness {
	start := &trace{state: conflict.State, missing: 2}
	if conflict.Shift {
		start.missing = 1
	}
	for _, it := range conflict.Reductions {
		start.lanes = append(start.lanes, []int32{int32(slices.Index(c.table.states[start.state].Items, it))})
	}
	for letter := range conflict.Letters.All {
		if found := c.search(start, letter, steps); found != nil {
			w := c.witness(found, letter, maxLength)
			w.Canonical = true
			return w
		}
	}
	w := c.witness(start, conflict.Letters.Least(), maxLength)
	w.Undecided = *steps < 0
	return w
}

// search is A*, with the distance from the first state as its estimate.
func (c *Conflicts) search(start *trace, letter int, steps *int) *trace {
	seen := map[string]bool{}
	for todo := (queue[*trace]{{value: start}}); len(todo) > 0 && *steps >= 0; {
		at := heap.Pop(&todo).(queued[*trace]).value
		kernels, missing := [][]int32(nil), at.missing
		for _, lane := range at.lanes {
			switch kernel, ended := c.toKernel(at.state, lane, letter, steps); {
			case ended:
				missing--
			case kernel != nil:
				kernels = append(kernels, kernel)
			}
		}
		if missing <= 0 {
			return at
		}
		key := keyOfLanes(at.state, missing, kernels)
		if len(kernels) < missing || seen[key] {
			continue
		}
		seen[key] = true
		for _, e := range c.into[at.state] {
			earlier := &trace{state: e.from, missing: missing, length: cfg.Plus(at.length, c.length(e)), edge: e, later: at}
			for _, kernel := range kernels {
				lane := make([]int32, len(kernel))
				for i, k := range kernel {
					lane[i] = e.Moved[k]
				}
				earlier.lanes = append(earlier.lanes, lane)
			}
			*steps -= 10 * len(kernels) // for their memory
			heap.Push(&todo, queued[*trace]{cfg.Plus(earlier.length, c.distance[e.from]), earlier})
		}
	}
	return nil
}

// toKernel follows a lane within a state, from each predicted item to those that predict it.
func (c *Conflicts) toKernel(state int, lane []int32, letter int, steps *int) (kernel []int32, ended bool) {
	t, s, passed := c.table, c.table.states[state], map[cfg.Symbol]bool{}
	for todo := slices.Clone(lane); len(todo) > 0; todo = todo[1:] {
		switch symbol := s.Items[todo[0]].Symbol; {
		case int(todo[0]) < len(s.Kernel):
			kernel = append(kernel, todo[0])
		case symbol == t.Start.Symbol:
			ended = ended || letter == t.End()
		case !passed[symbol]:
			passed[symbol] = true
			for _, i := range t.Goto(state, symbol).Moved {
				*steps--
				rest := t.Rest(s.Items[i])[1:]
				for len(rest) > 0 && !t.firsts[rest[0].Symbol].Has(letter) && t.MinOf(rest[0]) == 0 {
					rest = rest[1:]
				}
				if len(rest) == 0 {
					todo = append(todo, i)
				} else if t.firsts[rest[0].Symbol].Has(letter) {
					return nil, true
				}
			}
		}
	}
	slices.Sort(kernel)
	return slices.Compact(kernel), ended
}

func keyOfLanes(state, missing int, lanes [][]int32) string {
	key := append(binary.AppendUvarint(nil, uint64(state)), byte(missing))
	for _, lane := range lanes {
		for _, i := range lane {
			key = binary.AppendUvarint(key, uint64(i)+1)
		}
		key = append(key, 0)
	}
	return string(key)
}

// witness returns the shortest input that leads to the state of a trace, and then along that.
func (c *Conflicts) witness(from *trace, letter, maxLength int) Witness {
	w := Witness{Next: letter, TooLong: int(cfg.Plus(c.distance[from.state], from.length)) > maxLength}
	if w.TooLong {
		return w
	}
	var path []edge
	for state := from.state; state != 0; state = c.nearest[state].from {
		path = append(path, c.nearest[state])
	}
	slices.Reverse(path)
	for ; from.later != nil; from = from.later {
		path = append(path, from.edge)
	}
	for _, e := range path {
		if e.Letter >= 0 {
			w.Letters = append(w.Letters, e.Letter)
		} else {
			w.Letters = c.table.AppendShortestLetters(w.Letters, cfg.Part{Symbol: e.Nonterminal})
		}
	}
	return w
}
