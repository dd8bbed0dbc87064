package nd

import (
	"fmt"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
)

// Regexp matches what package regexp would at the start of the input, and
// gives that text. It has that one result, and never gives characters back.
// The pattern may not use ^, $, \b and their like: write [Not] or [End].
func Regexp(pattern string) Text[string] {
	detail, err := regexpDetail(pattern)
	if err != nil {
		return invalid[string, string]("Regexp: " + err.Error())
	}
	return scanner("/"+pattern+"/", detail, (*builder).PopText)
}

// regexpDetail describes the Scan that matches pattern.
func regexpDetail(pattern string) (graph.Detail, error) {
	a, err := automaton.Compile(automaton.Pattern{Source: pattern})
	if err != nil {
		return graph.Detail{}, err
	}
	var firsts []graph.Range
	a.Firsts(func(lo, hi rune) { firsts = append(firsts, graph.Range{Lo: lo, Hi: hi}) })
	detail := graph.Detail{Class: graph.Union(firsts...), Pattern: pattern, Automaton: a, Scan: func(in *graph.Input, pos int) int {
		m := a.Match(in.Text, pos, &in.Scans)
		in.SawEnd = in.SawEnd || m.SawEnd
		if m.Pattern == automaton.None {
			return -1
		}
		return m.End
	}}
	if a.Empty() == automaton.None {
		detail.Min = 1
	}
	return detail, nil
}

// Scan makes a terminal of a function, which is given the rest of the input,
// and returns a value and the number of bytes that it stands for, or false.
// It is DeCaP's black_box. Errors call the terminal name.
//
// The function is called once to find the length, and again for the value. In
// a [Stream], it may rely on seeing 64 KiB beyond what it matches.
func Scan[T any](name string, f func(input string) (v T, length int, ok bool)) Text[T] {
	if f == nil {
		return invalid[string, T]("Scan needs a function")
	}
	detail := graph.Detail{BlackBox: true, Scan: func(in *graph.Input, pos int) int {
		_, length, ok := f(in.Text[pos:])
		if !ok {
			in.SawEnd = in.SawEnd || len(in.Text)-pos < scanAhead
			return -1
		}
		if rest := len(in.Text) - pos; length < 0 || length > rest {
			meter.Stop(&plan.Error{Reason: fmt.Sprintf("the function of %s matched %d bytes of %d", name, length, rest)})
		}
		in.SawEnd = in.SawEnd || len(in.Text)-pos-length < scanAhead
		return pos + length
	}}
	return scanner(name, detail, func(b *builder) T {
		v, _, _ := f(b.Text[b.PopSpan().Start:])
		return v
	})
}

// scanAhead is how far beyond its match the function of a Scan may look.
const scanAhead = 64 << 10

// Take matches the next n bytes or tokens, whatever they are, and gives them.
// It takes no longer for a large n. If n is negative, it fails.
func Take[I any](n int) Parser[I, I] {
	switch {
	case n < 0:
		return Fail[I, I]()
	case n == 0:
		return Matched(Succeed[I](struct{}{}))
	}
	node := graph.Detailed(graph.Scan, graph.Detail{Min: 1, Length: n, Scan: func(in *graph.Input, pos int) int {
		if n > len(in.Text)-pos {
			in.SawEnd = true
			return -1
		}
		return pos + n
	}})
	node.Text = fmt.Sprint("a run of length ", n)
	return Matched(constant[I](node, struct{}{}))
}

func scanner[T any](name string, detail graph.Detail, take func(*builder) T) Text[T] {
	node := graph.Detailed(graph.Scan, detail)
	node.Text = name
	return Lexeme(newParser[string](graph.New(graph.Span, node), take))
}
