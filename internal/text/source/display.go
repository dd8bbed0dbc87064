package source

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const tabStop = 4

// Display returns text as a terminal may safely show it on one line, and the
// number of cells that takes.
func Display(text string) (shown string, width int) {
	var d display
	d.write(text)
	return d.text.String(), d.width
}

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
