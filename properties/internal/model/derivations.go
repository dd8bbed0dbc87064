package model

import "slices"

// A Verdict is what brute force finds out about a parser on an input.
type Verdict struct {
	List  []Result  // in the order of leftmost derivations
	Costs []float64 // of each

	// Cyclic says that a rule derives itself over one span somewhere, so that
	// the order is open. Infinite says that it does within a complete parse.
	Cyclic, Infinite bool

	// GaveUp says that there were too many derivations to go through, and
	// IllFounded that a Determ, Not, Peek or Bind depends on itself.
	GaveUp, IllFounded bool
}

// BruteForce finds every derivation of t over every prefix of the input in
// which no rule derives itself over one span, and sorts them by their choices.
// It knows nothing of left recursion, but simply tries all spans.
func (c Case) BruteForce(t *Term) Verdict {
	b := &brute{Case: c, fuel: 60_000, busy: map[question]bool{}}
	for _, d := range b.list(t, 0) {
		b.List, b.Costs = append(b.List, Result{c.Input[d.end:], d.value}), append(b.Costs, d.cost)
	}
	b.Infinite = b.Cyclic && slices.ContainsFunc(b.derive(t, 0, len(c.Input), nil), func(d derivation) bool { return d.pumps })
	return b.Verdict
}

type brute struct {
	Case
	Verdict
	fuel int
	busy map[question]bool
}

type question struct {
	term *Term
	at   int
}

type derivation struct {
	choices []int
	value   string
	end     int
	pumps   bool // it has a rule that could derive itself over its span
	cost    float64
}

func (d derivation) then(e derivation, value string) derivation {
	return derivation{slices.Concat(d.choices, e.choices), value, e.end, d.pumps || e.pumps, d.cost + e.cost}
}

func choice(n, end int, value string) derivation {
	return derivation{choices: []int{n}, value: value, end: end}
}

// An ancestor is a rule in progress over a span.
type ancestor struct {
	rule, start, end int
	parent           *ancestor
	probing          bool // derivations are wanted that reach it again
}

// reached stands in the choices of a derivation that reaches a probing ancestor.
const reached = -1

func (b *brute) list(t *Term, i int) (all []derivation) {
	if b.busy[question{t, i}] {
		b.IllFounded = true
		return nil
	}
	b.busy[question{t, i}] = true
	defer delete(b.busy, question{t, i})
	for j := i; j <= len(b.Input); j++ {
		all = append(all, b.derive(t, i, j, nil)...)
	}
	slices.SortFunc(all, func(d, e derivation) int { return slices.Compare(d.choices, e.choices) })
	return all
}

func (b *brute) derive(t *Term, i, j int, up *ancestor) (all []derivation) {
	b.fuel--
	if b.fuel < 0 || b.IllFounded {
		b.GaveUp = !b.IllFounded
		return nil
	}
	defer func() { b.fuel -= len(all) }()
	t = b.spanInside(t)
	switch t.Op {
	case Call:
		return b.call(t.N, i, j, up)
	case Alt:
		for n, kid := range t.Kids {
			for _, d := range b.derive(kid, i, j, up) {
				all = append(all, choice(n, i, "").then(d, d.value))
			}
		}
	case Seq, Left, Right:
		for m := i; m <= j; m++ {
			if firsts := b.derive(t.Kids[0], i, m, up); len(firsts) > 0 {
				for _, e := range b.derive(t.Kids[1], m, j, up) {
					for _, d := range firsts[:min(len(firsts), max(b.fuel, 0))] {
						b.fuel--
						all = append(all, d.then(e, t.combine(d.value, e.value)))
					}
				}
			}
		}
	case Just:
		return b.derive(New(Left, t.Kids[0], New(End)), i, j, up)
	case Cost, CostBy:
		for _, d := range b.derive(t.Kids[0], i, j, up) {
			d.cost += t.CostOf(d.value)
			all = append(all, d)
		}
	case Merge:
		return merge(b.derive(t.Kids[0], i, j, up), len(b.Input)-j)
	case Filter:
		return filter(t, b.derive(t.Kids[0], i, j, up))
	case Map, Matched, MapSpan, Label, Adjacent, Recover, Padded:
		for _, d := range b.derive(t.Kids[0], i, j, up) {
			r, ok := b.transform(t, b.Input[i:], Result{b.Input[j:], d.value})
			if ok {
				d.value = r.Value
				all = append(all, d)
			}
		}
	case Option:
		for _, d := range b.derive(t.Kids[0], i, j, up) {
			all = append(all, choice(0, i, "").then(d, List([]string{d.value})))
		}
		if i == j {
			all = append(all, choice(1, j, List(nil)))
		}
	case Many, Many1, Repeat:
		least, most := t.bounds()
		return b.repeat(t.Kids[0], least, most, nil, i, j, up)
	case Determ, Not, Peek, Bind, Layout, Lexeme:
		for n, d := range b.opaque(t, i) {
			if d.end == j {
				all = append(all, choice(n, j, "").then(derivation{end: j, cost: d.cost}, d.value))
			}
		}
	default:
		for _, r := range b.Textbook(t, b.Input[i:]) {
			if len(r.Rest) == len(b.Input)-j {
				all = append(all, derivation{value: r.Value, end: j})
			}
		}
	}
	return all
}

