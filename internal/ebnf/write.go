package ebnf

import (
	"fmt"
	"strconv"
	"strings"
)

// Dot marks a place in a rule or in an input.
const Dot = "•"

// String writes e on one line, much as the home notation would.
func (e *Expr) String() string { return e.Dotted(nil) }

// Dotted is String, with a [Dot] before a part of e.
func (e *Expr) Dotted(before *Expr) string {
	w := writer{before: before}
	w.expr(e, inChoice)
	return w.String()
}

// Head returns the name of r, with its parameters.
func (r *Rule) Head() string {
	if r.Params == nil {
		return r.Name
	}
	return r.Name + "<" + strings.Join(r.Params, ", ") + ">"
}

// A binding is how tightly an expression holds together, or has to in its place.
type binding uint8

const (
	inChoice binding = iota
	inSequence
	inOperator
)

type writer struct {
	strings.Builder
	before *Expr
}

func (w *writer) expr(e *Expr, needed binding) {
	if e == w.before {
		w.WriteString(Dot + " ")
	}
	if e.Rule != nil && e.Rule.Origin == Inline {
		e = e.Rule.Alternatives[0]
	}
	switch e.Kind {
	case Literal:
		w.WriteString(strconv.Quote(e.Text))
	case Regexp:
		w.WriteString("/" + e.Text + "/")
	case Prose:
		w.WriteString("? " + e.Text + " ?")
	case Action:
		w.WriteString("{…}")
	case Name:
		w.WriteString(e.Text)
		if len(e.Kids) > 0 {
			w.list("<", e.Kids, ", ", inSequence, ">")
		}
	case Seq:
		if len(e.Kids) == 0 {
			w.WriteString("ε")
			return
		}
		w.group(needed > inSequence, e.Kids, " ", inSequence)
	case Alt:
		w.group(needed > inChoice, e.Kids, map[bool]string{false: " | ", true: " || "}[e.Greedy], inSequence)
	case Except:
		w.group(needed > inChoice, e.Kids, " - ", inOperator)
	case Repeat:
		w.group(e.Kids[0].Kind == Repeat, e.Kids, "", inOperator)
		w.WriteString(suffix(e))
	case Peek:
		w.list("&", e.Kids, "", inOperator, "")
	case Not:
		w.list("!", e.Kids, "", inOperator, "")
	default:
		w.WriteString(e.Text)
	}
}

func (w *writer) group(bracketed bool, kids []*Expr, between string, needed binding) {
	if bracketed {
		w.list("(", kids, between, needed, ")")
	} else {
		w.list("", kids, between, needed, "")
	}
}

func (w *writer) list(open string, kids []*Expr, between string, needed binding, close string) {
	w.WriteString(open)
	for i, kid := range kids {
		if i > 0 {
			w.WriteString(between)
		}
		w.expr(kid, needed)
	}
	w.WriteString(close)
}

func suffix(e *Expr) (text string) {
	switch {
	case e.Min == 0 && e.Max == 1:
		text = "?"
	case e.Min == 0 && e.Max < 0:
		text = "*"
	case e.Min == 1 && e.Max < 0:
		text = "+"
	case e.Max < 0:
		text = fmt.Sprintf("{%d,}", e.Min)
	case e.Min == e.Max:
		text = fmt.Sprintf("{%d}", e.Min)
	default:
		text = fmt.Sprintf("{%d,%d}", e.Min, e.Max)
	}
	if e.Greedy {
		text += "+"
	}
	if e.Lazy {
		text += "?"
	}
	return text
}
