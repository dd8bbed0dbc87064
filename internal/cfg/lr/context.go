package lr

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/cfg"
)

// A place is a nonterminal that is predicted in a state.
type place struct {
	state  int
	symbol cfg.Symbol
}

// A leftContext says what precedence leaves of a nonterminal at some places: all
// those at which it leaves the same, of the symbol and of all below it.
type leftContext struct {
	symbol cfg.Symbol
	rules  []*passage // by rule; nil where precedence does nothing, there or below

	// The sets of forbidden letters that the letter after a match is compared
	// with, by its own rule or by those down its right edge.
	tests cfg.Set
}

// A passage is the way of one rule through the states, from some place.
type passage struct {
	kids      []int // by part: a place, and later a context; or none, where precedence does nothing
	blocked   bool  // the shift of the terminal after kids has been taken away,
	refused   bool  // for want of associativity
	forbidden int   // the letters that may not follow, as an index in contexts.forbidden; or none
}

const none = -1

// contexts are those of a table.
type contexts struct {
	*Table
	affected  [][]bool // by symbol and rule: precedence does something there or below; nil if for no rule
	places    map[place]int
	all       []*leftContext // by place, and once they are merged, by context
	contextOf []int          // by place
	forbidden []*cfg.Set
	setIndex  map[string]int // in forbidden
}

// findContexts finds those of some places, and of all below them.
func findContexts(t *Table, roots []place) *contexts {
	c := &contexts{Table: t, places: map[place]int{}, setIndex: map[string]int{}}
	c.findAffected()
	var todo []place
	index := func(p place) int {
		if c.affected[p.symbol] == nil {
			return none
		}
		if _, ok := c.places[p]; !ok {
			c.places[p], todo = len(todo), append(todo, p)
		}
		return c.places[p]
	}
	for _, root := range roots {
		index(root)
	}
	for i := 0; i < len(todo); i++ {
		c.all = append(c.all, c.explore(todo[i], index))
	}
	c.merge()
	c.findTests()
	return c
}

// at returns the index of the context of a root, or none.
func (c *contexts) at(root place) int {
	if i, ok := c.places[root]; ok {
		return c.contextOf[i]
	}
	return none
}

func (c *contexts) findAffected() {
	c.affected = make([][]bool, len(c.Symbols))
	users := make([][]Item, len(c.Symbols))
	for s, d := range c.Symbols {
		for i, r := range d.Rules {
			for _, p := range r.Parts {
				users[p.Symbol] = append(users[p.Symbol], Item{Symbol: cfg.Symbol(s), Rule: int32(i)})
			}
		}
	}
	var todo []Item
	for n, a := range c.Actions {
		for letter := range a.NoShift.All {
			todo = append(todo, c.states[c.Shift(n, letter).To].Kernel...)
		}
		for _, r := range a.Reductions {
			if r.Forbidden.Size() > 0 {
				todo = append(todo, r.Item)
			}
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		it := todo[0]
		if c.affected[it.Symbol] == nil {
			c.affected[it.Symbol] = make([]bool, len(c.Symbols[it.Symbol].Rules))
			todo = append(todo, users[it.Symbol]...)
		}
		c.affected[it.Symbol][it.Rule] = true
	}
}

// explore follows each rule from a place.
func (c *contexts) explore(from place, index func(place) int) *leftContext {
	rules := c.Symbols[from.symbol].Rules
	found := &leftContext{symbol: from.symbol, rules: make([]*passage, len(rules))}
	for i, r := range rules {
		if c.affected[from.symbol][i] && c.MinOf(r.Parts...) != cfg.Infinite {
			found.rules[i] = c.follow(from.state, Item{Symbol: from.symbol, Rule: int32(i)}, index)
		}
	}
	return found
}

func (c *contexts) follow(state int, rule Item, index func(place) int) *passage {
	p := &passage{forbidden: none}
	for _, part := range c.Rest(rule) {
		move := c.Goto(state, part.Symbol)
		if a := &c.Actions[state]; move.Letter >= 0 && a.NoShift.Has(move.Letter) {
			p.blocked, p.refused = true, a.Errors.Has(move.Letter)
			return p
		}
		p.kids, state = append(p.kids, index(place{state, part.Symbol})), move.To
	}
	for i := range c.Actions[state].Reductions {
		if r := &c.Actions[state].Reductions[i]; r.Symbol == rule.Symbol && r.Rule == rule.Rule && r.Forbidden.Size() > 0 {
			p.forbidden = intern(c.setIndex, r.Forbidden.AppendKey(nil))
			if p.forbidden == len(c.forbidden) {
				c.forbidden = append(c.forbidden, &r.Forbidden)
			}
		}
	}
	return p
}

// intern numbers keys from 0, in the order in which they first come.
func intern(numbers map[string]int, key []byte) int {
	n, ok := numbers[string(key)]
	if !ok {
		n = len(numbers)
		numbers[string(key)] = n
	}
	return n
}

// merge makes one context of all places that behave alike. It begins with one
// class, and splits until none splits, as Moore minimises an automaton.
func (c *contexts) merge() {
	class, classes := make([]int, len(c.all)), 1
	var key []byte
	for {
		numbers, next := map[string]int{}, make([]int, len(c.all))
		for i, context := range c.all {
			key = context.appendKey(key[:0], class)
			next[i] = intern(numbers, key)
		}
		class = next
		if len(numbers) <= classes {
			break
		}
		classes = len(numbers)
	}
	var merged []*leftContext
	for i, context := range c.all {
		if class[i] == len(merged) {
			merged = append(merged, context)
			context.renumber(class)
		}
	}
	c.all, c.contextOf = merged, class
}

func (c *leftContext) appendKey(key []byte, class []int) []byte {
	key = binary.AppendUvarint(key, uint64(c.symbol))
	for _, p := range c.rules {
		if p == nil {
			continue
		}
		key = binary.AppendUvarint(key, uint64(len(p.kids)))
		key = binary.AppendVarint(key, int64(p.forbidden))
		if p.refused {
			key = append(key, 1)
		} else {
			key = append(key, 0)
		}
		for _, kid := range p.kids {
			if kid != none {
				key = binary.AppendUvarint(key, uint64(class[kid]))
			}
		}
	}
	return key
}

func (c *leftContext) renumber(class []int) {
	for _, p := range c.rules {
		for i := 0; p != nil && i < len(p.kids); i++ {
			if p.kids[i] != none {
				p.kids[i] = class[p.kids[i]]
			}
		}
	}
}

func (c *contexts) findTests() {
	for grew := true; grew; {
		grew = false
		for i := range c.all {
			context := c.all[len(c.all)-1-i] // kids mostly come after their parents
			for rule, p := range context.rules {
				if p != nil && !p.blocked {
					grew = c.addTests(context, p, c.Symbols[context.symbol].Rules[rule].Parts) || grew
				}
			}
		}
	}
}

func (c *contexts) addTests(to *leftContext, p *passage, parts []cfg.Part) (grew bool) {
	if p.forbidden != none && !to.tests.Has(p.forbidden) {
		to.tests.Add(p.forbidden)
		grew = true
	}
	for i := len(parts) - 1; i >= 0 && c.MinOf(parts[i+1:]...) == 0; i-- {
		if p.kids[i] != none {
			grew = to.tests.Include(&c.all[p.kids[i]].tests) || grew
		}
	}
	return grew
}
