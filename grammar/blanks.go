package grammar

import (
	"regexp"
	"slices"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/lexer"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// matching returns the parser of a node that leaves nothing.
func matching(node *graph.Node) nd.Text[string] {
	return nd.Text[string](typed.New[string](node, func(*value.Builder) string { return "" }))
}

// node returns the terminal for a blank.
func (t *token) node() *graph.Node {
	if t.spelling.Kind == graph.Char { // which the engines skip by a table
		return t.spelling
	}
	return t.scan(t.Match)
}

// blanks returns what is skipped between tokens, in the order in which it is tried.
func (s *speller) blanks() (blanks []*token) {
	if s.lexicon != nil { // whose own blanks are tokens
		return s.commentTokens()
	}
	if s.skip == nil {
		return append([]*token{s.whiteSpace()}, s.commentTokens()...)
	}
	if s.skip.alternatives == nil {
		blanks = append(blanks, s.longestOfRule(s.skip))
	}
	for _, e := range s.skip.alternatives {
		blanks = append(blanks, s.longestOf(s.skip.file, e))
	}
	return append(blanks, s.commentTokens()...)
}

// whiteSpace matches a character of it, other than one that a token of line ends begins with.
func (s *speller) whiteSpace() *token {
	var ranges []graph.Range
	for _, span := range unicode.White_Space.R16 {
		for r := rune(span.Lo); r <= rune(span.Hi); r += rune(span.Stride) {
			if !slices.ContainsFunc(s.lexical.tokens, func(t *rule) bool { return s.lexical.traits[t].lineEnd && s.rule(t).First.Has(r) }) {
				ranges = append(ranges, graph.Range{Lo: r, Hi: r})
			}
		}
	}
	space := char("space", ranges...)
	return &token{Matcher: lexer.Matcher{First: space.Class, Match: space.Match}, spelling: space}
}

// commentTokens returns the comments, those with the longest openings first.
func (a characters) commentTokens() (tokens []*token) {
	longestFirst := func(c, d syntax.Comment) int { return len(d.Open) - len(c.Open) }
	for _, c := range slices.SortedStableFunc(slices.Values(a.comments), longestFirst) {
		tokens = append(tokens, a.comment(c))
	}
	return tokens
}

func (a characters) comment(c syntax.Comment) *token {
	mark := &syntax.Expr{Kind: syntax.Literal, Text: c.Open}
	open := lexer.Bounded(lexer.Literal(c.Open, func(r rune) []graph.Range { return a.cases(mark, r) }))
	pattern := `[^\r\n]*`
	if c.Close != "" {
		pattern = `(?s:.*?)` + regexp.QuoteMeta(c.Close)
	}
	if a.foldCase {
		pattern = "(?i)" + pattern
	}
	rest := typed.Parser[string, string](nd.Regexp(pattern)).Node()
	for rest.Kind != graph.Scan {
		rest = rest.Kids[0]
	}
	match := func(in *graph.Input, pos int) int {
		if end := open.Match(in, pos); end >= 0 {
			return rest.Match(in, end)
		}
		return -1
	}
	return &token{Matcher: lexer.Matcher{First: open.First, Match: match}, name: "comment", spelling: graph.New(graph.Seq, a.plain(nil, mark), rest)}
}
