// Package spelling finds the words of a text, and the keywords that they may
// be misspellings of.
package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxWord is the most bytes that are taken for one word.
const MaxWord = 160

// InWord reports whether r can be part of a word. The scripts that are written
// without spaces have none, or a word would be a whole sentence.
func InWord(r rune) bool {
	if r >= utf8.RuneSelf && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar) {
		return false
	}
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// IsWord reports whether s is one word.
func IsWord(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !InWord(r) })
}

// WordEnd returns the end of the word that begins at pos, or pos if none does.
func WordEnd(text string, pos int) int {
	if before, _ := utf8.DecodeLastRuneInString(text[:pos]); InWord(before) {
		return pos
	}
	end := pos
	for end-pos < MaxWord {
		r, size := utf8.DecodeRuneInString(text[end:])
		if !InWord(r) {
			break
		}
		end += size
	}
	return end
}

// Nearest returns the keyword that word is most likely a slip for, the first
// among equals, or "" if there is none. A keyword is no slip for itself.
func Nearest(word string, keywords []string) (nearest string) {
	if !IsWord(word) || len(word) > MaxWord {
		return ""
	}
	typed, least := []rune(strings.ToLower(word)), len(word)
	for _, keyword := range keywords {
		length := utf8.RuneCountInString(keyword)
		allowed := slipsAllowed(length)
		if keyword == word || length < 2 || max(length-len(typed), len(typed)-length) > allowed || !isName(keyword) {
			continue
		}
		meant := []rune(strings.ToLower(keyword))
		if slips := distance(typed, meant); slips <= allowed && slips < least && (length > 2 || hasOnly(typed, meant)) {
			nearest, least = keyword, slips
		}
	}
	return nearest
}

func slipsAllowed(length int) int { return 1 + min(length/7, 1) }

// isName reports whether s is a word, and no number.
func isName(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return IsWord(s) && !unicode.IsDigit(first)
}

// hasOnly reports whether typed has the letters of meant and no others. Any
// other slip in a word of two letters makes a different word.
func hasOnly(typed, meant []rune) bool {
	return strings.Trim(string(typed), string(meant)) == "" && strings.Trim(string(meant), string(typed)) == ""
}

// distance counts the letters to add, drop or change, and the neighbours to
// swap, to make b of a. It is the optimal string alignment distance.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			row[j+1] = 1 + min(last[j+1], row[j], last[j])
			if a[i] == b[j] {
				row[j+1] = last[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
