package lex_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

func TestPartialIsAllUpToTheFirstMistakeAndLosesNoText(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"let", "é世", "1", "99999999999999999999", "=", " ", "\t", "\r", "\n", "?", "\xff", "abcdefghijk"}
	for range 500 {
		var text, joined string
		for range r.IntN(30) {
			text += pieces[r.IntN(len(pieces))]
		}
		tokens, i := lexer.Partial(text), 0
		for token, err := range lexer.All(text) {
			if fmt.Sprint(err) != fmt.Sprint(tokens[i].Err()) || err == nil && token.Text != tokens[i].Text {
				t.Fatalf("%q: token %d is %q, %v, and by All %q, %v", text, i, tokens[i], tokens[i].Err(), token, err)
			}
			i++
		}
		for _, token := range tokens {
			joined += token.Text
			if at := nd.ErrorAt(text, nd.Span{Start: token.Offset}, nil); at.Line != token.Line || at.Column != token.Column {
				t.Fatalf("%q: %q is at %d:%d, not %d:%d", text, token, at.Line, at.Column, token.Line, token.Column)
			}
		}
		if want := strings.Join(strings.Fields(text), ""); joined != want {
			t.Fatalf("the tokens of %q are %q", text, tokens)
		}
	}
}

func TestSourceSpans(t *testing.T) {
	tokens, _ := lexer.Tokens(" ab  = 12 ")
	for at, want := range map[[2]int][2]int{{0, 3}: {1, 9}, {1, 2}: {5, 6}, {0, 0}: {1, 1}, {1, 1}: {3, 3}, {3, 3}: {9, 9}, {-1, 7}: {1, 9}, {2, 1}: {6, 6}} {
		if got := nd.SourceSpan(tokens, nd.Span{Start: at[0], End: at[1]}); [2]int{got.Start, got.End} != want {
			t.Errorf("%v: got %v, want %v", at, got, want)
		}
	}
	if got := nd.SourceSpan(tokens[:0], nd.Span{End: 1}); got != (nd.Span{}) {
		t.Errorf("without tokens: got %v", got)
	}
}

func TestTokensAreNotCopiedOverAndOver(t *testing.T) {
	text := strings.Repeat("let a = b\n", 50_000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	tokens, _ := lexer.Tokens(text)
	runtime.ReadMemStats(&after)
	if size := uint64(len(tokens)) * uint64(unsafe.Sizeof(tokens[0])); after.TotalAlloc-before.TotalAlloc > size*3/2 {
		t.Errorf("%d bytes for tokens of %d", after.TotalAlloc-before.TotalAlloc, size)
	}
}

// Up to 255 classes each have a byte of their own in a parser, and beyond that they share.
func TestEveryClassIsToldFromEveryOther(t *testing.T) {
	for _, n := range []int{255, 256, 600} {
		var rules []lex.Rule
		var parsers []nd.Parser[[]lex.Token, string]
		var text string
		for i := range n {
			class := lex.Literal(fmt.Sprint(i, ";"))
			rules, parsers, text = append(rules, class), append(parsers, class.Parser()), text+fmt.Sprint(i, ";")
		}
		tokens, _ := lex.MustNew(rules...).Tokens(text)
		p := nd.Sequence(parsers...)
		if _, err := p.First(tokens); err != nil {
			t.Errorf("%d classes: %v", n, err)
		}
		for _, other := range append(slices.Clone(tokens[1:]), lex.Token{}) {
			if _, err := p.First(append([]lex.Token{other}, tokens[1:]...)); err == nil {
				t.Errorf("%d classes: %q passes for the first", n, other)
			}
		}
	}
}
