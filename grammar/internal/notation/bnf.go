package notation

import (
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// An unquoted is a way to read BNF that has no strings, in which a bracket may
// as well be a terminal.
type unquoted int

const (
	algol  unquoted = iota + 1 // only | has a meaning
	pascal                     // so have {<a>} and [<a>], but not { <a> }, as in the Pascal report
	sql                        // so have [ ] for an option, { } for a group, and ... for more
)

// A file keeps to one way of defining a rule, so the others can be terminals in it.
var bnfForms = sync.OnceValue(func() (forms []form) {
	for _, definers := range [][]string{{"::=", "∷=", "⩴"}, {"->", "→"}, {":="}, {"="}} {
		for _, fo := range bnfWith(definers) {
			appliesTo := fo.appliesTo
			fo.appliesTo = func(text string) bool { return slices.Contains(definers, firstDefiner(text)) && appliesTo(text) }
			forms = append(forms, fo)
		}
	}
	return forms
})

var angledHead = lazy(`[>⟩]\s*(::=|∷=|⩴|->|→|:=|=)`)

func firstDefiner(text string) string {
	if head := angledHead().FindStringSubmatch(sampleOf(text)); head != nil {
		return head[1]
	}
	return "::="
}

var (
	sqlSign = lazy(`[>}\]]\.\.\.(?:[\s\]}]|$)|[>}] \.\.\. \]`)
	// Braces that are a whole alternative are no such sign: they may as well be JSON's.
	pascalSign = lazy(`[^-]> +\{[^\s{}][^{}\n]*>\}|\s\{<[^{}\n]*[^\s{]\}(?:[*+?]| +<)|[^-]> +\{<[^{}\n]*[^\s{]\}`)
	remarks    = lazy(`(?m)^[ \t]*(?://|#).*|/\*[^<|]*?\pL\pL[^<|]*?\*/|` + lastRemark)
)

func bnfWith(definers []string) (forms []form) {
	d := dialect{name: angledName(), definers: definers, comments: bnfComments(), quotes: `"'`, unquotedWords: true}
	for _, escapes := range []bool{true, false} {
		d.escapes = escapes
		fo := d.form(func(f *syntax.File) {
			finishBNF(f)
			f.Spaced = f.Has(func(e expr) bool { return len(e.Text) > 1 && isUnquoted(f, e) }) // keywords
			doubtBareNames(f)
			doubtStrayStrings(f)
			if !escapes {
				doubtBackslashes(f)
			}
		})
		fo.appliesTo = hasStrings
		forms = append(forms, fo)
	}
	d.comments = nil // their marks may be terminals too
	for _, style := range []unquoted{sql, pascal, algol} {
		d.unquoted = style
		fo := d.form(func(f *syntax.File) {
			finishBNF(f)
			f.Spaced = true
			doubtUnquoted(f, style)
		})
		fo.ignored = remarks()
		fo.appliesTo = func(text string) bool {
			if style == sql { // whose sign outweighs a pair of quotes
				return sqlSign().MatchString(text)
			}
			return !hasStrings(text) && (style == algol || pascalSign().MatchString(text))
		}
		forms = append(forms, fo)
	}
	return forms
}

var angledName = sync.OnceValue(func() det.Text[string] {
	return det.Map(det.Regexp(`[<⟨][\pL\pN_][^<>⟨⟩\n]*[>⟩]`), func(s string) string { return oneSpace(strings.Trim(s, "<>⟨⟩")) })
})

var bnfComments = sync.OnceValue(func() []det.Text[string] {
	return []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), det.Right(det.Not(hashedRegexp()), det.LineComment("#")), dashComment(), det.Regexp(`;[ \t]*[^\s<⟨][^\n]*`)}
})

func finishBNF(f *syntax.File) {
	f.Merges = true
	findEmpty(f)
	// The Algol reports define <empty> as nothing, and others take it for granted.
	f.Library = &syntax.File{Rules: []*syntax.Rule{{Name: "empty", Body: syntax.New(syntax.Seq)}}}
}

var quote = lazy(`(?:^|[\s\pZ|=(\[{]|->)(?:"[^"\n]*"|'[^'\n]*'|“[^\n]*”|‘[^\n]*’)`)

