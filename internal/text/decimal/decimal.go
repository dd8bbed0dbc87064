// Package decimal converts numbers whose syntax has been checked.
package decimal

import (
	"math"
	"math/bits"
	"strconv"
)

// Float returns the float64 nearest to text, which must be a decimal number in
// range. It converts one of up to 19 digits with no exponent by itself. Most are
// such, and are a quotient of two integers of 64 bits.
func Float(text string) (x float64) {
	unsigned := text
	if text[0] == '-' {
		unsigned = text[1:]
	}
	digits, places, plain := uint64(0), 0, len(unsigned) < len(powersOfTen)
	for i := 0; i < len(unsigned); i++ {
		if digit := unsigned[i] - '0'; digit <= 9 {
			digits = 10*digits + uint64(digit)
		} else if unsigned[i] == '.' {
			places = len(unsigned) - 1 - i
		} else {
			plain = false
		}
	}
	switch {
	case !plain:
		x, _ = strconv.ParseFloat(unsigned, 64)
	case digits < 1<<53: // both are exact as floats, so one division rounds correctly (Clinger)
		x = float64(int64(digits)) / float64(int64(powersOfTen[places]))
	default:
		x = quotient(digits, powersOfTen[places])
	}
	if text[0] == '-' {
		return -x
	}
	return x
}

// quotient returns the float nearest to n/d. It divides to nine bits more than
// a float has, and sets the last if anything remains, so that rounding is right.
func quotient(n, d uint64) float64 {
	nShift, dShift := bits.LeadingZeros64(n), bits.LeadingZeros64(d)
	n, d = n<<nShift, d<<dShift
	q, remainder := bits.Div64(n>>2, n<<62, d)
	scale := math.Float64frombits(uint64(1023-62+dShift-nShift) << 52)
	return float64(int64(q|min(remainder, 1))) * scale
}

var powersOfTen = [20]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}
