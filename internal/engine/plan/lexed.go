package plan

import (
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

var errMixed = &Error{Reason: "a grammar with a lexer of its own reads the whole text as tokens, " +
	"so it cannot be combined with a parser of characters, a Layout or a Bind"}

func (l *lowering) findLexer(root *graph.Node, variant Variant) {
	lexed := graph.FindLexed(root)
	if lexed == nil {
		return
	}
	l.plan.Lexer = lexed.Lexicon
	if lexed.First != nil && !variant.AsWritten && variant.Mode == (Mode{}) && graph.FindFirst(root, variant.Complete) == lexed {
		l.first, l.plan.OnlyFirst = lexed, true
	}
}

// lexed returns the node for source in a plan that reads a lexer's tokens, or nil if that is lowered as in any other.
func (l *lowering) lexed(source *graph.Node, mode Mode) *Node {
	switch source.Kind {
	case graph.Lexed:
		if source.Lexicon != l.plan.Lexer {
			return l.reject(errMixed)
		}
		start := l.slotted(Span, graph.New(graph.Span), mode, l.make(Empty, mode))
		kid := source.Kids[0]
		if source == l.first {
			kid = source.First
		}
		return l.seq(mode, l.slotted(Act, graph.Then(nil, source.Action), mode, start), l.node(kid, mode))
	case graph.Span:
		return l.slotted(Act, graph.Then(nil, spanInText), mode, l.span(source, mode))
	case graph.Scan:
		if source.Types == nil && !source.AnySymbol && (l.first == nil || source != l.first.First.Kids[0]) {
			return l.reject(errMixed)
		}
	case graph.Literal, graph.Char, graph.Layout, graph.Lines, graph.Bind:
		return l.reject(errMixed)
	}
	return nil
}

func spanInText(b *value.Builder) {
	span := b.PopSpan()
	b.PushSpan(b.Lexed.(*tokenizer.Tokens).Cover(span.Start, span.End))
}
