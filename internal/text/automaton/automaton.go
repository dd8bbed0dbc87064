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
	Stop         int  // where reading stopped: no match goes on with the character there
	SawEnd       bool // more text might have made it longer
}

// Match returns the longest match at pos, the first pattern among equals. The
// memo may be nil.
func (a *Automaton) Match(text string, pos int, memo *Memo) Match {
	m := Match{Pattern: int(a.accepts[start]), End: pos}
	state, stop := int32(start), len(text)
	if memo != nil {
		stop = min(stop, (pos+shortScan)|(memoInterval-1))
	}
	state, pos = a.scan(text, state, pos, stop, &m)
	if state != dead && pos < len(text) {
		return memo.finish(visit{a, state, pos}, text, m)
	}
	m.Stop, m.SawEnd = pos, !a.final[state]
	return m
}

// scan reads on until it is dead or has reached stop, and notes matches in m.
func (a *Automaton) scan(text string, state int32, pos, stop int, m *Match) (int32, int) {
	for pos < stop {
		column, size := int32(0), 1
		if b := text[pos]; b < utf8.RuneSelf {
			column = a.ascii[b]
		} else {
			var r rune
			r, size = utf8.DecodeRuneInString(text[pos:])
			column = a.column(r)
		}
		state = a.next[state*a.width+column]
		if state == dead {
			break
		}
		pos += size
		// Within a word or a string the state stays the same, so no look-up need wait for the last.
		for row := a.next[state*a.width:]; pos < stop && text[pos] < utf8.RuneSelf && row[a.ascii[text[pos]]] == state; {
			pos++
		}
		if pattern := a.accepts[state]; pattern != None {
			m.Pattern, m.End = int(pattern), pos
		}
	}
	return state, pos
}

func (a *Automaton) column(r rune) int32 {
	return a.columns[sort.Search(len(a.bounds), func(i int) bool { return a.bounds[i] > r })-1]
}

// Empty returns the first pattern that matches the empty string, or None.
func (a *Automaton) Empty() int { return int(a.accepts[start]) }

// Firsts calls add with each range of characters that a match may begin with.
func (a *Automaton) Firsts(add func(lo, hi rune)) { a.rangesFrom(start, add) }

// rangesFrom calls add with each range of characters that leads on from a state.
func (a *Automaton) rangesFrom(state int32, add func(lo, hi rune)) {
	for i, column := range a.columns {
		if a.next[state*a.width+column] == dead {
			continue
		}
		if i+1 < len(a.bounds) {
			add(a.bounds[i], a.bounds[i+1]-1)
		} else {
			add(a.bounds[i], utf8.MaxRune)
		}
	}
}
