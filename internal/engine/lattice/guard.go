package lattice

import (
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/text/automaton"
)

// A mustMove and an exclude depend on what is read while they wait in a stack,
// so such a stack is made anew for each terminal.

// A reading is a text that begins here: a literal, or else as much of the input
// as length says, which is written as the ends of a query are.
type reading struct {
	literal string
	length  int32
}

// after returns what becomes of a stack when a text is read.
func (b *builder) after(s *stack, text reading) *stack {
	switch {
	case !s.guarded:
		return s
	case s.moved != nil:
		return s.moved
	}
	b.charge(1)
	next, state := b.after(s.next, text), s.arg
	if s.op == exclude {
		state = b.stepException(s.node, state, text)
	}
	switch {
	case next == failed:
		return failed
	case s.op == exclude && state == automaton.Dead:
		b.refuse(s.node, text)
		return failed
	case s.op != mustMove:
		next = b.push(s.op, s.node, state, next)
	}
	if !next.guarded {
		s.moved = next
	}
	return next
}

// refuse blames a text with which an exception has ruled out all that could
// follow, where a failure is being explained.
func (b *builder) refuse(n *plan.Node, text reading) {
	if b.explaining && strings.HasPrefix(b.state.Input.Text[b.pos:], text.literal) {
		b.state.Refuse(n, b.pos, endOf(text.length, b.pos)+len(text.literal), run.ErrFiltered)
	}
}

// stepException returns the state of an exception after a text.
func (b *builder) stepException(n *plan.Node, state int32, text reading) int32 {
	allowed := n.Source.Allowed
	switch {
	case text.literal != "":
		return allowed.Step(state, text.literal)
	case text.length != 1 || !b.nextIn(ascii):
		return b.answer(query{n, state, text.length}, b.pos)[0]
	}
	next := allowed.Step(state, string(rune(b.symbol)))
	var others plan.Set
	for r := range rune(utf8.RuneSelf) {
		if allowed.Step(state, string(r)) != next {
			others = others.Or(plan.Only(int(r)))
		}
	}
	b.sameBytes = b.sameBytes.Minus(others)
	return next
}
