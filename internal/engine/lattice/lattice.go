package lattice

import (
	"iter"
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Lattice has the layers of one node from one position on.
type Lattice struct {
	recogniser    *Recogniser
	root          *plan.Node
	site          run.Site
	layers        ids    // by position past the site
	ends          []seed // where the root can end
	cyclic        bool
	held          int
	crossingsLeft int              // that the walk for one parse may yet find
	summaries     int              // in all its layers
	spines        map[*call]*spine // nil unless its walks are bounded
}

// ids is a list that grows without being copied.
type ids struct {
	pages  [][]int32
	length int
}

const pageSize = 1 << 14

func (x *ids) at(i int) int32 { return x.pages[uint(i)/pageSize][uint(i)%pageSize] }

// add appends id so many times.
func (x *ids) add(id int32, times int) {
	for times > 0 {
		if x.length%pageSize == 0 {
			x.pages = append(x.pages, make([]int32, 0, min(4+x.length, pageSize)))
		}
		page := &x.pages[len(x.pages)-1]
		filled, n := *page, min(times, pageSize-len(*page))
		for range n {
			filled = append(filled, id)
		}
		*page, x.length, times = filled, x.length+n, times-n
	}
}

// runUpTo returns for how many places from i down, within its page, the id is the same.
func (x *ids) runUpTo(i int) (n int) {
	page := x.pages[i/pageSize][:i%pageSize+1]
	for last := len(page) - 1; n <= last && page[last-n] == page[last]; {
		n++
	}
	return n
}

// Build returns the lattice of root at a site, for the results that end before
// a symbol of follow.
func (r *Recogniser) Build(root *plan.Node, at run.Site, follow plan.Look) *Lattice {
	x := r.build(root, at, len(r.state.Input.Text))
	x.ends = slices.DeleteFunc(x.ends, func(end seed) bool { return !r.state.Allows(&follow, root, end.pos) })
	if x.cyclic && len(x.ends) > 0 {
		r.giveUp()
	}
	return x
}

func (r *Recogniser) build(root *plan.Node, at run.Site, last int) *Lattice {
	x := new(Lattice)
	r.read(root, at, last, func() visitor {
		x.Close()
		*x = Lattice{recogniser: r, root: root, site: at, crossingsLeft: math.MaxInt}
		return x.add
	})
	return x
}

func (x *Lattice) add(l *layer, pos, times int) {
	r := x.recogniser
	if l.id == 0 {
		r.hold(l.bytes())
		l.id, r.layers = int32(len(r.layers)), append(r.layers, l)
	}
	x.cyclic, x.summaries = x.cyclic || l.cyclic, x.summaries+times*int(l.summaries)
	x.hold(4 * times)
	x.layers.add(l.id, times)
	for i := 0; i < times && l.accept != none; i++ {
		x.hold(32)
		x.ends = append(x.ends, seed{pos: pos + i, vertex: l.accept})
	}
}

func (x *Lattice) hold(bytes int) {
	x.recogniser.hold(bytes)
	x.held += bytes
}

// Close gives back the memory that only this lattice needs.
func (x *Lattice) Close() {
	if x.held > 0 {
		x.hold(-x.held)
	}
}

// Accepts reports whether there is a path.
func (x *Lattice) Accepts() bool { return len(x.ends) > 0 }

// Ends yields each position at which a path ends.
func (x *Lattice) Ends() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < len(x.ends) && yield(x.ends[i].pos); i++ {
		}
	}
}

func (x *Lattice) layerAt(pos int) *layer { return x.recogniser.layers[x.layers.at(pos-x.site.Pos)] }
