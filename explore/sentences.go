package explore

import (
	"context"
	"iter"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/nd"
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
	wasted := 0
	for visit := range l.normal().Walk(0) {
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
			sentence := l.view.Write(codes)
			refusal, err := l.refusal(sentence, nd.Context(ctx))
			if err != nil {
				return err
			}
			if refusal == nil {
				wasted = 0
				if !yield(sentence) {
					return nil
				}
			} else {
				wasted += 1 + len(codes)
				if wasted > l.patience() {
					return l.refused()
				}
			}
			if refusal == nil && !all || refusal != nil && len(codes) < l.view.Uniform {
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
		for carry := false; !carry && yield(codes); {
			carry = true
			for i := len(codes) - 1; i >= 0 && carry; i-- {
				members := l.view.Members[letters[i]]
				codes[i]++
				if codes[i] <= members[runs[i]].Hi {
					carry = false
					break
				}
				runs[i] = (runs[i] + 1) % len(members)
				codes[i], carry = members[runs[i]].Lo, runs[i] == 0
			}
		}
	}
}
