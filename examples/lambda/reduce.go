package main

import "fmt"

// maxSize bounds a term, which a single step can square.
const maxSize = 2_000_000

// normalise reduces t in normal order: the leftmost, outermost redex first,
// which finds a normal form if there is one.
func normalise(t *term, maxSteps int) (*term, error) {
	for steps := 0; ; steps++ {
		next := t.step()
		switch {
		case next == nil:
			return t, nil
		case steps >= maxSteps:
			return nil, fmt.Errorf("no normal form within %d steps", maxSteps)
		case next.size > maxSize:
			return nil, fmt.Errorf("the term has grown beyond %d nodes after %d steps", maxSize, steps+1)
		}
		t = next
	}
}

// step returns t with one redex contracted, or nil if it has none.
func (t *term) step() *term {
	switch {
	case t.body != nil:
		if body := t.body.step(); body != nil {
			return lambda(t.name, body)
		}
	case t.function == nil:
	case t.function.body != nil:
		return t.function.body.replace(t.function.name, t.argument)
	default:
		if function := t.function.step(); function != nil {
			return apply(function, t.argument)
		}
		if argument := t.argument.step(); argument != nil {
			return apply(t.function, argument)
		}
	}
	return nil
}

// replace returns t with value for the free occurrences of name.
func (t *term) replace(name string, value *term) *term {
	free := value.freeNames()
	var in func(t *term) *term
	in = func(t *term) *term {
		switch {
		case t.function != nil:
			return apply(in(t.function), in(t.argument))
		case t.body == nil && t.name == name:
			return value
		case t.body == nil || t.name == name:
			return t
		case !free[t.name]:
			return lambda(t.name, in(t.body))
		}
		// The binder would capture a name of value, so it is renamed.
		used := t.body.freeNames()
		if !used[name] {
			return t
		}
		fresh := t.name
		for free[fresh] || used[fresh] {
			fresh += "'"
		}
		return lambda(fresh, in(t.body.replace(t.name, variable(fresh))))
	}
	return in(t)
}

func (t *term) freeNames() map[string]bool {
	free, bound := map[string]bool{}, map[string]int{}
	var visit func(t *term)
	visit = func(t *term) {
		switch {
		case t.function != nil:
			visit(t.function)
			visit(t.argument)
		case t.body != nil:
			bound[t.name]++
			visit(t.body)
			bound[t.name]--
		case bound[t.name] == 0:
			free[t.name] = true
		}
	}
	visit(t)
	return free
}
