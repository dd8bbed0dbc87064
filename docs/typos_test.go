package docs_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

// The three languages of the gallery are written with no thought for their messages.

// query is a part of SQL, on text.
func query() func(string) error {
	type parser = nd.Text[string]
	word, sign := nd.KeywordFold, nd.Token
	all := func(parts ...parser) parser { return nd.Matched(nd.Sequence(parts...)) }
	maybe := func(parts ...parser) parser { return nd.Matched(nd.Option(all(parts...))) }
	list := func(item parser) parser { return nd.Matched(nd.ListOf1(item, sign(","))) }
	infix := func(ops ...parser) nd.Level[string, string] {
		return nd.InfixLeft(nd.As(nd.Alt(ops...), func(a, _ string) string { return a }))
	}
	name := nd.NameFold(`[A-Za-z_]\w*`, "select", "from", "where", "order", "by", "and", "or", "null")
	text := nd.Fix("string", func(parser) parser { return nd.Regexp(`'([^'\n]|'')*'`) })
	expression := nd.Fix("expression", func(expression parser) parser {
		call := all(name, maybe(nd.Parenthesized(nd.Alt(sign("*"), list(expression)))))
		atom := nd.Alt(call, text, nd.Matched(nd.Float()), word("null"), word("true"), word("false"), nd.Parenthesized(expression))
		return nd.Operators(atom, infix(sign("*"), sign("/")), infix(sign("+"), sign("-")),
			infix(sign("="), sign("<>"), sign("<"), sign(">")), infix(word("and")), infix(word("or")))
	})
	statement := all(word("select"), nd.Alt(sign("*"), list(all(expression, maybe(name)))), word("from"), name,
		maybe(word("where"), expression), maybe(word("order"), word("by"), list(name)), sign(";"))
	p := nd.Layout(nd.Alt(nd.Matched(nd.Space()), nd.LineComment("--"), nd.BlockComment("/*", "*/")), statement)
	return func(text string) error { return errorOf(p.First(text)) }
}

// script is a language like JavaScript, in det and on tokens.
func script() func(string) error {
	type parser = det.Parser[[]lex.Token, []lex.Token]
	name, number, text := lex.Regexp("name", `[a-z]\w*`), lex.Regexp("number", `\d+`), lex.Regexp("string", `"([^"\\\n]|\\[nt"\\])*"`)
	rules := []lex.Rule{lex.Skip(`\s+`), lex.Skip(`(?s)/\*.*?\*/`)}
	for literal := range strings.FieldsSeq("let if else while return true false ( ) [ ] { } , ; = == < + - * / !") {
		rules = append(rules, lex.Literal(literal))
	}
	lexer := lex.MustNew(append(rules, name, number, text)...)

	of := func(class lex.Class[string]) parser { return det.Matched(det.From(class.Parser())) }
	one := func(literals string) parser {
		var arms []parser
		for literal := range strings.FieldsSeq(literals) {
			arms = append(arms, of(lex.Literal(literal)))
		}
		return det.Alt(arms...)
	}
	all := func(parts ...parser) parser { return det.Matched(det.Sequence(parts...)) }
	many := func(parts ...parser) parser { return det.Matched(det.Many(all(parts...))) }
	maybe := func(parts ...parser) parser { return det.Matched(det.Option(all(parts...))) }
	expression := det.Fix("expression", func(expression parser) parser {
		list := maybe(expression, many(one(","), expression))
		atom := det.Alt(of(name), of(number), of(text), one("true false"), all(one("("), expression, one(")")), all(one("["), list, one("]")))
		operand := det.Fix("operand", func(parser) parser { return all(many(one("- !")), atom, many(one("("), list, one(")"))) })
		return all(operand, many(one("= == < + - * /"), operand))
	})
	statement := det.Fix("statement", func(statement parser) parser {
		block := all(one("{"), many(statement), one("}"))
		return det.Alt(all(one("let"), of(name), one("="), expression, one(";")), all(one("while"), expression, block),
			all(one("if"), expression, block, maybe(one("else"), block)), all(maybe(one("return")), expression, one(";")))
	})
	return func(text string) error {
		tokens, err := lexer.Tokens(text)
		if err != nil {
			return err
		}
		return errorOf(det.Many(statement).ND().First(tokens))
	}
}

