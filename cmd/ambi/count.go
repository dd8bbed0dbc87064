package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func countCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count GRAMMAR [FILE...]",
		Short: "Print the number of parses of each input",
		Long:  `Count prints one line for each input: the exact number of its parses, 0, or "infinite".`,
		Example: `  ambi count grammars/morse.ebnf -e ...---...
  ambi count grammars/english.cfg --lines sentences.txt`,
	}
	prefixes := cmd.Flags().Bool("prefixes", false, "count the parses of every prefix too")
	total := cmd.Flags().Bool("total", false, "print the cost of all parses together, which is -ln of the input's probability")
	return newBatch(cmd, func(b *batch, g *grammar.Grammar) (func(*task) error, error) {
		parser := query.NewParser(g, *prefixes)
		return func(t *task) error {
			terse := b.several || b.quiet // then a 0 says it all
			if terse {
				t.opts = append(t.opts, query.Terse)
			}
			var count string
			err := t.attempt(func(text string) (err error) {
				if *total {
					count, err = totalOf(parser, text, t.opts)
				} else {
					count, err = countOf(parser, text, t.opts)
				}
				return err
			})
			_, none := errors.AsType[*nd.SyntaxError](err)
			if err == nil || none {
				fmt.Fprintln(t.out, count)
			}
			if none && terse {
				return errFound
			}
			return err
		}, nil
	})
}

func countOf(parser query.Parser, text string, opts []nd.RunOption) (string, error) {
	n, err := parser.Count(text, opts...)
	if err != nil {
		return "0", err
	}
	return query.FormatCount(n), nil
}

func totalOf(parser query.Parser, text string, opts []nd.RunOption) (string, error) {
	forest, err := parser.WeightedForest(text, opts...)
	if err != nil {
		return query.FormatTotal(math.Inf(1)), err
	}
	total, err := forest.Total()
	return query.FormatTotal(total), err
}
