package grammar

import (
	"go/ast"
	"go/token"

	"github.com/ambi/ambi/nd"
)

// A type reaches as far as it can: []a.b is a slice of a.b, even in an
// expression. That is what each use of unless here is for.
func types(g *Rules) {
	//	Type = TypeName [ TypeArgs ] | TypeLit | "(" Type ")" .
	Extend(g, &g.Type, namedType(g), g.TypeLit, parenthesized(g.Type))

	//	ArrayType = "[" ArrayLength "]" ElementType .
	//	SliceType = "[" "]" ElementType .
	array := arrayOf(optional(g.Expression), g.Type)

	//	MapType = "map" "[" KeyType "]" ElementType .
	mapType := nd.Map3(Keyword("map"), nd.Between(Operator("["), g.Type, Operator("]")), g.Type,
		func(pos token.Pos, key, element ast.Expr) ast.Expr {
			return &ast.MapType{Map: pos, Key: key, Value: element}
		})

	//	ChannelType = ( "chan" | "chan" "<-" | "<-" "chan" ) ElementType .
	arrow := Operator("<-")
	g.channelType = nd.Map3(Keyword("chan"), unless(arrow, arrow), g.Type, func(pos, arrow token.Pos, element ast.Expr) ast.Expr {
		if arrow.IsValid() {
			return &ast.ChanType{Begin: pos, Arrow: arrow, Dir: ast.SEND, Value: element}
		}
		return &ast.ChanType{Begin: pos, Dir: ast.SEND | ast.RECV, Value: element}
	})
	g.receiveOnly = nd.Map2(nd.Left(arrow, Keyword("chan")), g.Type, func(pos token.Pos, element ast.Expr) ast.Expr {
		return &ast.ChanType{Begin: pos, Arrow: pos, Dir: ast.RECV, Value: element}
	})

	//	FunctionType = "func" Signature .
	g.functionType = nd.Map2(Keyword("func"), g.Signature, func(pos token.Pos, t *ast.FuncType) *ast.FuncType {
		return &ast.FuncType{Func: pos, Params: t.Params, Results: t.Results}
	})
	signatures(g)

	//	TypeLit = ArrayType | StructType | PointerType | FunctionType | InterfaceType |
	//	          SliceType | MapType | ChannelType .
	g.literalType = rule("LiteralType", nd.Alt(array, structType(g), mapType))
	g.interfaceType = rule("InterfaceType", interfaceType(g))
	Extend(g, &g.TypeLit, g.literalType, pointerTo(g.Type), expr(g.functionType), g.interfaceType, g.channelType, g.receiveOnly)
}

func arrayOf(length, element nd.Text[ast.Expr]) nd.Text[ast.Expr] {
	return nd.Map3(Operator("["), nd.Left(length, Operator("]")), element, func(pos token.Pos, length, element ast.Expr) ast.Expr {
		return &ast.ArrayType{Lbrack: pos, Len: length, Elt: element}
	})
}

// TypeName = identifier | QualifiedIdent .
// TypeArgs = "[" TypeList [ "," ] "]" .
func namedType(g *Rules) nd.Text[ast.Expr] {
	name := then(expr(g.Identifier), nd.Right(dot, selector(g)), nd.Right(nd.Not(dot), alone))
	arguments := enclosed("[]", nd.Many1(item(g.Type, "]")), indexed)
	return then(name, arguments, nd.Right(nd.Not(Operator("[")), alone))
}

// PointerType = "*" BaseType .
func pointerTo(base nd.Text[ast.Expr]) nd.Text[ast.Expr] {
	return nd.Map2(Operator("*"), base, func(pos token.Pos, x ast.Expr) ast.Expr { return &ast.StarExpr{Star: pos, X: x} })
}

// StructType    = "struct" "{" { FieldDecl ";" } "}" .
// FieldDecl     = ( IdentifierList Type | EmbeddedField ) [ Tag ] .
// EmbeddedField = [ "*" ] TypeName [ TypeArgs ] .
func structType(g *Rules) nd.Text[ast.Expr] {
	name := namedType(g)
	field := nd.Map2(nd.Alt(named(list(g.Identifier), g.Type), unnamed(nd.Alt(name, pointerTo(name)))), optional(stringLit),
		func(f *ast.Field, tag *ast.BasicLit) *ast.Field {
			if tag == nil {
				return f
			}
			return &ast.Field{Names: f.Names, Type: f.Type, Tag: tag}
		})
	return nd.Map2(Keyword("struct"), fields("{}", lines(field)), func(pos token.Pos, fields *ast.FieldList) ast.Expr {
		return &ast.StructType{Struct: pos, Fields: fields}
	})
}

