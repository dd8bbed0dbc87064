package notation

import (
	"regexp"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

var nltkForms = sync.OnceValue(func() []form {
	return []form{{
		reader: sync.OnceValue(func() det.Text[[]statement] { return arrows(true) }),
		finish: func(f *syntax.File) {
			f.Merges, f.Words = true, true
			findEmptyWords(f)
			findOperators(f)
		},
	}}
})

var textbookForms = sync.OnceValue(func() []form {
	const (
		number      = `^[ \t]*(?:\(\d+\)|\d+[.)])[ \t]`
		probability = `\[[01]?\.\d+\]|[ \t]\([01]?\.\d+\)`
	)
	return []form{{
		reader:  sync.OnceValue(func() det.Text[[]statement] { return arrows(false) }),
		ignored: regexp.MustCompile(`(?m)` + number + `|` + probability + `|` + lastRemark),
		finish: func(f *syntax.File) {
			f.Merges, f.Spaced = true, true
			dropPunctuation(f)
			findTerminals(f)
			findEmpty(f)
			findRanges(f)
			findOperators(f)
		},
	}}
})

// arrows reads productions, a line each. A line that begins with | or with an
// arrow, or comes after a backslash, goes on with the one before. A textbook may
// also have several on a line, with commas or semicolons between.
//
//	line       ::= ("%start" symbol | "%left" item+ | production)? comment?
//	production ::= symbol arrow sequence ("|" sequence)*
//	sequence   ::= item* ("%prec" item)?
//	item       ::= symbol | string
func arrows(nltk bool) det.Text[[]statement] {
	arrow := det.Label(anyOf("->", "→", "⟶", "-->", "--->", "–>", "—>", "−>", "⇒", "=>", "::=", "➔", "➝"), `"->"`)
	comment := det.LineComment("#")
	lineEnd := det.Label(det.Symbol('\n'), "end of line")
	gap := det.Many1(det.Right(lineEnd, det.Option(hidden(det.Alt(comment, det.LineComment("//"))))))

	// A name on the left ends at an arrow, even without a blank.
	left := leaf(syntax.Name, det.Lexeme(det.Matched(det.Many1(det.Right(det.Not(det.Alt(arrow, space())), det.NoneOf("|"))))))
	blanks := det.Many(det.OneOf(" \t"))
	nextHead := det.Seq(det.Right(det.Symbol(' '), det.Between(blanks, left, blanks)), arrow)
	comma := hidden(when(!nltk, det.Lexeme(det.Left(det.OneOf(",;"), det.Peek(nextHead)))))
	unclosed := det.Regexp(`["'“‘][\pL\pN]`)
	symbol := leaf(syntax.Name, det.Lexeme(det.Right(det.Not(unclosed), det.Matched(det.Many1(det.Right(det.Not(comma), hidden(det.Class(`[^\s\pZ|∣]`))))))))
	literal := leaf(syntax.Literal, quoted(`"'`, false))
	item := det.Alt(literal, epsilon(), symbol)
	blank := det.Alt(det.Matched(det.OneOf(" \t\f\v\u00a0\u2002\u2003\u2009\u202f\u200b\ufeff\x1a")), det.Regexp(`\\[ \t]*\n`))
	if nltk {
		const treebankQuotes = "''|``"
		// A quote is a prime in E', but begins a word in Det'cat'. A last backslash joins two lines.
		quotedBar := det.Left(det.Token("'|'"), det.Not(det.Class(`[^\s|\[\\"']`)))
		beforeWord := det.Lexeme(det.Left(det.Regexp(`[\pL\pN_/^<>-]+`), det.Peek(det.Alt(det.Regexp(`'[^\s'|]+'`), quotedBar))))
		name := det.Regexp(treebankQuotes + `|[^\s\pZ|"'“”‘’\[](?:[^\s\pZ|"“”\[]*[^\s\pZ|"“”\[\\])?`)
		symbol = leaf(syntax.Name, det.Alt(hidden(beforeWord), name))
		item = det.Alt(epsilon(), symbol, literal)
		blank = det.Alt(blank, comment, det.Regexp(`\[[0-9.e-]+\]`)) // a probability
	}
	stroke := det.Label(anyOf("|", "∣"), `"|"`) // the second is a typeset formula's
	bar := det.Alt(stroke, hidden(det.Right(gap, det.Alt(stroke, arrow))))
	sequence := group(syntax.Seq, det.Many(det.Label(det.Right(det.Not(det.Keyword("%prec")), item), "symbol")))
	body := group(syntax.Alt, det.ListOf1(withPrec(sequence, det.Label(item, "symbol")), bar))
	production := det.Map2(det.Left(left, arrow), body, func(name, body expr) statement { return addRule(newRule(name, body)) })
	lines := det.ListOf(det.Label(det.Alt(start(symbol), precedence(det.Many1(det.Label(item, "symbol"))), production), "rule"), det.Alt(det.Matched(comma), det.Matched(gap)))
	lead := det.Seq(det.Option(hidden(det.Alt(comment, det.LineComment("//")))), det.Option(hidden(gap)))
	return det.Layout(blank, det.Between(lead, lines, det.Option(gap)))
}

// findOperators makes terminals of the symbols that precedence declarations name.
func findOperators(f *syntax.File) {
	for _, level := range f.Levels {
		for _, e := range level.Operators {
			e.Kind = syntax.Literal
		}
	}
	for e := range f.All() {
		if e.Prec != nil {
			e.Prec.Kind = syntax.Literal
		}
	}
}
