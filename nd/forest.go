package nd

import (
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/ambi/ambi/internal/engine"
)

// A Forest stands for all the parses of a whole input, in at most quadratic memory
// however many there are, and linear where they differ only locally.
// It is safe to use from many
// goroutines. The options that it was made with apply to each of its methods.
//
// Its list of parses is that of [Just](p), and is never empty.
type Forest[T any] struct {
	forest *engine.Forest
	count  *big.Int // nil if infinite
	take   func(*builder) T
	try    func(func()) error
}

// Forest finds and counts all the parses of the whole input, without listing
// them. If there is none, the error is a [*SyntaxError].
//
// Values alone can tell what a [Filter], [TryMap] or [Bind] lets through. The
// count stays exact, but the parses of what is inside one are tried one by one.
func (p Parser[I, T]) Forest(in I, opts ...RunOption) (*Forest[T], error) {
	j := newJob(in, opts)
	f, err := p.forest(&j, false)
	if err == nil && !f.forest.Infinite {
		err = f.try(func() { f.count = f.forest.Query().Len() })
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

func (p Parser[I, T]) forest(j *job[I], wantsParse bool) (*Forest[T], error) {
	f := &Forest[T]{take: p.take(), try: j.try}
	return f, j.try(func() {
		j.open(p.node(), true)
		f.forest = j.run.Forest(wantsParse)
		if f.forest == nil {
			j.run.Explain()
		}
	})
}

// Unique returns the value of the one parse of the whole input. If there are
// more, the error is an [*AmbiguityError].
func (p Parser[I, T]) Unique(in I, opts ...RunOption) (v T, err error) {
	j := newJob(in, opts)
	defer j.run.Close()
	f, err := p.forest(&j, true)
	if err != nil {
		return v, err
	}
	var found []Ambiguity
	found, err = f.ambiguities(1)
	if err != nil {
		return v, err
	}
	if len(found) > 0 {
		return v, newAmbiguityError(f.forest.FileName(), in, found[0])
	}
	for v, err = range f.All() {
		break
	}
	return v, err
}

// Count returns the number of parses. If a rule derives itself over the same
// span in one of them, there are infinitely many, and Count returns nil and
// false. The other methods then work on the parses in which no rule does so.
func (f *Forest[T]) Count() (n *big.Int, finite bool) {
	if f.count == nil {
		return nil, false
	}
	return new(big.Int).Set(f.count), true
}

// All yields the values of the parses in order, each when it is asked for. An
// error comes last, with the zero value.
func (f *Forest[T]) All() iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		q := f.forest.Query()
		stream(yield, f.try, func() (v T, ok bool) {
			ok = q.Next()
			if ok {
				v = f.take(q.Build())
			}
			return v, ok
		})
	}
}

// Nth returns the value of the parse with index k, from 0, without going
// through those before it. It is an error if there is no such parse.
func (f *Forest[T]) Nth(k *big.Int) (T, error) {
	return f.pick(func(*big.Int) *big.Int { return k })
}

// Sample returns the value of a parse drawn uniformly at random, by r or, if r
// is nil, by the source of package rand.
func (f *Forest[T]) Sample(r *rand.Rand) (T, error) {
	draw := rand.Uint64
	if r != nil {
		draw = r.Uint64
	}
	return f.pick(func(count *big.Int) *big.Int {
		words := (count.BitLen() + 63) / 64
		for { // each round succeeds at least half the time
			digits := make([]byte, 0, 8*words)
			for range words {
				digits = binary.BigEndian.AppendUint64(digits, draw())
			}
			k := new(big.Int).SetBytes(digits)
			if k.Rsh(k, uint(64*words-count.BitLen())).Cmp(count) < 0 {
				return k
			}
		}
	})
}

func (f *Forest[T]) pick(index func(count *big.Int) *big.Int) (v T, err error) {
	if stopped := f.try(func() {
		q := f.forest.Query()
		count := q.Len()
		k := index(count)
		if k == nil || k.Sign() < 0 || k.Cmp(count) >= 0 {
			err = fmt.Errorf("there is no parse %v: they are numbered from 0, and the count is %v", k, count)
			return
		}
		q.Seek(k)
		v = f.take(q.Build())
	}); stopped != nil {
		return v, stopped
	}
	return v, err
}

// Ambiguities returns the smallest spans that a rule can read in more than one
// way, in the order of the input. A choice belongs to the nearest rule around
// it, so the more rules a grammar names, the more exact the answer. An
// ambiguity within a [Filter], [TryMap] or [Bind] belongs to the rule around that.
func (f *Forest[T]) Ambiguities() ([]Ambiguity, error) { return f.ambiguities(math.MaxInt) }

func (f *Forest[T]) ambiguities(limit int) (found []Ambiguity, err error) {
	err = f.try(func() {
		for _, a := range f.forest.Query().Ambiguities(limit) {
			whole := a.Readings[0]
			found = append(found, Ambiguity{whole.Rule, Span{whole.Start, whole.End}, newReadings(a.Readings), a.Cyclic})
		}
	})
	return found, err
}
