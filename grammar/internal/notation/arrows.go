package notation

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

var (
	nltkForms = sync.OnceValue(func() []form {
		return []form{{sync.OnceValue(func() det.Text[[]statement] { return arrows(true) }), func(f *syntax.File) {
			f.Merges, f.Words = true, true
		}}}
	})
	textbookForms = sync.OnceValue(func() []form {
		return []form{{sync.OnceValue(func() det.Text[[]statement] { return arrows(false) }), func(f *syntax.File) {
			f.Merges, f.Spaced = true, true
			findTerminals(f)
		}}}
	})
)

// arrows reads productions, a line each. A line that begins with | or with an
// arrow, or comes after a backslash, goes on with the one before.
//
//	line       ::= ("%start" symbol | production)? comment?
//	production ::= symbol arrow (symbol | string)* ("|" (symbol | string)*)*
func arrows(nltk bool) det.Text[[]statement] {
	arrow := det.Label(anyOf("->", "→", "⟶", "-->", "⇒", "=>", "::=", "➔", "➝"), `"->"`)
	comment := det.LineComment("#")
	lineEnd := det.Label(det.Symbol('\n'), "end of line")
	gap := det.Many1(det.Right(lineEnd, det.Option(hidden(det.Alt(comment, det.LineComment("//"))))))

	// A name on the left ends at an arrow, even without a blank.
	left := leaf(syntax.Name, det.Lexeme(det.Matched(det.Many1(det.Right(det.Not(det.Alt(arrow, space)), det.NoneOf("|"))))))
	symbol := leaf(syntax.Name, det.Regexp(`[^\s\pZ|]+`))
	literal := leaf(syntax.Literal, quoted(`"'`, false))
	item := det.Alt(literal, epsilon, symbol)
	blank := det.Alt(det.Matched(det.OneOf(" \t\f\v\u00a0\u2002\u2003\u2009\u202f\u200b\ufeff\x1a")), det.Token("\\\n"))
	if nltk {
		const treebankQuotes = "''|``"
		symbol = leaf(syntax.Name, det.Regexp(treebankQuotes+`|[^\s\pZ|"'“”‘’\[][^\s\pZ|"“”\[]*`))
		item = det.Alt(epsilon, symbol, literal)
		blank = det.Alt(blank, comment, det.Regexp(`\[[0-9.e-]+\]`)) // a probability
	}
	bar := det.Alt(det.Token("|"), hidden(det.Right(gap, det.Alt(det.Token("|"), arrow))))
	body := group(syntax.Alt, det.ListOf1(group(syntax.Seq, det.Many(det.Label(item, "symbol"))), bar))
	production := det.Map2(det.Left(left, arrow), body, func(name, body expr) statement { return addRule(newRule(name, body)) })
	lines := det.ListOf(det.Label(det.Alt(start(symbol), production), "rule"), gap)
	lead := det.Seq(det.Option(hidden(det.Alt(comment, det.LineComment("//")))), det.Option(hidden(gap)))
	return det.Layout(blank, det.Between(lead, lines, det.Option(gap)))
}

// oneLetter is how a textbook names a rule, when it writes aSb without blanks.
var oneLetter = regexp.MustCompile(`^\p{Lu}[0-9₀-₉]*['’′]*`)

// findTerminals sorts a textbook's symbols. One that has no rule is a terminal,
// unless it begins with a capital and no terminal could. If all rules have
// one-letter names, symbols may be run together.
func findTerminals(f *syntax.File) {
	defined, short := map[string]bool{}, true
	for _, r := range f.Rules {
		defined[r.Name], short = true, short && oneLetter.FindString(r.Name) == r.Name
	}
	for _, r := range f.Rules {
		for _, arm := range r.Body.Parts(syntax.Alt) {
			var symbols []expr
			for _, e := range arm.Parts(syntax.Seq) {
				switch first, _ := utf8.DecodeRuneInString(e.Text); {
				case e.Kind != syntax.Name || defined[e.Text]:
					symbols = append(symbols, new(*e))
				case strings.Contains(" λ Λ eps epsilon \\epsilon ", " "+e.Text+" "):
				case short:
					symbols = append(symbols, split(e, defined)...)
				case unicode.IsUpper(first) && strings.ToUpper(e.Text) != e.Text:
					symbols = append(symbols, new(*e))
				default:
					symbols = append(symbols, &syntax.Expr{Kind: syntax.Literal, Text: e.Text, At: e.At})
				}
			}
			*arm = syntax.Expr{Kind: syntax.Seq, Kids: symbols, At: arm.At, Depth: 1}
		}
	}
}

// split cuts a run such as aSb into capitals, which are rules, and the rest.
func split(run expr, defined map[string]bool) (symbols []expr) {
	for at, text := run.At.Start, run.Text; text != ""; {
		kind, piece := syntax.Name, oneLetter.FindString(text)
		for _, size := utf8.DecodeRuneInString(piece); len(piece) > size && !defined[piece]; { // S1 may be S and then 1
			_, last := utf8.DecodeLastRuneInString(piece)
			piece = piece[:len(piece)-last]
		}
		if piece == "" {
			kind, piece = syntax.Literal, text
			if i := strings.IndexFunc(text, unicode.IsUpper); i > 0 {
				piece = text[:i]
			}
		}
		symbols = append(symbols, &syntax.Expr{Kind: kind, Text: piece, At: det.Span{Start: at, End: at + len(piece)}})
		at, text = at+len(piece), text[len(piece):]
	}
	return symbols
}
