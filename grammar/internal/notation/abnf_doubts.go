package notation

import (
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// A departures warns of what the reader takes and RFC 5234 does not allow, once
// for each kind. The %s and %i of RFC 7405 are allowed.
type departures struct {
	*syntax.File
	said map[string]bool
}

func (d departures) warn(at det.Span, what string) {
	if !d.said[what] {
		d.said[what] = true
		warn(d.File, at, "RFC 5234 does not allow "+what)
	}
}

func doubtExtensionsOfABNF(f *syntax.File) {
	d := departures{f, map[string]bool{}}
	doubtPageBreaks(f)
	for i, r := range f.Rules {
		d.name(r.Name, r.At)
		if i > 0 {
			d.head(f.Rules[i-1], r)
		}
		d.continuations(r)
		for e := range r.Body.All() {
			d.expression(e)
		}
	}
}

func (d departures) name(name string, at det.Span) {
	if strings.Contains(name, "_") {
		d.warn(at, "a _ in a name")
	}
}

// head looks at where a rule begins. After an empty line it may have any margin,
// as it has in the sections of an RFC.
func (d departures) head(above, r *syntax.Rule) {
	switch gap := textBetween(d.File, above.Body.At, r.At); {
	case !strings.Contains(gap, "\n"):
		d.warn(r.At, "a rule to begin in the middle of a line; this is read as a new one")
	case strings.Count(gap, "\n") == 1 && columnOf(d.Text, r.At.Start) > columnOf(d.Text, above.At.Start):
		d.warn(r.At, "a rule to be indented more than the one above; this is read as a new one")
	}
}

// continuations looks at the lines of a rule after its first.
func (d departures) continuations(r *syntax.Rule) {
	first, rest, found := strings.Cut(d.Text[r.At.Start:max(r.At.Start, r.Body.At.End)], "\n")
	if !found {
		return
	}
	margin, end := columnOf(d.Text, r.At.Start), r.At.Start+len(first)+1
	for line := range strings.Lines(rest) {
		code := strings.TrimLeft(line, " \t\f\n")
		end += len(line)
		at := det.Span{Start: end - len(code), End: end - len(code) + len(strings.TrimSpace(code))}
		if code != "" && code[0] != ';' && columnOf(d.Text, at.Start) <= margin && !pageBreak().MatchString(line) {
			d.warn(at, "a rule to go on in a line that is not indented; this is read as more of the rule above")
		}
	}
}

var (
	countThenBlank = lazy(`^(?:\d+|\d*[*#]\d*)[\s;]`)
	listMark       = lazy(`^\d*#`)
	abnfComment    = lazy(`;.*`)
	notPrintable   = lazy(`[^ -~]`)
)

func (d departures) expression(e expr) {
	switch source := d.Source(e); {
	case e.Kind == syntax.Name:
		d.name(e.Text, e.At)
	case source == `<">`:
		d.warn(e.At, `<"> as a quotation mark; write DQUOTE`)
	case e.Kind == syntax.Literal && notPrintable().MatchString(source):
		d.warn(e.At, "a string with anything but straight quotes and printable ASCII; write the character's number, as in %xE9")
	case listMark().MatchString(source):
		d.warn(e.At, "a # list; it is read as RFC 9110 has a sender write one, with no empty elements")
	case e.Kind == syntax.Repeat && countThenBlank().MatchString(source) && !isWarnedOf(d.File, e):
		d.warn(e.At, "a blank after a count; it is read as repeating what comes after it")
	case e.Kind == syntax.Alt || e.Kind == syntax.Seq:
		d.gaps(e)
	}
}

// gaps looks at what is between the alternatives or the elements of e.
func (d departures) gaps(e expr) {
	for i := 1; i < len(e.Kids); i++ {
		before, kid := e.Kids[i-1], e.Kids[i]
		if before.At.End == 0 || kid.At.End == 0 { // made up by the reader
			continue
		}
		gap := textBetween(d.File, before.At, kid.At)
		switch signs := abnfComment().ReplaceAllString(gap, ""); {
		case strings.Contains(signs, "|"):
			d.warn(kid.At, "a | between alternatives; it is read as /")
		case strings.Contains(signs, "=/"):
			d.warn(kid.At, "a =/ with no name before it; it is read as /")
		case e.Kind == syntax.Seq && strings.Trim(gap, "()") == "":
			d.warn(kid.At, "two elements with no blank between them; they are read as a sequence")
		}
	}
}

var surelyFooter = lazy(`^[ \t\f]*\pL[^"%]*(?:  |\t|Track |Informational |Experimental |Practice |\d{4} )\[Page \d+\]|^\s*\[Page \d+\]|\d{4}[ \t]*$`)

// doubtPageBreaks warns of a line that was skipped, and may be a part of a rule.
func doubtPageBreaks(f *syntax.File) {
	if !strings.Contains(f.Text, "[Page ") {
		return
	}
	for _, at := range pageBreak().FindAllStringIndex(f.Text, -1) {
		if !surelyFooter().MatchString(f.Text[at[0]:at[1]]) {
			warn(f, det.Span{Start: at[0], End: at[1]}, "this whole line is skipped, as the footer of a page; if it is a part of a rule, take out the page's number")
		}
	}
}
