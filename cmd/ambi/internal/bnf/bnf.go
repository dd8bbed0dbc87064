// Package bnf turns the rules as they are written into plain productions, each of
// which knows where it comes from. It also spells their terminals.
//
// A group or a repetition becomes a helper symbol that takes the rest of its rule with it:
//
//	a ::= b (c | d)* e      a → b H
//	                        H → c H | d H | e
//
// So an LL parser decides just where the rule has a choice, and an LR parser reduces only
// at the end of the rule. Neither gets a conflict that is merely due to the rewriting.
// Lookaheads and exceptions are left out, and a greedy choice is taken for a plain one.
package bnf

import (
	"errors"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/ebnf"
)

// A Grammar has the rules that its start uses. Its terminals have no letters yet.
type Grammar struct {
	cfg.Grammar
	Productions [][]Production // as in Symbols
	ByRule      map[*ebnf.Rule]cfg.Symbol
	Terminals   []Terminal

	Inexact bool // something that can rule out a parse is left out
}

// A Terminal is a symbol, and the first of the expressions that are written like it.
type Terminal struct {
	Symbol cfg.Symbol
	Expr   *ebnf.Expr
}

// A Production says what a rule of the plain grammar stands for.
type Production struct {
	Rule        *ebnf.Rule
	Alternative *ebnf.Expr // of Rule, that it is or lies within
	Choice      Choice
	Exprs       []*ebnf.Expr // by part; nil for a helper
	Level       lr.Level     // of the alternative, when it is taken this way
}

// A Choice is an alternative of a rule or of a group, or a repetition that goes round or ends.
type Choice struct {
	Group *ebnf.Expr // nil for a rule
	Arm   *ebnf.Expr // nil for the end of a repetition
}

// maxSteps bounds the expressions that are visited, each round of a count anew.
const maxSteps = 4_000_000

// New lowers the rules that some lead to. The first is the start. Besides literals, classes and
// the like, the terminals are the names that have no definition, and what isTerminal picks.
func New(g *ebnf.Grammar, isTerminal func(*ebnf.Expr) bool, from ...*ebnf.Rule) (*Grammar, error) {
	l := &lowering{Grammar: &Grammar{ByRule: map[*ebnf.Rule]cfg.Symbol{}}, written: g, isTerminal: isTerminal,
		rests: map[rest]*rest{}, helpers: map[helper]cfg.Symbol{}, terminals: map[terminalKey]cfg.Symbol{}, actions: map[*ebnf.Expr]cfg.Symbol{}}
	for _, r := range from {
		l.rule(r)
	}
	for ; len(l.pending) > 0 && l.steps <= maxSteps; l.pending = l.pending[1:] {
		l.pending[0]()
	}
	if l.steps > maxSteps {
		return nil, errors.New("the grammar is too large once its groups and counts are spelt out")
	}
	l.Start.Symbol = l.ByRule[from[0]]
	return l.Grammar, nil
}

// Add returns a new symbol.
func (g *Grammar) Add(d cfg.Definition, productions ...Production) cfg.Symbol {
	g.Productions = append(g.Productions, productions)
	return g.Grammar.Add(d)
}

type lowering struct {
	*Grammar
	written    *ebnf.Grammar
	isTerminal func(*ebnf.Expr) bool

	rests     map[rest]*rest
	helpers   map[helper]cfg.Symbol
	terminals map[terminalKey]cfg.Symbol
	actions   map[*ebnf.Expr]cfg.Symbol
	pending   []func() // so that no grammar is too deep
	steps     int
}

// A rest is what is left of an alternative: an expression, of which some kids or rounds
// are done, and then another rest.
type rest struct {
	expr *ebnf.Expr
	done int
	next *rest
}

// A helper is an interned rest that begins with a choice, and the precedence of what came before it.
type helper struct {
	rest *rest
	precedence
}

type precedence struct {
	level    lr.Level
	declared bool // by %prec
}

type terminalKey struct {
	kind ebnf.Kind
	text string
	fold bool
	rule *ebnf.Rule
}

// intern returns the one pointer for all the rests that are equal to r.
func (l *lowering) intern(r *rest) *rest {
	if r == nil || l.rests[*r] == r {
		return r
	}
	key := rest{r.expr, r.done, l.intern(r.next)}
	if l.rests[key] == nil {
		l.rests[key] = &key
	}
	return l.rests[key]
}

func (l *lowering) rule(r *ebnf.Rule) cfg.Symbol {
	s, ok := l.ByRule[r]
	if !ok {
		s = l.Add(cfg.Definition{})
		l.ByRule[r], l.pending = s, append(l.pending, func() {
			for _, e := range r.Alternatives {
				l.produce(s, Production{Rule: r, Alternative: e, Choice: Choice{Arm: e}}, &rest{e, 0, nil}, precedence{})
			}
		})
	}
	return s
}

