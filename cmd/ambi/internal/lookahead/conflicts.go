package lookahead

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/cmd/ambi/internal/bnf"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/ebnf"
)

const (
	maxInput      = 10_000     // terminals
	maxTableItems = 20_000_000 // as for precedence
	maxTraceSteps = 5_000_000  // for a conflict that is described, and ten times that for all the others
)

func verdictOf(conflicts int) Verdict {
	if conflicts > 0 {
		return No
	}
	return Yes
}

// place returns the offset of the choice that p is, or else of its alternative.
func place(p *bnf.Production) int {
	if e := cmp.Or(p.Choice.Group, p.Alternative); e != nil {
		return e.Offset
	}
	return p.Rule.Offset
}

func (a *analysis) classOfLL() (class Class) {
	// The copies of one choice, as in the rounds of a count, are reported once.
	type choice struct {
		first   bnf.Choice
		letters string
	}
	type found struct {
		symbol cfg.Symbol
		cfg.Overlap
	}
	var all []found
	seen, order := map[choice]bool{}, map[*ebnf.Rule]int{}
	for s := range cfg.Symbol(len(a.Symbols)) {
		if a.ctx.Err() != nil {
			return class
		}
		for _, c := range a.Conflicts(s) {
			if key := (choice{a.productions[s][c.Sets[0]].Choice, string(c.Letters.AppendKey(nil))}); !seen[key] {
				seen[key], all = true, append(all, found{s, c})
			}
		}
	}
	for i, r := range a.written.Rules {
		order[r] = i
	}
	slices.SortStableFunc(all, func(x, y found) int {
		p, q := &a.productions[x.symbol][x.Sets[0]], &a.productions[y.symbol][y.Sets[0]]
		return cmp.Or(cmp.Compare(order[p.Rule], order[q.Rule]), cmp.Compare(place(p), place(q)))
	})
	class.Verdict, class.Total = verdictOf(len(all)), len(all)
	for i := 0; i < min(len(all), a.limit) && a.ctx.Err() == nil; i++ {
		class.Conflicts = append(class.Conflicts, a.describeLL(all[i].symbol, all[i].Overlap))
	}
	return class
}

func (a *analysis) describeLL(s cfg.Symbol, overlap cfg.Overlap) Conflict {
	letters, fits := a.Reach(s, overlap, maxInput)
	next := overlap.Letters.Least()
	c := a.conflict("first/first", &a.productions[s][overlap.Sets[0]], overlap.Letters, lr.Witness{Letters: letters, TooLong: !fits, Next: next})
	for _, i := range overlap.Sets {
		p, first := &a.productions[s][i], new(cfg.Set)
		a.AddFirsts(first, a.First, a.Symbols[s].Rules[i].Parts)
		if !first.Has(next) || p.Choice.Arm == nil {
			c.Kind = "first/follow"
		}
		if p.Choice.Arm == nil {
			c.Actions = append(c.Actions, Action{"skip", item(p, p.Choice.Group)})
		} else {
			c.Actions = append(c.Actions, Action{"take", item(p, p.Choice.Arm)})
		}
	}
	return c
}

func (a *analysis) conflict(kind string, in *bnf.Production, before *cfg.Set, w lr.Witness) Conflict {
	c := Conflict{Kind: kind, Rule: in.Rule.Name, Place: in.Rule.Place(place(in)), Before: a.names(before), Next: a.write(w.Next)}
	if !w.TooLong {
		c.Input = new(a.write(w.Letters...))
	}
	return c
}

// item writes the alternative of p with a dot before a part of it, or at its end for nil.
func item(p *bnf.Production, before *ebnf.Expr) string {
	switch {
	case p.Alternative == nil: // which is how the start is followed by the end of the input
		return p.Rule.Name + " " + ebnf.Dot + " " + End
	case before == nil:
		return p.Rule.Name + " ::= " + p.Alternative.String() + " " + ebnf.Dot
	}
	return p.Rule.Name + " ::= " + p.Alternative.Dotted(before)
}

func (a *analysis) classesOfLR() (lalr, canonical Class) {
	table := lr.NewTable(a.Lengths, maxTableItems)
	if table == nil || a.ctx.Err() != nil {
		lalr.Verdict, canonical.Verdict = Unknown, Unknown
		return lalr, canonical
	}
	table.Resolve(a.levels, func(it lr.Item) (lr.Level, int) {
		p := &a.productions[it.Symbol][it.Rule]
		return p.Level, place(p)
	})
	conflicts := table.Conflicts()
	lalr, canonical.Verdict = tally(table, conflicts.All), Yes
	spare := 10 * maxTraceSteps
	for i, c := range conflicts.All {
		if a.ctx.Err() != nil || i >= a.limit && canonical.Verdict == No {
			break
		}
		steps := min(maxTraceSteps, spare)
		before := steps
		w := conflicts.Reach(c, maxInput, &steps)
		if i < a.limit {
			lalr.Conflicts = append(lalr.Conflicts, a.describeLR(table, c, w))
		} else {
			spare -= before - steps
		}
		if w.Canonical {
			canonical.Verdict = No
		} else if w.Undecided && canonical.Verdict == Yes {
			canonical.Verdict = Unknown
		}
	}
	return lalr, canonical
}

func size(letters *cfg.Set) (n int) {
	for range letters.All {
		n++
	}
	return n
}

func tally(table *lr.Table, conflicts []lr.Conflict) Class {
	class := Class{Verdict: verdictOf(len(conflicts)), Total: len(conflicts)}
	for _, c := range conflicts {
		if c.Shift {
			class.ShiftReduce += size(c.Letters)
		}
		class.ReduceReduce += size(c.Letters) * (len(c.Reductions) - 1)
	}
	for state := range table.Actions {
		actions, settled := &table.Actions[state], new(cfg.Set)
		settled.Include(&actions.NoShift)
		for i := range actions.Reductions {
			settled.Include(&actions.Reductions[i].Forbidden)
		}
		class.Settled += size(settled)
	}
	return class
}

func (a *analysis) describeLR(table *lr.Table, found lr.Conflict, w lr.Witness) Conflict {
	c := a.conflict("reduce/reduce", &a.productions[found.Reductions[0].Symbol][found.Reductions[0].Rule], found.Letters, w)
	c.InLR = No
	if w.Canonical {
		c.InLR = Yes
	} else if w.Undecided {
		c.InLR = Unknown
	}
	if found.Shift {
		c.Kind = "shift/reduce"
		seen := map[*ebnf.Expr]bool{}
		for _, i := range table.Shift(found.State, w.Next).Moved {
			it := table.State(found.State).Items[i]
			if p := &a.productions[it.Symbol][it.Rule]; !seen[p.Exprs[it.Dot]] {
				seen[p.Exprs[it.Dot]], c.Actions = true, append(c.Actions, Action{"shift", item(p, p.Exprs[it.Dot])})
			}
		}
	}
	for _, it := range found.Reductions {
		var action *ebnf.Expr
		p := &a.productions[it.Symbol][it.Rule]
		if p.Choice.Group != nil && p.Choice.Group.Kind == ebnf.Action {
			action = p.Choice.Group
		}
		c.Actions = append(c.Actions, Action{"reduce", item(p, action)})
	}
	return c
}
