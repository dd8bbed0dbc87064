package graph

import (
	"reflect"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/text/automaton"
)

// An Input is what the engines read. They choose by the bytes of Text, so a
// slice of tokens comes with a text of one byte per token (see Lexicon).
type Input struct {
	Text   string
	Tokens any // nil for text

	// Cut is how many bytes at the end of Text are a character that a stream has only begun.
	Cut int

	// SawEnd is set once anything has depended on where the input ends.
	SawEnd bool

	// Uncut has a node with a Rank match without asking its lexer, which needs the
	// whole input. The caller then chooses among the tokens.
	Uncut bool

	Scans automaton.Memo // for the regular expressions of one run

	// A Scan that does much work counts it on the run's Meter, and may keep what it learns in Notes.
	Meter *meter.Meter
	Notes any
}

// A Token is a terminal of a lexer that cuts each text in just one way. Tokens are compared with ==.
type Token interface {
	Lexer() any
	// MayTie reports whether one piece of a text may be both this token and another of its lexer.
	MayTie(Token) bool
}

// A Rank says which of two tokens of one length a lexer takes: the higher.
type Rank uint8

const (
	NameRank Rank = 1 + iota
	KeywordRank
)

// A Lexicon sorts tokens by a key. Lexicons are compared with ==.
type Lexicon interface {
	// Encode sets out[i] to the code of the i-th token's key, or to 0.
	Encode(tokens any, codes map[any]byte, out []byte)
}

// A Normalizer is a Lexicon in which several tokens may have one key.
type Normalizer interface {
	// Agrees reports whether another lexicon gives each token that matters to either the same key.
	Agrees(Lexicon) bool
}

// SameKeys reports whether a key means the same tokens in two lexicons, which may be nil.
func SameKeys(a, b Lexicon) bool {
	if a == nil || b == nil {
		return true
	}
	n, normalizes := a.(Normalizer)
	return reflect.TypeOf(a) == reflect.TypeOf(b) && (!normalizes || n.Agrees(b))
}

// A Speller is a Lexicon whose tokens are pieces of text.
type Speller interface {
	// Spell returns the text of the i-th token, and its class if that has other texts too.
	Spell(tokens any, i int) (text, class string)
	// Respell returns a copy of the first n tokens, in which the i-th has another key.
	Respell(tokens any, n, i int, key any) any
}

// A Sampler is a Lexicon that can make up tokens.
type Sampler interface {
	// Samples returns a slice of tokens that have key, which may be empty.
	Samples(key any) any
}

// Match returns the end of the match at pos of n, a Char or a Scan, or -1.
func (n *Node) Match(in *Input, pos int) int {
	if in.Cut > 0 && n.Length == 0 {
		return n.matchBeforeCut(in, pos)
	}
	if n.Kind == Scan {
		return n.Scan(in, pos)
	}
	r, width := utf8.DecodeRuneInString(in.Text[pos:])
	in.SawEnd = in.SawEnd || width == 0
	if width == 0 || !n.Class.Has(r) {
		return -1
	}
	return pos + width
}

// matchBeforeCut is Match for a node that reads characters, to which the input ends before the Cut.
func (n *Node) matchBeforeCut(in *Input, pos int) int {
	text, cut := in.Text, in.Cut
	if pos > len(text)-cut {
		in.SawEnd = true
		return -1
	}
	in.Text, in.Cut = text[:len(text)-cut], 0
	end := n.Match(in, pos)
	in.Text, in.Cut = text, cut
	return end
}
