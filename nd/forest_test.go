package nd_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ambi/ambi/nd"
)

// count returns the number of parses, "infinite", or an error's text.
func count[T any](p nd.Text[T], text string, opts ...nd.RunOption) string {
	forest, err := p.Forest(text, opts...)
	if errors.As(err, new(*nd.SyntaxError)) {
		return "0"
	} else if err != nil {
		return err.Error()
	}
	if n, finite := forest.Count(); finite {
		return n.String()
	}
	return "infinite"
}

func forestOf(t *testing.T, p nd.Text[string], text string) (forest *nd.Forest[string], all []string) {
	t.Helper()
	forest, err := p.Forest(text)
	if err != nil {
		t.Fatal(err)
	}
	for v, err := range forest.All() {
		all = append(all, v)
		if err != nil {
			t.Fatal(err)
		}
	}
	return forest, all
}

func TestCatalanNumbers(t *testing.T) {
	for _, n := range []int64{0, 1, 2, 3, 4, 9, 35, 36, 37, 38, 150} {
		want := new(big.Int).Binomial(2*n, n)
		if got := count(catalan, strings.Repeat("a", int(n+1))); got != want.Div(want, big.NewInt(n+1)).String() {
			t.Errorf("%d letters: got %s, want %v", n+1, got, want)
		}
	}
	if got := count(readEBNF(t, `S ::= S S S | S S | "a"`), "aaaaaaa"); got != "654" {
		t.Errorf("with triples: got %s", got)
	}
}

func TestAllAndNthAreTheListOfJust(t *testing.T) {
	type parser = nd.Text[string]
	for name, c := range map[string]struct {
		p    parser
		want int
	}{
		"plain":  {catalan, 42},
		"one":    {nd.Matched(nd.Many(letterA)), 1},
		"Filter": {nd.Filter(catalan, func(s string) bool { return strings.HasPrefix(s, "(a") }), 14},
		"Filter in the cycle": {nd.Fix("S", func(s parser) parser {
			return nd.Alt(nd.Filter(nd.Map2(s, s, bracket), func(s string) bool { return !strings.HasSuffix(s, "))") }), letterA)
		}), 1},
		"Bind": {nd.Bind(catalan, func(left string) parser {
			return nd.Map(catalan, func(right string) string { return bracket(left, right) })
		}), 42},
		"cyclic": {nd.Fix("S", func(s parser) parser { return nd.Alt(s, nd.Map2(s, s, bracket), letterA) }), 42},
	} {
		forest, all := forestOf(t, c.p, "aaaaaa")
		results, _ := nd.Just(c.p).Parse("aaaaaa")
		if n, finite := forest.Count(); len(all) != c.want || len(results) != c.want || finite == (name == "cyclic") || finite && n.Int64() != int64(c.want) {
			t.Fatalf("%s: Count is %v, All has %d and Parse %d; want %d", name, n, len(all), len(results), c.want)
		}
		for k, want := range all {
			if got, err := forest.Nth(big.NewInt(int64(k))); got != want || results[k].Value != want || err != nil {
				t.Errorf("%s, parse %d: All has %s, Parse %s, and Nth %s, %v", name, k, want, results[k].Value, got, err)
			}
		}
		for _, k := range []*big.Int{nil, big.NewInt(-1), big.NewInt(int64(c.want))} {
			if got, err := forest.Nth(k); err == nil {
				t.Errorf("%s: parse %v is %s", name, k, got)
			}
		}
	}
}

func TestNthBeyondSixtyFourBits(t *testing.T) {
	forest, _ := catalan.Forest(strings.Repeat("a", 60))
	n, _ := forest.Count()
	last := n.Sub(n, big.NewInt(1))
	if got, err := forest.Nth(last); got != strings.Repeat("(a", 59)+"a"+strings.Repeat(")", 59) || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	if again, _ := forest.Count(); again.Sub(again, last).Int64() != 1 {
		t.Error("the count, or the index, was changed under its owner")
	}
}

func TestSamplesAreUniform(t *testing.T) {
	forest, all := forestOf(t, catalan, "aaaaa")
	const each = 500
	r, seen := rand.New(rand.NewPCG(1, 2)), map[string]float64{}
	for range each * len(all) {
		v, _ := forest.Sample(r)
		seen[v]++
	}
	chiSquared := 0.0
	for _, v := range all {
		chiSquared += (seen[v] - each) * (seen[v] - each) / each
	}
	if len(seen) != 14 || chiSquared > 34.5 { // which 13 degrees of freedom pass once in 1,000
		t.Errorf("χ² is %.1f for %v", chiSquared, seen)
	}
}

func TestSamplesOfAHugeForestAreUniform(t *testing.T) {
	forest, _ := nd.Many(nd.Alt(oneA, nd.As(letterA, 0))).Forest(strings.Repeat("a", 130))
	r, ones := rand.New(rand.NewPCG(1, 2)), make([]int, 130)
	for range 400 {
		bits, _ := forest.Sample(r)
		for i, bit := range bits {
			ones[i] += bit
		}
	}
	if slices.Min(ones) < 155 || slices.Max(ones) > 245 { // 4.5 standard deviations
		t.Errorf("of 400 tosses each: %v", ones)
	}
}

