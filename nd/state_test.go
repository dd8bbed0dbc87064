package nd_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/cliffs"
	"github.com/ambi/ambi/nd"
)

func TestTypedefsTakeLinearSteps(t *testing.T) {
	p := cliffs.Typedefs(true)
	for name, ask := range map[string]func(text string, want int, tally nd.RunOption) error{
		"Unique": func(text string, want int, tally nd.RunOption) error {
			if got, err := p.Unique(text, tally); got != want || err != nil {
				return fmt.Errorf("got %d, %v; want %d", got, err, want)
			}
			return nil
		},
		"typo": func(text string, _ int, tally nd.RunOption) error {
			if _, err := p.First(text+"x = ;", tally); as[*nd.SyntaxError](t, err).Offset != len(text)+4 {
				return err
			}
			return nil
		},
	} {
		rate := func(size int) int {
			text, want := cliffs.TypedefProgram(size)
			return stepsPerByte(t, size, func(tally nd.RunOption) error { return ask(text, want, tally) })
		}
		if before, after := rate(short), rate(4*long); after > 2*before+10 {
			t.Errorf("%s: %d steps a byte, and %d on 32 times as many", name, before, after)
		}
	}
}

func counting(p nd.Text[string]) (nd.State[int], nd.Text[string]) {
	count := nd.NewState(0)
	return count, nd.Update(count, p, func(n int, _ string) int { return n + 1 })
}

func TestStateThatOnlyABindReachesIsKept(t *testing.T) {
	count, a := counting(nd.Token("a"))
	hidden := nd.Bind(nd.Succeed[string](0), func(int) nd.Text[string] { return a })
	total := nd.Bind(nd.Many(nd.Alt(nd.Token("a"), hidden)), func([]string) nd.Text[int] { return nd.Get[string](count) })
	check(t, nd.Just(total), map[string]string{"aa": `("", 0) ("", 1) ("", 1) ("", 2)`})
}

func TestEveryRunAndRecordBeginsInTheInitialState(t *testing.T) {
	count, a := counting(nd.Token("a"))
	record := nd.Between(nd.Many(a), nd.Get[string](count), nd.Symbol(';'))
	var got []int
	for n, err := range nd.Stream(record, strings.NewReader("aa;a;")) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, n)
	}
	if !slices.Equal(got, []int{2, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestAFallbackDoesNotSeeTheChangesOfWhatItStandsFor(t *testing.T) {
	count, a := counting(nd.Token("a"))
	item := nd.Left(nd.Recover(nd.Left(a, nd.Symbol('b')), nd.Until(nd.Symbol(';'))), nd.Symbol(';'))
	got, mistakes, err := nd.Right(nd.Many(item), nd.Get[string](count)).Partial("ab;ax;ab;")
	if got != 2 || len(mistakes) != 1 || err != nil {
		t.Errorf("got %d, %v, %v", got, mistakes, err)
	}
}

func TestMisusesOfStateAreRefused(t *testing.T) {
	count, tick := counting(nd.Succeed[string](""))
	a := nd.Token("a")
	rule := func(body func(nd.Text[string]) nd.Text[string]) nd.Text[string] {
		return nd.Fix("r", func(r nd.Text[string]) nd.Text[string] { return nd.Alt(body(r), a) })
	}
	for want, p := range map[string]nd.Text[string]{
		"before it is made by NewState": nd.Get[string](nd.State[string]{}),
		"a blank cannot use state":      nd.Layout(nd.Right(tick, nd.Space()), a),
		"through Update": rule(func(r nd.Text[string]) nd.Text[string] {
			return nd.Update(count, nd.Left(r, a), func(n int, _ string) int { return n })
		}),
		"beside an Update": rule(func(r nd.Text[string]) nd.Text[string] { return nd.Between(tick, r, a) }),
		"without end":      rule(func(r nd.Text[string]) nd.Text[string] { return nd.Left(r, tick) }),
	} {
		if _, err := p.First("aa"); !strings.Contains(as[*nd.GrammarError](t, err).Reason, want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASymbolTableKeepsEachOfItsVersions(t *testing.T) {
	versions := []nd.SymbolTable[int]{{}}
	for i := range 600 {
		versions = append(versions, versions[i].With(fmt.Sprint(i%200), i))
	}
	want := map[int]int{}
	for i, table := range versions {
		for key := range 201 {
			value, known := want[key]
			if got, ok := table.Lookup(fmt.Sprint(key)); got != value || ok != known {
				t.Fatalf("version %d has %d, %v for %d; want %d, %v", i, got, ok, key, value, known)
			}
		}
		want[i%200] = i
	}
}
