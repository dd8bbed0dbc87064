package view

import (
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A function cannot be read, but it can be tried. What the trials show is enough
// to make sentences of, and never enough for a proof.
const (
	maxRounds     = 24  // Binds within what Binds return
	maxBinds      = 500 // probed in all
	trialsPerBind = 12
	stepsPerTrial = 100_000
)

// prefixes returns what node matches at the start of input.
func prefixes[I any](node *graph.Node, input I) []nd.Result[I, I] {
	p := nd.Parser[I, struct{}](typed.New[I](node, func(*value.Builder) (nothing struct{}) { return }))
	results, _ := nd.Matched(p).Parse(input, nd.MaxSteps(stepsPerTrial)) // an error is no match
	return results
}

// guesses are texts of the kinds that black boxes often read.
var guesses = []string{"", "ab", "AB", "a1", "12", "-1", "1.5", "0x1f", `""`, `"a"`, "'a'", "()", "[]", "{}", "\n", "é"}

// probeScan returns a rule for each text that a black box is seen to match.
func (l *lowering[I]) probeScan(n *graph.Node) (rules []cfg.Rule) {
	trials := slices.Concat(any(l.samples).([]string), guesses)
	for r := ' '; r <= '~'; r++ {
		trials = append(trials, string(r))
	}
	seen := map[string]bool{}
	for _, trial := range trials {
		for _, r := range prefixes(n, trial) {
			if !seen[r.Value] {
				seen[r.Value] = true
				rules = append(rules, cfg.Sequence(l.literal([]rune(r.Value))...))
			}
		}
	}
	return rules
}

// probeBinds gives rules to the Binds whose first halves have sentences in v,
// and reports whether there were any.
func (l *lowering[I]) probeBinds(v *View[I]) (progress bool) {
	r := rand.New(rand.NewPCG(0, uint64(l.probed)))
	waiting := l.binds
	l.binds = nil
	for _, b := range waiting {
		first := l.symbol(b.node.Kids[0], b.mode)
		if l.probed >= maxBinds || v.NoBlanks.Min[first] > cfg.MaxSentence {
			l.binds = append(l.binds, b)
			continue
		}
		l.probed++
		rules := l.probeBind(v, r, b, first)
		if rules == nil { // its first half may yet gain sentences
			l.binds = append(l.binds, b)
		}
		l.grammar.Symbols[b.symbol].Rules, progress = rules, progress || rules != nil
	}
	return progress
}

// probeBind returns a rule for the first half with the first continuation seen,
// and one for each trial text that leads to another.
func (l *lowering[I]) probeBind(v *View[I], r *rand.Rand, b unfinished, first cfg.Symbol) (rules []cfg.Rule) {
	var tried [][]rune
	var usual []cfg.Symbol
	alike := true
	for trial := range trialsPerBind {
		tree := v.NoBlanks.Grow(r, first, int(v.NoBlanks.Min[first])+trial/4)
		codes := v.AppendCodes(nil, &tree)
		if slices.ContainsFunc(tried, func(other []rune) bool { return slices.Equal(other, codes) }) {
			continue
		}
		tried = append(tried, codes)
		next := continuation(b.node, v.Write(codes))
		if next == nil {
			continue
		}
		parts := l.parts(next, b.mode)
		if rules == nil {
			usual, rules = parts, oneRule(slices.Concat([]cfg.Symbol{first}, parts))
		}
		alike = alike && slices.Equal(parts, usual)
		rules = append(rules, cfg.Sequence(slices.Concat(l.afterBlanks(b.mode, l.literal(codes)...), parts)...))
	}
	if alike {
		return rules[:min(len(rules), 1)]
	}
	return rules
}

// continuation returns the parser that bind goes on with after input, or nil.
func continuation[I any](bind *graph.Node, input I) (next *graph.Node) {
	spy := graph.New(graph.Bind, graph.New(graph.Determ, graph.New(graph.Seq, bind.Kids[0], graph.New(graph.End))))
	spy.Continue = func(b *value.Builder) (*graph.Node, value.Deferred) {
		var deferred value.Deferred
		next, deferred = bind.Continue(b)
		return graph.New(graph.Fail), deferred
	}
	prefixes(spy, input)
	return next
}
