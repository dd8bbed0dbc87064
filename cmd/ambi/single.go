package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/grammar"
)

// newSingle makes cmd a verb that takes a grammar and no input.
func newSingle(cmd *cobra.Command, warn bool, do func(*grammar.Grammar, *grammarFlags, *screen) error) *cobra.Command {
	flags, s := addGrammarFlags(cmd), addScreenFlags(cmd)
	cmd.Args = needsGrammar(0)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := s.open(); err != nil {
			return err
		}
		defer s.close()
		g, err := flags.load(args[0])
		if err != nil {
			return err
		}
		if warn {
			flags.warn(g)
		}
		outcome := do(g, flags, s)
		return cmp.Or(s.flush(), outcome)
	}
	return cmd
}
