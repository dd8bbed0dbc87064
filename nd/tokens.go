package nd

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/ambi/ambi/internal/typed"
)

// Item matches one token that equals s, and gives that token. It is [Symbol]
// for slices.
func Item[S comparable](s S) Parser[[]S, S] {
	if !hashable(s) {
		return invalid[[]S, S](fmt.Sprintf("Item: a %T cannot be compared", s))
	}
	return Parser[[]S, S](typed.Item(showToken(s), func(token S) bool { return token == s }, byValue[S]{}, s))
}

// Items matches the tokens of want in turn, and gives that part of the input.
// It is [Token] for slices.
func Items[S comparable](want ...S) Parser[[]S, []S] {
	items := make([]Parser[[]S, S], len(want))
	for i, s := range want {
		items[i] = Item(s)
	}
	return Map(Matched(Sequence(items...)), slices.Clone)
}

// ItemIf matches one token for which f is true. It is [Satisfy] for slices.
func ItemIf[S any](f func(S) bool) Parser[[]S, S] {
	if f == nil {
		return invalid[[]S, S]("ItemIf needs a function")
	}
	return Parser[[]S, S](typed.Item("a matching token", f, nil, nil))
}

// byValue is the lexicon in which a token is its own key.
type byValue[S comparable] struct{}

func (byValue[S]) Encode(tokens any, codes map[any]byte, out []byte) {
	kind := reflect.TypeFor[S]().Kind()
	mayPanic := kind == reflect.Interface || kind == reflect.Struct || kind == reflect.Array
	for i, token := range tokens.([]S) {
		if !mayPanic || hashable(token) {
			out[i] = codes[token]
		}
	}
}

// hashable reports whether v can be a map key, which a comparable type does
// not promise if it has an interface in it.
func hashable[S comparable](v S) (ok bool) {
	defer func() { ok = recover() == nil }()
	_ = map[S]bool{}[v]
	return
}
