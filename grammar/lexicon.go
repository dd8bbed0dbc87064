package grammar

import (
	"strconv"

	"github.com/ambi/ambi/grammar/internal/lexer"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// A lexicon is a [syntax.Lexicon] once it is linked. Its blanks are tokens like any
// other, and the rules say where they may come, since in XQuery's <a> (: b :)</a>
// they are no blanks at all.
type lexicon struct {
	ranks      map[string]int     // by the name of a token
	delimiters map[string][]*rule // likewise
	spaced     map[*syntax.Expr]bool
	margins    bool // blanks may begin and end the input
}

// hasLexicon reports whether r's file leaves nothing about its tokens to be inferred.
func (r *rule) hasLexicon() bool { return r.file != nil && r.file.Lexicon != nil }

func tokenName(e *syntax.Expr) string {
	if e.Kind == syntax.Literal {
		return strconv.Quote(e.Text)
	}
	return e.Text
}

func (l *linker) linkLexicon() error {
	f := l.files[0]
	if f.Lexicon == nil {
		return nil
	}
	l.lexicon = &lexicon{ranks: map[string]int{}, delimiters: map[string][]*rule{}, spaced: map[*syntax.Expr]bool{}}
	for _, d := range f.Lexicon.Delimiters {
		r, err := l.declared(f, "", d.Before)
		if err != nil {
			return err
		}
		l.lexicon.delimiters[tokenName(d.Token)] = append(l.lexicon.delimiters[tokenName(d.Token)], r)
	}
	for _, def := range f.Rules {
		if r := l.named(def.Name); l.skip != nil && !r.token && !def.Adjacent && r != l.skip {
			l.lexicon.space(def.Body, true)
			l.lexicon.margins = l.lexicon.margins || r == l.start
		}
	}
	return l.lexicon.rank(f)
}

// space lets blanks come before each symbol of e but the first of a rule, whose
// blanks are its caller's to allow.
func (x *lexicon) space(e *syntax.Expr, first bool) {
	switch e.Kind {
	case syntax.Literal, syntax.Name:
		x.spaced[e] = !first
	case syntax.Not: // which shares its kid with the arm before
	default:
		for i, kid := range e.Kids {
			x.space(kid, first && (e.Kind == syntax.Alt || i == 0 && e.Max >= 0))
		}
	}
}

// rank puts each token above all that it is preferred to.
func (x *lexicon) rank(f *syntax.File) error {
	const longestChain = 100
	for changed := true; changed; {
		changed = false
		for _, p := range f.Lexicon.Preferences {
			winner, least := tokenName(p.Winner), x.ranks[tokenName(p.Loser)]+1
			if least > longestChain {
				return errorAt(f, p.Loser.At, "the preferences of %s go round in a circle, or %d deep", tokenName(p.Loser), longestChain)
			}
			if x.ranks[winner] < least {
				x.ranks[winner], changed = least, true
			}
		}
	}
	return nil
}

// isSpaced reports whether the skip rule may come before e, any number of times.
func (x *lexicon) isSpaced(e *syntax.Expr) bool { return x != nil && x.spaced[e] }

func (x *lexicon) hasMargins() bool { return x != nil && x.margins }

// describe returns t as the lexer knows it. Where no preference decides, a keyword wins.
func (x *lexicon) describe(t *token, symbol cfg.Symbol) lexer.Token {
	described := lexer.Token{Matcher: t.Matcher, Symbol: symbol}
	if x != nil {
		described.Rank, described.IfExpected = 2*x.ranks[t.name], !t.keyword
	}
	if t.keyword {
		described.Rank++
	}
	return described
}

// delimited returns m for a token that ends only where it may.
func (s *speller) delimited(name string, m lexer.Matcher) lexer.Matcher {
	if s.lexicon == nil {
		return lexer.Bounded(m)
	}
	for _, r := range s.lexicon.delimiters[name] {
		m = lexer.Before(m, s.compiler.compile(r))
	}
	return m
}

// blanks returns the fragment that passes over all the blanks that come next.
func (c *compiler[I]) blanks() fragment {
	blank := graph.Named(graph.Label, "", c.use(c.precedence().symbolOf(c.skip)).node)
	many := graph.Detailed(graph.Repeat, graph.Detail{Max: graph.Unbounded}, blank)
	return counted(graph.New(graph.Determ, graph.New(graph.Drop, many)), 0)
}

// orEmpty returns the terminal for t or else, where t can match nothing, that.
func (t *token) orEmpty(terminal *graph.Node) *graph.Node {
	isEmpty := func(_ *meter.Meter, _ *graph.Input, start, end int) bool { return start == end }
	empty := graph.New(graph.Layout, graph.Detailed(graph.Check, graph.Detail{Permits: isEmpty}, t.spelling))
	return graph.New(graph.Determ, graph.New(graph.Alt, terminal, graph.Named(graph.Label, t.name, empty)))
}
