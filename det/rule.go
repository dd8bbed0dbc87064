package det

import "github.com/ambi/ambi/nd"

// Fix returns a named rule that may use itself, but not on the left: body gets
// the rule, and returns its definition.
func Fix[I, T any](name string, body func(self Parser[I, T]) Parser[I, T]) Parser[I, T] {
	p, define := Declare[I, T](name)
	define(body(p))
	return p
}

// Declare returns a named rule that can be used before it is defined. Call
// define once, before the first run.
func Declare[I, T any](name string) (p Parser[I, T], define func(Parser[I, T])) {
	rule, set := nd.Declare[I, T](name)
	return single(rule), func(body Parser[I, T]) { set(nd.Determ(body.ND())) }
}

// Family returns a rule for each key, as [nd.Family] does.
func Family[K comparable, I, T any](name string, body func(self func(K) Parser[I, T], key K) Parser[I, T]) func(K) Parser[I, T] {
	var members func(K) nd.Parser[I, T]
	member := func(key K) Parser[I, T] { return single(members(key)) }
	members = nd.Family(name, func(_ func(K) nd.Parser[I, T], key K) nd.Parser[I, T] {
		return nd.Determ(body(member, key).ND())
	})
	return member
}
