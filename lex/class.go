package lex

import (
	"regexp"
	"strconv"
	"unique"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A Rule is a [Class] of any type, or a separator from [Skip].
type Rule interface{ definition() *rule }

type rule struct {
	name, pattern string
	text          unique.Handle[string] // of a Literal
	skip          bool
	converter     func(kind) converter // nil if the value is the text
	fault         string               // why New must refuse the rule, if it must
}

func (r *rule) definition() *rule { return r }

// key is the same for two rules if they are one, or literals of one text.
func (r *rule) key() any {
	if r != nil && r.text != (unique.Handle[string]{}) {
		return r.text
	}
	return r
}

// A Class is a kind of token, whose values have type T.
type Class[T any] struct{ rule *rule }

func (c Class[T]) definition() *rule { return c.rule }

// Literal is the class of the one token text. Errors call it by that, quoted.
// Two calls with one text give the same class, which is not so for [Regexp].
func Literal(text string) Class[string] {
	return Class[string]{&rule{name: strconv.Quote(text), pattern: regexp.QuoteMeta(text), text: unique.Make(text)}}
}

// Regexp is the class of the tokens that match pattern, with their text as
// their value. Errors call it name.
//
// The syntax is that of package regexp, without ^, $, \b and their like. A
// pattern matches as much as it can, unless it has a non-greedy operator, as in
// /\*.*?\*/; then it matches what package regexp would.
func Regexp(name, pattern string) Class[string] {
	return Class[string]{&rule{name: name, pattern: pattern}}
}

// Convert is [Regexp] with values that f makes of the text. An error from f
// stops the lexer at that token.
func Convert[T any](name, pattern string, f func(text string) (T, error)) Class[T] {
	if f == nil {
		return Class[T]{&rule{name: name, pattern: pattern, fault: "Convert needs a function"}}
	}
	return Class[T]{&rule{name: name, pattern: pattern, converter: func(k kind) converter { return converterOf(f, k) }}}
}

// Skip is a separator: what matches pattern ends a token, and is left out.
func Skip(pattern string) Rule { return &rule{name: "separator", pattern: pattern, skip: true} }

// Value returns the value of t, if t is of this class.
func (c Class[T]) Value(t Token) (v T, ok bool) {
	if c.rule == nil || t.rule().key() != c.rule.key() {
		return v, false
	}
	return c.value(&t), true
}

// value is Value for a token that is known to be of this class.
func (c Class[T]) value(t *Token) T {
	if c.rule.converter != nil {
		return valueOf[T](t.kind)
	}
	if text, ok := any(&t.Text).(*T); ok {
		return *text
	}
	return *new(T)
}

// Parser matches one token of this class, and gives its value. For package
// det, pass it to det.From.
func (c Class[T]) Parser() nd.Parser[[]Token, T] {
	node := typed.Parser[[]Token, Token](c.Token()).Node()
	return nd.Parser[[]Token, T](typed.New[[]Token](node, func(b *value.Builder) T {
		return c.value(&b.Tokens.([]Token)[b.PopSpan().Start])
	}))
}

// Token is [Class.Parser], but gives the token itself.
func (c Class[T]) Token() nd.Parser[[]Token, Token] {
	if c.rule == nil {
		return nd.Parser[[]Token, Token]{}
	}
	key := c.rule.key()
	return nd.Parser[[]Token, Token](typed.Item(c.rule.name, func(t Token) bool { return t.rule().key() == key }, byClass{}, key))
}

// byClass is the lexicon in which the key of a token is that of its rule.
type byClass struct{}

func (byClass) Encode(tokens any, codes map[any]byte, out []byte) {
	var known [256]struct { // by the number of a kind, which spares a look-up for each token
		rule *rule
		code byte
	}
	list := tokens.([]Token)
	for i := range list {
		k := list[i].kind
		if k == nil {
			continue
		}
		entry := &known[k.number]
		if entry.rule != k.rule {
			entry.rule, entry.code = k.rule, codes[k.rule.key()]
		}
		out[i] = entry.code
	}
}
