package main

import (
	"errors"
	"fmt"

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
	return newBatch(cmd, func(b *batch, g *grammar.Grammar) (func(*task) error, error) {
		parser := query.NewParser(g, *prefixes)
		return func(t *task) error {
			terse := b.several || b.quiet // then a 0 says it all
			if terse {
				t.opts = append(t.opts, query.Terse)
			}
			count := "0"
			err := t.attempt(func(text string) error {
				n, err := parser.Count(text, t.opts...)
				if err == nil {
					count = query.FormatCount(n)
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
