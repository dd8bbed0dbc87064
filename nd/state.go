package nd

import (
	"reflect"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A State is a variable that parsers can read and change, such as a table of the
// names declared so far. Each parse has its own value of it, and backtracking
// undoes a change: it is StateT over the list monad. So a parser maps an input s
// and a value σ to a list of (rest, value, σ). Every run begins with the initial
// value, and a grammar may use several States.
//
// Parses share the value, so it must never be changed in place. Return a new one
// from [Update]: a slice may be appended to, a map must be cloned, and a
// [SymbolTable] needs neither.
type State[S any] struct {
	variable *value.Variable
	boxed    bool // its values are kept by pointer, since == would not do for them
}

// NewState returns a state that is like no other.
func NewState[S any](initial S) State[S] {
	s := State[S]{boxed: !comparesExactly(reflect.TypeFor[S]())}
	s.variable = value.NewVariable(s.box(initial))
	return s
}

// comparesExactly reports whether == works on all values of t, and holds only for
// those that cannot be told apart.
func comparesExactly(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Interface, reflect.Float32, reflect.Float64, reflect.Complex64, reflect.Complex128:
		return false
	case reflect.Array:
		return comparesExactly(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if !comparesExactly(field.Type) {
				return false
			}
		}
	}
	return t.Comparable()
}

// box returns v as the engines keep it. A slice loses its spare capacity, so that
// two parses never append to the same memory.
func (s State[S]) box(v S) any {
	if !s.boxed {
		return v
	}
	boxed := new(v)
	if list := reflect.ValueOf(boxed).Elem(); list.Kind() == reflect.Slice {
		list.SetCap(list.Len())
	}
	return boxed
}

func (s State[S]) load(b *builder, in value.Store) S {
	if s.boxed {
		return *b.Load(in, s.variable).(*S)
	}
	return b.Load(in, s.variable).(S)
}

const zeroState = "a State is used before it is made by NewState"

// Get consumes nothing, and gives the state's value. The type of the input cannot
// be inferred, so write Get[string](state).
//
//	Get(state)(s, σ) = [(s, σ, σ)]
func Get[I, S any](state State[S]) Parser[I, S] {
	if state.variable == nil {
		return invalid[I, S](zeroState)
	}
	stack := value.StackOf[S]()
	return stacked[I, S](graph.Then(graph.New(graph.Get), func(b *builder) {
		stack.Push(b, state.load(b, value.Store(b.Scalar)))
	}))
}

// Update is p, after which the state is what f makes of it and of p's value. It is
// modify. As for [Bind], left recursion may not pass through it, and the parses of
// p are tried one by one, so put it around the smallest part that will do.
//
//	Update(state, p, f)(s, σ) = [(rest, v, f(σ1, v)) for (rest, v, σ1) in p(s, σ)]
func Update[I, S, T any](state State[S], p Parser[I, T], f func(S, T) S) Parser[I, T] {
	if state.variable == nil {
		return invalid[I, T](zeroState)
	}
	take, stack := p.take(), value.StackOf[T]()
	updating := check[I](p.node(), func(b *builder) (T, error) { return take(b), nil })
	node := updating.node()
	node.Update = func(b *builder, from value.Store) value.Store {
		v := *stack.Top(b)
		return b.Update(from, node, v, func() value.Store {
			return b.Assign(from, state.variable, state.box(f(state.load(b, from), v)))
		})
	}
	return updating
}

// Require keeps the results of p that keep allows, given the state after them. It
// is [Filter] with the state.
//
//	Require(state, p, keep)(s, σ) = [(rest, v, σ1) in p(s, σ) if keep(σ1, v)]
func Require[I, S, T any](state State[S], p Parser[I, T], keep func(S, T) bool) Parser[I, T] {
	if state.variable == nil {
		return invalid[I, T](zeroState)
	}
	take := p.take()
	return check[I](graph.New(graph.Seq, p.node(), graph.New(graph.Get)), func(b *builder) (T, error) {
		now := state.load(b, value.Store(b.Scalar))
		v := take(b)
		return v, refusedUnless(keep(now, v))
	})
}

// Scope is p, after which the state is again what it was before. Other States
// keep their changes.
//
//	Scope(state, p)(s, σ) = [(rest, v, σ) for (rest, v, _) in p(s, σ)]
func Scope[I, S, T any](state State[S], p Parser[I, T]) Parser[I, T] {
	if state.variable == nil {
		return invalid[I, T](zeroState)
	}
	return p.with(graph.Detailed(graph.Scope, graph.Detail{Variable: state.variable}, p.node()))
}
