package equivalence

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A dfa is minimal, and numbered so that two of one language are equal. State 0 is the
// start, and is the only one that may lead to no final state.
type dfa []dfaState

type dfaState struct {
	edges []edge // by letter
	final bool
}

type edge struct{ letter, to int32 }

func (d dfa) equal(other dfa) bool {
	return slices.EqualFunc(d, other, func(a, b dfaState) bool { return a.final == b.final && slices.Equal(a.edges, b.edges) })
}

// next returns -1 for no state, and takes that too.
func (d dfa) next(state, letter int32) int32 {
	if state < 0 {
		return -1
	}
	i, ok := slices.BinarySearchFunc(d[state].edges, letter, func(e edge, letter int32) int { return cmp.Compare(e.letter, letter) })
	if !ok {
		return -1
	}
	return d[state].edges[i].to
}

func (d dfa) accepts(state int32) bool { return state >= 0 && d[state].final }

func (d dfa) has(letter int32) bool {
	for state := range d {
		if d.next(int32(state), letter) >= 0 {
			return true
		}
	}
	return false
}

// An nfa begins in the state start and ends in finish.
type nfa struct {
	meter *meter.Meter
	edges [][]edge
	free  [][]int32 // the moves that read nothing
}

const start, finish = 0, 1

func newNFA(m *meter.Meter) *nfa { return &nfa{m, make([][]edge, 2), make([][]int32, 2)} }

func (n *nfa) add(states int) (first int32) {
	n.meter.Step(states)
	n.edges, n.free = append(n.edges, make([][]edge, states)...), append(n.free, make([][]int32, states)...)
	return int32(len(n.edges) - states)
}

func (n *nfa) read(from, letter, to int32) {
	n.meter.Step(1)
	n.edges[from] = append(n.edges[from], edge{letter, to})
}

func (n *nfa) skip(from, to int32) { n.free[from] = append(n.free[from], to) }

// splice puts a copy of d between two states, with another automaton in the place of each letter that has one.
func (n *nfa) splice(from int32, d dfa, to int32, instead map[int32]dfa) {
	base := n.add(len(d))
	n.skip(from, base)
	for i, s := range d {
		for _, e := range s.edges {
			if inner := instead[e.letter]; inner != nil {
				n.splice(base+int32(i), inner, base+e.to, nil)
			} else {
				n.read(base+int32(i), e.letter, base+e.to)
			}
		}
		if s.final {
			n.skip(base+int32(i), to)
		}
	}
}

func substitute(m *meter.Meter, d dfa, instead map[int32]dfa) dfa {
	n := newNFA(m)
	n.splice(start, d, finish, instead)
	return n.determinize()
}

// solve returns the least solution of x = d, as far as x is the first or the last letter of a word. If
//
//	x = x infix x | x suffix | prefix x | primary
//
// then that is prefix* primary (suffix | infix prefix* primary)*, which covers Arden's rule on either side.
func solve(m *meter.Meter, d dfa, x int32) dfa {
	if !d.has(x) {
		return d
	}
	n := newNFA(m) // start is before an operand, and finish after one
	base := n.add(len(d))
	leave := func(from int32, s dfaState, first bool) {
		for _, e := range s.edges {
			if e.letter != x || !first {
				n.read(from, e.letter, base+e.to)
			}
			if d[e.to].final && e.letter == x {
				n.skip(from, start)
			} else if d[e.to].final {
				n.read(from, e.letter, finish)
			}
		}
	}
	leave(start, d[0], true)
	for i, s := range d {
		leave(base+int32(i), s, false)
	}
	if d[0].final {
		n.skip(start, finish)
	}
	if after := d.next(0, x); after >= 0 {
		n.skip(finish, base+after)
	}
	return n.determinize()
}

func keyOf(numbers []int32) string {
	key := make([]byte, 0, 2*len(numbers))
	for _, n := range numbers {
		key = binary.AppendVarint(key, int64(n))
	}
	return string(key)
}

