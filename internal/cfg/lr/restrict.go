package lr

import (
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// A tree survives precedence if a parser that builds it takes no action that
// Resolve has taken away. Whether a shift is allowed depends on the state, which
// depends on what is to the left. Whether a reduction is depends on the next
// letter too. Both can be handed down a tree, so a nonterminal is made again for
// each context and each kind of next letter, and the grammar stays context-free.
// With %left +, and * tighter,
//
//	E → E + E | E * E | n    becomes    E → E + T | E' * n | n
//	                                    T → T * n | n
//	                                    E' → E' * n | n      an E before *
//
// but for the rules in place of n. Where a nonterminal follows one that minds the
// next letter, as in E op E, the rule is made once for each kind of letter that
// the second can begin with.

// Restricted is a grammar whose trees are those that a table's actions allow.
// Its symbols are those of the table's grammar, and then the Copies.
type Restricted struct {
	Copies []Copy
	Starts []cfg.Symbol // for each rule of the start symbol, what stands for its last part
}

// A Copy is a nonterminal in some of its uses.
type Copy struct {
	Of       cfg.Symbol
	Variants []Variant // in the order of the rules
}

// A Variant is a rule, with copies for some of its parts.
type Variant struct {
	Rule  int
	Parts []cfg.Part

	// Refused is set if it is only the beginning of the rule, up to a terminal
	// that may not come there for want of associativity. It matches nothing.
	Refused bool
}

// A start is what is asked of the first letter of a match. The zero start allows any match.
type start struct {
	empty   bool     // the match must be empty
	letters *cfg.Set // or else, if not nil, it must begin with one of these
}

// A use is what a copy is made for.
type use struct {
	symbol  cfg.Symbol
	context int
	failed  *cfg.Set // the tests of the context that the next letter fails
	start
}

type restricter struct {
	*contexts
	Restricted
	failedBy []cfg.Set // by letter, the sets of forbidden letters that have it
	uses     []use     // by copy
	symbols  map[use]cfg.Symbol
	sets     map[string]*cfg.Set
	kinds    map[kindsKey][]kind
	room     int // for more parts
}

// Restrict returns nil if the copies would have more than maxParts. The last part
// of each rule of the start symbol must be a nonterminal, and any other a terminal.
func (t *Table) Restrict(maxParts int) *Restricted {
	var roots []place
	for _, rule := range t.Symbols[t.Start.Symbol].Rules {
		roots = append(roots, t.lastPlace(rule.Parts))
	}
	r := &restricter{contexts: findContexts(t, slices.DeleteFunc(slices.Clone(roots), func(p place) bool { return p.state == none })),
		failedBy: make([]cfg.Set, t.End()+1), symbols: map[use]cfg.Symbol{}, sets: map[string]*cfg.Set{},
		kinds: map[kindsKey][]kind{}, room: maxParts}
	for i, letters := range r.forbidden {
		for letter := range letters.All {
			r.failedBy[letter].Add(i)
		}
	}
	for _, root := range roots {
		s, _ := r.symbolFor(use{symbol: root.symbol, context: r.at(root), failed: &r.failedBy[t.End()]})
		r.Starts = append(r.Starts, s)
	}
	for i := 0; i < len(r.uses) && r.room >= 0; i++ {
		variants := r.variants(r.uses[i])
		r.Copies[i].Variants = variants
	}
	if r.room < 0 {
		return nil
	}
	r.trim()
	return &r.Restricted
}

// lastPlace returns that of a rule of the start symbol. Its state is none if the rule has no match.
func (t *Table) lastPlace(parts []cfg.Part) place {
	last := place{none, parts[len(parts)-1].Symbol}
	if t.MinOf(parts...) != cfg.Infinite {
		last.state = 0
		for _, p := range parts[:len(parts)-1] {
			last.state = t.Goto(last.state, p.Symbol).To
		}
	}
	return last
}

// shared returns the one pointer for all sets that equal s.
func (r *restricter) shared(s *cfg.Set) *cfg.Set {
	key := s.AppendKey(make([]byte, 0, 128))
	if r.sets[string(key)] == nil {
		r.sets[string(key)] = s
	}
	return r.sets[string(key)]
}

// symbolFor returns the symbol for a use, or false if that is sure to have no match.
func (r *restricter) symbolFor(u use) (_ cfg.Symbol, ok bool) {
	firsts, nullable := r.firsts[u.symbol], r.Min[u.symbol] == 0
	if u.empty && !nullable || u.letters != nil && !u.letters.Meets(firsts) {
		return 0, false
	}
	u.empty = u.empty && firsts.Size() > 0
	if u.letters != nil && !nullable && firsts.Without(u.letters).Size() == 0 {
		u.letters = nil
	} else if u.letters != nil {
		u.letters = r.shared(firsts.Common(u.letters))
	}
	if u.context == none && u.start == (start{}) {
		return u.symbol, true
	}
	u.failed = r.shared(r.testsOf(u.context).Common(u.failed))
	if _, ok := r.symbols[u]; !ok {
		r.symbols[u] = cfg.Symbol(len(r.Symbols) + len(r.uses))
		r.uses, r.Copies = append(r.uses, u), append(r.Copies, Copy{Of: u.symbol})
	}
	return r.symbols[u], true
}

func (r *restricter) testsOf(context int) *cfg.Set {
	if context == none {
		return nil
	}
	return &r.all[context].tests
}

func (r *restricter) variants(u use) (found []Variant) {
	for i, rule := range r.Symbols[u.symbol].Rules {
		e := expansion{restricter: r, rule: Item{Symbol: u.symbol, Rule: int32(i)}, parts: rule.Parts, failed: u.failed, found: found}
		if u.context != none {
			e.passage = r.all[u.context].rules[i]
		}
		switch p := e.passage; {
		case r.MinOf(rule.Parts...) == cfg.Infinite:
		case p == nil:
			e.expand(nil, u.start)
		case p.refused:
			e.parts = rule.Parts[:len(p.kids)+1]
			e.expand(nil, u.start)
		case !p.blocked && (p.forbidden == none || !u.failed.Has(p.forbidden)):
			e.expand(nil, u.start)
		}
		found = e.found
	}
	return found
}

// An expansion makes the variants of one rule for one use.
type expansion struct {
	*restricter
	rule    Item
	parts   []cfg.Part
	passage *passage
	failed  *cfg.Set
	found   []Variant
}

// expand adds the variants that begin with done, and whose other parts start as asked.
func (e *expansion) expand(done []cfg.Part, asked start) {
	i := len(done)
	e.room--
	if e.room < 0 {
		return
	}
	if i == len(e.parts) {
		if asked.letters == nil {
			e.found = append(e.found, Variant{int(e.rule.Rule), slices.Clone(done), e.passage != nil && e.passage.refused})
		}
		return
	}
	context := none
	if e.passage != nil && i < len(e.passage.kids) {
		context = e.passage.kids[i]
	}
	// next has the part start as own asks, and the rest as rest does.
	next := func(own, rest start) {
		for _, k := range e.kindsOfNext(i, context, rest) {
			if s, ok := e.symbolFor(use{e.parts[i].Symbol, context, k.failed, own}); ok {
				e.expand(append(done, cfg.Part{Symbol: s}), k.start)
			}
		}
	}
	if asked.empty {
		next(asked, asked)
		return
	}
	next(asked, start{})
	if asked.letters != nil {
		next(start{empty: true}, asked)
	}
}

// A kind is a way for the rest of a rule to start, and the tests that the next letter then fails.
type kind struct {
	start
	failed *cfg.Set
}

type kindsKey struct {
	rest    Item
	length  int // of the rule, or of what comes before it is refused
	context int
	asked   start
	failed  *cfg.Set
}

// kindsOfNext divides the ways in which the parts after number i can start as
// asked, as finely as the context of that part needs.
func (e *expansion) kindsOfNext(i, context int, asked start) []kind {
	tests, rest := e.testsOf(context), e.parts[i+1:]
	if tests.Size() == 0 || asked.empty || len(rest) == 0 {
		return []kind{{asked, e.failed}}
	}
	key := kindsKey{Item{e.rule.Symbol, e.rule.Rule, int32(i)}, len(e.parts), context, asked, nil}
	mayBeEmpty := asked.letters == nil && e.MinOf(rest...) == 0
	if mayBeEmpty {
		key.failed = e.shared(tests.Common(e.failed))
	}
	if kinds, ok := e.kinds[key]; ok {
		return kinds
	}
	letters := new(cfg.Set)
	e.AddFirsts(letters, e.firsts, rest)
	if asked.letters != nil {
		letters = letters.Common(asked.letters)
	}
	kinds := e.divide(letters, tests)
	if mayBeEmpty {
		kinds = append(kinds, kind{start{empty: true}, key.failed})
	}
	if len(kinds) > 0 && !slices.ContainsFunc(kinds, func(k kind) bool { return k.failed != kinds[0].failed }) {
		kinds = []kind{{asked, kinds[0].failed}}
	}
	e.kinds[key] = kinds
	return kinds
}

// divide puts together the letters that fail the same tests.
func (r *restricter) divide(letters, tests *cfg.Set) (kinds []kind) {
	for letter := range letters.All {
		failed := r.shared(tests.Common(&r.failedBy[letter]))
		i := slices.IndexFunc(kinds, func(k kind) bool { return k.failed == failed })
		if i < 0 {
			i, kinds = len(kinds), append(kinds, kind{start{letters: new(cfg.Set)}, failed})
		}
		kinds[i].letters.Add(letter)
	}
	return kinds
}

// trim removes the variants that need a copy which has no match.
func (r *restricter) trim() {
	g := r.With(nil)
	for _, c := range r.Copies {
		var rules []cfg.Rule
		for _, v := range c.Variants {
			if !v.Refused {
				rules = append(rules, cfg.Rule{Parts: v.Parts})
			}
		}
		g.Add(cfg.Definition{Rules: rules})
	}
	productive := g.Productive()
	for i, c := range r.Copies {
		r.Copies[i].Variants = slices.DeleteFunc(c.Variants, func(v Variant) bool {
			return slices.ContainsFunc(v.Parts, func(p cfg.Part) bool { return !productive.Has(p) })
		})
	}
}
