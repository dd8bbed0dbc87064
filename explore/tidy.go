package explore

import (
	"context"
	"iter"
	"slices"

	"github.com/ambi/ambi/explore/internal/view"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/nd"
)

// tidy reports whether blanks are to be put in by the rules of [Language.Tidy].
func (l *Language[I, T]) tidy() bool { return l.Tidy && len(l.view.Blanks) > 0 }

// plainBlank returns the one way in which a tidy sentence fills a gap.
func (l *Language[I, T]) plainBlank(kind view.Kind) []rune {
	switch {
	case kind.Space != 0:
		return []rune{kind.Space}
	case l.normal().Min[kind.Blank] > cfg.MaxSentence:
		return nil
	}
	return l.shortest(kind.Blank)
}

// withBlanks returns codes with a blank in each of gaps that is to be filled.
func (l *Language[I, T]) withBlanks(codes []rune, gaps []view.Gap, fill []bool) (written []rune) {
	from := 0
	for i, gap := range gaps {
		if fill[i] && (written == nil || gap.At > from) { // an empty terminal has a gap on each side
			written = append(append(written, codes[from:gap.At]...), l.plainBlank(gap.Kind)...)
			from = gap.At
		}
	}
	return append(written, codes[from:]...)
}

// maxAdjustments limits the runs of the parser that go to the blanks of one sentence.
const maxAdjustments = 64

// spaceOut returns codes with blanks where terminals would run together, or as
// near to that as accept allows. It reports false if accept allows nothing.
func (l *Language[I, T]) spaceOut(codes []rune, gaps []view.Gap, accept func([]rune) bool) ([]rune, bool) {
	wanted := l.gaps().RunTogether(codes, gaps)
	everywhere, asFound := make([]bool, len(gaps)), make([]bool, len(gaps))
	for i, gap := range gaps {
		everywhere[i], asFound[i] = 0 < gap.At && gap.At < len(codes), gap.Filled
	}
	accepts := func(fill []bool) bool { return accept(l.withBlanks(codes, gaps, fill)) }
	if accepts(wanted) {
		return l.withBlanks(codes, gaps, wanted), true
	}
	for _, fill := range [][]bool{everywhere, asFound} {
		if slices.Equal(fill, wanted) || !accepts(fill) {
			continue
		}
		for _, alike := range l.gapsAlike(codes, gaps, func(i int) bool { return fill[i] != wanted[i] }) {
			nearer := slices.Clone(fill)
			for _, i := range alike {
				nearer[i] = wanted[i]
			}
			if accepts(nearer) {
				fill = nearer
			}
		}
		return l.withBlanks(codes, gaps, fill), true
	}
	return nil, false
}

// gapsAlike groups the indices of some gaps by the letters on either side. It
// returns at most maxAdjustments groups.
func (l *Language[I, T]) gapsAlike(codes []rune, gaps []view.Gap, include func(int) bool) (groups [][]int) {
	letter := func(at int) int {
		if at < 0 || at == len(codes) {
			return -1
		}
		return l.view.Letter(codes[at])
	}
	numbers := map[[2]int]int{}
	for i, gap := range gaps {
		if !include(i) {
			continue
		}
		sides := [2]int{letter(gap.At - 1), letter(gap.At)}
		if _, ok := numbers[sides]; !ok {
			numbers[sides], groups = len(groups), append(groups, nil)
		}
		groups[numbers[sides]] = append(groups[numbers[sides]], i)
	}
	return groups[:min(len(groups), maxAdjustments)]
}

// acceptor returns a test for spaceOut, which keeps the first error of a run in err.
func (l *Language[I, T]) acceptor(err *error, opts ...nd.RunOption) func([]rune) bool {
	opts = append(slices.Clip(opts), terse)
	return func(codes []rune) bool {
		var refusal *nd.SyntaxError
		if *err == nil {
			refusal, *err = l.refusal(l.view.Write(codes), opts...)
		}
		return *err == nil && refusal == nil
	}
}

// writings yields the sentences that codes stand for: just themselves, unless the
// language is tidy. Then they have no blanks yet, and ab may be one name or two.
func (l *Language[I, T]) writings(ctx context.Context, codes []rune) iter.Seq2[[]rune, error] {
	const maxFruitless = 1000 // divisions in a row that are refused, or look like an earlier one
	return func(yield func([]rune, error) bool) {
		var err error
		accept := l.acceptor(&err, nd.Context(ctx))
		if !l.tidy() {
			if accept(codes) || err != nil {
				yield(codes, err)
			}
			return
		}
		seen, fruitless := map[string]bool{}, 0
		for gaps := range l.gaps().Divisions(codes, cfg.Infinite) {
			written, ok := l.spaceOut(codes, gaps, accept)
			fruitless++
			if err != nil || ok && !seen[string(written)] {
				seen[string(written)], fruitless = true, 0
				if !yield(written, err) || err != nil {
					return
				}
			}
			if fruitless > maxFruitless {
				return
			}
		}
	}
}

// gapsOfTree returns the draft without blanks, its gaps, and the leaf of each.
func (d *draft[I, T]) gapsOfTree() (codes []rune, gaps []view.Gap, leaves []*cfg.Tree) {
	for leaf := range d.tree.Leaves {
		if kind, ok := d.gaps().Kinds[leaf.Symbol]; ok {
			gaps, leaves = append(gaps, view.Gap{Kind: kind, At: len(codes), Filled: leaf.Choice == 0}), append(leaves, leaf)
		}
		codes = d.view.AppendCodes(codes, leaf)
	}
	return codes, gaps, leaves
}

// repairTidily is [draft.repair], after which it takes out the blanks that were not needed.
func (d *draft[I, T]) repairTidily() (ok bool, err error) {
	codes, gaps, leaves := d.gapsOfTree()
	for i, together := range d.gaps().RunTogether(codes, gaps) {
		if together {
			leaves[i].Choice = 0
		}
	}
	if ok, err := d.repair(); !ok {
		return false, err
	}
	codes, gaps, _ = d.gapsOfTree()
	parses := d.acceptor(&err, d.opts...)
	d.codes, ok = d.spaceOut(codes, gaps, func(codes []rune) bool { return slices.Equal(codes, d.codes) || parses(codes) })
	return ok, err
}

// tidySentence spaces out the outcome's sentence, as far as it stays ambiguous.
func (s *search[I, T]) tidySentence() {
	const maxSteps = 2_000_000 // a fraction of a second
	o := &s.outcome
	found, _ := s.view.Read(o.Sentence)
	isAmbiguous := func(codes []rune) bool {
		count, finite, err := s.count(context.Background(), codes) // the search's may have ended
		return err == nil && finite != o.Cyclic && (!finite || count.Cmp(one) > 0)
	}
	for gaps := range s.gaps().Divisions(found, maxSteps) {
		codes, gaps := s.gaps().Strip(found, gaps)
		if written, ok := s.spaceOut(codes, gaps, isAmbiguous); ok {
			o.Sentence, o.Length = s.view.Write(written), min(o.Length, len(written))
			o.Shortest = o.Checked == o.Length-1
		}
		return
	}
}
