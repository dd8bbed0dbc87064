package notation

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

// A dialect says how one of the many forms of BNF differs from the rest.
type dialect struct {
	name     det.Text[string]
	definers []string
	comments []det.Text[string]

	quotes  string // the characters that begin a string
	escapes bool   // in strings and classes
	classes bool   // [ ] is a class and { } a count; otherwise they are an option and a repetition
	home    bool   // what W3C has of its own, and what this project adds
	iso     bool   // what ISO 14977 has of its own
	strict  bool   // with iso: a rule needs its terminator, any factor may be empty, and [ ] is never a class
	anyChar bool   // . is any character, and does not end a rule
	lines   bool   // with escapes: a string or a class may have line breaks in it

	prose bool // <some words> and ? some words ? describe what is meant

	unquotedWords bool     // a word without quotes is a terminal
	unquoted      unquoted // if there are no strings at all
}

// reader returns the grammar of a file in the dialect:
//
//	file     ::= (declaration | head choice terminator?)*
//	head     ::= number? name parameters? definer
//	choice   ::= sequence ("|" sequence)*
//	sequence ::= (!head term ","?)*
//	term     ::= factor ("-" factor)*
//	factor   ::= prefix? primary postfix*
//	primary  ::= name | string | class | "(" choice ")" | "[" choice "]" | "{" choice "}"
//
// A rule needs no terminator, since the head of the next one ends it.
func (d dialect) reader() det.Text[[]statement] {
	name := det.Label(leaf(syntax.Name, d.name), "name")
	// Unlike a class of digits that ends a rule, a number has a name after it on its line.
	number := when(d.classes, det.Lexeme(det.Left(det.Regexp(ruleNumber+`[\t\pZ]*`), det.Peek(name))))
	params := det.Option(when(d.home, angled(det.Label(d.name, "name"))))
	longestFirst := slices.SortedStableFunc(slices.Values(d.definers), func(a, b string) int { return len(b) - len(a) })
	head := det.Between(det.Option(number), det.Seq(name, params), det.Label(anyOf(longestFirst...), d.definers[0]))
	literal := d.literal()
	operator := det.Right(det.Not(head), det.Alt(name, literal))

	choice := det.Fix("choice", func(choice parser) parser {
		var term parser
		if d.unquoted != 0 {
			term = d.unquoted.term(name, choice)
		} else {
			term = d.term(d.factor(d.primary(name, literal, choice)))
		}
		comma := det.Option(hidden(when(d.unquoted == 0 && !d.classes, det.Symbol(','))))
		sequence := group(syntax.Seq, det.Many(det.Left(det.Label(det.Right(det.Not(head), term), "expression"), comma)))
		sequence = det.Alt(whenMade(d.unquoted == 0 && !d.anyChar, unwritten), sequence)
		if d.home {
			sequence = withCost(withPrec(sequence, operator))
		}
		return d.choice(sequence)
	})
	if d.unquoted != 0 {
		choice = d.unquoted.body(name, det.Not(head), choice)
	}
	terminator := hidden(det.Alt(det.Regexp(`;+`), when(!d.anyChar, det.Token(".")), when(!d.strict, det.Succeed[string](""))))
	rule := det.Map2(head, det.Left(choice, terminator), func(head det.Pair[expr, [][]string], body expr) statement {
		r := newRule(head.First, body)
		for _, params := range head.Second {
			r.Params = params
		}
		return addRule(r)
	})
	statements := det.Many(det.Alt(det.Label(rule, "rule"), hidden(when(d.home, declaration(name, operator, choice)))))
	return det.Layout(det.Alt(append(d.comments, space())...), statements)
}

// angled reads parameters or arguments, which come right after their name.
func angled[T any](p det.Text[T]) det.Text[[]T] {
	return det.Between(hidden(det.Adjacent(det.Symbol('<'))), det.ListOf1(p, det.Symbol(',')), det.Symbol('>'))
}

func declaration(name, operator, choice parser) det.Text[statement] {
	mark := det.TryMap(quoted(`"'`, false), func(text string) (string, error) {
		if text == "" {
			return "", errors.New("the mark of a comment cannot be empty")
		}
		return text, nil
	})
	return det.Alt(
		det.As(det.Keyword("%tokens"), func(f *syntax.File) { f.Lexed = true }),
		det.As(det.Keyword("%ignore-case"), func(f *syntax.File) { f.FoldCase = true }),
		det.Map2(det.Right(det.Keyword("%comment"), mark), det.Alt(mark, det.Succeed[string]("")), func(open, close string) statement {
			return func(f *syntax.File) { f.Comments = append(f.Comments, syntax.Comment{Open: open, Close: close}) }
		}),
		start(name),
		precedence(det.Many1(operator)),
		det.Map(det.Right(det.Keyword("%skip"), name), func(name expr) statement {
			return func(f *syntax.File) { f.Skip = name }
		}),
		det.Map(det.Right(det.Keyword("%token"), det.Many1(det.Filter(operator, func(e expr) bool { return e.Kind == syntax.Name }))),
			func(names []expr) statement {
				return func(f *syntax.File) { f.Tokens = append(f.Tokens, names...) }
			}),
		// These two are in the W3C's RDF specifications.
		det.Map(leaf(syntax.Name, det.Keyword("@terminals")), func(mark expr) statement { return addRule(newRule(mark, syntax.New(syntax.Seq))) }),
		det.Map2(leaf(syntax.Name, det.Keyword("@pass")), det.Right(det.Option(det.Token("::=")), choice), func(name, body expr) statement {
			return func(f *syntax.File) { f.Skip, f.Rules = name, append(f.Rules, newRule(name, body)) }
		}),
	)
}

