package nd

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// Recover is p, except in [Parser.Partial], and there only where the input has
// a mistake. Then the first result of fallback may stand in for p, if it
// reaches from where p began at least to the mistake. Its value is the
// placeholder in the tree:
//
//	Recover(statement, As(Until(Symbol(';')), badStatement))
func Recover[I, T any](p, fallback Parser[I, T]) Parser[I, T] {
	return stacked[I, T](graph.New(graph.Recover, p.pushed(), fallback.pushed()))
}

// Until skips up to the first place where stop matches, or else to the end,
// and gives what it has skipped. It does not consume what stop matches.
func Until[I, T any](stop Parser[I, T]) Parser[I, I] {
	return Matched(Greedy(Right(Not(stop), constant[I](anySymbol, struct{}{}))))
}

// anySymbol matches a character or a token.
var anySymbol = graph.Detailed(graph.Scan, graph.Detail{Min: 1, AnySymbol: true, Scan: func(in *graph.Input, pos int) int {
	_, size := utf8.DecodeRuneInString(in.Text[pos:])
	switch {
	case size == 0:
		in.SawEnd = true
		return -1
	case in.Tokens != nil:
		return pos + 1
	}
	return pos + size
}})

// Partial is [Parser.First], but goes on after a mistake wherever a [Recover]
// covers it. It returns the value with placeholders in it, and the mistakes in
// order. Valid input gives just what First gives.
//
// Each mistake is covered by the smallest fallback that lets the parse get
// further. If none does, that mistake is the error, and there is no value; the
// mistakes before it are still returned.
//
// Past [MaxMistakes] the error is a [*LimitError], and no more are listed. There is
// still a value, if the rest can be covered in about as much work again.
func (p Parser[I, T]) Partial(in I, opts ...RunOption) (v T, mistakes []*SyntaxError, err error) {
	j := newJob(in, opts)
	defer j.run.Close()
	err = j.try(func() {
		j.open(p.node(), true)
		tooMany := j.run.Recover(func(m *engine.Mismatch) {
			mistakes = append(mistakes, newSyntaxError(j.run.Options.FileName, in, j.run.Placed(m).(*engine.Mismatch)))
		})
		v = p.take()(j.run.Build())
		if tooMany != nil {
			meter.Stop(tooMany)
		}
	})
	return v, mistakes, err
}
