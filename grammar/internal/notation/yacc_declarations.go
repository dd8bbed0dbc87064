package notation

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// A yaccToken is one in a declaration.
type yaccToken struct {
	symbol  expr
	numbers []string
	aliases []expr
}

var yaccAssociativities = map[string]string{
	"%left": "left", "%<": "left", "%right": "right", "%>": "right",
	"%nonassoc": "nonassoc", "%binary": "nonassoc", "%2": "nonassoc", "%precedence": "precedence",
}

func (y yaccTokens) declaration() det.Text[statement] {
	directive := det.Regexp(`%(?:[\pL_][\pL\pN_-]*|[<>02])`)
	such := func(is func(string) bool) det.Text[string] { return det.Filter(directive, is) }
	listOf := func(alias parser) det.Text[[]yaccToken] {
		symbol := det.Right(det.Many(det.Alt(y.tag, hidden(det.Token(",")))), y.symbol)
		return det.Many(det.Map3(symbol, det.Option(y.number), det.Option(alias), func(symbol expr, numbers []string, aliases []expr) yaccToken {
			return yaccToken{symbol, numbers, aliases}
		}))
	}
	alias := det.Alt(y.str, det.Between(det.Token("_("), y.str, det.Symbol(')')))
	tokens := det.Right(such(func(d string) bool { return d == "%token" || d == "%term" || d == "%0" }), listOf(alias))
	level := det.Map2(such(func(d string) bool { return yaccAssociativities[d] != "" }), listOf(det.Fail[string, expr]()), declareLevel)
	argument := det.Alt(y.code, y.tag, y.number, det.Map(y.symbol, func(e expr) string { return e.Text }), anyOf("=", ","))
	other := det.MapSpan(det.Seq(directive, det.Many(argument)), declareOther)
	starts := det.Map2(start(y.name), det.Many(y.symbol), declareStarts)
	skipped := det.As(det.Alt(y.prologue, det.Token(";")), func(*syntax.File) {})
	return det.Label(det.Alt(det.Map(tokens, declareTokens), starts, level, skipped, other), "declaration")
}

func declareTokens(tokens []yaccToken) statement {
	return func(f *syntax.File) {
		for _, t := range tokens {
			f.Tokens = append(f.Tokens, t.symbol)
			if len(t.numbers) > 0 && strings.Trim(t.numbers[0], "0xX") == "" {
				f.EndTokens = append(f.EndTokens, t.symbol.Text)
			}
			for _, alias := range t.aliases {
				if f.Aliases == nil {
					f.Aliases = map[string]string{}
				}
				f.Aliases[alias.Text] = t.symbol.Text
			}
		}
	}
}

func declareLevel(directive string, tokens []yaccToken) statement {
	return func(f *syntax.File) {
		level := syntax.Level{Associativity: yaccAssociativities[directive]}
		for _, t := range tokens {
			level.Operators = append(level.Operators, t.symbol)
		}
		f.Levels = append(f.Levels, level)
	}
}

func declareStarts(first statement, others []expr) statement {
	return func(f *syntax.File) {
		first(f)
		if len(others) > 0 {
			warn(f, others[0].At, "only the first of these start rules is taken; --start chooses another")
		}
	}
}

// declareOther passes over the declarations that are only about the generated code.
func declareOther(d det.Pair[string, []string], at det.Span) statement {
	return func(f *syntax.File) {
		switch directive, arguments := strings.ReplaceAll(d.First, "_", "-"), strings.Trim(strings.Join(d.Second, " "), "{} "); {
		case directive == "%no-default-prec", directive == "%default-prec":
			f.NoDefaultPrec = directive != "%default-prec"
		case directive == "%define" && strings.HasPrefix(arguments, "lr.type ") && !strings.HasSuffix(arguments, "lalr"):
			warn(f, at, "precedence is applied to the LALR(1) automaton all the same, where it may rule out a parse that this one would keep")
		case !slices.Contains(strings.Fields(yaccCodeDirectives), directive[1:]):
			warn(f, at, d.First+" is not one of bison's declarations, and is passed over")
		}
	}
}

const yaccCodeDirectives = `code debug define defines destructor error-verbose expect expect-rr file-prefix fixed-output-files
	glr-parser header ident initial-action language lex-param locations name-prefix no-lines nondeterministic-parser nterm output
	param parse-param printer pure-parser require skeleton struct token-table type union verbose yacc`