// InterfaceType = "interface" "{" { InterfaceElem ";" } "}" .
// InterfaceElem = MethodElem | TypeElem .
// MethodElem    = MethodName Signature .
func interfaceType(g *Rules) nd.Text[ast.Expr] {
	element := nd.Alt(named(single(g.Identifier), expr(g.Signature)), unnamed(typeElem(g)))
	return nd.Map2(Keyword("interface"), fields("{}", lines(element)), func(pos token.Pos, methods *ast.FieldList) ast.Expr {
		return &ast.InterfaceType{Interface: pos, Methods: methods}
	})
}

// TypeElem = TypeTerm { "|" TypeTerm } .
// TypeTerm = Type | "~" Type .
func typeElem(g *Rules) nd.Text[ast.Expr] {
	return nd.ChainL(nd.Alt(g.Type, nd.Apply(unary(token.TILDE), g.Type)), binary(token.OR))
}

func signatures(g *Rules) {
	//	Parameters    = "(" [ ParameterList [ "," ] ] ")" .
	//	ParameterList = ParameterDecl { "," ParameterDecl } .
	//	ParameterDecl = [ IdentifierList ] [ "..." ] Type .
	//
	// Either all have names or none has, and only the last may be variadic.
	parameters := func(variadic nd.Text[ast.Expr]) nd.Text[*ast.FieldList] {
		withNames := nd.Alt(named(list(g.Identifier), g.Type), named(single(g.Identifier), variadic))
		without := unnamed(nd.Alt(g.Type, variadic))
		return rule("Parameters", fields("()", optional(nd.Alt(nd.Many1(item(withNames, ")")), nd.Many1(item(without, ")"))))))
	}
	last := nd.Peek(nd.Right(optional(comma), Operator(")")))
	g.parameters = parameters(nd.Map2(Operator("..."), nd.Left(g.Type, last), func(pos token.Pos, element ast.Expr) ast.Expr {
		return &ast.Ellipsis{Ellipsis: pos, Elt: element}
	}))

	//	Signature = Parameters [ Result ] .
	//	Result    = Parameters | Type .
	result := nd.Alt(parameters(nd.Fail[string, ast.Expr]()),
		nd.Map(nd.Right(nd.Not(Operator("(")), single(unnamed(g.Type))), func(f []*ast.Field) *ast.FieldList { return &ast.FieldList{List: f} }))
	Extend(g, &g.Signature, nd.Map2(g.parameters, unless(oneOf(token.LPAREN, token.LBRACK, token.MUL, token.ARROW), result),
		func(parameters, results *ast.FieldList) *ast.FuncType {
			return &ast.FuncType{Params: parameters, Results: results}
		}))

	//	TypeParameters = "[" TypeParamList [ "," ] "]" .
	//	TypeParamDecl  = IdentifierList TypeConstraint .
	Extend(g, &g.TypeParameters, fields("[]", nd.Many1(item(named(list(g.Identifier), typeElem(g)), "]"))))
}

func named(names nd.Text[[]*ast.Ident], of nd.Text[ast.Expr]) nd.Text[*ast.Field] {
	return nd.Map2(names, of, func(names []*ast.Ident, t ast.Expr) *ast.Field { return &ast.Field{Names: names, Type: t} })
}

func unnamed(of nd.Text[ast.Expr]) nd.Text[*ast.Field] {
	return nd.Map(of, func(t ast.Expr) *ast.Field { return &ast.Field{Type: t} })
}

func fields(brackets string, p nd.Text[[]*ast.Field]) nd.Text[*ast.FieldList] {
	return enclosed(brackets, p, func(open token.Pos, list []*ast.Field, close token.Pos) *ast.FieldList {
		return &ast.FieldList{Opening: open, List: list, Closing: close}
	})
}
