package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/nd"
)

// CompareOptions are those of a search, and whether trees are to be compared too.
type CompareOptions struct {
	MaxLength, MaxMemory int
	Trees                bool
	Progress             func(checked, length int)
}

// A Comparison is an [explore.Comparison] whose sentence is text.
type Comparison struct {
	Verdict  string
	Sentence string
	OnlyIn   int
	Checked  int
	Summary  string
	Trees    [2]*grammar.Tree // nil where there is no parse
	Refusal  error

	Stopped string
	Unseen  []string
}

// Compare says whether two grammars have the same sentences.
func Compare(ctx context.Context, a, b *grammar.Grammar, opts CompareOptions) (Comparison, error) {
	if a.ByWords() && b.ByWords() && ebnf.SameWords(a, b) && !hasPatterns(a) && !hasPatterns(b) {
		return compare(ctx, [2]*grammar.Grammar{a, b}, a.WordParser(), b.WordParser(), opts, joinWords)
	}
	return compare(ctx, [2]*grammar.Grammar{a, b}, a.Parser(), b.Parser(), opts, func(text string) string { return text })
}

// hasPatterns reports whether some words of g are not listed, so that only their characters can be explored.
func hasPatterns(g *grammar.Grammar) bool {
	var has func(*ebnf.Expr) bool
	has = func(e *ebnf.Expr) bool {
		return e.Kind == ebnf.Class || e.Kind == ebnf.Regexp || slices.ContainsFunc(e.Kids, has)
	}
	return slices.ContainsFunc(ebnf.Of(g).Rules, func(r *ebnf.Rule) bool { return slices.ContainsFunc(r.Alternatives, has) })
}

func compare[I any](ctx context.Context, grammars [2]*grammar.Grammar, p, q nd.Parser[I, grammar.Tree], opts CompareOptions, text func(I) string) (Comparison, error) {
	a, err := explore.New(p)
	b, other := explore.New(q)
	if err := cmp.Or(err, other); err != nil {
		return Comparison{}, err
	}
	var found explore.Comparison[I]
	limits := explore.SearchOptions{MaxLength: opts.MaxLength, MaxMemory: opts.MaxMemory, Progress: opts.Progress}
	if opts.Trees {
		found, err = explore.CompareValues(ctx, a, b, limits, func(x, y []grammar.Tree) bool { return unlike(x, y) == nil && unlike(y, x) == nil })
	} else {
		found, err = explore.Compare(ctx, a, b, limits)
	}
	c := Comparison{Verdict: string(found.Verdict), Sentence: text(found.Sentence), OnlyIn: found.OnlyIn, Checked: found.Checked,
		Summary: summarise(found, opts.Trees), Stopped: found.Stopped, Unseen: found.Unseen}
	if err != nil || found.Verdict != explore.Different {
		return c, err
	}
	var trees [2][]grammar.Tree
	for i, g := range grammars {
		for parse, err := range NewParser(g, false).List(c.Sentence, nd.MaxMemory(opts.MaxMemory)) { // the context may have ended
			if _, refused := errors.AsType[*nd.SyntaxError](err); refused {
				c.Refusal = err
			} else if err != nil {
				return c, err
			} else {
				trees[i] = append(trees[i], parse.Tree)
			}
			if c.OnlyIn != 0 || len(trees[i]) == maxTrees {
				break
			}
		}
	}
	for i, own := range trees {
		if own != nil {
			c.Trees[i] = cmp.Or(unlike(own, trees[1-i]), &own[0])
		}
	}
	return c, nil
}

// maxTrees is as many as explore.CompareValues looks at.
const maxTrees = 100

// unlike returns the first of some trees that groups the terminals as none of the others does. A
// list that may have been cut short is not known to lack any.
func unlike(trees, others []grammar.Tree) *grammar.Tree {
	if len(others) == maxTrees {
		return nil
	}
	known := map[string]bool{}
	for _, t := range others {
		known[grouping(t)] = true
	}
	for i, t := range trees {
		if !known[grouping(t)] {
			return &trees[i]
		}
	}
	return nil
}

// grouping returns the spans of the nodes that join two parts or more. So names do
// not count, nor the layers of rules between an operator and its operands.
func grouping(t grammar.Tree) string {
	var spans []nd.Span
	for _, node := range t.Walk() {
		parts := slices.DeleteFunc(slices.Clone(node.Children()), func(child grammar.Tree) bool { return child.Text() == "" })
		if len(parts) > 1 {
			spans = append(spans, node.Span())
		}
	}
	return fmt.Sprint(spans)
}

func summarise[I any](c explore.Comparison[I], trees bool) string {
	checked := "no length is fully checked"
	if c.Checked >= 0 {
		checked = fmt.Sprintf("no sentence up to length %d differs", c.Checked)
	}
	if c.Stopped == "unseen" {
		checked = "none differs among the finitely many that were tried, one of each shape"
	}
	which := "both have this sentence, with different trees"
	if c.OnlyIn != 0 {
		which = fmt.Sprintf("only the %s has this sentence", []string{"first", "second"}[c.OnlyIn-1])
	}
	switch {
	case c.Verdict == explore.Same:
		return "same: " + c.Proof
	case c.Verdict == explore.Unknown && trees && c.Proof != "":
		return "unknown: the sentences are proved the same; as for their trees, " + checked
	case c.Verdict == explore.Unknown:
		return "unknown: " + checked
	case c.Shortest:
		return fmt.Sprintf("different: %s; at length %d, it is a shortest one", which, c.Length)
	}
	return fmt.Sprintf("different: %s; at length %d, it may not be the shortest, and %s", which, c.Length, checked)
}
