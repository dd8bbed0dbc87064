package nd

import (
	"fmt"
	"iter"
	"reflect"
	"unsafe"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
)

// Parse returns every result, in order, whether or not it uses the whole input.
//
// If there is none, the error is a [*SyntaxError]. The other errors, here and
// from every other way to run a parser, are a [*GrammarError], a [*LimitError]
// and the error of the [Context]. With an error comes no list at all.
func (p Parser[I, T]) Parse(in I, opts ...RunOption) ([]Result[I, T], error) {
	j := newJob(in, opts)
	defer j.run.Close()
	var results []Result[I, T]
	err := j.try(func() {
		j.open(p.node(), false)
		size := 0
		for end, ok := j.run.Next(); ok; end, ok = j.run.Next() {
			result, bytes := p.result(&j, end)
			size += bytes + 3*int(unsafe.Sizeof(result)) // the list grows by copying
			j.run.LimitOutput(size)
			results = append(results, result)
		}
		if results == nil {
			j.run.Explain()
		}
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// Results yields what [Parser.Parse] returns, and finds each result only when
// it is asked for. An error comes last, with the zero Result.
func (p Parser[I, T]) Results(in I, opts ...RunOption) iter.Seq2[Result[I, T], error] {
	return func(yield func(Result[I, T], error) bool) {
		j := newJob(in, opts)
		defer j.run.Close()
		first := true
		stream(yield, j.try, func() (result Result[I, T], ok bool) {
			if first {
				j.open(p.node(), false)
			}
			end, ok := j.run.Next()
			if ok {
				result, _ = p.result(&j, end)
			} else if first {
				j.run.Explain()
			}
			first = false
			return result, ok
		})
	}
}

// stream yields what next gives under try, and then the error that stops it, if any.
func stream[T any](yield func(T, error) bool, try func(func()) error, next func() (T, bool)) {
	for {
		var v T
		var ok bool
		if err := try(func() { v, ok = next() }); err != nil {
			yield(v, err)
			return
		}
		if !ok || !yield(v, nil) {
			return
		}
	}
}

// First returns the value of the first result that uses the whole input.
// It is Fokker's some.
func (p Parser[I, T]) First(in I, opts ...RunOption) (v T, err error) {
	j := newJob(in, opts)
	defer j.run.Close()
	err = j.try(func() {
		j.open(p.node(), true)
		if !j.run.First() {
			j.run.Explain()
		}
		v = p.take()(j.run.Build())
	})
	return v, err
}

// result builds the latest result, and estimates the bytes that took.
func (p Parser[I, T]) result(j *job[I], end int) (Result[I, T], int) {
	b := j.run.Build()
	result := Result[I, T]{Rest: slice[I](b, j.run.Offset(end), len(b.Text)), Value: p.take()(b)}
	size := b.Size
	b.Size = 0
	return result, size
}

// A job is a run of the engine, with the input in its own type.
type job[I any] struct {
	in  I
	run *engine.Run
}

func newJob[I any](in I, opts []RunOption) job[I] {
	j := job[I]{in, engine.New()}
	for _, o := range opts {
		typed.Option(o).Apply(&j.run.Options)
	}
	return j
}

func (j *job[I]) open(root *graph.Node, complete bool) {
	if text, ok := any(j.in).(string); ok {
		j.run.Open(root, complete, graph.Input{Text: text}, len(text))
		return
	}
	if t := reflect.TypeFor[I](); t.Kind() != reflect.Slice {
		meter.Stop(&plan.Error{Reason: fmt.Sprintf("the input must be a string or a slice, not %v", t)})
	}
	tokens := any(j.in)
	j.run.Open(root, complete, graph.Input{Tokens: tokens}, reflect.ValueOf(tokens).Len())
}

// try calls f, and returns what stopped it as one of this package's errors.
func (j *job[I]) try(f func()) error {
	err := meter.Catch(f)
	if err != nil && j.run != nil {
		err = j.run.Placed(err)
	}
	switch err := err.(type) {
	case *engine.Mismatch:
		return newSyntaxError(j.run.Options.FileName, j.in, err)
	case *meter.Exceeded:
		return newLimitError(j.in, err)
	case *plan.Error:
		return &GrammarError{Rules: append([]string(nil), err.Rules...), Reason: err.Reason}
	default:
		return err
	}
}

// slice returns a part of the input.
func slice[I any](b *builder, start, end int) I {
	if b.Tokens == nil {
		return any(b.Text[start:end]).(I)
	}
	return reflect.ValueOf(b.Tokens).Slice3(start, end, end).Interface().(I)
}
