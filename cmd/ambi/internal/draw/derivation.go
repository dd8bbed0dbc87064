package draw

import (
	"bufio"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/ambi/ambi/grammar"
)

// MaxDerivation bounds the nodes of a tree whose derivation is written, since that is quadratic in them.
const MaxDerivation = 10_000

// A Derivation rewrites the leftmost rule of a tree at each step, or the rightmost.
type Derivation struct {
	tree      grammar.Tree
	rightmost bool
}

// Derive returns the derivation of t, unless that is too long to write.
func Derive(t grammar.Tree, rightmost bool) (Derivation, error) {
	nodes := 0
	for range t.Walk() {
		nodes++
		if nodes > MaxDerivation {
			return Derivation{}, fmt.Errorf("the derivation is too long to write: its tree has more than %d nodes", MaxDerivation)
		}
	}
	return Derivation{t, rightmost}, nil
}

// A symbol of a sentential form is a rule that is yet to be rewritten, or a terminal.
type symbol struct {
	tree     grammar.Tree
	terminal bool
}

// forms yields each sentential form, with the index of the symbol that is
// rewritten next, or -1. The slice is reused.
func (d Derivation) forms() iter.Seq2[[]symbol, int] {
	return func(yield func([]symbol, int) bool) {
		form := []symbol{{d.tree, isLeaf(d.tree)}}
		for next := d.next(form); yield(form, next) && next >= 0; next = d.next(form) {
			form = slices.Replace(form, next, next+1, rightSide(form[next].tree)...)
		}
	}
}

func (d Derivation) next(form []symbol) int {
	order := slices.All(form)
	if d.rightmost {
		order = slices.Backward(form)
	}
	for i, s := range order {
		if !s.terminal {
			return i
		}
	}
	return -1
}

// rightSide returns what a rule's node is rewritten to. It leaves out terminals that match nothing.
func rightSide(t grammar.Tree) (symbols []symbol) {
	children := t.Children()
	if len(children) == 0 && t.Text() != "" {
		return []symbol{{t, true}}
	}
	for _, child := range children {
		if !isLeaf(child) || child.Text() != "" {
			symbols = append(symbols, symbol{child, isLeaf(child)})
		}
	}
	return symbols
}

// Derivation writes a line for each form of d. In colour, the rule that is rewritten next is underlined.
func (p Palette) Derivation(out *bufio.Writer, d Derivation) {
	arrow := " "
	for form, next := range d.forms() {
		out.WriteString(arrow)
		for i, s := range form {
			out.WriteByte(' ')
			switch {
			case s.terminal:
				out.WriteString(p.paint(green, strconv.Quote(s.tree.Text())))
			case i == next:
				out.WriteString(p.paint("4;36", Safe(nameOf(s.tree))))
			default:
				out.WriteString(p.rule(nameOf(s.tree)))
			}
		}
		if len(form) == 0 {
			out.WriteString(" ε")
		}
		out.WriteByte('\n')
		arrow = p.Faint("⇒")
	}
}

// JSON writes d on one line, with more members, each of which begins with a comma.
func (d Derivation) JSON(out *bufio.Writer, more string) {
	opening := `{"steps":[[`
	for form := range d.forms() {
		out.WriteString(opening)
		for i, s := range form {
			if i > 0 {
				out.WriteByte(',')
			}
			if s.terminal {
				out.WriteString(`{"text":` + JSONString(s.tree.Text()) + "}")
			} else {
				out.WriteString(`{"rule":` + JSONString(s.tree.Rule()) + "}")
			}
		}
		opening = "],["
	}
	out.WriteString("]]" + more + "}\n")
}
