package grammar

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// characters is the alphabet of a parser of text.
type characters struct {
	*Grammar
	aliases map[string][]string   // by word
	octets  map[*syntax.File]bool // the files whose classes are of bytes
}

func (g *Grammar) compileText() nd.Text[Tree] {
	a := characters{g, map[string][]string{}, map[*syntax.File]bool{}}
	aliases := g.files[0].Aliases
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		a.aliases[aliases[alias]] = append(a.aliases[aliases[alias]], alias)
	}
	for _, f := range g.files {
		a.octets[f], a.octets[f.Library] = isOfOctets(f), isOfOctets(f)
	}
	c := newCompiler[string](g, a)
	p := c.parser(g.start)
	switch {
	case g.skip != nil && g.words:
		return nd.Layout(nd.Alt(nd.Matched(nd.Space()), nd.Matched(c.parser(g.skip))), p)
	case g.skip != nil:
		return nd.Layout(c.parser(g.skip), p)
	case g.words, g.files[0].Spaced && !hasLiteral(g.files[0], func(text string) bool { return strings.ContainsFunc(text, unicode.IsSpace) }):
		return nd.Layout(nd.Space(), p)
	}
	return p
}

func hasLiteral(f *syntax.File, such func(string) bool) bool {
	return f.Has(func(e *syntax.Expr) bool { return e.Kind == syntax.Literal && such(e.Text) })
}

// isOfOctets reports whether f is ABNF with no value above 255. Such a grammar
// is about bytes, as those of HTTP and of UTF-8 itself are.
func isOfOctets(f *syntax.File) bool {
	return f.Notation == "abnf" && !f.Has(func(e *syntax.Expr) bool {
		return e.Kind == syntax.Class && e.Ranges[len(e.Ranges)-1].Hi > 0xFF
	})
}

func nodeOf[I, T any](p nd.Parser[I, T]) *graph.Node {
	return graph.New(graph.Drop, typed.Parser[I, T](p).Node())
}

var wordEnd = nd.Not(nd.Right(nd.Not(nd.Space()), nd.Any()))

func (a characters) terminal(f *syntax.File, e *syntax.Expr) *graph.Node {
	node := a.plain(f, e)
	if a.words {
		spellings := []*graph.Node{node}
		for _, alias := range a.aliases[e.Text] {
			spellings = append(spellings, nodeOf(nd.Token(alias)))
		}
		node = graph.New(graph.Seq, graph.New(graph.Alt, spellings...), nodeOf(wordEnd))
	}
	if node.Kind == graph.Seq || node.Kind == graph.Label {
		return graph.New(graph.Layout, node)
	}
	return node
}

func (a characters) plain(f *syntax.File, e *syntax.Expr) *graph.Node {
	switch {
	case e.Kind == syntax.Regexp:
		return nodeOf(a.regexps[e.Text])
	case e.Kind == syntax.Class && a.readsOctets(f, e):
		return octet(e)
	case e.Kind == syntax.Class:
		return char(e.Text, e.Ranges...)
	case !e.Fold:
		return typed.Parser[string, string](nd.Token(e.Text)).Node()
	}
	var chars []*graph.Node
	for _, r := range e.Text {
		other := otherCase(r)
		chars = append(chars, char(strconv.Quote(string(r)), graph.Range{Lo: r, Hi: r}, graph.Range{Lo: other, Hi: other}))
	}
	return graph.Named(graph.Label, strconv.Quote(e.Text), graph.New(graph.Seq, chars...))
}

// otherCase returns r as it is, unless it is an ASCII letter.
func otherCase(r rune) rune {
	if r < utf8.RuneSelf && unicode.IsLetter(r) {
		return r ^ ('a' - 'A')
	}
	return r
}

// readsOctets reports whether a class has bytes beyond ASCII, and not characters.
func (a characters) readsOctets(f *syntax.File, class *syntax.Expr) bool {
	return a.octets[f] && class.Ranges[len(class.Ranges)-1].Hi >= utf8.RuneSelf
}

func char(name string, ranges ...graph.Range) *graph.Node {
	n := graph.Detailed(graph.Char, graph.Detail{Class: graph.Union(slices.Clone(ranges)...)})
	n.Text = name
	return n
}

// octet matches a byte of a class that goes beyond ASCII.
func octet(e *syntax.Expr) *graph.Node {
	class := &graph.Class{Ranges: e.Ranges}
	anyInvalid := graph.Union(graph.Range{Lo: utf8.RuneError, Hi: utf8.RuneError}) // which any high byte may be
	high := graph.Detailed(graph.Scan, graph.Detail{Min: 1, Class: anyInvalid, Scan: func(in *graph.Input, pos int) int {
		in.SawEnd = in.SawEnd || pos == len(in.Text)
		if pos < len(in.Text) && in.Text[pos] >= utf8.RuneSelf && class.Has(rune(in.Text[pos])) {
			return pos + 1
		}
		return -1
	}})
	high.Text = e.Text
	return graph.New(graph.Alt, char(e.Text, graph.Range{Lo: e.Ranges[0].Lo, Hi: utf8.RuneSelf - 1}), high)
}

func (characters) token(_ *rule, body *graph.Node) *graph.Node { return graph.New(graph.Layout, body) }

func (a characters) plug(_ string, p nd.Text[any]) nd.Text[any] {
	if a.words {
		return nd.Left(p, wordEnd)
	}
	return p
}

func (characters) attach(s *store, b *value.Builder) { s.text, s.base = b.Text, b.Base }

func (characters) part(in *graph.Input, start, end int) graph.Input {
	return graph.Input{Text: in.Text[start:end]}
}

func (a characters) difference(f *syntax.File, e *syntax.Expr) (*automaton.Difference, bool) {
	kept, excluded := a.patternOf(f, e.Kids[0]), a.patternOf(f, e.Kids[1])
	if a.words || excluded.matchesMore || excluded.splitsCharacters {
		return nil, false
	}
	d, err := automaton.Subtract(kept.String(), excluded.String())
	if err != nil {
		d, _ = automaton.Subtract(`(?s:.*)`, excluded.String())
	}
	return d, !kept.splitsCharacters
}