// settings is a format for configuration, from a grammar file.
func settings(t *testing.T) func(string) error {
	g, err := grammar.Read("settings.ebnf", []byte(`
%skip blank
%token key number string
file    ::= entry*
entry   ::= key "=" value ";" | "section" key "{" entry* "}" | "include" string ";"
value   ::= number | string | date | "true" | "false" | "null" | "[" (value ("," value)*)? "]"
key     ::= [a-z] [a-z0-9_]*
number  ::= "-"? digit+ ("." digit+)?
digit   ::= [0-9]
date    ::= /@\d{4}-\d\d-\d\d/
string  ::= '"' ([^"\#xA] | "\" [nt"\])* '"'
blank   ::= [#x20#xA] | "(*" ([^*] | "*"+ [^*)])* "*"+ ")"
`))
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error { return errorOf(g.Parser().First(text)) }
}

func errorOf[T any](_ T, err error) error { return err }

var update = flag.Bool("update", false, "rewrite testdata/typos.txt")

// Each typo is a valid text, with {{right|wrong}} at the place of the mistake.
func TestTheGalleryOfTypos(t *testing.T) {
	var gallery strings.Builder
	for _, language := range []struct {
		name  string
		parse func(string) error
		typos []string
	}{
		{"query", query(), []string{
			"{{SELECT|SELCT}} a FROM t;",
			"SELECT a {{FROM|FORM}} t;",
			"SELECT a, b{{|,}} FROM t;",
			"SELECT a FROM t {{WHERE|WEHRE}} a > 1;",
			"SELECT a FROM t WHERE a = 'x{{'|}};",
			"SELECT count(a{{)|}} FROM t;",
			"SELECT a /* all of them{{ */|}}\nFROM t;",
			"SELECT a FROM t ORDER {{BY |}}a;",
			"SELECT a FROM t WHERE a {{=|==}} 1;",
			"SELECT a FROM t WHERE (a > 1 AND{{ b);|}}",
		}},
		{"script", script(), []string{
			"{{return|retrun}} x;",
			"{{while|whlie}} (x < 3) { x = x + 1; }",
			"let x = 1{{;|}}\nlet y = 2;",
			"if x {\n  f(1);\n{{}|}}\n",
			"let list = [1, f(2{{)|}}];",
			`let s = "a{{\n|\q}}b";`,
			"let s = \"abc{{\"|}};\nf(s);",
			"let x = a /* half{{ */|}}\n;",
			"let {{x|if}} = 1;",
			"f(1{{,|}} 2);",
		}},
		{"settings", settings(t), []string{
			"debug = {{true|ture}};",
			"{{section|sectoin}} db { port = 1; }",
			"section db {\n  port = 1;\n{{}|}}\n",
			"name = \"ambi{{\"|}};\nport = 1;",
			"ports = [1, 2{{|,}}];",
			"ports = [1, 2{{]|}};\nhost = \"a]\";",
			"ratio = 1.{{5|}};",
			"since = @2024-{{01|1}}-05;",
			"a = 1; (* old{{ *)|}}\nb = 2;",
			"{{port|8080}} = 1;",
		}},
	} {
		for _, typo := range language.typos {
			before, rest, _ := strings.Cut(typo, "{{")
			right, rest, _ := strings.Cut(rest, "|")
			wrong, after, _ := strings.Cut(rest, "}}")
			if err := language.parse(before + right + after); err != nil {
				t.Errorf("without its typo: %v", err)
			}
			mistake, ok := errors.AsType[*nd.SyntaxError](language.parse(before + wrong + after))
			if !ok {
				t.Fatalf("%q is no syntax error", typo)
			}
			verdict := map[bool]string{false: "wrong", true: "unfinished"}[mistake.Unfinished]
			fmt.Fprintf(&gallery, "== %s, %s: %q\n%v\n\n", language.name, verdict, before+wrong+after, mistake)
		}
	}
	const golden = "testdata/typos.txt"
	if *update {
		if err := os.WriteFile(golden, []byte(gallery.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	for message := range strings.SplitSeq(gallery.String(), "\n\n") {
		if !strings.Contains(strings.ReplaceAll(string(want), "\r\n", "\n"), message+"\n\n") {
			t.Errorf("%s does not have this message; if it is better, run with -update:\n%s", golden, message)
		}
	}
}
