package playground

import (
	"context"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
)

// A comparison goes with the answer's verdict and, if the grammars differ, its sentence.
type comparison struct {
	Verdict string `json:"verdict"`          // different, same or unknown
	OnlyIn  int    `json:"onlyIn,omitempty"` // 1 or 2, unless only the trees differ
	Checked int    `json:"checked"`
	Sides   []side `json:"sides,omitempty"`
}

// A side is what one of the two grammars makes of the sentence.
type side struct {
	Parsed      bool                  `json:"parsed"`
	Tree        string                `json:"tree,omitempty"`
	Nodes       []node                `json:"nodes,omitempty"`
	Definitions map[string]definition `json:"definitions,omitempty"`
	Problem     *problem              `json:"problem,omitempty"`
}

func compare(ctx context.Context, q question) (a answer) {
	first, second := a.load(ctx, q), a.read(ctx, "other", q.Other)
	if first == nil || second == nil {
		return a
	}
	c, err := query.Compare(ctx, first.Grammar, second.Grammar, query.CompareOptions{MaxLength: MaxText / 4, MaxMemory: maxMemory, Trees: q.Trees})
	if err != nil {
		return a.fail("grammar", text{}, err)
	}
	a.Verdict, a.Comparison = c.Summary, &comparison{Verdict: c.Verdict, OnlyIn: c.OnlyIn, Checked: c.Checked}
	if c.Verdict != "different" {
		return a
	}
	a.Sentence, a.Typed = &c.Sentence, new(spell(c.Sentence, q.InputAs))
	input, err := a.Typed.InputAs.read(a.Typed.Input)
	if err != nil {
		return a.fail("input", text{}, err)
	}
	for i, g := range []*loaded{first, second} {
		s, failure := side{Parsed: c.Trees[i] != nil}, c.Refusal
		if s.Parsed {
			trees := drawer{g: g, input: input, asNodes: q.Nodes}
			s.Tree, s.Nodes, failure = trees.draw(*c.Trees[i])
			s.Definitions = trees.definitions
		}
		if failure != nil {
			s.Problem = new(describe("input", input, failure))
		}
		a.Comparison.Sides = append(a.Comparison.Sides, s)
	}
	return a
}
