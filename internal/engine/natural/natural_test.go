package natural_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/ambi/ambi/internal/engine/natural"
)

// The parses of five letters by S → SS | a, summed over the four places to split.
func Example() {
	parses := []natural.Number{1: {1}, 2: {1}, 3: {2}, 4: {5}}
	var sum natural.Sum
	for left := 1; left < 5; left++ {
		sum.AddProduct(parses[left], parses[5-left])
	}
	fmt.Println(sum.Total().Big())
	// Output: 14
}

// Words of all ones carry the furthest. The lengths are on both sides of where
// math/big takes over.
func TestSumsAgreeWithBig(t *testing.T) {
	ones := func(words int) (n natural.Number) {
		for range words {
			n = append(n, ^big.Word(0))
		}
		return n
	}
	var sum natural.Sum
	want, lengths := new(big.Int), []int{0, 1, 2, 32, 33, 3}
	for _, i := range lengths {
		for _, j := range lengths {
			x, y := ones(i), ones(j)
			sum.AddProduct(x, y)
			want.Add(want, new(big.Int).Mul(x.Big(), y.Big()))
			if got := sum.Total(); got.Big().Cmp(want) != 0 || len(got) != len(want.Bits()) {
				t.Fatalf("after %d words times %d: got %x, want %x", i, j, got, want.Bits())
			}
		}
	}
	sum.Reset()
	if got := sum.Total(); len(got) != 0 {
		t.Errorf("after Reset: got %v", got)
	}
}
