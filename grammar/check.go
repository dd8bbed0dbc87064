package grammar

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// Warnings returns the findings that can explain a surprise in a parse: the
// doubts, and the rules that the start can reach and that are not defined.
func (g *Grammar) Warnings() []Finding {
	reached := g.reach(g.start, g.skip)
	return findings(append(g.findUndefined(func(r *rule) bool { return reached[r.index] }), g.warnings...))
}

// Check returns all findings, in the order of the kinds and then of the file.
func (g *Grammar) Check() []Finding {
	productive, nullable := g.solve(true), g.solve(false)
	reached := g.reach(g.start, g.skip)
	var unproductive, unreachable, repetitions []problem
	for _, r := range g.rules {
		about := func(kind Kind, message string) problem { return problem{kind, r.file, r.at, r.name, r.name + message} }
		if r.file == nil || r.undefined || r.builtIn {
			continue
		}
		if !productive[r.index] && r.params == nil {
			unproductive = append(unproductive, about(Unproductive, " matches nothing: every alternative needs a rule that never ends"))
		}
		if !reached[r.index] && r.written() && r.file == g.files[0] && !r.inProse() {
			unreachable = append(unreachable, about(Unreachable, " is never used, from the start rule "+g.start.name))
		}
		for _, alternative := range r.alternatives {
			for e := range alternative.All() {
				if e.Kind == syntax.Repeat && (e.Max < 0 || e.Max > 1) && r.generic == nil && g.holds(e.Kids[0], nullable, false) {
					p := about(EmptyRepetition, " repeats what can be empty; an optional round that matches nothing is not taken")
					p.at = e.At
					repetitions = append(repetitions, p)
				}
			}
		}
	}
	return findings(slices.Concat(
		g.findUndefined(func(r *rule) bool { return reached[r.index] || r.undefined || r.file == g.files[0] }),
		unproductive, g.warnings, unreachable,
		g.findLoops(nullable, Cycle, "%s can derive itself and nothing else, so what it matches has infinitely many parses"),
		repetitions,
		g.findLoops(nullable, LeftRecursion, "%s can begin with itself; that is fine here, but not in every tool"),
	))
}

func (g *Grammar) findUndefined(among func(*rule) bool) (problems []problem) {
	used := map[*rule]bool{}
	if len(g.files) > 1 || slices.ContainsFunc(g.rules, func(r *rule) bool { return r.plugged != nil }) {
		for _, target := range g.targets {
			used[target] = true
		}
	}
	for _, r := range g.rules {
		supplied := r.inProse() && len(used) > 0 && !used[r] && r != g.start
		switch {
		case !among(r) || supplied || r.generic != nil:
		case r.undefined:
			advice := ""
			if len(problems) < 100 { // each goes through all the rules
				advice = g.suggest(r.name)
			}
			problems = append(problems, problem{Undefined, r.file, r.at, r.name, r.name + " is not defined, and matches nothing" + advice})
		case r.inProse() && g.targets[r.alternatives[0]] == nil:
			problems = append(problems, problem{Undefined, r.file, r.at, r.name, r.name + " is given only in prose, and matches nothing"})
		default:
			for _, e := range g.prose(r.alternatives, nil) {
				problems = append(problems, problem{Undefined, r.file, e.At, r.name, "a part of " + r.name + " is given only in prose, and matches nothing"})
			}
		}
	}
	return problems
}

func (g *Grammar) prose(exprs, found []*syntax.Expr) []*syntax.Expr {
	for _, e := range exprs {
		if e.Kind == syntax.Prose && g.targets[e] == nil {
			found = append(found, e)
		} else if e.Kind != syntax.Repeat || e.Max != 0 {
			found = g.prose(e.Kids, found)
		}
	}
	return found
}

