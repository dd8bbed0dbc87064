package nd

import (
	"cmp"
	"io"
	"iter"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/source"
)

// Stream yields the records that r holds, one after another to its end. Each
// is p's first result on what is left. An error comes last, with the zero
// value: one of those of [Parser.Parse], or r's own.
//
// Memory is bounded by the largest record and what p looks at beyond it, which
// is also what [MaxInput] limits. Spans and errors count from the start of the
// stream. Nothing depends on how r cuts its reads, and a record is yielded as
// soon as no further input could change it; only a long one that arrives in
// many small reads may wait for more. If p is a [Layout], the stream may hold
// nothing but blanks.
func Stream[T any](p Text[T], r io.Reader, opts ...RunOption) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		s := &streamer{window: source.NewWindow(r), record: p.node(), opts: opts}
		for {
			var v T
			ok, err := s.next(func(b *builder) { v = p.take()(b) })
			if !ok && err == nil || !yield(v, err) || err != nil {
				return
			}
		}
	}
}

type streamer struct {
	window *source.Window
	record *graph.Node
	opts   []RunOption
}

// next passes the next record to take, or reports false if there is none.
func (s *streamer) next(take func(*builder)) (ok bool, err error) {
	for w := s.window; ; w.Fill() {
		if w.Rest() == "" && w.Err() == io.EOF {
			return false, nil
		}
		if w.Rest() != "" {
			if ok, decided, err := s.attempt(take); decided || err != nil {
				return ok, err
			}
		}
		if w.Err() != nil {
			return false, w.Err()
		}
	}
}

// attempt parses what has been read, which may be too little to decide.
func (s *streamer) attempt(take func(*builder)) (ok, decided bool, err error) {
	w := s.window
	j := newJob(w.Rest(), s.opts)
	defer j.run.Close()
	j.run.Options.Base = w.Offset()
	limit, atEOF := j.run.Options.InputLimit(), w.Err() == io.EOF
	cut := len(j.in) > limit
	if cut {
		j.in, atEOF = source.WholeCharacters(j.in[:limit]), false
	}
	var mismatch *engine.Mismatch
	err = j.try(func() {
		j.open(s.record, false)
		end, found := j.run.Next()
		switch decided = atEOF || !j.run.SawEnd(); {
		case !decided && cut:
			meter.Stop(&meter.Exceeded{Resource: meter.Input, Max: limit})
		case !decided:
		case found && end > 0:
			take(j.run.Build())
			w.Advance(end)
			ok = true
		case found: // an empty record, which would repeat for ever
			mismatch = &engine.Mismatch{}
		default:
			mismatch = j.run.Diagnose()
		}
	})
	if mismatch != nil && !(atEOF && s.onlyBlanks(j.in)) {
		err = cmp.Or[error](err, s.syntaxError(j.run.Options.FileName, mismatch))
	}
	return ok, decided, err
}

func (s *streamer) onlyBlanks(text string) bool {
	if s.record.Kind != graph.Layout || s.record.Detail == nil {
		return false
	}
	_, err := constant[string](graph.Detailed(graph.Layout, *s.record.Detail, empty), 0).First(text, s.opts...)
	return err == nil
}

func (s *streamer) syntaxError(file string, m *engine.Mismatch) *SyntaxError {
	text, start, origin := s.window.Around(m.End)
	inText := *m
	inText.Start, inText.End = start+m.Start, start+m.End
	e := newSyntaxError(file, text, &inText)
	at := origin.After(text, inText.Start)
	e.Offset, e.Line, e.Column = at.Offset, at.Line, at.Column
	return e
}
