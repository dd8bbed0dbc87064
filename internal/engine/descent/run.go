package descent

import (
	"slices"
	"sync"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/tokenizer"
)

// A call is a rule at a position.
type call struct {
	rule    int32
	waiting int32  // its latest choice point
	reach   int32  // the furthest position at which it has left a mark, or -1
	first   result // with an end of -1 until it has one
}

// A result is an end of a call, with the first path to it.
type result struct{ end, path, next int32 }

// A choicePoint is at a choice or at a call.
type choicePoint struct {
	below, pc, path int32
	place           int32 // the position of the choice, or the callee
	after           int32 // the next option; or the latest result that was taken, which is 0 for the first
}

// A step is the last of a path: an arm, or the complement of the path of a callee.
type step struct{ before, what int32 }

// A frame is a call that waits for its callee.
type frame struct{ call, pc, path, after int32 }

// A run is the search for one parse.
type run struct {
	*Program
	meter *meter.Meter
	types []tokenizer.Type // with an EOF

	frames  []frame
	calls   pages[call]
	results pages[result] // but the first of each call
	points  pages[choicePoint]
	steps   pages[step]
	memo

	free     int32 // choice points
	live     int   // how many there are in all: with none, nothing need be remembered
	furthest int32
	expected *Failure // if the run is to explain one
}

var idle = sync.Pool{New: func() any { return new(run) }}

// maxKept bounds the memory that one run hands on to the next.
const maxKept = 64 << 20

// A Path has the arms that a parse takes wherever the next token leaves several, last first.
type Path []int32

// Parse returns the path of the first parse of all of some tokens, and whether that is
// known to be the only one. Or else it says why there is none, in full unless terse is set.
func (p *Program) Parse(m *meter.Meter, types []tokenizer.Type, terse bool) (path Path, only bool, failure *Failure) {
	r, held := idle.Get().(*run), m.Memory
	r.Program, r.meter, r.expected = p, m, nil
	r.types = append(append(r.types[:0], types...), tokenizer.EOF)
	defer func() {
		r.Program, r.meter = nil, nil
		if m.Memory-held <= maxKept {
			idle.Put(r)
		}
		m.Memory = held
	}()
	if last, ok := r.search(); ok {
		return r.flatten(last), r.live == 0 && !r.merged, nil
	}
	failure = &Failure{At: int(r.furthest)}
	if !terse {
		m.Memory = held
		m.Restart()
		r.explain(failure)
	}
	return nil, false, failure
}

func (r *run) reset() {
	r.calls.reset()
	r.results.reset()
	r.points.reset()
	r.steps.reset()
	r.memo.reset(r.meter, len(r.types))
	r.frames, r.free, r.live, r.furthest = r.frames[:0], 0, 0, 0
}

// stepsPerCheck instructions are run between two looks at the meter.
const stepsPerCheck = 1024

