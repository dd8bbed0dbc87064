package grammar

import (
	"go/ast"
	"go/token"

	"github.com/ambi/ambi/nd"
)

func declarations(g *Rules) {
	//	ConstSpec = IdentifierList [ [ Type ] "=" ExpressionList ] .
	//	VarSpec   = IdentifierList ( Type [ "=" ExpressionList ] | "=" ExpressionList ) .
	names, values := list(g.Identifier), optional(nd.Right(Operator("="), list(g.Expression)))
	valueSpec := func(of nd.Text[ast.Expr]) nd.Text[ast.Spec] {
		return nd.Map3(names, of, values, func(names []*ast.Ident, t ast.Expr, values []ast.Expr) ast.Spec {
			return &ast.ValueSpec{Names: names, Type: t, Values: values}
		})
	}
	constSpec := rule("ConstSpec", valueSpec(optional(g.Type)))
	varSpec := rule("VarSpec", valueSpec(nd.Alt(g.Type, nd.As(nd.Peek(Operator("=")), ast.Expr(nil)))))

	// Brackets hold type parameters if they can, unless those look like a length.
	// No length begins with an index, which is never constant.
	generic := nd.Right(nd.Not(looksLikeLength(g)), g.TypeParameters)
	indexFirst := nd.Between(Operator("["), g.Identifier, Operator("["))
	Extend(g, &g.TypeSpec, typeSpec(g, unless(nd.Alt(ignore(indexFirst), ignore(generic)), generic)))

	//	Declaration = ConstDecl | TypeDecl | VarDecl .
	Extend(g, &g.Declaration, grouped(token.CONST, constSpec), grouped(token.TYPE, g.TypeSpec), grouped(token.VAR, varSpec))

	//	TopLevelDecl = Declaration | FunctionDecl | MethodDecl .
	Extend(g, &g.TopLevelDecl, g.Declaration, funcDecl(g))

	//	ImportSpec = [ "." | PackageName ] ImportPath .
	here := nd.Map(dot, func(pos token.Pos) *ast.Ident { return &ast.Ident{NamePos: pos, Name: "."} })
	importSpec := nd.Map2(optional(nd.Alt(here, g.Identifier)), stringLit, func(name *ast.Ident, path *ast.BasicLit) ast.Spec {
		return &ast.ImportSpec{Name: name, Path: path}
	})

	//	SourceFile    = PackageClause ";" { ImportDecl ";" } { TopLevelDecl ";" } .
	//	PackageClause = "package" PackageName .
	start := nd.Lexeme(nd.Right(maybe(text(byteOrderMark)), gap))
	Extend(g, &g.SourceFile, nd.Map4(nd.Right(start, Keyword("package")), nd.Left(g.Identifier, semicolon),
		lines(grouped(token.IMPORT, importSpec)), lines(g.TopLevelDecl), newFile))
}

func newFile(pos token.Pos, name *ast.Ident, imports, others []ast.Decl) *ast.File {
	file := &ast.File{Package: pos, Name: name, Decls: append(imports, others...)}
	for _, d := range imports {
		for _, spec := range d.(*ast.GenDecl).Specs {
			file.Imports = append(file.Imports, spec.(*ast.ImportSpec))
		}
	}
	return file
}

// grouped is the form of every declaration but a function's:
//
//	ConstDecl = "const" ( ConstSpec | "(" { ConstSpec ";" } ")" ) .
func grouped(keyword token.Token, spec nd.Text[ast.Spec]) nd.Text[ast.Decl] {
	one := nd.Map(single(spec), func(specs []ast.Spec) ast.GenDecl { return ast.GenDecl{Specs: specs} })
	many := enclosed("()", lines(spec), func(open token.Pos, specs []ast.Spec, close token.Pos) ast.GenDecl {
		return ast.GenDecl{Lparen: open, Specs: specs, Rparen: close}
	})
	return nd.Map2(Keyword(keyword.String()), nd.Alt(one, many), func(pos token.Pos, d ast.GenDecl) ast.Decl {
		d.TokPos, d.Tok = pos, keyword
		return &d
	})
}

// TypeSpec  = AliasDecl | TypeDef .
// AliasDecl = identifier [ TypeParameters ] "=" Type .
// TypeDef   = identifier [ TypeParameters ] Type .
func typeSpec(g *Rules, parameters nd.Text[*ast.FieldList]) nd.Text[ast.Spec] {
	return nd.Map4(g.Identifier, parameters, optional(Operator("=")), g.Type,
		func(name *ast.Ident, parameters *ast.FieldList, assign token.Pos, t ast.Expr) ast.Spec {
			return &ast.TypeSpec{Name: name, TypeParams: parameters, Assign: assign, Type: t}
		})
}

// looksLikeLength matches type parameters that are also an expression, as
// [P *C], [P (C)] and [P *C | Q] are. They begin an array type.
func looksLikeLength(g *Rules) nd.Text[[]ast.Expr] {
	term := nd.Fix("TypeTerm", func(term nd.Text[ast.Expr]) nd.Text[ast.Expr] {
		return nd.Alt(namedType(g), pointerTo(g.Type), parenthesized(term))
	})
	first := nd.Right(g.Identifier, nd.Alt(nd.Right(Operator("*"), term), parenthesized(term)))
	return nd.Between(Operator("["), nd.Cons(first, nd.Many(nd.Right(Operator("|"), term))), Operator("]"))
}

// FunctionDecl = "func" FunctionName [ TypeParameters ] Signature [ FunctionBody ] .
// MethodDecl   = "func" Receiver MethodName Signature [ FunctionBody ] .
func funcDecl(g *Rules) nd.Text[ast.Decl] {
	type heading struct {
		receiver, typeParameters *ast.FieldList
		name                     *ast.Ident
	}
	function := nd.Map2(g.Identifier, optional(g.TypeParameters), func(name *ast.Ident, parameters *ast.FieldList) heading {
		return heading{name: name, typeParameters: parameters}
	})
	method := nd.Map2(g.parameters, g.Identifier, func(receiver *ast.FieldList, name *ast.Ident) heading {
		return heading{receiver: receiver, name: name}
	})
	return nd.Map4(Keyword("func"), nd.Alt(function, method), g.Signature, optional(g.Block),
		func(pos token.Pos, h heading, s *ast.FuncType, body *ast.BlockStmt) ast.Decl {
			t := &ast.FuncType{Func: pos, TypeParams: h.typeParameters, Params: s.Params, Results: s.Results}
			return &ast.FuncDecl{Recv: h.receiver, Name: h.name, Type: t, Body: body}
		})
}
