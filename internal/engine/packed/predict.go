package packed

import (
	"math"
	"strings"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A prediction is the part of a recogniser for what begins at its position, and so also
// for what matches nothing there.
type prediction struct {
	stamp     int          // which is new at each position of each input
	latest    []latestCall // by symbol
	firstCall int32

	fresh     []freshWaiter
	predicted []int32 // calls that are yet to be begun
	emptied   []int32 // calls whose empty item is new, or cheaper
	empties   []int32 // all that have one
	options   []int32

	outlooks   []outlook
	next, past int // the symbol here, and that after blank
	blank      *plan.Blank
}

type latestCall struct {
	stamp int
	call  int32
}

// A freshWaiter waits for a call that begins here.
type freshWaiter struct {
	waiter
	callee  int32
	next    int32 // for the same callee, if that is nullable
	spawned int32 // the waiter for its right part, if its left has matched nothing
	role    role
}

func (g *recogniser) enter() {
	g.stamp++
	g.firstCall, g.fresh, g.empties = int32(len(g.calls)), g.fresh[:0], g.empties[:0]
	g.next = g.state.Symbol(int(g.pos))
	g.blank, g.past, g.outlooks = nil, g.next, g.outlooksOn(g.next)
}

// allows is run.State.Allows, which is too slow to be asked this often.
func (g *recogniser) allows(look *plan.Look, n *plan.Node) bool {
	symbol := g.next
	if look.Blank != nil {
		if look.Blank != g.blank {
			at := g.state.Skip(look.Blank, int(g.pos))
			g.state.Failure.Reach(n, at)
			g.blank, g.past = look.Blank, g.state.Symbol(at)
		}
		symbol = g.past
	}
	return look.Has(symbol) || symbol == plan.Wild
}

// predict returns the call of a symbol here, or none if that cannot match.
func (g *recogniser) predict(symbol int32) int32 {
	if g.outlooks[symbol]&mayBegin == 0 {
		return none
	}
	return g.callOf(symbol)
}

func (g *recogniser) callOf(symbol int32) int32 {
	if g.latest[symbol].stamp != g.stamp {
		g.latest[symbol] = latestCall{g.stamp, g.newCall(symbol)}
	}
	return g.latest[symbol].call
}

func (g *recogniser) newCall(symbol int32) int32 {
	s, end := &g.symbols[symbol], int(g.pos)
	if g.outlooks[symbol]&mustAsk != 0 && !s.passable && !g.allows(&s.first, s.node) {
		return none
	}
	if s.kind == terminal && symbol != empty {
		end = g.state.Match(s.node, s.node.Source, end, g.site.Depth)
	}
	if end < 0 {
		g.state.Failure.Reach(s.node, int(g.pos))
		return none
	}
	c := int32(len(g.calls))
	if len(g.calls) == cap(g.calls) {
		g.calls, g.tips = grow(g, g.calls, 1), grow(g, g.tips, 1)
	}
	call := extend(&g.calls)
	call.symbol, call.start, call.next, extend(&g.tips).end = symbol, g.pos, none, none
	if s.kind == terminal {
		g.schedule(c, int32(end), 0)
	} else {
		g.predicted = append(g.predicted, c)
	}
	return c
}

func (g *recogniser) schedule(c, end int32, cost float64) {
	if end == g.pos {
		g.lowerEmpty(c, cost)
	} else {
		g.arrivals.push(arrival{end, c, cost}, sooner)
	}
}

func (g *recogniser) begin(c int32) {
	index := g.calls[c].symbol
	s := &g.symbols[index]
	switch {
	case s.kind == pair:
		if left := g.predict(s.left); left != none {
			g.wait(left, leftPart, waiter{s.rounded, c, s.right})
		}
		return
	case s.kind == solved:
		g.solve(c, index)
		return
	case s.node.Kind == plan.Fork:
		g.try(c, s.arms[forkOption(g.state, s.node, g.pos)])
		return
	}
	g.state.NotePlace(s.node, int(g.pos))
	g.options = g.optionsOf(g.options, g.state, s, g.pos)
	for _, option := range g.options {
		a := s.arms[option]
		if !s.lexical {
			g.try(c, a)
		} else if end := g.endOfWord(g.state, a, g.pos); end >= 0 {
			g.schedule(c, end, a.rounded)
		}
	}
}

// optionsOf returns, in the memory of list, the arms of a choice that may match at pos.
func (g *grammar) optionsOf(list []int32, s *run.State, choice *symbol, pos int32) []int32 {
	if choice.alt != nil && choice.alt.Index != nil {
		if options, ok := s.Arms(list[:0], choice.alt, int(pos)); ok {
			return options
		}
	}
	s.Meter.Step(len(choice.arms))
	outlooks, list := g.outlooksOn(s.Symbol(int(pos))), list[:0]
	for option, a := range choice.arms {
		if outlooks[a.symbol]&mayBegin != 0 {
			list = append(list, int32(option))
		}
	}
	return list
}

// endOfWord returns that of an arm of a lexical choice, or -1.
func (f *Forest) endOfWord(s *run.State, a arm, pos int32) int32 {
	if a.impossible() {
		return none
	}
	if a.literal != "" && strings.HasPrefix(s.Input.Text[pos:], a.literal) {
		return pos + int32(len(a.literal))
	}
	n := f.symbols[a.symbol].node
	return int32(s.Match(n, n.Source, int(pos), f.site.Depth))
}

func (g *recogniser) try(c int32, a arm) {
	if a.impossible() {
		return
	}
	if callee := g.predict(a.symbol); callee != none {
		g.wait(callee, allOf, waiter{cost: a.rounded, call: c})
	}
}

// solve has the machine find the results of a call, and weighs them.
func (g *recogniser) solve(c, symbol int32) {
	s, at, t := &g.symbols[symbol], g.site, g.state.Trace
	at.Pos = int(g.pos)
	var outcomes []outcome
	for _, o := range g.state.Engines.Solve(s.node, at) {
		var w weight
		if s.costly {
			g.scale = t.ForkInto(g.scale, &g.state.Meter)
			w = weigh(g.scale.Weigh(o.Trace, at.Plan.Own))
		}
		if math.IsNaN(w.exact) || math.IsInf(w.exact, -1) {
			meter.Stop(errorIn(s.node, plan.BadCost(w.exact)))
		}
		if !w.impossible() {
			outcomes = append(outcomes, outcome{o, w})
			g.schedule(c, o.End, w.rounded)
		}
	}
	if outcomes == nil {
		g.state.Failure.Reach(s.node, at.Pos)
		return
	}
	g.hold(&g.state.Meter, 64+meter.Bytes(outcomes))
	g.outcomes[leafCall{symbol, g.pos}] = outcomes
}

// wait adds a waiter for a call that begins here, and returns its index among the fresh.
func (g *recogniser) wait(callee int32, as role, w waiter) int32 {
	i, c := int32(len(g.fresh)), &g.calls[callee]
	c.waiters[as]++
	fresh := extend(&g.fresh)
	fresh.waiter, fresh.callee, fresh.next, fresh.spawned, fresh.role = w, callee, c.next, none, as
	if as != rightPart { // settle sees to those
		c.next = i
		if g.isEmpty(callee) {
			g.resume(i)
		}
	}
	return i
}

func (g *recogniser) isEmpty(c int32) bool {
	return g.tips[c].end == g.pos && !math.IsNaN(g.tips[c].cost)
}

func (g *recogniser) lowerEmpty(c int32, cost float64) {
	if g.lower(c, cost, g.pos, &g.emptied) {
		g.empties = append(g.empties, c)
	}
}

// resume goes on with a fresh waiter whose callee has matched nothing, perhaps again for less.
func (g *recogniser) resume(i int32) {
	w := g.fresh[i]
	cost := g.tips[w.callee].cost + w.cost
	switch {
	case w.role == allOf:
		g.lowerEmpty(w.call, cost)
	case w.spawned != none:
		g.fresh[w.spawned].cost = cost
		if g.isEmpty(g.fresh[w.spawned].callee) {
			g.resume(w.spawned)
		}
	case g.predict(w.right) != none:
		spawned := g.wait(g.predict(w.right), allOf, waiter{cost: cost, call: w.call})
		g.fresh[i].spawned = spawned
	}
}

// close begins all that has been predicted, and settles the costs of the empty items.
func (g *recogniser) close() {
	for visited := 0; len(g.predicted) > 0 || visited < len(g.emptied); {
		if last := len(g.predicted) - 1; last >= 0 {
			c := g.predicted[last]
			g.predicted = g.predicted[:last]
			g.begin(c)
			continue
		}
		c := g.emptied[visited]
		visited++
		g.visit(c, len(g.empties))
		for i := g.calls[c].next; i != none; i = g.fresh[i].next {
			g.state.Meter.Step(1)
			g.resume(i)
		}
	}
	g.emptied = g.emptied[:0]
}

// costOfNothing returns the least cost at which a symbol matches nothing here, if it can.
func (g *recogniser) costOfNothing(symbol int32) (cost float64, ok bool) {
	if !g.symbols[symbol].nullable || g.predict(symbol) == none {
		return 0, false
	}
	g.close()
	c := g.predict(symbol)
	return g.tips[c].cost, g.isEmpty(c)
}

// leave finishes a position. It puts the waiters of each call together, for the loop that will go through them.
func (g *recogniser) leave() {
	g.close()
	if len(g.empties) > 0 { // whose span is the shortest, and so comes first
		g.record(g.pos, g.empties)
		spans := g.spans[g.columns[len(g.columns)-1]:]
		shortest := spans[len(spans)-1]
		copy(spans[1:], spans)
		spans[0] = shortest
	}
	end := int32(len(g.waiters))
	for c := range g.calls[g.firstCall:] {
		from := &g.calls[int(g.firstCall)+c].waiters
		for as := range roles + 1 {
			end += from[as]
			from[as] = end
		}
	}
	if int(end) > cap(g.waiters) {
		g.waiters = grow(g, g.waiters, int(end)-len(g.waiters))
	}
	g.waiters = g.waiters[:end]
	for i := range g.fresh {
		w := &g.fresh[i]
		place := &g.calls[w.callee].waiters[w.role]
		*place--
		g.waiters[*place] = w.waiter
	}
	g.state.Meter.Step(stepsPerItem*(len(g.calls)-int(g.firstCall)) + len(g.fresh))
	g.state.Meter.Afford(g.used())
}
