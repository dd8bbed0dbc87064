package descent

import (
	"maps"
	"slices"

	"github.com/ambi/ambi/internal/engine/tokenizer"
)

// A Failure says how many tokens some thread has read, and what could have come next.
type Failure struct {
	At       int
	Expected []tokenizer.Type

	// To sum that up: the outermost rules that begin there, each with what it
	// begins with, the largest first.
	Rules []Begun

	all   set
	begun map[int32]bool
}

// A Begun rule is one that a mistake is at the beginning of.
type Begun struct {
	Name  string
	First []tokenizer.Type
}

// explain searches again, with a token at the mistake that no choice rules out.
func (r *run) explain(f *Failure) {
	f.all, f.begun = make(set, r.words), map[int32]bool{}
	r.types[f.At], r.expected = r.wild(), f
	r.search()
	f.Expected = slices.Collect(f.all.all)
	for _, rule := range slices.Sorted(maps.Keys(f.begun)) {
		f.Rules = append(f.Rules, Begun{r.rules[rule].name, slices.Collect(r.first(r.rules[rule].entry).all)})
	}
	slices.SortStableFunc(f.Rules, func(a, b Begun) int { return len(b.First) - len(a.First) })
}

// note records what an instruction wants at the mistake, and reports whether it can do without.
func (r *run) note(pc int32) (passes bool) {
	i := r.code[pc]
	if i.op == opCall || i.op == opJump {
		pc = r.rules[i.arg].entry
		if !r.passes[pc] && len(r.frames) > 0 { // that the start rule was wanted goes without saying
			r.expected.begun[i.arg] = true
		}
	}
	r.expected.all.include(r.first(pc))
	return r.passes[pc]
}
