package grammar

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/ambi/ambi/nd"
)

// A line end is a semicolon after some tokens, and a blank after the others. So
// the layout skips only what stays on the line, and a token that cannot end a
// statement takes the line ends after it along.
var (
	lineComment  = nd.Matched(nd.Right(nd.Token("//"), nd.Greedy(nd.NoneOf("\n"))))
	blockComment = nd.BlockComment("/*", "*/")
	shortComment = nd.Matched(nd.Between(nd.Token("/*"), nd.Greedy(nd.Right(nd.Not(nd.Token("*/")), nd.NoneOf("\n"))), nd.Token("*/")))

	blank = nd.Alt(nd.Matched(nd.OneOf(" \t\r")), lineComment, shortComment)
	gap   = nd.Greedy(nd.Label(nd.Alt(nd.Matched(nd.OneOf(" \t\r\n")), lineComment, blockComment), ""))

	endsStatement = []string{"break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"}
)

// Whole is p with Go's layout, ready to be run on a text.
func Whole[T any](p nd.Text[T]) nd.Text[T] { return nd.Layout(blank, p) }

// semicolon is written, or stands for the end of a line, or is left out before
// a closing bracket. A comment that the layout has not skipped spans lines.
var semicolon = nd.Label(nd.Alt(
	ignore(nd.Lexeme(nd.Left(nd.Alt(nd.Token(";"), nd.Token("\n"), blockComment), gap))),
	ignore(nd.Peek(nd.OneOf(")}"))),
	nd.End[string](),
), `";" or newline`)

// Keyword matches word, and gives its position. It does not reserve the word.
func Keyword(word string) nd.Text[token.Pos] { return terminal(word, nd.Keyword(word)) }

// Operator matches an operator or a punctuation mark, unless it is the beginning
// of a longer one, and gives its position.
func Operator(text string) nd.Text[token.Pos] {
	longer := map[string]string{".": "0123456789", "/": "/*"}[text]
	for t := token.ADD; t <= token.TILDE; t++ {
		if rest, ok := strings.CutPrefix(t.String(), text); ok && rest != "" && t.IsOperator() {
			longer += rest[:1]
		}
	}
	if longer == "" {
		return terminal(text, nd.Token(text))
	}
	return terminal(text, nd.Right(nd.Not(nd.Left(nd.Token(text), nd.OneOf(longer))), nd.Token(text)))
}

func terminal(text string, p nd.Text[string]) nd.Text[token.Pos] {
	if !slices.Contains(endsStatement, text) {
		p = nd.Left(p, gap)
	}
	return nd.Label(nd.MapSpan(nd.Lexeme(p), func(_ string, at nd.Span) token.Pos { return position(at.Start) }), `"`+text+`"`)
}

// An operator is a token, and where it is.
type operator struct {
	token.Token
	pos token.Pos
}

// oneOf matches any of the given operators.
func oneOf(tokens ...token.Token) nd.Text[operator] {
	var alternatives []nd.Text[operator]
	for _, t := range tokens {
		alternatives = append(alternatives, nd.Map(Operator(t.String()), func(pos token.Pos) operator { return operator{t, pos} }))
	}
	return nd.Alt(alternatives...)
}

var comma, colon, dot = Operator(","), Operator(":"), Operator(".")

// identifier = letter { letter | unicode_digit } .
var (
	letter        = nd.Class(`[\pL_]`)
	letterOrDigit = nd.Class(`[\pL_\p{Nd}]`)

	identifier = nd.Lexeme(nd.MapSpan(
		nd.Matched(nd.Between(nd.Not(reserved()), letter, nd.Greedy(nd.Label(letterOrDigit, "")))),
		func(name string, at nd.Span) *ast.Ident { return &ast.Ident{NamePos: position(at.Start), Name: name} }))
)

func reserved() nd.Text[string] {
	var words []nd.Text[string]
	for t := token.BREAK; t.IsKeyword(); t++ {
		words = append(words, nd.Keyword(t.String()))
	}
	return nd.Alt(words...)
}
