package grammar

import (
	"go/ast"
	"go/token"

	"github.com/ambi/ambi/nd"
)

// A suffix is what follows a PrimaryExpr to make a longer one.
type suffix = rest[ast.Expr]

// Syntax cannot tell a conversion from a call, nor a type argument from an
// index, so go/ast has one node for each pair, and a type may be an operand.
func expressions(g *Rules) {
	value := literalValue(g)
	brace := Operator("{")

	//	Operand      = Literal | OperandName [ TypeArgs ] | "(" Expression ")" .
	//	Literal      = BasicLit | CompositeLit | FunctionLit .
	//	CompositeLit = LiteralType LiteralValue .
	//	LiteralType  = StructType | ArrayType | "[" "..." "]" ElementType | SliceType | MapType | TypeName [ TypeArgs ] .
	//	FunctionLit  = "func" Signature FunctionBody .
	function := nd.Map2(g.functionType, unless(brace, g.Block), func(t *ast.FuncType, body *ast.BlockStmt) ast.Expr {
		if body == nil {
			return t
		}
		return &ast.FuncLit{Type: t, Body: body}
	})
	dots := nd.Map(Operator("..."), func(pos token.Pos) ast.Expr { return &ast.Ellipsis{Ellipsis: pos} })
	composite := nd.Alt(then(g.literalType, value, nd.Right(nd.Not(brace), alone)), then(arrayOf(dots, g.Type), value))
	Extend(g, &g.Operand, function, composite, g.interfaceType, g.channelType, expr(basicLit), parenthesized(g.Expression))

	//	PrimaryExpr   = Operand | Conversion | MethodExpr |
	//	                PrimaryExpr ( Selector | Index | Slice | TypeAssertion | Arguments ) .
	//	TypeAssertion = "." "(" Type ")" .
	//
	// A LiteralValue after the name of a type is one more suffix here, which
	// saves reading every name twice. It may come only after an identifier, a
	// Selector or an Index, so all else must have the given ending.
	assertion, arguments := typeAssertion(g.Type), arguments(g)
	primary := func(ending piece, more ...nd.Text[suffix]) (operand nd.Text[ast.Expr], next nd.Text[suffix]) {
		return nd.Alt(expr(g.Identifier), nd.Left(g.Operand, ending)), nd.Alt(
			nd.Right(dot, nd.Alt(selector(g), nd.Left(assertion, ending))),
			indexOrSlice(g, ending),
			nd.Left(nd.Alt(append(more, arguments)...), ending))
	}
	operand, next := primary(nd.Not(brace), value)
	g.call = nd.Map2(nd.Fold(operand, next, apply), arguments, func(f ast.Expr, call suffix) *ast.CallExpr { return call(f).(*ast.CallExpr) })
	operations(g, &g.Context, operand, next)
	operand, next = primary(nd.Epsilon[string]())
	operations(g, &g.Header, operand, next)
}

// Expression = UnaryExpr | Expression binary_op Expression .
// UnaryExpr  = PrimaryExpr | unary_op UnaryExpr .
func operations(g *Rules, c *Context, operand nd.Text[ast.Expr], next nd.Text[suffix]) {
	next = nd.Label(next, "operator")
	Extend(g, &c.PrimaryExpr, nd.Fold(operand, next, apply))

	// In <-chan T the arrow is part of the type, but <-chan T(c) receives.
	receiveOnly := nd.Left(g.receiveOnly, nd.Not(nd.Alt(dot, Operator("("), Operator("["))))
	receive := nd.Right(nd.Not(receiveOnly), unary(token.ARROW))
	star := nd.Map(Operator("*"), func(pos token.Pos) func(ast.Expr) ast.Expr {
		return func(x ast.Expr) ast.Expr { return &ast.StarExpr{Star: pos, X: x} }
	})
	Extend(g, &c.Expression, nd.Operators(nd.Label(nd.Alt(c.PrimaryExpr, receiveOnly), "expression"),
		nd.Prefix(nd.Label(nd.Alt(unary(token.ADD, token.SUB, token.NOT, token.XOR, token.AND), star, receive), "expression")),
		nd.InfixLeft(binary(token.MUL, token.QUO, token.REM, token.SHL, token.SHR, token.AND, token.AND_NOT)),
		nd.InfixLeft(binary(token.ADD, token.SUB, token.OR, token.XOR)),
		nd.InfixLeft(binary(token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ)),
		nd.InfixLeft(binary(token.LAND)),
		nd.InfixLeft(binary(token.LOR))))
}

func unary(tokens ...token.Token) nd.Text[func(ast.Expr) ast.Expr] {
	return nd.Map(oneOf(tokens...), func(op operator) func(ast.Expr) ast.Expr {
		return func(x ast.Expr) ast.Expr { return &ast.UnaryExpr{OpPos: op.pos, Op: op.Token, X: x} }
	})
}

func binary(tokens ...token.Token) nd.Text[func(x, y ast.Expr) ast.Expr] {
	return nd.Map(nd.Label(oneOf(tokens...), "operator"), func(op operator) func(x, y ast.Expr) ast.Expr {
		return func(x, y ast.Expr) ast.Expr { return &ast.BinaryExpr{X: x, OpPos: op.pos, Op: op.Token, Y: y} }
	})
}

