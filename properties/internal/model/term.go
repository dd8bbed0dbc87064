// Package model is the specification that the engines are tested against:
// parsers as plain data, and what they mean, written as simply as possible.
package model

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
)

// An Op names a combinator.
type Op string

// Every term gives a string that shows how it was matched.
const (
	Succeed Op = "Succeed" // gives Text
	Fail    Op = "Fail"
	Token   Op = "Token" // matches Text
	OneOf   Op = "OneOf" // matches a character of Text
	Satisfy Op = "Satisfy"
	Take    Op = "Take" // matches N bytes, where N is not 0
	End     Op = "End"
	Call    Op = "Call" // rule number N
	Alt     Op = "Alt"
	Seq     Op = "Seq"
	Left    Op = "Left"
	Right   Op = "Right"
	Map     Op = "Map" // by Tag
	Matched Op = "Matched"
	Label   Op = "Label"
	Filter  Op = "Filter" // by Keep
	Bind    Op = "Bind"   // by Continuation
	Option  Op = "Option"
	Many    Op = "Many"
	Many1   Op = "Many1"
	Repeat  Op = "Repeat" // N to N+2 times
	Just    Op = "Just"
	Determ  Op = "Determ"
	Not     Op = "Not"
	Peek    Op = "Peek"

	// These are for text only.
	NoneOf   Op = "NoneOf"
	Regexp   Op = "Regexp"
	Scan     Op = "Scan" // by Run
	Natural  Op = "Natural"
	MapSpan  Op = "MapSpan"
	Layout   Op = "Layout" // with Blanks[N]
	Lexeme   Op = "Lexeme"
	Adjacent Op = "Adjacent"
	Within   Op = "Within" // with Blanks[N]
	Skipped  Op = "Blanks"

	Recover Op = "Recover"

	// Only BruteForce knows these.
	Cost   Op = "Cost"
	CostBy Op = "CostBy"
	Merge  Op = "Merge"

	// These mean nothing new, but drive the engines off their usual paths.
	Padded   Op = "Padded"   // its kid, made too large to be compiled in line
	SlowFail Op = "SlowFail" // Fail, after so much backtracking that the machine gives up
)

// A Term is a parser.
type Term struct {
	Op   Op
	Text string
	N    int
	Kids []*Term
}

// New returns a term with no Text or N.
func New(op Op, kids ...*Term) *Term { return &Term{Op: op, Kids: kids} }

// Tag is the function of a Map.
func (t *Term) Tag(v string) string { return t.Text + "<" + v + ">" }

// Keep is the predicate of a Filter, and true of about two values in three.
func (t *Term) Keep(v string) bool { return (crc32.ChecksumIEEE([]byte(v))+uint32(t.N))%3 != 0 }

// Continuation is the function of a Bind: one of its other two kids, with the
// value so far tagged on.
func (t *Term) Continuation(v string) *Term {
	return &Term{Op: Map, Text: v, Kids: []*Term{t.Kids[1+len(v)%2]}}
}

// Run is the function of a Scan: all the characters of Text that s begins
// with, if there are N bytes of them at least.
func (t *Term) Run(s string) (v string, length int, ok bool) {
	length = len(s) - len(strings.TrimLeft(s, t.Text))
	return s[:length], length, length >= t.N
}

// At is the function of a MapSpan.
func At(v string, start, end int) string { return fmt.Sprintf("%s@%d:%d", v, start, end) }

// Pair is the value of a Seq.
func Pair(a, b string) string { return "(" + a + " " + b + ")" }

// CostOf is what a Cost or a CostBy adds to a parse with some value. All sums of these are exact.
func (t *Term) CostOf(v string) float64 {
	if t.Op == CostBy {
		return float64(len(v)%3) / 2
	}
	return []float64{0.5, 1, -0.25}[t.N]
}

// Union is the function of a Merge. It is associative and commutative, and loses nothing.
func Union(a, b string) string {
	return strings.Join(slices.Sorted(strings.SplitSeq(a+"|"+b, "|")), "|")
}

// List is the value of an Option or a repetition.
func List(vs []string) string { return "[" + strings.Join(vs, ",") + "]" }

func (t *Term) String() string {
	if t.Op == Call {
		return fmt.Sprint("r", t.N)
	}
	var args []string
	for _, kid := range t.Kids {
		args = append(args, kid.String())
	}
	switch t.Op {
	case Succeed, Token, OneOf, NoneOf, Satisfy, Regexp, Map, Label:
		args = append(args, fmt.Sprintf("%q", t.Text))
	case Filter, Repeat, Bind, Take, Cost, Get, Update, Require, Scope:
		args = append(args, fmt.Sprint(t.N))
	case Scan:
		args = append(args, fmt.Sprintf("%q, %d", t.Text, t.N))
	case Layout, Within:
		args = slices.Insert(args, 0, Blanks[t.N].String())
	}
	return string(t.Op) + "(" + strings.Join(args, ", ") + ")"
}

// A Case is some parsers, the rules that they may call, and an input.
type Case struct {
	Parsers []*Term
	Rules   []*Term
	Input   string

	blank    *Term // of the layout in force, if any
	inLayout bool  // within a Layout, if only in a Lexeme of it
	fuel     *int  // if not nil, the work that Textbook may still do

	skipped func(blank *Term, rest string) // if not nil, is told where blanks end
}

// On returns c with another input.
func (c Case) On(input string) Case {
	c.Input = input
	return c
}

// Has reports whether f is true of any term in c.
func (c Case) Has(f func(*Term) bool) bool {
	return slices.ContainsFunc(slices.Concat(c.Parsers, c.Rules), func(t *Term) bool {
		return f(t) || Case{Parsers: t.Kids}.Has(f)
	})
}

// Rewrite returns c with f applied to a copy of each term, kids first.
func (c Case) Rewrite(f func(*Term) *Term) Case {
	var all func([]*Term) []*Term
	all = func(terms []*Term) (copies []*Term) {
		for _, t := range terms {
			copies = append(copies, f(&Term{t.Op, t.Text, t.N, all(t.Kids)}))
		}
		return copies
	}
	return Case{Parsers: all(c.Parsers), Rules: all(c.Rules), Input: c.Input}
}

// Uses reports whether any of c's terms has one of ops.
func (c Case) Uses(ops ...Op) bool {
	return c.Has(func(t *Term) bool { return slices.Contains(ops, t.Op) })
}

func (c Case) String() string {
	var b strings.Builder
	for i, t := range c.Parsers {
		fmt.Fprintf(&b, "\n  %c = %v", 'p'+i, t)
	}
	for i, t := range c.Rules {
		fmt.Fprintf(&b, "\n  r%d = %v", i, t)
	}
	return fmt.Sprintf("%s\n  on %q", &b, c.Input)
}

// A Result is a member of a list of successes.
type Result struct{ Rest, Value string }
