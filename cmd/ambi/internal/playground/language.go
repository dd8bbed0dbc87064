package playground

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/explore"
)

// The sentences that are offered.
const (
	shortestSentences = 12
	randomSentences   = 8
	maxSize           = 2000
)

// language returns that of q's grammar, or nil.
func (a *answer) language(ctx context.Context, q question) query.Language {
	g := a.load(ctx, q)
	if g == nil {
		return nil
	}
	language, err := query.NewLanguage(g.Grammar)
	if err != nil {
		a.fail("grammar", text{}, err)
	}
	return language
}

func search(ctx context.Context, q question) (a answer) {
	language := a.language(ctx, q)
	if language == nil {
		return a
	}
	f, err := language.Search(ctx, explore.SearchOptions{MaxMemory: maxMemory, MaxLength: MaxText / 4})
	if err != nil {
		return a.fail("grammar", text{}, err)
	}
	a.Verdict = query.Summary(f)
	if f.Verdict == explore.Ambiguous {
		a.Sentence, a.Typed = &f.Sentence, new(spell(f.Sentence, q.InputAs))
	}
	return a
}

func sentences(ctx context.Context, q question) (a answer) {
	language := a.language(ctx, q)
	if language == nil {
		return a
	}
	var failure error
	add := func(list *[]typed, sentence string, err error) {
		spelt := spell(sentence, q.InputAs)
		if err != nil {
			failure = err
		} else if len(spelt.Input) <= MaxText && !slices.Contains(*list, spelt) {
			*list = append(*list, spelt)
		}
	}
	half, cancel := context.WithTimeout(ctx, parseTime/2)
	defer cancel()
	for sentence, err := range language.Sentences(half) {
		add(&a.Shortest, sentence, err)
		if len(a.Shortest) == shortestSentences || len(sentence) > maxSize {
			break
		}
	}
	r := rand.New(rand.NewPCG(q.Seed, 0))
	for i := 0; i < randomSentences && len(a.Shortest) > 0 && ctx.Err() == nil; i++ {
		sentence, err := language.Random(r, min(max(q.Size, 0), maxSize))
		add(&a.Random, sentence, err)
	}
	switch {
	case len(a.Shortest) > 0:
		return a
	case failure == nil:
		failure = errors.New("the grammar has no sentence that fits the editor, or none at all; see ambi check")
	}
	return a.fail("grammar", text{}, failure)
}
