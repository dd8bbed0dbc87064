package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

type language map[string]bool

// languages has one synthesised attribute: the words, up to a length.
func languages(length int) algebra[language] {
	union := func(x, y language) language {
		both := maps.Clone(x)
		maps.Copy(both, y)
		return both
	}
	concat := func(x, y language) language {
		joined := language{}
		for u := range x {
			for v := range y {
				if len(u)+len(v) <= length {
					joined[u+v] = true
				}
			}
		}
		return joined
	}
	return algebra[language]{
		leaf: func(symbol rune) language {
			words := map[rune]language{'1': {"": true}, 'a': {"a": true}, 'b': {"b": true}}[symbol]
			return concat(language{"": true}, words)
		},
		union:  union,
		concat: concat,
		star: func(x language) language {
			words := language{"": true}
			for size := 0; size < len(words); words = union(words, concat(words, x)) {
				size = len(words)
			}
			return words
		},
	}
}

// String lists the words, shortest first.
func (l language) String() string {
	words := slices.SortedFunc(maps.Keys(l), func(u, v string) int { return cmp.Or(len(u)-len(v), strings.Compare(u, v)) })
	if l[""] {
		words[0] = "ε"
	}
	return "{" + strings.Join(words, ", ") + "}"
}
