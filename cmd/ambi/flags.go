package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/internal/text/textfile"
	"github.com/ambi/ambi/nd"
)

var limitFlags = []struct {
	name, flag, usage string
	ofBytes           bool
	option            func(int) nd.RunOption
}{
	{"MaxSteps", "max-steps", "give up on an input after `N` steps, such as 2G (default: 500M, and 200 a byte)", false, nd.MaxSteps},
	{"MaxMemory", "max-memory", "give up on an input that needs more than `SIZE` bytes, such as 2G (default: 1G)", true, nd.MaxMemory},
	{"MaxDepth", "max-depth", "give up on rules nested more than `N` deep (default: 10M)", false, nd.MaxDepth},
	{"MaxInput", "max-input", "refuse an input of more than `SIZE` bytes (default: 1G)", true, nd.MaxInput},
}

// addLimitFlags returns a function that gives the options for the flags that are set.
func addLimitFlags(cmd *cobra.Command) func() []nd.RunOption {
	for _, l := range limitFlags {
		addAmountFlag(cmd, l.flag, l.ofBytes, l.usage)
	}
	return func() (opts []nd.RunOption) {
		for _, l := range limitFlags {
			if n := amountOf(cmd, l.flag); n > 0 {
				opts = append(opts, l.option(n))
			}
		}
		return opts
	}
}

// addCheck has cmd refuse to run if check, or one added before it, finds its usage wrong.
func addCheck(cmd *cobra.Command, check func(args []string) error) {
	earlier := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if earlier != nil {
			if err := earlier(cmd, args); err != nil {
				return err
			}
		}
		return check(args)
	}
}

// onlyWith refuses flags that would have no effect without another, or without
// an argument if other is GRAMMAR. Other may also list flags, of which any will do.
func onlyWith(cmd *cobra.Command, other string, flags ...string) {
	addCheck(cmd, func(args []string) error {
		given := other == "GRAMMAR" && len(args) > 0 || slices.ContainsFunc(strings.Fields(other), func(word string) bool {
			return cmd.Flags().Changed(strings.Trim(word, "-,"))
		})
		for _, flag := range flags {
			if !given && cmd.Flags().Changed(flag) {
				return fmt.Errorf("--%s has no effect without %s", flag, other)
			}
		}
		return nil
	})
}

// aboveZero refuses a value for a limit that the library would take to mean its default.
func aboveZero(cmd *cobra.Command, flag string) {
	addCheck(cmd, func([]string) error {
		f := cmd.Flags().Lookup(flag)
		if value := f.Value.String(); f.Changed && (value == "0" || value == "0s" || value[0] == '-') {
			return fmt.Errorf("--%s must be above 0", flag)
		}
		return nil
	})
}

// remedy names the flag for a limit, if the verb has one.
func remedy(cmd *cobra.Command, err error) string {
	if limit, ok := errors.AsType[*nd.LimitError](err); ok {
		for _, l := range limitFlags {
			if l.name == limit.Limit && cmd.Flags().Lookup(l.flag) != nil {
				return "; raise it with --" + l.flag
			}
		}
	}
	return ""
}

// addSeedFlag returns a function that gives the seed, which is the same for every input.
func addSeedFlag(cmd *cobra.Command, forFlag string) func() uint64 {
	seed, fresh := cmd.Flags().Uint64("seed", 0, "the seed `S` for "+forFlag+" (default: a new one each time)"), rand.Uint64()
	onlyWith(cmd, forFlag, "seed")
	return func() uint64 {
		if cmd.Flags().Changed("seed") {
			return *seed
		}
		return fresh
	}
}

// addFormatFlag returns a function that reports whether the format is JSON.
func addFormatFlag(cmd *cobra.Command) func() (bool, error) {
	format := cmd.Flags().String("format", "text", "the `FORMAT`: text or json")
	completeWith(cmd, "format", "text", "json")
	return func() (bool, error) {
		if *format != "text" && *format != "json" {
			return false, fmt.Errorf("--format is text or json, not %q", *format)
		}
		return *format == "json", nil
	}
}

func addEncodingFlag(cmd *cobra.Command) {
	cmd.Flags().String("encoding", "", "the `NAME` of the encoding of files that are not Unicode, such as koi8-r or gbk (default: windows-1252, with a warning)")
	completeWith(cmd, "encoding", textfile.CommonNames()...)
}

func encodingOf(cmd *cobra.Command) string { return cmd.Flags().Lookup("encoding").Value.String() }

func completeWith(cmd *cobra.Command, flag string, choices ...string) {
	cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
