package det_test

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/nd"
)

// exports returns the signatures of a package's functions, and "" for its types.
func exports(t *testing.T, dir string) map[string]string {
	found := map[string]string{}
	files, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, name := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.TypeSpec:
				found[n.Name.Name] = ""
			case *ast.FuncDecl:
				if n.Recv == nil {
					found[n.Name.Name] = types.ExprString(n.Type)
					if n.Type.TypeParams != nil {
						found[n.Name.Name] += types.ExprString(&ast.FuncType{Params: n.Type.TypeParams})
					}
				}
				return false
			}
			return true
		})
	}
	maps.DeleteFunc(found, func(name, _ string) bool { return !token.IsExported(name) })
	return found
}

func TestTheNamesAndSignaturesAreThoseOfND(t *testing.T) {
	ours, theirs := exports(t, "."), exports(t, "../nd")
	var different []string
	for name, signature := range theirs {
		if got, ok := ours[name]; !ok || got != signature {
			different = append(different, "nd."+name)
		}
	}
	for name := range ours {
		if _, ok := theirs[name]; !ok {
			different = append(different, "det."+name)
		}
	}
	slices.Sort(different)
	// These are about lists of results, or the way from them to one.
	if want := strings.Fields("det.From det.Some nd.Ambiguity nd.AmbiguityError nd.Cost nd.CostBy nd.Costed nd.Forest nd.MaxOutput nd.Merge nd.Reading nd.WeightedForest"); !slices.Equal(different, want) {
		t.Errorf("the packages differ in %v", different)
	}
}

// results writes the whole list of p, which must be one result or an error.
func results[T any](p det.Text[T], text string) string {
	list, err := p.ND().Parse(text)
	one, oneErr := p.Parse(text)
	switch {
	case fmt.Sprint(err) != fmt.Sprint(oneErr) || err == nil && fmt.Sprint(list) != fmt.Sprint([]det.Result[string, T]{one}):
		return fmt.Sprint("Parse gives ", one, oneErr, " of ", list, err)
	case err != nil:
		return strings.Split(err.Error(), "\n")[0]
	}
	return fmt.Sprintf("%v, then %q", one.Value, one.Rest)
}

func TestEveryChoiceIsFinal(t *testing.T) {
	a, b, n := det.Token("a"), det.Token("b"), det.Natural()
	minus := det.As(det.Symbol('-'), func(x, y int) int { return x - y })
	double := det.As(det.Symbol('*'), func(x int) int { return 2 * x })
	countdown := det.Family("countdown", func(self func(int) det.Text[string], n int) det.Text[string] {
		if n == 0 {
			return b
		}
		return det.Alt(det.Right(a, self(n-1)), a)
	})
	for i, c := range [][2]string{
		{results(det.Alt(a, det.Token("ab")), "ab"), `a, then "b"`},
		{results(det.Just(det.Alt(a, det.Token("ab"))), "ab"), `1:2: unexpected "b", expected end of input`},
		{results(det.Alt(det.Right(a, a), det.Right(a, b)), "ab"), `b, then ""`},
		{results(det.Alt(det.Right(a, det.Right(b, a)), b), "abb"), `1:3: unexpected "b", expected "a"`},
		{results(det.Right(det.Option(a), a), "a"), `1:2: unexpected end of input, expected "a"`},
		{results(det.Maybe(a, 0, func(string) int { return 1 }), "a"), `1, then ""`},
		{results(det.Many(a), "aab"), `[a a], then "b"`},
		{results(det.Many1(a), "aab"), `[a a], then "b"`},
		{results(det.Greedy(det.Option(a)), "ab"), `[[a]], then "b"`},
		{results(det.Greedy1(a), "b"), `1:1: unexpected "b", expected "a"`},
		{results(det.Repeat(a, 1, 2), "aaa"), `[a a], then "a"`},
		{results(det.ListOf(a, b), "abab"), `[a a], then "b"`},
		{results(det.ListOf1(a, b), "abab"), `[a a], then "b"`},
		{results(det.CommaList(n), "1,2,"), `[1 2], then ","`},
		{results(det.Fold(a, b, func(x, y string) string { return y + x }), "abb"), `bba, then ""`},
		{results(det.ChainL(n, minus), "5-3-2-"), `0, then "-"`},
		{results(det.ChainR(n, minus), "5-3-2-"), `4, then "-"`},
		{results(det.Operators(n, det.Postfix(double), det.InfixLeft(minus)), "9-1*-2"), `5, then ""`},
		{results(det.Operators(n, det.InfixRight(minus), det.Prefix(double)), "*9-3-2"), `16, then ""`},
		{results(det.Just(det.Operators(n, det.InfixNone(minus))), "9-3-2"), "1:4: the operator is non-associative: add parentheses"},
		{results(det.Identifier(), "abc"), `abc, then ""`},
		{results(det.Filter(det.Identifier(), func(s string) bool { return s == "a" }), "ab"), `1:1: unexpected "ab"`},
		{results(det.Bind(det.Digit(), func(n int) det.Text[[]string] { return det.Repeat(a, 0, n) }), "2aaa"), `[a a], then "a"`},
		{results(det.Cons(a, det.Sequence(det.Peek(b), det.Right(det.Not(a), b))), "ab"), `[a b b], then ""`},
		{results(countdown(2), "aab"), `b, then ""`},
		{results(det.From(nd.Many(a.ND())), "aa"), `[a a], then ""`},
		{results(det.Some(nd.Left(nd.Many(a.ND()), a.ND())), "aa"), `[a], then ""`},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %s, want %s", i, c[0], c[1])
		}
	}
}

