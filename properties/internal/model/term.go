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

// Pair is the value of a Seq.
func Pair(a, b string) string { return "(" + a + " " + b + ")" }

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
	case Succeed, Token, OneOf, Satisfy, Map, Label:
		args = append(args, fmt.Sprintf("%q", t.Text))
	case Filter, Repeat:
		args = append(args, fmt.Sprint(t.N))
	}
	return string(t.Op) + "(" + strings.Join(args, ", ") + ")"
}

// Uses reports whether t or a term below it has one of ops.
func (t *Term) Uses(ops ...Op) bool {
	return slices.Contains(ops, t.Op) || slices.ContainsFunc(t.Kids, func(kid *Term) bool { return kid.Uses(ops...) })
}

// A Case is some parsers, the rules that they may call, and an input.
type Case struct {
	Parsers []*Term
	Rules   []*Term
	Input   string
}

// Uses reports whether any of c's terms has one of ops.
func (c Case) Uses(ops ...Op) bool {
	return slices.ContainsFunc(slices.Concat(c.Parsers, c.Rules), func(t *Term) bool { return t.Uses(ops...) })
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
