package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/grammar"
)

// A verb is a command whose first argument is a grammar.
type verb struct {
	*grammarFlags
	screen *screen

	takesFiles  bool // more arguments may follow the grammar
	ownWarnings bool // it prints the grammar's warnings itself
}

// newVerb gives cmd the flags for a grammar and a screen.
func newVerb(cmd *cobra.Command) *verb {
	return &verb{grammarFlags: addGrammarFlags(cmd), screen: addScreenFlags(cmd)}
}

// say sends a message to standard error.
func (v *verb) say(message string) { v.screen.write([]byte(draw.Safe(message)+"\n"), true) }

// remark is say for what --quiet leaves out.
func (v *verb) remark(message string) {
	if !v.quiet {
		v.say(message)
	}
}

// does returns the command, which loads the grammar and then calls do.
func (v *verb) does(do func(g *grammar.Grammar, files []string) error) *cobra.Command {
	v.cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 || len(args) > 1 && !v.takesFiles {
			return fmt.Errorf("usage: %s\nsee %s --help", cmd.UseLine(), cmd.CommandPath())
		}
		return nil
	}
	v.cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := v.screen.open(); err != nil {
			return err
		}
		defer v.screen.close()
		g, err := v.load(args[0])
		if err != nil {
			return err
		}
		if !v.ownWarnings {
			v.warn(g)
		}
		outcome := do(g, args[1:])
		return cmp.Or(v.screen.flush(), outcome)
	}
	return v.cmd
}