func TestTheOtherTwinsDoAsInND(t *testing.T) {
	a, b, n, space := det.Token("a"), det.Token("b"), det.Natural(), det.Space()
	minus := det.InfixLeft(det.As(det.Symbol('-'), func(x, y int) int { return x - y }))
	sum, add := det.NewState(1), func(x, y int) int { return x + y }
	added := det.Update(sum, det.Digit(), add)
	type point struct{ x, y int }
	x, y := det.Field(det.Digit(), func(p *point, v int) { p.x = v }), det.Field(det.Digit(), func(p *point, v int) { p.y = v })
	join4 := func(p, q, r, s string) string { return p + q + r + s }
	for i, c := range [][2]string{
		{results(det.AnyOf(n, a, det.Token("ab")), "ab"), `a, then "b"`},
		{results(det.Within(space, det.Right(a, b)), "a b "), `b, then " "`},
		{results(det.Layout(space, det.Between(a, det.Blanks(), b)), "a  b"), `  , then ""`},
		{results(det.Block(det.Right(a, det.Aligned(b))), "a\nb\na\nb"), `[b b], then ""`},
		{results(det.Sp(a), " a "), `a, then " "`},
		{results(det.OperatorsSpan(n, func(v int, at det.Span) int { return 10*v + at.End }, minus), "5-3-"), `23, then "-"`},
		{results(det.Apply(det.As(a, strings.ToUpper), b), "ab"), `B, then ""`},
		{results(det.Map4(a, b, b, a, join4), "abba"), `abba, then ""`},
		{results(det.Map5(a, b, b, a, n, func(p, q, r, s string, n int) string { return strings.Repeat(join4(p, q, r, s), n) }), "abba2"), `abbaabba, then ""`},
		{results(det.Struct(y, x), "123"), `{2 1}, then "3"`},
		{results(det.WhileReading(det.Right(a, b), "a pair"), "aa"), `1:2: unexpected "a", expected "b", while reading a pair`},
		{results(det.Right(det.Many(added), det.Get[string](sum)), "23"), `6, then ""`},
		{results(det.Right(det.Scope(sum, added), det.Get[string](sum)), "2"), `1, then ""`},
		{results(det.Many(det.Require(sum, added, func(sum, _ int) bool { return sum < 5 })), "123"), `[1 2], then "3"`},
		{results(det.Epsilon[string](), "a"), `{}, then "a"`},
		{results(det.Right(a, det.FailWith[string, int]("no more")), "a"), `1:2: no more`},
		{results(det.KeywordFold("if"), "IF x"), `if, then " x"`},
		{results(det.Alt(det.NameFold(`\w+`, "if"), det.Name(`\w`, "i")), "IF"), `I, then "F"`},
		{results(det.Seq(det.Integer(), det.Fixed()), "-1-2.5"), `{-1 -2.5}, then ""`},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %s, want %s", i, c[0], c[1])
		}
	}

	odd := det.ItemIf(func(n int) bool { return n%2 == 1 })
	if got, err := det.Between(det.Item(0), det.Many(odd), det.Items(2, 4)).First([]int{0, 1, 3, 2, 4}); err != nil || !slices.Equal(got, []int{1, 3}) {
		t.Errorf("on tokens: %v, %v", got, err)
	}
	if got, err := det.Alt(a, det.Token("ab")).Complete("ab"); err != nil || got.Status != det.StatusWrong {
		t.Errorf("an arm that is never taken completes as %v, %v", got, err)
	}
	if got, err := a.Completer().Complete(); err != nil || len(got.Next) != 1 || got.Next[0].Text != "a" {
		t.Errorf("the completer gives %v, %v", got, err)
	}
}

