package main

import (
	"io"
	"strings"
	"testing"

	"golang.org/x/term"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	clitest.Check(t, run, []clitest.Case{
		{Stdin: "SELECT DISTINCT t.a AS b, count(*) FROM t JOIN (select * from u) AS v ON a IS NOT NULL -- why\nGROUP BY a ORDER BY b DESC;",
			Out: "select distinct (AS t.a b) (count *)\nfrom t\njoin (AS (select *; from u) v) (IS NOT NULL a)\ngroup by a\norder by (DESC b)\n"},
		{Stdin: "select selected from t where a <= 'it''s' or b and c;", Out: "select selected\nfrom t\nwhere (OR (<= a 'it''s') (AND b c))\n"},
		{Stdin: "select a form t;", Err: `did you mean "FROM"?`},
		{Stdin: "select 'a from t;", Err: "the string opened at 1:8 is not closed"},
	})
}

func TestThePrompt(t *testing.T) {
	for keys, wanted := range map[string][]string{
		"sel\tna\tfr\tpro\t;\r":           {"select name\r\nfrom products\r\n"},
		"select a\rfrom t\r;\r":           {"...> from t", "select a\r\nfrom t\r\n"},
		"select 'a\rb' from t;\r":         {"...> b'", "select 'a\r\nb'\r\n"},
		"select a\rfrom t wh\ta < 1;\r":   {"where (< a 1)"},
		"select * from \t":                {"(  customers  orders  products\r\n"},
		"select from\rselect 1 from t;\r": {`1:8: unexpected "from"`, "select 1\r\nfrom t\r\n"},
		"select ) \t":                     {"there is a mistake"},
	} {
		var screen strings.Builder
		err := converse(term.NewTerminal(struct {
			io.Reader
			io.Writer
		}{strings.NewReader(keys), &screen}, ""))
		for _, want := range wanted {
			if err != nil || !strings.Contains(screen.String(), want) {
				t.Errorf("%q: %v; no %q in %q", keys, err, want, screen.String())
			}
		}
	}
}
