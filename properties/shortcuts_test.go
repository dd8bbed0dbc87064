package properties

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/properties/internal/model"
)

// vocabularies has the kinds of case on text that need no brute force.
var vocabularies = map[string]model.Vocabulary{
	"wide":                  model.Wide,
	"literals":              model.Literals,
	"bytes":                 model.Bytes,
	"bytes, with layout":    model.Bytes.WithLayout(),
	"wide, with layout":     model.Wide.WithLayout(),
	"literals, with layout": model.Literals.WithLayout(),
}

// onEach checks a property on count cases of each of the vocabularies.
func onEach(t *testing.T, count int, suits func(model.Case) bool, property func(model.Case) string) {
	t.Parallel()
	for name, v := range vocabularies {
		t.Run(name, func(t *testing.T) {
			check(t, count, cases(v, 1, suits), property)
		})
	}
}

func textbookAgrees(c model.Case) string {
	want := model.Verdict{List: c.Textbook(c.Parsers[0], c.Input)}
	return cmp.Or(listsAgree(model.Text, c, want), forestAgrees(c, want, engines[0].option), forestAgrees(c, want, engines[3].option),
		ambiguitiesAgree(c, engines[3].option))
}

func TestShortcutsKeepTheTextbooksList(t *testing.T) { onEach(t, 600, affordable, textbookAgrees) }

func TestLargeSharedParsersKeepTheTextbooksList(t *testing.T) {
	shares := func(c model.Case) bool {
		seen := map[*model.Term]bool{}
		return c.Has(func(t *model.Term) (again bool) {
			again, seen[t] = seen[t], t.Op == model.Padded
			return again
		}) && affordable(c)
	}
	check(t, 100, cases(model.Wide.With(model.Padded, model.Padded, model.Padded), 1, shares), textbookAgrees)
}

// No engine is forced here but the default, which gives up by itself wherever
// it meets a SlowFail: at the start, between results, or under a Determ or a Bind.
func TestAnOverrunLosesAndRepeatsNothing(t *testing.T) {
	slow := model.New(model.SlowFail)
	overruns := func(c model.Case) bool { return c.Uses(model.SlowFail) && affordable(c) }
	check(t, 200, cases(model.All.And(slow, slow, slow), 1, overruns), func(c model.Case) string {
		p, want := model.Text.Builder(c)(c.Parsers[0]), c.Textbook(c.Parsers[0], c.Input)
		return cmp.Or(differ("Parse", parse(model.Text, p, c.Input), want), forestAgrees(c, model.Verdict{List: want}, engines[0].option))
	})
}

func TestLeftRecursionOverEveryTerminal(t *testing.T) {
	t.Parallel()
	for name, v := range vocabularies {
		t.Run(name, func(t *testing.T) {
			check(t, 150, cases(v.Upto(5), 1, leftRecursive), func(c model.Case) string {
				want := c.BruteForce(c.Parsers[0])
				return cmp.Or(listsAgree(model.Text, c, want), forestAgrees(c, want, engines[0].option))
			})
		})
	}
}

func token(s string) *model.Term { return &model.Term{Op: model.Token, Text: s} }

// forAllTriples checks the lists of the cases that shapes makes of any three leaves.
func forAllTriples(t *testing.T, leaves []*model.Term, inputs []string, shapes func(x, y, z *model.Term) []model.Case) {
	t.Parallel()
	n := len(leaves)
	for i := range n * n * n {
		for _, c := range shapes(leaves[i/n/n], leaves[i/n%n], leaves[i%n]) {
			p := model.Text.Builder(c)(c.Parsers[0])
			for _, input := range inputs {
				c = c.On(input)
				if fault := differ("Parse", parse(model.Text, p, input), c.Textbook(c.Parsers[0], input)); fault != "" {
					t.Fatal(c, "\n", fault)
				}
			}
		}
	}
}

// A loop strides only if it records nothing and its arms and what follows it
// overlap in just the right way, which chance seldom arranges.
func TestEverySmallLoopThatMayStride(t *testing.T) {
	leaves := []*model.Term{a, b, token("aa"), token("é"), {Op: model.OneOf, Text: "aé"}, {Op: model.NoneOf, Text: "b"}, model.New(model.End)}
	inputs := []string{"", "a", "aab", "aaa", "abab", "aéb", "éè", "aèa", "a\xc3", "\xa9é"}
	forAllTriples(t, leaves, inputs, func(x, y, z *model.Term) (cases []model.Case) {
		either := model.New(model.Alt, x, y)
		many := model.New(model.Many, either)
		for _, loop := range []*model.Term{many, model.New(model.Determ, many), model.New(model.Many, model.New(model.Determ, either))} {
			cases = append(cases, model.Case{Parsers: []*model.Term{model.New(model.Seq, model.New(model.Matched, loop), z)}})
		}
		return cases
	})
}

