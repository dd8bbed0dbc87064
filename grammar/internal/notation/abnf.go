package notation

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

var abnfForms = sync.OnceValue(func() []form {
	finish := func(f *syntax.File) {
		f.IgnoreCase, f.Library = true, coreRules()
		findAngledNames(f)
	}
	return []form{{reader: abnf, finish: finish, ignored: pageBreak(), rewrite: joinExtensions}}
})

// abnf reads the notation of RFC 5234 and RFC 7405, with the lists of RFC 9110
// and the | of the RFCs before them. Indentation does not matter, since the head
// of the next rule ends a rule.
//
//	rule          ::= name ("=" | "=/") alternation
//	alternation   ::= concatenation ("/" concatenation)*
//	concatenation ::= (repeat? element)+
//	repeat        ::= count | count? ("*" | "#") count?
//	element       ::= name | "(" alternation ")" | "[" alternation "]" | string | number | prose
var abnf = sync.OnceValue(func() det.Text[[]statement] {
	name := det.Label(leaf(syntax.Name, det.Regexp(`[A-Za-z][A-Za-z0-9_-]*`)), "name")
	head := det.Seq(name, det.Label(anyOf("=/", "="), `"="`))
	str := leaf(syntax.Literal, quoted(`"`, false))
	folded := det.Map(str, func(e expr) expr {
		e.Fold = strings.ToUpper(e.Text) != strings.ToLower(e.Text)
		return e
	})
	alternation := det.Fix("alternation", func(alternation parser) parser {
		element := det.Label(det.Alt(
			det.Right(det.Not(head), name),
			bracketed(det.Parenthesized(alternation)),
			repeated(det.Between(det.Symbol('['), alternation, det.Symbol(']')), 0, 1),
			folded,
			withSpan(det.Lexeme(det.Right(det.Symbol('%'), det.Alt(
				det.Right(det.OneOf("sS"), str), det.Right(det.OneOf("iI"), folded),
				numbers("xX", `[[:xdigit:]]+`, 16), numbers("dD", `[0-9]+`, 10), numbers("bB", `[01]+`, 2),
			)))),
			leaf(syntax.Literal, det.As(det.Token(`<">`), `"`)), // as in RFC 822 and RFC 2616
			leaf(syntax.Prose, det.Map(det.Regexp(`<[^>\n]*>|<[^<>]*>`), func(s string) string { return oneSpace(inner(s)) })),
		), "element")
		times := func(mark rune) det.Text[bounds] {
			return det.Lexeme(ordered(det.Seq(countOr(0), det.Right(det.Symbol(mark), countOr(-1)))))
		}
		repetition := det.Label(det.Alt(
			withSpan(det.TryMap(det.Seq(times('#'), element), list)),
			withSpan(det.Map2(det.Alt(times('*'), det.Map(count(), exactly)), element, func(b bounds, e expr) expr {
				return syntax.Repeated(e, b.First, b.Second)
			})),
			element,
		), "element")
		return group(syntax.Alt, det.ListOf1(group(syntax.Seq, det.Many1(repetition)), det.Label(det.OneOf("/|"), `"/"`)))
	})
	rule := det.Map2(head, alternation, func(head det.Pair[expr, string], body expr) statement {
		r := newRule(head.First, body)
		r.Extends = head.Second == "=/"
		return addRule(r)
	})
	return det.Layout(det.Alt(space(), det.LineComment(";")), det.Many(det.Label(rule, "rule")))
})

// findAngledNames takes prose that is only the name of a rule to be that name,
// since RFC 5234 lets any name have angle brackets. But host = <host> is prose.
func findAngledNames(f *syntax.File) {
	defined := map[string]bool{}
	for _, r := range slices.Concat(f.Rules, f.Library.Rules) {
		defined[strings.ToLower(r.Name)] = true
	}
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			if e.Kind == syntax.Prose && defined[strings.ToLower(e.Text)] && (e != r.Body || !strings.EqualFold(e.Text, r.Name)) {
				e.Kind = syntax.Name
			}
		}
	}
}

