package grammar

import (
	"math"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
	"github.com/ambi/ambi/nd"
)

func TestTheSameGrammarServesDet(t *testing.T) { clitest.CheckDetCopy(t, "calc", "Calculator") }

var styles = map[string]nd.Text[float64]{
	"table": Calculator, "det": Deterministic.ND(), "left-recursive": LeftRecursive, "monadic": Monadic.ND(),
}

func TestEveryStyleCalculates(t *testing.T) {
	for text, want := range map[string]float64{
		"12 * (13 - 7) - 40 + 10": 42, "5-3-2": 0, "2**3**2": 512, " 8 / 4 / 2 ": 1, "-3**2": -9, "2**-1": 0.5,
		"--3": 3, "3*-2": -6, "1 - -1": 2, "2.5e1 * 2": 50, "2 * 3 ** 2": 18,
	} {
		for name, p := range styles {
			if got, err := p.Unique(text); got != want || err != nil {
				t.Errorf("%s: %s = %v, %v; want %v", name, text, got, err, want)
			}
		}
	}
}

// Ten times the input may take ten times the steps, and no more.
func TestEveryStyleIsLinear(t *testing.T) {
	for name, p := range styles {
		for _, n := range []int{2000, 20_000} {
			text := strings.Repeat("2 * (1 + 2**2) - 9 + ", n) + "0"
			if got, err := p.First(text, nd.MaxSteps(30*len(text))); got != float64(n) || err != nil {
				t.Errorf("%s: %d terms give %v, %v", name, n, got, err)
			}
		}
	}
}

func FuzzStylesAgree(f *testing.F) {
	for _, text := range []string{"1+2*3", "2**-(1)/0", "1 * * 2", "((1)", "1e999", "1 2"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, wantErr := Calculator.First(text)
		for name, p := range styles {
			got, err := p.First(text)
			if (err == nil) != (wantErr == nil) || got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
				t.Errorf("%s: %q = %v, %v; want %v, %v", name, text, got, err, want, wantErr)
			}
		}
	})
}
