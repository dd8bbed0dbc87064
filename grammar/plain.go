package grammar

import (
	"regexp"
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
)

// A plainGrammar is the rules as package cfg analyses them. Symbol i is the rule
// of index i, and has a rule for each alternative, with a part for each symbol in
// that. Groups, repetitions and the like have symbols after those of the rules.
//
// It tells no terminal from another, nor any count above two. A rule that has no
// alternatives matches a terminal, so that one that is not defined is not
// reported again for all that use it.
type plainGrammar struct {
	cfg.Grammar
	targets map[*syntax.Expr]*rule
	spare   []cfg.Part // allocated many at a time

	terminal cfg.Part
	never    cfg.Part                  // matches nothing, not even the empty string
	repeated map[*syntax.Expr]cfg.Part // for the kid of each repetition
}

func (r *rule) symbol() cfg.Symbol { return cfg.Symbol(r.index) }

func (g *Grammar) lower() *plainGrammar {
	p := &plainGrammar{targets: g.targets, repeated: map[*syntax.Expr]cfg.Part{}}
	p.Symbols, p.Letters = make([]cfg.Definition, len(g.rules), len(g.rules)+2), 1
	p.terminal.Symbol = p.Add(cfg.Definition{Letters: cfg.SetOf(0)})
	p.never = p.choice()
	for _, r := range g.rules {
		rules := p.rules(r.alternatives)
		if r.alternatives == nil {
			rules = []cfg.Rule{sequence(p.terminal)}
		}
		p.Symbols[r.symbol()].Rules = rules
		p.Symbols[r.symbol()].NonEmpty = g.byTokens() && g.lexical.isRequired(r)
	}
	return p
}

func sequence(parts ...cfg.Part) cfg.Rule { return cfg.Rule{Parts: parts} }

func (p *plainGrammar) choice(rules ...cfg.Rule) cfg.Part {
	return cfg.Part{Symbol: p.Add(cfg.Definition{Rules: rules})}
}

func (p *plainGrammar) rules(alternatives []*syntax.Expr) []cfg.Rule {
	rules := make([]cfg.Rule, len(alternatives))
	for i, alternative := range alternatives {
		rules[i].Parts = p.parts(alternative.Parts(syntax.Seq))
	}
	return rules
}

func (p *plainGrammar) parts(exprs []*syntax.Expr) []cfg.Part {
	if len(p.spare) < len(exprs) {
		p.spare = make([]cfg.Part, max(len(exprs), 256))
	}
	parts := p.spare[:len(exprs):len(exprs)]
	p.spare = p.spare[len(exprs):]
	for i, e := range exprs {
		parts[i] = p.part(e)
	}
	return parts
}

func (p *plainGrammar) part(e *syntax.Expr) cfg.Part {
	if e.Kind == syntax.Alt {
		return p.choice(p.rules(e.Kids)...)
	}
	kids := p.parts(e.Kids) // arguments too, for the repetitions in them
	switch e.Kind {
	case syntax.Name, syntax.Prose:
		if target := p.targets[e]; target != nil {
			return cfg.Part{Symbol: target.symbol()}
		}
	case syntax.Literal:
		if e.IsEmpty() {
			return p.choice(sequence())
		}
	case syntax.Regexp:
		nullable, _ := regexp.MatchString("^(?:"+e.Text+")$", "") // the linker has compiled it
		if nullable {
			return p.choice(sequence(), sequence(p.terminal))
		}
	case syntax.Seq:
		return p.choice(sequence(kids...))
	case syntax.Repeat:
		p.repeated[e.Kids[0]] = kids[0]
		return p.repetition(kids[0], e.Min, e.Max)
	case syntax.Except: // the second kid is used, but is no part of a match
		rules := []cfg.Rule{sequence(kids[0]), sequence(p.never, kids[1])}
		return cfg.Part{Symbol: p.Add(cfg.Definition{Rules: rules, NonEmpty: e.Kids[1].IsEmpty()})}
	case syntax.Peek, syntax.Not: // the kid is tried here, but is no part of a match
		return p.choice(sequence(), sequence(kids[0], p.never))
	}
	return p.terminal
}

// repetition returns an optional part only for an option, as in x?.
func (p *plainGrammar) repetition(kid cfg.Part, least, most int) cfg.Part {
	switch {
	case most == 0:
		return p.choice(sequence())
	case least == 0 && most == 1:
		return cfg.Part{Symbol: kid.Symbol, Optional: true}
	}
	parts := slices.Repeat([]cfg.Part{kid}, min(least, 2))
	if most != len(parts) {
		many := p.choice()
		p.Symbols[many.Symbol].Rules = []cfg.Rule{sequence(), sequence(kid, many)}
		parts = append(parts, many)
	}
	return p.choice(sequence(parts...))
}
