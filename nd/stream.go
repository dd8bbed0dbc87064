package nd

import (
	"cmp"
	"io"
	"iter"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/source"
)

// Stream yields the records that r holds, one after another to its end. Each
// is p's first result on what is left. An error comes last, with the zero
// value: one of those of [Parser.Parse], or r's own.
//
// Memory is bounded by the largest record and what p looks at beyond it, which
// is also what [MaxInput] limits. Spans and errors count from the start of the
// stream. Nothing depends on how r cuts its reads, and a record is yielded as
// soon as no further input could change it; only a long one that arrives in
// many small reads may wait for more. If p is a [Layout], its blanks may
// come before, between and after the records, and no record waits for them.
func Stream[T any](p Text[T], r io.Reader, opts ...RunOption) iter.Seq2[T, error] {
	record, blanks := splitLayout(p.node())
	return func(yield func(T, error) bool) {
		s := &streamer{window: source.NewWindow(r), whole: p.node(), blanks: blanks, opts: opts}
		for {
			var v T
			if blanks != nil && s.window.Offset() > 0 { // those after the last record
				if _, err := s.next(blanks, nil); err != nil {
					yield(v, err)
					return
				}
			}
			ok, err := s.next(record, func(b *builder) { v = p.take()(b) })
			if !ok && err == nil || !yield(v, err) || err != nil {
				return
			}
		}
	}
}

// splitLayout parts a Layout from the blanks after it, which a record would
// otherwise have to wait for. Blanks is nil for any other node.
func splitLayout(n *graph.Node) (record, blanks *graph.Node) {
	if n == nil || n.Kind != graph.Layout || n.Detail == nil {
		return n, nil
	}
	open := *n.Detail
	open.Open = true
	return graph.Detailed(graph.Layout, open, n.Kids[0]), graph.Detailed(graph.Layout, *n.Detail, empty)
}

type streamer struct {
	window        *source.Window
	whole, blanks *graph.Node // the parser, and its blanks if it is a Layout
	opts          []RunOption
}

// next consumes what node matches, or reports false at the end of the stream.
// A record is passed to take, and may not be empty; for blanks, take is nil.
func (s *streamer) next(node *graph.Node, take func(*builder)) (ok bool, err error) {
	start := s.window.Offset()
	for w := s.window; ; w.Fill() {
		if w.Rest() == "" && w.Err() == io.EOF {
			return false, nil
		}
		if w.Rest() != "" {
			if decided, err := s.attempt(node, take); decided || err != nil {
				return err == nil && w.Offset() > start, err
			}
		}
		if w.Err() != nil {
			return false, w.Err()
		}
	}
}

// attempt parses what has been read, which may be too little to decide.
func (s *streamer) attempt(node *graph.Node, take func(*builder)) (decided bool, err error) {
	rest := s.window.Rest()
	if s.window.Err() == io.EOF {
		return s.attemptOn(rest, node, take)
	}
	whole := source.WholeCharacters(rest)
	decided, err = s.attemptOn(whole, node, take)
	if decided || err != nil || whole == rest || take == nil {
		return decided, err
	}
	return s.attemptBytes(rest, len(rest)-len(whole), node, take)
}

// attemptBytes looks for a record in text, whose last few bytes would begin a character.
// Read as bytes, they may be the end of a record, which then is not to wait for more.
func (s *streamer) attemptBytes(text string, cut int, node *graph.Node, take func(*builder)) (found bool, err error) {
	j := newJob(text, s.opts)
	defer j.run.Close()
	j.run.Options.Base = s.window.Offset()
	if len(text) > j.run.Options.InputLimit() {
		return false, nil
	}
	err = j.try(func() {
		j.run.Open(node, false, graph.Input{Text: text, Cut: cut}, len(text))
		end, ok := j.run.Next()
		found = ok && end > 0 && !j.run.SawEnd()
		if found {
			take(j.run.Build())
			s.window.Advance(end)
		}
	})
	return found, s.placed(err)
}

// attemptOn is attempt on text, which has whole characters unless the stream ends there.
func (s *streamer) attemptOn(text string, node *graph.Node, take func(*builder)) (decided bool, err error) {
	w := s.window
	j := newJob(text, s.opts)
	defer j.run.Close()
	j.run.Options.Base, j.run.Options.Streaming = w.Offset(), true
	limit, atEOF := j.run.Options.InputLimit(), w.Err() == io.EOF
	cut := len(j.in) > limit
	if cut {
		j.in, atEOF = source.WholeCharacters(j.in[:limit]), false
	}
	var mismatch *engine.Mismatch
	var retryErr error
	err = j.try(func() {
		j.open(node, false)
		end, found := j.run.Next()
		decided = atEOF || !j.run.SawEnd()
		switch {
		case !decided && cut:
			meter.Stop(&meter.Exceeded{Resource: meter.Input, Max: limit})
		case !decided:
		case !found:
			// The run that explains prunes less, so it may look further ahead.
			mismatch = j.run.Diagnose()
			decided = atEOF || cut || !j.run.SawEnd()
			if !decided {
				mismatch = nil
			}
		case take == nil:
			w.Advance(end)
		case end == 0 && node != s.whole: // it may yet consume the blanks after it
			decided, retryErr = s.attempt(s.whole, take)
		case end == 0: // an empty record, which would repeat for ever
			mismatch = &engine.Mismatch{}
		default:
			take(j.run.Build())
			w.Advance(end)
		}
	})
	err = s.placed(err)
	if mismatch != nil && !(atEOF && s.onlyBlanks(j.in)) {
		err = s.syntaxError(j.run.Options.FileName, mismatch)
	}
	return decided, cmp.Or(err, retryErr)
}

// placed has a LimitError count from the start of the stream.
func (s *streamer) placed(err error) error {
	if limit, ok := err.(*LimitError); ok && limit.placed {
		e := s.syntaxError("", &engine.Mismatch{Start: limit.Offset, End: limit.Offset})
		limit.Offset, limit.Line, limit.Column = e.Offset, e.Line, e.Column
	}
	return err
}

func (s *streamer) onlyBlanks(text string) bool {
	if s.blanks == nil {
		return false
	}
	_, err := constant[string](s.blanks, 0).First(text, s.opts...)
	return err == nil
}

func (s *streamer) syntaxError(file string, m *engine.Mismatch) *SyntaxError {
	text, start, origin := s.window.Around(m.End)
	e := newSyntaxError(file, text, m.Moved(start))
	at := origin.After(text, e.Offset)
	e.Offset, e.Line, e.Column = at.Offset, at.Line, at.Column
	if open := e.Unclosed; open != nil {
		at = origin.After(text, open.Offset)
		open.Offset, open.Line, open.Column = at.Offset, at.Line, at.Column
	}
	return e
}