// numbers ::= base digits ("-" digits | ("." digits)*)
func numbers(base, digits string, radix int) parser {
	char := codePoint(digits, radix)
	one := func(r rune) expr { return classOf("", graph.Range{Lo: r, Hi: r}) }
	return det.Right(det.OneOf(base), det.TryMap(
		det.Seq(det.ListOf1(char, det.Symbol('.')), det.Option(det.Right(det.Symbol('-'), char))),
		func(n det.Pair[[]rune, []rune]) (expr, error) {
			if len(n.Second) > 0 {
				if len(n.First) > 1 {
					return nil, errors.New("a value may have dots or a range, but not both")
				}
				r, err := between(n.First[0], n.Second[0])
				return classOf("", r), err
			}
			var chars []expr
			ascii := true
			for _, r := range n.First {
				chars, ascii = append(chars, one(r)), ascii && r < 0x80
			}
			if ascii {
				return &syntax.Expr{Kind: syntax.Literal, Text: string(n.First)}, nil
			}
			return syntax.Group(syntax.Seq, chars), nil
		}))
}

// list spells out n#element as a sender must write it: elements with commas
// between, and blanks around those.
func list(written det.Pair[bounds, expr]) (expr, error) {
	b, e := written.First, written.Second
	if b.Second == 0 {
		return syntax.New(syntax.Seq), nil
	}
	const maxElement = 1000 // e is there twice, so each list within a list doubles the size
	size := 0
	for range e.All() {
		size++
		if size > maxElement {
			return nil, errors.New("the element of this list is too large; make it a rule")
		}
	}
	blanks := syntax.Repeated(classOf("blank", graph.Range{Lo: ' ', Hi: ' '}, graph.Range{Lo: '\t', Hi: '\t'}), 0, -1)
	more := syntax.New(syntax.Seq, blanks, &syntax.Expr{Kind: syntax.Literal, Text: ","}, blanks, e)
	all := syntax.New(syntax.Seq, e, syntax.Repeated(more, max(b.First-1, 0), max(b.Second-1, -1)))
	if b.First == 0 {
		return syntax.Repeated(all, 0, 1), nil
	}
	return all, nil
}

// coreRules are those that RFC 5234 gives every grammar.
var coreRules = sync.OnceValue(func() *syntax.File {
	f, err := form{reader: abnf, finish: func(f *syntax.File) { f.IgnoreCase = true }}.read(context.Background(), "core rules", "abnf", `
		ALPHA = %x41-5A / %x61-7A
		BIT = "0" / "1"
		CHAR = %x01-7F
		CR = %x0D
		CRLF = CR LF
		CTL = %x00-1F / %x7F
		DIGIT = %x30-39
		DQUOTE = %x22
		HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
		HTAB = %x09
		LF = %x0A
		LWSP = *(WSP / CRLF WSP)
		OCTET = %x00-FF
		SP = %x20
		VCHAR = %x21-7E
		WSP = SP / HTAB`)
	if err != nil {
		panic(err)
	}
	return f
})

var (
	// What a page break in an RFC leaves between two rules.
	pageBreak = lazy(`(?m)^[^=;\n]*\[Page \d+\][ \t]*$|^[ \t\f]*(?:RFC \d+|Internet-Draft) {2,}.* {2,}\w+ \d{4}[ \t]*$`)
	// A line of plain words.
	sentence = lazy(`^\s*\pL+ +\pL[^"%=()\[\]]*$`)
)

// wrappedComment returns the line at offset, if it looks like the end of the
// comment above it, as happens when an RFC is typeset.
func wrappedComment(text string, offset int) (det.Span, bool) {
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	above := text[strings.LastIndexByte(text[:max(start-1, 0)], '\n')+1 : start]
	indent := len(line) - len(strings.TrimLeft(line, " \t"))
	return det.Span{Start: start + indent, End: start + len(line)}, strings.Contains(above, ";") && sentence().MatchString(line)
}

var loneName = lazy(`^[\w-]+\s*(?:;|$)`)

// joinExtensions makes a / of each =/ that has no name before it.
func joinExtensions(text string) string {
	var joined strings.Builder
	above := "" // the last line that is more than a comment
	for line := range strings.Lines(text) {
		code := strings.TrimSpace(line)
		if strings.HasPrefix(code, "=/") && !loneName().MatchString(above) {
			line = strings.Replace(line, "=", " ", 1)
		}
		if code != "" && code[0] != ';' {
			above = code
		}
		joined.WriteString(line)
	}
	return joined.String()
}
