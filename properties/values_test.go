package properties

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

type link struct {
	value float64
	next  *link
}

// assorted returns values that all differ, made anew, with x wherever a number can be.
func assorted(x float64) []any {
	ring, loop, table := &link{value: x}, []any{x, nil}, map[float64]any{}
	ring.next, loop[1], table[x] = ring, loop, table
	type key struct {
		x float64
		p *int
	}
	return []any{
		nil, 1, 1.0, int8(1), "1", x, float32(x), complex(x, 1), complex(x, 2), &x, new(&x), (*float64)(nil),
		[]int(nil), []int{}, []any{1}, []any{1.0}, []any{nil}, []float64{x}, []float64{x, x}, [1]float64{x}, (func())(nil),
		map[int]int(nil), map[int]int{}, map[int]int{1: 0}, map[int]int{2: 0}, map[int]any{1: x}, map[int]any{1: nil},
		map[float64]int{x: 1}, map[float64]int{x: 2}, map[key]int{{x, nil}: 1}, struct{ m map[any]float64 }{map[any]float64{x: x}},
		link{x, nil}, link{x, &link{}}, ring, &link{x, &link{x, nil}}, loop, table,
	}
}

func TestValuesAreComparedAsByDeepEqualButForNaN(t *testing.T) {
	for _, x := range []float64{7, math.NaN()} {
		others := assorted(x)
		for i, a := range assorted(x) {
			for j, b := range others {
				if got := sameValue(a, b); got != (i == j) || x == 7 && got != reflect.DeepEqual(a, b) {
					t.Errorf("%T %s and %T %s: %v", a, quoted(a), b, quoted(b), got)
				}
			}
		}
	}
	nan := math.NaN()
	if f := func() {}; sameValue(f, f) || !sameValue(0.0, math.Copysign(0, -1)) ||
		!sameValue(map[float64]int{nan: 1, -nan: 2}, map[float64]int{nan: 2, -nan: 1}) ||
		sameValue(map[float64]int{nan: 1, -nan: 1}, map[float64]int{nan: 2, -nan: 1}) {
		t.Error("a function, a zero or NaN keys are compared wrongly")
	}
}

func TestNoValueIsTooDeep(t *testing.T) {
	chain := func(last float64) (v any) {
		v = last
		for range 200_000 {
			v = []any{v}
		}
		return v
	}
	if v := chain(math.NaN()); !sameValue(v, chain(math.NaN())) || sameValue(v, chain(0)) {
		t.Error("the last values do not decide")
	}
	loop := []any{nil}
	loop[0] = loop
	if !strings.Contains(quoted(loop), "too deep") {
		t.Error("a cycle is printed")
	}
}