func (n *nfa) determinize() dfa {
	var sets [][]int32
	numbers, seen, round := map[string]int32{}, make([]int, len(n.edges)), 0
	number := func(states []int32) int32 {
		round++
		var set []int32
		for len(states) > 0 {
			s := states[len(states)-1]
			states = states[:len(states)-1]
			if seen[s] != round {
				n.meter.Step(1)
				seen[s], states = round, append(states, n.free[s]...)
				if len(n.edges[s]) > 0 || s == finish {
					set = append(set, s)
				}
			}
		}
		slices.Sort(set)
		key := keyOf(set)
		if _, ok := numbers[key]; !ok {
			numbers[key], sets = int32(len(sets)), append(sets, set)
		}
		return numbers[key]
	}
	var d dfa
	for number([]int32{start}); len(d) < len(sets); {
		set := sets[len(d)]
		var moves []edge
		for _, s := range set {
			moves = append(moves, n.edges[s]...)
		}
		n.meter.Step(len(moves))
		slices.SortFunc(moves, func(a, b edge) int { return cmp.Compare(a.letter, b.letter) })
		state := dfaState{final: slices.Contains(set, finish)}
		for len(moves) > 0 {
			var targets []int32
			letter := moves[0].letter
			for ; len(moves) > 0 && moves[0].letter == letter; moves = moves[1:] {
				targets = append(targets, moves[0].to)
			}
			state.edges = append(state.edges, edge{letter, number(targets)})
		}
		d = append(d, state)
	}
	return minimize(n.meter, d)
}

// minimize is Moore's algorithm, once the edges to states that lead nowhere have gone.
func minimize(m *meter.Meter, d dfa) (minimal dfa) {
	live := d.live()
	groups, count := make([]int32, len(d)), 1
	for i := range d {
		d[i].edges = slices.DeleteFunc(d[i].edges, func(e edge) bool { return !live[e.to] })
	}
	for {
		numbers, next := map[string]int32{}, make([]int32, len(d))
		for i, s := range d {
			m.Step(1 + len(s.edges))
			traits := []int32{2 * groups[i]}
			if s.final {
				traits[0]++
			}
			for _, e := range s.edges {
				traits = append(traits, e.letter, groups[e.to])
			}
			key := keyOf(traits)
			if _, ok := numbers[key]; !ok {
				numbers[key] = int32(len(numbers))
			}
			next[i] = numbers[key]
		}
		groups = next
		if len(numbers) == count {
			break
		}
		count = len(numbers)
	}
	places := map[int32]int32{groups[0]: 0}
	for todo := []int32{0}; len(todo) > 0; todo = todo[1:] {
		s := dfaState{final: d[todo[0]].final}
		for _, e := range d[todo[0]].edges {
			if _, ok := places[groups[e.to]]; !ok {
				places[groups[e.to]], todo = int32(len(places)), append(todo, e.to)
			}
			s.edges = append(s.edges, edge{e.letter, places[groups[e.to]]})
		}
		minimal = append(minimal, s)
	}
	return minimal
}

// live reports which states lead to a final one.
func (d dfa) live() []bool {
	live, sources := make([]bool, len(d)), make([][]int32, len(d))
	var todo []int32
	for i, s := range d {
		for _, e := range s.edges {
			sources[e.to] = append(sources[e.to], int32(i))
		}
		if s.final {
			live[i], todo = true, append(todo, int32(i))
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, source := range sources[todo[0]] {
			if !live[source] {
				live[source], todo = true, append(todo, source)
			}
		}
	}
	return live
}

// distinguish returns a shortest word that just one of two automata accepts, which is to be a if onlyA is set.
// It returns nil if there is none.
func distinguish(m *meter.Meter, a, b dfa, onlyA bool) (word []int32) {
	type visit struct{ a, b, letter, before int32 }
	visits, seen := []visit{{before: -1}}, map[[2]int32]bool{{}: true}
	at := int32(0)
	for ; ; at++ {
		if int(at) == len(visits) {
			return nil
		}
		v := visits[at]
		if a.accepts(v.a) != b.accepts(v.b) && (a.accepts(v.a) || !onlyA) {
			break
		}
		var edges []edge
		if v.a >= 0 {
			edges = a[v.a].edges
		}
		if v.b >= 0 {
			edges = slices.Concat(edges, b[v.b].edges)
		}
		m.Step(len(edges))
		for _, e := range edges {
			if pair := [2]int32{a.next(v.a, e.letter), b.next(v.b, e.letter)}; !seen[pair] {
				seen[pair], visits = true, append(visits, visit{pair[0], pair[1], e.letter, at})
			}
		}
	}
	for ; at > 0; at = visits[at].before {
		word = append(word, visits[at].letter)
	}
	slices.Reverse(word)
	return word
}
