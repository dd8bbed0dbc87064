package machine

import "github.com/ambi/ambi/internal/engine/run"

// An openCursor lists the chart's results for the choice point at an index.
type openCursor struct {
	run.Cursor
	choice int
}

// derive takes a result from the chart for the opDerive in: the first, or else
// the next. If there may be more, it leaves a choice point for the opResume.
func (m *Machine) derive(in *instruction, first bool, pos int, top int32) (end int, ok bool) {
	s := m.state
	if first {
		at := run.Site{Plan: m.scope.program.plan, Pos: pos, Scope: m.scope.watch, Depth: int(m.frames[top].depth)}
		m.cursors = append(m.cursors, openCursor{s.Engines.Derive(in.node, at, *in.follow, in.silent), len(m.choices)})
	}
	cursor := m.cursors[len(m.cursors)-1]
	end, ok = cursor.Next()
	if ok && !in.first && cursor.More() {
		m.try(in.address+1, pos, top, s.Trace.Here())
	} else {
		m.closeCursors(cursor.choice)
	}
	m.reportSteps(pos)
	return end, ok
}

// closeCursors closes those of the choice points from index on.
func (m *Machine) closeCursors(index int) {
	for last := len(m.cursors) - 1; last >= 0 && m.cursors[last].choice >= index; last-- {
		m.cursors[last].Close()
		m.cursors[last] = openCursor{}
		m.cursors = m.cursors[:last]
	}
}