// solve returns, by index, whether each rule can match the empty string or, if
// terminals is set, anything at all. What is not defined is taken to be a
// terminal, so that one missing rule is not reported again for all that use it.
func (g *Grammar) solve(terminals bool) []bool {
	holds, users := make([]bool, len(g.rules)), make([][]*rule, len(g.rules))
	for _, r := range g.rules {
		for _, alternative := range r.alternatives {
			for _, used := range g.uses(alternative, nil) {
				if list := users[used.index]; len(list) == 0 || list[len(list)-1] != r {
					users[used.index] = append(list, r)
				}
			}
		}
	}
	for todo := slices.Clone(g.rules); len(todo) > 0; todo = todo[1:] {
		r := todo[0]
		if !holds[r.index] && (terminals && r.alternatives == nil ||
			slices.ContainsFunc(r.alternatives, func(e *syntax.Expr) bool { return g.holds(e, holds, terminals) })) {
			holds[r.index], todo = true, append(todo, users[r.index]...)
		}
	}
	return holds
}

func (g *Grammar) holds(e *syntax.Expr, rules []bool, terminals bool) bool {
	if target := g.targets[e]; target != nil {
		return rules[target.index]
	}
	of := func(kid *syntax.Expr) bool { return g.holds(kid, rules, terminals) }
	switch e.Kind {
	case syntax.Seq:
		return !slices.ContainsFunc(e.Kids, func(kid *syntax.Expr) bool { return !of(kid) })
	case syntax.Alt:
		return slices.ContainsFunc(e.Kids, of)
	case syntax.Repeat:
		return e.Min == 0 || of(e.Kids[0])
	case syntax.Except:
		return (terminals || !e.Kids[1].IsEmpty()) && of(e.Kids[0])
	case syntax.Peek, syntax.Not:
		return true
	case syntax.Regexp:
		empty, _ := regexp.MatchString("^(?:"+e.Text+")$", "")
		return terminals || empty
	}
	return terminals || e.IsEmpty()
}

// findLoops reports each set of rules that begin with one another or, for a
// Cycle, that can be all of one another.
func (g *Grammar) findLoops(nullable []bool, kind Kind, format string) (problems []problem) {
	var leading ruleFinder
	leading = func(e *syntax.Expr, found []*rule) []*rule {
		if target := g.targets[e]; target != nil {
			return append(found, target)
		}
		kids := e.Kids
		solid := func(kid *syntax.Expr) bool { return !g.holds(kid, nullable, false) }
		switch first := slices.IndexFunc(kids, solid); {
		case e.Kind == syntax.Except:
			kids = kids[:1]
		case e.Kind == syntax.Repeat && (e.Max == 0 || kind == Cycle && e.Min > 1 && first == 0), kind == Cycle && e.Kind >= syntax.Peek:
			kids = nil
		case e.Kind != syntax.Seq || first < 0:
		case kind != Cycle:
			kids = kids[:first+1]
		case slices.ContainsFunc(kids[first+1:], solid):
			kids = nil
		default:
			kids = kids[first : first+1]
		}
		for _, kid := range kids {
			found = leading(kid, found)
		}
		return found
	}
	g.components(leading, func(members []*rule, cyclic bool) {
		if !cyclic {
			return
		}
		members = slices.SortedFunc(slices.Values(members), func(a, b *rule) int { return int(a.index - b.index) })
		first := members[0]
		message := fmt.Sprintf(format, first.name+through(members[1:]))
		problems = append(problems, problem{kind, first.file, first.at, first.name, message})
	})
	slices.SortStableFunc(problems, func(a, b problem) int { return a.at.Start - b.at.Start })
	return slices.Compact(problems)
}

func through(rules []*rule) string {
	const most = 5
	var names []string
	for _, r := range rules[:min(len(rules), most)] {
		names = append(names, r.name)
	}
	if len(rules) > most {
		names = append(names, fmt.Sprint(len(rules)-most, " more"))
	}
	if names == nil {
		return ""
	}
	return " (through " + strings.Join(names, ", ") + ")"
}
