package draw

import (
	"bufio"
	"regexp"
	"strings"
	"sync"

	"github.com/ambi/ambi/internal/text/source"
)

// Safe returns text with nothing in it that would steer a terminal, but for line ends.
func Safe(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i], _ = source.Display(line)
	}
	return strings.Join(lines, "\n")
}

// Shorten leaves out the middle of a text that has more than most characters.
func Shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	head, tail := []rune(text[:min(len(text), 4*most+4)]), []rune(text[max(len(text)-4*most, 0):])
	if len(head) <= most {
		return text
	}
	return string(head[:most/2]) + "…" + string(tail[len(tail)-(most-1)/2:])
}

var colours = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\x1b\\[[0-9;]*m") })

func cells(line string) int {
	_, width := source.Display(colours().ReplaceAllString(line, ""))
	return width
}

const gutter = 4 // cells between columns

// sideBySide writes as many columns next to one another as fit, and an empty line.
func sideBySide(out *bufio.Writer, columns [][]string, width int) {
	widths := make([]int, len(columns))
	for i, column := range columns {
		for _, line := range column {
			widths[i] = max(widths[i], cells(line)+gutter)
		}
	}
	for len(columns) > 0 {
		n, used, rows := 0, 2-gutter, 0
		for ; n < len(columns) && (n == 0 || used+widths[n] <= width); n++ {
			used, rows = used+widths[n], max(rows, len(columns[n]))
		}
		for row := range rows {
			line := "  "
			for i, column := range columns[:n] {
				cell := ""
				if row < len(column) {
					cell = column[row]
				}
				line += cell + strings.Repeat(" ", widths[i]-cells(cell))
			}
			out.WriteString(strings.TrimRight(line, " ") + "\n")
		}
		out.WriteByte('\n')
		columns, widths = columns[n:], widths[n:]
	}
}

func wrap(out *bufio.Writer, text string, width int) {
	line := " "
	for word := range strings.FieldsSeq(text) {
		if len(line) > 1 && len(line)+1+len(word) > min(width, 100) {
			out.WriteString(line + "\n")
			line = " "
		}
		line += " " + word
	}
	out.WriteString(line + "\n")
}
