// Package lookahead says what one terminal of lookahead can do for a grammar: its first and
// follow sets, and its conflicts under LL(1), LALR(1) and LR(1). The analyses are those of
// package cfg. This one chooses the terminals, and puts the results in the grammar's own words.
package lookahead

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"

	"github.com/ambi/ambi/cmd/ambi/internal/bnf"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/ebnf"
)

// A Report is all that is found.
type Report struct {
	Rules []Sets   `json:"rules"` // those that some sentence uses, in the order of the files
	LL    Class    `json:"ll1"`
	LALR  Class    `json:"lalr1"`
	LR    Class    `json:"lr1"` // its conflicts are among those of LALR, and are not listed again
	Notes []string `json:"notes"`
}

// Sets are those of a rule. A terminal is written as in a grammar, and [End] is the end of the input.
type Sets struct {
	Rule     string   `json:"rule"`
	Nullable bool     `json:"nullable"`
	First    []string `json:"first"`
	Follow   []string `json:"follow"`
}

// End is the terminal after the last of the input.
const End = "$"

// A Verdict says whether a grammar, or a conflict, is of a class.
type Verdict string

const (
	Yes     Verdict = "yes"
	No      Verdict = "no"
	Unknown Verdict = "unknown" // the grammar is too large to tell
)

// A Class is how a grammar fares with one kind of parser.
type Class struct {
	Verdict   Verdict    `json:"verdict"`
	Total     int        `json:"total,omitempty"` // of Conflicts, if none were left out
	Conflicts []Conflict `json:"conflicts,omitempty"`

	// These count as bison does: once for each state and terminal.
	ShiftReduce  int `json:"shift_reduce,omitempty"`
	ReduceReduce int `json:"reduce_reduce,omitempty"`
	Settled      int `json:"settled,omitempty"` // by precedence
}

// A Conflict is where a parser has several things to do before the same terminals.
type Conflict struct {
	Kind    string   `json:"kind"` // first/first, first/follow, shift/reduce or reduce/reduce
	Rule    string   `json:"rule"`
	Place   string   `json:"place"`
	Before  []string `json:"before"`
	Input   *string  `json:"input"` // that reaches it; nil if that is too long to write
	Next    string   `json:"next"`  // the text of one of Before that can follow Input; "" at the end
	Actions []Action `json:"actions"`
	InLR    Verdict  `json:"in_lr1,omitempty"` // whether canonical LR(1) has this conflict of LALR(1) too
}

// An Action is one of the things that a parser could do.
type Action struct {
	Verb string `json:"action"` // take, skip, shift or reduce
	Item string `json:"item"`   // an alternative, with a dot at the place
}

// An analysis has a grammar without its useless rules, and with the end of the input after its start.
type analysis struct {
	*cfg.LL
	*alphabet
	ctx         context.Context
	written     *ebnf.Grammar
	productions [][]bnf.Production // as in Symbols
	limit       int
}

// ErrNoSentence is the error for a grammar whose start matches nothing.
var ErrNoSentence = errors.New("the grammar has no sentence, so there is nothing to look ahead at")

// Analyse returns the report on g. It describes up to limit conflicts of each class, or all for 0.
func Analyse(ctx context.Context, g *grammar.Grammar, limit int) (*Report, error) {
	written := ebnf.Of(g)
	terminals := newTerminals(written)
	terminals.markOptional()
	plain, err := bnf.New(written, terminals.has, written.Start)
	if err != nil {
		return nil, err
	}
	a := &analysis{alphabet: newAlphabet(plain, terminals), ctx: ctx, written: written, limit: cmp.Or(limit, cfg.Infinite)}
	end := plain.Add(cfg.Definition{Letters: cfg.SetOf(a.end)})
	plain.Start.Symbol = plain.Add(cfg.Definition{Rules: []cfg.Rule{cfg.Sequence(plain.Start.Symbol, end)}},
		bnf.Production{Rule: written.Start, Exprs: make([]*ebnf.Expr, 2)})
	reduced, kept := plain.Reduced()
	if kept[plain.Start.Symbol] == nil {
		return nil, ErrNoSentence
	}
	a.LL, a.productions = cfg.Measure(reduced).LL(), make([][]bnf.Production, len(kept))
	for s, indices := range kept {
		for _, i := range indices {
			a.productions[s] = append(a.productions[s], plain.Productions[s][i])
		}
	}
	report := &Report{Notes: a.notes(plain), LL: a.classOfLL()}
	for _, r := range written.Rules {
		if s, used := plain.ByRule[r]; used && kept[s] != nil {
			report.Rules = append(report.Rules, Sets{terminals.nameOf(r), a.Min[s] == 0, a.names(a.First[s]), a.names(a.Follow[s])})
		}
	}
	if slices.ContainsFunc(g.Check(), func(f grammar.Finding) bool { return f.Kind == grammar.Unreachable }) {
		report.Notes = append(report.Notes, "the rules that "+g.Start()+" does not use are left out")
	}
	if g.Notation() == "antlr" {
		report.Notes = append(report.Notes, "the order of alternatives, by which ANTLR settles conflicts and ranks operators, is left out")
	}
	report.LALR, report.LR = a.classesOfLR()
	return report, ctx.Err()
}

func (a *analysis) notes(plain *bnf.Grammar) []string {
	notes := []string{}
	if !a.written.Words && !a.written.Lexed && slices.ContainsFunc(a.letters, func(l letter) bool { return l.expr != nil }) {
		notes = append(notes, "a literal, a regular expression or a token is one terminal, as if a lexer told them apart")
	}
	if slices.ContainsFunc(plain.Terminals, func(t bnf.Terminal) bool { return isUndefined(t.Expr) }) {
		notes = append(notes, "what has no definition is taken for a terminal")
	}
	if plain.Inexact {
		notes = append(notes, "lookaheads, exceptions and greedy choices are left out, and may settle some conflicts")
	}
	return notes
}

func isUndefined(e *ebnf.Expr) bool {
	return e.Kind == ebnf.Prose || e.Rule != nil && e.Rule.Origin == ebnf.Undefined
}

// matchesEmpty reports whether a terminal can match nothing.
func matchesEmpty(e *ebnf.Expr) bool {
	if e.Kind == ebnf.Regexp {
		matches, _ := regexp.MatchString("^(?:"+e.Text+")$", "") // the grammar has compiled it
		return matches
	}
	return e.Rule != nil && e.Rule.Nullable
}
