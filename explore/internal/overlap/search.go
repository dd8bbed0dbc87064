// Package overlap finds the shortest ambiguous sentences of a grammar.
//
// Two parses of a sentence agree from the root down to some symbol, and part
// there: by two of its rules, or by one rule whose parts divide the text in two
// ways (the vertical and horizontal ambiguity of Brabrand, Giegerich and
// Møller). Each such fork is a pair of stacks of parts, and its core is a text
// that both match. The sentence is that core in the symbol's shortest context.
//
// The search runs the two stacks side by side, and forgets the text behind
// them. When their tops are X and Y it asks how X and Y overlap: in what ways
// one can match a text that begins a match of the other, and what stack of the
// other is then left over. That question is worked out once, by the same means,
// and its answers go to all who ask. So an expression in brackets is one step
// however many forms it has, and most questions have just a few answers.
//
// Take S → A B, A → a | a a, B → a | a a. The rule of S has a fork at A, which
// may end in two places. So the search asks how A overlaps itself, and one answer
// is the text a, with a left over on one side. That makes the stacks B and a B.
// Both match a a, so the core is a a a.
//
// Pairs are taken in order of the shortest sentence that they could be part
// of, as in Knuth's generalisation of Dijkstra's algorithm. When that length
// reaches n, no shorter sentence has been missed. If the pairs run out and no
// fork has closed, the grammar is unambiguous. That needs no bound on
// lookahead, and it needs no left recursion: see [cfg.WithoutLeftRecursion].
package overlap

import "github.com/ambi/ambi/internal/cfg"

// A pair is two stacks that have matched the same text, on behalf of a question.
// If one is empty, the pair is an answer.
type pair struct {
	question    int32
	left, right stack
}

// An entry is a pair, with the shortest known way to it: the text of the
// entry before, and then that of an answer. Entry 0 has no text.
type entry struct {
	pair
	length         int32
	before, answer int32
}

// A question asks how two symbols overlap or, for a fork, how its stacks can
// end together.
type question struct {
	symbols  [2]cfg.Symbol
	contexts [2]int32
	fork     *fork
	closed   bool // its one answer was known at once

	answers []int32
	askers  []asker
}

// An asker is an entry that waits for answers, with its stacks less their tops.
type asker struct {
	entry       int32
	left, right stack
	swapped     bool // its left is the question's right
	splitting   bool // it wants only answers with something left over
}

// A Search is the state of one search.
type Search struct {
	*stacks
	found    func(Witness)
	byCore   bool
	anywhere *cfg.Contexts
	visible  *cfg.Contexts // not within a OneMatch symbol, where parses cannot differ
	heights  []int32
	lasts    []*cfg.Set

	entries   []entry
	best      map[pair]int32
	questions []question
	asked     map[[2]cfg.Symbol]int32
	forks     []fork // not yet opened, the longest first

	queue   [][]int32 // entries, by the least length of a sentence
	level   int       // no queue below this has any
	dropped bool      // a pair was too long for the queue
	askers  int
	steps   int
}

// New starts a search of a normal grammar without left recursion. It calls found with
// each witness, though not in order of length. With byCore it goes by the length of
// cores alone, which finds those in long contexts sooner.
func New(l *cfg.Lengths, byCore bool, found func(Witness)) *Search {
	s := &Search{
		stacks: newStacks(l), found: found, byCore: byCore,
		anywhere: l.Contexts(nil), visible: l.Contexts(func(d *cfg.Definition) bool { return d.OneMatch }),
		heights: l.Heights(), lasts: l.Lasts(),
		entries: make([]entry, 1), best: map[pair]int32{}, asked: map[[2]cfg.Symbol]int32{},
	}
	s.listForks()
	return s
}

