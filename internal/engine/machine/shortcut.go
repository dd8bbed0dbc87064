package machine

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
)

// A switch has seen the next byte, and the rules that it leads into would each
// look at that byte again. So runFast takes a shortcut for each byte: a copy of
// the instructions up to where the byte is consumed, without those whose
// outcome is known. A copy keeps the address of its original, at which step
// takes over if anything unusual comes up.

const (
	// maxDirect bounds the switches of a program whose tables hold pointers.
	// Those save a load, but at 2 KB each would crowd a large one out of the cache.
	maxDirect = 256

	// maxShortcut is more instructions than are ever needed, and an end to a
	// loop that never consumes.
	maxShortcut = 48

	// maxCopies bounds the instructions copied for each one in the program.
	maxCopies = 2
)

type shortener struct {
	*assembler
	sets   map[any]plan.Set // by *[256]bool or by outcome, the bytes that it has
	routes map[[256]uint8]*[256]uint8
	called map[entrance]shortcut
	copies int // left to make

	// What is known: the byte after blank is symbol.
	blank  *plan.Blank
	symbol int
}

// An outcome is an index in a table.
type outcome struct {
	table *[plan.Symbols]uint16
	index uint16
}

// An entrance is the start of a procedure, and what is known there.
type entrance struct {
	in      *instruction
	blank   *plan.Blank
	symbol  int
	skipped bool
}

// A shortcut can stand for some instruction if the next byte is one of bytes.
type shortcut struct {
	in    *instruction
	bytes plan.Set
}

var (
	anyByte    = plan.Anything.Minus(plan.Only(plan.EndSymbol))
	asciiBytes = plan.Set{^uint64(0), ^uint64(0)}
)

func (a *assembler) shortenAll(switches []*instruction) {
	s := shortener{assembler: a, sets: map[any]plan.Set{}, routes: map[[256]uint8]*[256]uint8{},
		called: map[entrance]shortcut{}, copies: 1000 + maxCopies*len(a.code)}
	for set, bytes := range a.byteSets {
		s.sets[bytes] = set
	}
	for _, in := range switches {
		var routes [256]uint8
		s.blank, in.shortcuts = in.blank, nil
		for left := anyByte; left != (plan.Set{}); {
			for s.symbol = range left.All() {
				break
			}
			to := s.shorten(in, in.blank == nil, maxShortcut)
			k := slices.Index(in.shortcuts, to.in)
			if k < 0 {
				k, in.shortcuts = len(in.shortcuts), append(in.shortcuts, to.in)
			}
			for b := range left.And(to.bytes).All() {
				routes[b] = uint8(k)
			}
			left = left.Minus(to.bytes)
		}
		in.routes = s.routes[routes]
		if in.routes == nil {
			in.routes = new(routes)
			s.routes[routes] = in.routes
		}
		if len(switches) <= maxDirect {
			in.direct = new([256]*instruction)
			for b, k := range routes {
				in.direct[b] = in.shortcuts[k]
			}
		}
	}
}

// shorten returns a shortcut for in. If skipped, the blanks are already consumed.
func (s *shortener) shorten(in *instruction, skipped bool, budget int) shortcut {
	budget--
	switch ascii := s.symbol < utf8.RuneSelf; {
	case budget < 0:
	case in.op == opSwitch && skipped, in.op == opSwitchPast && in.blank == s.blank:
		return s.decide(in, skipped, budget)
	case (in.op == opSwitchPast || in.op == opSkip) && in.blank != s.blank && skipped:
		if in.blank.First.Has(s.symbol) {
			return shortcut{in, in.blank.First}
		}
		if in.op == opSwitchPast { // there are no blanks of that other kind either
			return s.decide(in, skipped, budget).without(in.blank.First)
		}
		return s.shorten(in.next, skipped, budget).without(in.blank.First)
	case in.op == opSkip && in.blank == s.blank:
		to := s.shorten(in.next, true, budget)
		if !skipped && !to.in.takes() {
			to.in = s.take(0, to.in)
		}
		return to
	case in.op == opByte && skipped && int(in.arg) == s.symbol:
		return shortcut{s.take(1, in.next), plan.Only(s.symbol)}
	case in.op == opByte && skipped:
		return shortcut{in, anyByte.Minus(plan.Only(int(in.arg)))}
	case in.op == opChar && skipped && ascii && in.bytes[s.symbol]:
		return shortcut{s.take(1, in.next), s.sets[in.bytes].And(asciiBytes)}
	case in.op == opStride && skipped && !in.stride[s.symbol]:
		return s.shorten(in.next, skipped, budget).without(s.sets[in.stride])
	case in.op == opStride && skipped:
		return shortcut{in, s.sets[in.stride]}
	case s.copies <= 0:
	case in.op == opHold && skipped:
		return s.hold(s.shorten(in.next, skipped, budget))
	case in.op == opSwitchPrefix && (in.blank == s.blank || skipped && (in.blank == nil || !in.blank.First.Has(s.symbol))):
		spell := s.copy(in)
		spell.shortcuts = nil
		for _, target := range in.branch.targets {
			spell.shortcuts = append(spell.shortcuts, s.shorten(target, skipped, budget).in)
		}
		return shortcut{spell, plan.Only(s.symbol)}
	case in.op == opCall:
		return s.call(in, skipped, budget)
	case in.op == opTry:
		to := s.shorten(in.next, skipped, budget)
		return shortcut{s.secondByte(s.before(in, to).in), to.bytes}
	case in.op == opMarkPast && in.blank == s.blank, in.op == opMark, in.op == opHold, in.op == opAct,
		in.op == opSpan, in.op == opGuard, in.op == opCommit, in.op == opBarrier:
		return s.before(in, s.shorten(in.next, skipped, budget))
	}
	return shortcut{in, anyByte}
}

