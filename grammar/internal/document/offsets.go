package document

import (
	"errors"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/notation"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// read reads some lines, which are in order. The others are left empty, not
// filled with blanks: a notation is guessed from how a text begins, and a long
// document may be read many times. So only offsets have to be put right.
func (r *reader) read(lines []*line) (*syntax.File, error) {
	var text strings.Builder
	starts, number := make([]int, len(lines)), 1
	for i, l := range lines {
		text.WriteString(strings.Repeat("\n", max(l.number-number, min(i, 1)))) // the rows of a table may share a number
		starts[i], number = text.Len(), l.number
		text.WriteString(l.text)
	}
	indexAt := func(offset int) int {
		after, _ := slices.BinarySearch(starts, offset+1)
		return max(after-1, 0)
	}
	original := func(offset int) int {
		i := indexAt(offset)
		return lines[i].start + min(max(offset-starts[i], 0), len(lines[i].text))
	}
	f, err := notation.Read(r.ctx, r.name, r.notation, text.String())
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		mistake.Line, mistake.Offset = lines[indexAt(mistake.Offset)].number, original(mistake.Offset)
	}
	if err != nil {
		return nil, err
	}
	for at := range spansOf(f) {
		*at = nd.Span{Start: original(at.Start), End: original(at.End)}
	}
	f.Text, f.Taken = r.text, r.stretches(lines)
	return f, nil
}

// spansOf returns every span in f. An expression may be in several places.
func spansOf(f *syntax.File) map[*nd.Span]bool {
	spans := map[*nd.Span]bool{}
	names := append([]*syntax.Expr{f.Start, f.Skip}, f.Tokens...)
	for _, level := range f.Levels {
		names = append(names, level.Operators...)
	}
	for e := range f.All() {
		names = append(names, e, e.Prec)
	}
	for _, e := range names {
		if e != nil {
			spans[&e.At] = true
		}
	}
	for _, r := range f.Rules {
		spans[&r.At] = true
	}
	for i := range f.Warnings {
		spans[&f.Warnings[i].At] = true
	}
	return spans
}

// stretches joins those of some lines that have only comments between them.
func (p *page) stretches(some []*line) (spans []nd.Span) {
	joined, last := false, 0
	for _, l := range p.lines {
		taken := len(some) > 0 && some[0] == l
		if taken && !joined && l.number > last {
			spans = append(spans, nd.Span{Start: l.start})
		}
		if taken {
			spans[len(spans)-1].End, some, last = l.span().End, some[1:], l.number
		}
		joined = taken || joined && (l.inComment || isComment(l.text, "="))
	}
	return spans
}

// span returns where l is, without the blanks around it.
func (l *line) span() nd.Span {
	text := strings.TrimRight(l.text, " \t")
	return nd.Span{Start: l.start + len(text) - len(strings.TrimLeft(text, " \t")), End: l.start + len(text)}
}
