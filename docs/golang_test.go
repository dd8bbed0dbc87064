package docs_test

import (
	"fmt"
	"go/ast"
	"go/format"
	"os"

	"github.com/ambi/ambi/examples/golang/grammar"
	"github.com/ambi/ambi/examples/golang/quote"
	"github.com/ambi/ambi/nd"
)

func Unless(g *grammar.Rules) {
	type holes struct {
		Condition ast.Expr
		Body      *ast.BlockStmt
	}
	fill := quote.Stmt[holes](`if !$Condition { $Body }`)
	grammar.Extend(g, &g.Statement, nd.Map2(nd.Right(grammar.Keyword("unless"), g.Header.Expression), g.Block,
		func(condition ast.Expr, body *ast.BlockStmt) ast.Stmt { return fill(holes{condition, body}) }))
}

func Example_unless() {
	file, positions, err := grammar.New(Unless).Parse("p.go", "package p; func f() { unless a == b { g() } }")
	if err != nil {
		fmt.Println(err)
		return
	}
	format.Node(os.Stdout, positions, file.Decls[0].(*ast.FuncDecl).Body.List[0].(*ast.IfStmt).Cond)
	// Output: !(a == b)
}
