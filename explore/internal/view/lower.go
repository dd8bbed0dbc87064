package view

import (
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// A setting is what a node's meaning depends on, besides the node.
type setting struct {
	blank       *graph.Node // skipped before terminals
	inLayout    bool        // within a Layout that has a blank
	inLookahead bool        // within lookahead, which only matters for the alphabet
}

type mode struct {
	setting
	rule string // the nearest around, for notes
}

type nodeInSetting struct {
	node *graph.Node
	setting
}

// An unfinished node gets no rules until the rest of the grammar is known.
type unfinished struct {
	node   *graph.Node
	mode   mode
	symbol cfg.Symbol
}

// A classMap has the codes that each terminal matches.
type classMap map[cfg.Symbol][]graph.Range

// A lowering turns the nodes of a parser into the symbols of a grammar.
type lowering[I any] struct {
	grammar    cfg.Grammar
	vocabulary *vocabulary[I]
	samples    []I

	// condition matches nothing. It marks the place of a lookahead, so that a
	// terminal next to it is not taken for one that has no conditions.
	condition cfg.Symbol
	end       cfg.Symbol // likewise, for an End

	names   map[cfg.Symbol]string
	inexact bool
	finer   bool // see Finer

	done, skips, terminals map[nodeInSetting]cfg.Symbol
	pending                []func()
	classes                classMap
	exact                  map[rune]cfg.Symbol
	predicates             map[*graph.Class][]graph.Range
	blanks                 map[cfg.Symbol]cfg.Symbol
	tokens                 map[cfg.Symbol]graph.Token
	lineBlanks             map[*graph.Node]*graph.Node // what a blank, or nil, is under a Lines node
	lexemes                []lexeme
	tests                  []unfinished // terminals that must be tried on each token
	binds                  []unfinished // not yet probed
	probed                 int
	emitted                []bool // by the type of a lexer's token

	unseen    map[string]map[string]bool
	unmatched map[string]bool
	partial   bool
	filters   bool
	uniform   int
}

func newLowering[I any](samples []I, lexer *tokenizer.Lexer) *lowering[I] {
	l := &lowering[I]{
		vocabulary: newVocabulary(samples, lexer), samples: samples,
		done: map[nodeInSetting]cfg.Symbol{}, skips: map[nodeInSetting]cfg.Symbol{}, terminals: map[nodeInSetting]cfg.Symbol{},
		classes: classMap{}, exact: map[rune]cfg.Symbol{}, predicates: map[*graph.Class][]graph.Range{},
		tokens: map[cfg.Symbol]graph.Token{}, lineBlanks: map[*graph.Node]*graph.Node{},
		blanks: map[cfg.Symbol]cfg.Symbol{}, unseen: map[string]map[string]bool{}, unmatched: map[string]bool{}, uniform: cfg.Infinite,
	}
	l.condition, l.end, l.names = l.define(cfg.Rule{}), l.define(cfg.Rule{}), map[cfg.Symbol]string{}
	return l
}

func oneRule(symbols []cfg.Symbol) []cfg.Rule { return []cfg.Rule{cfg.Sequence(symbols...)} }

// defineLater returns a symbol whose rules are made when its turn comes, so that no
// grammar is too deep.
func (l *lowering[I]) defineLater(m mode, rules func(mode) []cfg.Rule) cfg.Symbol {
	s := l.grammar.Add(cfg.Definition{})
	l.pending = append(l.pending, func() {
		made := rules(m)
		l.grammar.Symbols[s].Rules = made
	})
	return s
}

func (l *lowering[I]) drain() {
	for ; len(l.pending) > 0; l.pending = l.pending[1:] {
		l.pending[0]()
	}
}

// parts returns the symbols that match n in turn.
func (l *lowering[I]) parts(n *graph.Node, m mode) []cfg.Symbol {
	if n != nil && n.Size() > maxInline {
		return []cfg.Symbol{l.symbol(n, m)}
	}
	return l.inline(n, m)
}

// maxInline bounds the nodes that are spread over one rule.
const maxInline = 64

// inline is parts, whatever the size of n.
func (l *lowering[I]) inline(n *graph.Node, m mode) []cfg.Symbol {
	if n == nil {
		n = graph.New(graph.Fail) // a Bind has returned the zero Parser
	}
	switch n.Kind {
	case graph.Empty, graph.Get:
		return nil
	case graph.Literal:
		return l.afterBlanks(m, l.literal([]rune(n.Text))...)
	case graph.Char, graph.Scan:
		return l.afterBlanks(m, l.terminal(n, mode{setting{inLookahead: m.inLookahead}, m.rule}))
	case graph.End:
		return l.afterBlanks(m, l.end)
	case graph.Not, graph.Peek:
		l.note("what Not or Peek rules out", m)
		m.inLookahead = true
		l.symbol(n.Kids[0], m)
		return []cfg.Symbol{l.condition}
	case graph.Seq:
		var parts []cfg.Symbol
		for _, kid := range n.Kids {
			parts = append(parts, l.parts(kid, m)...)
		}
		return l.splitLong(parts)
	case graph.Layout:
		return l.layout(n, m)
	case graph.Lines:
		return l.lines(n, m)
	case graph.Blanks:
		return l.afterBlanks(m)
	case graph.Tight:
		l.inexact = true
		parts := l.parts(n.Kids[0], m)
		if len(parts) > 0 && slices.Equal(parts[:1], l.afterBlanks(m)) {
			return parts[1:]
		}
		return parts
	case graph.Check:
		l.note("what a Filter or TryMap refuses", m)
		if l.finer && n.Meaning != nil {
			l.symbol(n.Meaning, mode{setting{inLookahead: true}, m.rule})
		} else {
			l.uniform, l.filters = 0, true
		}
	case graph.Span:
		if n.Detail != nil && n.Guard != nil {
			l.note("which numbers are out of range", m)
			l.uniform = min(l.uniform, n.Max)
		}
	case graph.Merge:
		l.note("which parses a Merge makes one", m)
		l.uniform, l.filters = 0, true
	case graph.Label, graph.Act, graph.Drop, graph.Recover, graph.Scope, graph.Lexed:
	default:
		return []cfg.Symbol{l.symbol(n, m)}
	}
	return l.parts(n.Kids[0], m)
}

// splitLong keeps rules short, since one with n parts that may be empty has a
// normal form of size n². If it can, it leaves each skip with its terminal.
func (l *lowering[I]) splitLong(parts []cfg.Symbol) []cfg.Symbol {
	if len(parts) <= maxInline {
		return parts
	}
	half := len(parts) / 2
	for distance := range half {
		if l.isSkip(parts[half-distance]) {
			half -= distance
			break
		}
		if l.isSkip(parts[half+distance]) {
			half += distance
			break
		}
	}
	return []cfg.Symbol{l.define(oneRule(l.splitLong(parts[:half]))...), l.define(oneRule(l.splitLong(parts[half:]))...)}
}

func (l *lowering[I]) isSkip(s cfg.Symbol) bool {
	_, ok := l.blanks[s]
	return ok
}

func (l *lowering[I]) define(rules ...cfg.Rule) cfg.Symbol {
	return l.grammar.Add(cfg.Definition{Rules: rules})
}

// symbol returns one symbol that matches n.
func (l *lowering[I]) symbol(n *graph.Node, m mode) cfg.Symbol {
	key := nodeInSetting{n, m.setting}
	s, ok := l.done[key]
	if !ok {
		s = l.defineLater(m, func(m mode) []cfg.Rule { return l.rules(n, m, l.done[key]) })
		l.done[key] = s
	}
	return s
}

// rules returns those of self, which is the symbol for n.
func (l *lowering[I]) rules(n *graph.Node, m mode, self cfg.Symbol) []cfg.Rule {
	if n == nil {
		return nil
	}
	switch n.Kind {
	case graph.Fail, graph.Invalid:
		return nil
	case graph.Alt:
		return l.alternatives(nil, n, m)
	case graph.Rule:
		m.rule, l.names[self] = n.Text, n.Text
		if n.Detail != nil {
			return l.familyMember(n, m)
		}
		if len(n.Kids) != 1 {
			return nil
		}
		return l.alternatives(nil, n.Kids[0], m)
	case graph.Determ:
		l.note("which result Determ or Greedy keeps", m)
		l.grammar.Symbols[self].OneMatch = true
		return l.alternatives(nil, n.Kids[0], m)
	case graph.Consume:
		l.inexact = true
		return oneRule(l.nonEmpty(l.parts(n.Kids[0], m)))
	case graph.Repeat:
		return oneRule(l.repeat(l.parts(n.Kids[0], m), n.Min, n.Max))
	case graph.Bind:
		l.noteMissing("what follows a Bind, beyond a few trials", m)
		l.symbol(n.Kids[0], m)
		l.binds = append(l.binds, unfinished{n, m, self})
		return nil
	}
	return oneRule(l.inline(n, m))
}

// maxSymbols stops a family that a Bind leads to, and that may be endless.
const maxSymbols = 1 << 21

func (l *lowering[I]) familyMember(n *graph.Node, m mode) []cfg.Rule {
	if l.probed > 0 && len(l.grammar.Symbols) > maxSymbols {
		return nil
	}
	return l.alternatives(nil, n.Define(), m)
}

// alternatives appends a rule for each arm of n, which need not be a choice.
func (l *lowering[I]) alternatives(rules []cfg.Rule, n *graph.Node, m mode) []cfg.Rule {
	for n != nil && (n.Kind == graph.Act || n.Kind == graph.Label || n.Kind == graph.Drop) {
		n = n.Kids[0]
	}
	if n == nil || n.Kind != graph.Alt {
		return append(rules, cfg.Sequence(l.parts(n, m)...))
	}
	for _, kid := range n.Kids {
		if kid != nil && kid.Size() > maxInline {
			rules = append(rules, cfg.Sequence(l.symbol(kid, m)))
		} else {
			rules = l.alternatives(rules, kid, m)
		}
	}
	return rules
}

// noteMissing notes a part of the parser that has matches which the grammar lacks.
func (l *lowering[I]) noteMissing(what string, m mode) {
	l.note(what, m)
	l.partial, l.uniform = l.partial || !m.inLookahead, 0
}

// nonEmpty returns parts without their empty matches.
func (l *lowering[I]) nonEmpty(parts []cfg.Symbol) []cfg.Symbol {
	if slices.ContainsFunc(parts, func(s cfg.Symbol) bool { _, ok := l.classes[s]; return ok }) {
		return parts
	}
	return []cfg.Symbol{l.grammar.Add(cfg.Definition{Rules: oneRule(parts), NonEmpty: true})}
}

// repeat returns the parts that match kid from least to most times. The required
// rounds are made by doubling, so that a large count takes few symbols.
func (l *lowering[I]) repeat(kid []cfg.Symbol, least, most int) []cfg.Symbol {
	return l.repetition(kid, least, most, l.nonEmpty)
}

// repetition is repeat, with what round makes of kid for each optional round.
func (l *lowering[I]) repetition(kid []cfg.Symbol, least, most int, round func([]cfg.Symbol) []cfg.Symbol) (parts []cfg.Symbol) {
	for n, copies := least, kid; n > 0; n >>= 1 {
		if n&1 == 1 {
			parts = append(parts, copies...)
		}
		if n > 1 {
			copies = []cfg.Symbol{l.define(oneRule(slices.Concat(copies, copies))...)}
		}
	}
	if most == least {
		return parts
	}
	step := round(kid)
	if most == graph.Unbounded {
		many := l.define()
		l.grammar.Symbols[many].Rules = []cfg.Rule{{}, cfg.Sequence(slices.Concat([]cfg.Symbol{many}, step)...)}
		return append(parts, many)
	}
	var rest []cfg.Symbol
	for range min(most-least, maxSymbols) {
		rest = []cfg.Symbol{l.define(cfg.Rule{}, cfg.Sequence(slices.Concat(step, rest)...))}
	}
	return append(parts, rest...)
}
