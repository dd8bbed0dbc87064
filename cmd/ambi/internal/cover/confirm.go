package cover

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/cmd/ambi/internal/bnf"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/nd"
)

// isExact reports whether the grammar is purely context-free, so that a sentence which the
// parser accepts has its derivation among its parses, however many those are.
func (c *coverer) isExact() bool {
	w := c.written
	if c.plain.Inexact || w.Lexed || len(w.Levels) > 0 || w.Spaced && (!w.Words || w.Skip != nil) {
		return false
	}
	for s, productions := range c.plain.Productions {
		for i, p := range productions {
			if slices.ContainsFunc(p.Exprs, func(e *ebnf.Expr) bool {
				return e != nil && (e.Kind == ebnf.Regexp || e.Kind == ebnf.Other || e.Kind == ebnf.End || hasHighBytes(e, p.Rule))
			}) {
				return false
			}
			// The parser takes no round of a repetition that matches nothing. Such a round
			// is no longer than the production after it, which ends the repetition.
			if group, rules := p.Choice.Group, c.Symbols[s].Rules; group != nil && group.Kind == ebnf.Repeat && group.Max != 1 && i == 0 &&
				c.MinOf(rules[0].Parts...) == c.MinOf(rules[1].Parts...) {
				return false
			}
		}
	}
	return true
}

// These bound the work on one sentence, besides some for each byte. Shorter
// sentences can take the place of a packed one, so that is given up early.
const maxSteps, maxStepsPacked = 20_000_000, 500_000

func (d *derivation) limits(text string) []nd.RunOption {
	steps := maxSteps
	if d.wanted != nil {
		steps = maxStepsPacked
	}
	return []nd.RunOption{query.Terse, nd.Context(d.ctx), nd.MaxSteps(steps + 200*len(text))}
}

func isLimit(err error) bool {
	_, is := errors.AsType[*nd.LimitError](err)
	return is
}

func isFatal(err error) bool {
	_, is := errors.AsType[*nd.GrammarError](err)
	return is
}

// parse returns the first parse of text.
func (d *derivation) parse(text string) (tree grammar.Tree, err error) {
	for p, err := range d.parser.List(text, d.limits(text)...) {
		return p.Tree, err
	}
	return tree, errors.New("no parse")
}

var errTooLong = errors.New("a sentence with it is too long to write")

// confirm returns a text of d that the parser accepts, if it can one that makes a choice, or else nil.
func (c *coverer) confirm(d *derivation, needed bnf.Choice) (best *sentence, err error) {
	if d.expansions > maxExpansions {
		return nil, errTooLong
	}
	for _, text := range d.texts() {
		tree, err := d.parse(text)
		if isLimit(err) {
			return best, err
		}
		if err != nil {
			continue
		}
		s := &sentence{text, map[bnf.Choice]bool{}}
		if c.exact {
			s.add(d.choices)
			return s, nil
		}
		r := reading{d, s}
		r.rule(c.written.Start, tree)
		r.otherParses(needed)
		if best == nil || len(s.choices) > len(best.choices) || s.choices[needed] {
			best = s
		}
		if s.choices[needed] {
			break
		}
	}
	return best, nil
}

func (s *sentence) add(choices []bnf.Choice) {
	for _, choice := range choices {
		s.choices[choice] = true
	}
}

// A reading notes the choices that the parses of a sentence make.
type reading struct {
	*derivation
	sentence *sentence
}

// otherParses looks for a choice in the first few parses, and then in some that are drawn at random.
func (r reading) otherParses(needed bnf.Choice) {
	const few = 32
	text, listed := r.sentence.text, 0
	if r.sentence.choices[needed] {
		return
	}
	for p, err := range r.parser.List(text, r.limits(text)...) {
		if err != nil || r.sentence.choices[needed] || listed == few {
			break
		}
		listed++
		r.rule(r.written.Start, p.Tree)
	}
	if listed < few {
		return
	}
	forest, err := r.parser.Forest(text, r.limits(text)...)
	for i := 0; i < few && err == nil && !r.sentence.choices[needed]; i++ {
		var p query.Parse
		p, err = forest.Sample(r.random)
		if err == nil {
			r.rule(r.written.Start, p.Tree)
		}
	}
}

