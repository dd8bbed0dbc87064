// Package meter enforces a run's limits and watches its context.
//
// The engines call one another from deep inside their loops, so a run is
// stopped by a private panic, which Catch turns back into an error.
package meter

import (
	"context"
	"unsafe"
)

// A Resource is something that a run may use only so much of. Its value is
// the name of the option that sets the limit.
type Resource string

const (
	Depth    Resource = "MaxDepth"
	Input    Resource = "MaxInput"
	Memory   Resource = "MaxMemory"
	Mistakes Resource = "MaxMistakes"
	Output   Resource = "MaxOutput"
	Steps    Resource = "MaxSteps"
)

// Exceeded is the error for a limit that was passed.
type Exceeded struct {
	Resource Resource
	Max      int
	Place    *Place // nil if the limit is on no one part of the work
}

// A Place is a rule, or "", and a position in the input.
type Place struct {
	Rule string
	Pos  int
}

func (e *Exceeded) Error() string { return string(e.Resource) + " exceeded" }

// A Meter counts what one run has used.
type Meter struct {
	Context                       context.Context // may be nil
	MaxDepth, MaxMemory, MaxSteps int

	// RunSteps is MaxSteps for the whole run. During one engine's turn, MaxSteps is lower.
	RunSteps int

	Steps  int // since the last Restart
	Memory int // bytes held now
	Place      // of the work in hand, as the engines last noted it

	// Tally, for tests, is told of every step, whatever restarts there are.
	Tally func(steps int)

	nextCheck int
}

// checkEvery steps, a fraction of a millisecond, the context is polled.
const checkEvery = 1 << 14

// Restart begins the count of steps anew.
func (m *Meter) Restart() { m.Steps, m.nextCheck = 0, 0 }

// Step counts n steps.
func (m *Meter) Step(n int) {
	m.Steps += n
	if m.Steps >= m.nextCheck {
		m.check(n)
	}
}

func (m *Meter) check(n int) {
	if m.Context != nil && m.Context.Err() != nil {
		Stop(m.Context.Err())
	}
	if m.Steps > m.MaxSteps {
		m.Exceed(Steps, m.MaxSteps)
	}
	m.nextCheck = m.Steps + min(checkEvery, m.MaxSteps-m.Steps)
	if m.Tally != nil {
		m.Tally(n)
		m.nextCheck = 0
	}
}

// Exceed stops the run, for a limit that the work in hand has passed.
func (m *Meter) Exceed(r Resource, limit int) { Stop(&Exceeded{r, limit, new(m.Place)}) }

// Hold counts bytes as in use, or as free again if negative.
func (m *Meter) Hold(bytes int) {
	m.Afford(bytes)
	m.Memory += bytes
}

// Afford stops the run unless there is room for bytes more.
func (m *Meter) Afford(bytes int) {
	if bytes > m.MaxMemory-m.Memory {
		m.Exceed(Memory, m.MaxMemory)
	}
}

// Nest stops the run if depth is over the limit.
func (m *Meter) Nest(depth int) {
	if depth > m.MaxDepth {
		m.Exceed(Depth, m.MaxDepth)
	}
}

// Bytes returns the size of the array behind s.
func Bytes[T any](s []T) int { return cap(s) * int(unsafe.Sizeof(s[0])) }

// Grow returns s with room for n more elements, and holds the memory added.
// It doubles: with append's smaller steps, the arrays left behind would add up
// to several times the limit.
func Grow[T any](m *Meter, s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	size := max(2*cap(s), len(s)+n, 16)
	m.Hold((size - cap(s)) * int(unsafe.Sizeof(s[0])))
	return append(make([]T, 0, size), s...)
}

// Append is append, with the memory held as by Grow.
func Append[T any](m *Meter, s []T, v T) []T {
	if len(s) == cap(s) {
		s = Grow(m, s, 1)
	}
	return append(s, v)
}

// Recycle returns s emptied, or nil if it is too large to keep for nothing.
func Recycle[T any](s []T) []T {
	if Bytes(s) > 1<<20 {
		return nil
	}
	return s[:0]
}

type stop struct{ err error }

// Stop ends the run with err.
func Stop(err error) { panic(stop{err}) }

// Catch calls f, and returns the error that stopped it, if any. Other panics,
// which come from the user's functions, pass through.
func Catch(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.err
		default:
			panic(r)
		}
	}()
	f()
	return nil
}
