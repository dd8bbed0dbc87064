package model

import (
	"math/rand"
	"slices"
	"strings"
	"unicode/utf8"
)

// ContextFree lists the combinators that make context-free grammars, the more
// useful ones several times, and All adds the others.
var (
	ContextFree = []Op{Alt, Alt, Alt, Alt, Seq, Seq, Seq, Seq, Left, Right, Map, Map, Matched, Label, Option, Many, Many1, Repeat}
	All         = append(slices.Clip(ContextFree), Filter, Filter, Bind, Just, Determ, Determ, Not, Peek)
)

// maxInput keeps brute force quick.
const maxInput = 5

// Random returns a case with n parsers made of ops. Its input is mostly what
// they match one after another, sometimes with a slip in it.
func Random(r *rand.Rand, ops []Op, n int) Case {
	g := generator{r, ops, r.Intn(3)}
	var c Case
	for range g.rules { // a choice at the top gives recursion a way out
		c.Rules = append(c.Rules, New(Alt, g.term(r.Intn(4)), g.term(r.Intn(3))))
	}
	var input strings.Builder
	for range n {
		t := g.term(r.Intn(4))
		if g.rules > 0 && r.Intn(3) == 0 {
			t = &Term{Op: Call}
		}
		if c.Parsers = append(c.Parsers, t); input.Len() == 0 || r.Intn(2) == 0 {
			g.sentence(c, t, 12, &input)
		}
	}
	chars := []rune(input.String())
	if r.Intn(4) == 0 {
		chars = slices.Insert(chars, r.Intn(len(chars)+1), []rune(g.pick("a", "b", "é"))[0])
	}
	c.Input = string(chars[:min(len(chars), maxInput)])
	return c
}

type generator struct {
	*rand.Rand
	ops   []Op
	rules int
}

func (g generator) pick(texts ...string) string { return texts[g.Intn(len(texts))] }

func (g generator) term(depth int) *Term {
	if depth == 0 || g.Intn(8) == 0 {
		return g.leaf()
	}
	t := &Term{Op: g.ops[g.Intn(len(g.ops))], Text: g.pick("f", "g", "h"), N: g.Intn(3)}
	kids := map[Op]int{Alt: 2 + g.Intn(2), Seq: 2, Left: 2, Right: 2, Bind: 3}[t.Op]
	for range max(kids, 1) {
		t.Kids = append(t.Kids, g.term(depth-1))
	}
	return t
}

func (g generator) leaf() *Term {
	switch n := g.Intn(24); {
	case n < 8 && g.rules > 0:
		return &Term{Op: Call, N: g.Intn(g.rules)}
	case n < 17:
		return &Term{Op: Token, Text: g.pick("a", "a", "a", "b", "b", "ab", "aa", "é")}
	case n < 19:
		return &Term{Op: OneOf, Text: g.pick("a", "ab", "bé")}
	case n < 20:
		return &Term{Op: Satisfy, Text: g.pick("b", "aé")}
	case n < 23:
		return &Term{Op: Succeed, Text: g.pick("x", "yy")}
	}
	return New(Op(g.pick(string(Fail), string(End))))
}

// sentence writes something that t would match, if its conditions allow.
func (g generator) sentence(c Case, t *Term, depth int, out *strings.Builder) {
	if depth == 0 || out.Len() > 2*maxInput {
		return
	}
	kid := func(i int) { g.sentence(c, t.Kids[i], depth-1, out) }
	switch t.Op {
	case Succeed, Fail, End, Not, Peek:
	case Token:
		out.WriteString(t.Text)
	case OneOf, Satisfy:
		out.WriteString(g.pick(strings.Split(t.Text, "")...))
	case Call:
		g.sentence(c, c.Rules[t.N], depth-1, out)
	case Alt:
		kid(g.Intn(len(t.Kids)))
	case Seq, Left, Right, Bind:
		kid(0)
		kid(1 + g.Intn(len(t.Kids)-1))
	case Option:
		for range g.Intn(2) {
			kid(0)
		}
	case Many, Many1, Repeat:
		least, _ := t.bounds()
		for range least + g.Intn(3) {
			kid(0)
		}
	default:
		kid(0)
	}
}

// Smaller returns the cases that are one step simpler than c.
func (c Case) Smaller() (cases []Case) {
	for i, r := range c.Input {
		cases = append(cases, Case{c.Parsers, c.Rules, c.Input[:i] + c.Input[i+utf8.RuneLen(r):]})
	}
	for _, parsers := range smallerTerms(c.Parsers) {
		cases = append(cases, Case{parsers, c.Rules, c.Input})
	}
	if len(c.Rules) > 0 && !(Case{Parsers: c.Parsers}).Uses(Call) {
		return append(cases, Case{c.Parsers, nil, c.Input})
	}
	for _, rules := range smallerTerms(c.Rules) {
		cases = append(cases, Case{c.Parsers, rules, c.Input})
	}
	return cases
}

func smallerTerms(terms []*Term) (lists [][]*Term) {
	for i, t := range terms {
		for _, smaller := range t.smaller() {
			list := slices.Clone(terms)
			list[i] = smaller
			lists = append(lists, list)
		}
	}
	return lists
}

func (t *Term) smaller() (terms []*Term) {
	if t.Op == Fail {
		return nil
	}
	terms = append(append(terms, New(Fail)), t.Kids...)
	for _, kids := range smallerTerms(t.Kids) {
		terms = append(terms, &Term{t.Op, t.Text, t.N, kids})
	}
	return terms
}
