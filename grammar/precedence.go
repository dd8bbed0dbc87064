package grammar

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// Precedence declarations mean what they do in bison: they settle conflicts in
// the LALR(1) automaton. What that leaves is made a grammar again, by package lr,
// and its copies of the rules are compiled like any others.

// precedence is what the declarations make of a grammar. It is empty if there
// are none, unless the grammar is yacc's: that has a table all the same.
type precedence struct {
	*productions
	table    *lr.Table
	copies   []lr.Copy
	starts   map[*rule]cfg.Symbol
	tooLarge bool
}

const (
	maxTableItems  = 20_000_000 // in all the states; PostgreSQL's have some 600,000
	maxCopiedParts = 2_000_000

	// Where there are no declarations, a table only makes parsing faster.
	maxOptionalTableItems = 2_000_000
)

var associativities = map[string]lr.Associativity{"left": lr.Left, "right": lr.Right, "nonassoc": lr.None}

func levelsOf(f *syntax.File) map[string]lr.Level {
	levels := map[string]lr.Level{}
	for i, l := range f.Levels {
		for _, operator := range l.Operators {
			levels[operator.Text] = lr.Level{Rank: i + 1, Associativity: associativities[l.Associativity]}
		}
	}
	return levels
}

func (g *Grammar) applyPrecedence() *precedence {
	if len(g.levels) == 0 && g.Notation() != "yacc" {
		return new(precedence)
	}
	p := &precedence{productions: g.spellOut(), starts: map[*rule]cfg.Symbol{}}
	if len(g.levels) == 0 {
		p.table = lr.NewTable(cfg.Measure(&p.plain), maxOptionalTableItems)
		return p
	}
	p.table = lr.NewTable(cfg.Measure(&p.plain), maxTableItems)
	if p.table == nil {
		return &precedence{tooLarge: true}
	}
	p.table.Resolve(p.letterLevels, p.levelOfRule)
	restricted := p.table.Restrict(maxCopiedParts)
	if restricted == nil {
		return &precedence{tooLarge: true}
	}
	p.copies = restricted.Copies
	for i, r := range p.entries {
		p.starts[r] = restricted.Starts[i]
	}
	return p
}

// symbolOf returns what stands for r where no automaton has led up to it.
func (p *precedence) symbolOf(r *rule) cfg.Symbol {
	if s, ok := p.starts[r]; ok {
		return s
	}
	return r.symbol()
}

// copyOf returns nil for a symbol that is no copy.
func (p *precedence) copyOf(s cfg.Symbol) *lr.Copy {
	if len(p.copies) == 0 || int(s) < len(p.plain.Symbols) {
		return nil
	}
	return &p.copies[int(s)-len(p.plain.Symbols)]
}

// ruleOf returns the rule that s is, or is a copy of. It is nil for a terminal or an action.
func (g *Grammar) ruleOf(s cfg.Symbol) *rule {
	if c := g.precedence().copyOf(s); c != nil {
		s = c.Of
	}
	if int(s) < len(g.rules) {
		return g.rules[s]
	}
	return nil
}

// A step is an expression of a production, and the copy that it means, if it is a name.
type step struct {
	expr    *syntax.Expr
	symbol  cfg.Symbol // or noSymbol
	refused bool       // it is a terminal that may not come here
}

const noSymbol cfg.Symbol = -1

// A restrictedArm is what is left of an alternative. Many copies of a rule have
// the same, and share it, so that an engine matches it once for them all.
type restrictedArm struct {
	alternative
	variants string // their rules and parts
}

// restrictedArms returns a node for what a copy has of each alternative of its rule.
func (c *compiler[I]) restrictedArms(s cfg.Symbol) (arms []*graph.Node) {
	p, r := c.precedence(), c.ruleOf(s)
	productions, variants := p.ofRule[r.index], p.copyOf(s).Variants
	for i := range r.alternatives {
		n := 0
		for n < len(variants) && productions[variants[n].Rule].alternative == i {
			n++
		}
		key := restrictedArm{alternative{r, i}, keyOf(variants[:n])}
		if c.arms[key] == nil {
			c.arms[key] = c.restrictedArm(key.alternative, variants[:n])
		}
		arms, variants = append(arms, c.arms[key]), variants[n:]
	}
	return arms
}

