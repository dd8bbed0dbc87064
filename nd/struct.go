package nd

// Struct matches each [Field] in turn, and gives the T that they have filled in,
// starting from the zero T. It is the way past [Map5]. A field is an ordinary
// parser, so it may be a choice of fields, and a nil function sets nothing.
//
//	Struct(p, q) = Map2(p, q, func(f, g) T { var t T; f(&t); g(&t); return t })
func Struct[I, T any](fields ...Parser[I, func(*T)]) Parser[I, T] {
	return Map(Sequence(fields...), func(sets []func(*T)) T {
		var t T
		for _, set := range sets {
			if set != nil {
				set(&t)
			}
		}
		return t
	})
}

// Field is p as a part of a [Struct], in which set stores p's value.
//
//	Field(p, set) = Map(p, func(v) func(*T) { return func(t) { set(t, v) } })
func Field[I, T, V any](p Parser[I, V], set func(*T, V)) Parser[I, func(*T)] {
	return Map(p, func(v V) func(*T) { return func(t *T) { set(t, v) } })
}