func TestMethodsAgreeInAnyOrderAndAtOnce(t *testing.T) {
	methods := []func(*nd.Forest[string]) string{
		func(f *nd.Forest[string]) string { return fmt.Sprint(f.Count()) },
		func(f *nd.Forest[string]) string { return fmt.Sprint(f.Nth(big.NewInt(3))) },
		func(f *nd.Forest[string]) string { return fmt.Sprint(f.Sample(rand.New(rand.NewPCG(1, 2)))) },
		func(f *nd.Forest[string]) string { return fmt.Sprint(f.Ambiguities()) },
		func(f *nd.Forest[string]) (all string) {
			for v, err := range f.All() {
				all += fmt.Sprint(v, err)
			}
			return all
		},
	}
	r := rand.New(rand.NewPCG(1, 2))
	for _, p := range []nd.Text[string]{
		catalan,
		nd.Matched(nd.Many(letterA)),
		nd.Filter(catalan, func(s string) bool { return s[1] == '(' }),
		nd.Bind(catalan, func(string) nd.Text[string] { return catalan }),
		nd.Bind(letterA, func(string) nd.Text[string] { return nd.Matched(nd.Many(letterA)) }),
		nd.Fix("S", func(s nd.Text[string]) nd.Text[string] { return nd.Alt(nd.Map2(s, s, bracket), letterA, nd.Token("")) }),
	} {
		fresh := func() *nd.Forest[string] { f, _ := p.Forest("aaaaa"); return f }
		var want []string
		for _, method := range methods {
			want = append(want, method(fresh()))
		}
		inTurn, atOnce := fresh(), fresh()
		var group sync.WaitGroup
		for _, n := range r.Perm(4 * len(methods)) {
			call := func(f *nd.Forest[string]) {
				if i := n % len(methods); methods[i](f) != want[i] {
					t.Errorf("method %d no longer gives %s", i, want[i])
				}
			}
			call(inTurn)
			group.Go(func() { call(atOnce) })
		}
		group.Wait()
	}
}

func TestAmbiguitiesAreTheSmallestSpans(t *testing.T) {
	for text, want := range map[string]string{"a,aa": "", "aaaa": "S 0-3 ×2, S 1-4 ×2", "a,aaa,aa,aaa": "S 2-5 ×2, S 9-12 ×2"} {
		forest, _ := nd.CommaList(catalan).Forest(text)
		found, err := forest.Ambiguities()
		var spans []string
		for _, a := range found {
			spans = append(spans, fmt.Sprintf("%s %d-%d ×%d", a.Rule, a.Start, a.End, len(a.Readings)))
		}
		if got := strings.Join(spans, ", "); got != want || err != nil {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
}

func TestUniqueShowsWhereAndHow(t *testing.T) {
	for _, c := range []struct{ grammar, text, want string }{
		{`S ::= "if " S | "if " S " else " S | "x"`, "if if x else x", `f:1:1: ambiguous S
  if if x else x
  ^^^^^^^^^^^^^^
  reading 1: ("if " S("if x else x"))
  reading 2: ("if " S("if x") " else " S("x"))`},
		{"S ::= [0-9] [\\n] V\nV ::= K | N\nK ::= \"no\"\nN ::= [a-z]+", "1\nno", `f:2:1: ambiguous V
  no
  ^^
  reading 1: K("no")
  reading 2: N("no")`},
		{`S ::= "a" | "a"`, "a", `f:1:1: ambiguous S
  a
  ^
  reading 1: #1 "a"
  reading 2: #2 "a"`},
		{`S ::= "a" | S`, "a", `f:1:1: ambiguous S, which derives itself here
  a
  ^
  reading 1: "a"`},
	} {
		if e := as[*nd.AmbiguityError](t, errorOf(readEBNF(t, c.grammar).Unique(c.text, nd.FileName("f")))); e.Error() != c.want {
			t.Errorf("got\n%v\nwant\n%s", e, c.want)
		}
	}
}

func TestAnAmbiguityHasTwoReadings(t *testing.T) {
	for _, grammar := range []string{`S ::= ("a"+)+`, `S ::= ("a"+)*`, `S ::= "a"* "a"*`, `S ::= "a"? "a"? "a"?`, `S ::= "a"+ "a"*`, `S ::= "aa" ("" | "")`} {
		e := as[*nd.AmbiguityError](t, errorOf(readEBNF(t, grammar).Unique("aa")))
		var shown []string
		for _, line := range strings.Split(e.Error(), "\n")[3:] {
			_, reading, _ := strings.Cut(line, ": ")
			shown = append(shown, reading)
		}
		if len(shown) < 2 || shown[0] == shown[1] {
			t.Errorf("%s: %v", grammar, e)
		}
	}
}

func TestACycleThatNeedsARefusedEmptyPartIsNone(t *testing.T) {
	word := nd.Filter(nd.Matched(nd.Many(nd.Symbol('a'))), func(s string) bool { return s != "" })
	words := nd.Fix("words", func(words nd.Text[string]) nd.Text[string] { return nd.Left(word, nd.Option(words)) })
	f, err := words.Forest("aaa")
	if err != nil {
		t.Fatal(err)
	}
	if n, finite := f.Count(); !finite || n.Int64() != 4 {
		t.Errorf("got %v, %v; want 4", n, finite)
	}
}
