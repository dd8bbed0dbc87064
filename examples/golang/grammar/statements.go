package grammar

import (
	"go/ast"
	"go/token"

	"github.com/ambi/ambi/nd"
)

func statements(g *Rules) {
	//	Block         = "{" StatementList "}" .
	//	StatementList = { Statement ";" } .
	body := rule("StatementList", lines(g.Statement))
	Extend(g, &g.Block, braces(body))

	//	SimpleStmt = EmptyStmt | ExpressionStmt | SendStmt | IncDecStmt | Assignment | ShortVarDecl .
	//	IncDecStmt = Expression ( "++" | "--" ) .
	//	Assignment = ExpressionList assign_op ExpressionList .
	incDec := nd.Map(oneOf(token.INC, token.DEC), func(op operator) rest[ast.Stmt] {
		return func(x ast.Expr) ast.Stmt { return &ast.IncDecStmt{X: x, TokPos: op.pos, Tok: op.Token} }
	})
	assignOp := nd.Label(oneOf(token.ASSIGN, token.DEFINE,
		token.ADD_ASSIGN, token.SUB_ASSIGN, token.OR_ASSIGN, token.XOR_ASSIGN, token.MUL_ASSIGN, token.QUO_ASSIGN,
		token.REM_ASSIGN, token.SHL_ASSIGN, token.SHR_ASSIGN, token.AND_ASSIGN, token.AND_NOT_ASSIGN), "assignment")
	for _, c := range []*Context{&g.Context, &g.Header} {
		x := c.Expression
		Extend(g, &c.SimpleStmt, then(x, evaluate, send(x), incDec, assign(repeated(nd.Right(comma, x)), assignOp, list(x))))
	}

	//	EmptyStmt   = .
	//	LabeledStmt = Label ":" Statement .
	empty := func(before string) nd.Text[ast.Stmt] {
		return nd.Map(nd.Peek(Operator(before)), func(pos token.Pos) ast.Stmt {
			return &ast.EmptyStmt{Semicolon: pos, Implicit: before == "}"}
		})
	}
	labeled := nd.Map3(g.Identifier, colon, nd.Alt(g.Statement, empty("}")), func(label *ast.Ident, pos token.Pos, s ast.Stmt) ast.Stmt {
		return &ast.LabeledStmt{Label: label, Colon: pos, Stmt: s}
	})

	//	GoStmt    = "go" Expression .
	//	DeferStmt = "defer" Expression .
	goStmt := nd.Map2(Keyword("go"), g.call, func(pos token.Pos, call *ast.CallExpr) ast.Stmt { return &ast.GoStmt{Go: pos, Call: call} })
	deferStmt := nd.Map2(Keyword("defer"), g.call, func(pos token.Pos, call *ast.CallExpr) ast.Stmt {
		return &ast.DeferStmt{Defer: pos, Call: call}
	})

	//	ReturnStmt = "return" [ ExpressionList ] .
	Extend(g, &g.ReturnStmt, nd.Map2(Keyword("return"), optional(list(g.Expression)), func(pos token.Pos, results []ast.Expr) ast.Stmt {
		return &ast.ReturnStmt{Return: pos, Results: results}
	}))

	//	BreakStmt       = "break" [ Label ] .
	//	ContinueStmt    = "continue" [ Label ] .
	//	GotoStmt        = "goto" Label .
	//	FallthroughStmt = "fallthrough" .
	branch := func(keyword token.Token, label nd.Text[*ast.Ident]) nd.Text[ast.Stmt] {
		return nd.Map2(Keyword(keyword.String()), label, func(pos token.Pos, label *ast.Ident) ast.Stmt {
			return &ast.BranchStmt{TokPos: pos, Tok: keyword, Label: label}
		})
	}

	//	Statement = Declaration | LabeledStmt | SimpleStmt |
	//	            GoStmt | ReturnStmt | BreakStmt | ContinueStmt | GotoStmt |
	//	            FallthroughStmt | Block | IfStmt | SwitchStmt | SelectStmt | ForStmt |
	//	            DeferStmt .
	Extend(g, &g.Statement,
		nd.Map(g.Declaration, func(d ast.Decl) ast.Stmt { return &ast.DeclStmt{Decl: d} }),
		goStmt, g.ReturnStmt, branch(token.BREAK, optional(g.Identifier)), branch(token.CONTINUE, optional(g.Identifier)),
		branch(token.GOTO, g.Identifier), branch(token.FALLTHROUGH, absent[*ast.Ident]()),
		stmt(g.Block), ifStmt(g), switchStmt(g, body), selectStmt(g, body), forStmt(g), deferStmt,
		g.SimpleStmt, empty(";"), labeled)
}

func braces(statements nd.Text[[]ast.Stmt]) nd.Text[*ast.BlockStmt] {
	return enclosed("{}", statements, func(open token.Pos, list []ast.Stmt, close token.Pos) *ast.BlockStmt {
		return &ast.BlockStmt{Lbrace: open, List: list, Rbrace: close}
	})
}

// ExpressionStmt = Expression .
var evaluate = nd.Succeed[string](func(x ast.Expr) ast.Stmt { return &ast.ExprStmt{X: x} })

// SendStmt = Channel "<-" Expression .
func send(value nd.Text[ast.Expr]) nd.Text[rest[ast.Stmt]] {
	return nd.Map2(Operator("<-"), value, func(arrow token.Pos, value ast.Expr) rest[ast.Stmt] {
		return func(channel ast.Expr) ast.Stmt { return &ast.SendStmt{Chan: channel, Arrow: arrow, Value: value} }
	})
}

// assign is an assignment from its second target on.
func assign(targets nd.Text[[]ast.Expr], op nd.Text[operator], values nd.Text[[]ast.Expr]) nd.Text[rest[ast.Stmt]] {
	return nd.Map3(targets, op, values, func(targets []ast.Expr, op operator, values []ast.Expr) rest[ast.Stmt] {
		return func(first ast.Expr) ast.Stmt {
			return &ast.AssignStmt{Lhs: append([]ast.Expr{first}, targets...), TokPos: op.pos, Tok: op.Token, Rhs: values}
		}
	})
}
