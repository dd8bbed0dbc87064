package grammar

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A Word is a token for [Grammar.WordParser].
type Word struct {
	Text string

	offset int
	source *string // nil unless it comes from SplitWords
}

// String returns the word's text.
func (w Word) String() string { return w.Text }

// Source makes words [nd.Located], so that errors point into their text.
func (w Word) Source() (text string, at nd.Span) {
	if w.source == nil {
		return w.Text, nd.Span{End: len(w.Text)}
	}
	return *w.source, nd.Span{Start: w.offset, End: w.offset + len(w.Text)}
}

// SplitWords cuts text into words at white space.
func SplitWords(text string) []Word {
	count, offset := 0, 0
	for range strings.FieldsSeq(text) {
		count++
	}
	words := make([]Word, 0, count)
	for word := range strings.FieldsSeq(text) {
		offset += strings.IndexFunc(text[offset:], func(r rune) bool { return !unicode.IsSpace(r) })
		words = append(words, Word{word, offset, &text})
		offset += len(word)
	}
	return words
}

// ByWords reports whether the terminals are words, with only white space
// between them. [Grammar.WordParser] then gives what [Grammar.Parser] does.
func (g *Grammar) ByWords() bool { return g.words && g.skip == nil && g.comments == nil }

// WordParser returns a parser that takes each terminal to be a word, and whose
// input comes from [SplitWords]. On a large vocabulary it is several times faster
// than [Grammar.Parser], and what explores it counts lengths in words.
func (g *Grammar) WordParser() nd.Parser[[]Word, Tree] { return g.wordParser() }

func (g *Grammar) compileWords() nd.Parser[[]Word, Tree] {
	if g.antlr != nil {
		return nd.Parser[[]Word, Tree](typed.Stacked[[]Word, Tree](graph.Named(graph.Invalid, "a grammar for ANTLR has a lexer of its own, and does not read words")))
	}
	v := &vocabulary{g, g.files[0].Aliases}
	c := newCompiler[[]Word](g, v)
	return c.treeOf(withTable(c.compile(g.start), c, v))
}

// wordsOf returns the terminals that a literal stands for: none if it is
// empty, and several if it has several words.
func (g *Grammar) wordsOf(e *syntax.Expr) []*syntax.Expr {
	if e.Text != "" && (!g.words || !strings.ContainsFunc(e.Text, unicode.IsSpace)) {
		return []*syntax.Expr{e}
	}
	return splitLiteral(e)
}

func splitLiteral(e *syntax.Expr) (words []*syntax.Expr) {
	for word := range strings.FieldsSeq(e.Text) {
		words = append(words, &syntax.Expr{Kind: syntax.Literal, Text: word, Fold: e.Fold, At: e.At})
	}
	return words
}

// A vocabulary is the alphabet of a parser of words, and their lexicon.
type vocabulary struct {
	grammar *Grammar
	aliases map[string]string
}

func (v *vocabulary) key(w Word) Word { return v.keyOf(cmp.Or(v.aliases[w.Text], w.Text)) }

func (v *vocabulary) keyOf(literal string) Word {
	if v.grammar.foldCase {
		literal = strings.ToLower(strings.ToUpper(literal))
	}
	return Word{Text: literal}
}

// Agrees makes v a [graph.Normalizer].
func (v *vocabulary) Agrees(other graph.Lexicon) bool {
	return v.grammar.sameWords(other.(*vocabulary).grammar)
}

// sameWords reports whether each word that both grammars know is the same terminal to both.
func (g *Grammar) sameWords(other *Grammar) bool {
	if g == other {
		return true
	}
	for _, pair := range [][2]*Grammar{{g, other}, {other, g}} {
		own, theirs := pair[0].files[0].Aliases, pair[1].files[0].Aliases
		for alias, name := range own {
			if theirs[alias] != name && (pair[1].knows()(Word{Text: alias}) || pair[1].knows()(Word{Text: name})) {
				return false
			}
		}
	}
	return g.foldCase == other.foldCase
}

func (v *vocabulary) Encode(tokens any, codes map[any]byte, out []byte) {
	for i, w := range tokens.([]Word) {
		out[i] = codes[v.key(w)]
	}
}

func (v *vocabulary) terminal(f *syntax.File, e *syntax.Expr) *graph.Node {
	if e.Kind == syntax.Literal && (!e.Fold || v.grammar.foldCase) {
		key := v.keyOf(e.Text)
		item := typed.Item(strconv.Quote(e.Text), func(w Word) bool { return v.key(w).Text == key.Text }, v, key)
		return item.Node().Kids[0] // without the span for its value
	}
	whole := nd.Text[any](typed.New[string](characters{Grammar: v.grammar}.plain(f, e), func(*value.Builder) any { return nil }))
	return nodeOf(v.plug(e.String(), whole))
}

func (*vocabulary) token(_ *rule, body *graph.Node) *graph.Node { return graph.New(graph.Layout, body) }

func (*vocabulary) whole(*rule) *graph.Node { return nil }

func (v *vocabulary) plug(name string, p nd.Text[any]) nd.Parser[[]Word, any] {
	whole := nd.Option(nd.Just(p))
	values := func(w Word) []any {
		for result, err := range whole.Results(w.Text) {
			if err == nil {
				return result.Value
			}
		}
		return nil
	}
	word := nd.Label(nd.ItemIf(func(w Word) bool { return len(values(w)) > 0 }), name)
	return nd.Map(word, func(w Word) any { return values(w)[0] })
}

// attach copies the words of the tree, and the one before, which places an empty node.
func (*vocabulary) attach(s *store, b *value.Builder) {
	start, end := s.span(len(s.cells) - 1)
	s.base = max(start-1, 0)
	s.words = append([]Word{}, b.Tokens.([]Word)[s.base:end]...)
}

func (*vocabulary) part(in *graph.Input, start, end int) graph.Input {
	return graph.Input{Tokens: in.Tokens.([]Word)[start:end]}
}

func (*vocabulary) difference(*syntax.File, *syntax.Expr) (*automaton.Difference, bool) {
	return nil, false
}

// cover returns the extent of the words from start to end.
func cover(words []Word, start, end int) extent {
	if end == 0 {
		return extent{}
	}
	last := words[end-1]
	if start == end {
		return extent{start: last.offset + len(last.Text)}
	}
	first := words[start]
	if first.source != nil && first.source == last.source && first.offset <= last.offset {
		return extent{text: (*first.source)[first.offset:min(last.offset+len(last.Text), len(*first.source))], start: first.offset}
	}
	texts := make([]string, end-start)
	for i := range texts {
		texts[i] = words[start+i].Text
	}
	return extent{text: strings.Join(texts, " ")}
}