func TestLeftRecursionNamesTheRulesAndTheWayOut(t *testing.T) {
	sum, define := det.Declare[string, int]("sum")
	more := det.Fix("more", func(det.Text[int]) det.Text[int] { return det.Left(sum, det.Token("+1")) })
	define(det.Alt(more, det.Natural()))
	_, err := sum.Parse("1+1")
	if e, ok := errors.AsType[*det.GrammarError](err); !ok || !slices.Equal(e.Rules, []string{"more", "sum"}) || !strings.Contains(e.Reason, "ChainL") {
		t.Errorf("got %v", err)
	}
}

func TestALeftRecursiveParserOfNDCanBeUsed(t *testing.T) {
	sum := nd.Fix("sum", func(sum nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Map2(sum, nd.Right(nd.Symbol('-'), nd.Natural()), func(x, y int) int { return x - y }), nd.Natural())
	})
	if got := results(det.CommaList(det.From(sum)), "5-3-2,4-1"); got != `[0 3], then ""` {
		t.Error(got)
	}
}

// term ::= prim "&" prim | prim
// prim ::= [a-z] | "<" term ">"
func TestBacktrackingIsLinear(t *testing.T) {
	type parser = det.Text[int]
	and := det.Symbol('&')
	for style, both := range map[string]func(prim parser) parser{
		"Map2": func(prim parser) parser {
			return det.Map2(prim, det.Right(and, prim), func(x, y int) int { return x + y })
		},
		"Bind": func(prim parser) parser {
			return det.Bind(prim, func(x int) parser { return det.Map(det.Right(and, prim), func(y int) int { return x + y }) })
		},
		"Bind first": func(prim parser) parser {
			return det.Bind(det.Succeed[string](0), func(int) parser { return det.Map2(prim, det.Right(and, prim), func(x, y int) int { return x + y }) })
		},
	} {
		term := det.Fix("term", func(term parser) parser {
			prim := det.Alt(det.As(det.Range('a', 'z'), 1), det.Between(det.Symbol('<'), term, det.Symbol('>')))
			return det.Alt(both(prim), prim)
		})
		for _, n := range []int{1000, 4000} {
			open, close, linear := strings.Repeat("<", n), strings.Repeat(">", n), det.MaxSteps(1000*n)
			if got, err := term.First(open+"p&q"+close, linear); got != 2 || err != nil {
				t.Errorf("%s, %d deep: got %d, %v", style, n, got, err)
			}
			for text, offset := range map[string]int{open + "p&?" + close: n + 2, open + "p" + close[1:]: 2 * n} {
				_, err := term.First(text, linear)
				if e, ok := errors.AsType[*det.SyntaxError](err); !ok || e.Offset != offset || len(e.Expected) == 0 {
					t.Errorf("%s, %d deep, with a mistake at %d: got %v", style, n, offset, err)
				}
			}
		}
	}
}

func TestPartial(t *testing.T) {
	item := det.Recover(det.Natural(), det.As(det.Until(det.Symbol(',')), -1))
	if got, mistakes, err := det.CommaList(item).Partial("1,x,3y,z"); !slices.Equal(got, []int{1, -1, -1, -1}) || len(mistakes) != 3 || err != nil {
		t.Errorf("got %v, %v, %v", got, mistakes, err)
	}
}

func TestStream(t *testing.T) {
	var got []string
	for n, err := range det.Stream(det.Layout(det.Space(), det.Natural()), strings.NewReader("1 22\n333 55555"), det.MaxInput(4)) {
		got = append(got, fmt.Sprint(n, " ", err))
	}
	if !slices.Equal(got, []string{"1 <nil>", "22 <nil>", "333 <nil>", "0 the input is too long (MaxInput is 4)"}) {
		t.Errorf("got %q", got)
	}
}
