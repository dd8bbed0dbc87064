package playground

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/ambi/ambi/nd"
)

// A span is a part of what an editor has. It counts in UTF-16, as JavaScript does.
type span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// A text is what an editor stands for, and where each byte of that comes from.
type text struct {
	value   string
	origins []span
	end     int
}

// decode makes a text of source. Next returns what the start of its argument stands for, and how long that start is.
func decode(source string, next func(rest string) (value string, size int)) text {
	var t text
	var all strings.Builder
	for source != "" {
		value, size := next(source)
		origin := span{t.end, t.end}
		for _, r := range source[:size] {
			origin.End += utf16.RuneLen(r)
		}
		for range len(value) {
			t.origins = append(t.origins, origin)
		}
		all.WriteString(value)
		source, t.end = source[size:], origin.End
	}
	t.value = all.String()
	return t
}

func firstRune(s string) (string, int) {
	_, size := utf8.DecodeRuneInString(s)
	return s[:size], size
}

func plainText(source string) text { return decode(source, firstRune) }

// grammarText is source as package grammar counts in it: with no byte order mark, and LF for CRLF.
func grammarText(source string) text {
	return decode(source, func(rest string) (string, int) {
		switch {
		case len(rest) == len(source) && strings.HasPrefix(rest, "\ufeff"):
			return "", len("\ufeff")
		case strings.HasPrefix(rest, "\r\n"):
			return "\n", 2
		}
		return firstRune(rest)
	})
}

// locate returns where some bytes of the value are in the editor.
func (t text) locate(at nd.Span) span {
	if at.Start >= len(t.origins) {
		return span{t.end, t.end}
	}
	start := t.origins[at.Start].Start
	if at.End <= at.Start {
		return span{start, start}
	}
	return span{start, t.origins[min(at.End, len(t.origins))-1].End}
}
