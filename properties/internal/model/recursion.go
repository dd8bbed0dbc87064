package model

import "slices"

// LeftRecursive reports whether a rule may call itself before consuming
// anything, and whether it may do so through one of ops. It errs towards true.
func (c Case) LeftRecursive(ops ...Op) (atAll, through bool) {
	nullable := make([]bool, len(c.Rules))
	for range c.Rules {
		for i, rule := range c.Rules {
			nullable[i] = rule.nullable(nullable)
		}
	}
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
				if i == 0 || t.Op == Alt || t.Op == Recover || t.Kids[0].nullable(nullable) {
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

func (t *Term) nullable(rules []bool) bool {
	is := func(kid *Term) bool { return kid.nullable(rules) }
	switch t.Op {
	case Succeed, End, Option, Many, Not, Peek, Maze, Scan:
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
