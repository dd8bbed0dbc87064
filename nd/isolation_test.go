package nd_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

// Parses that begin alike would append to one array, if they shared their beginning.
func TestAnActionThatAppendsAltersNoOtherParse(t *testing.T) {
	type parser = nd.Text[[]int]
	bit := nd.Alt(nd.As(letterA, 0), oneA)
	push := func(bits []int, bit int) []int { return append(bits, bit) }
	three := nd.Repeat(oneA, 3, 3)
	const want = "[[1 1 1 0 0] [1 1 1 0 1] [1 1 1 1 0] [1 1 1 1 1]]"
	for kind, p := range map[string]parser{
		"Fold":           nd.Fold(three, bit, push),
		"Filter":         nd.Fold(nd.Filter(three, func([]int) bool { return true }), bit, push),
		"Bind":           nd.Bind(three, func(bits []int) parser { return nd.Fold(nd.Succeed[string](bits), bit, push) }),
		"left recursion": nd.Fix("L", func(l parser) parser { return nd.Alt(nd.Map2(l, bit, push), three) }),
	} {
		for name, forced := range engines {
			results, _ := nd.Just(p).Parse("aaaaa", forced)
			forest, err := p.Forest("aaaaa", forced)
			if err != nil {
				t.Fatal(err)
			}
			var listed, all [][]int
			for _, r := range results {
				listed = append(listed, r.Value)
			}
			for v := range forest.All() {
				all = append(all, v)
			}
			if fmt.Sprint(listed) != want || fmt.Sprint(all) != want {
				t.Errorf("%s, %s: Parse gives %v, and All %v", kind, name, listed, all)
			}
		}
	}
}

// checkRunsApart checks that a run of one text after another gives what a first
// run would, and leaves what the earlier gave as it was.
func checkRunsApart(t *testing.T, texts []string, build func() (run func(text string) []any)) {
	t.Helper()
	used := build()
	for _, before := range texts {
		for _, text := range texts {
			earlier := used(before)
			was := fmt.Sprint(earlier)
			if got, want := fmt.Sprint(used(text)), fmt.Sprint(build()(text)); got != want {
				t.Errorf("%q after %q:\n got %s\nwant %s", text, before, got, want)
			}
			if now := fmt.Sprint(earlier); now != was {
				t.Errorf("%q changes what %q gave:\nfrom %s\n  to %s", text, before, was, now)
			}
		}
	}
}

func TestASecondRunSeesNothingOfTheFirst(t *testing.T) {
	for _, forced := range engines {
		checkRunsApart(t, []string{"1, 2 2, 3", "4 4 4", "1, 2 2, !", "1 2 0", "!", ""}, func() func(string) []any {
			digit := nd.Filter(nd.Digit(), func(n int) bool { return n > 0 })
			sum := nd.Fix("sum", func(sum nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(sum, sum, add), digit) })
			p := nd.Layout(nd.Space(), nd.CommaList(nd.Recover(sum, nd.As(nd.Until(nd.Symbol(',')), -1))))
			return func(text string) []any {
				for range p.Results(text, forced) {
					break // a run that is left half done
				}
				all, err := nd.Just(p).Parse(text, forced)
				partial, mistakes, _ := p.Partial(text, forced)
				return []any{all, err, partial, mistakes}
			}
		})
	}
}

// Within a run, a lexer remembers where a long match has failed.
func TestASecondRunOfALexerSeesNothingOfTheFirst(t *testing.T) {
	letters := strings.Repeat("a", 200)
	checkRunsApart(t, []string{letters, letters + "b", "\n" + letters + "?", "b\nb"}, func() func(string) []any {
		lexer := lex.MustNew(lex.Regexp("long", `a*b`), lex.Literal("a"), lex.Skip(`\n`))
		return func(text string) []any {
			tokens, err := lexer.Tokens(text)
			seen := []any{tokens, err}
			for _, token := range tokens {
				seen = append(seen, token.Line, token.Column)
			}
			return seen
		}
	})
}

// The order within a cycle is the engines' choice, and each parser that is built
// anew goes through its maps in another order.
func TestOrderDependsOnGrammarAndInputAlone(t *testing.T) {
	const grammar = "S ::= A | B | S S\nA ::= B | \"a\" | S \"\"\nB ::= A | [a-b] | \"c\"?"
	describe := func() string {
		p := readEBNF(t, grammar)
		forest, _ := p.Forest("aa")
		tagged := nd.Fix("S", func(s nd.Text[string]) nd.Text[string] {
			inner := nd.Fix("T", func(inner nd.Text[string]) nd.Text[string] { return nd.Alt(s, nd.Map2(inner, s, bracket), letterA) })
			return nd.Alt(nd.Map(inner, strings.ToUpper), nd.Map2(s, inner, bracket), letterA)
		})
		return fmt.Sprint(forest.Ambiguities()) + fmt.Sprint(p.First("a!")) + list(tagged, "aaa")
	}
	want := describe()
	for range 20 {
		if got := describe(); got != want {
			t.Fatalf("got\n%s\nand then\n%s", want, got)
		}
	}
}