// merge makes one of the derivations of a span, which sorts by how much is left after it.
func merge(all []derivation, left int) []derivation {
	if len(all) == 0 {
		return nil
	}
	merged := choice(left, all[0].end, all[0].value)
	for n, d := range all {
		if n > 0 {
			merged.value = Union(merged.value, d.value)
		}
		if slices.Contains(d.choices, reached) {
			merged.choices = append(merged.choices, reached)
		}
	}
	return []derivation{merged}
}

// filter returns the derivations of one span that t keeps. It cannot be tried on
// the infinitely many that go round a cycle, and is taken to pass them.
func filter(t *Term, all []derivation) (kept []derivation) {
	pumps := slices.ContainsFunc(all, func(d derivation) bool { return d.pumps })
	for _, d := range all {
		if t.Keep(d.value) || slices.Contains(d.choices, reached) {
			d.pumps = pumps
			kept = append(kept, d)
		}
	}
	return kept
}

func (b *brute) call(rule, i, j int, up *ancestor) []derivation {
	for a := up; a != nil; a = a.parent {
		if a.rule == rule && a.start == i && a.end == j {
			if a.probing {
				return []derivation{choice(reached, j, "")}
			}
			return nil
		}
	}
	all := b.derive(b.Rules[rule], i, j, &ancestor{rule, i, j, up, false})
	for a := up; a != nil; a = a.parent {
		if a.probing {
			return all
		}
	}
	if len(all) == 0 {
		return nil
	}
	probes := b.derive(b.Rules[rule], i, j, &ancestor{rule, i, j, nil, true})
	if slices.ContainsFunc(probes, func(d derivation) bool { return slices.Contains(d.choices, reached) }) {
		b.Cyclic = true
		for n := range all {
			all[n].pumps = true
		}
	}
	return all
}

func (b *brute) repeat(t *Term, least, most int, before []string, i, j int, up *ancestor) (all []derivation) {
	for m := i + 1 - min(max(least, 0), 1); m <= j && most != 0; m++ {
		for _, d := range b.derive(t, i, m, up) {
			for _, e := range b.repeat(t, least-1, most-1, append(slices.Clip(before), d.value), m, j, up) {
				b.fuel--
				all = append(all, choice(0, i, "").then(d, "").then(e, e.value))
			}
		}
	}
	if least <= 0 && i == j {
		all = append(all, choice(1, j, List(before)))
	}
	return all
}

// opaque returns the list of a term that needs the whole list of its kid.
func (b *brute) opaque(t *Term, i int) (all []derivation) {
	if t.Op == Layout || t.Op == Lexeme {
		return b.layout(t, b.Input[i:])
	}
	kid := b.list(t.Kids[0], i)
	switch {
	case t.Op == Not && len(kid) == 0:
		return []derivation{{end: i}}
	case t.Op == Peek && len(kid) > 0:
		return []derivation{{value: kid[0].value, end: i}}
	case t.Op == Determ:
		return kid[:min(len(kid), 1)]
	case t.Op == Bind:
		for _, d := range kid {
			next := t.Continuation(d.value)
			for _, e := range b.list(next.Kids[0], d.end) {
				all = append(all, derivation{value: next.Tag(e.value), end: e.end, cost: d.cost + e.cost})
			}
		}
	}
	return all
}

func (b *brute) layout(t *Term, s string) []derivation {
	outer := b.Case
	inner, start := outer.enter(t, s)
	b.Case = inner
	all := b.list(t.Kids[0], len(b.Input)-len(start))
	b.Case = outer
	for n, d := range all {
		all[n].end = len(b.Input) - len(outer.leave(inner, s, start, b.Input[d.end:]))
	}
	return all
}
