package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func countCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count GRAMMAR [FILE...]",
		Short: "Print the number of parses of each input",
		Long: `Count prints one line for each input: the exact number of its parses, 0, or "infinite".
The reason for each 0 goes to standard error, unless --quiet is given.`,
		Example: `  ambi count grammars/morse.ebnf -e ...---...
  ambi count grammars/english.cfg --lines sentences.txt`,
	}
	prefixes := cmd.Flags().Bool("prefixes", false, "count the parses of every prefix too")
	total := cmd.Flags().Bool("total", false, "print the cost of all parses together, which is -ln of the input's probability")
	format := addFormatFlag(cmd)
	return newBatch(cmd, func(b *batch, g *grammar.Grammar) (func(*task) error, error) {
		parser, member, measure := query.NewParser(g, *prefixes), "count", countOf
		if *total {
			member, measure = "total", totalOf
		}
		asJSON, err := format()
		return func(t *task) error {
			terse := b.quiet && !asJSON // then a 0 says it all
			if terse {
				t.opts = append(t.opts, query.Terse)
			}
			var count string
			err := t.attempt(func(text string) (err error) {
				count, err = measure(parser, text, t.opts)
				return err
			})
			mistake, none := errors.AsType[*nd.SyntaxError](err)
			switch {
			case err != nil && !none:
			case asJSON:
				fmt.Fprintf(t.out, "{%q:%q%s%s}\n", member, count, t.origin(), errorMember(mistake))
			default:
				fmt.Fprintln(t.out, count)
			}
			if none && b.quiet {
				return errFound
			}
			return err
		}, err
	})
}

// errorMember returns a mistake as a member of an object in JSON, after a comma, or "" for nil.
func errorMember(mistake *nd.SyntaxError) string {
	if mistake == nil {
		return ""
	}
	message, _, _ := strings.Cut(mistake.Error(), "\n")
	return fmt.Sprintf(`,"error":{"line":%d,"column":%d,"message":%s}`, mistake.Line, mistake.Column, draw.JSONString(message))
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