func (d dialect) choice(sequence parser) parser {
	bar := det.Alt(det.Symbol('|'), when(d.iso, hidden(det.Right(det.Not(det.Token("/)")), det.OneOf("/!")))))
	if d.home {
		bar = det.Left(bar, det.Not(det.Adjacent(bar)))
	}
	ellipsis := det.Left(det.As[string, string, expr](anyOf("…", "..."), nil), det.Peek(bar))
	first := group(syntax.Alt, det.TryMap(det.ListOf1(det.Alt(hidden(ellipsis), sequence), bar), fillEllipses))
	if !d.home {
		return first
	}
	return det.Map(det.ListOf1(first, hidden(det.Token("||"))), func(arms []expr) expr {
		e := syntax.Group(syntax.Alt, arms)
		e.Greedy = e.Greedy || len(arms) > 1
		return e
	})
}

// fillEllipses reads "a" | "b" | … | "z", in which the ellipsis is nil.
func fillEllipses(arms []expr) (filled []expr, err error) {
	for i := 0; i < len(arms); i++ {
		if arms[i] != nil {
			filled = append(filled, arms[i])
			continue
		}
		i++ // to the end of the range
		last := len(filled) - 1
		if last < 0 || arms[i] == nil {
			return nil, errRangeEnds
		}
		filled[last], err = literalRange(filled[last], arms[i])
		if err != nil {
			return nil, err
		}
	}
	return filled, nil
}

// nothing is the empty sequence, at the place where it is.
var nothing = sync.OnceValue(func() parser {
	return withSpan(det.Map(det.Succeed[string](syntax.Seq), func(kind syntax.Kind) expr { return syntax.New(kind) }))
})

func (d dialect) term(factor parser) parser {
	// ISO 14977 writes "one or more" as {x}-, which is {x} but for the empty string.
	exception := det.Right(hidden(det.OneOf("-−–")), det.Alt(det.Label(factor, "expression"), when(d.iso, nothing())))
	return det.Fold(det.Alt(factor, when(d.strict, nothing())), exception, func(a, b expr) expr { return syntax.New(syntax.Except, a, b) })
}

var suffixBounds = map[rune]bounds{'*': {First: 0, Second: -1}, '+': {First: 1, Second: -1}, '?': {First: 0, Second: 1}}

func (d dialect) factor(primary parser) parser {
	type suffix struct {
		bounds
		greedy bool
		end    int
	}
	var suffixes []det.Text[suffix]
	for _, r := range "*+?" {
		mark, b := string(r), suffixBounds[r]
		suffixes = append(suffixes,
			when(d.home, det.As(det.Token(mark+mark), suffix{bounds: b, greedy: true})),
			when(!d.iso || mark != "?", det.As(det.Token(mark), suffix{bounds: b})))
	}
	counts := det.Alt(det.Seq(countOr(0), det.Right(det.Symbol(','), countOr(-1))), det.Map(count(), exactly))
	counted := det.Between(det.Symbol('{'), ordered(counts), det.Symbol('}'))
	if !d.classes { // where braces are also a repetition
		counted = det.Right(det.Peek(det.Adjacent(det.Regexp(`\{[0-9]+(?:, ?[0-9]*)?\}`))), counted)
	}
	suffixes = append(suffixes, when(!d.strict, det.Map(counted, func(b bounds) suffix { return suffix{bounds: b} })))
	anySuffix := det.MapSpan(hidden(det.Alt(suffixes...)), func(s suffix, at det.Span) suffix {
		s.end = at.End
		return s
	})
	suffixed := det.Fold(primary, anySuffix, func(e expr, s suffix) expr {
		e = syntax.Repeated(e, s.First, s.Second)
		e.Greedy, e.At.End = s.greedy, s.end
		return e
	})
	lookahead := det.Alt(det.As(det.Symbol('&'), syntax.Peek), det.As(det.Symbol('!'), syntax.Not))
	return det.Alt(
		when(d.home, withSpan(det.Map2(lookahead, suffixed, func(kind syntax.Kind, e expr) expr { return syntax.New(kind, e) }))),
		when(d.iso, withSpan(det.Map2(det.Left(count(), det.Symbol('*')), det.Alt(suffixed, when(d.strict, nothing())), func(n int, e expr) expr { return syntax.Repeated(e, n, n) }))),
		suffixed,
	)
}

