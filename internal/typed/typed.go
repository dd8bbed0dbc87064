// Package typed has the insides of the public parser types. Those are defined
// over the types here, so that this module's packages can convert them and
// look in, and other programs cannot.
package typed

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A Parser is a node, and a function that makes a T of what the node leaves on
// the value stacks.
//
// That function is not part of the node, so that a combinator can wrap it in
// another at no cost in the trace. Only where the value has to wait, as in a
// choice or a list, is it run as an action and its result pushed.
type Parser[I, T any] struct {
	_    [0]*I
	node *graph.Node
	take func(*value.Builder) T
	form form // a fifth field would keep a Parser out of registers
}

// A form is what is known of a take function.
type form uint8

const (
	pops    form = 1 + iota // node leaves just the T, and take pops it
	decodes                 // it gives the character in the span that node leaves
)

// New returns the parser that matches node and gets its value from take.
func New[I, T any](node *graph.Node, take func(*value.Builder) T) Parser[I, T] {
	return Parser[I, T]{node: node, take: take}
}

// Stacked returns the parser that matches node, which leaves a T.
func Stacked[I, T any](node *graph.Node) Parser[I, T] {
	return Parser[I, T]{node: node, take: value.StackOf[T]().Take, form: pops}
}

// Char returns the parser that matches a Char, and gives the character.
func Char(char *graph.Node) Parser[string, rune] {
	return Parser[string, rune]{node: graph.New(graph.Span, char), take: takeRune, form: decodes}
}

func takeRune(b *value.Builder) rune {
	r, _ := utf8.DecodeRuneInString(b.PopText())
	return r
}

// Node returns what p matches. It is nil for the zero Parser.
func (p Parser[I, T]) Node() *graph.Node { return p.node }

// Take returns the function that makes p's value, once Node has been replayed.
func (p Parser[I, T]) Take() func(*value.Builder) T { return p.take }

// IsStacked reports whether Take only pops a T.
func (p Parser[I, T]) IsStacked() bool { return p.form == pops }

// With returns p with another node, which leaves the same on the stacks.
func (p Parser[I, T]) With(node *graph.Node) Parser[I, T] {
	p.node = node
	return p
}

// Pushed returns a node that matches p and leaves just its value.
func (p Parser[I, T]) Pushed() *graph.Node {
	if p.form == pops {
		return p.node
	}
	if isSpanOfChar(p.node) {
		return p.pushedForEach()
	}
	stack, take := value.StackOf[T](), p.take
	return graph.Then(p.node, func(b *value.Builder) {
		v := take(b)
		stack.In(b).Push(v)
	})
}

func isSpanOfChar(n *graph.Node) bool {
	for n != nil && n.Kind == graph.Label {
		n = n.Kids[0]
	}
	return n != nil && n.Kind == graph.Span && n.Detail == nil && n.Kids[0] != nil && n.Kids[0].Kind == graph.Char
}

// pushedForEach is Pushed for one character. A repetition can then record a whole run of them at once.
func (p Parser[I, T]) pushedForEach() *graph.Node {
	n := graph.Named(graph.Act, graph.EachChar, p.node)
	if p.form == decodes {
		n.Action = value.PushRunes
		return n
	}
	stack, take := value.StackOf[T](), p.take
	n.Action = func(b *value.Builder) {
		for span := b.PopSpan(); span.Start < span.End; {
			_, size := utf8.DecodeRuneInString(b.Text[span.Start:span.End])
			b.PushSpan(span.Start, span.Start+size)
			v := take(b)
			stack.In(b).Push(v)
			span.Start += size
		}
	}
	return n
}

// Item returns the parser of one token that accept allows. If lexicon is not
// nil, those are the tokens that have key in it.
func Item[S any](name string, accept func(S) bool, lexicon graph.Lexicon, key any) Parser[[]S, S] {
	scan := graph.Detailed(graph.Scan, graph.Detail{Min: 1, Lexicon: lexicon, Key: key, Scan: func(in *graph.Input, pos int) int {
		if tokens := in.Tokens.([]S); pos < len(tokens) && accept(tokens[pos]) {
			return pos + 1
		}
		in.SawEnd = in.SawEnd || pos == len(in.Text)
		return -1
	}})
	scan.Text = name
	return New[[]S](graph.New(graph.Span, scan), func(b *value.Builder) S { return b.Tokens.([]S)[b.PopSpan().Start] })
}

// An Option changes the settings of a run.
type Option struct{ apply func(*engine.Options) }

// NewOption returns the option that calls apply.
func NewOption(apply func(*engine.Options)) Option { return Option{apply} }

// Apply changes the settings, unless o is the zero Option.
func (o Option) Apply(to *engine.Options) {
	if o.apply != nil {
		o.apply(to)
	}
}

// Terse has a syntax error say only where, for a caller that will not show it.
var Terse = NewOption(func(o *engine.Options) { o.Terse = true })
