package chart

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
)

// When every prefix of a left-recursive list is a result, each step down the
// left edge has a set of ends that is one shorter than the last. To make each
// anew would take quadratic time. But those sets are ranges: runs of
// consecutive ends of their node. So what a step does to all of a node's ends
// is worked out once, and a range is then only a slice of that.

// minRange is the length from which that pays. It is small enough that the
// properties, on their short inputs, come this way too.
const minRange = 3

// An image is what one step makes of all the ends of a node at some start.
type image struct {
	ends   []int32
	usable bool
}

type imageKey struct{ parent, kid, start int32 }

// endRange returns where g's ends are among all those of its node, if they are
// consecutive there.
func (w *Walker) endRange(g goal, start int32) (from, to int, ok bool) {
	at := g.ends.at
	if len(at) < minRange || g.ends.weights != nil || g.ban != nil {
		return 0, 0, false
	}
	all := w.chart.from(g.node, start)
	from = indexOfEnd(all, at[0])
	to = from + len(at)
	return from, to, to <= len(all) && all[to-1].end == at[len(at)-1]
}

func (w *Walker) image(key imageKey, work func() image) image {
	found, ok := w.images[key]
	if !ok {
		found = work()
		if w.images == nil {
			w.images = map[imageKey]image{}
		}
		w.images[key], w.imageBytes = found, w.imageBytes+meter.Bytes(found.ends)
	}
	return found
}

// narrowRange is narrow for an arm of a choice, if the choice has a range.
func (w *Walker) narrowRange(choice goal, arm *plan.Node, start int32) (ends, bool) {
	if _, _, ok := w.endRange(choice, start); !ok {
		return ends{}, false
	}
	whole := w.image(imageKey{choice.node.ID, arm.ID, start}, func() (im image) {
		for _, e := range w.chart.from(arm, start) {
			w.meter().Step(1)
			if w.chart.find(choice.node, start, e.end) != none {
				im.ends = append(im.ends, e.end)
			}
		}
		return im
	}).ends
	at := choice.ends.at
	from, _ := slices.BinarySearch(whole, at[0])
	to, _ := slices.BinarySearch(whole, at[len(at)-1]+1)
	return ends{at: whole[from:to:to], shared: true}, true
}

// splitPointsOfRange is splitPoints, if the Seq has a range, and one split point for each of
// its ends, in rising order.
func (w *Walker) splitPointsOfRange(g goal, start int32) (ends, bool) {
	from, to, ok := w.endRange(g, start)
	if !ok {
		return ends{}, false
	}
	whole := w.image(imageKey{g.node.ID, -1, start}, func() image {
		im := image{usable: true}
		for i, e := range w.chart.from(g.node, start) {
			w.chart.parts(w.meter(), e.item, func(first, _ ref) { im.ends = append(im.ends, w.chart.items[first].end) })
			if len(im.ends) != i+1 || i > 0 && im.ends[i] <= im.ends[i-1] {
				return image{}
			}
		}
		return im
	})
	if !whole.usable {
		return ends{}, false
	}
	return ends{at: whole.ends[from:to:to], shared: true}, true
}
