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
//	shortestFirst  is exact, and alone decides a plain context-free grammar
//	anyContext     can only find a sentence; a second one has a blank between all tokens
//	inSimpler      can only find a proof; one is without blanks, and one over tokens
//	atRandom       needs no more than the parser's word, and can only find a sentence
//	oneByOne       needs no more than the parser's word, and is exact but slow
//
// The second anyContext and the last two wait until the grammar has turned out to
// say too little.
func (s *search[I, T]) strategies() (all []strategy, stop func()) {
	grammar := cfg.WithoutLeftRecursion(s.normal())
	exactIsRunning := grammar != nil
	if grammar != nil {
		shortestFirst := s.shortestFirst(grammar)
		all = append(all, func() bool {
			exactIsRunning = shortestFirst()
			return exactIsRunning
		}, s.anyContext(func() *cfg.Lengths { return grammar }))
	}
	// A strategy that is not due waits for as long as the exact search runs.
	when := func(due func() bool, advance strategy) strategy {
		return func() bool {
			if due() {
				return advance()
			}
			return exactIsRunning
		}
	}
	incomplete := grammar == nil || s.view.Partial
	unreliable := func() bool { return incomplete || s.unconfirmed < s.lengthBound() }
	if len(s.view.Blanks) > 0 {
		withOneBlank := func() *cfg.Lengths { return cfg.WithoutLeftRecursion(cfg.Normalize(s.view.WithOneBlank())) }
		all = append(all, when(unreliable, s.anyContext(withOneBlank)), s.inSimpler(s.view.WithoutBlanks), s.inSimpler(s.view.OverTokens))
	}
	oneByOne, stop := s.oneByOne()
	return append(all,
		when(func() bool { return unreliable() || s.outOfMemory }, s.atRandom()),
		when(func() bool { return incomplete || s.unconfirmed <= s.outcome.Checked+1 }, oneByOne),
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

// An overlapSearch is a search of the grammar, with its witnesses yet to confirm.
type overlapSearch struct {
	*overlap.Search
	witnesses []overlap.Witness
	memory    int
}

func newOverlapSearch(grammar *cfg.Lengths, byCore bool) *overlapSearch {
	o := &overlapSearch{}
	o.Search = overlap.New(grammar, byCore, func(w overlap.Witness) { o.witnesses = append(o.witnesses, w) })
	return o
}

// advance gives o a turn. It reports false if that took it over the limit on memory.
func (s *search[I, T]) advance(o *overlapSearch, steps int) bool {
	const maxRefused = 16 // in a turn; a misleading grammar has no end of witnesses
	s.steps += 1 + o.Advance(steps, s.lengthBound())
	slices.SortStableFunc(o.witnesses, func(a, b overlap.Witness) int { return a.Length - b.Length })
	for i, w := range o.witnesses {
		if w.Length < s.lengthBound() && i < maxRefused && s.confirm(w) {
			continue
		}
		if w.Length < s.lengthBound() || !s.found() {
			s.unconfirmed = min(s.unconfirmed, w.Length)
		}
	}
	return s.charge(o)
}

// charge counts the memory of o, and reports whether the search is within its limit.
func (s *search[I, T]) charge(o *overlapSearch) bool {
	s.memory += o.Memory() - o.memory
	o.witnesses, o.memory = nil, o.Memory()
	s.outOfMemory = s.outOfMemory || s.memory > s.MaxMemory
	return s.memory <= s.MaxMemory
}

// release gives up the memory of o.
func (s *search[I, T]) release(o *overlapSearch) {
	s.memory -= o.memory
	*o = overlapSearch{}
}

const noOverlap = "no two ways to read a rule can end together"

// shortestFirst searches the grammar in order of the length of sentences.
func (s *search[I, T]) shortestFirst(grammar *cfg.Lengths) strategy {
	o := newOverlapSearch(grammar, false)
	return func() bool {
		withinMemory := s.advance(o, 4*stepsPerTurn)
		reached := o.Reached()
		switch sure := min(reached, s.unconfirmed); {
		case s.view.Partial || s.outcome.Checked < 0:
		case sure == cfg.Infinite && !s.found():
			s.prove(noOverlap)
		default:
			s.markChecked(sure - 1)
		}
		if !withinMemory || reached >= s.lengthBound() {
			s.release(o)
			return false
		}
		return true
	}
}

// anyContext searches a grammar for any witness, however long its context.
func (s *search[I, T]) anyContext(grammar func() *cfg.Lengths) strategy {
	var o *overlapSearch
	return func() bool {
		if o == nil {
			g := grammar()
			if g == nil || s.found() {
				return false
			}
			o = newOverlapSearch(g, true)
		}
		if !s.found() && s.advance(o, stepsPerTurn) && o.Reached() < s.lengthBound() && o.memory < s.MaxMemory/4 {
			return true
		}
		s.release(o)
		if s.found() && s.unconfirmed < s.lengthBound() {
			s.shrink()
		}
		return false
	}
}

// inSimpler looks for a proof in a grammar, if any, that is ambiguous if the parser is.
//
// With blanks no terminal has a fixed length, so there are more forks, and some never
// close: in S → a S a, only the length of the last a shows where the inner S must end.
// And where a lexer tells a keyword from a name, their letters do not.
func (s *search[I, T]) inSimpler(grammar func() *cfg.Grammar) strategy {
	var o *overlapSearch
	return func() bool {
		if o == nil {
			g := grammar()
			if g == nil || s.found() || s.view.Filters || g.Nullable()[g.Start.Symbol] == cfg.Several { // the normal form lacks the empty sentence
				return false
			}
			rewritten := cfg.WithoutLeftRecursion(cfg.Normalize(g))
			if rewritten == nil {
				return false
			}
			o = newOverlapSearch(rewritten, true)
		}
		s.steps += 1 + o.Advance(stepsPerTurn, cfg.Infinite)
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
		if int(s.view.NoBlanks.Min[s.view.Start.Symbol]) >= s.lengthBound() {
			return false
		}
		for until := s.steps + stepsPerTurn; s.steps < until && trials < maxTrials && !s.found(); trials++ {
			size := s.r.IntN(min(4+trials/8, maxSize, s.lengthBound()))
			codes, err := s.random(s.r, size, patience, false, nd.Context(s.ctx), nd.MaxSteps(stepsPerCandidate))
			s.steps += 100 + 20*size
			if err != nil {
				s.steps += patience
			} else if len(codes) < s.lengthBound() {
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
		until := s.steps + stepsPerTurn
		goOn := func() bool {
			if s.steps < until {
				return true
			}
			defer func() { until = s.steps + stepsPerTurn }()
			return pause(struct{}{})
		}
		s.tryInOrder(goOn)
	})
	return func() bool {
		_, more := next()
		return more
	}, stop
}

// tryInOrder is the work of oneByOne. It calls goOn often, and stops if that is false.
func (s *search[I, T]) tryInOrder(goOn func() bool) {
	complete := !s.view.Partial // no sentence so far has been passed over
	for visit := range s.normal().Walk(s.outcome.Checked + 1) {
		if complete {
			s.markChecked(visit.Length - 1)
		}
		s.steps += visit.Steps
		if visit.Length >= s.lengthBound() || !goOn() {
			return
		}
		if !visit.Complete {
			continue
		}
		uniform := visit.Length < s.view.Uniform
		complete = complete && (uniform || !s.view.Sampled)
		for codes := range s.spellings(visit.Letters) {
			if len(codes) >= s.lengthBound() {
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
		s.markChecked(cfg.Infinite)
	} else if complete {
		s.prove("the language is finite, and every sentence has been tried")
	}
}
