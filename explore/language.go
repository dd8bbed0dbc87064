// Package explore answers questions about the language of a parser: what its
// sentences are, and whether any has two parses.
//
//	language, err := explore.New(p)
//	sentence, err := language.Random(r, 40)
//	outcome, err := language.Search(ctx, explore.SearchOptions{})
//
// It reads the parser as a context-free grammar, and then has the parser itself
// confirm each sentence. [Language.Unseen] says where the two may differ.
// Lengths are in characters or tokens: those of a slice, or of a grammar for ANTLR.
package explore

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/ambi/ambi/explore/internal/view"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A Language is the inputs that a parser accepts whole. It is safe to use from
// many goroutines. If the parser panics on an input that is tried, the panic goes
// on as an error that shows the value and the input.
type Language[I, T any] struct {
	// Patience limits the work that may go to candidates which the parser
	// refuses, for each sentence. A unit is about a character. If it is not
	// positive, it is 5,000,000. Set it before the first use.
	Patience int

	// Tidy writes sentences for people. What a Layout skips is then never varied:
	// one plain blank comes between two words, or where the parser needs it, and
	// none elsewhere. [Language.Sentences] gives each sequence of terminals once,
	// in order of its length without blanks. The Length of an [Outcome] leaves out
	// the blanks that were added only to be read. Set it before the first use.
	Tidy bool

	parser     nd.Parser[I, T]
	recogniser nd.Parser[I, I] // builds no values
	view       *view.View[I]
	normal     func() *cfg.Lengths
	gaps       func() *view.Gaps
}

// Errors from a [Language] wrap one of these, or are those of a run of its parser.
var (
	ErrNoSentence = errors.New("the parser has no sentence")
	ErrGaveUp     = errors.New("gave up looking for a sentence")
)

// New returns the language of p, or a *nd.GrammarError.
//
// The samples supply what p cannot show. On tokens, they are where tokens come
// from for nd.ItemIf. Those of nd.Item need none, and a class of package lex that has
// none makes up some from its pattern. On text, each is tried on the functions of nd.Scan. They need not parse.
func New[I, T any](p nd.Parser[I, T], samples ...I) (*Language[I, T], error) {
	var empty I
	if t := reflect.TypeFor[I](); t != reflect.TypeFor[string]() && t.Kind() != reflect.Slice {
		return nil, &nd.GrammarError{Reason: fmt.Sprintf("the input is a %v, and not a string or a slice", t)}
	}
	l := &Language[I, T]{parser: p, recogniser: nd.Matched(p)}
	_, err := l.refusal(empty, terse, nd.MaxSteps(stepsPerCandidate))
	if _, limited := errors.AsType[*nd.LimitError](err); err != nil && !limited {
		return nil, err
	}
	l.view = view.Of(typed.Parser[I, T](p).Node(), samples)
	l.normal = sync.OnceValue(func() *cfg.Lengths { return cfg.Normalize(l.view.Grammar) })
	l.gaps = sync.OnceValue(func() *view.Gaps { return l.view.Gaps(l.normal()) })
	return l, nil
}

// Unseen lists, for people, what could not be read as a context-free grammar.
//
// Most of that only removes parses, and costs no more than time. But behind a
// Bind, a Scan or an ItemIf there may be sentences that are never generated.
// With one of those, or a Filter or TryMap, [Language.Search] claims no proof.
func (l *Language[I, T]) Unseen() []string { return slices.Clone(l.view.Unseen) }

// Unmatched lists, for people, the terminals that no sample or trial has matched.
// No sentence that is generated goes through one.
func (l *Language[I, T]) Unmatched() []string { return slices.Clone(l.view.Unmatched) }

// terse spares the second run, and the second plan, that say what was expected.
var terse = nd.RunOption(typed.Terse)

// refusal returns why input is not a sentence, or nil.
func (l *Language[I, T]) refusal(input I, opts ...nd.RunOption) (*nd.SyntaxError, error) {
	defer addInputToPanic(input)
	_, err := l.recogniser.First(input, opts...)
	if refusal, ok := errors.AsType[*nd.SyntaxError](err); ok {
		return refusal, nil
	}
	return nil, err
}

func (l *Language[I, T]) patience() int {
	if l.Patience > 0 {
		return l.Patience
	}
	return 5_000_000
}

// gaveUp returns an ErrGaveUp that says what was in the way.
func (l *Language[I, T]) gaveUp(why string) error {
	for _, what := range l.view.Unseen {
		why += "\n  unseen: " + what
	}
	return fmt.Errorf("%w: %s", ErrGaveUp, why)
}

func (l *Language[I, T]) tooLong() error {
	return l.gaveUp(fmt.Sprintf("it would be longer than %d", cfg.MaxSentence))
}

func (l *Language[I, T]) refused() error {
	return l.gaveUp("the parser refuses all that were tried")
}
