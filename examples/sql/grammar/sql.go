// Package grammar parses a subset of SQL's SELECT.
package grammar

import (
	"strings"

	"github.com/ambi/ambi/nd"
)

// Script matches any number of statements, with blanks and comments anywhere.
//
//	script ::= (query ";")*
var Script = nd.Layout(nd.AnyOf(nd.Space(), nd.LineComment("--"), nd.BlockComment("/*", "*/")),
	nd.Many(nd.Left(nd.Fix("query", query), nd.Symbol(';'))))

var (
	keyword  = nd.KeywordFold
	reserved = strings.Fields("AND AS ASC BY DESC DISTINCT FROM GROUP IS JOIN LIKE LIMIT NOT NULL ON OR ORDER SELECT WHERE")
	name     = nd.NameFold(`[\pL_][\pL\pN_]*`, reserved...)

	table   = nd.Label(name, "table")
	column  = nd.Label(name, "column")
	alias   = nd.Maybe(nd.Right(keyword("AS"), nd.Label(name, "alias")), "", same)
	literal = nd.Alt(nd.Label(nd.Regexp(`[0-9]+(\.[0-9]+)?`), "number"), nd.Label(nd.Regexp(`'([^']|'')*'`), "string"), keyword("NULL"))
	star    = nd.Map(nd.Token("*"), leaf)
)

// The query is given itself, for subqueries.
//
//	query  ::= "SELECT" "DISTINCT"? item ("," item)* "FROM" source ("JOIN" source "ON" expr)*
//	           ("WHERE" expr)? ("GROUP" "BY" expr ("," expr)*)? ("ORDER" "BY" order ("," order)*)? ("LIMIT" natural)?
//	item   ::= "*" | expr ("AS" name)?
//	source ::= (table | "(" query ")") ("AS" name)?
//	order  ::= expr ("ASC" | "DESC")?
func query(self nd.Text[*Query]) nd.Text[*Query] {
	subquery := nd.Map(nd.Parenthesized(self), func(q *Query) Expr { return Expr{Query: q} })
	expr := expression(subquery)
	item := nd.Alt(star, nd.Map2(expr, alias, named))
	source := nd.Map2(nd.Alt(nd.Map(table, leaf), subquery), alias, named)
	join := nd.Seq(nd.Right(keyword("JOIN"), source), nd.Right(keyword("ON"), expr))
	order := nd.Map2(expr, nd.Maybe(nd.Alt(keyword("ASC"), keyword("DESC")), "ASC", same), suffixed)
	by := func(word string, p nd.Text[Expr]) nd.Text[[]Expr] {
		return nd.Maybe(nd.Right(nd.Seq(keyword(word), keyword("BY")), list(p)), nil, same)
	}
	return nd.Map(nd.Right(keyword("SELECT"), nd.Struct(
		nd.Field(nd.Option(keyword("DISTINCT")), func(q *Query, word []string) { q.Distinct = len(word) > 0 }),
		nd.Field(list(item), func(q *Query, items []Expr) { q.Items = items }),
		nd.Field(nd.Right(keyword("FROM"), source), func(q *Query, e Expr) { q.From = e }),
		nd.Field(nd.Many(join), func(q *Query, joins []nd.Pair[Expr, Expr]) { q.Joins = joins }),
		nd.Field(nd.Option(nd.Right(keyword("WHERE"), expr)), func(q *Query, e []Expr) { q.Where = e }),
		nd.Field(by("GROUP", expr), func(q *Query, keys []Expr) { q.GroupBy = keys }),
		nd.Field(by("ORDER", order), func(q *Query, keys []Expr) { q.OrderBy = keys }),
		nd.Field(nd.Maybe(nd.Right(keyword("LIMIT"), nd.Natural()), -1, same), func(q *Query, n int) { q.Limit = n }),
	)), func(q Query) *Query { return &q })
}

// The operators are in the table below, from the tightest to the loosest.
//
//	atom ::= literal | (table ".")? column | function "(" ("*" | expr ("," expr)*) ")" | "(" expr ")" | "(" query ")"
func expression(subquery nd.Text[Expr]) nd.Text[Expr] {
	return nd.Fix("expression", func(expr nd.Text[Expr]) nd.Text[Expr] {
		qualified := nd.Map2(table, nd.Right(nd.Symbol('.'), column), func(t, c string) string { return t + "." + c })
		call := nd.Map2(nd.Label(name, "function"), nd.Parenthesized(nd.Alt(nd.Sequence(star), list(expr))), called)
		atom := nd.Alt(nd.Map(nd.Alt(literal, column, qualified), leaf), call, nd.Parenthesized(expr), subquery)
		isNull := nd.Between(keyword("IS"), nd.Maybe(nd.As(keyword("NOT"), "IS NOT NULL"), "IS NULL", same), keyword("NULL"))
		return nd.Operators(atom,
			nd.Prefix(nd.Map(nd.Token("-"), unary)),
			nd.InfixLeft(signs("*", "/")),
			nd.InfixLeft(signs("+", "-")),
			nd.InfixLeft(signs("=", "<>", "<", "<=", ">", ">="), nd.Map(keyword("LIKE"), infix)),
			nd.Postfix(nd.Map(isNull, unary)),
			nd.Prefix(nd.Map(keyword("NOT"), unary)),
			nd.InfixLeft(nd.Map(keyword("AND"), infix)),
			nd.InfixLeft(nd.Map(keyword("OR"), infix)))
	})
}

func signs(all ...string) nd.Text[func(a, b Expr) Expr] {
	var tokens []nd.Text[string]
	for _, sign := range all {
		tokens = append(tokens, nd.Token(sign))
	}
	return nd.Map(nd.Alt(tokens...), infix)
}

func list(p nd.Text[Expr]) nd.Text[[]Expr] { return nd.ListOf1(p, nd.Symbol(',')) }

func same[T any](v T) T { return v }
