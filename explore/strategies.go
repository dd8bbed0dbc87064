package explore

import (
	"iter"
	"slices"

	"github.com/ambi/ambi/explore/internal/overlap"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/nd"
)

// A strategy works for a turn, and reports whether it wants another.
type strategy func() (more bool)

// strategies returns the ways to search, and a function to call when done.
//
// The first is exact, and alone decides a plain context-free grammar. The next
// two can only find a sentence, and the one after them only a proof. The last
// two need no more than the parser's word, and wait until the grammar has
// turned out to say too little.
func (s *search[I, T]) strategies() (all []strategy, stop func()) {
	exact := false // the first strategy is still at work
	if grammar := cfg.WithoutLeftRecursion(s.normal()); grammar != nil {
		shortestFirst := s.shortestFirst(grammar)
		exact = true
		all = append(all, func() bool {
			exact = shortestFirst()
			return exact
		}, s.smallestCore(func() *cfg.Lengths { return grammar }))
	}
	blind := len(all) == 0 || s.view.Partial
	when := func(due func() bool, advance strategy) strategy {
		return func() bool {
			if due() {
				return advance()
			}
			return exact
		}
	}
	misled := func() bool { return blind || s.doubt < s.wanted() }
	if len(s.view.Blanks) > 0 {
		all = append(all, when(misled, s.smallestCore(func() *cfg.Lengths { return cfg.WithoutLeftRecursion(cfg.Normalize(s.view.Spaced())) })), s.withoutBlanks())
	}
	oneByOne, stop := s.oneByOne()
	return append(all,
		when(func() bool { return misled() || s.full }, s.atRandom()),
		when(func() bool { return blind || s.doubt <= s.outcome.Checked+1 }, oneByOne),
	), stop
}

// confirm reports whether the parser agrees with a witness.
func (s *search[I, T]) confirm(w overlap.Witness) bool {
	const respellings = 3
	places := w.Letters()
	codes := make([]rune, len(places))
	for i, letters := range places {
		codes[i] = s.view.Plainest(letters.Least())
	}
	for range 1 + respellings {
		if ambiguous, _ := s.try(codes); ambiguous {
			return true
		}
		for i, letters := range places {
			codes[i] = s.view.Pick(letters, s.r.Uint64())
		}
	}
	return false
}

// An overlapping is a search of the grammar, with its witnesses yet to confirm.
type overlapping struct {
	*overlap.Search
	witnesses []overlap.Witness
	memory    int
}

func newOverlapping(grammar *cfg.Lengths, byCore bool) *overlapping {
	o := &overlapping{}
	o.Search = overlap.New(grammar, byCore, func(w overlap.Witness) { o.witnesses = append(o.witnesses, w) })
	return o
}

// advance gives o a turn. It reports false if that took it over the limit on memory.
func (s *search[I, T]) advance(o *overlapping, steps int) bool {
	const maxRefused = 16 // in a turn; a misleading grammar has no end of witnesses
	s.steps += 1 + o.Advance(steps, s.wanted())
	slices.SortStableFunc(o.witnesses, func(a, b overlap.Witness) int { return a.Length - b.Length })
	for i, w := range o.witnesses {
		if w.Length < s.wanted() && i < maxRefused && s.confirm(w) {
			continue
		}
		if w.Length < s.wanted() || !s.found() {
			s.doubt = min(s.doubt, w.Length)
		}
	}
	return s.charge(o)
}

// charge counts the memory of o, and reports whether the search is within its limit.
func (s *search[I, T]) charge(o *overlapping) bool {
	s.memory += o.Memory() - o.memory
	o.witnesses, o.memory = nil, o.Memory()
	s.full = s.full || s.memory > s.MaxMemory
	return s.memory <= s.MaxMemory
}

// release gives up the memory of o.
func (s *search[I, T]) release(o *overlapping) {
	s.memory -= o.memory
	*o = overlapping{}
}

const noOverlap = "no two ways to read a rule can end together"

// shortestFirst searches the grammar in order of the length of sentences.
func (s *search[I, T]) shortestFirst(grammar *cfg.Lengths) strategy {
	o := newOverlapping(grammar, false)
	return func() bool {
		room := s.advance(o, 4*turn)
		reached := o.Reached()
		switch sure := min(reached, s.doubt); {
		case s.view.Partial || s.outcome.Checked < 0:
		case sure == cfg.Infinite && !s.found():
			s.prove(noOverlap)
		default:
			s.check(sure - 1)
		}
		if !room || reached >= s.wanted() {
			s.release(o)
			return false
		}
		return true
	}
}

