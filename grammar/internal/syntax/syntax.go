// Package syntax is a grammar file as data, the same for every notation.
package syntax

import (
	"iter"
	"strconv"
	"strings"

	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/nd"
)

// A File is what one grammar file says.
type File struct {
	Name, Text string
	Notation   string
	Rules      []*Rule

	Start, Skip *Expr   // names, if declared
	Tokens      []*Expr // names of rules with no blanks inside
	Levels      []Level // loosest first

	NoDefaultPrec bool     // only %prec gives an alternative a precedence
	EndTokens     []string // the words that stand for the end of the input

	Lexed    bool      // it is to be read as a lexer and a parser would
	FoldCase bool      // literals match in any case
	Comments []Comment // to skip
	Lexicon  *Lexicon  // with Lexed: nothing about its tokens is to be inferred

	Taken []nd.Span // the parts of Text that are rules, if it has prose too

	// What follows comes with the notation.
	Words      bool              // terminals are words
	Spaced     bool              // blanks may come between terminals
	Merges     bool              // a rule may be defined in several places
	IgnoreCase bool              // in names
	Aliases    map[string]string // other ways to write a word
	Library    *File             // rules that need no definition

	Units []*Unit // in ANTLR's notation: the grammars that the rules belong to

	Warnings []Warning
}

// A Comment runs from Open to Close or, if that is "", to the end of the line.
type Comment struct{ Open, Close string }

// A Lexicon is what a file says to its lexer, besides which rules are tokens. A
// token in it is a literal or a name.
type Lexicon struct {
	Preferences []Preference
	Delimiters  []Delimiter
}

// A Preference says which of two tokens is taken where both match the same text.
type Preference struct{ Winner, Loser *Expr }

// A Delimiter says that a token ends only where a rule matches next.
type Delimiter struct{ Token, Before *Expr }

// A Warning is a doubt about how a part of a file was read.
type Warning struct {
	At   nd.Span
	Text string
}

// A Rule is one definition.
type Rule struct {
	Name    string
	At      nd.Span // of the name
	Params  []string
	Body    *Expr
	Extends bool // it adds alternatives to a rule
	Token   bool // no blanks are skipped inside it

	Adjacent bool // with a Lexicon: no blanks are skipped between its own symbols

	Lexer *LexerRule // in ANTLR's notation, if its name is in capitals
}

// A Level is a precedence declaration.
type Level struct {
	Associativity string  // left, right, nonassoc or precedence
	Operators     []*Expr // literals, or names that only %prec uses
}

// A Kind is a sort of expression.
type Kind uint8

const (
	Literal Kind = iota // Text, in any ASCII case if Fold
	Class               // one character of Ranges
	Regexp              // Text
	Prose               // Text describes it
	Name                // the rule Text, with the Kids as arguments
	Seq                 // with no Kids, the empty string
	Alt                 // if Greedy, only the first result
	Repeat              // Min to Max times, or more if Max is negative; if Greedy, only the first result
	Except              // the first kid, where the second does not match the same text
	Peek
	Not
	Other // one token that is none of the Kids
)

// An Expr is a right-hand side, or a part of one.
type Expr struct {
	Kind         Kind
	Fold, Greedy bool
	Lazy         bool  // a Repeat tries the fewest rounds first
	Right        bool  // an alternative is an operator that groups to the right
	Depth        int32 // the levels of expressions below it
	At           nd.Span
	Text         string
	Kids         []*Expr
	Min, Max     int
	Ranges       []graph.Range
	Prec         *Expr    // of an alternative: the operator that it takes its precedence from
	Cost         *float64 // of an alternative, if the home notation gives one
	Actions      []int    // of an alternative in yacc: for each action in the middle, how many Kids come before it
	Label        string   // of an alternative or a symbol, in ANTLR's notation
	Set          *Set     // of a Class in that notation
}

// New returns an expression with kids, and the span that they cover.
func New(kind Kind, kids ...*Expr) *Expr {
	e := &Expr{Kind: kind, Kids: kids}
	for _, kid := range kids {
		e.Depth = max(e.Depth, kid.Depth+1)
	}
	if len(kids) > 0 {
		e.At = nd.Span{Start: kids[0].At.Start, End: kids[len(kids)-1].At.End}
	}
	return e
}

// Group is New for a Seq or an Alt, but leaves a lone kid as it is.
func Group(kind Kind, kids []*Expr) *Expr {
	if len(kids) == 1 {
		return kids[0]
	}
	return New(kind, kids...)
}

// Repeated returns e from least to most times.
func Repeated(e *Expr, least, most int) *Expr {
	r := New(Repeat, e)
	r.Min, r.Max = least, most
	return r
}

// IsEmpty reports whether e is written as the empty string.
func (e *Expr) IsEmpty() bool {
	return e.Kind == Seq && len(e.Kids) == 0 || e.Kind == Literal && e.Text == ""
}

// Parts returns the kids of e if it is of a kind, and otherwise e alone.
func (e *Expr) Parts(kind Kind) []*Expr {
	if e.Kind == kind && !e.Greedy {
		return e.Kids
	}
	return []*Expr{e}
}

// All yields e and every expression within it.
func (e *Expr) All() iter.Seq[*Expr] { return func(yield func(*Expr) bool) { e.walk(yield) } }

func (e *Expr) walk(yield func(*Expr) bool) bool {
	if !yield(e) {
		return false
	}
	for _, kid := range e.Kids {
		if !kid.walk(yield) {
			return false
		}
	}
	return true
}

// String writes e on one line, much as the home notation would. Two
// expressions that are written alike mean the same.
func (e *Expr) String() string {
	var kids []string
	for _, kid := range e.Kids {
		kids = append(kids, kid.String())
	}
	switch e.Kind {
	case Literal:
		return strconv.Quote(e.Text) + mark(e.Fold, "i")
	case Class:
		return e.Text
	case Regexp:
		return "/" + e.Text + "/"
	case Prose:
		return "?" + e.Text + "?"
	case Name:
		return e.Text + mark(len(kids) > 0, "<"+strings.Join(kids, ", ")+">")
	case Seq:
		return "(" + strings.Join(kids, " ") + ")"
	case Alt:
		return "(" + strings.Join(kids, " |"+mark(e.Greedy, "|")+" ") + ")"
	case Repeat:
		return kids[0] + "{" + strconv.Itoa(e.Min) + "," + mark(e.Max >= 0, strconv.Itoa(e.Max)) + "}" + mark(e.Greedy, "+") + mark(e.Lazy, "?")
	case Other:
		return mark(len(kids) == 0, ".") + mark(len(kids) > 0, "~("+strings.Join(kids, " | ")+")")
	case Except:
		return "(" + kids[0] + " - " + kids[1] + ")"
	case Peek:
		return "&" + kids[0]
	}
	return "!" + kids[0]
}

func mark(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// All yields every expression in the rules of f.
func (f *File) All() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		for _, r := range f.Rules {
			if !r.Body.walk(yield) {
				return
			}
		}
	}
}

// Has reports whether some expression in f is such.
func (f *File) Has(such func(*Expr) bool) bool {
	for e := range f.All() {
		if such(e) {
			return true
		}
	}
	return false
}

// Source returns e as f has it.
func (f *File) Source(e *Expr) string { return f.Text[e.At.Start:e.At.End] }
