package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	sql "github.com/ambi/ambi/examples/sql/grammar"
	"github.com/ambi/ambi/nd"
)

var completionWorkloads = []workload{
	{name: "completion", about: "a keystroke's completion at the end of 100 kB of SQL, against a parse of that", trials: completion},
}

// queries has one that uses most of the grammar, and some that are more usual.
var queries = []string{
	"SELECT c.name, count(*) AS total FROM customers AS c JOIN orders AS o ON o.customer_id = c.id\n" +
		"  WHERE c.city LIKE 'S%%' AND NOT o.quantity >= %d GROUP BY c.name ORDER BY total DESC LIMIT 10;\n",
	"select id, name, price from products where price < %d order by name;\n",
	"-- what is left over\nSELECT * FROM orders WHERE product_id IS NULL OR quantity * 2 > %d;\n",
	"SELECT DISTINCT city FROM customers WHERE id = (SELECT max(customer_id) FROM orders WHERE quantity = %d);\n",
}

func sqlScript(size int) string {
	var b strings.Builder
	for r := rand.New(rand.NewPCG(1, 1)); b.Len() < size; {
		fmt.Fprintf(&b, queries[r.IntN(len(queries))], r.IntN(1000))
	}
	return b.String()
}

func completion() ([]trial, error) {
	script := sqlScript(100_000)
	more := fmt.Sprintf(strings.Join(queries, ""), 1, 22, 333, 4444)
	return []trial{{input: "100 kB", unlike: true, contenders: []contender{
		on("ambi nd, parsing", first(sql.Script), script),
		{name: "ambi nd, a keystroke", run: typist(script, more)},
		on("ambi nd, loading", func(text string) (nd.Completion, error) { return sql.Script.Complete(text) }, script),
	}}}, nil
}

// typist returns a function that types the next byte of more after text, and asks
// what may follow. When it has typed all, it deletes that and begins again.
func typist(text, more string) func() (any, error) {
	c, typed := sql.Script.Completer(), 0
	c.Feed(text)
	return func() (any, error) {
		if typed == len(more) {
			c.Truncate(len(text))
			typed = 0
		}
		c.Feed(more[typed : typed+1])
		typed++
		completion, err := c.Complete()
		if err == nil && completion.Status == nd.StatusWrong {
			err = fmt.Errorf("%q is taken to be wrong", more[:typed])
		}
		return nil, err
	}
}