// smallestCore searches a grammar for any witness, however long its context.
func (s *search[I, T]) smallestCore(grammar func() *cfg.Lengths) strategy {
	var o *overlapping
	return func() bool {
		if o == nil {
			g := grammar()
			if g == nil || s.found() {
				return false
			}
			o = newOverlapping(g, true)
		}
		if !s.found() && s.advance(o, turn) && o.Reached() < s.wanted() && o.memory < s.MaxMemory/4 {
			return true
		}
		s.release(o)
		if s.found() && s.doubt < s.wanted() {
			s.shrink()
		}
		return false
	}
}

// withoutBlanks looks for a proof in the grammar without its blanks. With them
// no terminal has a fixed length, so there are more forks, and some never close:
// in S → a S a, only the length of the last a shows where the inner S must end.
func (s *search[I, T]) withoutBlanks() strategy {
	var o *overlapping
	return func() bool {
		if o == nil {
			g := s.view.Unspaced()
			if g == nil || s.found() || s.view.Filters || g.Nullable()[g.Start.Symbol] == cfg.Several { // the normal form lacks the empty sentence
				return false
			}
			descending := cfg.WithoutLeftRecursion(cfg.Normalize(g))
			if descending == nil {
				return false
			}
			o = newOverlapping(descending, true)
		}
		s.steps += 1 + o.Advance(turn, cfg.Infinite)
		hopeful := len(o.witnesses) == 0 && !s.found() && s.charge(o) && o.memory < s.MaxMemory/4
		switch reached := o.Reached(); {
		case hopeful && reached == cfg.Infinite:
			s.prove(noOverlap)
		case hopeful && reached < cfg.MaxSentence:
			return true
		}
		s.release(o)
		return false
	}
}

// atRandom tries random sentences of growing size.
func (s *search[I, T]) atRandom() strategy {
	const maxTrials, maxSize, patience = 3000, 60, 5000
	trials := 0
	return func() bool {
		if int(s.view.Bare.Min[s.view.Start.Symbol]) >= s.wanted() {
			return false
		}
		for until := s.steps + turn; s.steps < until && trials < maxTrials && !s.found(); trials++ {
			size := s.r.IntN(min(4+trials/8, maxSize, s.wanted()))
			codes, err := s.random(s.r, size, patience, nd.Context(s.ctx), nd.MaxSteps(stepsPerCandidate))
			s.steps += 100 + 20*size
			if err != nil {
				s.steps += patience
			} else if len(codes) < s.wanted() {
				s.try(codes)
			}
		}
		if s.found() {
			s.shrink()
		}
		return trials < maxTrials && !s.found()
	}
}

// oneByOne has the parser count the parses of each sentence that is not yet checked.
func (s *search[I, T]) oneByOne() (advance strategy, stop func()) {
	next, stop := iter.Pull(func(pause func(struct{}) bool) {
		until := s.steps + turn
		goOn := func() bool {
			if s.steps < until {
				return true
			}
			defer func() { until = s.steps + turn }()
			return pause(struct{}{})
		}
		s.walk(goOn)
	})
	return func() bool {
		_, more := next()
		return more
	}, stop
}

func (s *search[I, T]) walk(goOn func() bool) {
	complete := !s.view.Partial // no sentence so far has been passed over
	for visit := range s.normal().Walk(s.outcome.Checked + 1) {
		if complete {
			s.check(visit.Length - 1)
		}
		s.steps += visit.Steps
		if visit.Length >= s.wanted() || !goOn() {
			return
		}
		if !visit.Complete {
			continue
		}
		uniform := visit.Length < s.view.Uniform
		complete = complete && (uniform || !s.view.Sampled)
		for codes := range s.spellings(visit.Letters) {
			if len(codes) >= s.wanted() {
				return
			}
			ambiguous, known := s.try(codes)
			complete = complete && known
			if ambiguous || !goOn() {
				return
			}
			if uniform || !complete {
				break
			}
		}
	}
	if complete && s.found() {
		s.check(cfg.Infinite)
	} else if complete {
		s.prove("the language is finite, and every sentence has been tried")
	}
}
