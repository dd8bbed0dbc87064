package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
)

// productions are the rules as yacc would have them: sequences of names and
// terminals. A plainGrammar will not do, since an automaton has to tell terminals
// apart. Symbol i is the rule of index i.
//
// A group or an option that bears on precedence is spelt out, with a production
// for each way to take it. Any other, like a repetition or a token, is a terminal.
// The rules within those are entries: the automaton begins at each anew.
type productions struct {
	grammar *Grammar
	plain   cfg.Grammar
	ofRule  [][]production // as in plain
	entries []*rule        // the start first

	terminals    map[terminalKey]cfg.Symbol
	letterLevels []lr.Level
	onlyWords    bool // every terminal is just one word
	readsEnd     bool // or the end of the input, whose letter is that of lr.Table.End

	isEntry       map[*rule]bool
	hasOperators  []bool       // by rule: some are in it, or below
	recursionWith []cfg.Symbol // by rule; see [cfg.Grammar.Groups]
}

// A production is a way to take an alternative.
type production struct {
	alternative int
	exprs       []*syntax.Expr // nil stands for an action in the middle
	children    int            // how many of those are not nil
	prec        *syntax.Expr
	level       lr.Level
}

type terminalKey struct {
	text string
	word bool // text is a literal's, and not an expression written out
}

// maxProductions bounds those of one alternative. Further groups are terminals.
const maxProductions = 1000

// isPart reports whether an expression of a production has a part in its rule.
// A lookahead has none, or it would hide the terminal after it.
func isPart(e *syntax.Expr) bool { return e == nil || e.Kind != syntax.Peek && e.Kind != syntax.Not }

func (g *Grammar) spellOut() *productions {
	p := &productions{grammar: g, ofRule: make([][]production, len(g.rules)), terminals: map[terminalKey]cfg.Symbol{},
		onlyWords: true, isEntry: map[*rule]bool{}, recursionWith: g.plain().Groups(cfg.AllParts)}
	p.plain.Symbols = make([]cfg.Definition, len(g.rules))
	p.findOperators()
	p.addEntry(g.start)
	if g.skip != nil && p.hasOperators[g.skip.index] {
		p.addEntry(g.skip)
	}
	for i, reached := range g.reachable()[:len(g.rules)] {
		if reached && g.rules[i].params == nil {
			p.define(g.rules[i])
		}
	}
	// Each entry comes after a letter of its own, and those are the last.
	var rules []cfg.Rule
	for _, r := range p.entries {
		rules = append(rules, cfg.Sequence(p.addTerminal(lr.Level{}), r.symbol()))
	}
	p.plain.Start.Symbol = p.plain.Add(cfg.Definition{Rules: rules})
	p.letterLevels = append(p.letterLevels, lr.Level{})
	for _, word := range g.files[0].EndTokens {
		if s, ok := p.terminals[terminalKey{word, true}]; ok {
			p.plain.Symbols[s].Letters, p.letterLevels[p.plain.Letters] = cfg.SetOf(p.plain.Letters), g.levels[word]
			p.readsEnd = true
		}
	}
	return p
}

// startLetter returns the letter that comes before a sentence of the start rule.
func (p *productions) startLetter() int { return p.plain.Letters - len(p.entries) }

func (p *productions) addEntry(r *rule) {
	if !p.isEntry[r] {
		p.isEntry[r], p.entries = true, append(p.entries, r)
	}
}

func (p *productions) addTerminal(level lr.Level) cfg.Symbol {
	p.plain.Letters, p.letterLevels = p.plain.Letters+1, append(p.letterLevels, level)
	return p.plain.Add(cfg.Definition{Letters: cfg.SetOf(p.plain.Letters - 1)})
}