// decide returns a shortcut for the target that a switch will go to.
func (s *shortener) decide(in *instruction, skipped bool, budget int) shortcut {
	k := in.branch.table[s.symbol]
	return s.shorten(in.branch.targets[k], skipped, budget).within(s.leadingTo(outcome{in.branch.table, k}))
}

// hold returns a shortcut for an opHold at the symbol, which goes on with to.
func (s *shortener) hold(to shortcut) shortcut {
	if to.in.op == opAdvance || to.in.op == opAdvanceActs {
		return shortcut{s.advance(opAdvanceHold, to.in.arg, to.in.next), to.bytes}
	}
	return shortcut{s.advance(opAdvanceHold, 0, to.in), to.bytes}
}

// call returns a shortcut for an opCall, and shares what lies beyond it.
func (s *shortener) call(in *instruction, skipped bool, budget int) shortcut {
	key := entrance{in.next, s.blank, s.symbol, skipped}
	to, known := s.called[key]
	if !known {
		to = s.shorten(in.next, skipped, budget)
		s.called[key] = to
	}
	inner := to.in
	if inner.op != opCall || s.code[inner.arg].op != opReturn || inner.depth == math.MaxUint8 {
		return s.before(in, to)
	}
	merged := s.copy(in) // the inner call is the last thing that the outer does
	merged.next, merged.depth = inner.next, in.depth+inner.depth
	return shortcut{merged, to.bytes}
}

// secondByte returns a shortcut for try that looks one byte further, if that
// may save the choice point: as at the dot of a number, which needs a digit.
func (s *shortener) secondByte(try *instruction) *instruction {
	take := try.next
	if take.op != opAdvance || take.arg != 1 || take.next.op != opByte && take.next.op != opChar {
		return try
	}
	second := take.next
	look := s.copy(&instruction{op: opSecondByte, quiet: second.quiet, address: try.address, arg: try.arg, bytes: second.bytes, after: try})
	if second.op == opByte {
		look.bytes = s.byteSet(plan.Only(int(second.arg)))
	}
	if commit := second.after; commit.op == opCommit { // the two bytes are all that is in doubt
		next := commit.next
		if second.stride != nil {
			next = s.copy(&instruction{op: opStride, stride: second.stride, next: next, after: next})
		}
		look.after = s.take(2, next)
	}
	return look
}

func (to shortcut) within(bytes plan.Set) shortcut { return shortcut{to.in, to.bytes.And(bytes)} }

func (to shortcut) without(bytes plan.Set) shortcut { return shortcut{to.in, to.bytes.Minus(bytes)} }

// before returns in, which consumes nothing, followed by to.
func (s *shortener) before(in *instruction, to shortcut) shortcut {
	if to.in != in.next {
		in = s.copy(in)
		in.next = to.in
		in.fuse()
	}
	return shortcut{in, to.bytes}
}

func (s *shortener) copy(in *instruction) *instruction {
	s.copies--
	return new(*in)
}

// take returns an instruction that consumes the blanks and n bytes more.
func (s *shortener) take(n int32, next *instruction) *instruction {
	if next.op == opAct {
		return s.advance(opAdvanceActs, n, next)
	}
	return s.advance(opAdvance, n, next)
}

func (s *shortener) advance(op opcode, n int32, next *instruction) *instruction {
	in := s.copy(&instruction{op: op, arg: n, next: next})
	in.fuse()
	return in
}

func (in *instruction) takes() bool { return opAdvance <= in.op && in.op <= opAdvanceHold }

// leadingTo returns the bytes that have an outcome.
func (s *shortener) leadingTo(o outcome) plan.Set {
	bytes, known := s.sets[o]
	if !known {
		for b, index := range o.table[:256] {
			if index == o.index {
				bytes = bytes.Or(plan.Only(b))
			}
		}
		s.sets[o] = bytes
	}
	return bytes
}
