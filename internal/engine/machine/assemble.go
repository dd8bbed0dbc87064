package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// An assembler collects instructions that refer to one another by label.
type assembler struct {
	code      []instruction
	addresses []int32                  // by label
	callers   map[label][]*instruction // by procedure, once linked
	byteSets  map[plan.Set]*[256]bool
	tables    map[[plan.Symbols]uint16]*[plan.Symbols]uint16
}

type label = int32

// newAssembler has room for about size instructions.
func newAssembler(size int) assembler {
	code := make([]instruction, 2, 2+size)
	code[yieldAddress], code[failAddress] = instruction{op: opYield}, instruction{op: opFail, quiet: true}
	return assembler{
		code:     code,
		callers:  map[label][]*instruction{},
		byteSets: map[plan.Set]*[256]bool{},
		tables:   map[[plan.Symbols]uint16]*[plan.Symbols]uint16{},
	}
}

func (a *assembler) label() label {
	a.addresses = append(a.addresses, -1)
	return label(len(a.addresses) - 1)
}

func (a *assembler) place(l label) { a.addresses[l] = int32(len(a.code)) }

func (a *assembler) here() label {
	l := a.label()
	a.place(l)
	return l
}

func (a *assembler) emit(in instruction) {
	if len(a.code) == cap(a.code) { // append's smaller steps would touch much more fresh memory
		a.code = slices.Grow(a.code, len(a.code))
	}
	a.code = append(a.code, in)
}

func (a *assembler) op(op opcode) { a.emit(instruction{op: op, quiet: true}) }

func (a *assembler) goTo(op opcode, l label) { a.emit(instruction{op: op, arg: l}) }

// byteSet and table share what is equal: a grammar of many thousands of
// choices has far fewer tables.
func (a *assembler) byteSet(s plan.Set) *[256]bool {
	if a.byteSets[s] == nil {
		bytes := new([256]bool)
		for b := range bytes {
			bytes[b] = s.Has(b)
		}
		a.byteSets[s] = bytes
	}
	return a.byteSets[s]
}

func (a *assembler) table(t [plan.Symbols]uint16) *[plan.Symbols]uint16 {
	shared := a.tables[t]
	if shared == nil {
		shared = new(t)
		a.tables[t] = shared
	}
	return shared
}
