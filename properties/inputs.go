package properties

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/leanovate/gopter"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
)

// Sentences generates inputs that p accepts whole, as values of type I. They
// shrink to others that it accepts. If there are none to be had, t fails and says why.
func Sentences[I, T any](t testing.TB, p nd.Parser[I, T], samples ...I) gopter.Gen {
	return inputsOf(p, samples).sentences().generator(t)
}

// NearMisses generates inputs that p refuses, each one slip from a sentence.
// They shrink to others that it refuses. If there are none, t fails and says why.
func NearMisses[I, T any](t testing.TB, p nd.Parser[I, T], samples ...I) gopter.Gen {
	return inputsOf(p, samples).nearMisses().generator(t)
}

// An inputSource makes inputs for a parser, which it first reads when one is wanted.
type inputSource[I, T any] struct {
	parser   nd.Parser[I, T]
	language func() (*explore.Language[I, T], error)
}

func inputsOf[I, T any](p nd.Parser[I, T], samples []I) inputSource[I, T] {
	read := func() (*explore.Language[I, T], error) {
		language, err := explore.New(p, samples...)
		if err == nil && language.Unmatched() != nil {
			return nil, fmt.Errorf("a part of the parser would go untested: give a sample for %s", strings.Join(language.Unmatched(), ", and for "))
		}
		return language, err
	}
	return inputSource[I, T]{p, sync.OnceValues(func() (*explore.Language[I, T], error) { return caught(read) })}
}

// drawing adapts a method of a language to gopter's source and sizes.
func (s inputSource[I, T]) drawing(method func(*explore.Language[I, T], *rand.Rand, int) (I, error)) func(*gopter.GenParameters) (I, error) {
	return func(params *gopter.GenParameters) (none I, err error) {
		language, err := s.language()
		if err != nil {
			return none, err
		}
		least := min(max(params.MinSize, 0), explore.LargestSize)
		most := min(max(params.MaxSize, least), explore.LargestSize)
		r := rand.New(rand.NewPCG(params.NextUint64(), 0))
		return method(language, r, most-r.IntN(min(most/2, most-least)+1))
	}
}

func (s inputSource[I, T]) sentences() caseSource[I] {
	return caseSource[I]{s.drawing((*explore.Language[I, T]).Random), s.smaller}
}

// smaller yields sentences that are like input, if the parser could be read.
func (s inputSource[I, T]) smaller(input I) iter.Seq[I] {
	language, err := s.language()
	if err != nil {
		return func(func(I) bool) {}
	}
	return language.Smaller(input)
}

func (s inputSource[I, T]) nearMisses() caseSource[I] {
	recogniser := nd.Matched(s.parser)
	return caseSource[I]{s.drawing((*explore.Language[I, T]).NearMiss), func(input I) iter.Seq[I] {
		return func(yield func(I) bool) {
			for shorter := range shortenings(input) {
				_, err := caught(func() (I, error) { return recogniser.First(shorter) })
				if crashed, ok := err.(*crash); ok {
					crashed.on = shorter
					panic(crashed)
				}
				if isRefusal(err) && !yield(shorter) {
					return
				}
			}
		}
	}}
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*nd.SyntaxError](err)
	return ok
}

// shortenings yields input without each stretch of half its length, then of a
// quarter, and so on.
func shortenings[I any](input I) iter.Seq[I] {
	return func(yield func(I) bool) {
		units := reflect.ValueOf(input)
		if text, ok := any(input).(string); ok {
			units = reflect.ValueOf([]rune(text))
		}
		n := units.Len()
		for size := (n + 1) / 2; size > 0; size = min((size+1)/2, size-1) {
			for start := 0; start+size <= n; start++ {
				rest := reflect.AppendSlice(units.Slice3(0, start, start), units.Slice(start+size, n))
				if !yield(rest.Convert(reflect.TypeFor[I]()).Interface().(I)) {
					return
				}
			}
		}
	}
}
