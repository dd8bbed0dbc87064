package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A viterbi is a CKY parser for a grammar with probabilities and no empty rule. Right-hand
// sides are in a trie, whose states are the symbols of a binary grammar. A cell lists only the
// states that match its span, and that can go on with the next word.
type viterbi struct {
	symbols map[string]int
	states  []trieState // the first few are the symbols themselves
	start   int

	cost          []float64 // by state, in the cell in hand; +Inf if it has none
	back          []backPointer
	touched, todo []int
	open          []ckyEntry
}

type trieState struct {
	next    []trieStep
	reduces []reduction
	goesOn  []bool // by word
}

type trieStep struct{ symbol, state int }

type reduction struct {
	rule int
	cost float64
}

// A backPointer is the state and the symbol on either side of a split or, if that is 0, the state that was reduced.
type backPointer struct{ state, symbol, split int32 }

type ckyCell struct {
	open    []ckyEntry
	symbols []float64
	backs   []backPointer // by symbol
	entries []ckyEntry    // of the states that were reduced
}

type ckyEntry struct {
	state int
	cost  float64
	backPointer
}

type ckyTree struct {
	symbol int
	kids   []*ckyTree
}

func newViterbi(text string) *viterbi {
	v := &viterbi{symbols: map[string]int{}}
	var rules [][]string
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) > 3 {
			rules = append(rules, fields)
			for _, name := range append(fields[2:len(fields)-1:len(fields)-1], fields[0]) {
				if _, known := v.symbols[name]; !known {
					v.symbols[name] = len(v.symbols)
				}
			}
		}
	}
	v.start, v.states = v.symbols["ROOT"], make([]trieState, len(v.symbols))
	steps, begins := map[trieStep]int{}, make([][]bool, len(v.symbols))
	for s := range begins {
		begins[s] = make([]bool, len(v.symbols))
		begins[s][s] = true
	}
	for _, r := range rules {
		state := v.symbols[r[2]]
		begins[v.symbols[r[0]]][state] = true
		for _, name := range r[3 : len(r)-1] {
			key := trieStep{v.symbols[name], state}
			if steps[key] == 0 {
				steps[key] = len(v.states)
				v.states[state].next = append(v.states[state].next, trieStep{key.symbol, len(v.states)})
				v.states = append(v.states, trieState{})
			}
			state = steps[key]
		}
		p, _ := strconv.ParseFloat(strings.Trim(r[len(r)-1], "[]"), 64)
		v.states[state].reduces = append(v.states[state].reduces, reduction{v.symbols[r[0]], -math.Log(p)})
	}
	for k := range begins {
		for _, row := range begins {
			for j := 0; row[k] && j < len(row); j++ {
				row[j] = row[j] || begins[k][j]
			}
		}
	}
	for i := range v.states {
		s := &v.states[i]
		s.goesOn = make([]bool, len(v.symbols))
		for _, step := range s.next {
			for word, may := range begins[step.symbol] {
				s.goesOn[word] = s.goesOn[word] || may
			}
		}
		v.cost, v.back = append(v.cost, math.Inf(1)), append(v.back, backPointer{})
	}
	return v
}

func (v *viterbi) bestCosts(sentences []string) (costs []float64, _ error) {
	for _, sentence := range sentences {
		if tree, cost := v.parse(strings.Fields(sentence)); tree != nil {
			costs = append(costs, rounded(cost))
		}
	}
	return costs, nil
}

func (v *viterbi) lower(state int, cost float64, back backPointer) {
	if math.IsInf(v.cost[state], 1) {
		v.touched = append(v.touched, state)
	}
	v.cost[state], v.back[state] = cost, back
}

func (v *viterbi) parse(tags []string) (*ckyTree, float64) {
	n := len(tags)
	words, cells := make([]int, n), make([]ckyCell, (n+1)*(n+1))
	for i, tag := range tags {
		word, ok := v.symbols["'"+tag+"'"]
		if !ok {
			word, ok = v.symbols[`"`+tag+`"`]
		}
		if !ok {
			return nil, 0
		}
		words[i] = word
	}
	cell := func(start, end int) *ckyCell { return &cells[start*(n+1)+end] }
	for end := 1; end <= n; end++ {
		for start := end - 1; start >= 0; start-- {
			if start == end-1 {
				v.lower(words[start], 0, backPointer{state: -1})
			}
			for split := start + 1; split < end; split++ {
				right := cell(split, end).symbols
				for _, left := range cell(start, split).open {
					for _, step := range v.states[left.state].next {
						if cost := left.cost + right[step.symbol]; cost < v.cost[step.state] {
							v.lower(step.state, cost, backPointer{int32(left.state), int32(step.symbol), int32(split)})
						}
					}
				}
			}
			v.finish(cell(start, end), words[end:])
		}
	}
	cost := cell(0, n).symbols[v.start]
	if math.IsInf(cost, 1) {
		return nil, 0
	}
	return v.tree(cell, v.start, 0, n), cost
}

// finish reduces what the cell in hand has, unit rules included, and moves that to c.
func (v *viterbi) finish(c *ckyCell, rest []int) {
	todo := append(v.todo[:0], v.touched...)
	for i := 0; i < len(todo); i++ {
		for _, r := range v.states[todo[i]].reduces {
			if cost := v.cost[todo[i]] + r.cost; cost < v.cost[r.rule] {
				v.lower(r.rule, cost, backPointer{state: int32(todo[i])})
				todo = append(todo, r.rule)
			}
		}
	}
	v.todo = todo
	c.symbols, c.backs = append(c.symbols, v.cost[:len(v.symbols)]...), append(c.backs, v.back[:len(v.symbols)]...)
	for s, back := range c.backs {
		if !math.IsInf(c.symbols[s], 1) && int(back.state) >= len(v.symbols) {
			c.entries = append(c.entries, ckyEntry{int(back.state), 0, v.back[back.state]})
		}
	}
	for _, state := range v.touched {
		if len(rest) > 0 && v.states[state].goesOn[rest[0]] {
			v.open = append(v.open, ckyEntry{state, v.cost[state], v.back[state]})
		}
		v.cost[state] = math.Inf(1)
	}
	c.open, v.open, v.touched = slices.Clone(v.open), v.open[:0], v.touched[:0]
}

func (v *viterbi) tree(cell func(start, end int) *ckyCell, symbol, start, end int) *ckyTree {
	t, state := &ckyTree{symbol: symbol}, int(cell(start, end).backs[symbol].state)
	for entries := cell(start, end).entries; state >= len(v.symbols); entries = cell(start, end).open {
		for _, e := range entries {
			if e.state == state {
				t.kids = append([]*ckyTree{v.tree(cell, int(e.symbol), int(e.split), end)}, t.kids...)
				state, end = int(e.backPointer.state), int(e.split)
				break
			}
		}
	}
	if state >= 0 {
		t.kids = append([]*ckyTree{v.tree(cell, state, start, end)}, t.kids...)
	}
	return t
}
