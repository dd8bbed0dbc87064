package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	clitest.Check(t, run, []clitest.Case{
		{Stdin: "2x3\r\n", Out: "0 products: 2x3\n"},
		{Stdin: "2x3 4x5", Err: "a matrix of 3 columns comes before one of 4 rows"},
		{Stdin: "2x3 3x", Err: "1:7: unexpected end of input, expected number"},
	})
}

func TestTwoHundredMatricesCostWhatATableSays(t *testing.T) {
	const n = 200
	r, sizes, text := rand.New(rand.NewPCG(1, 1)), []int{7}, ""
	var least [n + 1][n + 1]float64
	for end := 1; end <= n; end++ {
		sizes = append(sizes, 1+r.IntN(100))
		text += fmt.Sprintf("%dx%d ", sizes[end-1], sizes[end])
		for start := end - 2; start >= 0; start-- {
			least[start][end] = math.Inf(1)
			for mid := start + 1; mid < end; mid++ {
				least[start][end] = min(least[start][end], least[start][mid]+least[mid][end]+float64(sizes[start]*sizes[mid]*sizes[end]))
			}
		}
	}
	if got, err := clitest.Output(run, text); err != nil || !strings.HasPrefix(got, fmt.Sprintf("%.0f products", least[0][n])) {
		t.Errorf("got %.40s, %v; want %.0f", got, err, least[0][n])
	}
}
