// Package subject puts to a grammar file the questions that the command and the
// playground ask, whether its input is text or words.
package subject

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
}

// A Subject is a grammar's parser.
type Subject interface {
	Forest(text string, opts ...nd.RunOption) (*nd.Forest[Parse], error)
	// List gives what the forest's All would, without making a forest.
	List(text string, opts ...nd.RunOption) iter.Seq2[Parse, error]
	// Count returns the forest's count, or nil if that is infinite. It keeps no parse.
	Count(text string, opts ...nd.RunOption) (*big.Int, error)
	// MayCycle reports whether a list may leave out parses in which a rule derives itself.
	MayCycle() bool
	// Shared returns the nodes of the forest, with spans in bytes.
	Shared(text string, opts ...nd.RunOption) ([]chart.Shared, error)
}

// New returns the subject for g's complete parses, or for those of all prefixes.
func New(g *grammar.Grammar, prefixes bool) Subject {
	if g.ByWords() {
		return newSubject(g.WordParser(), prefixes, grammar.SplitWords, wordSpan)
	}
	return newSubject(g.Parser(), prefixes, func(text string) string { return text }, func(text string, at nd.Span) (string, nd.Span) { return text, at })
}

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

type subject[I any] struct {
	parser nd.Parser[I, Parse]
	just   func() nd.Parser[I, Parse]
	silent nd.Parser[I, struct{}]
	split  func(string) I
	span   func(I, nd.Span) (string, nd.Span)
}

func newSubject[I string | []grammar.Word](p nd.Parser[I, grammar.Tree], prefixes bool,
	split func(string) I, span func(I, nd.Span) (string, nd.Span)) *subject[I] {
	s := &subject[I]{parser: nd.Map(p, func(t grammar.Tree) Parse { return Parse{Tree: t} }), split: split, span: span}
	if prefixes {
		s.parser = nd.Map2(p, nd.Until(nd.Fail[I, bool]()), func(t grammar.Tree, rest I) Parse {
			text, at := span(rest, nd.Span{End: len(rest)})
			return Parse{t, text[at.Start:at.End]}
		})
	}
	s.just = sync.OnceValue(func() nd.Parser[I, Parse] { return nd.Just(s.parser) })
	s.silent = nd.As(s.parser, struct{}{})
	return s
}

// input returns what to parse for text, and opts with that counted as memory.
func (s *subject[I]) input(text string, opts []nd.RunOption) (I, []nd.RunOption) {
	in := s.split(text)
	if words, ok := any(in).([]grammar.Word); ok {
		opts = append(slices.Clip(opts), Holding(meter.Bytes(words)))
	}
	return in, opts
}

func (s *subject[I]) Forest(text string, opts ...nd.RunOption) (*nd.Forest[Parse], error) {
	in, opts := s.input(text, opts)
	return s.parser.Forest(in, opts...)
}

func (s *subject[I]) Count(text string, opts ...nd.RunOption) (*big.Int, error) {
	in, opts := s.input(text, opts)
	forest, err := s.silent.Forest(in, opts...)
	if err != nil {
		return nil, err
	}
	n, _ := forest.Count()
	return n, nil
}

func (s *subject[I]) MayCycle() bool {
	p, err := plan.Of(typed.Parser[I, Parse](s.just()).Node(), plan.Variant{})
	return err != nil || p.HasCycles
}

func (s *subject[I]) List(text string, opts ...nd.RunOption) iter.Seq2[Parse, error] {
	return func(yield func(Parse, error) bool) {
		in, opts := s.input(text, opts)
		for result, err := range s.just().Results(in, opts...) {
			if !yield(result.Value, err) {
				return
			}
		}
	}
}

// maxShared is about as many nodes and edges as Graphviz can lay out.
const maxShared = 50_000

func (s *subject[I]) Shared(text string, opts ...nd.RunOption) (nodes []chart.Shared, err error) {
	if _, err := s.Forest(text, opts...); err != nil {
		return nil, err
	}
	in, r, fits := s.split(text), engine.New(), false
	for _, o := range opts {
		typed.Option(o).Apply(&r.Options)
	}
	input, length := graph.Input{Text: text}, len(text)
	if words, ok := any(in).([]grammar.Word); ok {
		input, length = graph.Input{Tokens: words}, len(words)
	}
	r.Options.Force = engine.UseChart
	err = meter.Catch(func() {
		r.Open(typed.Parser[I, Parse](s.parser).Node(), true, input, length)
		nodes, fits = r.Forest().Query().Shared(maxShared)
	})
	if _, limited := err.(*meter.Exceeded); limited || err == nil && !fits {
		return nil, fmt.Errorf("the forest is too large to draw: the limit is %d nodes and edges", maxShared)
	}
	for i, n := range nodes {
		_, at := s.span(in, nd.Span{Start: n.Start, End: n.End})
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
