package explore

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/explore/internal/view"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/nd"
)

// LargestSize is the largest size that [Language.Random] may be asked for.
const LargestSize = 100_000

// Random returns a sentence drawn by r whose length is near size, as far as the
// language allows. Every alternative has a chance at the sizes that suit it;
// the sentences of one length are not equally likely.
//
// Blanks come where the parser needs them and, unless the language is Tidy, now
// and then elsewhere. The error is an [ErrNoSentence], an [ErrGaveUp], or that of
// a run of the parser.
func (l *Language[I, T]) Random(r *rand.Rand, size int) (I, error) {
	codes, err := l.random(r, size, l.patience(), l.tidy())
	return l.view.Write(codes), err
}

func (l *Language[I, T]) random(r *rand.Rand, size, patience int, tidy bool, opts ...nd.RunOption) ([]rune, error) {
	noBlanks, start := l.view.NoBlanks, l.view.Start.Symbol
	switch least := noBlanks.Min[start]; {
	case size < 0 || size > LargestSize:
		return nil, fmt.Errorf("the size of a sentence must be from 0 to %d, not %d", LargestSize, size)
	case least == cfg.Infinite && l.view.Partial:
		return nil, l.gaveUp("none can be seen")
	case least == cfg.Infinite:
		return nil, ErrNoSentence
	case least > cfg.MaxSentence:
		return nil, l.tooLong()
	}
	size = min(max(size, int(noBlanks.Min[start])), int(noBlanks.Max[start]))
	d := &draft[I, T]{Language: l, r: r, patience: patience, opts: opts, grammar: noBlanks}
	repair := d.repair
	if tidy {
		d.grammar, d.kinds, repair = l.gaps().Lengths, l.gaps().Kinds, d.repairTidily
	}
	for failures := 0; d.patience > 0; failures++ {
		wanted := size
		if failures >= 4 { // perhaps the parser has none of that size
			wanted = r.IntN(size + failures)
		}
		d.tree = d.grow(start, wanted)
		if ok, err := repair(); ok || err != nil {
			return d.codes, err
		}
	}
	return nil, l.refused()
}

// A draft is a derivation on its way to being a sentence.
type draft[I, T any] struct {
	*Language[I, T]
	r        *rand.Rand
	patience int
	opts     []nd.RunOption

	grammar *cfg.Lengths             // in which nothing is skipped
	kinds   map[cfg.Symbol]view.Kind // of its gaps, if the sentence is to be tidy

	tree   cfg.Tree
	codes  []rune
	leaves []*cfg.Tree // for each of codes, where it comes from
}

// grow returns the first derivation that is near size, or the nearest of several.
func (d *draft[I, T]) grow(s cfg.Symbol, size int) (best cfg.Tree) {
	miss := func(t cfg.Tree) int { return max(t.Length-size, size-t.Length) }
	best = d.grammar.Grow(d.r, s, size)
	for try := 0; try < 16 && miss(best) > size/8; try++ {
		if t := d.grammar.Grow(d.r, s, size); miss(t) < miss(best) {
			best = t
		}
	}
	return best
}

// A leaf that skips blanks has one if its Choice is a multiple of this.
const blankOdds = 8

func (d *draft[I, T]) write() {
	d.codes, d.leaves = d.codes[:0], d.leaves[:0]
	for leaf := range d.tree.Leaves {
		kind, isGap := d.kinds[leaf.Symbol]
		switch blank, isSkip := d.view.Blanks[leaf.Symbol]; {
		case isGap && leaf.Choice == 0:
			d.codes = append(d.codes, d.plainBlank(kind)...)
		case isSkip && leaf.Choice%blankOdds == 0:
			d.writeBlank(blank, leaf.Choice)
		default:
			d.codes = d.view.AppendCodes(d.codes, leaf)
		}
		for len(d.leaves) < len(d.codes) {
			d.leaves = append(d.leaves, leaf)
		}
	}
}

