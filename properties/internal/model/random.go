package model

import (
	"math/rand"
	"slices"
	"strings"
)

// Random returns a case with n parsers. Its input is mostly what they match
// one after another, sometimes with a typo in it.
func Random(r *rand.Rand, v Vocabulary, n int) Case {
	g := &generator{Rand: r, Vocabulary: v, rules: r.Intn(3)}
	var c Case
	for range g.rules { // a choice at the top gives recursion a way out
		c.Rules = append(c.Rules, New(Alt, g.term(r.Intn(4)), g.term(r.Intn(3))))
	}
	for range n {
		t := g.term(r.Intn(4))
		if g.rules > 0 && r.Intn(3) == 0 {
			t = &Term{Op: Call}
		}
		if v.MaxInput > ContextFree.MaxInput && r.Intn(2) == 0 { // something to follow, and to fill the input
			t = New(Seq, t, g.term(1+r.Intn(2)))
		}
		if slices.Contains(v.Ops, Layout) {
			t = &Term{Op: Layout, N: r.Intn(len(Blanks)), Kids: []*Term{t}}
		}
		c.Parsers = append(c.Parsers, t)
		if len(g.input) == 0 || r.Intn(2) == 0 {
			g.sentence(c, t, 12)
		}
	}
	if r.Intn(4) == 0 {
		g.input = slices.Insert(g.input, r.Intn(len(g.input)+1), pick(r, v.Typos))
	}
	return c.On(strings.Join(g.input[:min(len(g.input), v.MaxInput)], ""))
}

type generator struct {
	*rand.Rand
	Vocabulary
	rules int
	made  []*Term  // to be used again
	input []string // by character
}

func pick[T any](r *rand.Rand, from []T) T { return from[r.Intn(len(from))] }

func (g *generator) term(depth int) *Term {
	switch leaf := depth == 0 || g.Intn(8) == 0; {
	case leaf && g.rules > 0 && g.Intn(3) == 0:
		return &Term{Op: Call, N: g.Intn(g.rules)}
	case leaf:
		return pick(g.Rand, g.Leaves)
	case len(g.made) > 0 && g.Intn(8) == 0:
		return pick(g.Rand, g.made)
	}
	t := &Term{Op: pick(g.Rand, g.Ops), Text: pick(g.Rand, []string{"f", "g", "h"}), N: g.Intn(3)}
	if t.Op == Layout || t.Op == Within {
		t.N = g.Intn(len(Blanks))
	}
	kids := map[Op]int{Alt: 2 + g.Intn(2), Seq: 2, Left: 2, Right: 2, Recover: 2, Bind: 3}[t.Op]
	for range max(kids, 1) {
		t.Kids = append(t.Kids, g.term(depth-1))
	}
	g.made = append(g.made, t)
	return t
}

// sentence writes something that t would match, if its conditions allow.
func (g *generator) sentence(c Case, t *Term, depth int) {
	if depth == 0 || len(g.input) > g.MaxInput {
		return
	}
	kid := func(i int) { g.sentence(c, t.Kids[i], depth-1) }
	switch t.Op {
	case Succeed, Fail, End, Not, Peek, SlowFail, Get, Skipped:
	case Token, OneOf, NoneOf, Satisfy, Regexp, Scan, Take, Natural:
		g.blank(c)
		g.input = append(g.input, strings.Split(g.word(t), "")...)
	case Layout, Lexeme, Within:
		g.blank(c)
		g.sentence(c.Within(t), t.Kids[0], depth-1)
		g.blank(c.Within(t))
	case Call:
		g.sentence(c, c.Rules[t.N], depth-1)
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

func (g *generator) blank(c Case) {
	if c.blank != nil && g.Intn(3) == 0 {
		g.sentence(Case{}, c.blank, 12)
	}
}

// word returns something that a terminal is likely to match.
func (g *generator) word(t *Term) string {
	switch t.Op {
	case Token:
		return t.Text
	case Take:
		s := ""
		for len(s) < t.N {
			s += pick(g.Rand, g.Typos)
		}
		return s[:max(t.N, len(s)*g.Intn(2))] // cut to length, or with its last character whole
	case Natural:
		return pick(g.Rand, []string{"7", "7", "00", "1234567890"})
	case OneOf, Satisfy, Scan:
		return pick(g.Rand, strings.Split(t.Text, ""))
	}
	for range 20 {
		s := pick(g.Rand, g.Typos) + pick(g.Rand, g.Typos)
		if _, length, ok := t.match(s); ok {
			return s[:length]
		}
	}
	return ""
}