// search returns the last step of the first path. It is one loop, so that the
// position, the path and the call stay in registers.
func (r *run) search() (path int32, ok bool) {
	r.reset()
	m, code, types, wild := r.meter, r.code, r.types, r.wild()
	id := r.calls.add(m, call{reach: -1, first: result{end: -1}})
	current, pc, pos, fuel := r.calls.at(id), r.rules[0].skip, int32(0), stepsPerCheck
	for {
		fuel--
		if fuel <= 0 {
			m.Pos, m.Rule = int(pos), r.rules[current.rule].name
			m.Step(stepsPerCheck)
			fuel = stepsPerCheck
		}
		i, next := &code[pc], types[pos]
		var callee, after int32 // to take a result from
		switch {
		case i.join && (current.waiting != 0 || pos <= current.reach) && r.revisits(id, current, pc, pos):
			goto fail
		case next == wild && i.op != opChoice && i.op != opReturn:
			if !r.note(pc) {
				goto fail
			}
			pc = i.skip
			continue
		}
		switch i.op {
		case opToken, opTokens:
			if i.op == opToken && int32(next) != i.arg || i.op == opTokens && !r.first(pc).has(next) {
				goto fail
			}
			pos++
			pc, r.furthest = i.skip, max(r.furthest, pos)
		case opEnd:
			if next != tokenizer.EOF {
				goto fail
			}
			pc = i.skip
		case opJump:
			pc = r.rules[i.arg].skip
		case opChoice:
			t := r.tableOf(i.arg)
			if t.byType[next] == 0 {
				goto fail
			}
			o := &t.options[t.byType[next]]
			if o.others != 0 {
				r.wait(current, choicePoint{pc: pc, path: path, place: pos, after: o.others})
				path = r.steps.add(m, step{path, o.arm})
			}
			pc = o.skip
		case opCall:
			callee, after = r.find(^i.arg, 0, pos), -1
			if callee != 0 {
				goto take
			}
			r.suspend(frame{id, pc, path, -1})
			id = r.calls.add(m, call{rule: i.arg, reach: -1, first: result{end: -1}})
			if r.live > 0 {
				r.file(m, ^i.arg, id, pos)
			}
			current, pc, path = r.calls.at(id), r.rules[i.arg].skip, 0
		case opReturn:
			if !r.follow(current.rule).has(next) || (current.waiting != 0 || pos <= current.reach) && r.revisits(id, current, 0, pos) {
				goto fail
			}
			if len(r.frames) == 0 {
				return path, true
			}
			f, returned := r.resume(), current
			after = r.store(returned, f.after, result{end: pos, path: path})
			callee, id, current = id, f.call, r.calls.at(f.call)
			if returned.waiting != 0 {
				r.wait(current, choicePoint{pc: f.pc, path: f.path, place: callee, after: after})
			} else if r.live == 0 && r.entries.len == 0 {
				r.calls.len = callee - 1 // nothing refers to it
			}
			pc, path = code[f.pc].skip, r.join(f.path, path)
		}
		continue

	fail:
		for current.waiting == 0 {
			if len(r.frames) == 0 {
				return 0, false
			}
			id = r.resume().call
			current = r.calls.at(id)
		}
		{
			point := r.backtrack(current)
			pc, path = point.pc, point.path
			if code[pc].op == opChoice {
				o := &r.tableOf(code[pc].arg).options[point.after]
				if o.others != 0 {
					point.after = o.others
					r.wait(current, point)
				}
				pc, pos, path = o.skip, point.place, r.steps.add(m, step{path, o.arm})
				continue
			}
			callee, after = point.place, point.after
		}

	take:
		c := r.calls.at(callee)
		number, found := r.resultAfter(c, after)
		if found == nil {
			if c.waiting != 0 { // it may yet have one
				r.suspend(frame{id, pc, path, after})
				id, current = callee, c
			}
			fuel--
			goto fail
		}
		if found.next != 0 || c.waiting != 0 {
			r.wait(current, choicePoint{pc: pc, path: path, place: callee, after: number})
		}
		pc, pos, path = code[pc].skip, found.end, r.join(path, found.path)
	}
}

func (r *run) suspend(f frame) {
	if len(r.frames) == cap(r.frames) {
		r.frames = meter.Grow(r.meter, r.frames, 1)
	}
	r.frames = append(r.frames, f)
	r.meter.Nest(len(r.frames))
}

func (r *run) resume() frame {
	f := r.frames[len(r.frames)-1]
	r.frames = r.frames[:len(r.frames)-1]
	return f
}

func (r *run) wait(c *call, point choicePoint) {
	r.live++
	point.below, c.waiting = c.waiting, r.free
	if r.free == 0 {
		c.waiting = r.points.add(r.meter, point)
		return
	}
	slot := r.points.at(r.free)
	r.free, *slot = slot.below, point
}

func (r *run) backtrack(c *call) choicePoint {
	r.live--
	slot := r.points.at(c.waiting)
	point := *slot
	slot.below, r.free, c.waiting = r.free, c.waiting, point.below
	return point
}

func (r *run) resultOf(c *call, number int32) *result {
	if number == 0 {
		return &c.first
	}
	return r.results.at(number)
}

// resultAfter returns the result after one, or the first after -1. It returns nil if none is stored.
func (r *run) resultAfter(c *call, after int32) (int32, *result) {
	if after < 0 && c.first.end >= 0 {
		return 0, &c.first
	}
	if after < 0 || r.resultOf(c, after).next == 0 {
		return 0, nil
	}
	number := r.resultOf(c, after).next
	return number, r.results.at(number)
}

// store adds a result after the last, and returns its number.
func (r *run) store(c *call, last int32, found result) int32 {
	if last < 0 {
		c.first = found
		return 0
	}
	number := r.results.add(r.meter, found)
	r.resultOf(c, last).next = number
	return number
}

// join returns a path, and then that of a callee.
func (r *run) join(path, callee int32) int32 {
	if path == 0 || callee == 0 {
		return path | callee
	}
	return r.steps.add(r.meter, step{path, ^callee})
}

func (r *run) flatten(last int32) (path Path) {
	for todo := []int32{last}; len(todo) > 0; {
		at := todo[len(todo)-1]
		if at == 0 {
			todo = todo[:len(todo)-1]
			continue
		}
		s := r.steps.at(at)
		todo[len(todo)-1] = s.before
		if s.what < 0 {
			todo = append(todo, ^s.what)
		} else {
			path = meter.Append(r.meter, path, s.what)
		}
	}
	return slices.Clip(path)
}
