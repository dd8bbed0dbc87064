package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/railroad"
	"github.com/ambi/ambi/grammar"
)

func diagramCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diagram GRAMMAR",
		Short: "Draw the rules as railroad diagrams",
		Long: `Diagram prints one HTML page, which needs no other file. It has a railroad diagram
of each rule, with links to the rules that it uses and to those that use it.
With --format svg it prints the picture of one rule.`,
		Example: `  ambi diagram grammars/precedence.ebnf > precedence.html
  ambi diagram grammars/list.abnf --format svg --rule list > list.svg`,
	}
	format := cmd.Flags().String("format", "html", "the `FORMAT`: html for all rules, or svg for one")
	name := cmd.Flags().String("rule", "", "with --format svg, the `RULE` to draw (default: the start)")
	width := cmd.Flags().Int("width", railroad.DefaultWidth, "wrap a rule that is wider than `N` pixels")
	aboveZero(cmd, "width")
	completeWith(cmd, "format", "html", "svg")
	addCheck(cmd, func([]string) error {
		switch {
		case *format != "html" && *format != "svg":
			return fmt.Errorf("--format is html or svg, not %q", *format)
		case *format == "html" && cmd.Flags().Changed("rule"):
			return fmt.Errorf("--rule has no effect without --format svg")
		}
		return nil
	})
	v := newVerb(cmd)
	cmd.RegisterFlagCompletionFunc("rule", v.completeRule)
	return v.does(func(g *grammar.Grammar, _ []string) error {
		diagrams, width := railroad.New(g), min(*width, 1<<30)
		if *format == "html" {
			return diagrams.Page(v.screen, filepath.Base(v.name), width)
		}
		if *name == "" {
			*name = g.Start()
		}
		rule := diagrams.Find(*name)
		if rule == nil {
			return fmt.Errorf("%s: there is no rule %s", v.name, *name)
		}
		_, err := io.WriteString(v.screen, diagrams.Picture(rule, width))
		return err
	})
}
