package lr

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// A Conflict is some letters before which a state has the same two or more actions.
type Conflict struct {
	State      int
	Letters    *cfg.Set
	Shift      bool
	Reductions []Item
}

// Conflicts are those that precedence has left in a [Table], in the states that can still be reached.
type Conflicts struct {
	All []Conflict // those that the shortest inputs reach come first

	table    *Table
	distance []int32  // by state: the length of the shortest input that reaches it
	nearest  []edge   // the last edge of that input
	into     [][]edge // all that lead to it
}

// An edge is a transition, and the state that it leaves.
type edge struct {
	from int
	*Transition
}

// Conflicts returns those of t, whose grammar must be [cfg.Grammar.Reduced].
func (t *Table) Conflicts() *Conflicts {
	c := &Conflicts{table: t, distance: slices.Repeat([]int32{cfg.Infinite}, t.Len()), nearest: make([]edge, t.Len()), into: make([][]edge, t.Len())}
	c.distance[0] = 0
	for todo := (queue[int]{{}}); len(todo) > 0; {
		next := heap.Pop(&todo).(queued[int])
		if next.priority == c.distance[next.value] {
			c.visit(next.value, &todo)
		}
	}
	slices.SortStableFunc(c.All, func(a, b Conflict) int {
		return cmp.Or(cmp.Compare(c.distance[a.State], c.distance[b.State]), cmp.Compare(a.State, b.State))
	})
	return c
}

func (c *Conflicts) visit(state int, todo *queue[int]) {
	actions, moves, shifts := &c.table.Actions[state], c.table.states[state].Transitions, new(cfg.Set)
	for i, move := range moves {
		if move.Letter >= 0 && actions.NoShift.Has(move.Letter) {
			continue
		}
		if move.Letter >= 0 {
			shifts.Add(move.Letter)
		}
		e := edge{state, &moves[i]}
		c.into[move.To] = append(c.into[move.To], e)
		if length := cfg.Plus(c.distance[state], c.length(e)); length < c.distance[move.To] {
			c.distance[move.To], c.nearest[move.To] = length, e
			heap.Push(todo, queued[int]{length, move.To})
		}
	}
	letters := []*cfg.Set{shifts}
	for i := range actions.Reductions {
		letters = append(letters, actions.Reductions[i].Lookahead.Without(&actions.Reductions[i].Forbidden))
	}
	for _, overlap := range cfg.Overlaps(letters) {
		conflict := Conflict{State: state, Letters: overlap.Letters, Shift: overlap.Sets[0] == 0}
		for _, i := range overlap.Sets {
			if i > 0 {
				conflict.Reductions = append(conflict.Reductions, actions.Reductions[i-1].Item)
			}
		}
		c.All = append(c.All, conflict)
	}
}

// length returns that of the shortest input which takes an edge.
func (c *Conflicts) length(e edge) int32 {
	if e.Letter >= 0 {
		return 1
	}
	return c.table.Min[e.Nonterminal]
}

// A queue is a heap, with the least priority first.
type queue[T any] []queued[T]

type queued[T any] struct {
	priority int32
	value    T
}

func (q queue[T]) Len() int           { return len(q) }
func (q queue[T]) Less(i, j int) bool { return q[i].priority < q[j].priority }
func (q queue[T]) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue[T]) Push(item any)     { *q = append(*q, item.(queued[T])) }

func (q *queue[T]) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
