package notation

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

var antlrForms = sync.OnceValue(func() []form { return []form{{reader: sync.OnceValue(antlr), finish: doubtANTLR}} })

// IsANTLR reports whether text begins as a grammar for ANTLR does.
func IsANTLR(text string) bool {
	for {
		text = strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
		switch {
		case strings.HasPrefix(text, "//"):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
		default:
			return strings.Contains(text[:min(len(text), 200)], "grammar") && antlrHeader().MatchString(text[:min(len(text), 4096)])
		}
	}
}

var antlrHeader = lazy(`^(?:(?:lexer|parser)\s+)?grammar\s+[\pL\pN_]+(?:\s|//.*|/\*(?s:.*?)\*/)*;`)

// antlr reads the grammars in a file for ANTLR 4, and skips the code. ANTLR has one to
// a file. Here another may follow, so that a parser and its lexer can be one text.
//
//	file        ::= (("lexer" | "parser")? "grammar" name ";" (prequel | rule | "mode" name ";")*)+
//	prequel     ::= options | "import" names ";" | ("tokens" | "channels") "{" names "}" | "@" name code
//	rule        ::= "fragment"? name annotation* ":" alternative ("|" alternative)* ";" handler*
//	alternative ::= ("<" options ">")? element* ("#" name | "->" command ("," command)*)?
//	element     ::= (name ("=" | "+="))? atom (("?" | "*" | "+") "?"?)? | code "?"?
func antlr() det.Text[[]statement] {
	a := newANTLRTokens()
	kind := det.Alt(det.Keyword("lexer"), det.Keyword("parser"), det.Succeed[string](""))
	header := det.Map2(det.Left(kind, det.Keyword("grammar")), det.Left(a.name, det.Symbol(';')), func(kind string, name expr) statement {
		return func(f *syntax.File) {
			f.Units = append(f.Units, &syntax.Unit{Name: name, Kind: kind, Options: map[string]expr{}})
		}
	})
	mode := inUnit(det.Between(det.Keyword("mode"), a.name, det.Symbol(';')), func(u *syntax.Unit, name expr) { u.Modes = append(u.Modes, name) })
	rest := det.Many(det.Alt(hidden(det.Alt(a.prequel(), mode, det.Right(det.Peek(det.Right(kind, det.Keyword("grammar"))), header))), det.Label(a.rule(), "rule")))
	return det.Layout(det.Alt(space(), a.comment), det.Cons(header, rest))
}

func inUnit[T any](p det.Text[T], add func(*syntax.Unit, T)) det.Text[statement] {
	return det.Map(p, func(v T) statement { return func(f *syntax.File) { add(f.Units[len(f.Units)-1], v) } })
}

// antlrTokens are the pieces that all parts of a grammar are made of.
type antlrTokens struct {
	comment         det.Text[string]
	name            parser
	code, arguments det.Text[det.Span]
	options, angled det.Text[map[string]expr]
}

func newANTLRTokens() (a antlrTokens) {
	a.comment = det.Alt(det.BlockComment("/*", "*/"), det.LineComment("//"))
	a.name = det.Label(leaf(syntax.Name, det.Matched(det.Lexeme(det.Right(det.Satisfy(unicode.IsLetter), det.Many(hidden(det.Satisfy(isInName))))))), "name")
	quotedCode := det.Regexp(`"(?:[^"\\\n]|\\(?s:.))*"|'(?:[^'\\\n]|\\[^\n])*'|\\(?s:.)`)
	nested := func(name string, open, close rune, comment det.Text[string]) det.Text[det.Span] {
		return det.MapSpan(det.Lexeme(det.Fix(name, func(self det.Text[string]) det.Text[string] {
			inside := hidden(det.Alt(self, quotedCode, comment, det.Matched(det.NoneOf(string([]rune{open, close})))))
			return det.Matched(det.Between(det.Symbol(open), det.Many(inside), det.Symbol(close)))
		})), func(_ string, at det.Span) det.Span { return at })
	}
	a.code, a.arguments = nested("code", '{', '}', a.comment), nested("arguments", '[', ']', det.Fail[string, string]())
	value := det.Label(det.Alt(
		leaf(syntax.Name, det.Alt(det.Matched(det.ListOf1(a.name, det.Symbol('.'))), det.Matched(det.Natural()), det.Matched(a.code))),
		leaf(syntax.Name, det.Alt(quoted(`'`, true), quoted(`"`, true))),
	), "value")
	setting := det.Seq(a.name, det.Right(det.Symbol('='), value))
	a.options = det.Map(det.Between(det.Right(det.Keyword("options"), det.Symbol('{')), det.Many(det.Left(setting, det.Symbol(';'))), det.Symbol('}')), byName)
	a.angled = det.Map(det.Between(det.Symbol('<'), det.CommaList(det.Alt(setting, det.Seq(value, det.Succeed[string, expr](nil)))), det.Symbol('>')), byName)
	return a
}

func isInName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r >= utf8.RuneSelf && (unicode.IsMark(r) || r == '·')
}

func byName(settings []det.Pair[expr, expr]) map[string]expr {
	values := map[string]expr{}
	for _, s := range settings {
		values[s.First.Text] = s.Second
	}
	return values
}

// IsTokenName reports whether ANTLR takes a name for that of a lexer rule.
func IsTokenName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

