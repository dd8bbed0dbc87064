package explore

import (
	"cmp"
	"hash/maphash"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/nd"
)

// NearMiss returns an input that is not a sentence, but is one slip from a
// random one of about size: something is left out, added, doubled, replaced or
// swapped, or the end is cut off. It is an [ErrGaveUp] if all such inputs that
// it tries parse.
func (l *Language[I, T]) NearMiss(r *rand.Rand, size int) (miss I, err error) {
	for patience := l.patience(); patience > 0; {
		codes, err := l.random(r, size, l.patience(), l.tidy())
		if err != nil {
			return miss, err
		}
		for range 8 {
			input := l.view.Write(l.slip(r, slices.Clone(codes)))
			if refusal, err := l.refusal(input); refusal != nil || err != nil {
				return input, err
			}
			patience -= 200 + 20*len(codes)
		}
	}
	return miss, l.gaveUp("the parser accepts every slip that was tried")
}

func (l *Language[I, T]) slip(r *rand.Rand, codes []rune) []rune {
	var stray []rune
	if n := len(l.view.Members); n > 0 && (!l.view.IsText() || r.IntN(8) > 0) {
		stray = []rune{l.view.Plainest(r.IntN(n))}
	} else if l.view.IsText() {
		stray = []rune{r.Int32N(0x100)}
	}
	kind := r.IntN(6)
	if len(codes) == 0 || kind == 0 {
		return slices.Insert(codes, r.IntN(len(codes)+1), stray...)
	}
	switch at := r.IntN(len(codes)); kind {
	case 1:
		return slices.Delete(codes, at, at+1)
	case 2:
		return slices.Insert(codes, at, codes[at])
	case 3:
		return slices.Replace(codes, at, at+1, stray...)
	case 4:
		slices.Reverse(codes[at:min(at+2, len(codes))])
		return codes
	default:
		return codes[:at]
	}
}

// Smaller yields sentences that are like input, but shorter or of plainer
// characters, the boldest changes first. To take one again and again always
// comes to an end, which makes it a shrinker for property tests.
func (l *Language[I, T]) Smaller(input I) iter.Seq[I] {
	return func(yield func(I) bool) {
		codes, write := l.view.Read(input)
		for edit := range l.edits(codes) {
			smaller := write(edit)
			if refusal, err := l.refusal(smaller, nd.MaxSteps(stepsPerCandidate)); refusal == nil && err == nil && !yield(smaller) {
				return
			}
		}
	}
}

// stepsPerCandidate bounds a run of the parser on one of many inputs.
const stepsPerCandidate = 20_000_000

// An edit puts other codes in the place of a span.
type edit struct {
	start, end int
	with       []rune
}

// edits yields simpler forms of codes, of which many are sentences. Few come twice.
func (l *Language[I, T]) edits(codes []rune) iter.Seq[[]rune] {
	return func(yield func([]rune) bool) {
		seen, seed := map[uint64]bool{}, maphash.MakeSeed()
		for _, edits := range []iter.Seq[edit]{l.prunings(codes), cuts(len(codes)), l.respellings(codes)} {
			for e := range edits {
				edited := slices.Concat(codes[:e.start], e.with, codes[e.end:])
				if hash := maphash.String(seed, string(edited)); !seen[hash] {
					seen[hash] = true
					if !yield(edited) {
						return
					}
				}
			}
		}
	}
}

// prunings replace a phrase by the shortest of its kind, by nothing, or by a
// phrase of its kind from within it.
func (l *Language[I, T]) prunings(codes []rune) iter.Seq[edit] {
	return func(yield func(edit) bool) {
		const maxSteps, maxWithin = 2_000_000, 8
		letters := make([]int, len(codes))
		for i, code := range codes {
			letters[i] = l.view.Letter(code)
		}
		spans := l.normal().Spans(letters, maxSteps)
		slices.SortStableFunc(spans, func(a, b cfg.Span) int { return cmp.Compare(b.End-b.Start, a.End-a.Start) })
		kinds := map[cfg.Symbol][]cfg.Span{}
		for _, s := range spans {
			kinds[s.Symbol] = append(kinds[s.Symbol], s)
		}
		for _, s := range spans {
			edits := []edit{{s.Start, s.End, nil}}
			if int(l.normal().Min[s.Symbol]) < s.End-s.Start {
				edits = append(edits, edit{s.Start, s.End, l.shortest(s.Symbol)})
			}
			kinds[s.Symbol] = kinds[s.Symbol][1:]
			for _, inner := range kinds[s.Symbol] {
				if s.Start < inner.Start && inner.End <= s.End {
					edits = append(edits, edit{s.Start, s.End, codes[inner.Start:inner.End]})
					if len(edits) > maxWithin {
						break
					}
				}
			}
			for _, e := range edits {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// shortest returns the plainest codes for a shortest match of s that is not empty.
func (l *Language[I, T]) shortest(s cfg.Symbol) (codes []rune) {
	for _, t := range l.normal().AppendShortest(nil, cfg.Part{Symbol: s}) {
		codes = append(codes, l.view.Plainest(l.view.Symbols[t].Letters.Least()))
	}
	return codes
}

// cuts remove a stretch, with no regard to the grammar: halves, quarters and
// so on, and then any that is short.
func cuts(length int) iter.Seq[edit] {
	return func(yield func(edit) bool) {
		const short = 4
		for size := length; size > 0; {
			stride := size
			if size <= short {
				stride = 1
			}
			for start := 0; start+size <= length; start += stride {
				if !yield(edit{start, start + size, nil}) {
					return
				}
			}
			size = max(size/2, min(size-1, short))
		}
	}
}

// respellings replace a code by the plainest of its letter, or of one of the
// first letters if that is plainer still.
func (l *Language[I, T]) respellings(codes []rune) iter.Seq[edit] {
	return func(yield func(edit) bool) {
		const firstLetters = 4
		for i, code := range codes {
			own := l.view.Letter(code)
			for letter := 0; letter <= own; letter++ {
				if letter >= firstLetters {
					letter = own
				}
				if plain := l.view.Plainest(letter); plain != code && !yield(edit{i, i + 1, []rune{plain}}) {
					return
				}
			}
		}
	}
}
