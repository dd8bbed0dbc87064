package tokenizer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// Variants is the number of texts that a rule is spelt by. The first is a shortest one.
const Variants = 16

// A sample is a text that the lexer takes for one rule.
type sample struct {
	text     string
	found    bool
	shadowed bool // there is none: an earlier rule matches whatever this does
}

type sampleKey struct {
	rule    int32
	variant int
}

// The search for one sample is within these. Each that gives up halves the steps of the
// later ones, since a lexer with one such rule tends to have many.
const (
	maxSampleSteps  = 20_000_000
	minSampleSteps  = 1_000_000
	maxSampleMemory = 64 << 20
)

func (l *Lexer) sample(rule int32, variant int) sample {
	if known, ok := l.samples.Load(sampleKey{rule, variant}); ok {
		return known.(sample)
	}
	s := sampler{l, &meter.Meter{MaxSteps: max(maxSampleSteps>>l.givenUp.Load(), minSampleSteps), MaxMemory: maxSampleMemory}, rule}
	var result sample
	gaveUp := meter.Catch(func() {
		start := l.start(s.meter, l.rules[rule].Mode)
		result.text, result.found = s.finish(s.wander(start, variant))
		result.found = result.found || variant == 0 && start.accepts == &l.rules[rule]
	})
	if gaveUp != nil {
		l.givenUp.Add(1)
	}
	result.shadowed = !result.found && gaveUp == nil
	if !result.found && variant > 0 {
		result = l.sample(rule, 0)
	}
	l.samples.Store(sampleKey{rule, variant}, result)
	return result
}

// A sampler walks the automaton, by the characters that one rule takes.
type sampler struct {
	*Lexer
	meter *meter.Meter
	rule  int32
}

// A walk is a text, and the state after it.
type walk struct {
	text string
	at   *state
}

// choices returns a character of each column that the rule may go on with, the plainest first.
func (s sampler) choices(at *state, pick func([]graph.Range) rune) (chars []rune) {
	s.meter.Step(len(at.threads))
	own := slices.DeleteFunc(slices.Clone(at.threads), func(t thread) bool { return t.rule != s.rule })
	for column, members := range s.members {
		s.meter.Step(len(own))
		if slices.ContainsFunc(own, func(t thread) bool { return s.takes(t, int32(column)) }) {
			chars = append(chars, pick(members))
		}
	}
	chars = slices.DeleteFunc(chars, func(r rune) bool { return !utf8.ValidRune(r) })
	slices.SortFunc(chars, func(a, b rune) int { return cmp.Or(rank(a)-rank(b), int(a-b)) })
	return chars
}

func (s sampler) step(w walk, r rune) walk {
	return walk{w.text + string(r), s.move(s.meter, w.at, s.column(r))}
}

// wander takes a few random steps, for any variant but the first.
func (s sampler) wander(start *state, variant int) walk {
	w, random := walk{"", start}, rand.New(rand.NewPCG(uint64(variant), uint64(s.rule)))
	near := func(members []graph.Range) rune {
		r := plainest(members)
		if other := r + random.Int32N(26); rank(other) == rank(r) && (&graph.Class{Ranges: members}).Has(other) {
			return other
		}
		return r
	}
	for range (variant + 2) / 3 {
		chars := s.choices(w.at, near)
		if len(chars) == 0 {
			break
		}
		worst := max(rank(chars[0]), printable-1)
		plain := slices.DeleteFunc(chars, func(r rune) bool { return rank(r) > worst })
		w = s.step(w, plain[random.IntN(len(plain))])
	}
	return w
}

// finish returns the shortest text that begins with a walk's, is not empty, and is taken for the rule:
// if need be, only at the end of the input.
func (s sampler) finish(from walk) (last string, found bool) {
	seen := map[*state]bool{dead: true}
	for todo := []walk{from}; len(todo) > 0; todo = todo[1:] {
		w := todo[0]
		if w.text != "" && w.at.accepts == &s.rules[s.rule] {
			return w.text, true
		}
		if !found && w.at != dead && s.move(s.meter, w.at, s.endColumn()).accepts == &s.rules[s.rule] {
			last, found = w.text, true
		}
		for _, r := range s.choices(w.at, plainest) {
			if next := s.step(w, r); !seen[next.at] {
				s.meter.Hold(len(next.text) + bytesPerThread)
				seen[next.at], todo = true, append(todo, next)
			}
		}
	}
	return last, found
}

// readable lists characters from the most readable down. Others come last.
var readable = []graph.Range{{Lo: 'a', Hi: 'z'}, {Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'}, {Lo: '!', Hi: '~'}, {Lo: ' ', Hi: ' '},
	{Lo: '\n', Hi: '\n'}, {Lo: '\t', Hi: '\t'}, {Lo: 0xA1, Hi: 0xD7FF}, {Lo: 0xE000, Hi: unicode.MaxRune}}

// printable is the number of those bands that are printable ASCII.
const printable = 5

func rank(r rune) int {
	if i := slices.IndexFunc(readable, func(band graph.Range) bool { return band.Lo <= r && r <= band.Hi }); i >= 0 {
		return i
	}
	return math.MaxInt16
}

func plainest(members []graph.Range) rune {
	for _, band := range readable {
		for _, r := range members {
			if r.Lo <= band.Hi && band.Lo <= r.Hi {
				return max(r.Lo, band.Lo)
			}
		}
	}
	return members[0].Lo
}

// Shadowed reports whether the rule of an index is known never to win.
func (l *Lexer) Shadowed(rule int) bool { return l.sample(int32(rule), 0).shadowed }

// Emitted returns the types that the parser may be given. It errs towards more.
func (l *Lexer) Emitted() []bool {
	emitted := make([]bool, len(l.Types))
	for i, r := range l.rules {
		if r.Outcome == Emit && r.Channel == 0 && r.Type != EOF && !emitted[r.Type] {
			emitted[r.Type] = !l.Shadowed(i)
		}
	}
	return emitted
}
