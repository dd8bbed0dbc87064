package det

import "github.com/ambi/ambi/nd"

// These are the types of package nd, and are described there.
type (
	Completer[I any] = nd.Completer[I]
	Completion       = nd.Completion
	Status           = nd.Status
	Suggestion       = nd.Suggestion
)

// These are the values of a [Status].
const (
	StatusComplete   = nd.StatusComplete
	StatusUnfinished = nd.StatusUnfinished
	StatusWrong      = nd.StatusWrong
)

// Complete says what may come after prefix, as [nd.Parser.Complete] does.
func (p Parser[I, T]) Complete(prefix I, opts ...RunOption) (Completion, error) {
	return p.ND().Complete(prefix, opts...)
}

// Completer is [nd.Parser.Completer].
func (p Parser[I, T]) Completer(opts ...RunOption) *Completer[I] { return p.ND().Completer(opts...) }