// rule reads a node. A tree shows nothing within a lexer's token, so there it
// goes by how a token of that kind and text was derived.
func (r reading) rule(rule *ebnf.Rule, node grammar.Tree) {
	if rule.Token && r.written.Lexed {
		r.sentence.add(r.tokens[spelling{rule, node.Text()}])
		return
	}
	m := match{r, node.Children(), map[[2]int]bool{}, map[child]bool{}}
	m.production(cfg.Place{Parent: r.plain.ByRule[rule], Rule: int32(node.Alternative())}, 0)
}

// A match finds the ways in which the children of a node fit its alternative,
// since groups and repetitions have no nodes of their own.
type match struct {
	reading
	children []grammar.Tree
	fits     map[[2]int]bool // by helper, and the index of its first child
	read     map[child]bool
}

type child struct {
	index int
	rule  *ebnf.Rule
}

// production reports whether the children from an index on are a production, and if so notes its choices.
func (m match) production(at cfg.Place, index int) bool {
	p := &m.plain.Productions[at.Parent][at.Rule]
	var named []child
	ended := false
	for i, e := range p.Exprs {
		switch {
		case e == nil:
			ended = m.helper(m.parts(at)[i].Symbol, index)
			index = -1
		case e.Kind == ebnf.Action, index == len(m.children) && e.Kind == ebnf.End:
		case index == len(m.children) || !m.isOf(m.children[index], e):
			return false
		default:
			if e.Rule != nil {
				named = append(named, child{index, e.Rule})
			}
			index++
		}
	}
	if !ended && index != len(m.children) {
		return false
	}
	m.sentence.choices[p.Choice] = true
	for _, c := range named {
		if !m.read[c] {
			m.read[c] = true
			m.rule(c.rule, m.children[c.index])
		}
	}
	return true
}

func (m match) helper(s cfg.Symbol, index int) bool {
	key := [2]int{int(s), index}
	fits, known := m.fits[key]
	if known {
		return fits
	}
	m.fits[key] = false // for a round that matches nothing
	for i, p := range m.plain.Productions[s] {
		if !fits || !p.Choice.Group.Greedy {
			fits = m.production(cfg.Place{Parent: s, Rule: int32(i)}, index) || fits
		}
	}
	m.fits[key] = fits
	return fits
}

// isOf reports whether a node can be what a name or a terminal has matched.
func (c *coverer) isOf(node grammar.Tree, e *ebnf.Expr) bool {
	text := node.Text()
	switch {
	case e.Kind == ebnf.Other:
		return node.TokenType() != "" && text != "" && !slices.ContainsFunc(e.Kids, func(kid *ebnf.Expr) bool { return c.isOf(node, kid) })
	case e.Kind == ebnf.Name:
		return e.Rule.Origin != ebnf.Undefined && (cmp.Or(node.Rule(), node.TokenType()) == e.Rule.Name || node.Rule() == "" && e.Rule.Origin == ebnf.Inline)
	case node.Rule() != "", e.Kind == ebnf.Prose:
		return false
	case e.Kind == ebnf.End && text == "":
		return true
	case e.Kind == ebnf.Regexp:
		return c.speller.Matches(e, text)
	case e.Kind == ebnf.Class:
		char, size := utf8.DecodeRuneInString(text)
		if len(text) == 1 {
			char = rune(text[0])
		}
		return size == len(text) && (&graph.Class{Ranges: e.Ranges}).Has(char)
	}
	return text == e.Text || e.Fold && strings.EqualFold(text, e.Text)
}
