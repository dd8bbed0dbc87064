package properties

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
)

// sameValue is reflect.DeepEqual, but a NaN equals itself.
func sameValue(a, b any) bool {
	return assumptions{}.same(comparison{a: reflect.ValueOf(a), b: reflect.ValueOf(b)})
}

// A comparison is two values that have to be the same.
type comparison struct {
	a, b reflect.Value
	key  bool // they are in a map's key, where a pointer is only its address
}

// assumptions are the references whose comparison has begun. To take them as
// the same when they come again is what ends a cycle.
type assumptions map[references]bool

type references struct {
	a, b   uintptr
	length int
	of     reflect.Type
}

// same keeps its own stack, so that no value is too deep for it.
func (seen assumptions) same(todo ...comparison) bool {
	for len(todo) > 0 {
		c := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		a, b := c.a, c.b
		if a.IsValid() != b.IsValid() || a.IsValid() && a.Type() != b.Type() {
			return false
		}
		ok := true
		switch kind := a.Kind(); {
		case a.CanFloat():
			ok = sameFloat(a.Float(), b.Float())
		case a.CanComplex():
			x, y := a.Complex(), b.Complex()
			ok = sameFloat(real(x), real(y)) && sameFloat(imag(x), imag(y))
		case kind == reflect.Func:
			ok = a.IsNil() && b.IsNil()
		case kind == reflect.Interface, kind == reflect.Struct, kind == reflect.Array:
			todo = c.appendParts(todo)
		case kind == reflect.Pointer && !c.key, kind == reflect.Slice, kind == reflect.Map:
			todo, ok = seen.follow(c, todo)
		default:
			ok = a.Equal(b)
		}
		if !ok {
			return false
		}
	}
	return true
}

func sameFloat(x, y float64) bool { return x == y || x != x && y != y }

func (c comparison) appendParts(todo []comparison) []comparison {
	others := partsOf(c.b)
	for i, part := range partsOf(c.a) {
		todo = append(todo, comparison{part, others[i], c.key})
	}
	return todo
}

// follow appends what two pointers, slices or maps refer to, unless it can tell that they differ.
func (seen assumptions) follow(c comparison, todo []comparison) (_ []comparison, ok bool) {
	a, b := c.a, c.b
	pair := references{a: a.Pointer(), b: b.Pointer(), of: a.Type()}
	if a.Kind() != reflect.Pointer {
		pair.length = a.Len()
		if pair.length != b.Len() {
			return nil, false
		}
	}
	if a.IsNil() || b.IsNil() || pair.a == pair.b || seen[pair] {
		return todo, a.IsNil() == b.IsNil()
	}
	seen[pair] = true
	if a.Kind() != reflect.Map {
		return c.appendParts(todo), true
	}
	// A key with a NaN in it cannot be looked up, so its entry has to be searched for.
	var lost [][2]reflect.Value
	for key, value := range b.Seq2() {
		if !b.MapIndex(key).IsValid() {
			lost = append(lost, [2]reflect.Value{key, value})
		}
	}
	for key, value := range a.Seq2() {
		if other := b.MapIndex(key); other.IsValid() {
			todo = append(todo, comparison{a: value, b: other})
			continue
		}
		i := slices.IndexFunc(lost, func(entry [2]reflect.Value) bool {
			return maps.Clone(seen).same(comparison{a: value, b: entry[1]}, comparison{key, entry[0], true})
		})
		if i < 0 {
			return nil, false
		}
		lost = slices.Delete(lost, i, i+1)
	}
	return todo, true
}

// partsOf returns the values that v holds or refers to.
func partsOf(v reflect.Value) (parts []reflect.Value) {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		return []reflect.Value{v.Elem()}
	case reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, v.Field(i))
		}
	case reflect.Array, reflect.Slice, reflect.Map:
		for _, part := range v.Seq2() {
			parts = append(parts, part)
		}
	}
	return parts
}

func quoted(v any) string {
	const maxDepth = 10_000
	if text, ok := v.(string); ok {
		return fmt.Sprintf("%q", text)
	}
	if deeper(reflect.Indirect(reflect.ValueOf(v)), maxDepth) {
		return fmt.Sprintf("a %T that is too deep to print", v)
	}
	return fmt.Sprint(v)
}

// deeper reports whether package fmt would go more than depth levels into v. It
// stops at a pointer, but overflows the stack on a map or a slice that holds itself.
func deeper(v reflect.Value, depth int) bool {
	return depth < 0 || v.Kind() != reflect.Pointer && slices.ContainsFunc(partsOf(v), func(part reflect.Value) bool { return deeper(part, depth-1) })
}

// contrasted returns the text of a value that differs from another, with a
// remark if their texts do not show it.
func contrasted(text, other string) string {
	if text == other {
		return text + ", which prints the same but is not: look for a type, a nil or a function"
	}
	return text
}