// The machine settles such a choice by looking at a whole literal, and at what
// may follow the other arm: in line, after a return, or after blanks.
func TestEverySmallChoiceBetweenLiterals(t *testing.T) {
	leaves := []*model.Term{a, b, token("aa"), token("ab"), token("aab"), token("bb"), nothing}
	inputs := []string{"a", "aa", "aab", "aaba", "aaab", "aba", "abb", "babb", "baab", "a ab", " aab", "aa b"}
	forAllTriples(t, leaves, inputs, func(x, y, z *model.Term) (cases []model.Case) {
		either := model.New(model.Alt, x, y)
		for _, p := range []*model.Term{model.New(model.Seq, either, z), model.New(model.Seq, self, z)} {
			withLayout := &model.Term{Op: model.Layout, N: len(model.Blanks) - 1, Kids: []*model.Term{p}}
			for _, p := range []*model.Term{p, withLayout} {
				cases = append(cases, model.Case{Parsers: []*model.Term{p}, Rules: []*model.Term{either}})
			}
		}
		return cases
	})
}

// Every choice is given so many more arms that it has an index.
func TestLongChoicesKeepTheTextbooksListAndErrors(t *testing.T) {
	var padding []*model.Term
	for i := range 130 {
		padding = append(padding, token(fmt.Sprint("abz"[i%3:], i)))
	}
	padded := func(c model.Case) model.Case {
		return c.Rewrite(func(t *model.Term) *model.Term {
			if t.Op != model.Alt {
				return t
			}
			return model.New(model.Alt, slices.Concat(padding[:65], t.Kids[:1], padding[65:], t.Kids[1:])...)
		})
	}
	onEach(t, 25, func(c model.Case) bool { return c.Uses(model.Alt) && affordable(c) && affordable(padded(c)) }, func(c model.Case) string {
		c = padded(c)
		if explicable(c) && len(complete(c.Textbook(c.Parsers[0], c.Input))) == 0 {
			return cmp.Or(errorsAgree(c), differ("Parse", parse(model.Text, model.Text.Builder(c)(c.Parsers[0]), c.Input), c.Textbook(c.Parsers[0], c.Input)))
		}
		return textbookAgrees(c)
	})
}

// What reads far from every place is remembered at intervals, by the machine
// and by the lattice, and these inputs pass several.
func TestRememberedStretchesKeepTheTextbooksList(t *testing.T) {
	stretch := strings.Repeat("aaé", 35)
	inputs := []string{stretch, stretch + "b" + stretch[:80], stretch + "abb"}
	leaves := []*model.Term{b, token("ab"), token("bb"), {Op: model.NoneOf, Text: "b"}, {Op: model.OneOf, Text: "aé"}}
	anything := &model.Term{Op: model.NoneOf, Text: "z"}
	t.Parallel()
	for i := range len(leaves) * len(leaves) {
		x, y := leaves[i/len(leaves)], leaves[i%len(leaves)]
		for _, far := range []*model.Term{
			model.New(model.Determ, model.New(model.Many, x)),
			model.New(model.Matched, model.New(model.Determ, model.New(model.Many, model.New(model.Right, model.New(model.Not, x), anything)))),
			model.New(model.Determ, model.New(model.Seq, model.New(model.Matched, model.New(model.Many, anything)), x)),
		} {
			term := model.New(model.Determ, model.New(model.Many, model.New(model.Determ, model.New(model.Alt, model.New(model.Seq, far, y), anything))))
			for _, input := range inputs {
				c := model.Case{Parsers: []*model.Term{term}, Input: input}
				p, want := model.Text.Builder(c)(term), c.Textbook(term, input)
				for _, e := range unmixed[:4] {
					if fault := differ(e.name, parse(model.Text, p, input, e.option), want); fault != "" {
						t.Fatal(c, "\n", fault)
					}
				}
			}
		}
	}
}
