package playground

import (
	"bufio"
	"context"
	"errors"
	"math/big"
	"strings"
	"unicode/utf16"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

// An answer is all that the page shows. Its offsets are in UTF-16, as JavaScript's are.
type answer struct {
	Notation string    `json:"notation,omitempty"`
	Start    string    `json:"start,omitempty"`
	Problems []problem `json:"problems,omitempty"`

	Count       string      `json:"count,omitempty"`
	Index       string      `json:"index,omitempty"`
	Last        bool        `json:"last,omitempty"`  // no parse comes after this one
	Tree        string      `json:"tree,omitempty"`  // SVG
	Cost        string      `json:"cost,omitempty"`  // of that tree, if the grammar has any
	Share       string      `json:"share,omitempty"` // its probability among all
	Ambiguities []ambiguity `json:"ambiguities,omitempty"`

	Verdict  string  `json:"verdict,omitempty"`
	Sentence *string `json:"sentence,omitempty"`
}

type span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

type problem struct {
	In      string `json:"in"` // grammar or input
	Warning bool   `json:"warning,omitempty"`
	Message string `json:"message"`
	At      *span  `json:"at,omitempty"`
}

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
	Share       string `json:"share,omitempty"`
}

// What is shown of the warnings, the ambiguous spans, and the readings of each.
const (
	maxWarnings = 10
	maxSpans    = 12
	maxReadings = 4
)

func spanIn(text string, start, end int) *span {
	units := func(offset int) (n int) {
		for _, r := range text[:min(offset, len(text))] {
			n += utf16.RuneLen(r)
		}
		return n
	}
	return &span{units(start), units(end)}
}

func (a *answer) fail(in, text string, err error) answer {
	p := problem{In: in, Message: err.Error()}
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		p.Message, _, _ = strings.Cut(strings.TrimPrefix(p.Message, "grammar:"), "\n")
		p.At = spanIn(text, mistake.Offset, mistake.Offset+len(mistake.Found))
	} else if _, ok := errors.AsType[*nd.GrammarError](err); ok {
		p.In = "grammar"
	} else if _, ok := errors.AsType[*nd.LimitError](err); ok || errors.Is(err, context.DeadlineExceeded) {
		p.Message = "This takes more time or memory than the playground allows. The ambi command allows more."
	}
	a.Problems = append(a.Problems, p)
	return *a
}

func (a *answer) load(ctx context.Context, q question) *grammar.Grammar {
	g, err := grammar.Read("grammar", []byte(q.Grammar), grammar.Context(ctx), grammar.Notation(q.Notation), grammar.Start(q.Start), grammar.Skip(q.Skip))
	if err != nil {
		a.fail("grammar", q.Grammar, err)
		return nil
	}
	a.Notation, a.Start = g.Notation(), g.Start()
	warnings := g.Warnings()
	for _, w := range warnings[:min(len(warnings), maxWarnings)] {
		a.Problems = append(a.Problems, problem{"grammar", true, strings.TrimPrefix(w.Place.String(), "grammar:") + ": " + w.Message, spanIn(q.Grammar, w.Span.Start, w.Span.End)})
	}
	return g
}

func parse(ctx context.Context, q question) (a answer) {
	g := a.load(ctx, q)
	if g == nil {
		return a
	}
	opts := []nd.RunOption{nd.Context(ctx), nd.MaxMemory(maxMemory), nd.MaxSteps(50_000_000)}
	parser := query.NewParser(g, false)
	forest, err := parser.Forest(q.Input, opts...)
	if mistake, none := errors.AsType[*nd.SyntaxError](err); none {
		a.Count = "0"
		a.fail("input", q.Input, err)
		if hint := query.BlameNormalization(parser, q.Input, mistake, opts...); hint != "" {
			a.Problems[len(a.Problems)-1].Message += "; " + hint
		} else if hint := query.BlameWords(g, q.Input); hint != "" {
			a.Problems[len(a.Problems)-1].Message += "; " + hint
		}
		return a
	}
	if err != nil {
		return a.fail("input", q.Input, err)
	}
	count, _ := forest.Count()
	a.Count = query.FormatCount(count)
	var shown grammar.Tree
	if g.HasCosts() {
		shown, err = a.pickWithCost(parser, forest, q, opts)
	} else {
		shown, err = a.pick(forest, q.Index)
	}
	if err == nil {
		a.Tree, err = picture(shown)
	}
	if err != nil {
		a.fail("input", q.Input, err)
	}
	if a.Count == "1" {
		return a
	}
	found, err := g.Explain(q.Input, opts...)
	if err != nil {
		return a.fail("input", q.Input, err)
	}
	for _, f := range found[:min(len(found), maxSpans)] {
		shown := ambiguity{*spanIn(q.Input, f.Span.Start, f.Span.End), f.Rule, string(f.Cause), f.Cause.Advice(), nil}
		for _, r := range f.Readings[:min(len(f.Readings), maxReadings)] {
			tree, _ := picture(r.Tree) // or none, if it is too large
			shown.Readings = append(shown.Readings, reading{r.Line, draw.Shorten(r.Source, 60), tree, shareOf(r.Probability)})
		}
		a.Ambiguities = append(a.Ambiguities, shown)
	}
	return a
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

func picture(t grammar.Tree) (string, error) {
	var svg strings.Builder
	out := bufio.NewWriter(&svg)
	err := draw.SVG(out, []grammar.Tree{t})
	out.Flush()
	return svg.String(), err
}

func search(ctx context.Context, q question) (a answer) {
	g := a.load(ctx, q)
	if g == nil {
		return a
	}
	language, err := query.NewLanguage(g)
	var f query.Finding
	if err == nil {
		f, err = language.Search(ctx, explore.SearchOptions{MaxMemory: maxMemory, MaxLength: MaxText / 4})
	}
	if err != nil {
		return a.fail("grammar", q.Grammar, err)
	}
	a.Verdict = query.Summary(f)
	if f.Verdict == explore.Ambiguous {
		a.Sentence = &f.Sentence
	}
	return a
}
