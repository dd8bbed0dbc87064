package grammar

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/nd"
)

// A Query is a SELECT statement.
type Query struct {
	Distinct                bool
	Items                   []Expr
	From                    Expr
	Joins                   []nd.Pair[Expr, Expr] // a source, and its condition
	Where, GroupBy, OrderBy []Expr
	Limit                   int // or -1
}

// An Expr is a subquery, or an operator or function with its arguments. A name or
// a literal has none.
type Expr struct {
	Op    string
	Args  []Expr
	Query *Query
}

func leaf(text string) Expr { return Expr{Op: text} }

func called(function string, args []Expr) Expr { return Expr{Op: function, Args: args} }

func suffixed(e Expr, op string) Expr { return called(op, []Expr{e}) }

func named(e Expr, alias string) Expr {
	if alias == "" {
		return e
	}
	return called("AS", []Expr{e, leaf(alias)})
}

func unary(op string) func(Expr) Expr { return func(e Expr) Expr { return suffixed(e, op) } }

func infix(op string) func(a, b Expr) Expr {
	return func(a, b Expr) Expr { return called(op, []Expr{a, b}) }
}

// String returns e as an S-expression.
func (e Expr) String() string {
	if e.Query != nil {
		return "(" + strings.Join(e.Query.Clauses(), "; ") + ")"
	}
	if e.Args == nil {
		return e.Op
	}
	return "(" + e.Op + " " + joined(e.Args) + ")"
}

// Clauses returns a line for each clause that q has.
func (q *Query) Clauses() (lines []string) {
	add := func(clause string, parts ...Expr) {
		if len(parts) > 0 {
			lines = append(lines, clause+" "+joined(parts))
		}
	}
	if q.Distinct {
		add("select distinct", q.Items...)
	} else {
		add("select", q.Items...)
	}
	add("from", q.From)
	for _, join := range q.Joins {
		add("join", join.First, join.Second)
	}
	add("where", q.Where...)
	add("group by", q.GroupBy...)
	add("order by", q.OrderBy...)
	if q.Limit >= 0 {
		lines = append(lines, fmt.Sprint("limit ", q.Limit))
	}
	return lines
}

func joined(parts []Expr) string {
	texts := make([]string, len(parts))
	for i, e := range parts {
		texts[i] = e.String()
	}
	return strings.Join(texts, " ")
}
