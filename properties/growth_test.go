package properties

import (
	"errors"
	"fmt"
	"math/rand"
	randv2 "math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// Inputs of two sizes, so far apart that quadratic growth cannot pass for linear.
const shortInput, longInput = 2_000, 16_000

// refusing returns the steps, for each byte, that it takes to refuse text with
// a mistake after it, and the place that is blamed.
func refusing(p nd.Text[string], text string) (rate, offset int, err error) {
	steps := 0
	tally := typed.NewOption(func(o *engine.Options) { o.Tally = func(n int) { steps += n } })
	_, err = nd.Matched(p).First(text+"?", nd.RunOption(tally), nd.MaxSteps(100_000_000))
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		return steps / len(text), mistake.Offset, nil
	}
	return 0, 0, fmt.Errorf("no syntax error, but %v", err)
}

// goesFar reports whether the parser reads all of text before it finds the mistake.
func goesFar(p nd.Text[string], text string) bool {
	_, offset, err := refusing(p, text)
	return err != nil || offset >= len(text)-8
}

func growsLinearly(p nd.Text[string], short, long string) string {
	before, _, err := refusing(p, short)
	after, _, longErr := refusing(p, long)
	if err := errors.Join(err, longErr); err != nil {
		return err.Error()
	}
	// An engine may be given up only on the longer input, at a cost that is bounded for each byte.
	if after > 2*before+500 {
		return fmt.Sprintf("%d steps a byte on %d bytes, and %d on %d", before, len(short), after, len(long))
	}
	return ""
}

func TestRefusingIsLinearWithoutRecursion(t *testing.T) {
	t.Parallel()
	for name, v := range map[string]model.Vocabulary{"plain": model.ContextFree, "layout": model.ContextFree.WithLayout()} {
		t.Run(name, func(t *testing.T) {
			draw := func(r *rand.Rand) model.Case {
				c := model.Random(r, v, 2)
				c.Parsers = []*model.Term{model.New(model.Many, model.New(model.Alt, c.Parsers...))}
				return c
			}
			repeated := func(c model.Case, size int) string { return strings.Repeat(c.Input, size/len(c.Input)) }
			suits := func(c model.Case) bool {
				return c.Input != "" && !c.Uses(model.Call) && goesFar(model.Text.Builder(c)(c.Parsers[0]), repeated(c, 100))
			}
			check(t, 150, suitable(draw, suits), func(c model.Case) string {
				return growsLinearly(model.Text.Builder(c)(c.Parsers[0]), repeated(c, shortInput), repeated(c, longInput))
			})
		})
	}
}

// randomRules draws a grammar as a textbook would have it: three rules, each a
// choice of sequences.
func randomRules(r *rand.Rand) (c model.Case) {
	const rules = 3
	for range rules {
		rule := model.New(model.Alt)
		for range 2 + r.Intn(2) {
			sequence := nothing
			for i := range r.Intn(4) {
				symbol := token(string("abcde"[r.Intn(5)]))
				if r.Intn(5) < 2 {
					symbol = &model.Term{Op: model.Call, N: r.Intn(rules)}
				}
				if i > 0 {
					symbol = model.New(model.Seq, sequence, symbol)
				}
				sequence = symbol
			}
			rule.Kids = append(rule.Kids, sequence)
		}
		c.Rules = append(c.Rules, rule)
	}
	c.Parsers = []*model.Term{self}
	return c
}

// allProductive reports whether each rule has a sentence. One that has none is no part of
// the LR(1) automaton, but is tried all the same, since an error may lie within it.
func allProductive(c model.Case) bool {
	productive := make([]bool, len(c.Rules))
	var ends func(*model.Term) bool
	ends = func(t *model.Term) bool {
		switch t.Op {
		case model.Call:
			return productive[t.N]
		case model.Alt:
			return slices.ContainsFunc(t.Kids, ends)
		}
		return !slices.ContainsFunc(t.Kids, func(kid *model.Term) bool { return !ends(kid) })
	}
	for range c.Rules {
		for i, rule := range c.Rules {
			productive[i] = ends(rule)
		}
	}
	return !slices.Contains(productive, false)
}

func TestRefusingIsLinearOnLR1Grammars(t *testing.T) {
	// sentences returns nil unless the grammar is LR(1), and has long ones.
	sentences := func(c model.Case) (texts []string) {
		language, err := explore.New(model.Text.Builder(c)(c.Parsers[0]))
		must(err)
		found, err := language.Search(t.Context(), explore.SearchOptions{MaxSteps: 5000})
		must(err)
		if !strings.Contains(found.Proof, "LR(1)") {
			return nil
		}
		for _, size := range []int{shortInput, longInput} {
			text, err := language.Random(randv2.New(randv2.NewPCG(1, 1)), size)
			if errors.Is(err, explore.ErrNoSentence) || err == nil && len(text) < size/2 {
				return nil
			}
			must(err)
			texts = append(texts, text)
		}
		return texts
	}
	check(t, 40, suitable(randomRules, func(c model.Case) bool { return allProductive(c) && sentences(c) != nil }), func(c model.Case) string {
		texts := sentences(c)
		return growsLinearly(model.Text.Builder(c)(c.Parsers[0]), texts[0], texts[1])
	})
}
