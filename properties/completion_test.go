package properties

import (
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

func completion[I any](p nd.Parser[I, string], prefix I) nd.Completion {
	c, err := p.Complete(prefix)
	must(err)
	return c
}

// suggested returns what c suggests, without its rules.
func suggested(c nd.Completion) (list []string) {
	for _, s := range c.Next {
		list = append(list, fmt.Sprintf("%s%s at %d", s.Text, s.Label, s.Start))
	}
	return slices.Compact(multiset(list))
}

func isSentence(c model.Case) bool {
	return slices.ContainsFunc(c.BruteForce(c.Parsers[0]).List, func(r model.Result) bool { return r.Rest == "" })
}

// prefixes returns c with each prefix of its input.
func prefixes(c model.Case) (all []model.Case) {
	for end := range c.Input + "." {
		all = append(all, c.On(c.Input[:end]))
	}
	return all
}

func TestAllThatIsSuggestedLeadsToASentenceAndNothingThatDoesIsMissed(t *testing.T) {
	v := model.ContextFree.Without(model.Label)
	v.Leaves = slices.DeleteFunc(slices.Clone(v.Leaves), func(t *model.Term) bool { return t.Op == model.End })
	check(t, 1500, cases(v, 1, meaningful), func(c model.Case) string {
		p := model.Text.Builder(c)(c.Parsers[0])
		for _, c := range prefixes(c) {
			want := nd.Completion{Status: nd.StatusWrong}
			for _, next := range c.Crossings(c.Parsers[0]) {
				text := map[model.Op]string{model.Token: "%s", model.OneOf: "[%s]", model.Satisfy: "a matching character%.0s"}[next.Term.Op]
				want.Status, want.Next = nd.StatusUnfinished, append(want.Next, nd.Suggestion{Text: fmt.Sprintf(text, next.Term.Text), Start: next.Start})
			}
			if isSentence(c) {
				want.Status = nd.StatusComplete
			}
			got := completion(p, c.Input)
			if got.Status != want.Status {
				return fmt.Sprintf("%q is %s, not %s", c.Input, want.Status, got.Status)
			}
			if fault := differ(fmt.Sprintf("after %q", c.Input), suggested(got), suggested(want)); fault != "" {
				return fault
			}
		}
		return ""
	})
}

// missed says how the completions of the prefixes of a sentence fall short of it. A
// literal must agree with the sentence, and where none does, some class must be on offer.
func missed(p nd.Text[string], sentence string, statusOnly bool) string {
	for end := range sentence {
		c := completion(p, sentence[:end])
		fits := func(s nd.Suggestion) bool {
			return s.Label != "" || !utf8.ValidString(sentence) || strings.HasPrefix(sentence[s.Start:], s.Text) && s.Start+len(s.Text) >= end
		}
		if c.Status == nd.StatusWrong || !statusOnly && !slices.ContainsFunc(c.Next, fits) {
			return fmt.Sprintf("%q leads to %q, but has %v", sentence[:end], sentence, c)
		}
	}
	return ""
}

// texts returns all those of up to so many characters.
func texts(alphabet string, length int) []string {
	all := []string{""}
	for i := 0; utf8.RuneCountInString(all[i]) < length; i++ {
		for _, r := range alphabet {
			all = append(all, all[i]+string(r))
		}
	}
	return all
}

// bindsOnAbsence reports whether the value for some Bind may depend on what does not come next.
func bindsOnAbsence(c model.Case) bool {
	return c.Has(func(t *model.Term) bool {
		return t.Op == model.Bind && (model.Case{Parsers: t.Kids[:1], Rules: c.Rules}).Uses(model.Not, model.End, model.Just)
	})
}

// completesSoundly checks the input of c, and all short ones, against what p accepts.
func completesSoundly(p nd.Text[string], c model.Case) string {
	for _, text := range append(texts("ab", 3), c.Input) {
		_, err := p.First(text)
		if got := completion(p, text); (got.Status == nd.StatusComplete) != (err == nil) {
			return fmt.Sprintf("%q is called %s, and parsing it gives: %v", text, got.Status, err)
		}
		if err != nil {
			continue
		}
		if fault := missed(p, text, c.Uses(model.Layout) || bindsOnAbsence(c)); fault != "" {
			return fault
		}
	}
	return ""
}

func TestCompletionMissesNothingInAnyParser(t *testing.T) {
	for name, v := range map[string]model.Vocabulary{"all": model.All, "wide": model.Wide, "layout": model.Wide.WithLayout()} {
		t.Run(name, func(t *testing.T) {
			suits := func(c model.Case) bool { return affordable(c) || name == "all" && meaningful(c) }
			check(t, 600, cases(v, 1, suits), func(c model.Case) string {
				return completesSoundly(model.Text.Builder(c)(c.Parsers[0]), c)
			})
		})
	}
}

func TestCompletionMissesNothingInDet(t *testing.T) {
	check(t, 800, cases(model.All, 1, notLeftRecursive), func(c model.Case) string {
		return completesSoundly(model.DetBuilder(c)(c.Parsers[0]).ND(), c)
	})
}

func TestCompletionOfTokensAgreesWithThatOfText(t *testing.T) {
	v := model.ContextFree
	v.Leaves = slices.DeleteFunc(slices.Clone(v.Leaves), func(t *model.Term) bool { return t.Op == model.End })
	check(t, 400, cases(v, 1, meaningful), func(c model.Case) string {
		text, runes := model.Text.Builder(c)(c.Parsers[0]), model.Runes.Builder(c)(c.Parsers[0])
		for _, c := range prefixes(c) {
			if got, want := completion(runes, []rune(c.Input)).Status, completion(text, c.Input).Status; got != want {
				return fmt.Sprintf("%q is %s as tokens, and %s as text", c.Input, got, want)
			}
		}
		return ""
	})
}

func TestACompleterAnswersAsIfItHadBeenFedAtOnce(t *testing.T) {
	check(t, 500, cases(model.Wide.WithLayout(), 1, affordable), func(c model.Case) string {
		p, r := model.Text.Builder(c)(c.Parsers[0]), rand.New(rand.NewSource(int64(len(c.Input))))
		completer, text := p.Completer(), ""
		for range 12 {
			if r.Intn(3) == 0 {
				text = text[:r.Intn(len(text)+1)]
				completer.Truncate(len(text))
			}
			more := "a"
			if rest, ok := strings.CutPrefix(c.Input, text); ok && r.Intn(5) > 0 {
				more = rest[:min(len(rest), 1+r.Intn(3))]
			}
			text += more
			completer.Feed(more)
			got, err := completer.Complete()
			must(err)
			if want := completion(p, text); got.Status != want.Status || !slices.Equal(suggested(got), suggested(want)) {
				return fmt.Sprintf("on %q:\n   got %v\n  want %v", text, got, want)
			}
		}
		return ""
	})
}
