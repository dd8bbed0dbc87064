package value_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ambi/ambi/internal/engine/value"
)

// What the actions of a list of words do. Each type has its own stack, so the
// number does not get in their way.
func Example() {
	b := &value.Builder{Text: "to be"}
	words, numbers := value.StackOf[string](), value.StackOf[int]()
	words.OpenList(b, 0)
	b.PushSpan(0, 2)
	words.Push(b, b.PopText())
	numbers.Push(b, 7)
	b.PushSpan(3, 5)
	words.Push(b, b.PopText())
	fmt.Printf("%q %d\n", words.PopSlice(b, words.ListLen(b)), numbers.Pop(b))
	// Output: ["to" "be"] 7
}

func ExampleBuilder_Save() {
	b, numbers := new(value.Builder), value.StackOf[int]()
	numbers.Push(b, 1)
	place := b.Save(numbers.Number)
	numbers.Push(b, 2)
	b.Restore(numbers.Number, place)
	fmt.Println(numbers.PopSlice(b, 2))
	// Output: [2 1]
}

func TestPrependLeavesEarlierListsAlone(t *testing.T) {
	b, numbers := new(value.Builder), value.StackOf[int]()
	tail := numbers.Prepend(b, 2, []int{3, 4, 5, 6})
	one, other := numbers.Prepend(b, 1, tail), numbers.Prepend(b, 0, tail)
	if !slices.Equal(one, []int{1, 2, 3, 4, 5, 6}) || !slices.Equal(other, []int{0, 2, 3, 4, 5, 6}) {
		t.Errorf("got %v and %v", one, other)
	}
	if &one[1] != &tail[0] {
		t.Error("the first Prepend has copied the tail")
	}
}

func TestOnlyBoolsAndNumbersAreScalars(t *testing.T) {
	type celsius float32
	got := []bool{value.IsScalar[bool](), value.IsScalar[celsius](), value.IsScalar[uint64](),
		value.IsScalar[complex128](), value.IsScalar[*int](), value.IsScalar[string](), value.IsScalar[any]()}
	if !slices.Equal(got, []bool{true, true, true, false, false, false, false}) {
		t.Errorf("got %v", got)
	}
	if x, n := value.FromScalar[celsius](value.ToScalar(celsius(-1.5))), value.FromScalar[int8](value.ToScalar(int8(-3))); x != -1.5 || n != -3 {
		t.Errorf("got %v and %v", x, n)
	}
}
