package model

import (
	"fmt"
	"math/rand"
	"slices"
	"strings"
)

// A Fixity says where a level's operators stand, and how they group.
type Fixity string

// These are named after the functions of package nd.
const (
	Prefix     Fixity = "Prefix"
	Postfix    Fixity = "Postfix"
	InfixLeft  Fixity = "InfixLeft"
	InfixRight Fixity = "InfixRight"
	InfixNone  Fixity = "InfixNone"
)

// A Level has operators of one byte each.
type Level struct {
	Fixity    Fixity
	Operators string
}

// A Table is levels, the tightest first, and an input. An atom is a digit or
// an expression in brackets.
type Table struct {
	Levels []Level
	Input  string
}

// RandomTable returns a table, and mostly an expression of it. A prefix
// operator may be an infix or a postfix one too.
func RandomTable(r *rand.Rand) (t Table) {
	unused := map[bool]string{true: "+-*/^<=!?&|%", false: "+-*/^<=!?&|%"} // by whether it is a prefix
	var before, after, between []string
	for range 1 + r.Intn(6) {
		fixity := pick(r, []Fixity{Prefix, Postfix, InfixLeft, InfixRight, InfixNone})
		spare, n := unused[fixity == Prefix], 1+r.Intn(2)
		t.Levels, unused[fixity == Prefix] = append(t.Levels, Level{fixity, spare[:n]}), spare[n:]
		switch ops := strings.Split(spare[:n], ""); fixity {
		case Prefix:
			before = append(before, ops...)
		case Postfix:
			after = append(after, ops...)
		default:
			between = append(between, ops...)
		}
	}
	some := func(ops []string) (s string) {
		for len(ops) > 0 && r.Intn(3) == 0 {
			s += pick(r, ops)
		}
		return s
	}
	var expression func(depth int) string
	expression = func(depth int) string {
		atom := fmt.Sprint(r.Intn(10))
		if depth > 0 && r.Intn(6) == 0 {
			atom = "(" + expression(depth-1) + ")"
		}
		s := some(before) + atom + some(after)
		if len(between) > 0 && r.Intn(4) > 0 {
			s += pick(r, between) + expression(depth)
		}
		return s
	}
	t.Input = expression(2)
	if r.Intn(5) == 0 {
		t.Input = pick(r, shorter(t.Input))
	}
	return t
}

// Smaller returns the tables that are one step simpler than t.
func (t Table) Smaller() (tables []Table) {
	for _, input := range shorter(t.Input) {
		tables = append(tables, Table{t.Levels, input})
	}
	for i := range t.Levels {
		tables = append(tables, Table{slices.Delete(slices.Clone(t.Levels), i, i+1), t.Input})
	}
	return tables
}

// Climb reads all of s by precedence climbing, and gives it fully bracketed.
// An expression that chains a non-associative operator is a clash.
func (t Table) Climb(s string) (value string, ok, clash bool) {
	c := &climber{Table: t, rest: s}
	value = c.expression(len(t.Levels))
	return value, !c.failed && c.rest == "", c.clash
}

type climber struct {
	Table
	rest          string
	failed, clash bool
}

// rank returns the level of the next byte as a prefix operator or as another,
// or the number of levels if it is not one.
func (c *climber) rank(prefix bool) int {
	for i, level := range c.Levels {
		if c.rest != "" && (level.Fixity == Prefix) == prefix && strings.Contains(level.Operators, c.rest[:1]) {
			return i
		}
	}
	return len(c.Levels)
}

func (c *climber) take() (s string) {
	n := min(len(c.rest), 1)
	s, c.rest = c.rest[:n], c.rest[n:]
	return s
}

// expression reads an operand, and then the operators that are tighter than limit.
func (c *climber) expression(limit int) string {
	left := c.operand()
	for rank := c.rank(false); rank < limit; rank = c.rank(false) {
		op, fixity, right := c.take(), c.Levels[rank].Fixity, ""
		switch fixity {
		case InfixRight:
			right = c.expression(rank + 1)
		case InfixLeft, InfixNone:
			right = c.expression(rank)
		}
		left, c.clash = "{"+left+op+right+"}", c.clash || fixity == InfixNone && c.rank(false) == rank
	}
	return left
}

func (c *climber) operand() string {
	rank := c.rank(true)
	switch s := c.take(); {
	case rank < len(c.Levels):
		return "{" + s + c.expression(rank) + "}"
	case s == "(":
		inside := c.expression(len(c.Levels))
		c.failed = c.take() != ")" || c.failed
		return inside
	default:
		c.failed = c.failed || s < "0" || s > "9"
		return s
	}
}
