package quote

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

func expr(t *testing.T, source string) ast.Expr {
	t.Helper()
	x, err := parser.ParseExpr(source)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func show(n ast.Node) string {
	var text strings.Builder
	printer.Fprint(&text, token.NewFileSet(), n)
	return strings.Join(strings.Fields(text.String()), " ")
}

type one struct{ X ast.Expr }

func TestAFilledExpressionKeepsItsShape(t *testing.T) {
	for _, c := range [][3]string{
		{"$X", "a + b", "a + b"},
		{"$X * $X", "a + b", "(a + b) * (a + b)"},
		{"$X - $X", "a - b", "a - b - (a - b)"},
		{"$X + f($X)", "a * b", "a * b + f(a * b)"},
		{"!$X", "a == b", "!(a == b)"},
		{"*$X", "<-c", "*<-c"},
		{"$X.f + $X[0] + $X[:] + $X.(T) + $X[A, B]", "*p", "(*p).f + (*p)[0] + (*p)[:] + (*p).(T) + (*p)[A, B]"},
		{"$X(y)", "func()", "(func())(y)"},
		{"$X(y...)", "a.b", "a.b(y...)"},
		{"make(chan $X)", "<-chan int", "make(chan (<-chan int))"},
	} {
		// Unlike go/printer, ExprString adds no parentheses of its own.
		if got := types.ExprString(Expr[one](c[0])(one{expr(t, c[1])})); got != c[2] {
			t.Errorf("%s with %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestACompositeLiteralIsGuardedInAHeader(t *testing.T) {
	for _, c := range [][3]string{
		{"if $X {}", "!T{}.ok", "if (!T{}.ok) { }"},
		{"if $X {}", "f(T{}) == []T{}[0]", "if f(T{}) == []T{}[0] { }"},
		{"for x := $X; ; $X.n++ {}", "p.T{}", "for x := (p.T{}); ; (p.T{}.n)++ { }"},
		{"for range $X {}", "T{}[1:]", "for range (T{}[1:]) { }"},
		{"switch c <- $X; y := $X.(type) {}", "T{}", "switch c <- (T{}); y := (T{}).(type) { }"},
		{"{ $X }", "T{}", "{ T{} }"},
	} {
		if got := show(Stmt[one](c[0])(one{expr(t, c[1])})); got != c[2] {
			t.Errorf("%s with %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestEachKindOfHole(t *testing.T) {
	type holes struct {
		Name       *ast.Ident
		Parameters []*ast.Ident
		Arguments  []ast.Expr
		First      ast.Stmt
		Rest       []ast.Stmt
		Block      *ast.BlockStmt
	}
	fill := Decl[holes](`func $Name($Parameters int) { $First; g(0, $Arguments); $Rest; for { $Block } }`)
	a, b := ast.NewIdent("a"), ast.NewIdent("b")
	both := []ast.Stmt{&ast.IncDecStmt{X: a, Tok: token.INC}, &ast.ReturnStmt{}}
	full := fill(holes{a, []*ast.Ident{a, b}, []ast.Expr{a, b}, both[0], both, &ast.BlockStmt{List: both}})
	spare := fill(holes{b, []*ast.Ident{a}, nil, both[1], nil, &ast.BlockStmt{}})
	got := show(full) + "\n" + show(spare)
	if want := "func a(a, b int) { a++ g(0, a, b) a++ return for { a++ return } }\nfunc b(a int) { return g(0) for { } }"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAWrongQuotationIsRefusedAtOnce(t *testing.T) {
	type list struct{ Xs []ast.Expr }
	for want, compile := range map[string]func(){
		"expected expression":                    func() { Expr[one]("$X +") },
		"no exported field for $Y":               func() { Expr[one]("$Y") },
		"$X is of type ast.Expr, but stands for": func() { Expr[one]("a.$X") },
		"$Xs is of type []ast.Expr":              func() { Expr[list]("-$Xs") },
		"int is not a struct":                    func() { Expr[int]("a") },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %s, want %s", got, want)
				}
			}()
			compile()
		}()
	}
}

func TestFresh(t *testing.T) {
	if got := Fresh("x", expr(t, "f(x)"), expr(t, "func() { x2++ }")).Name + Fresh("y", expr(t, "x")).Name; got != "x3y" {
		t.Errorf("got %s", got)
	}
}
