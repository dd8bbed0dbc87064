package descent

import (
	"math"
	"unsafe"

	"github.com/ambi/ambi/internal/engine/meter"
)

// pages is a list that grows without copying. Its first element is never used, so that 0 can mean none.
type pages[T any] struct {
	all  []*[pageSize]T
	len  int32
	held int32 // the latest page that the meter has been told of
}

const (
	pageBits = 10
	pageSize = 1 << pageBits
)

func (p *pages[T]) at(i int32) *T { return &p.all[i>>pageBits][i&(pageSize-1)] }

func (p *pages[T]) add(m *meter.Meter, v T) int32 {
	p.len++
	if p.len>>pageBits > p.held {
		p.turn(m)
	}
	*p.at(p.len) = v
	return p.len
}

// turn begins a page, which an earlier run may have left.
func (p *pages[T]) turn(m *meter.Meter) {
	p.held++
	m.Hold(int(unsafe.Sizeof(*p.all[0])))
	if p.len > math.MaxInt32-2*pageSize {
		m.Exceed(meter.Memory, m.Memory)
	}
	if int(p.len>>pageBits) == len(p.all) {
		p.all = append(p.all, new([pageSize]T))
	}
}

// reset empties the list, and keeps its pages.
func (p *pages[T]) reset() {
	if p.all == nil {
		p.all = append(p.all, new([pageSize]T))
	}
	p.len, p.held = 0, 0
}
