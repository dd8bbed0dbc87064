package decimal

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestFloatIsTheNearest(t *testing.T) {
	for text, want := range map[string]float64{
		"0":                    0,
		"-0.0":                 math.Copysign(0, -1),
		"007":                  7,
		"-12.5":                -12.5,
		"0.1":                  0.1,
		"2.5e-3":               0.0025,
		"9007199254740993":     1 << 53,   // halfway, so to the even one below
		"9007199254740995":     1<<53 + 4, // and to the even one above
		"9007199254740993.01":  1<<53 + 2,
		"9999999999999999999":  1e19,
		"18446744073709551616": 1 << 64, // too long for 64 bits
	} {
		if got := Float(text); math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestFloatAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		digits := strconv.FormatUint(r.Uint64()>>r.IntN(20), 10)
		point := 1 + r.IntN(len(digits)-1)
		text := digits[:point] + "." + digits[point:]
		want, err := strconv.ParseFloat(text, 64)
		if got := Float(text); got != want || err != nil {
			t.Fatalf("%s: got %v, want %v, %v", text, got, want, err)
		}
	}
}
