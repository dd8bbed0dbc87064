// Package quote builds Go syntax trees from quotations: Go source with holes in
// it. The holes are named after the fields of a struct:
//
//	type pair struct{ X, Y ast.Expr }
//	product := quote.Expr[pair](`$X * $Y`)
//	product(pair{sum, two}) // (a + b) * 2
//
// A hole stands where an identifier could. It takes an identifier, an
// expression or, if it stands alone, a statement; in a list it also takes a
// slice of them. A block fills a hole that is alone in braces, braces and all.
// Parentheses are added wherever a tree needs them to keep its shape.
//
// A quotation is parsed and checked once, so filling it cannot fail. As with
// regexp.MustCompile, one that is wrong is a fault in the program, and panics.
package quote

import (
	"fmt"
	"go/ast"
	"reflect"
	"strconv"
	"strings"

	"github.com/ambi/ambi/examples/golang/grammar"
	"github.com/ambi/ambi/examples/golang/internal/tree"
	"github.com/ambi/ambi/nd"
)

// The grammar of quotations is an extension like any other.
var (
	withHoles = grammar.New(func(g *grammar.Rules) {
		grammar.Extend(g, &g.Identifier, nd.Map(nd.Regexp(`\$\pL[\pL\p{Nd}_]*`), ast.NewIdent))
	})
	expression  = grammar.Whole(withHoles.Expression)
	statement   = grammar.Whole(withHoles.Statement)
	declaration = grammar.Whole(withHoles.TopLevelDecl)
)

// Expr returns the function that fills the expression in source.
func Expr[Holes any](source string) func(Holes) ast.Expr { return compile[Holes](expression, source) }

// Stmt returns the function that fills the statement in source.
func Stmt[Holes any](source string) func(Holes) ast.Stmt { return compile[Holes](statement, source) }

// Decl returns the function that fills the declaration in source.
func Decl[Holes any](source string) func(Holes) ast.Decl { return compile[Holes](declaration, source) }

func compile[Holes any, T ast.Node](p nd.Text[T], source string) func(Holes) T {
	template, err := p.Unique(strings.TrimSpace(source))
	fill := func(holes Holes) (filled T, err error) {
		f := filling{holes: reflect.ValueOf(&holes).Elem()}
		f.begin()
		f.copy(reflect.ValueOf(&filled).Elem(), reflect.ValueOf(&template).Elem())
		return filled, f.err
	}
	switch t := reflect.TypeFor[Holes](); {
	case t.Kind() != reflect.Struct:
		err = fmt.Errorf("%v is not a struct", t)
	case err == nil: // only the types of the fields can be at fault, so any values will do
		_, err = fill(*new(Holes))
	}
	if err != nil {
		panic(fmt.Sprintf("quotation %#q: %v", source, err))
	}
	return func(holes Holes) T {
		filled, _ := fill(holes)
		return filled
	}
}

// Fresh returns an identifier that begins with name and is in none of the
// trees, so that a quotation may declare it around them.
func Fresh(name string, trees ...ast.Node) *ast.Ident {
	taken := map[string]bool{}
	for _, t := range trees {
		tree.Walk(t, func(n ast.Node, _ int) bool {
			if id, ok := n.(*ast.Ident); ok {
				taken[id.Name] = true
			}
			return true
		})
	}
	fresh := name
	for i := 2; taken[fresh]; i++ {
		fresh = name + strconv.Itoa(i)
	}
	return ast.NewIdent(fresh)
}
