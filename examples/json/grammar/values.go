package grammar

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/ambi/ambi/nd"
)

// A Mistake stands, in what Partial returns, for text that is not JSON. In an
// object, a member that is not has the key "?".
type Mistake string

func toMistake(text string) any { return Mistake(text) }

func toAny[T any](v T) any { return v }

func toMap(members []nd.Pair[string, any]) any {
	object := make(map[string]any, len(members))
	for _, m := range members {
		object[m.First] = m.Second
	}
	return object
}

// unescape decodes what the grammar has matched between quotes. Invalid bytes
// and lone surrogates become U+FFFD.
func unescape(s string) string {
	plain := 0
	for plain < len(s) && s[plain] != '\\' && s[plain] < utf8.RuneSelf {
		plain++
	}
	if rest := s[plain:]; rest == "" || !strings.Contains(rest, `\`) && utf8.ValidString(rest) {
		return s
	}
	out := make([]byte, 0, len(s))
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == '\\' && s[1] == 'u':
			r, size = codePoint(s)
		case r == '\\':
			r, size = rune("\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, s[1])]), 2
		}
		out, s = utf8.AppendRune(out, r), s[size:]
	}
	return string(out)
}

// codePoint decodes a \u escape, or two that make a surrogate pair.
func codePoint(s string) (r rune, size int) {
	unit := func(escape string) rune {
		n, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return rune(n)
	}
	r = unit(s)
	if strings.HasPrefix(s[6:], `\u`) {
		if pair := utf16.DecodeRune(r, unit(s[6:])); pair != utf8.RuneError {
			return pair, 12
		}
	}
	return r, 6
}
