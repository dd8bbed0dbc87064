package playground

import (
	"context"
	"errors"
	"math/big"
	"strings"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

type ambiguity struct {
	span
	Rule     string    `json:"rule"`
	Cause    string    `json:"cause"`
	Advice   string    `json:"advice"`
	Readings []reading `json:"readings"`
}

type reading struct {
	Line        int    `json:"line"`
	Alternative string `json:"alternative"`
	Tree        string `json:"tree"`
	Nodes       []node `json:"nodes,omitempty"`
	Share       string `json:"share,omitempty"`
}

// What is shown of the ambiguous spans, and of the readings of each.
const (
	maxSpans    = 12
	maxReadings = 4
)

func parse(ctx context.Context, q question) (a answer) {
	g, input := a.loadWithInput(ctx, q)
	if g == nil {
		return a
	}
	opts := limits(ctx)
	parser := query.NewParser(g.Grammar, false)
	forest, err := parser.Forest(input.value, opts...)
	if mistake, none := errors.AsType[*nd.SyntaxError](err); none {
		a.Count = "0"
		a.fail("input", input, err)
		p := &a.Problems[len(a.Problems)-1]
		if hint := query.BlameNormalization(parser, input.value, mistake, opts...); hint != "" {
			p.Message += "; " + hint
		} else if hint := query.BlameWords(g.Grammar, input.value); hint != "" {
			p.Message += "; " + hint
		}
		p.NeedsCRLF = q.InputAs == asTyped && needsCRLF(parser, input.value, mistake, opts)
		return a
	}
	if err != nil {
		return a.fail("input", input, err)
	}
	count, _ := forest.Count()
	a.Count = query.FormatCount(count)
	var shown grammar.Tree
	if g.HasCosts() {
		shown, err = a.pickWithCost(parser, forest, input, q, opts)
	} else {
		shown, err = a.pick(forest, q.Index)
	}
	trees := &drawer{g: g, input: input, asNodes: q.Nodes}
	if err == nil {
		a.Tree, a.Nodes, err = trees.draw(shown)
	}
	if err != nil {
		a.fail("input", input, err)
	}
	if a.Count != "1" {
		a.explain(trees, opts)
	}
	a.Definitions = trees.definitions
	return a
}

// needsCRLF reports whether a mistake is at a line end that would do as CRLF.
func needsCRLF(parser query.Parser, input string, mistake *nd.SyntaxError, opts []nd.RunOption) bool {
	if !strings.HasPrefix(input[mistake.Offset:], "\n") {
		return false
	}
	mended := strings.ReplaceAll(input[:mistake.Offset+1], "\n", "\r\n")
	_, err := parser.Count(mended, opts...)
	later, none := errors.AsType[*nd.SyntaxError](err)
	return err == nil || none && later.Unfinished
}

func (a *answer) explain(trees *drawer, opts []nd.RunOption) {
	found, err := trees.g.Explain(trees.input.value, opts...)
	if err != nil {
		a.fail("input", trees.input, err)
		return
	}
	a.MoreAmbiguities = max(len(found)-maxSpans, 0)
	for _, f := range found[:min(len(found), maxSpans)] {
		shown := ambiguity{trees.input.locate(f.Span), f.Rule, string(f.Cause), f.Cause.Advice(), nil}
		for _, r := range f.Readings[:min(len(f.Readings), maxReadings)] {
			svg, nodes, _ := trees.draw(r.Tree) // or none, if it is too large
			shown.Readings = append(shown.Readings, reading{r.Line, draw.Shorten(r.Source, 60), svg, nodes, shareOf(r.Probability)})
		}
		a.Ambiguities = append(a.Ambiguities, shown)
	}
}

// pick returns the parse with an index, or the nearest that there is.
func (a *answer) pick(forest *nd.Forest[query.Parse], index string) (grammar.Tree, error) {
	k, one := new(big.Int), big.NewInt(1)
	if _, ok := k.SetString(index, 10); !ok || k.Sign() < 0 {
		k = new(big.Int)
	}
	n, finite := forest.Count()
	if finite && k.Cmp(n) >= 0 {
		k.Sub(n, one)
	}
	p, err := forest.Nth(k)
	if err != nil && !finite && k.Sign() > 0 {
		return a.pick(forest, "0")
	} else if err != nil {
		return p.Tree, err
	}
	next := new(big.Int).Add(k, one)
	a.Index = k.String()
	if finite {
		a.Last = next.Cmp(n) == 0
	} else {
		_, err := forest.Nth(next)
		a.Last = err != nil
	}
	return p.Tree, nil
}
