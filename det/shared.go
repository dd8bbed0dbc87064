package det

import (
	"context"
	"io"

	"github.com/ambi/ambi/nd"
)

// These are the types of package nd, and are described there.
type (
	Result[I, T any] = nd.Result[I, T]
	Pair[A, B any]   = nd.Pair[A, B]
	Level[I, T any]  = nd.Level[I, T]
	Span             = nd.Span
	Located          = nd.Located
	RunOption        = nd.RunOption
	SyntaxError      = nd.SyntaxError
	Opener           = nd.Opener
	GrammarError     = nd.GrammarError
	LimitError       = nd.LimitError
)

// ErrorAt is [nd.ErrorAt].
func ErrorAt(text string, at Span, err error) *SyntaxError { return nd.ErrorAt(text, at, err) }

// SourceSpan is [nd.SourceSpan].
func SourceSpan[S Located](tokens []S, at Span) Span { return nd.SourceSpan(tokens, at) }

// Context is [nd.Context].
func Context(ctx context.Context) RunOption { return nd.Context(ctx) }

// FileName is [nd.FileName].
func FileName(name string) RunOption { return nd.FileName(name) }

// Trace is [nd.Trace].
func Trace(w io.Writer) RunOption { return nd.Trace(w) }

// MaxDepth is [nd.MaxDepth].
func MaxDepth(n int) RunOption { return nd.MaxDepth(n) }

// MaxInput is [nd.MaxInput].
func MaxInput(n int) RunOption { return nd.MaxInput(n) }

// MaxMemory is [nd.MaxMemory].
func MaxMemory(bytes int) RunOption { return nd.MaxMemory(bytes) }

// MaxMistakes is [nd.MaxMistakes].
func MaxMistakes(n int) RunOption { return nd.MaxMistakes(n) }

// MaxSteps is [nd.MaxSteps].
func MaxSteps(n int) RunOption { return nd.MaxSteps(n) }
