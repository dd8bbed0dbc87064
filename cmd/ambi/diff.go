package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
)

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff GRAMMAR GRAMMAR",
		Short: "Say whether two grammars have the same sentences",
		Long: `Diff gives one of three verdicts: different, with a sentence that only one has (mostly
a shortest), its tree there, and where the other gives up; same, with a proof; or unknown,
with the length up to which there is no difference. It exits with 1 only for the
first. The grammars may be in different notations, and the flags are for both.`,
		Example: `  ambi diff grammars/arithmetic.ebnf grammars/layered.ebnf
  ambi diff old.y new.y --trees
  ambi diff rfc7230.abnf rfc9110.abnf --start Via --with rfc3986.abnf --format json`,
	}
	var opts query.CompareOptions
	flags := cmd.Flags()
	flags.BoolVar(&opts.Trees, "trees", false, "a sentence of both also differs if its trees group it differently")
	flags.IntVar(&opts.MaxLength, "max-length", 0, "consider only sentences of up to `N` characters, words or tokens")
	memory := addAmountFlag(cmd, "max-memory", true, "give up on a sentence that needs more than `SIZE` bytes, such as 2G (default: 1G)")
	timeout := flags.Duration("timeout", 10*time.Second, "give the best verdict so far after a time `D`")
	secondStart := flags.String("second-start", "", "the start `RULE` of the second grammar (default: as for the first)")
	for _, flag := range []string{"max-length", "timeout"} {
		aboveZero(cmd, flag)
	}
	isJSON := addFormatFlag(cmd)
	v := newVerb(cmd)
	v.does(func(a *grammar.Grammar, rest []string) error {
		asJSON, err := isJSON()
		if err != nil {
			return err
		}
		names := [2]string{v.name}
		v.start = cmp.Or(*secondStart, v.start)
		b, err := v.load(rest[0])
		if err != nil {
			return err
		}
		v.warn(b)
		names[1] = v.name
		ctx, cancel := context.WithTimeout(cmd.Context(), *timeout)
		defer cancel()
		s := v.screen
		s.doing("comparing")
		opts.MaxMemory, opts.Progress = memory.n, func(checked, _ int) { s.doing(fmt.Sprint("comparing beyond length ", max(checked, 0))) }
		c, err := query.Compare(ctx, a, b, opts)
		s.doing("")
		if err != nil {
			return err
		}
		out := bufio.NewWriter(s)
		if asJSON {
			writeComparisonJSON(out, c)
		} else {
			writeComparison(out, s, c, names)
		}
		if c.Verdict == string(explore.Different) {
			err = errFound
		}
		return cmp.Or(out.Flush(), cmd.Context().Err(), err)
	})
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) != 2 {
			return fmt.Errorf("usage: %s\nsee %s --help", cmd.UseLine(), cmd.CommandPath())
		}
		if args[0] == "-" && args[1] == "-" {
			return errors.New("only one of the grammars can come from standard input")
		}
		return nil
	}
	return cmd
}

func writeComparisonJSON(out *bufio.Writer, c query.Comparison) {
	sentence, onlyIn := "null", "null"
	if c.Verdict == string(explore.Different) {
		sentence = draw.JSONString(c.Sentence)
	}
	if c.OnlyIn != 0 {
		onlyIn = fmt.Sprint(c.OnlyIn)
	}
	fmt.Fprintf(out, `{"verdict":%q,"sentence":%s,"only_in":%s,"checked":%d}`+"\n", c.Verdict, sentence, onlyIn, c.Checked)
}

func writeComparison(out *bufio.Writer, s *screen, c query.Comparison, names [2]string) {
	fmt.Fprintln(out, s.Strong(c.Summary))
	if c.Verdict == string(explore.Unknown) {
		writeWhyUnknown(out, c.Stopped, c.Unseen)
	}
	if c.Verdict != string(explore.Different) {
		return
	}
	fmt.Fprintf(out, "  %q\n", c.Sentence)
	for i, tree := range c.Trees {
		if tree != nil {
			fmt.Fprintf(out, "\n%s\n", s.Strong(draw.Safe(names[i]+" has:")))
			s.Tree(out, *tree)
		}
	}
	if c.OnlyIn != 0 {
		fmt.Fprintf(out, "\n%s\n%s\n", s.Strong(draw.Safe(names[2-c.OnlyIn]+" gives up:")), draw.Safe(fmt.Sprint(c.Refusal)))
	}
}
