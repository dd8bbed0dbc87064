// Ambi explores a grammar file: whether an input parses, in how many ways, and
// why. Run it with --help, or see docs/command.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
)

// The exit codes.
const (
	done        = 0
	found       = 1 // an input with no parse, or a finding
	failed      = 2
	interrupted = 130
)

// errFound ends a command that has already said what it found.
var errFound = errors.New("found")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C kills
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, in io.Reader, out, messages io.Writer) int {
	root := &cobra.Command{
		Use:   "ambi",
		Short: "Explore a grammar: does this parse, in how many ways, and why?",
		Long: `Ambi reads a grammar as it is published, in W3C EBNF, BNF, Wirth's or ISO EBNF,
ABNF, GBNF, yacc, ANTLR's or NLTK's notation or a textbook's arrows, and finds
every parse.

It exits with 0 when done, 1 for an input with no parse or a finding, and 2 for
bad usage, a bad grammar or a limit.`,
		Example: `  ambi explain grammars/arithmetic.ebnf -e '1+2*3'
  ambi count grammars/morse.ebnf -e ...---...
  ambi parse rfc3986.abnf --start URI --lines urls.txt`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(parseCommand(), countCommand(), explainCommand(), completeCommand(), checkCommand(), searchCommand(), diffCommand(), generateCommand(), diagramCommand(), serveCommand())
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nsee %s --help", err, cmd.CommandPath())
	})
	root.SetArgs(append([]string{}, args...)) // nil would mean those of the process
	root.SetIn(in)
	root.SetOut(out)
	root.SetErr(messages)
	switch cmd, err := root.ExecuteContextC(ctx); {
	case ctx.Err() != nil && err != nil:
		return interrupted
	case errors.Is(err, errFound):
		return found
	case err != nil:
		fmt.Fprintln(messages, "ambi:", draw.Safe(err.Error()+remedy(cmd, err)))
		return failed
	}
	return done
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