func (d dialect) literal() parser {
	// Wirth writes a quotation mark as """" or """.
	mark := when(!d.classes, det.As(det.Lexeme(det.Left(anyOf(`""""`, `"""`), det.Not(det.Symbol('"')))), `"`))
	return leaf(syntax.Literal, det.Alt(mark, quoted(d.quotes, d.escapes), whenMade(d.lines, stringOfLines)))
}

func (d dialect) primary(name, literal, choice parser) parser {
	in := func(open, close string) parser { return det.Between(det.Token(open), choice, det.Token(close)) }
	dots := hidden(anyOf("…", "...", ".."))
	arms := []parser{
		epsilon(),
		det.Map2(name, det.Option(when(d.home, angled(choice))), func(name expr, args [][]expr) expr {
			if len(args) > 0 {
				call := syntax.New(syntax.Name, args[0]...)
				name.Kids, name.Depth = call.Kids, call.Depth
			}
			return name
		}),
		whenMade(d.anyChar, func() parser { return det.Alt(modelToken(), det.Right(det.Not(dottedRange()), literal)) }),
		det.TryMap(det.Seq(literal, det.Option(det.Right(dots, literal))), func(ends det.Pair[expr, []expr]) (expr, error) {
			if len(ends.Second) == 0 {
				return ends.First, nil
			}
			return literalRange(ends.First, ends.Second[0])
		}),
		when(d.iso, det.Alt(repeated(in("(/", "/)"), 0, 1), repeated(in("(:", ":)"), 0, -1))),
		bracketed(in("(", ")")),
		whenMade(!d.classes && !d.strict, func() parser { return det.Right(det.Peek(hidden(det.Regexp(surelyClass))), d.class()) }),
		when(!d.classes, det.Alt(repeated(in("[", "]"), 0, 1), repeated(in("{", "}"), 0, -1))),
		when(d.classes, d.class()),
		when(d.anyChar, withSpan(det.Map(det.Symbol('.'), func(rune) expr { return anyCharacter() }))),
		when(d.home, withSpan(det.Map(det.Lexeme(hexChar()), character))),
		when(d.home, leaf(syntax.Regexp, det.Map(det.Label(det.Regexp(`/(?:[^/\\\n*]|\\.)(?:[^/\\\n]|\\.)*/`), ""), inner))),
		whenMade(!d.anyChar && !d.strict, borrowedRegexp),
		whenMade(d.unquotedWords || d.prose, specialSequence),
		when(d.iso, leaf(syntax.Prose, det.Map(det.Label(det.Regexp(`\?[^?]*\?`), ""), func(s string) string { return strings.TrimSpace(inner(s)) }))),
		whenMade(d.prose, angledText),
		whenMade(d.unquotedWords, func() parser { return leaf(syntax.Literal, det.Regexp(`[\pL\pN_]+`)) }),
	}
	return det.Alt(arms...)
}

func inner(delimited string) string { return delimited[1 : len(delimited)-1] }

var hexChar = sync.OnceValue(func() det.Text[rune] {
	return det.Right(det.Token("#x"), codePoint(`[[:xdigit:]]+`, 16))
})

// character matches r. No text has a surrogate, which a string would make U+FFFD.
func character(r rune) expr {
	if !utf8.ValidRune(r) {
		return classOf("", graph.Range{Lo: r, Hi: r})
	}
	return &syntax.Expr{Kind: syntax.Literal, Text: string(r)}
}

// surelyClass is what people mean as a class even where [ ] is an option.
const surelyClass = `\[(?:\^[^\]\n]+| ?[^\]\s"'` + "`" + `\\]*\\[nrt][^\]"'\n]*|[_.+-]*(?:(?:[a-z]-[a-z]|[A-Z]-[A-Z]|[0-9]-[0-9])[_.+-]*)+)\]`

// class ::= "[" "^"? (char ("-" char)?)+ "]"
func (d dialect) class() parser {
	char := det.Alt(when(d.home, hexChar()), det.NoneOf("]\n"))
	if d.escapes {
		char = det.Alt(escape(), det.NoneOf("]\n\\"), when(d.lines, det.Symbol('\n')))
	}
	span := det.TryMap(det.Seq(char, det.Option(det.Right(det.Symbol('-'), char))), func(ends det.Pair[rune, []rune]) (graph.Range, error) {
		return between(ends.First, append(ends.Second, ends.First)[0])
	})
	spans := det.Many1(hidden(span))
	class := det.Between(det.Symbol('['), det.Seq(det.Option(hidden(det.Symbol('^'))), spans), det.Symbol(']'))
	return det.MapSpan(det.Lexeme(class), func(class det.Pair[[]rune, []graph.Range], at det.Span) expr {
		e := classOf("", class.Second...)
		e.At = at
		if len(class.First) > 0 {
			e.Ranges = graph.Union(e.Ranges...).Complement().Ranges
		}
		return e
	})
}
