package quote

import (
	"go/ast"
	"go/token"
)

// keepShape puts parentheses around the children of a new node that would be
// read in another way without them. It changes nothing below the node.
func keepShape(n ast.Node) {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		n.X, n.Y = atLeast(n.Op.Precedence(), n.X), atLeast(n.Op.Precedence()+1, n.Y)
	case *ast.UnaryExpr:
		n.X = atLeast(token.UnaryPrec, n.X)
	case *ast.StarExpr:
		n.X = atLeast(token.UnaryPrec, n.X)
	case *ast.ChanType:
		if element, ok := n.Value.(*ast.ChanType); ok && element.Dir == ast.RECV && n.Dir == ast.SEND|ast.RECV {
			n.Value = parenthesized(element)
		}
	case *ast.IfStmt:
		n.Init, n.Cond = stmtInHeader(n.Init), inHeader(n.Cond)
	case *ast.ForStmt:
		n.Init, n.Cond, n.Post = stmtInHeader(n.Init), inHeader(n.Cond), stmtInHeader(n.Post)
	case *ast.RangeStmt:
		n.Key, n.Value, n.X = inHeader(n.Key), inHeader(n.Value), inHeader(n.X)
	case *ast.SwitchStmt:
		n.Init, n.Tag = stmtInHeader(n.Init), inHeader(n.Tag)
	case *ast.TypeSwitchStmt:
		n.Init, n.Assign = stmtInHeader(n.Init), stmtInHeader(n.Assign)
	default:
		if x := beforeSuffix(n); x != nil {
			*x = atLeast(token.HighestPrec, *x)
		}
	}
}

// beforeSuffix returns the operand of a selector, a call or their like, or nil.
func beforeSuffix(n ast.Node) *ast.Expr {
	switch n := n.(type) {
	case *ast.SelectorExpr:
		return &n.X
	case *ast.IndexExpr:
		return &n.X
	case *ast.IndexListExpr:
		return &n.X
	case *ast.SliceExpr:
		return &n.X
	case *ast.TypeAssertExpr:
		return &n.X
	case *ast.CallExpr:
		return &n.Fun
	}
	return nil
}

// atLeast returns x in a form that binds at least as tightly as precedence.
func atLeast(precedence int, x ast.Expr) ast.Expr {
	binds := token.HighestPrec
	switch x := x.(type) {
	case *ast.BinaryExpr:
		binds = x.Op.Precedence()
	case *ast.UnaryExpr, *ast.StarExpr, *ast.FuncType, *ast.ChanType:
		binds = token.UnaryPrec
	}
	if binds < precedence {
		return parenthesized(x)
	}
	return x
}

func parenthesized(x ast.Expr) ast.Expr {
	return &ast.ParenExpr{Lparen: x.Pos(), X: x, Rparen: x.End() - 1}
}

// inHeader returns x in a form that has no brace to be taken for the block's.
func inHeader(x ast.Expr) ast.Expr {
	if guard, ok := x.(*ast.TypeAssertExpr); ok && guard.Type == nil { // which allows no parentheses
		return &ast.TypeAssertExpr{X: inHeader(guard.X), Lparen: guard.Lparen, Rparen: guard.Rparen}
	}
	for exposed := []ast.Expr{x}; len(exposed) > 0; exposed = exposed[1:] {
		switch n := exposed[0].(type) {
		case *ast.CompositeLit:
			if _, isName := n.Type.(*ast.Ident); isName || beforeSuffix(n.Type) != nil {
				return parenthesized(x)
			}
		case *ast.BinaryExpr:
			exposed = append(exposed, n.X, n.Y)
		case *ast.UnaryExpr:
			exposed = append(exposed, n.X)
		case *ast.StarExpr:
			exposed = append(exposed, n.X)
		default:
			if operand := beforeSuffix(n); operand != nil {
				exposed = append(exposed, *operand)
			}
		}
	}
	return x
}

func stmtInHeader(s ast.Stmt) ast.Stmt {
	each := func(list []ast.Expr) (safe []ast.Expr) {
		for _, x := range list {
			safe = append(safe, inHeader(x))
		}
		return safe
	}
	switch s := s.(type) {
	case *ast.ExprStmt:
		return &ast.ExprStmt{X: inHeader(s.X)}
	case *ast.IncDecStmt:
		return &ast.IncDecStmt{X: inHeader(s.X), TokPos: s.TokPos, Tok: s.Tok}
	case *ast.SendStmt:
		return &ast.SendStmt{Chan: inHeader(s.Chan), Arrow: s.Arrow, Value: inHeader(s.Value)}
	case *ast.AssignStmt:
		return &ast.AssignStmt{Lhs: each(s.Lhs), TokPos: s.TokPos, Tok: s.Tok, Rhs: each(s.Rhs)}
	}
	return s
}
