package automaton

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode"
)

// A Pattern is a regular expression in the syntax of package regexp.
type Pattern struct {
	Source string
	// Longest asks for the longest match, and not the one that Perl prefers.
	// It is ignored if the pattern has a non-greedy operator.
	Longest bool
}

// MaxStates bounds an automaton, which can be exponential in its patterns.
const MaxStates = 50_000

// maxWork bounds the table and the sets of threads behind it.
const maxWork = 20_000_000

type compiler struct {
	programs []*syntax.Prog
	longest  []bool
	samples  []rune // a character of each column

	states [][]thread
	index  map[string]int32
	seen   map[thread]bool
	Automaton
}

// A thread is a place in a pattern's program, which waits for a character or
// has matched. A state is a list of threads, the preferred first.
type thread struct{ pattern, pc uint32 }

// Compile builds the automaton for patterns by the subset construction.
func Compile(patterns ...Pattern) (*Automaton, error) {
	c := &compiler{index: map[string]int32{}, seen: map[thread]bool{}}
	var first []thread
	for i, p := range patterns {
		if err := c.add(p); err != nil {
			return nil, err
		}
		first = c.follow(first, thread{uint32(i), uint32(c.programs[i].Start)})
	}
	c.divideCharacters()
	c.state(nil)
	delete(c.index, "") // the start is a state of its own, even if it is empty
	c.state(first)
	c.index[""] = dead
	for s, work := 0, 0; s < len(c.states); s++ {
		work += len(c.samples) * (1 + len(c.states[s]))
		if len(c.states) > MaxStates || work > maxWork {
			return nil, errors.New("the automaton for the regular expressions is too large")
		}
		final := true
		for _, r := range c.samples {
			next := c.state(c.step(c.states[s], r))
			c.next, final = append(c.next, next), final && next == dead
		}
		c.final = append(c.final, final)
	}
	return new(c.Automaton), nil
}

func (c *compiler) add(p Pattern) error {
	re, err := syntax.Parse(p.Source, syntax.Perl)
	if err != nil {
		return err
	}
	program, err := syntax.Compile(re.Simplify())
	if err != nil {
		return err
	}
	if slices.ContainsFunc(program.Inst, func(in syntax.Inst) bool { return in.Op == syntax.InstEmptyWidth }) {
		return fmt.Errorf(`%#q has one of ^ $ \b \B \A \z, but a terminal cannot see what is around it`, p.Source)
	}
	c.programs, c.longest = append(c.programs, program), append(c.longest, p.Longest && !hasNonGreedy(re))
	return nil
}

func hasNonGreedy(re *syntax.Regexp) bool {
	repeats := re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpQuest || re.Op == syntax.OpRepeat
	return repeats && re.Flags&syntax.NonGreedy != 0 || slices.ContainsFunc(re.Sub, hasNonGreedy)
}

func (c *compiler) instruction(t thread) *syntax.Inst { return &c.programs[t.pattern].Inst[t.pc] }

// follow appends the threads that t leads to without reading, in order.
func (c *compiler) follow(threads []thread, t thread) []thread {
	for todo := []uint32{t.pc}; len(todo) > 0; {
		t.pc, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if c.seen[t] {
			continue
		}
		c.seen[t] = true
		switch in := c.instruction(t); in.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			todo = append(todo, in.Arg, in.Out)
		case syntax.InstCapture, syntax.InstNop:
			todo = append(todo, in.Out)
		case syntax.InstFail:
		default:
			threads = append(threads, t)
		}
	}
	return threads
}

func (c *compiler) step(threads []thread, r rune) (next []thread) {
	clear(c.seen)
	for _, t := range threads {
		if in := c.instruction(t); in.Op != syntax.InstMatch && in.MatchRune(r) {
			next = c.follow(next, thread{t.pattern, in.Out})
		}
	}
	return next
}

// state returns the number of the state for threads, which it makes if need be.
func (c *compiler) state(threads []thread) int32 {
	accepts, settled := int32(None), int32(None)
	var key []byte
	threads = slices.DeleteFunc(threads, func(t thread) bool {
		if int32(t.pattern) == settled {
			return true // less preferred than a match
		}
		if c.instruction(t).Op == syntax.InstMatch {
			if accepts == None {
				accepts = int32(t.pattern)
			}
			if !c.longest[t.pattern] {
				settled = int32(t.pattern)
			}
		}
		key = binary.LittleEndian.AppendUint64(key, uint64(t.pattern)<<32|uint64(t.pc))
		return false
	})
	s, ok := c.index[string(key)]
	if !ok {
		s = int32(len(c.states))
		c.index[string(key)], c.states, c.accepts = s, append(c.states, threads), append(c.accepts, accepts)
	}
	return s
}

// divideCharacters gives a column to each set that no instruction tells apart.
func (c *compiler) divideCharacters() {
	readers := c.distinctReaders()
	c.bounds = []rune{0}
	for _, in := range readers {
		c.bounds = append(c.bounds, edges(in)...)
	}
	slices.Sort(c.bounds)
	c.bounds = slices.DeleteFunc(slices.Compact(c.bounds), func(r rune) bool { return r > unicode.MaxRune })
	columns, signature := map[string]int32{}, make([]byte, len(readers))
	c.columns = make([]int32, len(c.bounds))
	for i, r := range c.bounds {
		for k, in := range readers {
			signature[k] = 0
			if in.MatchRune(r) {
				signature[k] = 1
			}
		}
		column, ok := columns[string(signature)]
		if !ok {
			column, c.samples = int32(len(c.samples)), append(c.samples, r)
			columns[string(signature)] = column
		}
		c.columns[i] = column
	}
	c.width = int32(len(c.samples))
	for r := range c.ascii {
		c.ascii[r] = c.column(rune(r))
	}
}

// distinctReaders returns the instructions that read a character, one of each kind.
func (c *compiler) distinctReaders() (readers []*syntax.Inst) {
	seen := map[string]bool{}
	for _, program := range c.programs {
		for i := range program.Inst {
			in := &program.Inst[i]
			key, _ := binary.Append([]byte{byte(in.Arg)}, binary.LittleEndian, in.Rune)
			if len(in.Rune) > 0 && !seen[string(key)] {
				seen[string(key)] = true
				readers = append(readers, in)
			}
		}
	}
	return readers
}

// edges returns the characters at which in may begin or cease to match.
func edges(in *syntax.Inst) (list []rune) {
	if len(in.Rune) > 1 {
		for i := 0; i < len(in.Rune); i += 2 {
			list = append(list, in.Rune[i], in.Rune[i+1]+1)
		}
		return list
	}
	for r := in.Rune[0]; len(list) == 0 || r != in.Rune[0]; r = unicode.SimpleFold(r) {
		list = append(list, r, r+1)
	}
	return list
}
