package nd

import "hash/maphash"

// A SymbolTable maps names to values, and is immutable, which suits a [State].
// The zero SymbolTable is empty. Both methods take logarithmic time.
type SymbolTable[V any] struct{ root *symbol[V] }

// A symbol is a node of a digital search tree: each two bits of a name's hash
// choose a branch, until the name or an empty place is found.
type symbol[V any] struct {
	name     string
	value    V
	branches [4]*symbol[V]
}

var symbolSeed = maphash.MakeSeed()

// With returns a table in which name has the value v. It shares most of t's memory.
func (t SymbolTable[V]) With(name string, v V) SymbolTable[V] {
	place := &t.root
	for hash := maphash.String(symbolSeed, name); *place != nil; hash >>= 2 {
		s := **place
		*place = &s
		if s.name == name {
			s.value = v
			return t
		}
		place = &s.branches[hash&3]
	}
	*place = &symbol[V]{name: name, value: v}
	return t
}

// Lookup returns the value of name, and whether it has one.
func (t SymbolTable[V]) Lookup(name string) (v V, ok bool) {
	for s, hash := t.root, maphash.String(symbolSeed, name); s != nil; s, hash = s.branches[hash&3], hash>>2 {
		if s.name == name {
			return s.value, true
		}
	}
	return v, false
}
