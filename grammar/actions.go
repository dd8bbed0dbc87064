package grammar

import (
	"fmt"
	"maps"
	"runtime"
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// Actions give the rules of a grammar a meaning, as in Knuth's attribute
// grammars. H is what a node inherits from its parent, and S what it
// synthesises. An action gets the meaning of a child from eval, in any order,
// so one child may inherit what another has synthesised.
//
// In a grammar for ANTLR, an action may also be for the [Tree.Label] of an alternative.
//
// A rule needs no action if each of its nodes has just one rule among its
// children: it then means what that does. For rules that mean different types,
// write one Actions for each, and have them call one another.
type Actions[H, S any] map[string]func(t Tree, inherited H, eval func(Tree, H) S) S

// Eval returns the meaning of t. It is an error if an action is for no rule of
// the grammar, or if a node that is evaluated has no meaning.
func (a Actions[H, S]) Eval(t Tree, inherited H) (meaning S, err error) {
	if t.label() != nil {
		if err := t.label().grammar.haveRules(slices.Sorted(maps.Keys(a))); err != nil {
			return meaning, err
		}
	}
	depth := 0
	var eval func(Tree, H) S
	eval = func(t Tree, inherited H) (meaning S) {
		action := a.of(t)
		for ; action == nil; action = a.of(t) {
			only, ok := t.onlyRule()
			if !ok {
				if err == nil {
					err = noMeaning(t)
				}
				return meaning
			}
			t = only
		}
		depth++
		if depth%framesPerStack == 0 {
			return onNewStack(func() S {
				defer func() { depth-- }()
				return action(t, inherited, eval)
			})
		}
		meaning = action(t, inherited, eval)
		depth--
		return meaning
	}
	meaning = eval(t, inherited)
	if err != nil {
		return *new(S), err
	}
	return meaning, nil
}

func (a Actions[H, S]) of(t Tree) func(Tree, H, func(Tree, H) S) S {
	if label := t.Label(); label != "" && a[label] != nil {
		return a[label]
	}
	return a[t.Rule()]
}

func (t Tree) onlyRule() (only Tree, ok bool) {
	for _, child := range t.Children() {
		if child.label() != nil {
			if ok {
				return only, false
			}
			only, ok = child, true
		}
	}
	return only, ok
}

func noMeaning(t Tree) error {
	if t.label() == nil {
		return fmt.Errorf("the terminal %.40q has no meaning; use its Text", t.Text())
	}
	return fmt.Errorf("rule %s needs an action, for %.40q", t.Rule(), t.Text())
}

func (g *Grammar) haveRules(names []string) error {
	for _, name := range names {
		if r := g.named(name); (r == nil || r.name != name) && !g.hasLabel(name) {
			return fmt.Errorf("there is an action for %s, but no such rule%s", name, g.suggest(name))
		}
	}
	return nil
}

func (g *Grammar) hasLabel(name string) bool {
	return g.antlr != nil && slices.ContainsFunc(g.rules, func(r *rule) bool {
		return !r.token && slices.ContainsFunc(r.alternatives, func(e *syntax.Expr) bool { return e.Label == name })
	})
}

// A goroutine's stack is limited, and to overflow it is fatal. So after this
// many levels of a tree, the evaluation goes on in another goroutine.
const framesPerStack = 50_000

// onNewStack calls f in a goroutine, and ends as f does.
func onNewStack[T any](f func() T) (v T) {
	var failure any
	returned, done := false, make(chan struct{})
	go func() {
		defer close(done)
		defer func() { failure = recover() }()
		v = f()
		returned = true
	}()
	<-done
	if failure != nil {
		panic(failure)
	} else if !returned {
		runtime.Goexit()
	}
	return v
}