func (p *productions) findOperators() {
	g := p.grammar
	p.hasOperators = make([]bool, len(g.rules))
	users := make([][]*rule, len(g.rules))
	var todo []*rule
	for _, r := range g.rules {
		for e := range r.expressions {
			if target := g.targets[e]; target != nil {
				users[target.index] = append(users[target.index], r)
			}
			if e.Prec != nil || p.levelOf(e).Rank > 0 {
				todo = append(todo, r)
			}
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		if r := todo[0]; !p.hasOperators[r.index] {
			p.hasOperators[r.index] = true
			todo = append(todo, users[r.index]...)
		}
	}
}

// levelOf returns that of a literal, or of the name of a token.
func (p *productions) levelOf(e *syntax.Expr) lr.Level {
	if target := p.grammar.targets[e]; e.Kind == syntax.Literal || target != nil && target.token {
		return p.grammar.levels[e.Text]
	}
	return lr.Level{}
}

func (p *productions) bearsOnPrecedence(e *syntax.Expr) bool {
	for inner := range e.All() {
		if target := p.grammar.targets[inner]; inner.Prec != nil || p.levelOf(inner).Rank > 0 || target != nil && p.hasOperators[target.index] {
			return true
		}
	}
	return false
}

func (p *productions) define(r *rule) {
	var all []production
	for i, e := range r.alternatives {
		ways := []production{{alternative: i, prec: e.Prec}}
		if e.Actions != nil {
			ways[0].exprs = withActions(e)
		} else {
			ways = p.extend(ways, e)
		}
		all = append(all, ways...)
	}
	rules := make([]cfg.Rule, len(all))
	for i := range all {
		all[i].level = p.levelOfProduction(&all[i])
		for _, e := range all[i].exprs {
			if e != nil {
				all[i].children++
			}
			if isPart(e) {
				rules[i].Parts = append(rules[i].Parts, cfg.Part{Symbol: p.symbolFor(r, e)})
			} else {
				p.enterWithin(e)
			}
		}
	}
	p.ofRule[r.index], p.plain.Symbols[r.index].Rules = all, rules
}

func withActions(e *syntax.Expr) []*syntax.Expr {
	exprs := slices.Clone(e.Kids)
	for _, before := range slices.Backward(e.Actions) {
		exprs = slices.Insert(exprs, before, nil)
	}
	return exprs
}

// extend returns ways, each followed by e in each way that it can be taken.
func (p *productions) extend(ways []production, e *syntax.Expr) []production {
	arms := armsOf(e)
	switch {
	case e.Kind == syntax.Seq:
		for i := 0; i < len(ways) && e.Prec != nil; i++ {
			ways[i].prec = e.Prec
		}
		for _, kid := range e.Kids {
			ways = p.extend(ways, kid)
		}
	case e.Kind == syntax.Literal:
		for i := range ways {
			ways[i].exprs = append(ways[i].exprs, p.grammar.wordsOf(e)...)
		}
	case arms != nil && (len(ways) == 1 || len(ways)*len(arms) <= maxProductions) && p.bearsOnPrecedence(e):
		var longer []production
		for _, way := range ways {
			way.exprs = slices.Clip(way.exprs)
			for _, arm := range arms {
				longer = append(longer, p.extend([]production{way}, arm)...)
			}
		}
		return longer
	default:
		for i := range ways {
			ways[i].exprs = append(ways[i].exprs, e)
		}
	}
	return ways
}

// armsOf returns those of a choice or an option, unless only its first result counts.
func armsOf(e *syntax.Expr) []*syntax.Expr {
	switch {
	case e.Greedy:
	case e.Kind == syntax.Alt:
		return e.Kids
	case e.Kind == syntax.Repeat && e.Min == 0 && e.Max == 1:
		return []*syntax.Expr{e.Kids[0], syntax.New(syntax.Seq)}
	}
	return nil
}

// levelOfProduction is that of its %prec, or else of its last literal, or of an operator's name.
func (p *productions) levelOfProduction(way *production) lr.Level {
	if way.prec != nil {
		return p.grammar.levels[way.prec.Text]
	}
	for _, e := range slices.Backward(way.exprs) {
		if e != nil && !p.grammar.files[0].NoDefaultPrec && (e.Kind == syntax.Literal || p.levelOf(e).Rank > 0) {
			return p.levelOf(e)
		}
	}
	return lr.Level{}
}

// levelOfRule is for [lr.Table.Resolve].
func (p *productions) levelOfRule(it lr.Item) (_ lr.Level, place int) {
	if int(it.Symbol) >= len(p.ofRule) {
		return lr.Level{}, 0
	}
	way := &p.ofRule[it.Symbol][it.Rule]
	return way.level, p.grammar.rules[it.Symbol].alternatives[way.alternative].At.Start
}

// symbolFor returns the symbol for an expression in a production of r.
func (p *productions) symbolFor(r *rule, e *syntax.Expr) cfg.Symbol {
	if e == nil {
		return p.plain.Add(cfg.Definition{Rules: []cfg.Rule{{}}})
	}
	target := p.grammar.targets[e]
	if target != nil && target.alternatives != nil && (!target.token || p.recursionWith[target.index] == p.recursionWith[r.index]) {
		return target.symbol()
	}
	key := terminalKey{e.Text, true}
	if e.Kind != syntax.Literal || p.grammar.folds(e) {
		key = terminalKey{e.String(), false}
		p.enterWithin(e)
	}
	if _, ok := p.terminals[key]; !ok {
		p.terminals[key] = p.addTerminal(p.levelOf(e))
	}
	p.onlyWords = p.onlyWords && key.word
	return p.terminals[key]
}

func (p *productions) enterWithin(e *syntax.Expr) {
	p.onlyWords = false
	for inner := range e.All() {
		if target := p.grammar.targets[inner]; target != nil && target.params == nil && p.hasOperators[target.index] {
			p.addEntry(target)
		}
	}
}

func (g *Grammar) isEndToken(e *syntax.Expr) bool {
	return e.Kind == syntax.Literal && slices.Contains(g.files[0].EndTokens, e.Text)
}
