package explore

import (
	"context"
	"iter"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// Sentences yields every sentence once, shortest first. It ends if the grammar
// has finitely many. An error comes last, with the zero input: ctx's, or an
// [ErrGaveUp] if the parser refuses too many in a row or may have others that
// could not be seen.
func (l *Language[I, T]) Sentences(ctx context.Context) iter.Seq2[I, error] {
	return l.list(ctx, true)
}

// Shapes is [Language.Sentences], but treats as one the characters or tokens
// that the grammar cannot tell apart. For [0-9]+ it yields 0, 00, 000 and so on.
func (l *Language[I, T]) Shapes(ctx context.Context) iter.Seq2[I, error] {
	return l.list(ctx, false)
}

func (l *Language[I, T]) list(ctx context.Context, all bool) iter.Seq2[I, error] {
	return func(yield func(I, error) bool) {
		if err := l.each(ctx, all, func(sentence I) bool { return yield(sentence, nil) }); err != nil {
			var none I
			yield(none, err)
		}
	}
}

func (l *Language[I, T]) each(ctx context.Context, all bool, yield func(I) bool) error {
	wasted := 0 // the work since the first refusal after the last sentence
	grammar := l.normal()
	if l.tidy() {
		grammar = cfg.Normalize(l.view.NoBlanks.Grammar)
	}
	for visit := range grammar.Walk(0) {
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case visit.Length > cfg.MaxSentence:
			return l.tooLong()
		case !visit.Complete:
			if wasted > 0 {
				wasted += visit.Steps
			}
			continue
		}
		for codes := range l.spellings(visit.Letters) {
			refused := true
			for written, err := range l.writings(ctx, codes) {
				if err != nil || !yield(l.view.Write(written)) {
					return err
				}
				refused, wasted = false, 0
			}
			if refused {
				wasted += 1 + len(codes)
				if wasted > l.patience() {
					return l.refused()
				}
			}
			enough := !refused && !all
			othersFailToo := refused && len(codes) < l.view.Uniform
			if enough || othersFailToo {
				break
			}
		}
	}
	if l.view.Partial {
		return l.gaveUp("there may be more")
	}
	return nil
}

// spellings yields each way to take a member of each of letters, the plainest
// first. The slice is reused.
func (l *Language[I, T]) spellings(letters []int) iter.Seq[[]rune] {
	return func(yield func([]rune) bool) {
		codes, runs := make([]rune, len(letters)), make([]int, len(letters))
		for i, letter := range letters {
			codes[i] = l.view.Plainest(letter)
		}
		// next counts up as an odometer does, and reports false once it has come round.
		next := func() bool {
			for i, letter := range slices.Backward(letters) {
				members := l.view.Members[letter]
				if codes[i] < members[runs[i]].Hi {
					codes[i]++
					return true
				}
				runs[i] = (runs[i] + 1) % len(members)
				codes[i] = members[runs[i]].Lo
				if runs[i] > 0 {
					return true
				}
			}
			return false
		}
		for yield(codes) && next() {
		}
	}
}
