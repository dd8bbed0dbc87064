package grammar

import (
	"go/ast"
	"go/token"

	"github.com/ambi/ambi/nd"
)

// initialized is [ SimpleStmt ";" ] p.
func initialized[T any](g *Rules, p nd.Text[T]) nd.Text[nd.Pair[ast.Stmt, T]] {
	return nd.Seq(nd.Alt(absent[ast.Stmt](), nd.Left(optional(g.Header.SimpleStmt), semicolon)), p)
}

// IfStmt = "if" [ SimpleStmt ";" ] Expression Block [ "else" ( IfStmt | Block ) ] .
func ifStmt(g *Rules) nd.Text[ast.Stmt] {
	return nd.Fix("IfStmt", func(self nd.Text[ast.Stmt]) nd.Text[ast.Stmt] {
		otherwise := optional(nd.Right(Keyword("else"), nd.Alt(self, stmt(g.Block))))
		return nd.Map4(Keyword("if"), initialized(g, g.Header.Expression), g.Block, otherwise,
			func(pos token.Pos, header nd.Pair[ast.Stmt, ast.Expr], body *ast.BlockStmt, otherwise ast.Stmt) ast.Stmt {
				return &ast.IfStmt{If: pos, Init: header.First, Cond: header.Second, Body: body, Else: otherwise}
			})
	})
}

// SwitchStmt = ExprSwitchStmt | TypeSwitchStmt .
func switchStmt(g *Rules, body nd.Text[[]ast.Stmt]) nd.Text[ast.Stmt] {
	cases := func(of nd.Text[ast.Expr]) nd.Text[*ast.BlockStmt] {
		return clauses(list(of), body, func(pos token.Pos, list []ast.Expr, colon token.Pos, body []ast.Stmt) ast.Stmt {
			return &ast.CaseClause{Case: pos, List: list, Colon: colon, Body: body}
		})
	}

	//	ExprSwitchStmt = "switch" [ SimpleStmt ";" ] [ Expression ] "{" { ExprCaseClause } "}" .
	//	ExprSwitchCase = "case" ExpressionList | "default" .
	onValue := nd.Map3(Keyword("switch"), initialized(g, optional(g.Header.Expression)), cases(g.Expression),
		func(pos token.Pos, header nd.Pair[ast.Stmt, ast.Expr], body *ast.BlockStmt) ast.Stmt {
			return &ast.SwitchStmt{Switch: pos, Init: header.First, Tag: header.Second, Body: body}
		})

	//	TypeSwitchStmt  = "switch" [ SimpleStmt ";" ] TypeSwitchGuard "{" { TypeCaseClause } "}" .
	//	TypeSwitchGuard = [ identifier ":=" ] PrimaryExpr "." "(" "type" ")" .
	//	TypeSwitchCase  = "case" TypeList | "default" .
	asserted := then(g.Header.PrimaryExpr, nd.Right(dot, typeAssertion(nd.As(Keyword("type"), ast.Expr(nil)))))
	guard := nd.Alt(
		then(expr(g.Identifier), assign(absent[[]ast.Expr](), oneOf(token.DEFINE), single(asserted))),
		then(asserted, evaluate))
	onType := nd.Map3(Keyword("switch"), initialized(g, guard), cases(g.Type),
		func(pos token.Pos, header nd.Pair[ast.Stmt, ast.Stmt], body *ast.BlockStmt) ast.Stmt {
			return &ast.TypeSwitchStmt{Switch: pos, Init: header.First, Assign: header.Second, Body: body}
		})
	return rule("SwitchStmt", nd.Alt(onValue, onType))
}

// SelectStmt = "select" "{" { CommClause } "}" .
// CommCase   = "case" ( SendStmt | RecvStmt ) | "default" .
// RecvStmt   = [ ExpressionList "=" | IdentifierList ":=" ] RecvExpr .
func selectStmt(g *Rules, body nd.Text[[]ast.Stmt]) nd.Text[ast.Stmt] {
	x := g.Expression
	communication := then(x, send(x), evaluate, assign(nd.Option(nd.Right(comma, x)), oneOf(token.ASSIGN, token.DEFINE), single(x)))
	cases := clauses(communication, body, func(pos token.Pos, s ast.Stmt, colon token.Pos, body []ast.Stmt) ast.Stmt {
		return &ast.CommClause{Case: pos, Comm: s, Colon: colon, Body: body}
	})
	return rule("SelectStmt", nd.Map2(Keyword("select"), cases, func(pos token.Pos, body *ast.BlockStmt) ast.Stmt {
		return &ast.SelectStmt{Select: pos, Body: body}
	}))
}

// clauses is "{" { ( "case" p | "default" ) ":" StatementList } "}".
func clauses[T any](p nd.Text[T], body nd.Text[[]ast.Stmt], f func(token.Pos, T, token.Pos, []ast.Stmt) ast.Stmt) nd.Text[*ast.BlockStmt] {
	return braces(repeated(nd.Alt(nd.Map4(Keyword("case"), p, colon, body, f), nd.Map4(Keyword("default"), absent[T](), colon, body, f))))
}

// ForStmt = "for" [ Condition | ForClause | RangeClause ] Block .
func forStmt(g *Rules) nd.Text[ast.Stmt] {
	type loop = func(pos token.Pos, body *ast.BlockStmt) ast.Stmt
	x, simple := g.Header.Expression, optional(g.Header.SimpleStmt)

	//	ForClause = [ InitStmt ] ";" [ Condition ] ";" [ PostStmt ] .
	plain := func(init ast.Stmt, condition ast.Expr, post ast.Stmt) loop {
		return func(pos token.Pos, body *ast.BlockStmt) ast.Stmt {
			return &ast.ForStmt{For: pos, Init: init, Cond: condition, Post: post, Body: body}
		}
	}
	condition := nd.Map(optional(x), func(condition ast.Expr) loop { return plain(nil, condition, nil) })
	forClause := nd.Map3(nd.Left(simple, semicolon), nd.Left(optional(x), semicolon), simple, plain)

	//	RangeClause = [ ExpressionList "=" | IdentifierList ":=" ] "range" Expression .
	type targets struct {
		key, value ast.Expr
		operator
	}
	assigned := nd.Map3(x, optional(nd.Right(comma, x)), oneOf(token.ASSIGN, token.DEFINE),
		func(key, value ast.Expr, op operator) targets { return targets{key, value, op} })
	rangeClause := nd.Map3(optional(assigned), Keyword("range"), x, func(t targets, at token.Pos, over ast.Expr) loop {
		return func(pos token.Pos, body *ast.BlockStmt) ast.Stmt {
			return &ast.RangeStmt{For: pos, Key: t.key, Value: t.value, TokPos: t.pos, Tok: t.Token, Range: at, X: over, Body: body}
		}
	})
	return rule("ForStmt", nd.Map3(Keyword("for"), nd.Alt(rangeClause, forClause, condition), g.Block,
		func(pos token.Pos, complete loop, body *ast.BlockStmt) ast.Stmt { return complete(pos, body) }))
}
