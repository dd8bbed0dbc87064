package tokenizer

import (
	"encoding/binary"
	"sync/atomic"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A state is immutable, but for the moves that are filled in.
type state struct {
	next    []atomic.Pointer[state] // by column
	accepts *Rule                   // the first that matches here, or nil
	threads []thread                // those that wait for a character, or for the end
}

// dead is where a character leads that no thread takes.
var dead = new(state)

type thread struct {
	pc, rule int32
	stack    *frame
	lazy     bool // it has passed a non-greedy split
}

// A frame is a stack of places to return to. Equal ones are mostly one pointer.
type frame struct {
	pc    int32
	below *frame
}

// A cache has the states that have been built. To drop it harms no scan that is under way.
type cache struct {
	states  map[string]*state
	frames  map[frame]*frame
	numbers map[*frame]int // for the keys of states
	bytes   int
}

// maxCache is some ten times what the whole automaton of a large dialect of SQL takes.
const maxCache = 64 << 20

func (l *Lexer) start(m *meter.Meter, mode int) *state {
	if s := l.starts[mode].Load(); s != nil {
		return s
	}
	return l.build(m, &l.starts[mode], func(b *builder) {
		for _, rule := range l.byMode[mode] {
			b.add(thread{pc: l.entries[rule], rule: rule})
		}
	})
}

// move returns the state after a character of a column.
func (l *Lexer) move(m *meter.Meter, from *state, column int32) *state {
	if s := from.next[column].Load(); s != nil {
		return s
	}
	return l.build(m, &from.next[column], func(b *builder) {
		b.atEnd = column == l.endColumn()
		m.Step(len(from.threads))
		for _, t := range from.threads {
			if l.takes(t, column) && !b.drops(t) {
				t.pc = l.code[t.pc].next
				b.add(t)
			}
		}
	})
}

func (l *Lexer) takes(t thread, column int32) bool {
	if i := &l.code[t.pc]; i.op == opChar {
		return column != l.endColumn() && l.classes[i.arg].Has(l.members[column][0].Lo)
	}
	return column == l.endColumn()
}

// A builder gathers the threads of one state.
type builder struct {
	*Lexer
	meter *meter.Meter
	state
	seen    map[thread]bool
	todo    []thread
	first   int32 // the first rule that has matched, or -1
	matched int32 // the latest
	atEnd   bool
}

// The work on a thread takes about as long as so many steps of a parse, and so many bytes.
const stepsPerThread, bytesPerThread = 16, 64

func (l *Lexer) build(m *meter.Meter, slot *atomic.Pointer[state], fill func(*builder)) *state {
	l.building.Lock()
	defer l.building.Unlock()
	if l.states == nil || l.bytes > maxCache {
		l.cache = cache{states: map[string]*state{}, frames: map[frame]*frame{}, numbers: map[*frame]int{nil: 0}}
		for mode := range l.starts {
			l.starts[mode].Store(nil)
		}
	}
	b := builder{Lexer: l, meter: m, seen: map[thread]bool{}, first: -1, matched: -1}
	fill(&b)
	s := b.intern()
	slot.Store(s)
	return s
}

func (b *builder) drops(t thread) bool { return t.lazy && t.rule == b.matched }

// add follows t as far as it goes without a character, the preferred ways first.
func (b *builder) add(t thread) {
	for b.todo = append(b.todo, t); len(b.todo) > 0; {
		t, b.todo = b.todo[len(b.todo)-1], b.todo[:len(b.todo)-1]
		i := &b.code[t.pc]
		t.lazy = t.lazy || i.lazy
		if b.seen[t] {
			continue
		}
		b.seen[t] = true
		b.meter.Step(stepsPerThread)
		b.meter.Afford(bytesPerThread * len(b.seen))
		switch {
		case i.op == opSplit:
			for k := range i.arms {
				t.pc = i.arms[len(i.arms)-1-k]
				b.todo = append(b.todo, t)
			}
		case i.op == opCall:
			t.pc, t.stack = i.arg, b.push(i.next, t.stack)
			b.todo = append(b.todo, t)
		case i.op == opEnd && b.atEnd:
			t.pc = i.next
			b.todo = append(b.todo, t)
		case i.op == opReturn && t.stack != nil:
			t.pc, t.stack = t.stack.pc, t.stack.below
			b.todo = append(b.todo, t)
		case i.op == opReturn:
			if b.accepts == nil {
				b.accepts, b.first = &b.rules[t.rule], t.rule
			}
			b.matched = t.rule
		case !b.drops(t):
			b.threads = append(b.threads, t)
		}
	}
}

func (b *builder) push(pc int32, below *frame) *frame {
	f := frame{pc, below}
	if b.frames[f] == nil {
		b.frames[f] = new(f)
		b.bytes += bytesPerThread
	}
	return b.frames[f]
}

func (b *builder) intern() *state {
	if b.accepts == nil && b.threads == nil {
		return dead
	}
	key := make([]byte, 0, 8+8*len(b.threads))
	key = binary.AppendUvarint(key, uint64(b.first+1))
	for _, t := range b.threads {
		if _, ok := b.numbers[t.stack]; !ok {
			b.numbers[t.stack] = len(b.numbers)
		}
		place := 2 * uint64(t.pc)
		if t.lazy {
			place++
		}
		key = binary.AppendUvarint(binary.AppendUvarint(binary.AppendUvarint(key, place), uint64(t.rule)), uint64(b.numbers[t.stack]))
	}
	s := b.states[string(key)]
	if s == nil {
		s = &state{make([]atomic.Pointer[state], b.endColumn()+1), b.accepts, b.threads}
		b.states[string(key)] = s
		b.bytes += len(key) + meter.Bytes(s.next) + meter.Bytes(s.threads)
	}
	return s
}
