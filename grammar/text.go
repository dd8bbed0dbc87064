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
	wordEnd *graph.Node
}

func (g *Grammar) characters() characters {
	a := characters{g, map[string][]string{}, map[*syntax.File]bool{}, g.wordEnd()}
	aliases := g.files[0].Aliases
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		a.aliases[aliases[alias]] = append(a.aliases[aliases[alias]], alias)
	}
	for _, f := range g.files {
		a.octets[f], a.octets[f.Library] = isOfOctets(f), isOfOctets(f)
	}
	return a
}

func (g *Grammar) compileText() nd.Text[Tree] {
	if g.antlr != nil {
		return g.compileANTLR(g.start)
	}
	a := g.characters()
	if g.byTokens() {
		return g.compileTokens(a)
	}
	c := newCompiler[string](g, a)
	p := c.parser(g.start)
	var blanks []nd.Text[string]
	if g.skipsSpace() {
		blanks = append(blanks, matching(nodeOf(nd.Space())))
	}
	if g.skip != nil {
		blanks = append(blanks, matching(nodeOf(c.parser(g.skip))))
	}
	for _, comment := range a.commentTokens() {
		blanks = append(blanks, matching(comment.node()))
	}
	if blanks == nil {
		return p
	}
	return nd.Layout(nd.Alt(blanks...), p)
}

// skipsSpace reports whether white space is a blank, though no rule says so.
func (g *Grammar) skipsSpace() bool {
	return g.words || g.skip == nil && g.files[0].Spaced && !hasLiteral(g.files[0], func(text string) bool { return strings.ContainsFunc(text, unicode.IsSpace) })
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

// wordEnd matches before white space, a comment or the end of the input.
func (g *Grammar) wordEnd() *graph.Node {
	ends := []*graph.Node{nodeOf(nd.Space())}
	for _, comment := range g.comments {
		ends = append(ends, nodeOf(nd.Token(comment.Open)))
	}
	return nodeOf(nd.Not(nd.Right(nd.Not(matching(graph.New(graph.Alt, ends...))), nd.Any())))
}

func (a characters) terminal(f *syntax.File, e *syntax.Expr) *graph.Node {
	node := a.plain(f, e)
	if a.words {
		word := func(spelling *graph.Node) *graph.Node {
			return graph.New(graph.Layout, graph.New(graph.Seq, spelling, a.wordEnd))
		}
		spellings := []*graph.Node{word(node)}
		for _, alias := range a.aliases[e.Text] {
			spellings = append(spellings, word(nodeOf(nd.Token(alias))))
		}
		if len(spellings) == 1 {
			return spellings[0]
		}
		return graph.New(graph.Alt, spellings...)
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
	case !a.folds(e):
		return typed.Parser[string, string](nd.Token(e.Text)).Node()
	}
	var chars []*graph.Node
	for _, r := range e.Text {
		chars = append(chars, char(strconv.Quote(string(r)), a.cases(e, r)...))
	}
	return graph.Named(graph.Label, strconv.Quote(e.Text), graph.New(graph.Seq, chars...))
}

// folds reports whether a literal matches in other cases too.
func (g *Grammar) folds(e *syntax.Expr) bool {
	return e.Fold || g.foldCase && strings.ContainsFunc(e.Text, func(r rune) bool { return unicode.SimpleFold(r) != r })
}

// cases returns the characters that r matches in a literal. A notation's own
// literals of any case know only that of ASCII.
func (g *Grammar) cases(e *syntax.Expr, r rune) []graph.Range {
	all := []graph.Range{{Lo: r, Hi: r}}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if g.foldCase || e.Fold && max(r, other) < utf8.RuneSelf {
			all = append(all, graph.Range{Lo: other, Hi: other})
		}
	}
	return all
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
	high := graph.Detailed(graph.Scan, graph.Detail{Min: 1, Class: anyInvalid, Meaning: char("", e.Ranges...), Scan: func(in *graph.Input, pos int) int {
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

func (characters) whole(*rule) *graph.Node { return nil }

func (a characters) plug(_ string, p nd.Text[any]) nd.Text[any] {
	if a.words {
		return nd.Left(p, matching(a.wordEnd))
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
