package query

import (
	"context"
	"iter"
	"math/rand/v2"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A Language is an [explore.Language] whose sentences are text, and tidy.
type Language interface {
	Sentences(context.Context) iter.Seq2[string, error]
	Random(r *rand.Rand, size int) (string, error)
	NearMiss(r *rand.Rand, size int) (string, error)
	Search(context.Context, explore.SearchOptions) (Finding, error)
}

// A Finding has a sentence as text, and no parses: those are to be had from that.
type Finding struct {
	explore.Outcome[string, struct{}]
	Added int // the blanks in Sentence that are only there to be read, and not in Length
}

// NewLanguage returns the language of g.
func NewLanguage(g *grammar.Grammar) (Language, error) {
	if !g.ByWords() {
		return newLanguage(g.Parser(), func(text string) string { return text })
	}
	return newLanguage(g.WordParser(), joinWords)
}

func joinWords(words []grammar.Word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.Text
	}
	return strings.Join(texts, " ")
}

type language[I any] struct {
	*explore.Language[I, grammar.Tree]
	text  func(I) string
	lexed bool // its lengths are in the tokens of the text
}

func newLanguage[I any](p nd.Parser[I, grammar.Tree], text func(I) string) (Language, error) {
	l, err := explore.New(p)
	if err != nil {
		return nil, err
	}
	l.Tidy = true
	return language[I]{l, text, graph.FindLexed(typed.Parser[I, grammar.Tree](p).Node()) != nil}, nil
}

func (l language[I]) Sentences(ctx context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for sentence, err := range l.Language.Sentences(ctx) {
			if !yield(l.text(sentence), err) {
				return
			}
		}
	}
}

func (l language[I]) Random(r *rand.Rand, size int) (string, error) {
	sentence, err := l.Language.Random(r, size)
	return l.text(sentence), err
}

func (l language[I]) NearMiss(r *rand.Rand, size int) (string, error) {
	miss, err := l.Language.NearMiss(r, size)
	return l.text(miss), err
}

func (l language[I]) Search(ctx context.Context, opts explore.SearchOptions) (Finding, error) {
	f, err := l.Language.Search(ctx, opts)
	found := Finding{Outcome: explore.Outcome[string, struct{}]{Verdict: f.Verdict, Checked: f.Checked, Sentence: l.text(f.Sentence),
		Length: f.Length, Shortest: f.Shortest, Cyclic: f.Cyclic, Proof: f.Proof, Stopped: f.Stopped, Unseen: f.Unseen}}
	if text, ok := any(f.Sentence).(string); ok && !l.lexed {
		found.Added = max(utf8.RuneCountInString(text)-f.Length, 0)
	}
	return found, err
}