// Reached returns a length such that, if a shorter sentence is ambiguous, a
// witness no longer than it has been found. It is cfg.Infinite when nothing is
// left to try.
func (s *Search) Reached() int {
	for s.level < len(s.queue) && len(s.queue[s.level]) == 0 {
		s.level++
	}
	reached := cfg.Infinite
	if s.level < len(s.queue) {
		reached = s.level
	} else if s.dropped {
		reached = cfg.MaxSentence
	}
	if n := len(s.forks); n > 0 {
		reached = min(reached, int(s.forks[n-1].least))
	}
	return reached
}

// Memory estimates the bytes that the search holds, with the slack in its tables.
func (s *Search) Memory() int {
	return 72*len(s.entries) + 72*len(s.cells) + 24*s.askers + 160*len(s.questions) +
		s.setBytes + 32*(len(s.unions)+len(s.queue))
}

// Advance works for about steps, or until it has reached length, and returns
// the steps taken.
func (s *Search) Advance(steps, length int) int {
	for s.steps = 0; s.steps < steps; s.steps++ {
		reached := s.Reached()
		if reached >= min(length, cfg.MaxSentence) {
			break
		}
		if n := len(s.forks) - 1; n >= 0 && int(s.forks[n].least) == reached {
			f := &s.forks[n]
			s.forks = s.forks[:n]
			s.open(f)
			continue
		}
		waiting := s.queue[reached]
		next := waiting[0]
		s.queue[reached] = waiting[1:]
		if s.best[s.entries[next].pair] == next {
			s.expand(next)
		}
	}
	return s.steps
}

// add queues e, unless it is hopeless or no shorter than a known way to its pair.
func (s *Search) add(e entry) {
	s.steps++
	q := &s.questions[e.question]
	if q.symbols[0] == q.symbols[1] && e.left > e.right {
		e.left, e.right = e.right, e.left
	}
	left, right := &s.cells[e.left], &s.cells[e.right]
	if q.fork != nil && left.min == 0 && right.min == 0 {
		s.report(e)
	}
	if s.hopeless(q, left, right) {
		return
	}
	if known, ok := s.best[e.pair]; ok && s.entries[known].length <= e.length {
		return
	}
	least := int(cfg.Plus(e.length, max(cfg.Plus(q.contexts[0], left.min), cfg.Plus(q.contexts[1], right.min))))
	if least >= cfg.MaxSentence {
		s.dropped = true
		return
	}
	for len(s.queue) <= least {
		s.queue = append(s.queue, nil)
	}
	s.best[e.pair] = s.record(e)
	s.queue[least] = append(s.queue[least], int32(len(s.entries)-1))
	s.level = min(s.level, least)
}

// hopeless reports whether two stacks cannot lead to what q asks for. Those of a
// fork must end together. For any other question it is enough that one ends.
func (s *Search) hopeless(q *question, left, right *cell) bool {
	if q.fork != nil {
		return left.min > right.max || right.min > left.max || !s.meet(left.first, right.first)
	}
	return left.min > 0 && right.min > 0 && !s.meet(left.first, right.first)
}

func (s *Search) record(e entry) int32 {
	s.entries = append(s.entries, e)
	return int32(len(s.entries) - 1)
}

// expand hands entry n to those who wait, if it is an answer. Otherwise it asks
// how the symbols overlap that its two stacks may begin with.
func (s *Search) expand(n int32) {
	e := s.entries[n]
	if e.left == 0 || e.right == 0 {
		q := &s.questions[e.question]
		q.answers = append(q.answers, n)
		for _, a := range q.askers {
			s.resume(a, n)
		}
		return
	}
	if l, r := s.cells[e.left], s.cells[e.right]; l.top == r.top && l.top.Optional && s.Symbols[l.top.Symbol].OneMatch {
		s.add(entry{pair{e.question, l.rest, r.rest}, e.length, n, 0}) // it is empty for both, or for neither
		s.ask(l.top.Symbol, r.top.Symbol, asker{entry: n, left: l.rest, right: r.rest})
		return
	}
	if s.questions[e.question].fork == nil {
		if s.cells[e.left].min == 0 {
			s.add(entry{pair{e.question, 0, e.right}, e.length, n, 0})
		}
		if s.cells[e.right].min == 0 {
			s.add(entry{pair{e.question, e.left, 0}, e.length, n, 0})
		}
	}
	for left := e.left; left != 0; left = s.after(left) {
		l := s.cells[left]
		for right := e.right; right != 0 && s.meet(s.firsts[l.top.Symbol], s.cells[right].first); right = s.after(right) {
			if r := s.cells[right]; s.meet(s.firsts[l.top.Symbol], s.firsts[r.top.Symbol]) {
				s.ask(l.top.Symbol, r.top.Symbol, asker{entry: n, left: l.rest, right: r.rest})
			}
		}
	}
}

