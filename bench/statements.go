package main

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

// A node is a statement or an expression of the language below.
type node struct {
	name   string
	number int
	kids   []*node
}

// terminals are those of the language, on text or on tokens.
type terminals[I any] struct {
	name, quoted nd.Parser[I, string]
	number       nd.Parser[I, int]
	sign         func(string) nd.Parser[I, string] // or keyword
}

const namePattern, quotedPattern = `[a-z_][a-z0-9_]*`, `"[^"\n]*"`

var keywords = []string{"let", "if", "while", "return"}

// statements is a small language, which recovers at each statement.
//
//	statement ::= "let" name "=" expr ";" | "return" expr ";" | ("if" | "while") expr "{" statement* "}" | expr ";"
//	expr      ::= atom (("*" | "+" | "<") atom)*
//	atom      ::= number | string | name ("(" (expr ("," expr)*)? ")")? | "(" expr ")"
func statements[I any](t terminals[I]) nd.Parser[I, []*node] {
	type parser = nd.Parser[I, *node]
	branch := func(name string, kids []*node) *node { return &node{name: name, kids: kids} }
	one := func(name string, kid *node) *node { return branch(name, []*node{kid}) }
	infix := func(op string) nd.Level[I, *node] {
		return nd.InfixLeft(nd.As(t.sign(op), func(x, y *node) *node { return branch(op, []*node{x, y}) }))
	}
	expr := nd.Fix("expr", func(expr parser) parser {
		arguments := nd.Between(t.sign("("), nd.ListOf(expr, t.sign(",")), t.sign(")"))
		return nd.Operators(nd.Alt(
			nd.Map(t.number, func(n int) *node { return &node{number: n} }),
			nd.Map(t.quoted, func(s string) *node { return &node{name: s} }),
			nd.Map2(t.name, nd.Alt(arguments, nd.Succeed[I]([]*node(nil))), branch),
			nd.Between(t.sign("("), expr, t.sign(")")),
		), infix("*"), infix("+"), infix("<"))
	})
	return nd.Many(nd.Fix("statement", func(statement parser) parser {
		ended, block := nd.Left(expr, t.sign(";")), nd.Between(t.sign("{"), nd.Many(statement), t.sign("}"))
		skipped := nd.Left(nd.Until(nd.Alt(t.sign(";"), t.sign("}"))), t.sign(";"))
		return nd.Recover(nd.Alt(
			nd.Map2(nd.Between(t.sign("let"), t.name, t.sign("=")), ended, one),
			nd.Map2(t.sign("return"), ended, one),
			nd.Map2(nd.Alt(t.sign("if"), t.sign("while")), nd.Cons(expr, block), branch),
			ended,
		), nd.As(skipped, &node{name: "mistake"}))
	}))
}

func statementsOnText() nd.Text[[]*node] {
	sign := func(text string) nd.Text[string] {
		if len(text) > 1 {
			return nd.Keyword(text)
		}
		return nd.Token(text)
	}
	return nd.Layout(nd.Space(), statements(terminals[string]{nd.Name(namePattern, keywords...), nd.Regexp(quotedPattern), nd.Natural(), sign}))
}

func statementsOnTokens() func(string) ([]*node, error) {
	name, quoted := lex.Regexp("name", namePattern), lex.Regexp("string", quotedPattern)
	number := lex.Convert("number", `[0-9]+`, strconv.Atoi)
	sign := func(text string) nd.Parser[[]lex.Token, string] { return lex.Literal(text).Parser() }
	lexer := lexerOf(append(strings.Fields("( ) { } , ; = * + <"), keywords...), name, quoted, number)
	return lexed(lexer, statements(terminals[[]lex.Token]{name.Parser(), quoted.Parser(), number.Parser(), sign}))
}

// program returns 1 MB of statements, one to a line.
func program() string {
	r := rand.New(rand.NewPCG(1, 2))
	pick := func(words string) string { list := strings.Fields(words); return list[r.IntN(len(list))] }
	name := func() string { return pick("i total index result width left_edge item value") }
	atom := func() string {
		return []string{name(), name(), fmt.Sprint(r.IntN(1000)), `"some text"`, name() + "(" + name() + ", 2)", "(" + name() + " + 1)"}[r.IntN(6)]
	}
	expr := func() string { return atom() + " " + pick("* + <") + " " + atom() }
	var text strings.Builder
	for depth := 0; text.Len() < 1_000_000 || depth > 0; {
		line, indent := []string{"let " + name() + " = ", "return ", ""}[r.IntN(3)]+expr()+";", depth
		switch n := r.IntN(10); {
		case n == 0 && depth < 4:
			line, depth = pick("if while")+" "+expr()+" {", depth+1
		case n < 3 && depth > 0:
			line, depth, indent = "}", depth-1, depth-1
		}
		text.WriteString(strings.Repeat("    ", indent) + line + "\n")
	}
	return text.String()
}
