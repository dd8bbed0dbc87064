package view

import (
	"slices"

	"github.com/ambi/ambi/explore/internal/equivalence"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// An Exact is two parsers as grammars that leave nothing out. What is not context-free is an
// atom: a letter of its own, which is shared wherever it is written alike. An atom leads from a
// place in the input to some others, as a character does. So if the grammars have the
// same sentences the parsers accept the same inputs, though not conversely.
type Exact struct {
	equivalence.Pair

	alphabet Alphabet[string]
	atoms    []atom
	Plain    bool // the only atoms are tokens that have a key
}

// An atom is a node under a blank, or only the blank if the node is nil.
type atom struct{ node, blank *graph.Node }

// firstAtom is the code of the first.
const firstAtom = firstOctet + 0x100

type exactLowering struct {
	*lowering[string]
	Exact
	symbols map[nodeInSetting]cfg.Symbol
	byAtom  map[atom]cfg.Symbol
	shared  []cfg.Symbol // by atom
	refused bool
}

// ExactPair returns nil for parsers that have state, or lexers that differ.
func ExactPair(a, b *graph.Node) *Exact {
	if x, y := tokenizer.Of(a), tokenizer.Of(b); (x == nil) != (y == nil) || x != nil && !x.Equal(y) {
		return nil
	}
	l := &exactLowering{lowering: newLowering[string](nil, nil), byAtom: map[atom]cfg.Symbol{}}
	l.Plain = true
	for i, root := range []*graph.Node{a, b} {
		l.symbols = map[nodeInSetting]cfg.Symbol{}
		l.Starts[i] = l.define(cfg.Sequence(l.symbolOf(withoutLastEnd(root), setting{})))
		l.drain()
	}
	if l.refused {
		return nil
	}
	l.Exact.Grammar = &l.grammar
	l.alphabet = newAlphabet(l.vocabulary, &l.grammar, l.classes)
	return &l.Exact
}

// Example returns a character of a letter, or else the node of its token.
func (e *Exact) Example(letter int) (rune, *graph.Node) {
	code := e.alphabet.Plainest(letter)
	if code < firstAtom {
		return code, nil
	}
	return 0, e.atoms[code-firstAtom].node
}

// withoutValue returns what is under the nodes that only make values and messages.
func withoutValue(n *graph.Node) *graph.Node {
	for n != nil && (n.Kind == graph.Act || n.Kind == graph.Drop || n.Kind == graph.Label || n.Kind == graph.Recover ||
		n.Kind == graph.Lexed || n.Kind == graph.Span && n.Detail == nil) {
		n = n.Kids[0]
	}
	return n
}

// withoutLastEnd undoes a Just, since a sentence is a whole input anyway.
func withoutLastEnd(n *graph.Node) *graph.Node {
	n = withoutValue(n)
	if n.Kind == graph.Seq && len(n.Kids) == 2 && withoutValue(n.Kids[1]).Kind == graph.End {
		return n.Kids[0]
	}
	return n
}

func (l *exactLowering) symbolOf(n *graph.Node, in setting) cfg.Symbol {
	n = withoutValue(n)
	key := nodeInSetting{n, in}
	s, ok := l.symbols[key]
	if !ok {
		s = l.defineLater(mode{}, func(mode) []cfg.Rule { return l.rulesOf(n, in, l.symbols[key]) })
		l.symbols[key] = s
	}
	return s
}

// bodyOf returns that of a rule. A member of a family has the same each time.
func bodyOf(rule *graph.Node) *graph.Node {
	if rule.Detail != nil {
		return rule.Define()
	}
	return rule.Kids[0]
}

func (l *exactLowering) rulesOf(n *graph.Node, in setting, self cfg.Symbol) (rules []cfg.Rule) {
	if n.Kind == graph.Rule {
		l.Named, n = append(l.Named, self), withoutValue(bodyOf(n))
		if n.Kind == graph.Rule {
			return oneRule([]cfg.Symbol{l.symbolOf(n, in)})
		}
	}
	switch n.Kind {
	case graph.Fail:
		return nil
	case graph.Alt:
		for _, kid := range n.Kids {
			rules = append(rules, cfg.Sequence(l.partsOf(kid, in)...))
		}
		return rules
	case graph.Repeat: // a round that is empty and optional adds no sentence, so it need not be ruled out
		return oneRule(l.repetition([]cfg.Symbol{l.symbolOf(n.Kids[0], in)}, n.Min, n.Max, func(kid []cfg.Symbol) []cfg.Symbol { return kid }))
	}
	return oneRule(l.spread(n, in))
}

func (l *exactLowering) partsOf(n *graph.Node, in setting) []cfg.Symbol {
	n = withoutValue(n)
	if n.Size() > maxInline {
		return []cfg.Symbol{l.symbolOf(n, in)}
	}
	return l.spread(n, in)
}

func (l *exactLowering) spread(n *graph.Node, in setting) (parts []cfg.Symbol) {
	switch n.Kind {
	case graph.Empty:
		return nil
	case graph.Fail, graph.Alt, graph.Repeat, graph.Rule:
		return []cfg.Symbol{l.symbolOf(n, in)}
	case graph.Seq:
		for _, kid := range n.Kids {
			parts = append(parts, l.partsOf(kid, in)...)
		}
		return parts
	case graph.Literal:
		return l.spaced(in, l.literal([]rune(n.Text))...)
	case graph.Char:
		return l.spaced(in, l.class(l.rangesOf(n.Class)))
	case graph.Scan, graph.End:
		if n.Kind == graph.Scan && n.Types != nil {
			return []cfg.Symbol{l.class(n.Types.Ranges)} // a type is its own code
		}
		if n.Kind == graph.Scan && n.Meaning != nil && n.Spelling == nil {
			return l.spaced(in, l.octets(n.Meaning.Class))
		}
		if n.Kind == graph.End || n.Min > 0 {
			return l.spaced(in, l.atom(n, nil))
		}
	case graph.Layout:
		if parts, ok := l.layoutParts(n, in); ok {
			return parts
		}
	}
	l.refused = l.refused || n.Kind == graph.Layout && n.Detail != nil && !in.inLayout
	return []cfg.Symbol{l.atom(n, in.blank)}
}

func (l *exactLowering) spaced(in setting, parts ...cfg.Symbol) []cfg.Symbol {
	if in.blank == nil {
		return parts
	}
	return append([]cfg.Symbol{l.atom(nil, in.blank)}, parts...)
}

// layoutParts reports false for a Layout within another that may be empty, and then takes no blanks.
func (l *exactLowering) layoutParts(n *graph.Node, outer setting) ([]cfg.Symbol, bool) {
	inner := outer
	inner.blank = nil
	if n.Detail != nil {
		inner.blank, inner.inLayout = n.Blank, true
	}
	switch {
	case inner.inLayout && !outer.inLayout && !n.Open:
		return slices.Concat(l.partsOf(n.Kids[0], inner), l.spaced(inner)), true
	case outer.blank == nil || outer.blank == inner.blank:
		return l.partsOf(n.Kids[0], inner), true
	case mayBeEmpty(n, map[*graph.Node]bool{}):
		return nil, false
	}
	return l.spaced(outer, l.partsOf(n.Kids[0], inner)...), true
}

// mayBeEmpty errs towards true.
func mayBeEmpty(n *graph.Node, known map[*graph.Node]bool) (empty bool) {
	if empty, ok := known[n]; ok {
		return empty
	}
	known[n] = true
	kid := func(n *graph.Node) bool { return mayBeEmpty(n, known) }
	switch n.Kind {
	case graph.Literal, graph.Char, graph.Fail, graph.Consume:
	case graph.Scan:
		empty = n.Min == 0
	case graph.Seq:
		empty = !slices.ContainsFunc(n.Kids, func(n *graph.Node) bool { return !kid(n) })
	case graph.Alt:
		empty = slices.ContainsFunc(n.Kids, kid)
	case graph.Repeat:
		empty = n.Min == 0 || kid(n.Kids[0])
	case graph.Rule:
		empty = kid(bodyOf(n))
	case graph.Act, graph.Drop, graph.Span, graph.Label, graph.Determ, graph.Check, graph.Layout:
		empty = kid(n.Kids[0])
	default:
		empty = true
	}
	known[n] = empty
	return empty
}

func (l *exactLowering) atom(n, blank *graph.Node) cfg.Symbol {
	a := atom{n, blank}
	if s, ok := l.byAtom[a]; ok {
		return s
	}
	l.Plain = l.Plain && n != nil && n.Kind == graph.Scan && n.Lexicon != nil
	l.refused = l.refused || hasState(n, map[*graph.Node]bool{})
	i := slices.IndexFunc(l.atoms, func(b atom) bool { return alike(a.node, b.node) && alike(a.blank, b.blank) })
	if i < 0 {
		i = len(l.atoms)
		code := firstAtom + rune(i)
		l.atoms, l.shared = append(l.atoms, a), append(l.shared, l.class([]graph.Range{{Lo: code, Hi: code}}))
	}
	l.byAtom[a] = l.shared[i]
	return l.shared[i]
}

// hasState errs towards true.
func hasState(n *graph.Node, seen map[*graph.Node]bool) bool {
	if n == nil || seen[n] {
		return false
	}
	seen[n] = true
	if n.Kind == graph.Rule {
		return hasState(bodyOf(n), seen)
	}
	return n.Kind == graph.Bind || n.Kind == graph.Lines || n.Kind == graph.Check && n.Update != nil ||
		slices.ContainsFunc(n.Kids, func(kid *graph.Node) bool { return hasState(kid, seen) })
}
