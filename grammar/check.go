package grammar

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/grammar/internal/document"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/nd"
)

// Warnings returns the findings that can explain a surprise in a parse: the
// doubts, and the rules that the start can reach and that are not defined.
func (g *Grammar) Warnings() []Finding {
	reached := sync.OnceValue(g.reachable) // most grammars lack nothing, and need not be lowered
	return findings(append(g.findUndefined(func(r *rule) bool { return reached()[r.index] }), g.warnings...))
}

// Check returns all findings, in the order of the kinds and then of the file.
func (g *Grammar) Check() []Finding {
	plain := g.plain()
	productive, nullable, reached := plain.Productive(), plain.Nullable(), g.reachable()
	var unproductive, unreachable, repetitions []problem
	likelier := sync.OnceValue(func() string { return document.LikelierStart(g.files[0], g.start.name) })
	for _, r := range g.rules {
		if r.file == nil || r.undefined || r.builtIn {
			continue
		}
		if productive[r.index] == 0 && r.params == nil {
			unproductive = append(unproductive, r.problem(Unproductive, r.at, " matches nothing: every alternative needs a rule that never ends"))
		}
		if !reached[r.index] && r.written() && r.file == g.files[0] && !r.inProse() && !(r.hasProse && g.isDefinedElsewhere(r)) {
			message := " is never used, from the start rule " + g.start.name
			if r.file.Taken == nil && r.name == likelier() {
				message += "; it leads to the most rules, so you may want it as the start"
			}
			unreachable = append(unreachable, r.problem(Unreachable, r.at, message))
		}
		for e := range r.expressions {
			if e.Kind == syntax.Repeat && (e.Max < 0 || e.Max > 1) && r.generic == nil && nullable.Has(plain.repeated[e.Kids[0]]) {
				repetitions = append(repetitions, r.problem(EmptyRepetition, e.At, " repeats what can be empty; an optional round that matches nothing is not taken"))
			}
		}
	}
	return findings(slices.Concat(
		g.findUndefined(func(r *rule) bool { return reached[r.index] || r.undefined || r.file == g.files[0] }),
		unproductive, g.warnings, unreachable, g.findLexerFaults(),
		g.recursive(plain.Cycles(nullable), Cycle, " can derive itself and nothing else, so what it matches has infinitely many parses"),
		repetitions,
		g.recursive(plain.LeftRecursion(nullable), LeftRecursion, " can begin with itself; that is fine here, but not in every tool"),
		g.findImproper(),
		g.findLexical(),
		g.findTaken(),
	))
}

// findLexical reports the tokens that are more than a literal or a class.
func (g *Grammar) findLexical() (problems []problem) {
	if !g.byTokens() {
		return nil
	}
	for _, r := range slices.SortedFunc(slices.Values(g.lexical.tokens), func(a, b *rule) int { return int(a.index - b.index) }) {
		switch {
		case r.file == nil, r.builtIn && r.partOf == nil:
		case r.costs != nil:
			problems = append(problems, r.problem(Lexical, r.at, " is one token, so the costs of its alternatives do not count"))
		case r.partOf == nil:
			problems = append(problems, r.problem(Lexical, r.at, " is one token"))
		case len(r.alternatives[0].Kids) > 0:
			problems = append(problems, problem{Lexical, r.file, r.at, r.partOf.name, "this part of " + r.partOf.name + " is one token"})
		}
	}
	return problems
}

// findTaken reports what was left out of the files that have more than rules, and then what was not.
func (g *Grammar) findTaken() (problems []problem) {
	var taken []problem
	for _, f := range g.files {
		if f.Taken == nil {
			continue
		}
		for _, w := range document.Omissions(f) {
			problems = append(problems, problem{Omitted, f, w.At, "", w.Text})
		}
		message := "the rules are taken from " + lineRanges(f.Text, f.Taken)
		if start := document.LikelierStart(f, g.start.name); start != "" && f == g.files[0] {
			message += fmt.Sprintf("; the start, %s, uses few of them, so you may want %s", g.start.name, start)
		}
		taken = append(taken, problem{Taken, f, f.Rules[0].At, "", message})
	}
	return append(problems, taken...)
}

// lineRanges names the lines of some spans of text, which are in order.
func lineRanges(text string, spans []nd.Span) string {
	var ranges []string
	line, offset := 1, 0
	for _, s := range spans {
		first := line + strings.Count(text[offset:s.Start], "\n")
		line, offset = first+strings.Count(text[s.Start:s.End], "\n"), s.End
		switch {
		case first < line:
			ranges = append(ranges, fmt.Sprintf("%d-%d", first, line))
		case len(spans) == 1:
			return fmt.Sprint("line ", line)
		default:
			ranges = append(ranges, fmt.Sprint(line))
		}
	}
	return "lines " + strings.Join(ranges, ", ")
}

