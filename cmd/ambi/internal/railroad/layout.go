package railroad

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/internal/ebnf"
)

// A layout chooses the figures for expressions. Each method takes the width that
// is left for its figure, and goes beyond that only where nothing can be wrapped.
type layout struct{ links map[*ebnf.Rule]*Rule }

// narrowest is the width that is left however deep an expression lies.
const narrowest = 160

func within(width int) int { return max(width-4*radius, narrowest) }

func (l layout) expr(e *ebnf.Expr, width int) figure {
	if e.Greedy || e.Lazy {
		plain, note := *e, "first match only"
		plain.Greedy, plain.Lazy = false, false
		if e.Lazy {
			note = "as few as will do"
		}
		return framed(l.expr(&plain, within(width)), note)
	}
	switch e.Kind {
	case ebnf.Literal:
		if e.Fold {
			return box("literal any-case", visible(e.Text), false, nil)
		}
		return box("literal", visible(e.Text), false, nil)
	case ebnf.Prose:
		return box("undefined", e.Text, true, nil)
	case ebnf.Name:
		return l.name(e, width)
	case ebnf.Seq:
		return l.sequence(e.Kids, width)
	case ebnf.Alt:
		return l.choice(e.Kids, width)
	case ebnf.Repeat:
		return l.repetition(e, width)
	case ebnf.Except:
		return fold([]figure{l.expr(e.Kids[0], within(width)), condition(l.expr(e.Kids[1], within(within(width))), "but not")}, width)
	case ebnf.Peek:
		return condition(l.expr(e.Kids[0], within(width)), "followed by")
	case ebnf.Not:
		return condition(l.expr(e.Kids[0], within(width)), "not followed by")
	}
	return box("pattern", e.String(), false, nil)
}

// visible returns a literal with a sign or an escape for each character that would not show.
func visible(literal string) string {
	var text strings.Builder
	for _, r := range literal {
		switch {
		case r == ' ':
			text.WriteRune('␣')
		case unicode.IsPrint(r):
			text.WriteRune(r)
		default:
			text.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return text.String()
}

func (l layout) name(e *ebnf.Expr, width int) figure {
	switch {
	case e.Rule == nil:
		return box("parameter", e.Text, true, nil)
	case e.Rule.Origin == ebnf.Inline:
		return l.choice(e.Rule.Alternatives, width)
	case e.Rule.Origin == ebnf.Undefined:
		return box("undefined", e.String(), true, nil)
	}
	return box("nonterminal", e.String(), true, l.links[cmp.Or(e.Rule.Generic, e.Rule)])
}

func (l layout) sequence(exprs []*ebnf.Expr, width int) figure {
	exprs = flatten(nil, exprs)
	if len(exprs) > 1 {
		width = within(width) // which leaves room to wrap
	}
	var parts []figure
	for i := 0; i < len(exprs); i++ {
		if i+1 < len(exprs) && isRestOfList(exprs[i+1], exprs[i]) {
			parts = append(parts, l.list(exprs[i], exprs[i+1], width))
			i++
		} else {
			parts = append(parts, l.expr(exprs[i], width))
		}
	}
	return fold(parts, width+4*radius)
}

// flatten appends exprs without their actions, and with the parts of each sequence in its place.
func flatten(flat, exprs []*ebnf.Expr) []*ebnf.Expr {
	for _, e := range exprs {
		if e.Kind == ebnf.Seq {
			flat = flatten(flat, e.Kids)
		} else if e.Kind != ebnf.Action {
			flat = append(flat, e)
		}
	}
	return flat
}

// fold puts parts in a row or, if that is too wide, in several.
func fold(parts []figure, width int) figure {
	if whole := row(parts...); whole.width <= width || len(parts) <= 1 {
		return whole
	}
	var rows []figure
	for len(parts) > 0 {
		n, used := 1, parts[0].width+4*radius
		for ; n < len(parts) && used+spacing+parts[n].width <= width; n++ {
			used += spacing + parts[n].width
		}
		rows, parts = append(rows, row(parts[:n]...)), parts[n:]
	}
	return wrapped(rows)
}

// isRestOfList reports whether e is (separator item)*. The separator has to be
// one box, since the way back through it is read from right to left.
func isRestOfList(e, item *ebnf.Expr) bool {
	if e.Kind != ebnf.Repeat || e.Min != 0 || e.Max >= 0 || e.Greedy || e.Lazy {
		return false
	}
	round := e.Kids[0]
	return round.Kind == ebnf.Seq && len(round.Kids) == 2 && isBox(round.Kids[0]) && alike(round.Kids[1], item)
}

func isBox(e *ebnf.Expr) bool {
	return e.Kind == ebnf.Literal || e.Kind == ebnf.Class || e.Kind == ebnf.Name && (e.Rule == nil || e.Rule.Origin != ebnf.Inline)
}

func alike(a, b *ebnf.Expr) bool {
	return a.Kind == b.Kind && a.Text == b.Text && a.Fold == b.Fold && a.Greedy == b.Greedy && a.Lazy == b.Lazy && a.Min == b.Min && a.Max == b.Max &&
		slices.EqualFunc(a.Kids, b.Kids, alike)
}

func (l layout) list(item, rest *ebnf.Expr, width int) figure {
	return loop(l.expr(item, within(width)), l.expr(rest.Kids[0].Kids[0], width), "")
}

func (l layout) repetition(e *ebnf.Expr, width int) figure {
	if e.Max == 0 {
		return nothing
	}
	if e.Min == 0 {
		width = within(width)
	}
	var f figure
	if e.Max == 1 {
		f = l.expr(e.Kids[0], width)
	} else {
		f = loop(l.expr(e.Kids[0], within(width)), nothing, times(e.Min, e.Max))
	}
	if e.Min == 0 {
		return branch(nothing, f)
	}
	return f
}

// times says how often a loop is gone through, unless that is any number of times.
func times(least, most int) string {
	switch {
	case most < 0 && least <= 1:
		return ""
	case most < 0:
		return fmt.Sprint(least, " or more times")
	case least == most:
		return fmt.Sprint(least, " times")
	case least == 0:
		return fmt.Sprint("up to ", most, " times")
	}
	return fmt.Sprint(least, " to ", most, " times")
}

// shortestColumn is the fewest arms for which a choice gets another column.
const shortestColumn = 7

func (l layout) choice(exprs []*ebnf.Expr, width int) figure {
	switch len(exprs) {
	case 0:
		return box("undefined", "nothing", true, nil)
	case 1:
		return l.expr(exprs[0], width)
	}
	arms := make([]figure, len(exprs))
	for i, e := range exprs {
		arms[i] = l.expr(e, within(width))
	}
	for n := min(len(arms)/shortestColumn, width/(boxHeight+columnMargin)); n > 1; n-- {
		if f := columns(slices.Collect(slices.Chunk(arms, (len(arms)+n-1)/n))); f.width <= width {
			return f
		}
	}
	return branch(arms...)
}
