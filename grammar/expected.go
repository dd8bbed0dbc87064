package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/lexer"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
)

// A tokenGrammar is the rules over tokens, from which the lexer knows what can come
// next. It leaves out what only takes parses away: precedence, lookahead, and the like.
type tokenGrammar struct {
	cfg.Grammar
	speller *speller
	tokens  []lexer.Token
	symbols map[*token]cfg.Symbol
	rules   map[*rule]cfg.Symbol
	todo    []*rule
	blanks  cfg.Symbol // with a lexicon
}

func (s *speller) lowerToTokens() *tokenGrammar {
	g := &tokenGrammar{speller: s, symbols: map[*token]cfg.Symbol{}, rules: map[*rule]cfg.Symbol{}}
	g.Start.Symbol = g.rule(s.start)
	if s.lexicon != nil && s.skip != nil {
		g.blanks = g.repetition(g.rule(s.skip), 0, -1)
	}
	if s.lexicon.hasMargins() {
		g.Start.Symbol = g.choice(cfg.Sequence(g.blanks, g.Start.Symbol, g.blanks))
	}
	for ; len(g.todo) > 0; g.todo = g.todo[1:] {
		rules := g.alternatives(g.todo[0].alternatives)
		g.Symbols[g.rules[g.todo[0]]].Rules = rules
	}
	return g
}

func (g *tokenGrammar) choice(rules ...cfg.Rule) cfg.Symbol {
	return g.Add(cfg.Definition{Rules: rules})
}

func (g *tokenGrammar) terminal(t *token) cfg.Symbol {
	if _, ok := g.symbols[t]; !ok {
		g.symbols[t] = g.Add(cfg.Definition{Letters: cfg.SetOf(g.Letters)})
		g.tokens = append(g.tokens, g.speller.lexicon.describe(t, g.symbols[t]))
		g.Letters++
	}
	return g.symbols[t]
}

func (g *tokenGrammar) rule(r *rule) cfg.Symbol {
	switch _, known := g.rules[r]; {
	case known:
	case r.token && g.speller.lexical.traits[r].optional:
		g.rules[r] = g.choice(cfg.Sequence(g.terminal(g.speller.rule(r))), cfg.Rule{})
	case r.token:
		g.rules[r] = g.terminal(g.speller.rule(r))
	case r.undefined:
		g.rules[r] = g.unknown()
	default:
		g.rules[r], g.todo = g.choice(), append(g.todo, r)
	}
	return g.rules[r]
}

// unknown returns a terminal that is never found, so that an error can name it.
func (g *tokenGrammar) unknown() cfg.Symbol {
	return g.terminal(&token{Matcher: lexer.Matcher{First: graph.Union()}})
}

func (g *tokenGrammar) alternatives(arms []*syntax.Expr) (rules []cfg.Rule) {
	for _, arm := range arms {
		var symbols []cfg.Symbol
		for _, e := range arm.Parts(syntax.Seq) {
			symbols = append(symbols, g.symbol(e))
		}
		rules = append(rules, cfg.Sequence(symbols...))
	}
	return rules
}

func (g *tokenGrammar) symbol(e *syntax.Expr) cfg.Symbol {
	if g.speller.lexicon.isSpaced(e) {
		return g.choice(cfg.Sequence(g.blanks, g.unspaced(e)))
	}
	return g.unspaced(e)
}

func (g *tokenGrammar) unspaced(e *syntax.Expr) cfg.Symbol {
	switch target := g.speller.targets[e]; {
	case target != nil:
		return g.rule(target)
	case e.IsEmpty(), !isPart(e):
		return g.choice(cfg.Rule{})
	case e.Kind == syntax.Literal:
		return g.literal(e)
	case e.Kind == syntax.Seq:
		return g.choice(g.alternatives([]*syntax.Expr{e})...)
	case e.Kind == syntax.Alt:
		return g.choice(g.alternatives(e.Kids)...)
	case e.Kind == syntax.Repeat:
		return g.repetition(g.symbol(e.Kids[0]), e.Min, e.Max)
	case e.Kind == syntax.Except:
		return g.symbol(e.Kids[0])
	}
	return g.unknown()
}

func (g *tokenGrammar) literal(e *syntax.Expr) cfg.Symbol {
	var rules []cfg.Rule
	for _, t := range g.speller.spellings(e) {
		rules = append(rules, cfg.Sequence(g.terminal(t)))
	}
	if g.speller.isEndToken(e) {
		rules = append(rules, cfg.Rule{})
	}
	if len(rules) == 1 {
		return rules[0].Parts[0].Symbol
	}
	return g.choice(rules...)
}

// repetition makes the required rounds by doubling, so that a large count takes few symbols.
func (g *tokenGrammar) repetition(kid cfg.Symbol, least, most int) cfg.Symbol {
	var required []cfg.Symbol
	for n, copies := least, kid; n > 0; n >>= 1 {
		if n&1 == 1 {
			required = append(required, copies)
		}
		if n > 1 {
			copies = g.choice(cfg.Sequence(copies, copies))
		}
	}
	if most < 0 {
		many := g.choice()
		g.Symbols[many].Rules = []cfg.Rule{cfg.Sequence(required...), cfg.Sequence(many, kid)}
		return many
	}
	var rest []cfg.Symbol
	for range most - least {
		rest = []cfg.Symbol{g.choice(cfg.Rule{}, cfg.Sequence(append([]cfg.Symbol{kid}, rest...)...))}
	}
	return g.choice(cfg.Sequence(slices.Concat(required, rest)...))
}