// helper returns the symbol for h, which lies within the alternative of p.
func (l *lowering) helper(h helper, p Production) cfg.Symbol {
	s, ok := l.helpers[h]
	if ok {
		return s
	}
	s = l.Add(cfg.Definition{})
	group, next := h.rest.expr, h.rest.next
	produce := func(arm *ebnf.Expr, left *rest) {
		l.produce(s, Production{Rule: p.Rule, Alternative: p.Alternative, Choice: Choice{group, arm}}, left, h.precedence)
	}
	l.helpers[h], l.pending = s, append(l.pending, func() {
		after := next
		if group.Kind == ebnf.Repeat {
			after = h.rest.afterRound()
		}
		for _, arm := range group.Kids {
			produce(arm, &rest{arm, 0, after})
		}
		if group.Kind == ebnf.Repeat {
			produce(nil, next)
		}
	})
	return s
}

// afterRound returns what is left after one more round of the repetition that r begins with.
func (r *rest) afterRound() *rest {
	if r.expr.Max < 0 && r.done == r.expr.Min {
		return r
	}
	return &rest{r.expr, r.done + 1, r.next}
}

// produce gives s a production for a rest, as far as its first choice.
func (l *lowering) produce(s cfg.Symbol, p Production, left *rest, prec precedence) {
	var parts []cfg.Symbol
	for ; left != nil && l.steps <= maxSteps; l.steps++ {
		e, at := left.expr, left
		left, prec = at.next, l.precedenceAfter(prec, e)
		l.Inexact = l.Inexact || e.Greedy
		switch {
		case e.IsTerminal() || l.isTerminal(e):
			parts, p.Exprs = append(parts, l.terminal(e)), append(p.Exprs, e)
		case e.Kind == ebnf.Name:
			parts, p.Exprs = append(parts, l.rule(e.Rule)), append(p.Exprs, e)
		case e.Kind == ebnf.Action:
			parts, p.Exprs = append(parts, l.action(e, p)), append(p.Exprs, e)
		case e.Kind == ebnf.Seq && at.done < len(e.Kids):
			left = &rest{e.Kids[at.done], 0, &rest{e, at.done + 1, left}}
		case e.Kind == ebnf.Except:
			left, l.Inexact = &rest{e.Kids[0], 0, left}, true
		case e.Kind == ebnf.Peek, e.Kind == ebnf.Not:
			l.Inexact = true
		case e.Kind == ebnf.Repeat && at.done < e.Min:
			left = &rest{e.Kids[0], 0, at.afterRound()}
		case e.Kind == ebnf.Alt, e.Kind == ebnf.Repeat && at.done != e.Max:
			parts, p.Exprs, left = append(parts, l.helper(helper{l.intern(at), prec}, p)), append(p.Exprs, nil), nil
		}
	}
	p.Level = prec.level
	l.Symbols[s].Rules, l.Productions[s] = append(l.Symbols[s].Rules, cfg.Sequence(parts...)), append(l.Productions[s], p)
}

// precedenceAfter follows bison: an alternative has that of its %prec, or else of its last terminal.
func (l *lowering) precedenceAfter(before precedence, e *ebnf.Expr) precedence {
	level := l.written.LevelOf(e)
	switch {
	case e.Prec != nil:
		return precedence{l.written.Levels[*e.Prec], true}
	case !before.declared && !l.written.NoDefaultPrec && (e.Kind == ebnf.Literal || level.Rank > 0):
		return precedence{level: level}
	}
	return before
}

func (l *lowering) terminal(e *ebnf.Expr) cfg.Symbol {
	key := terminalKey{e.Kind, e.Text, e.Fold, e.Rule}
	if e.Kids != nil {
		key.text = e.String()
	}
	s, ok := l.terminals[key]
	if !ok {
		s = l.Add(cfg.Definition{Letters: new(cfg.Set)})
		l.terminals[key], l.Terminals = s, append(l.Terminals, Terminal{s, e})
	}
	return s
}

// action returns a symbol that matches nothing, and has to be reduced where it is.
func (l *lowering) action(e *ebnf.Expr, in Production) cfg.Symbol {
	s, ok := l.actions[e]
	if !ok {
		s = l.Add(cfg.Definition{Rules: []cfg.Rule{{}}}, Production{Rule: in.Rule, Alternative: in.Alternative, Choice: Choice{Group: e}})
		l.actions[e] = s
	}
	return s
}
