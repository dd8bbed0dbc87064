package grammar

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/nd"
)

// A cost is that of an alternative.
type cost struct {
	value       float64
	probability bool // it is written as one
}

// HasCosts reports whether some alternative has a cost or a probability, for [nd.Parser.WeightedForest].
func (g *Grammar) HasCosts() bool {
	return slices.ContainsFunc(g.rules, func(r *rule) bool { return r.costs != nil })
}

// Cost returns the sum of the costs of the alternatives in t.
func (t Tree) Cost() (sum float64) {
	for _, node := range t.Walk() {
		if l := node.label(); l != nil {
			sum += l.cost
		}
	}
	return sum
}

// collectCosts notes those of some alternatives, which are about to be added to r.
func (l *linker) collectCosts(r *rule, alternatives []*syntax.Expr) error {
	for i, e := range alternatives {
		for inner := range e.All() {
			if inner.Cost != nil && inner != e {
				return errorAt(r.file, inner.At, "a cost belongs to a whole alternative of a rule; give this group a rule of its own")
			}
		}
		c, ok := l.probabilityOf(r, e)
		if e.Cost != nil {
			c, ok = cost{value: *e.Cost}, true
		}
		if ok && r.costs == nil {
			r.costs = map[int]cost{}
		}
		if ok {
			r.costs[len(r.alternatives)+i] = c
		}
	}
	return nil
}

// The readers skip a probability as a blank, so it is found here, after one of the symbols.
var probabilityMark = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[\s\pZ]*%prec\s+\S+)?(?:[ \t\pZ]|\\[ \t]*\n)*(?:\[([0-9.e-]+)\]|\(([01]?\.\d+)\))`)
})

func (l *linker) probabilityOf(r *rule, alternative *syntax.Expr) (c cost, ok bool) {
	f := r.file
	if f.Notation != "nltk" && f.Notation != "arrows" {
		return c, false
	}
	symbols := append(slices.Clip(alternative.Parts(syntax.Seq)), alternative)
	for _, e := range slices.Backward(symbols) {
		rest := f.Text[min(e.At.End, len(f.Text)):]
		m := probabilityMark().FindStringSubmatch(rest)
		isNext := func(next *syntax.Expr) bool { return e.At.End <= next.At.Start && next.At.Start < e.At.End+len(m[0]) }
		if m == nil || e != alternative && slices.ContainsFunc(symbols, isNext) {
			continue
		}
		p, err := strconv.ParseFloat(m[1]+m[2], 64)
		if err != nil || p < 0 {
			l.warnings = append(l.warnings, problem{Doubt, f, nd.Span{Start: e.At.End, End: e.At.End + len(m[0])}, r.name, "this is no probability, and is skipped"})
			return c, false
		}
		if more := probabilityMark().FindString(rest[len(m[0]):]); strings.HasSuffix(more, "]") {
			at := e.At.End + len(m[0])
			l.warnings = append(l.warnings, problem{Doubt, f, nd.Span{Start: at, End: at + len(more)}, r.name, "an alternative has one probability, so this is skipped"})
		}
		return cost{0 - math.Log(p), true}, true
	}
	return c, false
}

// costed returns the node for an alternative, with its cost.
func (a alternative) costed(node *graph.Node) *graph.Node {
	if c := a.cost(); c != 0 {
		return graph.WithCost(node, c)
	}
	return node
}

func (a alternative) cost() float64 { return a.rule.costs[a.index].value }

// findImproper reports the rules whose probabilities do not add up to 1, within NLTK's tolerance.
func (g *Grammar) findImproper() (problems []problem) {
	const tolerance = 0.01
	written := map[*syntax.File]bool{}
	for _, r := range g.rules {
		for _, c := range r.costs {
			written[r.file] = written[r.file] || c.probability
		}
	}
	for _, r := range g.rules {
		if !written[r.file] || !r.written() {
			continue
		}
		sum := 0.0
		for i := range r.alternatives {
			sum += math.Exp(-r.costs[i].value)
		}
		if math.Abs(sum-1) <= tolerance {
			continue
		}
		message := fmt.Sprintf(" has probabilities that add up to %.6g, and not to 1", sum)
		if len(r.costs) < len(r.alternatives) {
			message += "; an alternative without one counts as 1"
		}
		problems = append(problems, r.problem(Improper, r.at, message))
	}
	return problems
}

// maxWeighed is how many explanations get probabilities, since each takes passes over the forest.
const maxWeighed = 20

// A weigher finds the probabilities of readings.
type weigher struct {
	forest *nd.WeightedForest[Tree]
	known  map[ruleOver]ruleWeight
}

type ruleOver struct {
	rule string
	at   nd.Span
}

type ruleWeight struct{ share, total float64 }

func (w *weigher) weightOf(part nd.Reading) ruleWeight {
	key := ruleOver{part.Rule, part.Span}
	if _, ok := w.known[key]; !ok {
		share, total, err := w.forest.Share(key.rule, key.at)
		if err != nil {
			total = math.NaN()
		}
		w.known[key] = ruleWeight{share, total}
	}
	return w.known[key]
}

func (w *weigher) totalOf(parts []nd.Reading) (total float64) {
	for _, part := range parts {
		if part.Rule != "" {
			total += w.weightOf(part).total
		} else {
			total += w.totalOf(part.Parts)
		}
	}
	return total
}

// probabilityOf returns that of a reading which takes an alternative, or 0 if it cannot be found.
func (w *weigher) probabilityOf(reading nd.Reading, a alternative) float64 {
	if w == nil {
		return 0
	}
	whole := w.weightOf(reading)
	if p := whole.share * math.Exp(whole.total-a.cost()-w.totalOf(reading.Parts)); !math.IsNaN(p) {
		return min(p, 1)
	}
	return 0
}