func noteCode(u *syntax.Unit, at det.Span) {
	if u.Code == nil {
		u.Code = &at
	}
}

func (a antlrTokens) prequel() det.Text[statement] {
	names := func(keyword string) det.Text[[]expr] {
		list := det.Many(det.Left(a.name, perhaps(det.Symbol(','))))
		return det.Between(det.Right(det.Keyword(keyword), det.Symbol('{')), list, det.Symbol('}'))
	}
	imported := det.Right(perhaps(det.Right(a.name, det.Symbol('='))), a.name)
	action := det.Seq(det.Right(det.Symbol('@'), det.Right(perhaps(det.Right(a.name, det.Token("::"))), a.name)), a.code)
	return det.Alt(
		inUnit(a.options, func(u *syntax.Unit, options map[string]expr) {
			for name, value := range options {
				u.Options[name] = value
			}
			if options["superClass"] != nil {
				noteCode(u, options["superClass"].At)
			}
		}),
		inUnit(det.Between(det.Keyword("import"), det.ListOf1(imported, det.Symbol(',')), det.Symbol(';')), func(u *syntax.Unit, names []expr) {
			u.Imports = append(u.Imports, names...)
		}),
		inUnit(names("tokens"), func(u *syntax.Unit, names []expr) { u.Tokens = append(u.Tokens, names...) }),
		inUnit(names("channels"), func(u *syntax.Unit, names []expr) { u.Channels = append(u.Channels, names...) }),
		inUnit(action, func(u *syntax.Unit, action det.Pair[expr, det.Span]) {
			if action.First.Text != "header" {
				noteCode(u, action.Second)
			}
		}),
	)
}

// An annotation is what comes between the name of a rule and its colon, or after its end.
type annotation struct {
	options map[string]expr
	code    *det.Span
}

func (a antlrTokens) rule() det.Text[statement] {
	code := det.Map(a.code, func(at det.Span) annotation { return annotation{code: &at} })
	annotations := det.Many(hidden(det.Alt(
		det.As(det.Right(perhaps(det.Alt(det.Keyword("returns"), det.Keyword("locals"))), a.arguments), annotation{}),
		det.As(det.Right(det.Keyword("throws"), det.CommaList(a.name)), annotation{}),
		det.Map(a.options, func(options map[string]expr) annotation { return annotation{options: options} }),
		det.Right(det.Right(det.Symbol('@'), a.name), code),
	)))
	handlers := det.Many(hidden(det.Alt(det.Right(det.Right(det.Keyword("catch"), a.arguments), code), det.Right(det.Keyword("finally"), code))))
	modifiers := det.Many(det.Left(det.Alt(det.Keyword("fragment"), det.Keyword("public"), det.Keyword("private"), det.Keyword("protected")), det.Peek(a.name)))
	body := det.Alt(
		det.Right(det.Peek(det.Satisfy(unicode.IsUpper)), det.Map3(a.name, annotations, det.Right(det.Symbol(':'), a.lexerBody()), newANTLRRule)),
		det.Right(det.Not(det.Satisfy(unicode.IsUpper)), det.Map3(a.name, annotations, det.Right(det.Symbol(':'), a.parserBody()), newANTLRRule)),
	)
	return det.Map3(modifiers, body, det.Right(det.Symbol(';'), handlers), func(modifiers []string, r antlrRule, handlers []annotation) statement {
		return func(f *syntax.File) {
			u := f.Units[len(f.Units)-1]
			if r.Lexer != nil {
				r.Lexer.Fragment = slices.Contains(modifiers, "fragment")
				if len(u.Modes) > 0 {
					r.Lexer.Mode = u.Modes[len(u.Modes)-1].Text
				}
			}
			for _, d := range slices.Concat(r.annotations, handlers) {
				if d.code != nil {
					noteCode(u, *d.code)
				}
				if d.options != nil && r.Lexer != nil {
					r.Lexer.Options = d.options
				}
			}
			dropCode(u, r.Body)
			u.Rules, f.Rules = append(u.Rules, r.Rule), append(f.Rules, r.Rule)
		}
	})
}

type antlrRule struct {
	*syntax.Rule
	annotations []annotation
}

type antlrBody struct {
	expr
	commands []syntax.Command
}

func newANTLRRule(name expr, annotations []annotation, body antlrBody) antlrRule {
	r := newRule(name, body.expr)
	if IsTokenName(r.Name) {
		r.Token, r.Lexer = true, &syntax.LexerRule{Commands: body.commands}
	}
	return antlrRule{r, annotations}
}

// doubtANTLR warns of slips that ANTLR lets pass or only warns of, and reads the associativities.
func doubtANTLR(f *syntax.File) {
	for e := range f.All() {
		if e.Prec != nil && e.Prec.Text != "left" && e.Prec.Text != "right" {
			warn(f, e.Prec.At, "assoc is left or right; this counts as left")
		}
		e.Right, e.Prec = e.Prec != nil && e.Prec.Text == "right", nil
		if set, ok := strings.CutPrefix(e.Text, "[^"); ok && e.Kind == syntax.Class && strings.ContainsAny(set, `"'\ `) {
			warn(f, e.At, "a ^ in a set is only that character; all but some characters are ~["+set)
		}
	}
}
