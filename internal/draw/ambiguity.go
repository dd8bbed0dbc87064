package draw

import (
	"bufio"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/source"
)

const (
	maxReadings = 4  // shown for one span
	maxRows     = 24 // of one reading
	gutter      = 4
)

// Ambiguity writes the span underlined in text, its readings side by side as
// far as width allows, and its cause. At is where the span begins.
func (p Palette) Ambiguity(out *bufio.Writer, a grammar.Explanation, text, at string, width int) {
	ways := fmt.Sprint(len(a.Readings), " ways")
	switch {
	case a.Cause == grammar.CauseSelfDerivation:
		ways = "infinitely many ways"
	case len(a.Readings) >= 10:
		ways = fmt.Sprint(len(a.Readings), " ways or more")
	case len(a.Readings) == 1:
		ways = "several ways"
	}
	fmt.Fprintf(out, "%s %s can read this in %s\n", p.Strong(Safe(at)+":"), p.rule(a.Rule), ways)
	line, carets, _ := strings.Cut(source.Excerpt(text, a.Span.Start, a.Span.End), "\n")
	fmt.Fprintf(out, "%s\n%s\n\n", line, p.Alert(carets))

	var columns [][]string
	for i, r := range a.Readings[:min(len(a.Readings), maxReadings)] {
		column := []string{p.Strong(fmt.Sprint("reading ", i+1)), p.Faint(Safe(fmt.Sprintf("%s:%d: %s", filepath.Base(r.File), r.Line, Shorten(r.Source, 40))))}
		p.lines(r.Tree, func(text string) string { return strconv.Quote(Shorten(text, 30)) }, func(line string) { column = append(column, line) })
		if len(column) > maxRows {
			column = append(column[:maxRows-1], p.Faint(fmt.Sprintf("and %d more lines", len(column)-maxRows+1)))
		}
		columns = append(columns, column)
	}
	sideBySide(out, columns, width)
	if a.Cause != "" {
		fmt.Fprintf(out, "  %s\n", p.Strong("cause: "+string(a.Cause)))
		wrap(out, a.Cause.Advice(), width)
	}
}

// Parses writes whole trees side by side, as far as width allows.
func (p Palette) Parses(out *bufio.Writer, trees []grammar.Tree, width int) {
	columns := make([][]string, len(trees))
	for i, t := range trees {
		columns[i] = []string{p.Strong(fmt.Sprint("parse ", i))}
		p.lines(t, strconv.Quote, func(line string) { columns[i] = append(columns[i], line) })
	}
	sideBySide(out, columns, width)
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

var colours = regexp.MustCompile("\x1b\\[[0-9;]*m")

func cells(line string) int {
	_, width := source.Display(colours.ReplaceAllString(line, ""))
	return width
}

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
