package grammar_test

import (
	"fmt"
	"maps"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func Example() {
	g, err := grammar.Read("sum.ebnf", []byte(`sum ::= sum "+" sum | [0-9]`))
	if err != nil {
		panic(err)
	}
	forest, err := g.Parser().Forest("1+2+3")
	if err != nil {
		panic(err)
	}
	for tree := range forest.All() {
		fmt.Println(tree)
	}
	// Output:
	// (sum (sum (sum "1") "+" (sum "2")) "+" (sum "3"))
	// (sum (sum "1") "+" (sum (sum "2") "+" (sum "3")))
}

// The value is synthesised, and the variables are inherited. Numbers are read
// by a Go parser.
func ExampleActions() {
	g, _ := grammar.Read("let.ebnf", []byte(`
		%skip blank
		expr  ::= let | sum
		let   ::= "let" name "=" expr "in" expr
		sum   ::= (name | number) ("+" sum)?
		name  ::= [a-z]
		blank ::= " "`), grammar.Plug("number", nd.Natural()))

	type scope = map[string]int
	type eval = func(grammar.Tree, scope) int
	actions := grammar.Actions[scope, int]{
		"let": func(t grammar.Tree, outer scope, eval eval) int {
			parts, inner := t.Children(), maps.Clone(outer)
			inner[parts[1].Text()] = eval(parts[3], outer)
			return eval(parts[5], inner)
		},
		"sum": func(t grammar.Tree, names scope, eval eval) (total int) {
			for i := 0; i < len(t.Children()); i += 2 {
				total += eval(t.Children()[i], names)
			}
			return total
		},
		"name": func(t grammar.Tree, names scope, _ eval) int { return names[t.Text()] },
		"number": func(t grammar.Tree, _ scope, _ eval) int {
			n, _ := grammar.Value[int](t)
			return n
		},
	}
	tree, _ := g.Parser().Unique("let x = 20 in x + x + y")
	fmt.Println(actions.Eval(tree, scope{"y": 2}))
	// Output: 42 <nil>
}

func ExampleGrammar_Explain() {
	g, _ := grammar.Read("sum.ebnf", []byte(`e ::= e "+" e | e "*" e | [0-9]`))
	found, _ := g.Explain("1+2*3")
	fmt.Println(found[0].Cause)
	for _, reading := range found[0].Readings {
		fmt.Println(reading.Place, reading.Tree)
	}
	// Output:
	// precedence
	// sum.ebnf:1:7 (e (e "1") "+" (e "2*3"))
	// sum.ebnf:1:17 (e (e "1+2") "*" (e "3"))
}

func ExampleGrammar_Check() {
	g, _ := grammar.Read("list.ebnf", []byte("list ::= itme*\nitem ::= [a-z]"))
	for _, finding := range g.Check() {
		fmt.Println(finding)
	}
	// Output:
	// list.ebnf:1:10: undefined: itme is not defined, and matches nothing; did you mean item?
	// list.ebnf:2:1: unreachable: item is never used, from the start rule list
}

func ExampleTokens() {
	const rules = `
		statement ::= "print" name | name "=" name
		name      ::= [a-z]+`
	g, err := grammar.Read("statement.ebnf", []byte(rules), grammar.Tokens(), grammar.IgnoreCase(), grammar.Comment("#", ""))
	if err != nil {
		panic(err)
	}
	fmt.Println(g.Parser().Unique("PRINT total # in full"))
	fmt.Println(g.Parser().Unique("printer = total"))
	// Output:
	// (statement "PRINT" (name "total")) <nil>
	// (statement (name "printer") "=" (name "total")) <nil>
}
