package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/nd"
)

var limitFlags = []struct {
	name, flag, usage string
	option            func(int) nd.RunOption
}{
	{"MaxSteps", "max-steps", "give up on an input after `N` steps (default: 500 million, and 200 a byte)", nd.MaxSteps},
	{"MaxMemory", "max-memory", "give up on an input that needs more than `N` bytes (default: 1 GiB)", nd.MaxMemory},
	{"MaxDepth", "max-depth", "give up on rules nested more than `N` deep (default: 10 million)", nd.MaxDepth},
	{"MaxInput", "max-input", "refuse an input of more than `N` bytes (default: 1 GiB)", nd.MaxInput},
}

// addLimitFlags returns a function that gives the options for the flags that are set.
func addLimitFlags(cmd *cobra.Command) func() []nd.RunOption {
	values := make([]uint, len(limitFlags))
	for i, l := range limitFlags {
		cmd.Flags().UintVar(&values[i], l.flag, 0, l.usage)
	}
	return func() (opts []nd.RunOption) {
		for i, l := range limitFlags {
			if values[i] > 0 {
				opts = append(opts, l.option(int(min(values[i], math.MaxInt))))
			}
		}
		return opts
	}
}

// remedy names the flag for a limit.
func remedy(err error) string {
	if limit, ok := errors.AsType[*nd.LimitError](err); ok {
		for _, l := range limitFlags {
			if l.name == limit.Limit {
				return "; raise it with --" + l.flag
			}
		}
	}
	return ""
}

// addSeedFlag returns a function that gives the seed, which is the same for every input.
func addSeedFlag(cmd *cobra.Command, forFlag string) func() uint64 {
	seed, fresh := cmd.Flags().Uint64("seed", 0, "the seed `S` for "+forFlag+" (default: a new one each time)"), rand.Uint64()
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

func completeWith(cmd *cobra.Command, flag string, choices ...string) {
	cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
