package lattice

import (
	"math/big"
	"math/bits"
)

// A number is a count: small, times large if that is not nil. Threads mostly
// differ by a small factor however large their counts have grown, and can then
// be added without touching the large one, which is never changed.
type number struct {
	small uint64
	large *big.Int
}

var one = number{small: 1}

func numberOf(n *big.Int) number {
	if n.IsUint64() {
		return number{small: n.Uint64()}
	}
	return number{1, n}
}

func appendNumbers(list []number, small []uint64) []number {
	for _, n := range small {
		list = append(list, number{small: n})
	}
	return list
}

// asBig returns n, in an Int that must not be changed.
func (n number) asBig() *big.Int {
	if n.small == 1 && n.large != nil {
		return n.large
	}
	product := new(big.Int).SetUint64(n.small)
	if n.large != nil {
		product.Mul(product, n.large)
	}
	return product
}

// arithmetic does sums, and counts the words of the large ones.
type arithmetic struct{ words int }

func (a *arithmetic) counted(n *big.Int) number {
	a.words += 16 + len(n.Bits())
	return numberOf(n)
}

func (a *arithmetic) add(x, y number) number {
	switch sum, carry := bits.Add64(x.small, y.small, 0); {
	case x.small == 0:
		return y
	case y.small == 0:
		return x
	case x.large == y.large && carry == 0:
		return number{sum, x.large}
	}
	return a.counted(new(big.Int).Add(x.asBig(), y.asBig()))
}

func (a *arithmetic) multiply(x, y number) number {
	switch high, low := bits.Mul64(x.small, y.small); {
	case high == 0 && low == 0:
		return number{}
	case high == 0 && x.large == nil:
		return number{low, y.large}
	case high == 0 && y.large == nil:
		return number{low, x.large}
	}
	return a.counted(new(big.Int).Mul(x.asBig(), y.asBig()))
}

// take subtracts y from x, unless y is the larger.
func (a *arithmetic) take(x *number, y number) bool {
	if x.large == nil && y.large == nil {
		if x.small < y.small {
			return false
		}
		x.small -= y.small
		return true
	}
	difference := new(big.Int).Sub(x.asBig(), y.asBig())
	if difference.Sign() < 0 {
		return false
	}
	*x = a.counted(difference)
	return true
}

// A product is a list of factors. They are multiplied as a balanced tree, since
// to take them in turn would be quadratic in the length of the result.
type product struct {
	factors []number
	left    *product // once multiplied, if there are several
	right   *product
	total   *big.Int
}

// multiply returns the product, in an Int that must not be changed.
func (p *product) multiply(step func(int)) *big.Int {
	switch half := len(p.factors) / 2; {
	case p.total != nil:
	case len(p.factors) == 0:
		p.total = one.asBig()
	case half == 0:
		p.total = p.factors[0].asBig()
	default:
		p.left, p.right = &product{factors: p.factors[:half]}, &product{factors: p.factors[half:]}
		p.total = new(big.Int).Mul(p.left.multiply(step), p.right.multiply(step))
		step(len(p.total.Bits()))
	}
	return p.total
}

// digits appends k, which is below the multiplied product, in the mixed radix
// of its factors. The first is the most significant.
func (p *product) digits(list []number, k *big.Int, step func(int)) []number {
	if p.left == nil {
		return append(list, numberOf(k))
	}
	step(len(k.Bits()))
	high, low := new(big.Int).QuoRem(k, p.right.total, new(big.Int))
	return p.right.digits(p.left.digits(list, high, step), low, step)
}

// times adds a factor, to the last one if they fit a word together.
func (p *product) times(factor number) {
	if last := len(p.factors) - 1; last >= 0 && p.factors[last].large == nil && factor.large == nil {
		if high, low := bits.Mul64(p.factors[last].small, factor.small); high == 0 {
			p.factors[last].small = low
			return
		}
	}
	p.factors = append(p.factors, factor)
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
