package notation

import (
	"maps"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

var yaccForms = sync.OnceValue(func() []form { return []form{{reader: sync.OnceValue(yacc), finish: findTokens}} })

// yacc reads the grammar in a file for yacc, bison or goyacc, and skips the code.
//
//	file        ::= declaration* "%%" rule* ("%%" anything)?
//	rule        ::= name ":" alternative ("|" alternative)* ";"?
//	alternative ::= (symbol | action | "%empty")* ("%prec" symbol action?)?
func yacc() det.Text[[]statement] {
	comment := det.Alt(det.BlockComment("/*", "*/"), det.LineComment("//"))
	code := det.Label(det.Lexeme(det.Fix("code", func(code det.Text[string]) det.Text[string] {
		text := det.Regexp(`"(?:[^"\\\n]|\\(?s:.))*"|'(?:[^'\\\n]|\\[^\n][^'\n]*)'|` + "`[^`]*`")
		return det.Matched(det.Between(det.Symbol('{'), det.Many(hidden(det.Alt(code, text, comment, det.Matched(det.NoneOf("{}"))))), det.Symbol('}')))
	})), "action")
	tag := hidden(det.Regexp(`<(?:[^<>\n]|<(?:[^<>\n]|<[^<>\n]*>)*>)*>`))
	name := det.Label(leaf(syntax.Name, det.Regexp(`[\pL_.][\pL\pN_.-]*`)), "name")
	label := det.Option(hidden(det.Regexp(`\[[\pL\pN_.-]+\]`)))
	head := det.Left(name, det.Seq(label, det.Symbol(':')))
	char, str := leaf(syntax.Literal, quoted(`'`, true)), leaf(syntax.Literal, quoted(`"`, true))
	symbol := det.Right(det.Not(head), det.Alt(name, char, str))
	number := hidden(det.Regexp(`0[xX][[:xdigit:]]+|[0-9]+`))

	alias := det.Option(det.Alt(str, det.Between(det.Token("_("), str, det.Symbol(')'))))
	token := det.Seq(det.Between(det.Many(tag), symbol, det.Option(number)), alias)
	tokens := det.Map(det.Right(det.Alt(det.Keyword("%token"), det.Keyword("%term")), det.Many(token)), declareTokens)
	other := det.Right(det.Regexp(`%[\pL_][\pL\pN_-]*`), det.Many(det.Alt(code, tag, number, det.Matched(symbol), anyOf("=", ","))))
	skipped := det.As(det.Alt(det.BlockComment("%{", "%}"), det.Matched(other), det.Token(";")), func(*syntax.File) {})
	declaration := det.Label(det.Alt(tokens, start(name), precedence(det.Many(det.Between(det.Many(tag), symbol, det.Option(number)))), skipped), "declaration")

	annotations := det.Many(det.Alt(code, tag, hidden(det.Alt(
		det.Keyword("%empty"), det.Right(det.Token("%?"), code), det.Right(anyOf("%dprec", "%merge", "%expect-rr", "%expect"), det.Alt(number, tag)),
		det.Right(det.Symbol('='), code), det.Regexp(`\[[\pL\pN_.-]+\]`),
	))))
	sequence := det.Left(group(syntax.Seq, det.Many(det.Right(annotations, symbol))), annotations)
	alternative := det.Left(withPrec(sequence, symbol), annotations)
	body := group(syntax.Alt, det.ListOf1(alternative, det.Right(det.Many(hidden(det.Symbol(';'))), det.Symbol('|'))))
	rule := det.Map2(head, body, func(name, body expr) statement { return addRule(newRule(name, body)) })

	mark := det.Token("%%")
	epilogue := det.Option(det.Right(mark, det.Lexeme(det.Many(det.Any()))))
	return det.Layout(det.Alt(space, comment), det.Map2(
		det.Left(det.Many(declaration), mark),
		det.Left(det.Many(det.Alt(det.Label(rule, "rule"), hidden(declaration))), epilogue),
		func(declarations, rules []statement) []statement { return append(declarations, rules...) }))
}

func declareTokens(tokens []det.Pair[expr, []expr]) statement {
	return func(f *syntax.File) {
		for _, t := range tokens {
			f.Tokens = append(f.Tokens, t.First)
			for _, alias := range t.Second {
				if f.Aliases == nil {
					f.Aliases = map[string]string{}
				}
				f.Aliases[alias.Text] = t.First.Text
			}
		}
	}
}

// findTokens turns the names of tokens into words. A token is written in the
// input by its name or its alias, and a character as itself, or in quotes if it
// is blank or also a name.
func findTokens(f *syntax.File) {
	f.Merges, f.Words = true, true
	declared, uses := tokenNames(f)
	for _, e := range uses {
		switch name, aliased := f.Aliases[e.Text]; {
		case e.Text == "":
		case e.Kind == syntax.Name:
			if declared[e.Text] {
				e.Kind = syntax.Literal
			}
		case aliased && f.Text[e.At.Start] == '"':
			e.Text = name
		case aliased || declared[e.Text] || strings.ContainsFunc(e.Text, isInvisible):
			e.Text = "'" + strings.ReplaceAll(inner(strconv.Quote(e.Text)), " ", `\x20`) + "'"
		}
	}
	f.Tokens = nil
	maps.DeleteFunc(f.Aliases, func(alias, _ string) bool { return declared[alias] })
}

func isInvisible(r rune) bool { return !unicode.IsGraphic(r) || unicode.IsSpace(r) }

// tokenNames returns the names that are declared and have no rule, and every
// expression in f that could be a token.
func tokenNames(f *syntax.File) (declared map[string]bool, uses []expr) {
	declared, uses = map[string]bool{"error": true}, f.Tokens
	for _, level := range f.Levels {
		uses = append(uses, level.Operators...)
	}
	for _, e := range uses {
		declared[e.Text] = declared[e.Text] || e.Kind == syntax.Name
	}
	for _, r := range f.Rules {
		delete(declared, r.Name)
		for e := range r.Body.All() {
			uses = append(uses, e)
			if e.Prec != nil {
				uses = append(uses, e.Prec)
			}
		}
	}
	return declared, uses
}
