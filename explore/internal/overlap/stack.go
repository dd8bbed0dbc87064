package overlap

import "github.com/ambi/ambi/internal/cfg"

// A stack is a sequence of parts that are still to match. Equal stacks have
// one number, and 0 is the empty one.
type stack int32

// A cell is a stack, with the lengths and the first letters of its matches.
type cell struct {
	link
	min, max int32
	first    int32 // index in stacks.sets
}

type link struct {
	top  cfg.Part
	rest stack
}

type stacks struct {
	*cfg.Lengths
	cells   []cell
	numbers map[link]stack

	firsts   []int32 // by symbol
	sets     []*cfg.Set
	setBytes int
	setIndex map[string]int32
	unions   map[[2]int32]int32
}

func newStacks(l *cfg.Lengths) *stacks {
	s := &stacks{Lengths: l, cells: make([]cell, 1), numbers: map[link]stack{}, setIndex: map[string]int32{}, unions: map[[2]int32]int32{}}
	s.intern(new(cfg.Set))
	for _, set := range l.Firsts() {
		s.firsts = append(s.firsts, s.intern(set))
	}
	return s
}

func (s *stacks) intern(set *cfg.Set) int32 {
	key := string(set.AppendKey(nil))
	i, ok := s.setIndex[key]
	if !ok {
		i = int32(len(s.sets))
		s.sets, s.setIndex[key] = append(s.sets, set), i
		s.setBytes += 96 + 32*set.Size()
	}
	return i
}

func (s *stacks) union(a, b int32) int32 {
	i, ok := s.unions[[2]int32{a, b}]
	if !ok {
		set := new(cfg.Set)
		set.Include(s.sets[a])
		set.Include(s.sets[b])
		i = s.intern(set)
		s.unions[[2]int32{a, b}] = i
	}
	return i
}

func (s *stacks) meet(a, b int32) bool { return s.sets[a].Meets(s.sets[b]) }

func (s *stacks) push(top cfg.Part, rest stack) stack {
	n, ok := s.numbers[link{top, rest}]
	if ok {
		return n
	}
	below := s.cells[rest]
	c := cell{link{top, rest}, cfg.Plus(s.MinOf(top), below.min), min(s.Max[top.Symbol]+below.max, cfg.Infinite), s.firsts[top.Symbol]}
	if top.Optional {
		c.first = s.union(c.first, below.first)
	}
	n = stack(len(s.cells))
	s.cells, s.numbers[c.link] = append(s.cells, c), n
	return n
}

func (s *stacks) of(parts []cfg.Part) (n stack) {
	for i := len(parts) - 1; i >= 0; i-- {
		n = s.push(parts[i], n)
	}
	return n
}

func (s *stacks) join(upper, lower stack) stack {
	if upper == 0 || lower == 0 {
		return upper + lower
	}
	c := s.cells[upper]
	return s.push(c.top, s.join(c.rest, lower))
}

// after returns the stack whose top is the next to open n, if that of n is
// left out, or 0 if it cannot be.
func (s *stacks) after(n stack) stack {
	if c := &s.cells[n]; c.top.Optional {
		return c.rest
	}
	return 0
}

// mayAgree reports whether upper on lower, and other, may begin alike or end.
// It spares joining most of the stacks that could not.
func (s *stacks) mayAgree(upper, lower, other stack) bool {
	u, l, o := &s.cells[upper], &s.cells[lower], &s.cells[other]
	return o.min == 0 || s.meet(u.first, o.first) || u.min == 0 && (l.min == 0 || s.meet(l.first, o.first))
}
