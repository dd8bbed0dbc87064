package nd

import (
	"context"
	"io"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
)

// A RunOption changes one run of a parser. To pass a limit gives a
// [*LimitError]. A limit that is not positive stands for the default.
type RunOption typed.Option

func option(apply func(*engine.Options)) RunOption { return RunOption(typed.NewOption(apply)) }

// Context stops the run, with ctx.Err(), when ctx is done.
func Context(ctx context.Context) RunOption {
	return option(func(o *engine.Options) { o.Context = ctx })
}

// FileName names the input in errors.
func FileName(name string) RunOption {
	return option(func(o *engine.Options) { o.FileName = name })
}

// Trace writes a line to w each time that a rule or a [Label] is tried, and
// each time that it matches. What the next character rules out is not tried.
// The lines are for people, and their form may change.
func Trace(w io.Writer) RunOption {
	return option(func(o *engine.Options) { o.Log = w })
}

// MaxDepth limits how many rules and Binds may be in progress within one
// another. The default is 10,000,000. Left recursion may not count.
func MaxDepth(n int) RunOption {
	return option(func(o *engine.Options) { o.MaxDepth = n })
}

// MaxInput limits the length of the input, in bytes or tokens. The default is
// 1<<30, and the most it can be is just under twice that.
func MaxInput(n int) RunOption {
	return option(func(o *engine.Options) { o.MaxInput = n })
}

// MaxMemory limits the bytes that the parser works in: its stacks, its tables
// and its record of the parse, but not the values of your functions. The default is 1 GiB.
func MaxMemory(bytes int) RunOption {
	return option(func(o *engine.Options) { o.MaxMemory = bytes })
}

// MaxMistakes limits how many mistakes [Parser.Partial] lists. The
// default is 100.
func MaxMistakes(n int) RunOption {
	return option(func(o *engine.Options) { o.MaxMistakes = n })
}

// MaxOutput limits the estimated size of the list that [Parser.Parse] builds:
// the list, the slices in it, and 32 bytes for each other value. The default
// is 1 GiB. [Parser.Results] keeps no list, and has no such limit.
func MaxOutput(bytes int) RunOption {
	return option(func(o *engine.Options) { o.MaxOutput = bytes })
}

// MaxSteps limits the work for each result, or to find that there is none. A
// step is a few nanoseconds. The default is 500,000,000, and 200 more for
// each byte or token of the input.
func MaxSteps(n int) RunOption {
	return option(func(o *engine.Options) { o.MaxSteps = n })
}
