package grammar

import (
	"go/ast"
	"math/big"
	"sync"

	"github.com/ambi/ambi/examples/golang/internal/tree"
	"github.com/ambi/ambi/nd"
)

// A Choice is a span of a file that syntax alone lets be read in two ways.
type Choice struct {
	nd.Span
	Readings [2]string // the first is the one that go/ast has
}

// Readings returns the choices in a source file, outer ones first, and the
// number of ways to read the whole of it.
func Readings(name, source string, options ...nd.RunOption) (choices []Choice, count *big.Int, err error) {
	if _, _, err := Go.Parse(name, source, options...); err != nil {
		return nil, nil, err
	}
	forest, err := ambiguous().file.Forest(source, options...)
	if err != nil {
		return nil, nil, err
	}
	// An extension's alternatives come last, so the last parse has them all.
	count, _ = forest.Count()
	last, err := forest.Nth(new(big.Int).Sub(count, big.NewInt(1)))
	if err != nil {
		return nil, nil, err
	}
	tree.Walk(last, func(n ast.Node, _ int) bool {
		m, marks := n.(*mark)
		if marks {
			choices = append(choices, m.Choice)
		}
		return !marks
	})
	return choices, count, nil
}

var ambiguous = sync.OnceValue(func() *Grammar { return New(secondReadings) })

// secondReadings puts back the productions that overlap with others, just where
// they do: []byte(s) can only be a conversion, and a[1] only an index.
func secondReadings(g *Rules) {
	// A term is both a type and an expression.
	term, define := nd.Declare[string, ast.Expr]("TypeOrExpression")
	name := nd.Left(g.Identifier, optional(nd.Right(dot, g.Identifier)))
	argument := func(brackets string, p nd.Text[ast.Expr]) nd.Text[ast.Expr] {
		return nd.Between(Operator(brackets[:1]), item(p, brackets[1:]), Operator(brackets[1:]))
	}

	//	Operand = OperandName TypeArgs .
	instantiation := marked(nd.Right(name, single(argument("[]", term))), "index", "instantiation")
	instance := nd.Between(name, nd.Not(argument("[]", term)), enclosed("[]", nd.Many1(item(g.Type, "]")), indexed))
	operand := nd.Alt(expr(name), instantiation, nd.As(instance, ast.Expr(new(ast.Ident))), parenthesized(term))
	define(nd.Alt(operand, pointerTo(term)))

	//	Conversion = Type "(" Expression [ "," ] ")" .
	value := nd.Right(nd.Not(nd.Between(nd.Not(Operator("*")), g.TypeLit, Operator(")"))), g.Expression)
	conversion := marked(nd.Sequence(operand, argument("()", value)), "call", "conversion")
	Extend(g, &g.Operand, instantiation, conversion)

	//	TypeDef = identifier TypeParameters Type .
	generic := marked(nd.Right(nd.Seq(g.Identifier, looksLikeLength(g)), single(g.Type)), "array type", "generic type")
	Extend(g, &g.TypeSpec, nd.Map(generic, func(t ast.Expr) ast.Spec { return &ast.TypeSpec{Name: new(ast.Ident), Type: t} }))
}

// A mark is a leaf that stands for a choice.
type mark struct {
	ast.BadExpr
	Choice
}

// marked gives a node that holds a mark, and then the parts that may have more.
func marked(parts nd.Text[[]ast.Expr], first, second string) nd.Text[ast.Expr] {
	return nd.MapSpan(parts, func(parts []ast.Expr, at nd.Span) ast.Expr {
		return &ast.CallExpr{Fun: &mark{Choice: Choice{at, [2]string{first, second}}}, Args: parts}
	})
}
