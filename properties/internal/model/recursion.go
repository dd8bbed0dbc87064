package model

import "slices"

// LeftRecursive reports whether a rule may call itself before consuming
// anything, and whether it may do so through one of ops. It errs towards true.
func (c Case) LeftRecursive(ops ...Op) (atAll, through bool) {
	return c.recursive(ops, func(t *Term, i int, nullable []bool) bool {
		return i == 0 || t.Op == Alt || t.Op == Recover || t.Kids[0].nullable(nullable)
	})
}

// FilterOnCycle reports whether a rule may derive itself over one span by way
// of a Filter. It errs towards true.
func (c Case) FilterOnCycle() bool {
	_, through := c.recursive([]Op{Filter}, mayBeAlone)
	return through
}

// MayCycle reports whether a rule may derive itself over one span. It errs towards true.
func (c Case) MayCycle() bool {
	atAll, _ := c.recursive(nil, mayBeAlone)
	return atAll
}

// mayBeAlone reports whether the i-th kid of t may match all that t does.
func mayBeAlone(t *Term, i int, nullable []bool) bool {
	switch t.Op {
	case Seq, Left, Right:
		return t.Kids[1-i].nullable(nullable)
	case Repeat:
		return t.N <= 1 || t.Kids[0].nullable(nullable)
	}
	return true
}

// recursive reports whether a rule reaches itself, and whether it does through
// one of ops, going from a term to its i-th kid only where follow allows.
func (c Case) recursive(ops []Op, follow func(t *Term, i int, nullable []bool) bool) (atAll, through bool) {
	nullable := c.nullableRules()
	type state struct {
		rule    int
		through bool
	}
	for start, rule := range c.Rules {
		seen := map[state]bool{}
		var visit func(t *Term, through bool)
		visit = func(t *Term, through bool) {
			through = through || slices.Contains(ops, t.Op)
			if t.Op == Call && !seen[state{t.N, through}] {
				seen[state{t.N, through}] = true
				visit(c.Rules[t.N], through)
			}
			for i, kid := range t.Kids {
				if follow(t, i, nullable) {
					visit(kid, through)
				}
			}
		}
		visit(rule, false)
		through = through || seen[state{start, true}]
		atAll = atAll || through || seen[state{start, false}]
	}
	return atAll, through
}

// MayBeEmpty reports whether t may match nothing. It errs towards true.
func (c Case) MayBeEmpty(t *Term) bool { return t.nullable(c.nullableRules()) }

func (c Case) nullableRules() []bool {
	nullable := make([]bool, len(c.Rules))
	for range c.Rules {
		for i, rule := range c.Rules {
			nullable[i] = rule.nullable(nullable)
		}
	}
	return nullable
}

func (t *Term) nullable(rules []bool) bool {
	is := func(kid *Term) bool { return kid.nullable(rules) }
	switch t.Op {
	case Succeed, End, Option, Many, Not, Peek, SlowFail, Scan, Get, Skipped:
		return true
	case Fail, OneOf, NoneOf, Satisfy, Take, Natural:
		return false
	case Token:
		return t.Text == ""
	case Regexp:
		return compiled(t.Text).MatchString("")
	case Call:
		return rules[t.N]
	case Alt, Recover:
		return slices.ContainsFunc(t.Kids, is)
	case Seq, Left, Right:
		return is(t.Kids[0]) && is(t.Kids[1])
	case Repeat:
		return t.N == 0 || is(t.Kids[0])
	}
	return is(t.Kids[0])
}
