// Package source turns byte offsets into what a person looks for in a text:
// a line, a column, and an excerpt with the place marked.
package source

import (
	"strings"
	"unicode/utf8"
)

// A Position is a place in a text. Lines end at LF, CRLF or CR. Lines and
// columns count from 1, and columns count characters.
type Position struct{ Offset, Line, Column int }

// Start is where a text begins.
var Start = Position{Line: 1, Column: 1}

// Locate returns the position of offset in text.
func Locate(text string, offset int) Position { return Start.After(text, offset) }

// After returns the position that is n bytes into text, which begins at p.
func (p Position) After(text string, n int) Position {
	before := text[:n]
	if strings.HasSuffix(before, "\r") && strings.HasPrefix(text[n:], "\n") {
		before = before[:n-1] // within a line end, which has not ended the line yet
	}
	p.Offset += n
	ends := strings.Count(before, "\n")
	if returns := strings.Count(before, "\r"); returns > 0 {
		ends += returns - strings.Count(before, "\r\n")
	}
	if ends > 0 {
		p.Line, p.Column, before = p.Line+ends, 1, before[strings.LastIndexAny(before, "\r\n")+1:]
	}
	plain := skipPlain(before, 0)
	p.Column += plain + utf8.RuneCountInString(before[plain:])
	return p
}