func keyOf(variants []lr.Variant) string {
	var key []byte
	for _, v := range variants {
		key = strconv.AppendBool(binary.AppendUvarint(binary.AppendUvarint(key, uint64(v.Rule)), uint64(len(v.Parts))), v.Refused)
		for _, part := range v.Parts {
			key = binary.AppendUvarint(key, uint64(part.Symbol))
		}
	}
	return string(key)
}

func (c *compiler[I]) restrictedArm(a alternative, variants []lr.Variant) *graph.Node {
	ways := make([][]step, len(variants))
	for i, v := range variants {
		ways[i] = c.stepsOf(&c.precedence().ofRule[a.rule.index][v.Rule], v)
	}
	p := c.among(a.rule.file, ways)
	if p.node.Kind == graph.Fail {
		return p.node
	}
	return a.costed(withLabel(p, c.headOf(a)))
}

func (c *compiler[I]) stepsOf(p *production, v lr.Variant) (steps []step) {
	parts := v.Parts
	for _, e := range p.exprs {
		s := step{expr: e, symbol: noSymbol}
		if isPart(e) {
			if c.ruleOf(parts[0].Symbol) != nil {
				s.symbol = parts[0].Symbol
			}
			parts = parts[1:]
		}
		s.refused = v.Refused && len(parts) == 0
		if e != nil {
			steps = append(steps, s)
		}
		if s.refused {
			break
		}
	}
	return steps
}

// among returns a choice of sequences. Neighbours that begin alike share that
// beginning, so that a group which was spelt out keeps its place in the order.
func (c *compiler[I]) among(f *syntax.File, ways [][]step) fragment {
	var arms []fragment
	for len(ways) > 0 {
		first, n := ways[0], 1
		for n < len(ways) && !isRefused(first) && !isRefused(ways[n]) && commonSteps(first, ways[n]) > 0 {
			n++
		}
		shared := commonSteps(first, ways[n-1])
		for _, way := range ways[:n] {
			shared = min(shared, commonSteps(first, way))
		}
		parts := c.steps(f, first[:shared])
		if n > 1 {
			rests := make([][]step, n)
			for i := range rests {
				rests[i] = ways[i][shared:]
			}
			parts = append(parts, c.among(f, rests))
		}
		arm := concatenate(parts...)
		if isRefused(first) {
			arm = counted(graph.New(graph.Fail, graph.New(graph.Drop, arm.node)), 0)
		}
		arms, ways = append(arms, arm), ways[n:]
	}
	return choice(arms)
}

func isRefused(way []step) bool {
	return slices.ContainsFunc(way, func(s step) bool { return s.refused })
}

func commonSteps(a, b []step) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func (c *compiler[I]) steps(f *syntax.File, steps []step) (parts []fragment) {
	for _, s := range steps {
		switch {
		case s.refused:
			parts = append(parts, c.refusal(c.expr(f, s.expr), s.expr.String()))
		case s.symbol != noSymbol:
			parts = append(parts, c.use(s.symbol))
		default:
			parts = append(parts, c.expr(f, s.expr))
		}
	}
	return parts
}

// refusal returns a fragment that matches an operator only to say why it is wrong.
func (c *compiler[I]) refusal(operator fragment, name string) fragment {
	matched := nd.Parser[I, bool](typed.New[I](graph.New(graph.Drop, operator.node), func(*value.Builder) bool { return true }))
	return counted(nodeOf(nd.TryMap(matched, func(bool) (bool, error) { return false, notAssociative(name) })), 0)
}

func notAssociative(operator string) error {
	return fmt.Errorf("%s is non-associative, so it cannot follow an operator of its own level", operator)
}
