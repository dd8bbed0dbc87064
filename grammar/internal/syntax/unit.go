package syntax

import (
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/nd"
)

// This file has what only ANTLR's notation says.

// A Unit is one grammar: what comes from one "grammar X;" to the next.
type Unit struct {
	Name *Expr
	Kind string // "lexer", "parser", or "" for both

	Options                          map[string]*Expr
	Imports, Tokens, Channels, Modes []*Expr // names
	Rules                            []*Rule

	Code       *nd.Span // the first that is skipped, if any
	Predicates bool
}

// A LexerRule is what such a rule has besides its body.
type LexerRule struct {
	Fragment bool
	Mode     string
	Options  map[string]*Expr
	Commands []Command
}

// A Command is such as skip or channel(HIDDEN).
type Command struct{ Name, Argument *Expr }

// A Set is a class as it is written, which matters where case does not.
type Set struct {
	Ranges     []graph.Range // that also match in the other case
	Properties []graph.Range // that do not
	Negated    bool
}
