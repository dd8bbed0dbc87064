package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/text/source"
)

func explainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain GRAMMAR [FILE...]",
		Short: "Show where each input is ambiguous, and why",
		Long: `Explain underlines the smallest spans that have more than one reading, sets the
readings side by side with the grammar's lines, and names the cause if it is a
familiar one. It exits with 1 if an input is ambiguous, or has no parse.`,
		Example: `  ambi explain grammars/arithmetic.ebnf -e '1+2*3'
  ambi explain grammars/if-else.ebnf -e 'if a then if b then x else y'`,
	}
	limit := cmd.Flags().Uint("limit", 5, "show at most `N` spans of an input (0: all)")
	return newBatch(cmd, func(b *batch, g *grammar.Grammar) (func(*task) error, error) {
		return func(t *task) error {
			return t.attempt(func(text string) error {
				spans, err := g.Explain(text, t.opts...)
				if err != nil {
					return err
				}
				return explain(t, b.screen, text, spans, int(*limit))
			})
		}, nil
	})
}

func explain(t *task, s *screen, text string, spans []grammar.Explanation, limit int) error {
	if len(spans) == 0 {
		fmt.Fprintln(t.out, draw.Safe(t.name())+": one parse, so nothing to explain")
		return nil
	}
	for i, a := range spans {
		if i > 0 {
			t.out.WriteByte('\n')
		}
		if i == limit && limit > 0 {
			fmt.Fprintf(t.out, "and %d more ambiguous spans; see --limit\n", len(spans)-limit)
			break
		}
		at := source.Locate(text, a.Span.Start)
		place := fmt.Sprintf("%d:%d", max(at.Line, t.line), at.Column)
		if t.file != "" {
			place = t.file + ":" + place
		}
		s.Ambiguity(t.out, a, text, place, s.width)
	}
	return errFound
}
