package plan_test

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// The plan that First uses for a list of digits in brackets. Being Complete, it
// has an End after the grammar.
func Example() {
	digits := nd.Between(nd.Symbol('['), nd.Many(nd.Digit()), nd.Symbol(']'))
	p, err := plan.Of(typed.Parser[string, []int](digits).Node(), plan.Variant{Complete: true})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%-28s %-9s %-6s %s\n", "node", "nullable", "first", "follow")
	printTree(p.Root, 0)
	// Output:
	// node                         nullable  first  follow
	// Seq                          false     [      any
	//   Seq                        false     [      end
	//     Seq                      false     [      ]
	//       Drop                   false     [      0-9 ]
	//         Literal "["          false     [      0-9 ]
	//       Seq                    true      0-9    ]
	//         Act 0                true      none   0-9 ]
	//           Empty              true      none   0-9 ]
	//         Many                 true      0-9    ]
	//           Consume            false     0-9    0-9 ]
	//             Act 2            false     0-9    0-9 ]
	//               Span           false     0-9    0-9 ]
	//                 Char [0-9]   false     0-9    0-9 ]
	//     Drop                     false     ]      end
	//       Literal "]"            false     ]      end
	//   End                        true      end    any
}

// printTree prints a node that leads to no recursion, and its kids below it.
func printTree(n *plan.Node, depth int) {
	name := strings.Repeat("  ", depth) + kindNames[n.Kind]
	switch n.Kind {
	case plan.Literal:
		name += fmt.Sprintf(" %q", n.Text)
	case plan.Char:
		name += " " + n.Source.Text
	case plan.Act:
		name += fmt.Sprint(" ", n.Slot)
	}
	fmt.Printf("%-28s %-9v %-6s %s\n", name, n.Nullable, symbols(n.First.Set), symbols(n.Follow.Set))
	for _, kid := range n.Kids {
		printTree(kid, depth+1)
	}
}

var kindNames = map[plan.Kind]string{
	plan.Empty: "Empty", plan.Literal: "Literal", plan.Char: "Char", plan.End: "End", plan.Seq: "Seq", plan.Many: "Many",
	plan.Consume: "Consume", plan.Act: "Act", plan.Span: "Span", plan.Drop: "Drop",
}

// symbols describes a set, with ranges as in 0-9.
func symbols(set plan.Set) string {
	switch set {
	case plan.Set{}:
		return "none"
	case plan.Anything.Set:
		return "any"
	}
	text := ""
	for b := range set.All() {
		afterOne, beforeOne := b > 0 && set.Has(b-1), set.Has(b+1)
		switch {
		case b == plan.EndSymbol:
			text += " end"
		case !afterOne:
			text += fmt.Sprintf(" %c", b)
		case !beforeOne:
			text += fmt.Sprintf("-%c", b)
		}
	}
	return text[1:]
}
