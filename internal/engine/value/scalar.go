package value

import (
	"reflect"
	"unsafe"
)

// A Scalar is the bits of a bool or a number. Since it refers to nothing, it can
// be kept in a trace, and be handed out any number of times.
type Scalar uint64

// IsScalar reports whether a T can be a Scalar.
func IsScalar[T any]() bool {
	kind := reflect.TypeFor[T]().Kind()
	return reflect.Bool <= kind && kind <= reflect.Float64
}

// ToScalar returns the bits of v. T must satisfy IsScalar.
func ToScalar[T any](v T) (s Scalar) {
	*(*T)(unsafe.Pointer(&s)) = v
	return s
}

// FromScalar undoes ToScalar.
func FromScalar[T any](s Scalar) T { return *(*T)(unsafe.Pointer(&s)) }
