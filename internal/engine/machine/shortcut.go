package machine

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
)

// A switch has seen the next byte, and the rules that it leads into would each
// look at that byte again. In JSON, say, the switch that finds another element of
// an array calls value, which switches on the same byte, skips the same blanks,
// and matches the byte once more:
//
//	switch past blanks; call value; switch past blanks; skip; byte "{"; ...
//
// So each switch is partially evaluated for each byte. Its shortcut for the byte
// is a copy of the instructions up to where that is consumed, without those whose
// outcome is known:
//
//	switch past blanks; call value; advance 1; ...
//
// Only runFast advances shortcuts. A copy keeps the address of its original, at
// which runSlow advances over if anything unusual comes up.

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

// A specializer makes the shortcuts of one program.
type specializer struct {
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

// addShortcuts gives each switch its shortcuts, and the table that leads to them.
func (a *assembler) addShortcuts(switches []*instruction) {
	s := specializer{assembler: a, sets: map[any]plan.Set{}, routes: map[[256]uint8]*[256]uint8{},
		called: map[entrance]shortcut{}, copies: 1000 + maxCopies*len(a.code)}
	for set, bytes := range a.byteSets {
		s.sets[bytes] = set
	}
	for _, in := range switches {
		in.routes = s.share(s.route(in))
		if len(switches) <= maxDirect {
			in.direct = new([256]*instruction)
			for b, k := range in.routes {
				in.direct[b] = in.shortcuts[k]
			}
		}
	}
}

// route sets the shortcuts of a switch, and returns for each byte the index of its
// own. A shortcut is made for one byte, and then serves all that it is valid for.
func (s *specializer) route(in *instruction) (routes [256]uint8) {
	s.blank, in.shortcuts = in.blank, nil
	for left := anyByte; left != (plan.Set{}); {
		s.symbol = lowest(left)
		to := s.specialize(in, in.blank == nil, maxShortcut)
		k := slices.Index(in.shortcuts, to.in)
		if k < 0 {
			k = len(in.shortcuts)
			in.shortcuts = append(in.shortcuts, to.in)
		}
		for b := range left.And(to.bytes).All() {
			routes[b] = uint8(k)
		}
		left = left.Minus(to.bytes)
	}
	return routes
}

func lowest(set plan.Set) int {
	for symbol := range set.All() {
		return symbol
	}
	return -1
}

// share returns the one table that is equal to routes.
func (s *specializer) share(routes [256]uint8) *[256]uint8 {
	shared := s.routes[routes]
	if shared == nil {
		shared = new(routes)
		s.routes[routes] = shared
	}
	return shared
}

// specialize returns a shortcut for in, given that s.symbol comes after s.blank.
// If skipped, those blanks are already consumed, so the symbol is the very next.
// It looks at budget instructions at most.
func (s *specializer) specialize(in *instruction, skipped bool, budget int) shortcut {
	if budget == 0 {
		return unchanged(in)
	}
	budget--
	switch in.op {
	case opSwitch:
		if skipped {
			return s.decide(in, skipped, budget)
		}
	case opSwitchPast, opSkip:
		return s.pastBlanks(in, skipped, budget)
	case opByte, opChar, opStride:
		if skipped {
			return s.consume(in, budget)
		}
	case opExpect: // a switch takes a shortcut only before the horizon
		if in.blank == s.blank || in.blank == &noBlank {
			return s.specialize(in.next, skipped, budget)
		}
	default:
		if s.copies > 0 {
			return s.passThrough(in, skipped, budget)
		}
	}
	return unchanged(in)
}

// unchanged returns in as its own shortcut.
func unchanged(in *instruction) shortcut { return shortcut{in, anyByte} }

// pastBlanks returns a shortcut for an opSwitchPast or an opSkip.
func (s *specializer) pastBlanks(in *instruction, skipped bool, budget int) shortcut {
	switch {
	case in.blank == s.blank && in.op == opSwitchPast:
		return s.decide(in, skipped, budget)
	case in.blank == s.blank:
		to := s.specialize(in.next, true, budget)
		if !skipped && !to.in.advances() {
			to.in = s.advance(0, to.in)
		}
		return to

	// From here on, the instruction skips blanks of another kind.
	case !skipped:
		return unchanged(in)
	case in.blank.First.Has(s.symbol): // there may be some
		return shortcut{in, in.blank.First}
	case in.op == opSwitchPast:
		return s.decide(in, skipped, budget).without(in.blank.First)
	}
	return s.specialize(in.next, skipped, budget).without(in.blank.First)
}

// consume returns a shortcut for an opByte, opChar or opStride at the symbol.
func (s *specializer) consume(in *instruction, budget int) shortcut {
	switch {
	case in.op == opByte && int(in.arg) == s.symbol:
		return shortcut{s.advance(1, in.next), plan.Only(s.symbol)}
	case in.op == opByte: // it fails, as on every other byte
		return shortcut{in, anyByte.Minus(plan.Only(int(in.arg)))}
	case in.op == opChar && s.symbol < utf8.RuneSelf && in.bytes[s.symbol]:
		return shortcut{s.advance(1, in.next), s.sets[in.bytes].And(asciiBytes)}
	case in.op == opStride && in.stride[s.symbol]:
		return shortcut{in, s.sets[in.stride]}
	case in.op == opStride: // it consumes nothing
		return s.specialize(in.next, true, budget).without(s.sets[in.stride])
	}
	return unchanged(in)
}

// passThrough returns a shortcut for an instruction that has to be run whatever
// the symbol is. If it consumes nothing, that is a copy which leads to a shortcut.
func (s *specializer) passThrough(in *instruction, skipped bool, budget int) shortcut {
	switch {
	case in.op == opHold && skipped:
		return s.hold(s.specialize(in.next, skipped, budget))
	case in.op == opSwitchPrefix && s.looksAtSymbol(in, skipped):
		return s.switchPrefix(in, skipped, budget)
	case in.op == opCall:
		return s.call(in, skipped, budget)
	case in.op == opTry:
		to := s.before(in, s.specialize(in.next, skipped, budget))
		return shortcut{s.secondByte(to.in), to.bytes}
	case in.op == opMarkPast && in.blank == s.blank, in.op == opMark, in.op == opHold, in.op == opAct,
		in.op == opSpan, in.op == opGuard, in.op == opCommit, in.op == opBarrier:
		return s.before(in, s.specialize(in.next, skipped, budget))
	}
	return unchanged(in)
}

// looksAtSymbol reports whether in, after its own blanks, comes to the symbol.
func (s *specializer) looksAtSymbol(in *instruction, skipped bool) bool {
	return in.blank == s.blank || skipped && (in.blank == nil || !in.blank.First.Has(s.symbol))
}

// switchPrefix returns a copy of an opSwitchPrefix, with a shortcut for each target.
func (s *specializer) switchPrefix(in *instruction, skipped bool, budget int) shortcut {
	copied := s.copy(in)
	copied.shortcuts = nil
	for _, target := range in.branch.targets {
		copied.shortcuts = append(copied.shortcuts, s.specialize(target, skipped, budget).in)
	}
	return shortcut{copied, plan.Only(s.symbol)}
}

// decide returns a shortcut for the target that a switch will go to.
func (s *specializer) decide(in *instruction, skipped bool, budget int) shortcut {
	k := in.branch.table[s.symbol]
	return s.specialize(in.branch.targets[k], skipped, budget).within(s.leadingTo(outcome{in.branch.table, k}))
}

// hold returns a shortcut for an opHold at the symbol, which goes on with to.
func (s *specializer) hold(to shortcut) shortcut {
	if to.in.op == opAdvance || to.in.op == opAdvanceActs {
		return shortcut{s.fused(opAdvanceHold, to.in.arg, to.in.next), to.bytes}
	}
	return shortcut{s.fused(opAdvanceHold, 0, to.in), to.bytes}
}

// call returns a shortcut for an opCall, and shares what lies beyond it.
func (s *specializer) call(in *instruction, skipped bool, budget int) shortcut {
	key := entrance{in.next, s.blank, s.symbol, skipped}
	to, known := s.called[key]
	if !known {
		to = s.specialize(in.next, skipped, budget)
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
func (s *specializer) secondByte(try *instruction) *instruction {
	first := try.next
	if first.op != opAdvance || first.arg != 1 || first.next.op != opByte && first.next.op != opChar {
		return try
	}
	second := first.next
	look := s.copy(&instruction{op: opSecondByte, quiet: second.quiet, address: try.address, arg: try.arg, bytes: second.bytes, after: try})
	if second.op == opByte {
		look.bytes = s.byteSet(plan.Only(int(second.arg)))
	}
	if commit := second.after; commit.op == opCommit { // the two bytes are all that is in doubt
		next := commit.next
		if second.stride != nil {
			next = s.copy(&instruction{op: opStride, stride: second.stride, next: next, after: next})
		}
		look.after = s.advance(2, next)
	}
	return look
}

func (to shortcut) within(bytes plan.Set) shortcut { return shortcut{to.in, to.bytes.And(bytes)} }

func (to shortcut) without(bytes plan.Set) shortcut { return shortcut{to.in, to.bytes.Minus(bytes)} }

// before returns in, which consumes nothing, followed by to.
func (s *specializer) before(in *instruction, to shortcut) shortcut {
	if to.in != in.next {
		in = s.copy(in)
		in.next = to.in
		in.fuse()
	}
	return shortcut{in, to.bytes}
}

func (s *specializer) copy(in *instruction) *instruction {
	s.copies--
	return new(*in)
}

// advance returns an instruction that consumes the blanks and n bytes more.
func (s *specializer) advance(n int32, next *instruction) *instruction {
	if next.op == opAct {
		return s.fused(opAdvanceActs, n, next)
	}
	return s.fused(opAdvance, n, next)
}

func (s *specializer) fused(op opcode, n int32, next *instruction) *instruction {
	in := s.copy(&instruction{op: op, arg: n, next: next})
	in.fuse()
	return in
}

func (in *instruction) advances() bool { return opAdvance <= in.op && in.op <= opAdvanceHold }

// leadingTo returns the bytes that have an outcome.
func (s *specializer) leadingTo(o outcome) plan.Set {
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