func parenthesized(p nd.Text[ast.Expr]) nd.Text[ast.Expr] {
	return enclosed("()", p, func(open token.Pos, x ast.Expr, close token.Pos) ast.Expr {
		return &ast.ParenExpr{Lparen: open, X: x, Rparen: close}
	})
}

// selector and typeAssertion are what comes after the dot.
func selector(g *Rules) nd.Text[suffix] {
	return nd.Map(g.Identifier, func(name *ast.Ident) suffix {
		return func(x ast.Expr) ast.Expr { return &ast.SelectorExpr{X: x, Sel: name} }
	})
}

func typeAssertion(asserted nd.Text[ast.Expr]) nd.Text[suffix] {
	return enclosed("()", asserted, func(open token.Pos, t ast.Expr, close token.Pos) suffix {
		return func(x ast.Expr) ast.Expr { return &ast.TypeAssertExpr{X: x, Lparen: open, Type: t, Rparen: close} }
	})
}

// Index = "[" Expression [ "," ] "]" .
// Slice = "[" [ Expression ] ":" [ Expression ] "]" | "[" [ Expression ] ":" Expression ":" Expression "]" .
func indexOrSlice(g *Rules, ending piece) nd.Text[suffix] {
	type tail = func(x ast.Expr, open token.Pos, first ast.Expr) ast.Expr
	index := nd.Map2(optional(nd.Right(comma, repeated(item(g.Type, "]")))), Operator("]"), func(more []ast.Expr, close token.Pos) tail {
		return func(x ast.Expr, open token.Pos, first ast.Expr) ast.Expr {
			if more == nil {
				return &ast.IndexExpr{X: x, Lbrack: open, Index: first, Rbrack: close}
			}
			return indexed(open, append([]ast.Expr{first}, more...), close)(x)
		}
	})
	bounds := optional(nd.Seq(g.Expression, optional(nd.Right(colon, g.Expression))))
	slice := nd.Map2(nd.Right(colon, bounds), nd.Left(Operator("]"), ending), func(b nd.Pair[ast.Expr, ast.Expr], close token.Pos) tail {
		return func(x ast.Expr, open token.Pos, low ast.Expr) ast.Expr {
			return &ast.SliceExpr{X: x, Lbrack: open, Low: low, High: b.First, Max: b.Second, Slice3: b.Second != nil, Rbrack: close}
		}
	})
	inside := nd.Alt(nd.Seq(g.Expression, nd.Alt(index, slice)), nd.Seq(absent[ast.Expr](), slice))
	return nd.Map2(Operator("["), inside, func(open token.Pos, p nd.Pair[ast.Expr, tail]) suffix {
		return func(x ast.Expr) ast.Expr { return p.Second(x, open, p.First) }
	})
}

func indexed(open token.Pos, indices []ast.Expr, close token.Pos) suffix {
	return func(x ast.Expr) ast.Expr {
		if len(indices) == 1 {
			return &ast.IndexExpr{X: x, Lbrack: open, Index: indices[0], Rbrack: close}
		}
		return &ast.IndexListExpr{X: x, Lbrack: open, Indices: indices, Rbrack: close}
	}
}

// Arguments = "(" [ ( ExpressionList | Type [ "," ExpressionList ] ) [ "..." ] [ "," ] ] ")" .
func arguments(g *Rules) nd.Text[suffix] {
	inside := optional(nd.Left(nd.Seq(list(g.Expression), optional(Operator("..."))), optional(comma)))
	return enclosed("()", inside, func(open token.Pos, p nd.Pair[[]ast.Expr, token.Pos], close token.Pos) suffix {
		return func(f ast.Expr) ast.Expr {
			return &ast.CallExpr{Fun: f, Lparen: open, Args: p.First, Ellipsis: p.Second, Rparen: close}
		}
	})
}

// LiteralValue = "{" [ ElementList [ "," ] ] "}" .
// ElementList  = KeyedElement { "," KeyedElement } .
// KeyedElement = [ Key ":" ] Element .
// Element      = Expression | LiteralValue .
func literalValue(g *Rules) nd.Text[suffix] {
	return nd.Fix("LiteralValue", func(value nd.Text[suffix]) nd.Text[suffix] {
		element := nd.Alt(g.Expression, nd.Map(value, func(of suffix) ast.Expr { return of(nil) }))
		keyed := nd.Map2(element, optional(nd.Seq(colon, element)), func(key ast.Expr, p nd.Pair[token.Pos, ast.Expr]) ast.Expr {
			if p.Second == nil {
				return key
			}
			return &ast.KeyValueExpr{Key: key, Colon: p.First, Value: p.Second}
		})
		return enclosed("{}", repeated(item(keyed, "}")), func(open token.Pos, elements []ast.Expr, close token.Pos) suffix {
			return func(t ast.Expr) ast.Expr {
				return &ast.CompositeLit{Type: t, Lbrace: open, Elts: elements, Rbrace: close}
			}
		})
	})
}
