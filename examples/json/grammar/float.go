package grammar

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

var errRange = errors.New("number out of range")

// toFloat converts what the grammar has matched as a number. It refuses one that
// is too large for a float64, as the RFC allows.
func toFloat(text string) (float64, error) {
	if x, ok := shortDecimal(text); ok {
		return x, nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, errRange
	}
	return x, nil
}

// shortDecimal gives what ParseFloat would for a number of up to 19 digits with no
// exponent. It is here only for speed: it need not check the syntax again.
func shortDecimal(text string) (x float64, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	if len(text) > 19 {
		return 0, false
	}
	numerator, i := uint64(0), 0
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		numerator = 10*numerator + uint64(text[i]-'0')
	}
	denominator := uint64(1)
	for ; i < len(text); i++ {
		if digit := text[i] - '0'; digit <= 9 {
			numerator, denominator = 10*numerator+uint64(digit), 10*denominator
		} else if text[i] != '.' {
			return 0, false
		}
	}
	x = divide(numerator, denominator)
	if negative {
		x = -x
	}
	return x, true
}

// divide returns the float nearest to n/d.
func divide(n, d uint64) float64 {
	if d == 1 || n == 0 {
		return float64(n)
	}
	// Scale n so that the quotient has 62 or 63 bits, of which the last says
	// whether anything remains. Then the conversion rounds it the right way.
	shift := 62 - bits.Len64(n) + bits.Len64(d)
	q, remainder := bits.Div64(n>>(64-min(shift, 64))<<max(shift-64, 0), n<<shift, d)
	return float64(int64(q|min(remainder, 1))) * math.Float64frombits(uint64(1023-shift)<<52)
}
