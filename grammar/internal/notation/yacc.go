package notation

import (
	"cmp"
	"maps"
	"path"
	"slices"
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
//	file        ::= declaration* "%%" (rule | declaration)* ("%%" anything)?
//	rule        ::= name ":" alternative ("|" alternative)* ";"?
//	alternative ::= (symbol | action | "%prec" symbol | "%empty")*
func yacc() det.Text[[]statement] {
	y := newYaccTokens()
	declaration, mark := y.declaration(), det.Token("%%")
	alternatives := det.ListOf1(y.alternative(), det.Right(det.Many(hidden(det.Symbol(';'))), det.Symbol('|')))
	rule := det.Map2(y.head, alternatives, addYaccRule)
	epilogue := det.Option(det.Right(mark, det.Lexeme(det.Many(det.Any()))))
	lineMark := det.Regexp(`#[ \t]*line [^\n]*`)
	return det.Layout(det.Alt(space(), y.comment, lineMark, jisonLexer()), det.Map2(
		det.Left(det.Many(declaration), mark),
		det.Left(det.Many(det.Alt(det.Label(rule, "rule"), hidden(declaration))), epilogue),
		func(declarations, rules []statement) []statement { return append(declarations, rules...) }))
}

// yaccTokens are the pieces that declarations and rules are made of.
type yaccTokens struct {
	comment, code, prologue, tag, number, label det.Text[string]
	name, head, str, symbol                     parser
}

func newYaccTokens() (y yaccTokens) {
	y.comment = det.Alt(det.BlockComment("/*", "*/"), det.LineComment("//"))
	quotedCode := det.Regexp(`"(?:[^"\\\n]|\\(?s:.))*"|'(?:[^'\\\n]|\\[^\n][^'\n]*)'|` + "`[^`]*`")
	y.code = det.Label(det.Lexeme(det.Fix("code", func(code det.Text[string]) det.Text[string] {
		inside := hidden(det.Alt(code, quotedCode, y.comment, det.Matched(det.NoneOf("{}"))))
		return det.Matched(det.Between(det.Symbol('{'), det.Many(inside), det.Symbol('}')))
	})), "action")
	inside := hidden(det.Alt(quotedCode, y.comment, det.Matched(det.Right(det.Not(det.Token("%}")), det.Any()))))
	y.prologue = det.Alt(det.Lexeme(det.Matched(det.Between(det.Token("%{"), det.Many(inside), det.Token("%}")))), det.BlockComment("%{", "%}"))
	y.tag = hidden(det.Lexeme(det.Fix("tag", func(tag det.Text[string]) det.Text[string] {
		return det.Matched(det.Between(det.Symbol('<'), det.Many(hidden(det.Alt(tag, det.Token("->"), det.Matched(det.NoneOf("<>\n"))))), det.Symbol('>')))
	})))
	y.number = hidden(det.Regexp(`0[xX][[:xdigit:]]+|[0-9]+`))
	y.label = hidden(det.Regexp(`\[\s*[\pL\pN_.-]+\s*\]`))
	y.name = det.Label(leaf(syntax.Name, det.Regexp(`[\pL_.][\pL\pN_.-]*`)), "name")
	y.head = det.Left(y.name, det.Seq(det.Option(y.label), det.Symbol(':')))
	y.str = leaf(syntax.Literal, quoted(`"`, true))
	y.symbol = det.Right(det.Not(y.head), det.Alt(y.name, leaf(syntax.Literal, quoted(`'`, true)), y.str))
	return y
}

// A yaccPart is a piece of an alternative.
type yaccPart struct {
	symbol, prec expr
	action       bool
	doubt        syntax.Warning
}

// A yaccAlternative is one with the doubts about it.
type yaccAlternative struct {
	body   expr
	doubts []syntax.Warning
}

func addYaccRule(name expr, alternatives []yaccAlternative) statement {
	return func(f *syntax.File) {
		var arms []expr
		for _, a := range alternatives {
			arms = append(arms, a.body)
			for _, doubt := range a.doubts {
				if !slices.ContainsFunc(f.Warnings, func(w syntax.Warning) bool { return w.Text == doubt.Text }) {
					f.Warnings = append(f.Warnings, doubt)
				}
			}
		}
		f.Rules = append(f.Rules, newRule(name, syntax.Group(syntax.Alt, arms)))
	}
}

func (y yaccTokens) alternative() det.Text[yaccAlternative] {
	doubted := func(p det.Text[string], action bool, text string) det.Text[yaccPart] {
		return hidden(det.MapSpan(p, func(_ string, at det.Span) yaccPart {
			return yaccPart{action: action, doubt: syntax.Warning{At: at, Text: text}}
		}))
	}
	nothing := det.Alt(y.tag, y.label, det.Keyword("%empty"), det.Right(anyOf("%expect-rr", "%expect_rr", "%expect"), y.number))
	return det.MapSpan(det.Many(det.Alt(
		det.Map(y.symbol, func(e expr) yaccPart { return yaccPart{symbol: e} }),
		det.As(det.Right(det.Option(hidden(det.Token("="))), y.code), yaccPart{action: true}),
		det.Map(det.Right(hidden(det.Alt(det.Keyword("%prec"), det.Token("%="))), y.symbol), func(e expr) yaccPart { return yaccPart{prec: e} }),
		det.As(hidden(nothing), yaccPart{}),
		doubted(det.Right(det.Token("%dprec"), y.number), false, "%dprec is not applied, here or below: all the parses that it chooses among are kept"),
		doubted(det.Right(det.Token("%merge"), y.tag), false, "%merge is not applied, here or below: the parses that it would merge are kept apart"),
		doubted(det.Right(det.Token("%?"), y.code), true, "a predicate counts as true, here and below, so there may be more parses than bison finds"),
	)), joinYaccParts)
}

// joinYaccParts keeps the places of the actions that are not the last part,
// since bison makes an empty rule of each.
func joinYaccParts(parts []yaccPart, at det.Span) (a yaccAlternative) {
	var (
		symbols []expr
		actions []int
		prec    expr
		pending bool // an action has come after the latest symbol
	)
	for _, p := range parts {
		if pending && (p.symbol != nil || p.action) {
			actions, pending = append(actions, len(symbols)), false
		}
		if p.symbol != nil {
			symbols = append(symbols, p.symbol)
		}
		if p.doubt.Text != "" {
			a.doubts = append(a.doubts, p.doubt)
		}
		prec, pending = cmp.Or(p.prec, prec), pending || p.action
	}
	a.body = syntax.Group(syntax.Seq, symbols)
	if prec != nil || actions != nil {
		a.body = syntax.New(syntax.Seq, symbols...)
		a.body.Prec, a.body.Actions = prec, actions
	}
	if len(symbols) == 0 {
		a.body.At = det.Span{Start: at.Start, End: at.Start}
	}
	return a
}

// findTokens turns the names of tokens into words. A token is written in the
// input by its name or its alias, and a character as itself, or in quotes if it
// is blank or also a name.
func findTokens(f *syntax.File) {
	f.Merges, f.Words = true, true
	jison := isJison(f)
	declared, uses := tokenNames(f, jison)
	for _, e := range uses {
		switch name, aliased := f.Aliases[e.Text]; {
		case e.Text == "":
		case e.Kind == syntax.Name:
			if declared[e.Text] {
				e.Kind = syntax.Literal
			}
		case jison && declared[e.Text]: // which is the same token with quotes as without
		case aliased && f.Text[e.At.Start] == '"':
			e.Text = name
		case aliased || declared[e.Text] || strings.ContainsFunc(e.Text, isInvisible):
			e.Text = "'" + strings.ReplaceAll(inner(strconv.Quote(e.Text)), " ", `\x20`) + "'"
		}
	}
	f.Tokens = nil
	if declared["YYEOF"] {
		f.EndTokens = append(f.EndTokens, "YYEOF")
	}
	maps.DeleteFunc(f.Aliases, func(alias, _ string) bool { return declared[alias] })
}

func isInvisible(r rune) bool { return !unicode.IsGraphic(r) || unicode.IsSpace(r) }

var (
	jisonLexer = sync.OnceValue(func() det.Text[string] { return det.Regexp(`%lex\s(?s:.*?)\n[ \t]*/lex`) })
	jisonMark  = lazy(`(?m)^[ \t]*%(?:lex|options|ebnf)(?:\s|$)`)
)

// isJison reports whether f is for Jison, to which every name without a rule is a token.
func isJison(f *syntax.File) bool {
	return strings.EqualFold(path.Ext(f.Name), ".jison") || jisonMark().MatchString(f.Text)
}

// tokenNames returns the names that are declared and have no rule, and every
// expression in f that could be a token.
func tokenNames(f *syntax.File, jison bool) (declared map[string]bool, uses []expr) {
	declared, uses = map[string]bool{"error": true, "YYerror": true, "YYEOF": true, "YYUNDEF": true}, f.Tokens
	for _, level := range f.Levels {
		uses = append(uses, level.Operators...)
	}
	for _, e := range uses {
		declared[e.Text] = declared[e.Text] || e.Kind == syntax.Name
	}
	if jison {
		for e := range f.All() {
			declared[e.Text] = declared[e.Text] || e.Kind == syntax.Name
		}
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