// writeBlank writes the plainest blank for choice 0, and otherwise a random one.
func (d *draft[I, T]) writeBlank(blank cfg.Symbol, choice uint64) {
	if d.normal().Min[blank] > cfg.MaxSentence {
		return
	}
	if choice == 0 {
		d.codes = append(d.codes, d.shortest(blank)...)
		return
	}
	r := rand.New(rand.NewPCG(choice, 0))
	tree := d.view.Grow(r, blank, 1+r.IntN(2)*r.IntN(6))
	d.codes = d.view.AppendCodes(d.codes, &tree)
}

// repair changes the draft where the parser refuses it, until it is a sentence or
// stops getting better. Starting afresh would not do: a long sentence has too
// many places to go wrong.
func (d *draft[I, T]) repair() (ok bool, err error) {
	const maxStalls = 24
	longest := 2*d.tree.Length + 16 // since each part that is grown again may come out larger
	for stalls, fewestLeft := 0, cfg.Infinite; stalls < maxStalls && d.patience > 0 && d.tree.Length <= longest; stalls++ {
		d.write()
		refusal, err := d.refusal(d.view.Write(d.codes), d.opts...)
		if refusal == nil {
			return err == nil, err
		}
		// A long sentence may need repairs all along, and is charged as a short one.
		d.patience -= 50 + min(len(d.codes), 500)
		at := d.place(refusal)
		if left := len(d.codes) - at; left < fewestLeft {
			fewestLeft, stalls = left, 0
		}
		if len(d.codes) == 0 {
			break
		}
		at = min(at, len(d.codes)-1)
		if stalls%4 != 0 || !d.separate(at) {
			d.regrow(d.leaves[max(at-d.r.IntN(1+stalls), 0)], d.r.IntN(2+stalls))
		}
	}
	return false, nil
}

// place returns the index in codes of where a refusal points.
func (d *draft[I, T]) place(refusal *nd.SyntaxError) int {
	if d.view.IsLexed() {
		return d.view.TokensBefore(d.view.Write(d.codes), refusal.Offset)
	}
	if !d.view.IsText() {
		if refusal.Line > 0 { // it points into the text of a sample
			return d.r.IntN(len(d.codes) + 1)
		}
		return refusal.Offset
	}
	at := 0
	for offset := 0; offset < refusal.Offset; at++ {
		offset += max(utf8.RuneLen(d.codes[at]), 1) // or it is a byte
	}
	return at
}

// separate puts a blank in the two gaps before the code at index at, and in the
// one after, in case tokens have run together. It reports whether that was new.
func (d *draft[I, T]) separate(at int) (changed bool) {
	var gaps []*cfg.Tree
	passed := false
	for leaf := range d.tree.Leaves {
		_, isGap := d.kinds[leaf.Symbol]
		if _, isSkip := d.view.Blanks[leaf.Symbol]; isSkip || isGap {
			gaps = append(gaps, leaf)
			if passed {
				break
			}
		}
		passed = passed || leaf == d.leaves[at]
	}
	for _, gap := range gaps[max(len(gaps)-3, 0):] {
		changed, gap.Choice = changed || gap.Choice != 0, 0
	}
	return changed
}

// regrow replaces the subtree that is so many sizes above leaf.
func (d *draft[I, T]) regrow(leaf *cfg.Tree, up int) {
	path := pathTo(&d.tree, leaf)
	slices.Reverse(path)
	path = slices.CompactFunc(path, func(a, b *cfg.Tree) bool { return a.Length == b.Length })
	t := path[max(len(path)-1-up, 0)]
	if up == 0 {
		t = leaf
	}
	length := t.Length
	*t = d.grammar.Grow(d.r, t.Symbol, length)
	for _, above := range pathTo(&d.tree, t)[1:] {
		above.Length += t.Length - length
	}
}

// pathTo returns the trees from target up to t, or nil.
func pathTo(t, target *cfg.Tree) []*cfg.Tree {
	if t == target {
		return []*cfg.Tree{t}
	}
	for i := range t.Kids {
		if path := pathTo(&t.Kids[i], target); path != nil {
			return append(path, t)
		}
	}
	return nil
}
