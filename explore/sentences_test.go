package explore_test

import (
	"context"
	stdjson "encoding/json"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	calc "github.com/ambi/ambi/examples/calc/grammar"
	json "github.com/ambi/ambi/examples/json/grammar"
	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/nd"
)

func take(sentences iter.Seq2[string, error], n int) (list []string, err error) {
	for s, err := range sentences {
		if err != nil || len(list) == n {
			return list, err
		}
		list = append(list, s)
	}
	return append(list, "END"), nil
}

func TestSentencesComeShortestFirstAndOnce(t *testing.T) {
	a := nd.Token("a")
	for _, c := range []struct {
		parser text
		want   string
	}{
		{bnf("S=(S)S|"), ",(),(()),()(),((()))"},
		{bnf("S=SS|a|"), ",a,aa,aaa"},
		{bnf("S=S|ab|c|ab"), "c,ab,END"},
		{bnf("S=aS"), "END"},
		{matched(nd.Repeat(nd.OneOf("1b"), 1, 2)), "b,1,bb,b1,1b,11,END"},
		{nd.Alt(nd.Right(nd.End[string](), a), nd.Right(nd.Not(nd.Any()), nd.Token("b")), nd.Token("c")), "c,END"},
		{nd.Regexp("a|ab|b{2,3}"), "a,bb,bbb,END"},
		{nd.Determ(nd.Alt(nd.Token("b"), nd.Token(""), nd.Token("a"))), ",b,END"},
		{nd.Filter(matched(nd.Range('a', 'z')), func(s string) bool { return s > "x" }), "y,z,END"},
		{nd.Layout(nd.Symbol(' '), seq(nd.Keyword("a"), a)), "a a,a a ,a  a, a a"},
		{nd.Alt(a, matched(nd.Repeat(a, 500, 500))), "a," + strings.Repeat("a", 500) + ",END"},
	} {
		want := strings.Split(c.want, ",")
		if got, err := take(languageOf(t, c.parser).Sentences(ctx), len(want)); !slices.Equal(got, want) || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestShapesTreatLikeCharactersAsOne(t *testing.T) {
	p := seq(bnf("D=0|1|2"), matched(nd.Option(nd.Class(`\pL`))))
	if got, _ := take(languageOf(t, p).Shapes(ctx), 9); !slices.Equal(got, []string{"0", "0a", "END"}) {
		t.Errorf("got %q", got)
	}
}

func TestAListNeverEndsShortInSilence(t *testing.T) {
	a := nd.Token("a")
	impossible := languageOf(t, nd.Right(nd.Greedy(a), a))
	impossible.Patience = 10_000
	if got, err := take(impossible.Sentences(ctx), 1); got != nil || !errors.Is(err, explore.ErrGaveUp) {
		t.Errorf("all refused: %q, %v", got, err)
	}
	if _, err := impossible.Random(seeded(), 5); !errors.Is(err, explore.ErrGaveUp) {
		t.Errorf("all refused: %v", err)
	}
	hidden := nd.Bind(a, func(string) text { return a })
	if got, err := take(languageOf(t, hidden).Sentences(ctx), 9); len(got) != 1 || !errors.Is(err, explore.ErrGaveUp) {
		t.Errorf("Bind: %q, %v", got, err)
	}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := take(languageOf(t, a).Sentences(ended), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestRandomSentencesParseAndAreNearTheirSize(t *testing.T) {
	counted := nd.Bind(nd.Digit(), func(n int) text { return matched(nd.Repeat(nd.Range('a', 'z'), n, n)) })
	for name, p := range map[string]text{
		"JSON": matched(json.JSON), "JSON with det": matched(json.Deterministic.ND()),
		"calculator": matched(calc.Calculator), "left-recursive": matched(calc.LeftRecursive), "monadic": matched(calc.Monadic.ND()),
		"explosive": bnf("S=SSSS|a"), "cyclic": bnf("S=S|SS|A| A=S|a"), "palindromes": bnf("S=aSa|bSb|"),
		"words":    nd.Layout(nd.Space(), matched(nd.Many(seq(nd.Keyword("let"), word, word)))),
		"counted":  matched(nd.Many(counted)),
		"comments": nd.Layout(nd.Alt(nd.LineComment("#"), nd.NestedComment("(*", "*)")), matched(nd.Many(nd.OneOf("(*)x")))),
	} {
		l, r := languageOf(t, p), seeded()
		for _, size := range []int{20, 120} {
			const samples = 20
			total := 0
			for range samples {
				s, err := l.Random(r, size)
				if err == nil {
					_, err = p.First(s)
				}
				if err != nil {
					t.Fatalf("%s: %q: %v", name, s, err)
				}
				total += utf8.RuneCountInString(s)
			}
			if mean := total / samples; mean < size*3/4 || mean > size*3/2 {
				t.Errorf("%s: asked for %d, and got %d on average", name, size, mean)
			}
		}
	}
}

func TestRandomReachesEveryAlternative(t *testing.T) {
	l, r := languageOf(t, json.JSON), seeded()
	var all strings.Builder
	for range 300 {
		s, err := l.Random(r, 40)
		if err != nil || !stdjson.Valid([]byte(s)) {
			t.Fatalf("%q: %v", s, err)
		}
		all.WriteString(s + "\x00")
	}
	for _, pattern := range []string{`true`, `false`, `null`, `\{\}`, `\[\]`, `":`, `,"`, `\\u[0-9a-fA-F]{4}`, `\\n`, `-\d`, `\d\.\d`, `\dE\+\d`, "\t", `[^\x00-\x7f]`} {
		if !regexp.MustCompile(pattern).MatchString(all.String()) {
			t.Errorf("no sentence has %s", pattern)
		}
	}
}

func TestRandomIsRepeatableAndCanBeLong(t *testing.T) {
	first, err := languageOf(t, json.JSON).Random(seeded(), 10_000)
	second, _ := languageOf(t, json.JSON).Random(seeded(), 10_000)
	if err != nil || first != second || len(first) < 8000 {
		t.Errorf("lengths %d and %d, %v", len(first), len(second), err)
	}
}

func TestRandomRefusesWhatCannotBeDone(t *testing.T) {
	if _, err := languageOf(t, bnf("S=aS")).Random(seeded(), 5); !errors.Is(err, explore.ErrNoSentence) {
		t.Errorf("no sentence: %v", err)
	}
	l := languageOf(t, bnf("S=aS|"))
	for size, ok := range map[int]bool{-1: false, 0: true, explore.LargestSize: true, explore.LargestSize + 1: false} {
		if _, err := l.Random(seeded(), size); (err == nil) != ok {
			t.Errorf("size %d: %v", size, err)
		}
	}
}

func TestNearMissesDoNotParse(t *testing.T) {
	l, r := languageOf(t, json.JSON), seeded()
	for range 100 {
		miss, err := l.NearMiss(r, 20)
		if _, refusal := json.JSON.First(miss); err != nil || refusal == nil {
			t.Fatalf("%q: %v", miss, err)
		}
	}
	everything := languageOf(t, nd.Many(nd.Any()))
	everything.Patience = 10_000
	if _, err := everything.NearMiss(r, 5); !errors.Is(err, explore.ErrGaveUp) {
		t.Errorf("got %v", err)
	}
}

func TestTokensNeedNotBeComparable(t *testing.T) {
	l := languageOf(t, nd.Many1(nd.ItemIf(func(row []int) bool { return len(row) == 2 })), [][]int{{1}, {1, 2}, {1, 2}})
	if s, err := l.Random(seeded(), 2); fmt.Sprint(s) != "[[1 2] [1 2]]" {
		t.Errorf("got %v, %v", s, err)
	}
	if got := fmt.Sprint(slices.Collect(l.Smaller([][]int{{1, 2}, {7, 8}}))); got != "[[[7 8]] [[1 2]]]" {
		t.Errorf("a token that is no sample shrinks to %v", got)
	}
}

func TestALanguageMayBeShared(t *testing.T) {
	l := languageOf(t, terms)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			s, err := l.Random(seeded(), 20)
			f, _ := l.Search(ctx, quick)
			if err != nil || f.Sentence != "a a a" || slices.Collect(l.Smaller(s)) == nil {
				t.Errorf("%q, %v, %+v", s, err, f)
			}
		})
	}
	group.Wait()
}

func TestSmallerLeadsToTheHeartOfASentence(t *testing.T) {
	l := languageOf(t, json.JSON)
	s := `{"key": [1, 2.5e3, {"é": [true, [null, "x"], false]}], "z": {}}`
	for shrunk := true; shrunk; {
		shrunk = false
		for smaller := range l.Smaller(s) {
			if !stdjson.Valid([]byte(smaller)) {
				t.Fatalf("%q is no sentence", smaller)
			}
			shrunk = strings.Contains(smaller, "[null")
			if shrunk {
				s = smaller
				break
			}
		}
	}
	if s != "[null]" {
		t.Errorf("got %q", s)
	}
}

func TestADraftThatIsRefusedDoesNotGrowWithoutEnd(t *testing.T) {
	// The Not never passes, and a long text would take the parser very long to refuse.
	r := nd.Fix("r", func(r nd.Text[string]) nd.Text[string] {
		return nd.Alt(nd.Token("a"), nd.AnyOf(nd.Many(r), nd.Seq(r, r), nd.Symbol('b')))
	})
	lexeme := nd.Lexeme(nd.Left(r, nd.Not(r)))
	language, err := explore.New(nd.Layout(nd.Symbol('b'), nd.Alt(nd.Left(lexeme, r), nd.Left(nd.Token("é"), nd.Left(r, nd.Adjacent(lexeme))))))
	if err != nil {
		t.Fatal(err)
	}
	language.Patience = 5000
	for seed := range uint64(testsize.Pick(1, 5)) {
		if text, err := language.Random(rand.New(rand.NewPCG(seed, 1)), 4); !errors.Is(err, explore.ErrGaveUp) {
			t.Errorf("seed %d: %q, %v", seed, text, err)
		}
	}
}
