package nd

import (
	"strconv"
	"sync"

	"github.com/ambi/ambi/internal/graph"
)

// Layout is p with blanks skipped before each of its terminals: as many
// matches of blank as there are, never fewer, so that blanks add no results.
// It is DeCaP's blank and change_layout.
//
// The outermost Layout also skips the blanks after p. One that is inside
// another replaces it for p, once the outer blanks before p are skipped.
func Layout[B, T any](blank Text[B], p Text[T]) Text[T] {
	return p.with(graph.Detailed(graph.Layout, graph.Detail{Blank: blank.node()}, p.node()))
}

// Within is p with blanks skipped between its terminals, and neither before nor
// after it. What is skipped there is up to the [Layout] or [Block] around it, if any.
// It suits a tag in a template, and brackets that may span lines. For an optional
// p, write Option(Within(blank, p)).
//
//	Within(blank, p) = Layout(blank, Adjacent(p)), but for the last blanks
func Within[B, T any](blank Text[B], p Text[T]) Text[T] {
	return p.with(graph.Detailed(graph.Layout, graph.Detail{Blank: blank.node(), Open: true}, Adjacent(p).node()))
}

// Blanks consumes the blanks that would be skipped here, and gives them: it keeps
// comments, for a formatter. At the start of an item of a [Block] those are the
// lines above it and its indentation, and at its end the rest of its line.
func Blanks() Text[string] { return newParser[string](blanksSpan(), (*builder).PopText) }

func blanksSpan() *graph.Node { return graph.New(graph.Span, graph.New(graph.Blanks)) }

// Lexeme is p as one terminal of the [Layout] around it: blanks are skipped
// before p, and not within it. Numbers, identifiers, keywords and regular
// expressions are lexemes already.
func Lexeme[T any](p Text[T]) Text[T] { return p.with(graph.New(graph.Layout, p.node())) }

// Adjacent is p, where no blank comes before it. It is DeCaP's
// ignore_next_blank, seen from the other side. For an optional p, write
// Option(Adjacent(p)).
func Adjacent[T any](p Text[T]) Text[T] { return p.with(graph.New(graph.Tight, p.node())) }

// Keyword matches word, unless a letter, mark, digit or underscore comes right after it.
func Keyword(word string) Text[string] { return keyword(word, Token(word)) }

// keyword is spelling as a whole word, which errors call word.
func keyword(word string, spelling Text[string]) Text[string] {
	// Looking ahead first puts the blame on a longer word's start, and not inside it.
	return Label(Lexeme(Right(Not(Left(spelling, inWord())), spelling)), strconv.Quote(word))
}

var inWord = sync.OnceValue(func() Text[rune] { return Class(`[\pL\pM\p{Nd}_]`) })

// Space matches one white-space character, as [unicode.IsSpace] has them.
func Space() Text[rune] { return space }

var space = Label(OneOf("\t\n\v\f\r \u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000"), "space")

// LineComment matches start and the rest of the line, without the line end.
func LineComment(start string) Text[string] {
	return Lexeme(Matched(Right(Token(start), Greedy(NoneOf("\r\n")))))
}

// BlockComment matches from open up to the first close.
func BlockComment(open, close string) Text[string] {
	return comment(open, close, Any())
}

// NestedComment is [BlockComment] for comments that may hold others.
func NestedComment(open, close string) Text[string] {
	return Fix("comment", func(inner Text[string]) Text[string] {
		return comment(open, close, Alt(As(inner, ' '), Right(Not(Token(open)), Any())))
	})
}

// comment has tricky match what begins as open or close does, and is not close.
func comment(open, close string, tricky Text[rune]) Text[string] {
	if open == "" || close == "" {
		return invalid[string, string]("a comment needs something to open and to close it")
	}
	marks := string([]rune(open)[0]) + string([]rune(close)[0])
	inside := Alt(NoneOf(marks), Right(Not(Token(close)), tricky))
	return Lexeme(Matched(Between(Token(open), Greedy(Label(inside, "")), Token(close))))
}
