package lattice

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/graph"
)

// divisions counts the ways to cut text into words, by the textbook's recurrence.
func divisions(text string, words []string) *big.Int {
	ways := []*big.Int{big.NewInt(1)}
	for end := 1; end <= len(text); end++ {
		sum := new(big.Int)
		for _, word := range words {
			if strings.HasSuffix(text[:end], word) {
				sum.Add(sum, ways[end-len(word)])
			}
		}
		ways = append(ways, sum)
	}
	return ways[len(text)]
}

func randomText(r *rand.Rand, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = "aaaaaaab"[r.IntN(8)]
	}
	return string(text)
}

func manyOf(words []string) *graph.Node {
	arms := make([]*graph.Node, len(words))
	for i, word := range words {
		arms[i] = literal(word)
	}
	return many(graph.New(graph.Alt, arms...))
}

// Each vocabulary has threads of its own to the end, so the counts never settle.
func TestCountsThatNeverSettleAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		text, want := randomText(random, 3000), new(big.Int)
		var readings []*graph.Node
		for range 1 + random.IntN(3) {
			words := []string{"a", "b"}
			for range random.IntN(12) {
				words = append(words, randomText(random, 1+random.IntN(5)))
			}
			readings = append(readings, manyOf(words))
			want.Add(want, divisions(text, words))
		}
		r, p := recogniser(t, graph.New(graph.Alt, readings...), Options{})
		r.setText(text)
		if got := r.Count(p, true).Paths; got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestCountsThatNeverSettleTakeLinearSteps(t *testing.T) {
	stepsPerByte := func(length int) int {
		r, p := recogniser(t, manyOf([]string{".", "..", "...", "...."}), Options{})
		r.setText(strings.Repeat(".", length))
		r.Count(p, true)
		return r.state.Meter.Steps / length
	}
	if short, long := stepsPerByte(10_000), stepsPerByte(160_000); long > 2*short {
		t.Errorf("%d steps a byte, and %d on 16 times as many", short, long)
	}
}