// problem returns one whose message is the name of r, and then predicate.
func (r *rule) problem(kind Kind, at nd.Span, predicate string) problem {
	return problem{kind, r.file, at, r.name, r.name + predicate}
}

// reachable reports, by index, whether the start or the skip rule leads to each rule.
func (g *Grammar) reachable() []bool {
	from := []cfg.Symbol{g.start.symbol()}
	if g.skip != nil {
		from = append(from, g.skip.symbol())
	}
	for _, f := range g.files {
		for _, def := range f.Rules {
			if def.Lexer != nil && !def.Lexer.Fragment {
				from = append(from, g.scopes[f][def.Name].symbol())
			}
		}
	}
	if g.lexicon != nil {
		for _, r := range slices.Concat(slices.Collect(maps.Values(g.lexicon.delimiters))...) {
			from = append(from, r.symbol())
		}
	}
	reached := g.plain().Reachable(from...)
	for _, r := range g.rules {
		if r.generic != nil && reached[r.index] {
			reached[r.generic.index] = true
		}
	}
	return reached
}

// findUndefined reports the rules, among some, that lack a definition in whole or in part.
func (g *Grammar) findUndefined(among func(*rule) bool) (problems []problem) {
	used := map[*rule]bool{}
	if len(g.files) > 1 || slices.ContainsFunc(g.rules, func(r *rule) bool { return r.plugged != nil }) {
		for _, target := range g.targets {
			used[target] = true
		}
	}
	for _, r := range g.rules {
		prose := g.prose(r.alternatives, nil)
		supplied := r.hasProse && r.written() && g.isDefinedElsewhere(r) || r.inProse() && len(used) > 0 && !used[r] && r != g.start
		switch {
		case !r.undefined && prose == nil, supplied, r.generic != nil, !among(r):
		case r.undefined:
			advice := ""
			if len(problems) < 100 { // each goes through all the rules
				advice = g.suggest(r.name)
			}
			problems = append(problems, r.problem(Undefined, r.at, " is not defined, and matches nothing"+advice))
		case r.inProse():
			problems = append(problems, r.problem(Undefined, r.at, " is given only in prose, and matches nothing"))
		default:
			for _, e := range prose {
				problems = append(problems, problem{Undefined, r.file, e.At, r.name, "a part of " + r.name + " is given only in prose, and matches nothing"})
			}
		}
	}
	return problems
}

// isDefinedElsewhere reports whether another file has a rule without prose that takes the place of r.
func (g *Grammar) isDefinedElsewhere(r *rule) bool {
	return slices.ContainsFunc(g.files, func(f *syntax.File) bool {
		other := g.scopes[f][key(f, r.name)]
		return other != nil && !other.hasProse
	})
}

// prose appends the parts of exprs that are given only in prose, and can be needed.
func (g *Grammar) prose(exprs, found []*syntax.Expr) []*syntax.Expr {
	for _, e := range exprs {
		if e.Kind == syntax.Prose && g.targets[e] == nil {
			found = append(found, e)
		} else if e.Kind != syntax.Repeat || e.Max != 0 {
			found = g.prose(e.Kids, found)
		}
	}
	return found
}

// recursive reports the first rule of each set of symbols that has any.
func (g *Grammar) recursive(sets [][]cfg.Symbol, kind Kind, predicate string) (problems []problem) {
	for _, symbols := range sets {
		var rules []*rule
		slices.Sort(symbols)
		for _, s := range symbols {
			if int(s) < len(g.rules) {
				rules = append(rules, g.rules[s])
			}
		}
		if rules != nil {
			problems = append(problems, rules[0].problem(kind, rules[0].at, through(rules[1:])+predicate))
		}
	}
	slices.SortStableFunc(problems, func(a, b problem) int { return a.at.Start - b.at.Start })
	return slices.Compact(problems)
}

func through(rules []*rule) string {
	const most = 5
	var names []string
	for _, r := range rules[:min(len(rules), most)] {
		names = append(names, r.name)
	}
	if len(rules) > most {
		names = append(names, fmt.Sprint(len(rules)-most, " more"))
	}
	if names == nil {
		return ""
	}
	return " (through " + strings.Join(names, ", ") + ")"
}
