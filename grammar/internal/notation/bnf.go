package notation

import (
	"regexp"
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
	algol unquoted = iota + 1 // only | has a meaning
	tight                     // so have {<a>} and [<a>], but not { <a> }, as in the Pascal report
	sql                       // so have [ ] for an option, { } for a group, and ... for more
)

var bnfForms = sync.OnceValue(func() []form {
	const angled = `[<⟨][\pL\pN_][^<>⟨⟩\n]*[>⟩]`
	d := dialect{
		name:     det.Map(det.Regexp(angled), func(s string) string { return oneSpace(strings.Trim(s, "<>⟨⟩")) }),
		definers: []string{"::=", "∷=", "⩴", ":=", "->", "→", "="},
		comments: []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), det.LineComment("#"), det.Regexp(`;[ \t]*[^\s<⟨][^\n]*`)},
		quotes:   `"'`, bare: true,
	}
	var forms []form
	for _, escapes := range []bool{true, false} {
		d.escapes = escapes
		quoted := d.form(func(f *syntax.File) {
			isKeyword := func(e expr) bool { return e.Kind == syntax.Literal && len(e.Text) > 1 && f.Source(e) == e.Text }
			f.Merges, f.Spaced = true, f.Has(isKeyword)
			findEmpty(f)
			defineEmpty(f)
			if !escapes {
				doubtBackslashes(f)
			}
		})
		quoted.suits = hasStrings
		forms = append(forms, quoted)
	}
	d.comments = nil // their marks may be terminals too
	remarks := regexp.MustCompile(`(?m)^[ \t]*(?://|#).*|/\*[^<|]*?\pL\pL[^<|]*?\*/|` + lastRemark)
	for _, style := range []struct {
		unquoted
		sign string
	}{{sql, `[>}\]] ?\.\.\.\s|\s\[ <[^<>\n]* [^<>\n]*> \] <`}, {tight, `\s\{(?:<[^{}\n]*[^\s{]|[^\s{}][^{}\n]*>)\}`}, {algol, ``}} {
		d.unquoted = style.unquoted
		bare := d.form(func(f *syntax.File) {
			f.Merges, f.Spaced = true, true
			findEmpty(f)
			defineEmpty(f)
			if style.unquoted == algol {
				doubtBrackets(f)
			}
		})
		sign := regexp.MustCompile(style.sign)
		bare.ignored, bare.suits = remarks, func(text string) bool { return !hasStrings(text) && sign.MatchString(text) }
		forms = append(forms, bare)
	}
	return forms
})

var quote = regexp.MustCompile(`(?:^|[\s\pZ|=(\[{])(?:"[^"\n]*"|'[^'\n]*'|“[^\n]*”|‘[^\n]*’)`)

// hasStrings does not count quotes in a comment, nor those around a name, as in " <text> ".
func hasStrings(text string) bool {
	return slices.ContainsFunc(quote.FindAllString(comments.ReplaceAllString(text, ""), 100), func(s string) bool {
		return !strings.Contains(s, " <") || !strings.Contains(s, "> ")
	})
}

// term reads a name, a terminal, or brackets that have a meaning.
func (u unquoted) term(name, choice parser) parser {
	run := func(stops string) parser {
		char := det.Right(det.Not(det.Alt(det.Matched(name), space, when(u == sql, det.Token("...")))), det.NoneOf(stops))
		return leaf(syntax.Literal, det.Lexeme(det.Matched(det.Many1(char))))
	}
	operator := leaf(syntax.Literal, det.Lexeme(det.Left(anyOf("||", "|="), det.Peek(space))))
	if u == algol {
		return det.Alt(name, epsilon, operator, run("|"))
	}
	symbol := det.Alt(name, epsilon, run("|()[]{}"))
	// Parentheses are terminals, unless they hold a choice.
	arms := det.ListOf1(group(syntax.Seq, det.Many1(symbol)), det.Symbol('|'))
	chosen := bracketed(group(syntax.Alt, det.Parenthesized(det.Filter(arms, func(arms []expr) bool { return len(arms) > 1 }))))
	plain := det.Alt(chosen, symbol, operator, leaf(syntax.Literal, anyOf("(", ")")))
	if u == sql {
		prose := leaf(syntax.Prose, det.Map(det.Regexp(`!![^\n]*`), func(s string) string { return oneSpace(s[2:]) }))
		in := func(open, close rune) parser { return det.Between(det.Symbol(open), choice, det.Symbol(close)) }
		element := det.Alt(prose, repeated(in('[', ']'), 0, 1), bracketed(in('{', '}')), plain)
		return placed(det.Map2(element, det.Option(det.Token("...")), func(e expr, more []string) expr {
			if len(more) > 0 {
				return syntax.Repeated(e, 1, -1)
			}
			return e
		}))
	}
	in := func(open, close rune) parser {
		return det.Between(det.Lexeme(det.Left(det.Symbol(open), det.Not(space))), choice, det.Adjacent(det.Symbol(close)))
	}
	times := det.Alt(det.Adjacent(det.OneOf("*+?")), det.Succeed[string]('*'))
	braces := placed(det.Map2(in('{', '}'), times, func(e expr, mark rune) expr {
		return syntax.Repeated(e, suffixBounds[mark].First, suffixBounds[mark].Second)
	}))
	loose := det.Alt(
		det.Lexeme(det.Left(det.OneOf("[{"), det.Peek(space))),
		det.Right(det.Not(det.Adjacent(det.OneOf("]}"))), det.OneOf("]}")),
	)
	return det.Alt(braces, repeated(in('[', ']'), 0, 1), plain, leaf(syntax.Literal, det.Map(loose, func(r rune) string { return string(r) })))
}

// defineEmpty supplies <empty>, which the Algol reports define as nothing.
func defineEmpty(f *syntax.File) {
	f.Library = &syntax.File{Rules: []*syntax.Rule{{Name: "empty", Body: syntax.New(syntax.Seq)}}}
}
