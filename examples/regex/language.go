package main

import (
	"cmp"
	"slices"
	"strings"
)

// A language is a set of words, the shortest first and then in alphabetical
// order. If it has more than maxWords, it is cut off after the next one.
type language []string

// maxWords is the number of words of up to 8 letters over a and b. The first
// words of a union, a concatenation or a star are made of the first words of
// its operands, so to cut those off loses nothing that would be shown.
const maxWords = 511

func newLanguage(words []string) language {
	slices.SortFunc(words, func(u, v string) int { return cmp.Or(len(u)-len(v), strings.Compare(u, v)) })
	words = slices.Compact(words)
	return words[:min(len(words), maxWords+1)]
}

// languages has one synthesised attribute: the words, up to a length.
func languages(length int) algebra[language] {
	union := func(x, y language) language { return newLanguage(slices.Concat(x, y)) }
	concat := func(x, y language) language {
		var words []string
		for _, u := range x {
			for _, v := range y {
				if len(u)+len(v) <= length {
					words = append(words, u+v)
				}
			}
		}
		return newLanguage(words)
	}
	return algebra[language]{
		leaf: func(symbol rune) language {
			switch {
			case symbol == emptyWord:
				return language{""}
			case symbol == noWord || length == 0:
				return nil
			}
			return language{string(symbol)}
		},
		union:  union,
		concat: concat,
		star: func(x language) language {
			words := language{""}
			for {
				more := union(words, concat(words, x))
				if slices.Equal(more, words) {
					return words
				}
				words = more
			}
		},
	}
}

func (l language) String() string {
	words := slices.Clone(l)
	if len(words) > 0 && words[0] == "" {
		words[0] = string(emptyWord)
	}
	if len(words) > maxWords {
		words[maxWords] = "..."
	}
	return "{" + strings.Join(words, ", ") + "}"
}
