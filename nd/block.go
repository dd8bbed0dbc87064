package nd

import (
	"errors"
	"strings"

	"github.com/ambi/ambi/internal/graph"
)

// Block is one item or more, each at the start of a line, all indented alike and
// further than the block around them: the offside rule, as Python has it. It takes
// all the lines that are indented so. The outermost Block may have any indentation.
//
// Spaces, tabs, and the blanks of the [Layout] around are skipped within a line, as
// are lines that hold nothing else. An item does not go on past the end of its
// line, but by a Block of its own, by [Aligned], or within [Within], which is the
// way to let brackets span lines.
//
// Indentation is compared as text, so a tab equals no number of spaces.
func Block[T any](item Text[T]) Text[[]T] {
	return byLines(Scope(indents, Between(openBlock, ListOf1(item, alignedLine), closeBlock)))
}

// Aligned is p at the start of the next line, if that is indented as the [Block]
// that it is in. It continues an item, as else does an if.
func Aligned[T any](p Text[T]) Text[T] { return byLines(Right(alignedLine, p)) }

func byLines[T any](p Text[T]) Text[T] {
	return p.with(graph.New(graph.Lines, p.node(), lastLineEnd.node()))
}

// An indentStack has the indentation of each open block, with a line feed after it.
// As a string, it lets the engines see that two parses are in the same blocks.
type indentStack string

var indents = NewState(indentStack(""))

// A line is the next that holds more than blanks.
type line struct {
	exists bool
	indent string
}

func (s indentStack) push(l line) indentStack { return s + indentStack(l.indent) + "\n" }

func (s indentStack) top() string {
	levels := strings.TrimSuffix(string(s), "\n")
	return levels[strings.LastIndexByte(levels, '\n')+1:]
}

func (s indentStack) has(l line) bool { return strings.Contains("\n"+string(s), "\n"+l.indent+"\n") }

func (s indentStack) continues(l line) bool { return l.exists && l.indent == s.top() }

func (s indentStack) isExceededBy(l line) bool {
	return l.exists && l.indent != s.top() && strings.HasPrefix(l.indent, s.top())
}

func (s indentStack) opens(l line) bool { return l.exists && s == "" || s.isExceededBy(l) }

func (s indentStack) misfits(l line) bool { return l.exists && !s.has(l) }

// staysOpen reports whether the innermost block cannot end before l. No line is
// outside one with no indentation, so that may end at any.
func (s indentStack) staysOpen(l line) bool {
	outermost, _, _ := strings.Cut(string(s), "\n")
	return s.continues(l) && l.indent != "" || s.misfits(l) && strings.HasPrefix(l.indent, outermost)
}

var (
	lineEnd = Label(Alt(Token("\n"), Token("\r\n"), Token("\r")), "end of line")

	beginsLine  = newParser[string](blanksSpan(), func(b *builder) bool { return graph.BeginsLine(b.Text, b.PopSpan().Start) })
	atLineStart = Peek(Filter(beginsLine, func(begins bool) bool { return begins }))

	// toNextLine consumes no more than a line end, and leaves the rest to Blanks.
	toNextLine  = Determ(Alt(As(lineEnd, true), atLineStart))
	lastLineEnd = Determ(Option(Left(toNextLine, End[string]())))

	nextLine = newParser[string](blanksSpan(), func(b *builder) line {
		at := b.PopSpan().End
		text := b.Text[strings.LastIndexAny(b.Text[:at], "\r\n")+1 : at]
		return line{at < len(b.Text), text[:len(text)-len(strings.TrimLeft(text, " \t"))]}
	})

	openBlock = Right(toNextLine, Update(indents, orElse(ifLine(indentStack.opens), Right(Not(ifLine(indentStack.opens)), explainOpening)), indentStack.push))

	alignedLine = Right(toNextLine, orElse(ifLine(indentStack.continues), Right(ifLine(indentStack.misfits), explainMisfit)))

	closeBlock = Not(Right(toNextLine, Require(indents, nextLine, indentStack.staysOpen)))

	explainOpening = refuseLine(func(indentStack, line) string { return "expected an indented block" })
	explainMisfit  = refuseLine(func(s indentStack, l line) string {
		if s.isExceededBy(l) {
			return "this line is indented, but no block begins here"
		}
		return "this line's indentation matches no enclosing block"
	})
)

func ifLine(test func(indentStack, line) bool) Text[line] {
	return Peek(Require(indents, nextLine, test))
}

func refuseLine(why func(indentStack, line) string) Text[line] {
	return TryMap(Seq(nextLine, Get[string](indents)), func(x Pair[line, indentStack]) (line, error) {
		return line{}, errors.New(why(x.Second, x.First))
	})
}

// orElse is p. Explanation, which must fail, is tried only to explain a failure.
func orElse(p, explanation Text[line]) Text[line] {
	return Alt(p, explanation.with(graph.New(graph.Fail, explanation.node())))
}
