// Package extension has some additions to Go's syntax. None reserves a word, so
// every Go program keeps its meaning.
package extension

import (
	"go/ast"

	"github.com/ambi/ambi/examples/golang/grammar"
	"github.com/ambi/ambi/examples/golang/quote"
	"github.com/ambi/ambi/nd"
)

var keyword, operator = grammar.Keyword, grammar.Operator

// DoWhile adds a loop that tests its condition last, also after a continue.
//
//	Statement = "do" Block "while" Expression .
func DoWhile(g *grammar.Rules) {
	type holes struct {
		AtEnd, Condition ast.Expr
		Body             *ast.BlockStmt
	}
	loop := quote.Stmt[holes](`
		for $AtEnd := false; ; $AtEnd = !$AtEnd {
			if !$AtEnd { $Body } else if !$Condition { break }
		}`)
	grammar.Extend(g, &g.Statement, nd.Map2(nd.Right(keyword("do"), g.Block), nd.Right(keyword("while"), g.Expression),
		func(body *ast.BlockStmt, condition ast.Expr) ast.Stmt {
			return loop(holes{quote.Fresh("atEnd", body, condition), condition, body})
		}))
}

// Where adds variables that are defined after the one statement that sees them.
// That may not be a declaration, which nothing else would see.
//
//	Statement = ( ReturnStmt | SimpleStmt ) "where" IdentifierList ":=" ExpressionList .
func Where(g *grammar.Rules) {
	type holes struct {
		Body   ast.Stmt
		Names  []*ast.Ident
		Values []ast.Expr
	}
	block := quote.Stmt[holes](`{ $Names := $Values; $Body }`)
	declared := nd.Left(nd.ListOf1(g.Identifier, operator(",")), operator(":="))
	body := nd.Alt(g.ReturnStmt, nd.Right(nd.Not(declared), g.SimpleStmt))
	grammar.Extend(g, &g.Statement, nd.Map3(body, nd.Right(keyword("where"), declared), nd.ListOf1(g.Expression, operator(",")),
		func(body ast.Stmt, names []*ast.Ident, values []ast.Expr) ast.Stmt {
			return block(holes{body, names, values})
		}))
}

// IfThen adds a conditional without braces, and with it Algol's dangling else: a
// file in which an else could belong to either of two ifs is refused as ambiguous.
//
//	Statement = "if" Expression "then" Statement [ "else" Statement ] .
func IfThen(g *grammar.Rules) {
	type holes struct {
		Condition  ast.Expr
		Then, Else ast.Stmt
	}
	short := quote.Stmt[holes](`if $Condition { $Then }`)
	long := quote.Stmt[holes](`if $Condition { $Then } else { $Else }`)
	grammar.Extend(g, &g.Statement, nd.Map3(
		nd.Between(keyword("if"), g.Expression, keyword("then")), g.Statement, nd.Option(nd.Right(keyword("else"), g.Statement)),
		func(condition ast.Expr, then ast.Stmt, otherwise []ast.Stmt) ast.Stmt {
			if len(otherwise) == 0 {
				return short(holes{condition, then, nil})
			}
			return long(holes{condition, then, otherwise[0]})
		}))
}
