package cliffs

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/ambi/ambi/nd"
)

// Typedefs returns a parser for a part of C, which counts the declarations. With
// state, the typedefs before it say whether T * x; is one. Without, it is first
// taken for one, and then for a product.
//
//	statement ::= "typedef" type name ";" | type "*"* name ";" | expr ";" | "{" statement* "}"
//	type      ::= "int" | name
//	expr      ::= expr ("*" | "+" | "=") expr | name | number | "(" expr ")"
func Typedefs(withState bool) nd.Text[int] {
	name := nd.Name(`[A-Za-z_]\w*`, "typedef", "int")
	newType, typeName, variable := name, name, name
	scope := func(p nd.Text[int]) nd.Text[int] { return p }
	if withState {
		type table = nd.SymbolTable[bool]
		types := nd.NewState(table{})
		isType := func(t table, name string) bool {
			is, _ := t.Lookup(name)
			return is
		}
		newType = nd.Update(types, name, func(t table, name string) table { return t.With(name, true) })
		typeName = nd.Require(types, name, isType)
		variable = nd.Require(types, name, func(t table, name string) bool { return !isType(t, name) })
		scope = func(p nd.Text[int]) nd.Text[int] { return nd.Scope(types, p) }
	}

	plus := func(a, b int) int { return a + b }
	operator := func(sign rune) nd.Text[func(a, b int) int] { return nd.As(nd.Symbol(sign), plus) }
	expr := nd.Fix("expr", func(expr nd.Text[int]) nd.Text[int] {
		atom := nd.Alt(nd.As(variable, 0), nd.As(nd.Natural(), 0), nd.Parenthesized(expr))
		return nd.Operators(atom, nd.InfixLeft(operator('*')), nd.InfixLeft(operator('+')), nd.InfixRight(operator('=')))
	})
	typ := nd.Alt(nd.Keyword("int"), typeName)
	simple := nd.Alt(
		nd.As(nd.Sequence(nd.Keyword("typedef"), typ, newType), 0),
		nd.As(nd.Seq(typ, nd.Right(nd.Many(nd.Symbol('*')), name)), 1),
		expr)
	return nd.Layout(nd.Space(), nd.Fix("statements", func(statements nd.Text[int]) nd.Text[int] {
		block := nd.Between(nd.Symbol('{'), scope(statements), nd.Symbol('}'))
		return nd.Fold(nd.Succeed[string](0), nd.Alt(nd.Left(simple, nd.Symbol(';')), block), plus)
	}))
}

// TypedefProgram returns an input for it of about size bytes, which goes on
// declaring types, and the number of its declarations of variables.
func TypedefProgram(size int) (text string, declarations int) {
	var b strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	for n := 0; b.Len() < size; n++ {
		fmt.Fprintf(&b, "typedef int type%d;\n{\n\ttypedef type%d local;\n", n, random.IntN(n+1))
		for i := range 8 {
			switch random.IntN(4) {
			case 0:
				fmt.Fprintf(&b, "\ttype%d * x%d;\n", random.IntN(n+1), i)
				declarations++
			case 1:
				fmt.Fprintf(&b, "\tlocal y%d;\n", i)
				declarations++
			case 2:
				fmt.Fprintf(&b, "\twidth * x%d;\n", i)
			default:
				fmt.Fprintf(&b, "\ttotal = total + (x%d + 1) * %d;\n", i, n)
			}
		}
		b.WriteString("}\n")
	}
	return b.String(), declarations
}
