package nd

import "github.com/ambi/ambi/internal/graph"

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
