// Package automaton compiles regular expressions, several at once, to one
// deterministic automaton. Package regexp cannot say which of several patterns
// matched longest, nor whether more input would have changed its answer.
package automaton

import (
	"sort"
	"unicode/utf8"
)

// An Automaton matches at the start of a text. It is immutable.
type Automaton struct {
	// Characters that no pattern tells apart share a column of the table.
	ascii   [utf8.RuneSelf]int32
	bounds  []rune  // where each run of like characters begins
	columns []int32 // by run
	width   int32

	next    []int32 // by state and column
	accepts []int32 // by state, the first pattern that matches there, or None
	final   []bool  // by state: no character leads on
}

// None is the pattern of no match.
const None = -1

const (
	dead  = 0
	start = 1
)

// A Match is the longest one at some place.
type Match struct {
	Pattern, End int
	SawEnd       bool // more text might have made it longer
}

// DeadEnds remembers where scans of one text went on in vain, so that later
// ones need not. Without it, a*b|a takes quadratic time to cut up a run of a's
// (Reps, "Maximal-munch tokenization in linear time").
type DeadEnds struct {
	known map[visit]bool
	trail []visit
}

type visit struct {
	state int32
	pos   int
}

// A scan checks for a dead end each time that it crosses a multiple of this.
const milestone = 32

// Match returns the longest match at pos, the first pattern among equals.
// DeadEnds may be nil.
func (a *Automaton) Match(text string, pos int, deadEnds *DeadEnds) Match {
	m := Match{Pattern: int(a.accepts[start]), End: pos}
	state, check := int32(start), pos|(milestone-1)
	for pos < len(text) {
		column, size := int32(0), 1
		if b := text[pos]; b < utf8.RuneSelf {
			column = a.ascii[b]
		} else {
			var r rune
			r, size = utf8.DecodeRuneInString(text[pos:])
			column = a.column(r)
		}
		if state, pos = a.next[state*a.width+column], pos+size; state == dead {
			break
		}
		if pattern := a.accepts[state]; pattern != None {
			m.Pattern, m.End = int(pattern), pos
		} else if pos > check && deadEnds != nil {
			if check = pos | (milestone - 1); deadEnds.known[visit{state, pos}] {
				state = dead
				break
			}
			deadEnds.trail = append(deadEnds.trail, visit{state, pos})
		}
	}
	if deadEnds != nil && len(deadEnds.trail) > 0 {
		deadEnds.learn(m.End)
	}
	m.SawEnd = !a.final[state]
	return m
}

func (d *DeadEnds) learn(matchEnd int) {
	for _, v := range d.trail {
		if v.pos > matchEnd {
			if d.known == nil {
				d.known = map[visit]bool{}
			}
			d.known[v] = true
		}
	}
	d.trail = d.trail[:0]
}

func (a *Automaton) column(r rune) int32 {
	return a.columns[sort.Search(len(a.bounds), func(i int) bool { return a.bounds[i] > r })-1]
}

// Empty returns the first pattern that matches the empty string, or None.
func (a *Automaton) Empty() int { return int(a.accepts[start]) }

// Firsts calls add with each range of characters that a match may begin with.
func (a *Automaton) Firsts(add func(lo, hi rune)) {
	for i, column := range a.columns {
		if a.next[start*a.width+column] == dead {
			continue
		}
		if i+1 < len(a.bounds) {
			add(a.bounds[i], a.bounds[i+1]-1)
		} else {
			add(a.bounds[i], utf8.MaxRune)
		}
	}
}
