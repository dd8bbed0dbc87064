package automaton

import "unicode/utf8"

// A Difference has the texts that one pattern matches and another does not. Its
// states are numbers, and the first is Start.
type Difference struct {
	automaton *Automaton
	hopeful   []bool // by state: some text leads on to one that is in the difference
}

// The states that every Difference has.
const (
	Start = start
	Dead  = dead
)

// Among equals an automaton takes the first pattern, so a state accepts kept
// only if it does not accept excluded.
const (
	excluded = iota
	kept
)

// Subtract returns the difference of two patterns, neither of which may have a
// non-greedy operator.
func Subtract(from, without string) (*Difference, error) {
	a, err := Compile(Pattern{without, true}, Pattern{from, true})
	if err != nil {
		return nil, err
	}
	d := &Difference{a, make([]bool, len(a.accepts))}
	before := make([][]int32, len(a.accepts))
	for i, next := range a.next {
		before[next] = append(before[next], int32(i)/a.width)
	}
	var todo []int32
	for state := range int32(len(a.accepts)) {
		if d.Accepts(state) {
			todo = append(todo, state)
		}
	}
	for len(todo) > 0 {
		state := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if !d.hopeful[state] {
			d.hopeful[state], todo = true, append(todo, before[state]...)
		}
	}
	return d, nil
}

// Accepts reports whether the text that leads to state is in the difference.
func (d *Difference) Accepts(state int32) bool { return d.automaton.accepts[state] == kept }

// Step returns the state after text. It is Dead if nothing more can be accepted.
func (d *Difference) Step(state int32, text string) int32 {
	a := d.automaton
	for _, r := range text {
		if r < utf8.RuneSelf {
			state = a.next[state*a.width+a.ascii[r]]
		} else {
			state = a.next[state*a.width+a.column(r)]
		}
		if !d.hopeful[state] {
			return Dead
		}
	}
	return state
}

// Excludes reports whether the second pattern matches text.
func (d *Difference) Excludes(text string) bool {
	m := d.automaton.Match(text, 0, nil)
	return m.Pattern == excluded && m.End == len(text)
}

// RulesOutPrefixes reports whether the second pattern takes away some text
// together with every way to go on from it, as .*?>.* does, and a keyword does not.
func (d *Difference) RulesOutPrefixes() bool {
	a := d.automaton
	for i, next := range a.next {
		from := int32(i) / a.width
		if d.hopeful[from] && a.accepts[next] == excluded && !d.hopeful[next] && !a.final[next] {
			return true
		}
	}
	return false
}
