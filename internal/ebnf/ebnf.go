// Package ebnf is a loaded grammar's rules as they are written, with each name
// resolved. It is how the command looks into a grammar.Grammar, which shows other
// programs only the names of its rules.
package ebnf

import (
	"fmt"

	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/source"
)

// Of returns the rules of a *grammar.Grammar. That package sets it, since this one may not import it.
var Of func(grammar any) *Grammar

// SameWords reports whether two give each word the same meaning, aliases and case included. It is set likewise.
var SameWords func(a, b any) bool

// A Grammar is the rules of all the files that were loaded together.
type Grammar struct {
	Rules       []*Rule // in the order of the files
	Start, Skip *Rule   // Skip may be nil

	Words  bool // each terminal is a word, with white space between
	Lexed  bool // a lexer cuts the input into tokens, and a tree shows nothing within one
	Spaced bool // blanks may come between terminals, for those reasons or another

	Levels        map[string]lr.Level // of precedence, by operator
	NoDefaultPrec bool                // only %prec gives an alternative a precedence
}

// A File is one that has rules.
type File struct {
	Name, Text string
	Octets     bool // its classes are of bytes, and not of characters
}

// An Origin says where a rule comes from.
type Origin uint8

const (
	Main      Origin = iota // the first file
	Added                   // another file
	BuiltIn                 // the notation, as ABNF's core rules do
	Instance                // a use of a rule with parameters
	Inline                  // a part of another rule that is read as one token
	Undefined               // nowhere, or Go code: it has no alternatives
)

// A Rule is all the definitions of one name.
type Rule struct {
	Name         string
	Params       []string
	Alternatives []*Expr
	Origin       Origin
	Generic      *Rule // of an Instance
	Token        bool  // no blanks are skipped inside it
	Nullable     bool  // of a Token: it may match nothing

	File      *File // nil if it is Go code
	Offset    int
	EndOffset int // of its name
}

// Place returns file:line:column for an offset in the file of r.
func (r *Rule) Place(offset int) string {
	if r.File == nil {
		return r.Name
	}
	at := source.Locate(r.File.Text, min(offset, len(r.File.Text))) // an argument may be from another file
	return fmt.Sprintf("%s:%d:%d", r.File.Name, at.Line, at.Column)
}

// A Kind is a sort of expression.
type Kind uint8

const (
	Other   Kind = iota // any token that is none of the Kids, written as Text
	Literal             // Text, which is not empty; in any case if Fold
	Class               // one character of Ranges, written as Text
	Regexp              // Text
	Prose               // Text describes it
	End                 // the end of the input, written as Text
	Name                // Rule, with the Kids as arguments; Rule is nil for a parameter
	Action              // code in the middle of an alternative of yacc's, which matches nothing
	Seq                 // with no Kids, the empty string
	Alt                 // if Greedy, only the first result
	Repeat              // Min to Max times, or more if Max is negative; if Greedy, only the first result
	Except              // the first kid, where the second does not match the same text
	Peek
	Not
)

// An Expr is a right-hand side, or a part of one. None is in two places.
type Expr struct {
	Kind         Kind
	Fold, Greedy bool
	Lazy         bool // a Repeat tries the fewest rounds first
	Text         string
	Kids         []*Expr
	Rule         *Rule
	Min, Max     int
	Ranges       []graph.Range
	Prec         *string // of an alternative: the operator that it takes its precedence from
	Offset       int
	EndOffset    int
}

// Expressions yields every expression in r, each before those within it.
func (r *Rule) Expressions(yield func(*Expr) bool) { walk(r.Alternatives, yield) }

func walk(exprs []*Expr, yield func(*Expr) bool) bool {
	for _, e := range exprs {
		if !yield(e) || !walk(e.Kids, yield) {
			return false
		}
	}
	return true
}

// IsTerminal reports whether e matches the input by itself, or is a name that has no definition.
func (e *Expr) IsTerminal() bool {
	return e.Kind < Name || e.Rule != nil && e.Rule.Origin == Undefined
}

// LevelOf returns the precedence of a literal, or of the name of a token.
func (g *Grammar) LevelOf(e *Expr) lr.Level {
	if e.Kind == Literal || e.Kind == End || e.Rule != nil && e.Rule.Token {
		return g.Levels[e.Text]
	}
	return lr.Level{}
}
