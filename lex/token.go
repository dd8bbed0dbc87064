package lex

import (
	"unsafe"

	"github.com/ambi/ambi/nd"
)

// A Token is a piece of a text. Its value is to be had from its [Class].
type Token struct {
	Text string

	// Where it begins, counted as in [nd.SyntaxError].
	Offset, Line, Column int

	// Lexing is mostly the filling of memory with tokens, so all else is behind one pointer.
	kind *kind
}

// A kind is what the tokens of one rule in one text share. If the rule converts, each
// token has a copy, which is the head of a cell.
type kind struct {
	rule   *rule
	origin *origin
	number uint8 // of the rule in its lexer, modulo 256
}

// A cell is a kind, and the value of one token.
type cell[T any] struct {
	kind
	value T
}

// valueOf returns the value in the cell that k is the head of, which has to be a cell[T].
func valueOf[T any](k *kind) T { return (*cell[T])(unsafe.Pointer(k)).value }

// A converter makes the cell of a token.
type converter func(text string) (*kind, error)

// converterOf returns a converter by f, which allocates many cells at a time.
func converterOf[T any](f func(string) (T, error), k kind) converter {
	var spare []cell[T]
	size := 1
	return func(text string) (*kind, error) {
		v, err := f(text)
		if len(spare) == 0 {
			spare, size = make([]cell[T], size), min(2*size, 256)
		}
		c := &spare[0]
		c.kind, c.value, spare = k, v, spare[1:]
		return &c.kind, err
	}
}

// invalid is the rule of the tokens that have an Err. Their value makes that when it
// is asked for, since to find its line takes a pass over the text.
var invalid = new(rule)

// String returns the token's text.
func (t Token) String() string { return t.Text }

// Source returns the text that t was cut from, and where. It makes tokens
// [nd.Located], so that a parser's errors point into that text.
func (t Token) Source() (text string, at nd.Span) {
	if o := t.origin(); o != nil {
		text = o.text
	}
	return text, nd.Span{Start: t.Offset, End: t.Offset + len(t.Text)}
}

// Err returns nil, unless t is one of the tokens that [Lexer.Partial] makes of a
// mistake. Then it returns a [*nd.SyntaxError] that says what is wrong.
func (t Token) Err() error {
	if t.rule() != invalid {
		return nil
	}
	return valueOf[func() error](t.kind)()
}

func (t *Token) rule() *rule {
	if t.kind == nil {
		return nil
	}
	return t.kind.rule
}

func (t *Token) origin() *origin {
	if t.kind == nil {
		return nil
	}
	return t.kind.origin
}
