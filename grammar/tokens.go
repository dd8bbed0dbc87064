package grammar

import (
	"cmp"
	"strings"
	"sync"

	"github.com/ambi/ambi/grammar/internal/lexer"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/nd"
)

// byTokens reports whether the grammar is read as a lexer and a parser would: see [Tokens].
func (g *Grammar) byTokens() bool { return g.lexical != nil }

// A token is a terminal for the lexer: a literal, or a lexical rule.
type token struct {
	lexer.Matcher
	name     string
	spelling *graph.Node // matches all that it does, character by character
	keyword  bool
	text     string // of a literal

	hasLexicon bool // the file says more of it than its spelling

	automaton func() *automaton.Automaton // returns nil unless it is regular
}

// scan returns the terminal for t, which matches by a function.
func (t *token) scan(match func(in *graph.Input, pos int) int) *graph.Node {
	n := graph.Detailed(graph.Scan, graph.Detail{Min: 1, Class: t.First, Scan: match, Spelling: t.spelling})
	if !t.hasLexicon {
		n.Meaning = t.spelling
	}
	if t.text == "" && t.automaton != nil {
		n.Automaton = t.automaton()
	}
	n.Text = t.name
	return n
}

// A speller makes tokens, each once.
type speller struct {
	characters
	compiler *compiler[string]
	literals map[terminal]*token
	rules    map[*rule]*token
	err      error // about the first that cannot be run
}

func newSpeller(a characters) *speller {
	return &speller{characters: a, compiler: newCompiler[string](a.Grammar, a), literals: map[terminal]*token{}, rules: map[*rule]*token{}}
}

func (s *speller) literal(e *syntax.Expr) *token {
	key := terminal{e.Text, e.Fold}
	if s.literals[key] == nil {
		m := lexer.Literal(e.Text, func(r rune) []graph.Range { return s.cases(e, r) })
		s.literals[key] = &token{Matcher: s.delimited(tokenName(e), m), name: tokenName(e), spelling: s.plain(nil, e), keyword: true,
			text: e.Text, hasLexicon: s.lexicon != nil, automaton: sync.OnceValue(func() *automaton.Automaton { return automatonOf(s.patternOf(nil, e).exact()) })}
	}
	return s.literals[key]
}

// spellings returns the tokens for a literal and its aliases.
func (s *speller) spellings(e *syntax.Expr) []*token {
	tokens := []*token{s.literal(e)}
	for _, alias := range s.aliases[e.Text] {
		tokens = append(tokens, s.literal(&syntax.Expr{Kind: syntax.Literal, Text: alias, Fold: e.Fold}))
	}
	return tokens
}

func (s *speller) rule(r *rule) *token {
	if s.rules[r] == nil {
		t := s.longestOfRule(r)
		t.Matcher, t.name, t.keyword = s.delimited(r.name, t.Matcher), r.name, s.lexical.traits[r].keyword
		s.rules[r], t.hasLexicon = t, s.lexicon != nil
	}
	return s.rules[r]
}

func (s *speller) longestOfRule(r *rule) *token {
	if len(r.alternatives) == 1 && r.alternatives[0].Kind == syntax.Regexp {
		return s.longestOf(r.file, r.alternatives[0])
	}
	p := s.newPattern()
	p.rule(r)
	t := s.longest(s.compiler.compile(r), p.exact())
	if r.hasLexicon() && p.exact() == nil {
		if arms := s.differences(r); arms != nil {
			t.Match = lexer.LongestDifference(arms)
		}
	}
	return t
}

func (s *speller) longestOf(f *syntax.File, e *syntax.Expr) *token {
	node := s.compiler.expr(f, e).node
	s.compiler.finish()
	if e.Kind == syntax.Regexp { // which has just the match that it prefers
		return s.longest(node, &automaton.Pattern{Source: e.Text})
	}
	return s.longest(node, s.patternOf(f, e).exact())
}

// longest returns a token for the longest match of node, by an automaton if it has a pattern.
func (s *speller) longest(node *graph.Node, pattern *automaton.Pattern) *token {
	a := automatonOf(pattern)
	t := &token{spelling: graph.New(graph.Drop, node), automaton: func() *automaton.Automaton { return a }}
	if a != nil {
		t.Matcher = lexer.Regular(a)
		return t
	}
	var err error
	t.Matcher, err = lexer.Longest(t.spelling)
	s.err = cmp.Or(s.err, err)
	return t
}

// automatonOf returns nil if there is no pattern, or its automaton would be too large.
func automatonOf(pattern *automaton.Pattern) (a *automaton.Automaton) {
	if pattern != nil {
		a, _ = automaton.Compile(*pattern)
	}
	return a
}

