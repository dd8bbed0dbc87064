package engine

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/spelling"
)

// A Misspelling is a word that was most likely meant to be a keyword.
type Misspelling struct {
	Start, End int
	Keyword    string
}

const (
	maxWordsBack = 8
	maxTrials    = 2 // each is a run over the input up to the mistake
)

// NearMiss returns the expected keyword that a word is a slip for, or "".
func NearMiss(word string, expected []string) string {
	var keywords []string
	for _, name := range expected {
		if keyword, ok := plan.Unquote(name); ok {
			keywords = append(keywords, keyword)
		}
	}
	return spelling.Nearest(word, keywords)
}

// misspelling looks for a near miss that what was expected does not show. A label may
// hide the keyword. Or the word has passed for a name, as in "retrun x", and the mistake
// shows later. So a keyword is tried in its place, and has to mend the rest of the line.
func (r *Run) misspelling(m *Mismatch) *Misspelling {
	keywords, trials := r.plan.Keywords(), 0
	if len(keywords.List) == 0 || m.Start == r.length || r.variant.Recover {
		return nil
	}
	for _, at := range r.wordsUpTo(m) {
		word := r.textOf(at)
		if at.Start == m.Start && NearMiss(word, m.Expected) != "" {
			return nil
		}
		if _, known := slices.BinarySearch(keywords.List, word); known || keywords.AnyCase[strings.ToLower(word)] {
			continue
		}
		for others := keywords.List; trials < maxTrials; trials++ {
			keyword := spelling.Nearest(word, others)
			if keyword == "" {
				break
			}
			if r.mends(m, at, keyword) {
				return &Misspelling{at.Start, at.End, keyword}
			}
			others = slices.DeleteFunc(slices.Clone(others), func(other string) bool { return other == keyword })
		}
	}
	return nil
}

// wordsUpTo returns the last few words of the line up to the one that was found, last first.
func (r *Run) wordsUpTo(m *Mismatch) (words []value.Span) {
	text := r.state.Input.Text
	if r.state.Input.Tokens != nil {
		for pos := m.Start; pos >= 0 && len(words) < maxWordsBack && r.speller() != nil; pos-- {
			words = append(words, value.Span{Start: pos, End: pos + 1})
		}
		return words
	}
	for pos := m.Start; pos >= max(m.Start-maxLine, 0) && len(words) < maxWordsBack; pos-- {
		if pos < m.Start && endsLine(text, pos) {
			break
		}
		if end := spelling.WordEnd(text, pos); end > pos && utf8.RuneStart(text[pos]) {
			r.state.Input.SawEnd = r.state.Input.SawEnd || end == len(text)
			words = append(words, value.Span{Start: pos, End: end})
		}
	}
	return words
}

func (r *Run) textOf(word value.Span) string {
	if in := &r.state.Input; in.Tokens != nil {
		text, _ := r.speller().Spell(in.Tokens, word.Start)
		return text
	}
	return r.state.Input.Text[word.Start:word.End]
}

// mends reports whether the input, with keyword in place of a word, is right up to the
// end of the line that has the mistake. Tokens have no lines, so a few more have to do.
func (r *Run) mends(m *Mismatch, word value.Span, keyword string) (mended bool) {
	const tokensAfter = 3
	in, trial, length := &r.state.Input, graph.Input{}, 0
	if in.Tokens != nil {
		length = min(m.Start+tokensAfter, r.length)
		trial.Tokens = r.speller().Respell(in.Tokens, length, word.Start, r.plan.Keywords().Key[keyword])
	} else {
		end := max(m.Start+1, word.End)
		for !endsLine(in.Text, end) && (end-m.Start < maxLine || !utf8.RuneStart(in.Text[end])) {
			end++
		}
		in.SawEnd = in.SawEnd || end == r.length
		trial.Text = in.Text[:word.Start] + keyword + in.Text[word.End:end]
		length = len(trial.Text)
	}
	r.aside(r.root, r.variant.Complete, trial, length, func(t *Run) {
		mended = t.First() || t.state.Failure.Furthest == length && t.state.Failure.Refusal.Rank < length
	})
	return mended
}
