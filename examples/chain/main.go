// Chain finds the cheapest order in which to multiply some matrices.
//
//	go run ./examples/chain 10x30 30x5 5x60
package main

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `chain [MATRIX...]

Chain finds the order of multiplying some matrices that takes the fewest
products of numbers. Without an argument, it reads standard input.

  chain  ::= chain chain | matrix
  matrix ::= rows "x" columns

Each parse is an order, and 200 matrices have 10^116. For example:

  $ chain 10x30 30x5 5x60
  4500 products: ((10x30 30x5) 5x60)`

// A plan is a way to multiply a part of the chain.
type plan struct {
	rows, columns int
	products      float64
	left, right   *plan // nil for one matrix
}

// Merge keeps the cheapest plan for each part, so the work is cubic.
var chain = nd.Layout(nd.Space(), nd.Fix("chain", func(chain nd.Text[*plan]) nd.Text[*plan] {
	return nd.Merge(nd.Alt(nd.Map2(chain, chain, multiply), matrix), cheaper)
}))

var matrix = nd.Map2(nd.Natural(), nd.Right(nd.Symbol('x'), nd.Natural()), func(rows, columns int) *plan {
	return &plan{rows: rows, columns: columns}
})

func multiply(a, b *plan) *plan {
	return &plan{a.rows, b.columns, a.products + b.products + float64(a.rows)*float64(a.columns)*float64(b.columns), a, b}
}

func cheaper(a, b *plan) *plan {
	if b.products < a.products {
		return b
	}
	return a
}

func (p *plan) String() string {
	if p.left == nil {
		return fmt.Sprintf("%dx%d", p.rows, p.columns)
	}
	return fmt.Sprintf("(%v %v)", p.left, p.right)
}

// misfit returns the error for the first two matrices of p that cannot be multiplied.
func (p *plan) misfit() error {
	if p.left == nil {
		return nil
	}
	if err := p.left.misfit(); err != nil {
		return err
	}
	if p.left.columns != p.right.rows {
		return fmt.Errorf("a matrix of %d columns comes before one of %d rows", p.left.columns, p.right.rows)
	}
	return p.right.misfit()
}

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	text, err := cli.Input(cli.Flags(usage), args, in)
	if err != nil {
		return err
	}
	best, err := chain.Unique(text)
	if err == nil {
		err = best.misfit()
	}
	if err == nil {
		fmt.Fprintf(out, "%.0f products: %v\n", best.products, best)
	}
	return err
}
