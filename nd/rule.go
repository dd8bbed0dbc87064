package nd

import (
	"fmt"
	"sync"

	"github.com/ambi/ambi/internal/graph"
)

// Fix returns a named rule that may use itself, also on the left: body gets
// the rule, and returns its definition.
//
//	Fix(name, body) = body(Fix(name, body))
//
// If a rule derives itself over the same span, as T → T T | ε does, there are
// infinitely many parses. The list then has those in which no rule does so.
func Fix[I, T any](name string, body func(self Parser[I, T]) Parser[I, T]) Parser[I, T] {
	p, define := Declare[I, T](name)
	define(body(p))
	return p
}

// Declare returns a named rule that can be used before it is defined, for
// rules that use one another. Call define once, before the first run.
func Declare[I, T any](name string) (p Parser[I, T], define func(Parser[I, T])) {
	rule := graph.Named(graph.Rule, name)
	return stacked[I, T](rule), func(body Parser[I, T]) { rule.Kids = append(rule.Kids, body.pushed()) }
}

// Family returns a rule for each key, such as expr(priority). Each is made
// once, by body, which may use any member. It is DeCaP's grammar_family.
//
// All the members that a parser can reach without [Bind] are made before its
// first run, and there may be 100,000. So if keys have no bound, as with depths
// of indentation, choose the next one through Bind.
func Family[K comparable, I, T any](name string, body func(self func(K) Parser[I, T], key K) Parser[I, T]) func(K) Parser[I, T] {
	var members sync.Map
	var member func(K) Parser[I, T]
	member = func(key K) Parser[I, T] {
		if !hashable(key) {
			return invalid[I, T](fmt.Sprintf("Family %s: a %T cannot be compared", name, key))
		}
		rule, ok := members.Load(key)
		if !ok {
			define := sync.OnceValue(func() *graph.Node { return body(member, key).pushed() })
			node := graph.Detailed(graph.Rule, graph.Detail{Define: define})
			node.Text = fmt.Sprintf("%s(%v)", name, key)
			rule, _ = members.LoadOrStore(key, node)
		}
		return stacked[I, T](rule.(*graph.Node))
	}
	return member
}
