package properties

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

func levelOf(l model.Level) nd.Level[string, string] {
	var before, after []nd.Text[func(string) string]
	var between []nd.Text[func(a, b string) string]
	for op := range strings.SplitSeq(l.Operators, "") {
		before = append(before, nd.As(nd.Token(op), func(v string) string { return operator(op)("", v) }))
		after = append(after, nd.As(nd.Token(op), func(v string) string { return operator(op)(v, "") }))
		between = append(between, nd.Map(nd.Token(op), operator))
	}
	return map[model.Fixity]nd.Level[string, string]{
		model.Prefix: nd.Prefix(before...), model.Postfix: nd.Postfix(after...),
		model.InfixLeft: nd.InfixLeft(between...), model.InfixRight: nd.InfixRight(between...), model.InfixNone: nd.InfixNone(between...),
	}[l.Fixity]
}

func TestOperatorsGroupAsPrecedenceClimbingDoes(t *testing.T) {
	short := func(table model.Table) bool { return len(table.Input) <= 24 }
	check(t, 300, suitable(model.RandomTable, short), func(table model.Table) (fault string) {
		var levels []nd.Level[string, string]
		for _, l := range table.Levels {
			levels = append(levels, levelOf(l))
		}
		digit := nd.Matched(nd.Digit())
		all := nd.Fix("expression", func(self parser) parser {
			return nd.Operators(nd.Alt(digit, nd.Parenthesized(self)), levels...)
		})
		longest := det.Fix("expression", func(self detParser) detParser {
			return det.Operators(det.Alt(det.From(digit), det.Parenthesized(self)), levels...)
		})
		var want []model.Result
		for end := len(table.Input); end > 0; end-- {
			if v, ok, clash := table.Climb(table.Input[:end]); ok && !clash {
				want = append(want, model.Result{Rest: table.Input[end:], Value: v})
			}
		}
		_, ok, clash := table.Climb(table.Input)
		for _, e := range engines {
			fault = cmp.Or(fault,
				differ("nd, "+e.name, parse(model.Text, all, table.Input, e.option), want),
				differ("det, "+e.name, atMostOne(longest, table.Input, e.option), want[:min(len(want), 1)]))
			for _, p := range []parser{all, longest.ND()} {
				if _, err := p.First(table.Input, e.option); ok && clash != strings.Contains(fmt.Sprint(err), "non-associative") {
					return fmt.Sprintf("%s: got %v, where a clash is %v", e.name, err, clash)
				}
			}
		}
		return fault
	})
}

// Operators is made of other nodes than its equation says, so as to do nothing
// for an atom that stands alone. With operands that are ambiguous or empty, the
// order of its results must be the equation's all the same.
func TestOperatorsListAsTheirEquationDoes(t *testing.T) {
	join := func(parts []string) string { return strings.Join(parts, "") }
	Config{Seed: *seed, Cases: scaled(300)}.Check(t, Law(func(atom, unary, infix parser) (left, right parser) {
		before := nd.Map(unary, func(op string) func(string) string { return func(x string) string { return op + x } })
		after := nd.Map(unary, func(op string) func(string) string { return func(x string) string { return x + op } })
		between := nd.Map(infix, func(op string) func(x, y string) string { return func(x, y string) string { return x + op + y } })
		all := func(p parser) parser { return nd.Map(nd.Many(p), join) }
		more := nd.Alt(unary, nd.Map(nd.Sequence(infix, all(unary), atom), join))
		return nd.Operators(atom, nd.Postfix(after), nd.Prefix(before), nd.InfixLeft(between)), nd.Map(nd.Sequence(all(unary), atom, all(more)), join)
	}))
}
