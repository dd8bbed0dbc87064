package main

import (
	"strings"

	"github.com/ambi/ambi/nd"
)

// A program is indented as in Python, and declares its types as in C. So whether
// a * b is a declaration depends on the statements before it in the blocks around.
//
//	program   ::= block
//	block     ::= statement+                      one to a line, indented alike
//	statement ::= "type" name
//	            | type "*"* name
//	            | "if" expr ":" block ("else" ":" block)?
//	            | "while" expr ":" block
//	            | expr ("=" expr)?
//	expr      ::= expr ("*" | "/" | "+" | "-" | "<") expr | number | variable arguments? | "(" expr ")"
//	arguments ::= "(" (expr ("," expr)*)? ")"
var program = nd.Layout(blank, nd.Block(statement))

var (
	blank = nd.AnyOf(nd.Space(), nd.LineComment("#"))
	name  = nd.Label(nd.Name(`[\pL_][\pL\pM\pN_]*`, "type", "if", "else", "while"), "name")

	types    = nd.NewState(table{}.With("int", true))
	newType  = nd.Update(types, name, func(t table, name string) table { return t.With(name, true) })
	typeName = nd.Require(types, name, isType)
	variable = nd.Require(types, name, func(t table, name string) bool { return !isType(t, name) })
)

type table = nd.SymbolTable[bool]

func isType(t table, name string) bool {
	_, declared := t.Lookup(name)
	return declared
}

var expr = nd.Fix("expression", func(expr nd.Text[node]) nd.Text[node] {
	arguments := nd.Within(blank, nd.Parenthesized(nd.CommaList(expr))) // brackets may span lines
	atom := nd.Alt(
		nd.Map(nd.Matched(nd.Natural()), leaf),
		nd.Map(variable, leaf),
		nd.Map2(variable, arguments, func(f string, args []node) node { return node{"call " + f, args} }),
		nd.Within(blank, nd.Parenthesized(expr)))
	return nd.Operators(atom, nd.InfixLeft(operator("*/")), nd.InfixLeft(operator("+-")), nd.InfixNone(operator("<")))
})

func operator(signs string) nd.Text[func(a, b node) node] {
	return nd.Map(nd.OneOf(signs), func(sign rune) func(a, b node) node {
		return func(a, b node) node { return node{string(sign), []node{a, b}} }
	})
}

var statement = nd.Fix("statement", func(statement nd.Text[node]) nd.Text[node] {
	body := nd.Right(nd.Symbol(':'), nd.Scope(types, nd.Block(statement)))
	clause := func(keyword string) nd.Text[node] {
		return nd.Map2(nd.Right(nd.Keyword(keyword), expr), body, func(test node, body []node) node {
			return node{keyword + " " + test.String(), body}
		})
	}
	otherwise := nd.Map(nd.Aligned(nd.Right(nd.Keyword("else"), body)), func(body []node) node { return node{"else", body} })
	return nd.Alt(
		nd.Map(nd.Right(nd.Keyword("type"), newType), func(name string) node { return leaf("type " + name) }),
		nd.Map3(typeName, nd.Many(nd.Symbol('*')), name, func(typ string, stars []rune, name string) node {
			return leaf("declare " + name + " as " + strings.Repeat("pointer to ", len(stars)) + typ)
		}),
		nd.Map2(clause("if"), nd.Option(otherwise), func(n node, rest []node) node { return node{n.label, append(n.kids, rest...)} }),
		clause("while"),
		nd.Map2(expr, nd.Option(nd.Right(nd.Symbol('='), expr)), func(left node, right []node) node {
			if len(right) == 0 {
				return leaf("evaluate " + left.String())
			}
			return leaf("set " + left.String() + " to " + right[0].String())
		}))
})
