package notation

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// What follows finds the habits of other notations, in a file that has a meaning
// in spite of them.

const alnumRange = `[[:alnum:]]-[[:alnum:]]`

var classHabits = []struct {
	habit  lazyRegexp
	advice string
}{
	{lazy(`^\[\^?:(?:alpha|digit|alnum|upper|lower|space|blank|punct|xdigit|print|graph|cntrl):\]$`), "this is read as a class of these very letters, and not as POSIX's"},
	{lazy(`[[:alnum:]] ?\.\.\.? ?[[:alnum:]]`), "these dots are read as characters of the class; a range is written [a-z]"},
	{lazy(`(?:^\[|[ ,])(?:U\+[[:xdigit:]]{4}|[0%]x[[:xdigit:]]{2})`), "this is read as a class of these very characters, and not as a character's number"},
	{lazy(alnumRange + `(?: ?\| ?|, ?)` + alnumRange), "the sign between these ranges is read as a character of the class; if it is one, put it last"},
	{lazy(`^\[\^? ?[[:alnum:]] - [[:alnum:]] ?\]$`), "the blanks in this class are characters of it, so it is no range; write [a-z]"},
	{lazy(`^\[\^?` + quotedChar + ` *(?:-|\.\.) *` + quotedChar), "these quotes are read as characters of the class; a range is written [a-z]"},
}

func doubtClassSyntax(f *syntax.File) {
	for e := range f.All() {
		if e.Kind != syntax.Class || !strings.HasPrefix(e.Text, "[") || isWarnedOf(f, e) {
			continue
		}
		for _, h := range classHabits {
			if h.habit().MatchString(e.Text) {
				warn(f, e.At, h.advice)
				break
			}
		}
	}
}

// isWarnedOf looks only at the first warnings, so that many cost no more than few.
func isWarnedOf(f *syntax.File, e expr) bool {
	const few = 100
	return slices.ContainsFunc(f.Warnings[:min(len(f.Warnings), few)], func(w syntax.Warning) bool { return w.At == e.At })
}

// doubtLines finds rules with an alternative on each line, as the standards of C and
// Java have them, in a file that never has a | between lines.
func doubtLines(f *syntax.File) {
	overLines := func(r *syntax.Rule) bool {
		return r.Body.Kind == syntax.Alt && strings.Contains(f.Source(r.Body), "\n")
	}
	if slices.ContainsFunc(f.Rules, overLines) {
		return
	}
	for _, r := range f.Rules {
		if second := secondLine(f, r); second != nil {
			warn(f, second.At, "this line is read as more of the sequence above; if it is an alternative, put | before it")
		}
	}
}

// secondLine returns what begins the second line of a sequence that begins below
// its rule's name, if the two lines begin in one column and no comma joins them. In
// long BNF, the places do not matter.
func secondLine(f *syntax.File, r *syntax.Rule) expr {
	kids := r.Body.Parts(syntax.Seq)
	if len(kids) < 2 {
		return nil
	}
	// In GBNF it takes parentheses to go on over lines, so they say that this is meant.
	if lead := textBetween(f, r.At, kids[0].At); !strings.Contains(lead, "\n") && !isLongBNF(f, r) || f.Notation == "gbnf" && strings.Contains(lead, "(") {
		return nil
	}
	for i, kid := range kids[1:] {
		if gap := textBetween(f, kids[i].At, kid.At); strings.Contains(gap, "\n") {
			if strings.Contains(gap, ",") || columnOf(f.Text, kid.At.Start) != columnOf(f.Text, kids[0].At.Start) && !isLongBNF(f, r) {
				return nil
			}
			return kid
		}
	}
	return nil
}

// isLongBNF reports whether r has more lines than a sequence is likely to have in BNF.
func isLongBNF(f *syntax.File, r *syntax.Rule) bool {
	return f.Notation == "bnf" && strings.Count(f.Source(r.Body), "\n") >= 3
}

func textBetween(f *syntax.File, a, b det.Span) string { return f.Text[min(a.End, b.Start):b.Start] }

// columnOf counts characters from 0, and a tab as up to eight.
func columnOf(text string, offset int) (column int) {
	for _, r := range text[strings.LastIndexByte(text[:offset], '\n')+1 : offset] {
		column++
		if r == '\t' {
			column += 7 - (column-1)%8
		}
	}
	return column
}

// lastSymbol returns what ends a rule.
func lastSymbol(r *syntax.Rule) expr {
	last := r.Body
	for len(last.Kids) > 0 {
		last = last.Kids[len(last.Kids)-1]
	}
	return last
}

// doubtFinalMarks finds a dot or a semicolon that is a terminal at the end of every
// rule, and a dot that ends only a few.
func doubtFinalMarks(f *syntax.File) {
	if len(f.Rules) == 0 {
		return
	}
	switch f.Notation {
	case "arrows", "bnf", "gbnf":
		mark := lastSymbol(f.Rules[0])
		lacksMark := func(r *syntax.Rule) bool { return f.Source(lastSymbol(r)) != f.Source(mark) }
		isMark := f.Source(mark) == "." && f.Notation != "gbnf" || len(f.Rules) > 1 && (f.Source(mark) == "." || f.Source(mark) == ";")
		if isMark && !slices.ContainsFunc(f.Rules, lacksMark) {
			warn(f, mark.At, "this is read as a terminal, though every rule ends in one; if it only ends the rule, take it out")
		}
	case "w3c":
		dots := finalDots(f)
		if 2*len(dots) <= len(f.Rules) && len(dots) > 0 {
			warn(f, dots[0], `this dot is read as the end of its rule; any character is written [#x0-#x10FFFF], and a dot "."`)
		}
	}
}

func finalDots(f *syntax.File) (dots []det.Span) {
	for _, r := range f.Rules {
		if rest := strings.TrimLeft(f.Text[r.Body.At.End:], " \t"); strings.HasPrefix(rest, ".") {
			at := len(f.Text) - len(rest)
			dots = append(dots, det.Span{Start: at, End: at + 1})
		}
	}
	return dots
}
