package source

import (
	"strings"
	"unicode/utf8"
)

// An excerpt shows this many characters before the place, and from it on.
const (
	charsBefore = 50
	charsFrom   = 40
)

// Excerpt returns two indented lines: the line of text that start is in, and
// carets under the span up to end, or under start alone if the span is empty.
func Excerpt(text string, start, end int) string {
	if start > 0 && strings.HasPrefix(text[start-1:], "\r\n") {
		start--
	}
	from, to := start, start
	for n := 0; n < charsBefore && from > 0 && !isLineEnd(text[from-1]); n++ {
		_, size := utf8.DecodeLastRuneInString(text[:from])
		from -= size
	}
	for n := 0; n < charsFrom && to < len(text) && !isLineEnd(text[to]); n++ {
		_, size := utf8.DecodeRuneInString(text[to:])
		to += size
	}
	end = min(max(end, start), to)

	var line display
	line.write("  ")
	if from > 0 && !isLineEnd(text[from-1]) {
		line.write("...")
	}
	line.write(text[from:start])
	indent := line.width
	line.write(text[start:end])
	marked := max(line.width-indent, 1)
	line.write(text[end:to])
	if to < len(text) && !isLineEnd(text[to]) {
		line.write("...")
	}
	return strings.TrimRight(line.text.String(), " ") + "\n" + strings.Repeat(" ", indent) + strings.Repeat("^", marked)
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }
