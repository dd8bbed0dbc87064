package view

import (
	"math"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// A parser with a lexer of its own is seen as a grammar of tokens. The code of a token is
// its type, and above that which of the type's texts it has, which no letter tells.

const variantShift = 16

func typeOf(code rune) tokenizer.Type { return tokenizer.Type(code) }

// lexedTerminal returns the symbol for a Scan of the types that the lexer can give.
func (l *lowering[I]) lexedTerminal(n *graph.Node, m mode) cfg.Symbol {
	if l.emitted == nil {
		l.emitted = l.vocabulary.lexer.Emitted()
		l.note("which tokens the lexer cannot give one after another", mode{})
	}
	types := graph.Union(graph.Range{Hi: rune(len(l.emitted) - 1)})
	if n.Types != nil {
		types = n.Types
	}
	var ranges []graph.Range
	for _, r := range types.Ranges {
		for t := r.Lo; t <= r.Hi; t++ {
			if l.emitted[t] {
				ranges = append(ranges, graph.Range{Lo: t, Hi: t})
			}
		}
	}
	if ranges == nil {
		l.noteUnmatched("the token "+n.Text+", which the lexer never gives", m)
		return l.define()
	}
	return l.class(graph.Union(ranges...).Ranges)
}

func (v *vocabulary[I]) writeLexed(codes []rune) I {
	words := make([]tokenizer.Word, len(codes))
	for i, code := range codes {
		words[i] = tokenizer.Word{Type: typeOf(code), Variant: int(code>>variantShift) % tokenizer.Variants, Blank: int(code>>variantShift) / tokenizer.Variants}
	}
	return any(v.lexer.Write(words)).(I)
}

func (v *vocabulary[I]) tokenize(input I) *tokenizer.Tokens {
	tokens := new(tokenizer.Tokens)
	meter.Catch(func() { // a text that takes more has no tokens to go by
		tokens = v.lexer.Tokenize(&meter.Meter{MaxSteps: 1 << 30, MaxMemory: 1 << 30, MaxDepth: math.MaxInt}, any(input).(string), nil)
	})
	return tokens
}

func (v *vocabulary[I]) readLexed(input I) (codes []rune) {
	for _, t := range v.tokenize(input).Types {
		codes = append(codes, rune(t))
	}
	return codes
}

// Lexer returns the parser's own, or nil.
func (v *vocabulary[I]) Lexer() *tokenizer.Lexer { return v.lexer }

// IsLexed reports whether codes are the tokens of a text.
func (v *vocabulary[I]) IsLexed() bool { return v.lexer != nil }

// TokensBefore returns how many tokens of such a text come before an offset.
func (v *vocabulary[I]) TokensBefore(input I, offset int) int {
	return v.tokenize(input).Before(offset)
}
