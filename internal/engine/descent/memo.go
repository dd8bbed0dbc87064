package descent

import "github.com/ambi/ambi/internal/engine/meter"

// A memo has, for each position, the calls that begin there and the marks of the
// threads that have passed. A list for each keeps what is used together close together,
// which a hash table would not.
type memo struct {
	columns  []column // by position
	entries  pages[entry]
	overflow map[overflowKey]int32
	merged   bool // some thread has come to a mark
}

type column struct {
	filter uint64 // has a bit for the key of each entry
	latest int32
	count  int32
}

// An entry is a call of the rule whose complement is key, or a mark that a call has left at the instruction key.
type entry struct{ key, call, earlier int32 }

type overflowKey struct{ key, call, pos int32 }

// maxColumn is the number of entries beyond which those of a position go to a map.
const maxColumn = 128

func (m *memo) reset(meter *meter.Meter, positions int) {
	m.entries.reset()
	m.overflow, m.merged = nil, false
	meter.Hold(positions * 16)
	m.columns = append(m.columns[:0], make([]column, positions)...)
}

func bitOf(key, call int32) uint64 {
	if key < 0 {
		call = 0
	}
	return 1 << (uint32(key+call<<12) * 0x9E3779B1 >> 26)
}

// find returns the call of an entry, or 0. For a mark, that must be the given one.
func (m *memo) find(key, call, pos int32) int32 {
	if m.columns[pos].filter&bitOf(key, call) == 0 {
		return 0
	}
	return m.search(key, call, pos)
}

func (m *memo) search(key, call, pos int32) int32 {
	c := &m.columns[pos]
	for at := c.latest; at != 0; {
		e := m.entries.at(at)
		if e.key == key && (key < 0 || e.call == call) {
			return e.call
		}
		at = e.earlier
	}
	if c.count < maxColumn {
		return 0
	}
	return m.overflow[overflowKey{key, call, pos}]
}

func (m *memo) file(meter *meter.Meter, key, call, pos int32) {
	c := &m.columns[pos]
	c.filter |= bitOf(key, call)
	if c.count < maxColumn {
		c.count++
		c.latest = m.entries.add(meter, entry{key, call, c.latest})
		return
	}
	const stepsPerEntry, bytesPerEntry = 50, 40
	meter.Step(stepsPerEntry)
	meter.Hold(bytesPerEntry)
	if m.overflow == nil {
		m.overflow = map[overflowKey]int32{}
	}
	k := overflowKey{key, call, pos}
	if key < 0 {
		k.call = 0
	}
	m.overflow[k] = call
}

// revisits reports whether a thread of a call has been at an instruction and a position.
// If none has, and another may yet come, it leaves a mark.
func (r *run) revisits(id int32, c *call, pc, pos int32) bool {
	if pos <= c.reach && r.find(pc, id, pos) != 0 {
		r.merged = true
		return true
	}
	if c.waiting != 0 {
		r.file(r.meter, pc, id, pos)
		c.reach = max(c.reach, pos)
	}
	return false
}
