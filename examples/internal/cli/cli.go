// Package cli is the little that the example commands have in common.
package cli

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
)

// A Command is an example's main function, in a form that a test can call.
type Command func(args []string, in io.Reader, out *bufio.Writer) error

// Main runs the command, and exits with 1 after an error, or 2 after bad usage.
func Main(run Command) {
	out := bufio.NewWriter(os.Stdout)
	err := run(os.Args[1:], os.Stdin, out)
	if flushErr := out.Flush(); err == nil {
		err = flushErr
	}
	switch {
	case err == nil, errors.Is(err, flag.ErrHelp):
	case errors.Is(err, errUsage):
		os.Exit(2)
	default:
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

var errUsage = errors.New("bad usage")

// Flags returns an empty set of flags, whose help begins with usage: a synopsis,
// what the command does, the syntax that it reads, and a run.
func Flags(usage string) *flag.FlagSet {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.Usage = func() {
		fmt.Fprintln(flags.Output(), "usage:", usage)
		hasFlags := false
		flags.VisitAll(func(*flag.Flag) { hasFlags = true })
		if hasFlags {
			fmt.Fprintln(flags.Output(), "\nFlags:")
		}
		flags.PrintDefaults()
	}
	return flags
}

// Parse sets the flags, which may come anywhere, and returns the other
// arguments. A flag begins with dashes and a letter, so -1 and -.- are not flags.
// A -- before other arguments is dropped; by itself it is one, as M is in Morse code.
func Parse(flags *flag.FlagSet, args []string) (rest []string, err error) {
	for len(args) > 0 {
		name := strings.TrimLeft(args[0], "-")
		if name == args[0] || name == "" || name[0] < 'a' || name[0] > 'z' {
			rest, args = append(rest, args[0]), args[1:]
			continue
		}
		n := 1
		if f := flags.Lookup(name); f != nil && !isBool(f) {
			n = min(2, len(args))
		}
		if err := flags.Parse(args[:n]); err != nil {
			return nil, errors.Join(err, errUsage)
		}
		args = args[n:]
	}
	if len(rest) > 1 && rest[0] == "--" {
		rest = rest[1:]
	}
	return rest, nil
}

func isBool(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// Input parses the flags, and returns the other arguments as one text. If there
// are none, it returns all of in, decoded and without the blanks at its end.
func Input(flags *flag.FlagSet, args []string, in io.Reader) (string, error) {
	rest, err := Parse(flags, args)
	if err != nil || len(rest) > 0 {
		return strings.Join(rest, " "), err
	}
	data, err := io.ReadAll(in)
	if err != nil {
		return "", err
	}
	text, _, err := Decode(data)
	return strings.TrimRight(text, " \t\r\n"), err
}
