// Package query is what the command and the playground ask of a grammar file:
// parses, counts, sentences and ambiguities. Input and answers are always text,
// whether the grammar reads characters or words.
package query

import (
	"fmt"
	"iter"
	"math/big"
	"slices"
	"sync"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A Parse is a tree, and what is left of the input.
type Parse struct {
	Tree grammar.Tree
	Rest string
	Cost float64 // if it comes from a weighted forest
}

// A Parser answers questions about the parses of a text.
type Parser interface {
	// Forest returns all the parses.
	Forest(text string, opts ...nd.RunOption) (*nd.Forest[Parse], error)
	// WeightedForest returns them with their costs.
	WeightedForest(text string, opts ...nd.RunOption) (*nd.WeightedForest[Parse], error)
	// List gives what the forest's All would, without making a forest.
	List(text string, opts ...nd.RunOption) iter.Seq2[Parse, error]
	// Count returns the forest's count, or nil if that is infinite. It keeps no parse.
	Count(text string, opts ...nd.RunOption) (*big.Int, error)
	// MayCycle reports whether a list may leave out parses in which a rule derives itself.
	MayCycle() bool
	// Shared returns the nodes of the forest, with spans in bytes.
	Shared(text string, opts ...nd.RunOption) ([]chart.Shared, error)
}

// NewParser returns the parser for g's complete parses, or for those of all prefixes.
func NewParser(g *grammar.Grammar, prefixes bool) Parser {
	if g.ByWords() {
		return newParser(g.WordParser(), prefixes, grammar.SplitWords, wordSpan)
	}
	return newParser(g.Parser(), prefixes, func(text string) string { return text }, textSpan)
}

func textSpan(text string, at nd.Span) (string, nd.Span) { return text, at }

// wordSpan returns the text that words were cut from, and where some of them are.
func wordSpan(words []grammar.Word, at nd.Span) (text string, span nd.Span) {
	if at.End > 0 {
		text, span = words[at.End-1].Source()
		span.Start = span.End
	}
	if at.Start < at.End {
		_, first := words[at.Start].Source()
		span.Start = first.Start
	}
	return text, span
}

// A parser is a Parser whose grammar reads input of type I.
type parser[I any] struct {
	trees      nd.Parser[I, Parse]
	just       func() nd.Parser[I, Parse] // Just(trees)
	recogniser nd.Parser[I, struct{}]     // trees, without building them
	split      func(string) I
	span       func(I, nd.Span) (string, nd.Span) // gives the text, and the span in bytes
}

func newParser[I string | []grammar.Word](start nd.Parser[I, grammar.Tree], prefixes bool,
	split func(string) I, span func(I, nd.Span) (string, nd.Span)) *parser[I] {
	p := &parser[I]{trees: nd.Map(start, func(t grammar.Tree) Parse { return Parse{Tree: t} }), split: split, span: span}
	if prefixes {
		p.trees = nd.Map2(start, nd.Until(nd.Fail[I, bool]()), func(t grammar.Tree, rest I) Parse {
			text, at := span(rest, nd.Span{End: len(rest)})
			return Parse{Tree: t, Rest: text[at.Start:at.End]}
		})
	}
	p.just = sync.OnceValue(func() nd.Parser[I, Parse] { return nd.Just(p.trees) })
	p.recogniser = nd.As(p.trees, struct{}{})
	return p
}

// input returns what to parse for text, and opts with that counted as memory.
func (p *parser[I]) input(text string, opts []nd.RunOption) (I, []nd.RunOption) {
	in := p.split(text)
	if words, ok := any(in).([]grammar.Word); ok {
		opts = append(slices.Clip(opts), Holding(meter.Bytes(words)))
	}
	return in, opts
}

func (p *parser[I]) Forest(text string, opts ...nd.RunOption) (*nd.Forest[Parse], error) {
	in, opts := p.input(text, opts)
	return p.trees.Forest(in, opts...)
}

func (p *parser[I]) WeightedForest(text string, opts ...nd.RunOption) (*nd.WeightedForest[Parse], error) {
	in, opts := p.input(text, opts)
	return p.trees.WeightedForest(in, opts...)
}

func (p *parser[I]) Count(text string, opts ...nd.RunOption) (*big.Int, error) {
	in, opts := p.input(text, opts)
	forest, err := p.recogniser.Forest(in, opts...)
	if err != nil {
		return nil, err
	}
	n, _ := forest.Count()
	return n, nil
}

func (p *parser[I]) MayCycle() bool {
	planned, err := plan.Of(typed.Parser[I, Parse](p.just()).Node(), plan.Variant{})
	return err != nil || planned.HasCycles
}

func (p *parser[I]) List(text string, opts ...nd.RunOption) iter.Seq2[Parse, error] {
	return func(yield func(Parse, error) bool) {
		in, opts := p.input(text, opts)
		for result, err := range p.just().Results(in, opts...) {
			if !yield(result.Value, err) {
				return
			}
		}
	}
}

// maxShared is about as many nodes and edges as Graphviz can lay out.
const maxShared = 50_000

func (p *parser[I]) Shared(text string, opts ...nd.RunOption) (nodes []chart.Shared, err error) {
	if _, err := p.Forest(text, opts...); err != nil {
		return nil, err
	}
	in, r, fits := p.split(text), engine.New(), false
	for _, o := range opts {
		typed.Option(o).Apply(&r.Options)
	}
	input, length := graph.Input{Text: text}, len(text)
	if words, ok := any(in).([]grammar.Word); ok {
		input, length = graph.Input{Tokens: words}, len(words)
	}
	r.Options.Force = engine.UseChart
	err = meter.Catch(func() {
		r.Open(typed.Parser[I, Parse](p.trees).Node(), true, input, length)
		nodes, fits = r.Forest(false).Query().Shared(maxShared)
	})
	if _, limited := err.(*meter.Exceeded); limited || err == nil && !fits {
		return nil, fmt.Errorf("the forest is too large to draw: the limit is %d nodes and edges", maxShared)
	}
	for i, n := range nodes {
		_, at := p.span(in, nd.Span{Start: n.Start, End: n.End})
		nodes[i].Start, nodes[i].End = at.Start, at.End
	}
	return nodes, err
}

// Terse has a syntax error say only where, for a caller that will not show it.
var Terse = nd.RunOption(typed.Terse)

// Holding counts bytes of the caller's towards a run's MaxMemory.
func Holding(bytes int) nd.RunOption {
	return nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Held += bytes }))
}
