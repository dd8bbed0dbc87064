package nd_test

import (
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

func TestTheLongestPrefixOfALeftRecursiveListTakesLinearSteps(t *testing.T) {
	const n = 100_000
	one, add := nd.As(nd.Symbol('1'), 1), func(a, b int) int { return a + b }
	sum := nd.Fix("sum", func(sum nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Map2(nd.Left(sum, nd.Symbol('+')), one, add), nd.Map2(sum, nd.Right(nd.Symbol('-'), one), add), one)
	})
	input, linear := strings.Repeat("1+", n-1)+"1!", nd.MaxSteps(400*n)
	want := n
	for result, err := range sum.Results(input, linear) {
		if result.Value != want || err != nil {
			t.Fatalf("got %d, %v; want %d", result.Value, err, want)
		}
		want--
		if want < n-2 {
			break
		}
	}
	if got, err := nd.Left(nd.Determ(sum), nd.Symbol('!')).First(input, linear); got != n || err != nil {
		t.Errorf("Determ gives %d, %v", got, err)
	}
}
