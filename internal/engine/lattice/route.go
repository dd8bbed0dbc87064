package lattice

import (
	"cmp"
	"container/heap"
	"errors"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A route has all the paths from the start of the root, or of a shared call, to
// some of its ends. It leaves out the insides of the calls that it makes.
type route struct {
	lives     ids         // from the last position that a path is at to the first
	ends      []seed      // as given, with their places
	crossings []*crossing // by the place and the vertex of their waiters
}

// A seed is a vertex that is known to be live.
type seed struct {
	pos    int
	vertex int32
	place  int       // in route.lives, once known
	of     *crossing // if it is a waiter
	weight number    // when seeking: in how many ways the parse can be finished
}

// A crossing is a live summary.
type crossing struct {
	call        *call
	summary     edge
	waiterPlace int
	end, place  int
}

// route finds the paths to some ends, which are by rising position, by going
// backwards from them. It has only the crossings that a bound keeps.
func (x *Lattice) route(ends []seed, deep bool, b bound) *route {
	r, found, firstEnd := x.recogniser, &route{ends: ends}, b.firstEnd()
	var (
		waiters  seeds
		vertices []int32
		after    *mask
		pos      int
	)
	for len(ends) > 0 || len(waiters) > 0 || after != nil {
		pos--
		if after == nil {
			pos = max(lastPosition(ends), waiters.topPosition())
		}
		place := found.lives.length
		vertices = vertices[:0]
		for ; lastPosition(ends) == pos; ends = ends[:len(ends)-1] {
			end := &ends[len(ends)-1]
			end.place, vertices = place, append(vertices, end.vertex)
		}
		for waiters.topPosition() == pos {
			waiter := waiters.pop()
			waiter.of.waiterPlace, vertices = place, append(vertices, waiter.vertex)
		}
		if len(vertices) > 1 {
			slices.Sort(vertices)
			vertices = slices.Compact(vertices)
		}
		v := r.liveOf(x.layerAt(pos), pos, after, vertices, deep)
		for _, e := range v.summaries {
			c := crossing{v.layer.callAt(e.via), e, place, pos, place}
			if c.call.start < pos && b.governs(&c) && !b.keeps(pos) {
				continue
			}
			found.crossings = append(found.crossings, new(c))
			if c.call.start < pos {
				waiters.push(seed{pos: c.call.start, vertex: e.from, of: found.crossings[len(found.crossings)-1]})
			}
			x.cross()
		}
		times := 1
		if v.before == after && len(v.seeds)+len(v.summaries) == 0 { // as in a run of blanks
			times = min(x.layers.runUpTo(pos-x.site.Pos), pos-max(lastPosition(ends), waiters.topPosition()))
		}
		found.lives.add(v.id, times)
		r.state.Meter.Step(times)
		x.hold(4 * times)
		pos, after = pos-(times-1), v.before
		if pos == x.site.Pos {
			break
		}
		if pos <= firstEnd && waiters.topPosition() == b.call.start && len(ends) == 0 {
			after = nil
		}
	}
	slices.SortFunc(found.crossings, func(a, b *crossing) int {
		return cmp.Or(a.compare(b.waiterPlace, b.summary.from), cmp.Compare(a.end, b.end))
	})
	return found
}

// errManyCrossings stops a walk that had better be bounded: see spine.
var errManyCrossings = errors.New("lattice: too many crossings")

// cross counts a crossing. Where a left-recursive list can end in many places,
// the route of each shorter list has most of the same crossings again.
func (x *Lattice) cross() {
	x.recogniser.charge(stepsPerVertex)
	x.hold(64)
	x.crossingsLeft--
	if x.crossingsLeft < 0 {
		meter.Stop(errManyCrossings)
	}
}

func lastPosition(ends []seed) int {
	if len(ends) == 0 {
		return none
	}
	return ends[len(ends)-1].pos
}

func (c *crossing) compare(place int, waiter int32) int {
	return cmp.Or(cmp.Compare(c.waiterPlace, place), cmp.Compare(c.summary.from, waiter))
}

// crossingsOf returns those of a waiter, by rising end.
func (r *route) crossingsOf(place int, waiter int32) []*crossing {
	from, _ := slices.BinarySearchFunc(r.crossings, 0, func(c *crossing, _ int) int { return c.compare(place, waiter) })
	to, _ := slices.BinarySearchFunc(r.crossings, 0, func(c *crossing, _ int) int { return c.compare(place, waiter+1) })
	return r.crossings[from:to]
}

// seeds is a heap, with the last position on top.
type seeds []seed

func (s seeds) Len() int           { return len(s) }
func (s seeds) Less(i, j int) bool { return s[i].pos > s[j].pos }
func (s seeds) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
func (s *seeds) Push(x any)        { *s = append(*s, x.(seed)) }

// Pop returns nothing, so as not to allocate: pop has read the top already.
func (s *seeds) Pop() any {
	*s = (*s)[:len(*s)-1]
	return nil
}

func (s *seeds) push(x seed) {
	*s = append(*s, x)
	heap.Fix(s, len(*s)-1)
}

func (s *seeds) pop() seed {
	top := (*s)[0]
	heap.Pop(s)
	return top
}

func (s seeds) topPosition() int {
	if len(s) == 0 {
		return none
	}
	return s[0].pos
}