// hasStrings does not count quotes in a comment, nor those around a name, as in " <text> ".
func hasStrings(text string) bool {
	return slices.ContainsFunc(quote().FindAllString(comments().ReplaceAllString(text, ""), 100), func(s string) bool {
		return !strings.Contains(s, " <") || !strings.Contains(s, "> ")
	})
}

// body reads the right side of a rule. One that choice cannot read to its end has
// brackets that do not pair. They are terminals, in that rule alone.
func (u unquoted) body(name parser, notHead det.Text[struct{}], choice parser) parser {
	end := det.Alt(det.Not(notHead), det.End[string]())
	remark := det.Option(when(u == sql, hidden(sqlRemark())))
	lone := leaf(syntax.Literal, hidden(det.Regexp(`[\[\]{}|]+`))) // as in <vertical bar> ::= |
	if u == algol {
		return det.Alt(det.Left(lone, end), choice)
	}
	symbol := det.Between(det.Seq(notHead, det.Not(when(u == sql, sqlRemark()))), algol.term(name, choice), remark)
	unpaired := group(syntax.Alt, det.ListOf1(group(syntax.Seq, det.Many(symbol)), det.Symbol('|')))
	return det.Alt(det.Left(lone, det.Seq(remark, end)), det.Left(choice, end), unpaired)
}

// sqlRemark is prose if it is a whole alternative, and otherwise a comment.
var sqlRemark = sync.OnceValue(func() det.Text[string] { return det.Regexp(`!![^\n]*`) })

// term reads a name, a terminal, or brackets that have a meaning.
func (u unquoted) term(name, choice parser) parser {
	run := func(stops string) parser {
		char := det.Right(det.Not(det.Alt(det.Matched(name), space(), when(u == sql, det.Token("...")))), det.NoneOf(stops))
		return leaf(syntax.Literal, det.Lexeme(det.Matched(det.Many1(char))))
	}
	operator := leaf(syntax.Literal, det.Lexeme(det.Left(anyOf("||", "|="), det.Peek(space()))))
	if u == algol {
		return det.Alt(name, epsilon(), operator, run("|"))
	}
	symbol := det.Alt(name, epsilon(), run("|()[]{}"))
	// Parentheses are terminals, unless they hold a choice.
	arms := det.ListOf1(group(syntax.Seq, det.Many1(symbol)), det.Symbol('|'))
	chosen := bracketed(group(syntax.Alt, det.Parenthesized(det.Filter(arms, func(arms []expr) bool { return len(arms) > 1 }))))
	plain := det.Alt(chosen, symbol, operator, leaf(syntax.Literal, anyOf("(", ")")))
	if u == sql {
		prose := leaf(syntax.Prose, det.Map(det.Alt(sqlRemark(), det.Regexp(`\.\.\.\pL+\.\.\.`)), func(s string) string { return oneSpace(strings.TrimPrefix(s, "!!")) }))
		in := func(open, close rune) parser { return det.Between(det.Symbol(open), choice, det.Symbol(close)) }
		element := det.Alt(prose, repeated(in('[', ']'), 0, 1), bracketed(in('{', '}')), plain)
		return det.Left(withSpan(det.Map2(element, det.Option(det.Token("...")), func(e expr, more []string) expr {
			if len(more) > 0 {
				return syntax.Repeated(e, 1, -1)
			}
			return e
		})), det.Option(hidden(sqlRemark())))
	}
	in := func(open, close rune) parser {
		return det.Between(det.Lexeme(det.Left(det.Symbol(open), det.Not(space()))), choice, det.Adjacent(det.Symbol(close)))
	}
	times := det.Alt(det.Adjacent(det.OneOf("*+?")), det.Succeed[string]('*'))
	braces := withSpan(det.Map2(in('{', '}'), times, func(e expr, mark rune) expr {
		return syntax.Repeated(e, suffixBounds[mark].First, suffixBounds[mark].Second)
	}))
	loose := det.Alt(
		det.Lexeme(det.Left(det.OneOf("[{"), det.Peek(space()))),
		det.Right(det.Not(det.Adjacent(det.OneOf("]}"))), det.OneOf("]}")),
	)
	return det.Alt(braces, repeated(in('[', ']'), 0, 1), plain, leaf(syntax.Literal, det.Map(loose, func(r rune) string { return string(r) })))
}