// lookahead is the alphabet of what a grammar of tokens only looks at. Such a token
// need not be one that can come next, so the lexer is not asked.
type lookahead struct{ *speller }

func (a lookahead) terminal(f *syntax.File, e *syntax.Expr) *graph.Node {
	if e.Kind != syntax.Literal {
		return a.characters.terminal(f, e)
	}
	t := a.literal(e)
	return t.scan(t.Match)
}

func (a lookahead) whole(r *rule) *graph.Node {
	if !r.token || r.plugged != nil {
		return nil
	}
	t := a.rule(r)
	if r.hasLexicon() && a.lexical.traits[r].optional {
		return t.orEmpty(t.scan(t.Match))
	}
	return t.scan(t.Match)
}

// lexed is the alphabet whose terminals are the tokens that the lexer has chosen.
type lexed struct {
	*speller
	lexer   *lexer.Lexer
	symbols map[*token]cfg.Symbol
}

func (g *Grammar) compileTokens(text characters) nd.Text[Tree] {
	s := newSpeller(text)
	var matchers []lexer.Matcher
	var blanks []*graph.Node
	for _, blank := range s.blanks() {
		matchers, blanks = append(matchers, blank.Matcher), append(blanks, blank.node())
	}
	plain := s.lowerToTokens()
	c := newCompiler[string](g, lexed{s, lexer.New(&plain.Grammar, plain.tokens, matchers), plain.symbols})
	c.aside = newCompiler[string](g, lookahead{s})
	root := c.compile(g.start)
	if g.lexicon.hasMargins() {
		root = graph.New(graph.Seq, c.blanks().node, root, c.blanks().node)
		c.finish()
	}
	if s.err != nil {
		root = graph.Named(graph.Invalid, s.err.Error())
	}
	return nd.Layout(matching(graph.New(graph.Alt, blanks...)), c.treeOf(root))
}

func (a lexed) chosen(t *token) *graph.Node {
	l := a.lexer
	symbol, expected := a.symbols[t]
	if !expected { // it is repeated no times
		return graph.New(graph.Fail)
	}
	n := t.scan(func(in *graph.Input, pos int) int { return t.end(l, symbol, in, pos) })
	n.Token, n.Rank = chosenToken{t, l}, t.rank()
	return n
}

// end returns that of t at pos, if a lexer that knows it by a symbol has chosen it, or else -1.
func (t *token) end(l *lexer.Lexer, symbol cfg.Symbol, in *graph.Input, pos int) int {
	if in.Uncut {
		return t.Match(in, pos)
	}
	return l.End(in, pos, symbol)
}

func (t *token) rank() graph.Rank {
	if t.keyword {
		return graph.KeywordRank
	}
	return graph.NameRank
}

// A chosenToken is a [graph.Token].
type chosenToken struct {
	*token
	lexer *lexer.Lexer
}

func (t chosenToken) Lexer() any { return t.lexer }

func (t chosenToken) MayTie(other graph.Token) bool {
	switch u := other.(chosenToken); {
	case t.keyword != u.keyword, t.text != "" && u.text != "" && !strings.EqualFold(t.text, u.text), !t.MayBeginLike(u.Matcher):
		return false
	default:
		return t.automaton() == nil || u.automaton() == nil || t.automaton().Meets(u.automaton())
	}
}

func (a lexed) terminal(_ *syntax.File, e *syntax.Expr) *graph.Node {
	var nodes []*graph.Node
	for _, t := range a.spellings(e) {
		nodes = append(nodes, a.chosen(t))
	}
	if len(nodes) == 1 {
		return nodes[0]
	}
	return graph.New(graph.Alt, nodes...)
}

func (a lexed) whole(r *rule) *graph.Node {
	if !r.token || r.plugged != nil {
		return nil
	}
	node := a.chosen(a.rule(r))
	if r.hasLexicon() && a.lexical.traits[r].optional {
		return a.rule(r).orEmpty(node)
	}
	if a.lexical.traits[r].optional {
		return graph.New(graph.Determ, graph.New(graph.Alt, node, graph.New(graph.Empty)))
	}
	return node
}

// token has a Plug make its value, from the text that the lexer has chosen.
func (a lexed) token(r *rule, body *graph.Node) *graph.Node {
	if r.plugged == nil {
		return body
	}
	t, l, symbol := a.rule(r), a.lexer, a.symbols[a.rule(r)]
	isChosen := func(_ *meter.Meter, in *graph.Input, start, end int) bool { return t.end(l, symbol, in, start) == end }
	return graph.New(graph.Layout, graph.New(graph.Determ, graph.Detailed(graph.Check, graph.Detail{Permits: isChosen, Rank: t.rank()}, body)))
}
