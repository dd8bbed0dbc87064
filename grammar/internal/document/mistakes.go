package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// Few specifications are checked by a program, so many have a rule that cannot
// be read. What follows finds those, and reads the others.

// readPassages reads some passages, with the declarations in their blocks and in those labelled as grammar.
func (r *reader) readPassages(passages []*passage) (*syntax.File, error) {
	taken, blocks := linesOf(passages), map[int]bool{}
	for _, p := range passages {
		blocks[p.first().block] = p.first().block != 0
	}
	return r.read(filter(r.lines, func(l *line) bool {
		return taken[l] && !r.isRemark(l) || (blocks[l.block] || l.zone == labelled) && !l.inComment && directive().MatchString(l.text)
	}))
}

// isRemark reports whether l is all a comment of a kind that authors write
// whether or not their notation has it. In ABNF, # begins a list.
func (r *reader) isRemark(l *line) bool {
	return !l.inComment && (beginsWithAny(l.text, "//", "-- ") || r.notation != "abnf" && beginsWithAny(l.text, "# "))
}

// maxMistakes bounds how often a document is read.
const maxMistakes = 100

// readEach is readSound, but does not settle for a guess at ISO EBNF in which
// all from one ? to the next, with the rules between, has become prose.
func (r *reader) readEach(passages []*passage) (*syntax.File, []*passage, map[*passage]*nd.SyntaxError, error) {
	guessed := r.notation == ""
	f, sound, mistakes, err := r.readSound(passages)
	if err == nil && guessed && f.Notation == "iso" && len(doubtSwallowed(f, sound)) > 0 {
		r.notation = "w3c"
		return r.readSound(passages)
	}
	return f, sound, mistakes, err
}

// doubtSwallowed warns of the passages that f has as a part of the rule above,
// as it does after a string or a comment that is not closed.
func doubtSwallowed(f *syntax.File, passages []*passage) (doubts []syntax.Warning) {
	var ends []int
	for _, rule := range f.Rules {
		ends = append(ends, rule.At.End)
	}
	slices.Sort(ends)
	for _, p := range passages {
		i, _ := slices.BinarySearch(ends, p.first().start)
		if i == len(ends) || ends[i] > p.first().span().End {
			doubts = append(doubts, p.warning("%s is not read as a rule, but as more of what is above it", p.written))
		}
	}
	return doubts
}

// readSound reads the passages that have no syntax error, and returns them, and
// the errors of the others. The first error is final if the passages are one
// block, which is a grammar file with text around it, or if most have one.
func (r *reader) readSound(passages []*passage) (*syntax.File, []*passage, map[*passage]*nd.SyntaxError, error) {
	var first error
	mistakes, sound := map[*passage]*nd.SyntaxError{}, slices.Clone(passages)
	oneBlock := passages[0].first().block != 0 && passages[0].first().block == passages[len(passages)-1].first().block
	for len(sound) >= len(mistakes) && len(mistakes) <= maxMistakes {
		f, err := r.readPassages(sound)
		if err == nil {
			err = r.findMerged(f, sound)
		}
		mistake, isSyntax := errors.AsType[*nd.SyntaxError](err)
		if err == nil && len(mistakes) > 0 {
			f, sound = r.readmit(f, passages, mistakes)
		}
		if !isSyntax || oneBlock {
			return f, sound, mistakes, err
		}
		first = cmp.Or(first, err)
		i := blame(sound, mistake)
		mistakes[sound[i]] = mistake
		sound = slices.Delete(sound, i, i+1)
	}
	return nil, nil, nil, fmt.Errorf("%w\n  %d of what look like rules in this %s cannot be read, of which that is the first", first, len(mistakes), r.format)
}

// readmit takes the mistakes back that were found while the notation was guessed
// wrongly. The passages that have none were read as f.
func (r *reader) readmit(f *syntax.File, passages []*passage, mistakes map[*passage]*nd.SyntaxError) (*syntax.File, []*passage) {
	isSound := func(p *passage) bool { return mistakes[p] == nil }
	guessed, named := r.notation == "", reader{r.page, r.ctx, r.name, f.Notation}
	for _, p := range passages {
		mistake := mistakes[p]
		if mistake == nil || !guessed {
			continue
		}
		delete(mistakes, p)
		more, err := named.readPassages(filter(passages, isSound))
		if err == nil && r.findMerged(more, []*passage{p}) == nil {
			f, r.notation = more, named.notation
		} else {
			mistakes[p] = mistake
		}
	}
	return f, filter(passages, isSound)
}

// findMerged returns an error at a name of several words of which f has only the last,
// for then the others have gone to the rule above.
func (r *reader) findMerged(f *syntax.File, passages []*passage) error {
	for _, p := range passages {
		if f.Notation != "iso" && p.style == "=" && strings.Contains(p.name, " ") {
			end := p.first().start + p.to
			err := nd.ErrorAt(r.text, nd.Span{Start: end, End: end}, fmt.Errorf("a name in %s is one word", f.Notation))
			err.File = r.name
			return err
		}
	}
	return nil
}

// blame returns the index of the passage with a mistake. One that is found in a
// head is that the rule above is unfinished.
func blame(passages []*passage, mistake *nd.SyntaxError) int {
	i, _ := slices.BinarySearchFunc(passages, mistake.Offset, func(p *passage, offset int) int { return p.first().start + p.to - 1 - offset })
	return max(i-1, 0)
}
