package explore_test

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
)

type text = nd.Text[string]

var ctx = context.Background()

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func matched[T any](p nd.Text[T]) text { return nd.Matched(p) }

func seq(ps ...text) text {
	return nd.Map(nd.Sequence(ps...), func(vs []string) string { return "(" + strings.Join(vs, "") + ")" })
}

// bnf reads rules such as "S=aSb|", in which capitals are rules. The first is the start.
func bnf(source string) text {
	rules, defines := map[rune]text{}, map[rune]func(text){}
	for _, rule := range strings.Fields(source) {
		rules[rune(rule[0])], defines[rune(rule[0])] = nd.Declare[string, string](rule[:1])
	}
	for _, rule := range strings.Fields(source) {
		var arms []text
		for arm := range strings.SplitSeq(rule[2:], "|") {
			var parts []text
			for _, r := range arm {
				if unicode.IsUpper(r) {
					parts = append(parts, rules[r])
				} else {
					parts = append(parts, nd.Token(string(r)))
				}
			}
			arms = append(arms, seq(parts...))
		}
		defines[rune(rule[0])](nd.Alt(arms...))
	}
	return rules[rune(source[0])]
}

func languageOf[I, T any](t *testing.T, p nd.Parser[I, T], samples ...I) *explore.Language[I, T] {
	t.Helper()
	l, err := explore.New(p, samples...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func search[I, T any](t *testing.T, p nd.Parser[I, T], opts explore.SearchOptions, samples ...I) explore.Outcome[I, T] {
	t.Helper()
	f, err := languageOf(t, p, samples...).Search(ctx, opts)
	if err != nil {
		t.Fatal(err)
	}
	return f
}
