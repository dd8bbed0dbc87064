package value

import (
	"reflect"
	"slices"
	"sync/atomic"
)

// A Variable is one piece of a user's state.
type Variable struct {
	order   int64
	initial any
}

var variables atomic.Int64

// NewVariable returns a variable. Like every value that is given to one, initial
// must be comparable.
func NewVariable(initial any) *Variable { return &Variable{variables.Add(1), initial} }

// A Store stands for the values of all variables at some point of a parse. In
// the zero Store they have their initial ones. Stores that have equal values are
// equal, so an engine can compare, save and restore a state as one number.
type Store int32

// Stores has the values of the stores of one run.
type Stores struct {
	bindings []binding // by Store - 1
	index    map[binding]Store

	recent [8]update
	count  int // of all updates
}

// A binding is a store: a variable that has changed, and a store of older ones.
type binding struct {
	variable *Variable
	value    any
	older    Store
}

// An update is one that has been made: by what, and for which of its values.
type update struct {
	by, argument any
	from, to     Store
}

// bindingSize estimates a binding, its entry in the index, and a small value.
const bindingSize = 192

// Load returns the value of v in a store.
func (b *Builder) Load(in Store, v *Variable) any {
	for in != 0 {
		next := &b.Stores.bindings[in-1]
		if next.variable == v {
			return next.value
		}
		in = next.older
	}
	return v.initial
}

// Assign returns the store that is like from, but in which v has a value.
func (b *Builder) Assign(from Store, v *Variable, value any) Store {
	if from != 0 {
		switch first := b.Stores.bindings[from-1]; {
		case first.variable == v:
			from = first.older
		case first.variable.order > v.order:
			first.older = b.Assign(first.older, v, value)
			return b.intern(first)
		}
	}
	if value == v.initial {
		return from
	}
	return b.intern(binding{v, value, from})
}

func (b *Builder) intern(x binding) Store {
	s := &b.Stores
	if known, ok := s.index[x]; ok {
		return known
	}
	if s.index == nil {
		s.index = map[binding]Store{}
	}
	b.Meter.Hold(bindingSize)
	s.bindings = append(s.bindings, x)
	s.index[x] = Store(len(s.bindings))
	return Store(len(s.bindings))
}

// Update returns what change makes of a store, for some argument. If by has lately
// done that for an equal argument, the store is the same as then. So parses that
// differ in nothing else come together again, even if change makes a new map.
func (b *Builder) Update(from Store, by, argument any, change func() Store) Store {
	s := &b.Stores
	for _, u := range s.recent {
		if u.from == from && u.by == by && reflect.DeepEqual(u.argument, argument) {
			return u.to
		}
	}
	to := change()
	s.recent[s.count%len(s.recent)] = update{by, argument, from, to}
	s.count++
	return to
}

// Fork returns stores that have the values of s, and whose use changes nothing in s.
func (s *Stores) Fork() Stores { return Stores{bindings: slices.Clip(s.bindings)} }

// Reset forgets all stores.
func (s *Stores) Reset() {
	if s.count > 0 || s.bindings != nil {
		*s = Stores{}
	}
}
