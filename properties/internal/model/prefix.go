package model

import "strings"

// A Crossing is a terminal that reads the first byte after some prefix.
type Crossing struct {
	Term  *Term
	Start int
}

// Crossings returns the terminals with which some sentence of t goes on past the
// end of c.Input. The terms must be context-free, with no layout and no End.
//
// It intersects the grammar with an automaton for the texts that begin with the
// input (Bar-Hillel, Perles and Shamir), by repeating until nothing is added.
func (c Case) Crossings(t *Term) (crossings []Crossing) {
	x := intersection{c.Input, make([]paths, len(c.Rules))}
	for grown := true; grown; {
		grown = false
		for i, rule := range c.Rules {
			found := x.paths(rule)
			grown, x.rules[i] = grown || len(found) > len(x.rules[i]), found
		}
	}
	for p := range x.paths(t) {
		if p.from == 0 && p.to == beyond {
			crossings = append(crossings, p.by)
		}
	}
	return crossings
}

// A path is a text from one state to another. A state is an offset in the input, or beyond.
type path struct {
	from, to int
	by       Crossing // if it goes from the input to beyond
}

const beyond = -1

type paths map[path]bool

type intersection struct {
	input string
	rules []paths
}

func (x intersection) paths(t *Term) paths {
	found := paths{}
	switch t.Op {
	case Fail:
	case Succeed:
		return x.empty()
	case Token:
		x.read(found, t, t.Text)
	case OneOf, Satisfy:
		for _, r := range t.Text {
			x.read(found, t, string(r))
		}
	case Call:
		return x.rules[t.N]
	case Alt:
		for _, kid := range t.Kids {
			found.add(x.paths(kid))
		}
	case Seq, Left, Right:
		return x.paths(t.Kids[0]).then(x.paths(t.Kids[1]))
	case Option:
		found.add(x.empty())
		found.add(x.paths(t.Kids[0]))
	case Many, Many1, Repeat:
		least, most := t.bounds()
		kid, rounds := x.paths(t.Kids[0]), x.empty()
		for n := 0; n <= least+len(x.input)+1 && (most < 0 || n <= most); n, rounds = n+1, rounds.then(kid) {
			if n >= least {
				found.add(rounds)
			}
		}
	default:
		return x.paths(t.Kids[0])
	}
	return found
}

func (x intersection) empty() paths {
	found := paths{}
	for state := beyond; state <= len(x.input); state++ {
		found[path{from: state, to: state}] = true
	}
	return found
}

// read adds the paths of one text that t matches.
func (x intersection) read(to paths, t *Term, text string) {
	to[path{from: beyond, to: beyond}] = true
	for i := range len(x.input) + 1 {
		if rest := x.input[i:]; strings.HasPrefix(rest, text) {
			to[path{from: i, to: i + len(text)}] = true
		} else if strings.HasPrefix(text, rest) {
			to[path{i, beyond, Crossing{t, i}}] = true
		}
	}
}

func (ps paths) add(more paths) {
	for p := range more {
		ps[p] = true
	}
}

func (ps paths) then(next paths) paths {
	joined := paths{}
	for p := range ps {
		for q := range next {
			if p.to == q.from && p.to == beyond {
				joined[p] = true
			} else if p.to == q.from {
				joined[path{p.from, q.to, q.by}] = true
			}
		}
	}
	return joined
}
