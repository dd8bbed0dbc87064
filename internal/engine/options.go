package engine

import (
	"context"
	"io"
	"math"

	"github.com/ambi/ambi/internal/engine/tokenizer"
)

// Options are the settings of one run.
type Options struct {
	Weighted bool // the run is for Weigh

	Context  context.Context
	FileName string
	Log      io.Writer
	Base     int // where the input begins, if it is part of a stream

	// Tokens, if set, is what a grammar with a lexer of its own is to read of the text.
	Tokens *tokenizer.Tokens

	// Held is how many bytes count towards MaxMemory from the start.
	Held int

	// Terse has an error say only where, which saves a second run.
	Terse bool

	// Streaming says that more input may follow, which an error must not depend on.
	Streaming bool

	// A limit that is not positive has its default.
	MaxDepth, MaxInput, MaxMemory, MaxMistakes, MaxOutput, MaxSteps int

	// Force and SwitchAfter let tests put each engine through every case.
	Force       Force
	SwitchAfter int
	Tally       func(steps int) // see meter.Meter

	// CheckpointInterval lets tests have recovery take checkpoints in short inputs or, if it is negative, none.
	CheckpointInterval int
}

// A Force overrides the choice of engine.
type Force uint8

const (
	Auto       Force = iota
	UseMachine       // in order, and never giving up; left recursion still needs the chart
	UseChart         // from the start
	UseBoth          // the machine for SwitchAfter results, then the chart

	// These too begin after SwitchAfter results, and leave to the chart what the
	// lattice is unsuited to.
	UseLattice
	UseSharedCalls // a lattice in which every recursive rule is a shared call
	UseTrust       // one that leaves every Check that it can to its walker
)

// The defaults of the limits.
const (
	DefaultDepth  = 10_000_000
	DefaultInput  = 1 << 30
	DefaultMemory = 1 << 30
	DefaultOutput = 1 << 30

	DefaultMistakes = 100

	DefaultSteps   = 500_000_000 // and for each symbol of the input
	StepsPerSymbol = 200

	// Ceiling is the most that MaxInput or MaxDepth can be: both are kept in 32 bits.
	Ceiling = 1<<31 - 2
)

func or(limit, fallback int) int {
	if limit > 0 {
		return limit
	}
	return fallback
}

// InputLimit returns the length of the longest input.
func (o *Options) InputLimit() int { return min(or(o.MaxInput, DefaultInput), Ceiling) }

func (o *Options) stepLimit(length int) int {
	return or(o.MaxSteps, int(min(DefaultSteps+StepsPerSymbol*int64(length), math.MaxInt/2)))
}
