package source

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// An excerpt shows this many characters before the place, and from it on.
const (
	charsBefore = 50
	charsFrom   = 40
	tabStop     = 4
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

// A display is text made safe for a terminal, with the cells that it takes.
type display struct {
	text  strings.Builder
	width int
}

func (d *display) write(s string) {
	for _, r := range s {
		if r == '\t' {
			d.write("    "[:tabStop-(d.width+2)%tabStop]) // an excerpt is indented by 2
			continue
		}
		r = visible(r)
		d.text.WriteRune(r)
		d.width += cells(r)
	}
}

// visible replaces a character that would steer the terminal, or not show.
func visible(r rune) rune {
	switch {
	case r < ' ':
		return '\u2400' + r // its picture
	case r == '\u200c' || r == '\u200d': // joiners are part of what they join
		return r
	case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp):
		return unicode.ReplacementChar
	}
	return r
}

func cells(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
