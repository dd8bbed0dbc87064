package det

import "github.com/ambi/ambi/nd"

// These are the types of package nd, and are described there.
type (
	State[S any]       = nd.State[S]
	SymbolTable[V any] = nd.SymbolTable[V]
)

// NewState returns a state that is like no other.
func NewState[S any](initial S) State[S] { return nd.NewState(initial) }

// Get consumes nothing, and gives the state's value.
func Get[I, S any](state State[S]) Parser[I, S] { return single(nd.Get[I](state)) }

// Update is p, after which the state is what f makes of it and of p's value.
func Update[I, S, T any](state State[S], p Parser[I, T], f func(S, T) S) Parser[I, T] {
	return single(nd.Update(state, p.ND(), f))
}

// Require is p, if keep allows its value, given the state after it.
func Require[I, S, T any](state State[S], p Parser[I, T], keep func(S, T) bool) Parser[I, T] {
	return single(nd.Require(state, p.ND(), keep))
}

// Scope is p, after which the state is again what it was before.
func Scope[I, S, T any](state State[S], p Parser[I, T]) Parser[I, T] {
	return single(nd.Scope(state, p.ND()))
}
