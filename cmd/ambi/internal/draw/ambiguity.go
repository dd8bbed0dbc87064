package draw

import (
	"bufio"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/text/source"
)

const (
	maxReadings = 4  // shown for one span
	maxRows     = 24 // of one reading
)

// Ambiguity writes the span underlined in text, its readings side by side as
// far as width allows, and its cause. At is where the span begins.
func (p Palette) Ambiguity(out *bufio.Writer, a grammar.Explanation, text, at string, width int) {
	ways := fmt.Sprint(len(a.Readings), " ways")
	switch {
	case a.Cause == grammar.CauseSelfDerivation:
		ways = "infinitely many ways"
	case len(a.Readings) >= outline.MaxReadings:
		ways = fmt.Sprint(len(a.Readings), " ways or more")
	case len(a.Readings) == 1:
		ways = "several ways"
	}
	fmt.Fprintf(out, "%s %s can read this in %s\n", p.Strong(Safe(at)+":"), p.rule(a.Rule), ways)
	line, carets, _ := strings.Cut(source.Excerpt(text, a.Span.Start, a.Span.End), "\n")
	fmt.Fprintf(out, "%s\n%s\n\n", line, p.Alert(carets))

	var columns [][]string
	for i, r := range a.Readings[:min(len(a.Readings), maxReadings)] {
		title := fmt.Sprint("reading ", i+1)
		if r.Probability > 0 {
			title += ", " + query.FormatShare(r.Probability) + " likely"
		}
		column := []string{p.Strong(title), p.Faint(Safe(fmt.Sprintf("%s:%d: %s", filepath.Base(r.File), r.Line, Shorten(r.Source, 40))))}
		p.lines(r.Tree, func(line []byte, text string) []byte { return strconv.AppendQuote(line, Shorten(text, 30)) },
			func(line []byte) { column = append(column, string(line)) })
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
		p.lines(t, strconv.AppendQuote, func(line []byte) { columns[i] = append(columns[i], string(line)) })
	}
	sideBySide(out, columns, width)
}