// ask has a resumed with each way that x and y overlap, known now or found later.
func (s *Search) ask(x, y cfg.Symbol, a asker) {
	s.steps++
	if x > y {
		x, y, a.swapped = y, x, true
	}
	n, ok := s.asked[[2]cfg.Symbol{x, y}]
	if !ok {
		n = s.newQuestion(x, y)
	}
	q := &s.questions[n]
	if !q.closed {
		q.askers = append(q.askers, a)
		s.askers++
	}
	for _, answer := range q.answers {
		s.resume(a, answer)
	}
}

// fewRules is the most rules that are tried against one another all at once.
const fewRules = 32

// newQuestion starts on a new question.
func (s *Search) newQuestion(x, y cfg.Symbol) int32 {
	n := int32(len(s.questions))
	s.asked[[2]cfg.Symbol{x, y}] = n
	s.questions = append(s.questions, question{symbols: [2]cfg.Symbol{x, y}})
	q := &s.questions[n]
	if !s.byCore {
		q.contexts = [2]int32{s.anywhere.Length[x], s.anywhere.Length[y]}
	}
	start := func(left, right []cfg.Part) { s.add(entry{pair: pair{n, s.of(left), s.of(right)}}) }
	switch rules := s.Symbols[x].Rules; {
	case s.Terminal(x) && s.Terminal(y), x == y && s.Symbols[x].OneMatch:
		q.closed, q.answers = true, []int32{s.record(entry{pair: pair{question: n}, length: s.Min[x]})}
	case x == y && len(rules) <= fewRules:
		for i, a := range rules {
			for _, b := range rules[i:] {
				start(a.Parts, b.Parts)
			}
		}
	case s.heights[x] >= s.heights[y]: // the higher may begin with the lower, and then they meet
		for _, r := range rules {
			start(r.Parts, []cfg.Part{{Symbol: y}})
		}
	default:
		for _, r := range s.Symbols[y].Rules {
			start([]cfg.Part{{Symbol: x}}, r.Parts)
		}
	}
	return n
}

// resume moves a on by an answer.
func (s *Search) resume(a asker, answer int32) {
	s.steps++
	from, by := s.entries[a.entry], s.entries[answer]
	leftOver := by.left + by.right
	next := func(left, right stack) {
		s.add(entry{pair{from.question, left, right}, cfg.Plus(from.length, by.length), a.entry, answer})
	}
	switch {
	case a.splitting:
		for ; leftOver != 0; leftOver = s.after(leftOver) {
			if c := s.cells[leftOver]; s.meet(s.firsts[c.top.Symbol], s.cells[a.left].first) {
				next(a.left, s.push(cfg.Part{Symbol: c.top.Symbol}, s.join(c.rest, a.right)))
			}
		}
	case leftOver == 0:
		next(a.left, a.right)
	default:
		symbols := s.questions[by.question].symbols
		either, onLeft := symbols[0] == symbols[1], (by.left != 0) != a.swapped
		if (either || onLeft) && s.mayAgree(leftOver, a.left, a.right) {
			next(s.join(leftOver, a.left), a.right)
		}
		if (either || !onLeft) && s.mayAgree(leftOver, a.right, a.left) {
			next(a.left, s.join(leftOver, a.right))
		}
	}
}
