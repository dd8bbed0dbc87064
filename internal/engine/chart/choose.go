package chart

import (
	"math/big"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// The options of a node, in order, are:
//
//	Alt, Fork   its kids
//	Many        one more iteration, or none
//	opaque      its outcomes
//	Rule        its ends, furthest first
//
// A rule has options only where it derives itself. Fixing its end first says
// over which span it must not appear again.

// choose takes the first option of c that leads to a parse, or to the one sought.
func (w *Walker) choose(c choicePoint) (goal, bool) {
	count := w.options(c.goal)
	usable := func(option int) bool { return w.viableOption(&c, option) }
	if c.ends.weights != nil {
		usable = func(option int) bool { return w.viableOption(&c, option) && !w.passOver(w.weigh(&c, option)) }
	}
	next := func(from int) int { return w.chart.nextArm(c.node, w.pos, from) }
	option := next(c.option)
	for option < count && !usable(option) {
		option = next(option + 1)
	}
	if option == count {
		return goal{}, false
	}
	for c.option = next(option + 1); c.ends.weights == nil && c.option < count; c.option = next(c.option + 1) {
		if usable(c.option) {
			c.pos, c.next, c.trace, c.noted = w.pos, w.next, w.state.Trace.Here(), w.outline.Len()
			c.pinned, c.pinnedBelow = w.pinned, w.pinnedBelow
			w.choices = append(w.choices, c)
			w.pinned, w.pinnedBelow = w.pinned+w.next.bytes()-w.pinnedBelow, w.next.bytes()
			break
		}
	}
	return w.take(&c, option), true
}

func (w *Walker) outcomes(n *plan.Node) []run.Outcome {
	return w.chart.outcomes[opaqueCall{n.ID, w.pos}]
}

func (w *Walker) options(g goal) int {
	switch {
	case g.node.Opaque():
		return len(w.outcomes(g.node))
	case g.node.Kind == plan.Many:
		return 2
	case g.node.Kind == plan.Rule:
		return len(g.ends.at)
	}
	return len(g.node.Kids)
}

// An option either ends the node at once, at end, or else has a goal.
func (w *Walker) option(c *choicePoint, option int) (g goal, end int32) {
	switch n := c.node; {
	case n.Opaque():
		return goal{}, w.outcomes(n)[option].End
	case n.Kind == plan.Many && option == 1:
		return goal{}, w.pos
	case n.Kind == plan.Many:
		g = c.of(n.Kids[0])
		g.ends = *c.boundaries
	case n.Kind == plan.Rule:
		g = c.goal
		g.ends = c.ends.only(len(c.ends.at) - 1 - option)
	default:
		g = c.of(n.Kids[option])
	}
	return g, 0
}

func (w *Walker) viableOption(c *choicePoint, option int) bool {
	w.meter().Step(1)
	g, end := w.option(c, option)
	if g.node != nil {
		return w.viable(g, w.pos)
	}
	_, ok := c.ends.index(end)
	return ok
}

func (w *Walker) weigh(c *choicePoint, option int) *big.Int {
	g, end := w.option(c, option)
	if g.node != nil {
		return w.total(g, w.pos)
	}
	i, _ := c.ends.index(end)
	return c.ends.weights[i]
}

func (w *Walker) take(c *choicePoint, option int) goal {
	g, end := w.option(c, option)
	switch n := c.node; {
	case n.Opaque():
		if !c.silent {
			w.state.Trace.Include(w.outcomes(n)[option].Trace)
		}
		if w.outline != nil {
			w.outline.Leaf(n, option, int32(w.state.Start(n, int(w.pos), int(end))), end)
		}
		w.pos = end
		return goal{}
	case g.node == nil:
		return goal{}
	case n.Kind == plan.Rule:
		g.ban = w.chart.prepare(w.meter(), w.chart.banning(w.chart.find(n, w.pos, g.ends.at[0]), g.ban))
		return w.enter(g)
	case n.Kind == plan.Many:
		w.push(c.goal).boundaries = c.boundaries
		w.note(n, 0)
	case w.outline != nil:
		w.push(c.goal)
		w.note(n, option)
	}
	if c.node.Kind == plan.Alt {
		if endRange, ok := w.narrowRange(c.goal, g.node, w.pos); ok {
			g.ends = endRange
			return g
		}
	}
	return w.narrow(g, w.pos)
}
