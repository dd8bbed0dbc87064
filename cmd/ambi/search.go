package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/text/source"
	"github.com/ambi/ambi/nd"
)

func searchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "search GRAMMAR",
		Short: "Look for a sentence with two parses",
		Long: `Search gives one of three verdicts: ambiguous, with a shortest sentence and two of
its parses; unambiguous, with a proof; or unknown, with the length up to which
no sentence is ambiguous. It exits with 1 only for the first.`,
		Example: `  ambi search grammars/if-else.ebnf
  ambi search parser.y --ignore-precedence --timeout 1m --format json`,
	}
	var opts explore.SearchOptions
	cmd.Flags().IntVar(&opts.MaxLength, "max-length", 0, "consider only sentences of up to `N` characters, words or tokens")
	memory := addAmountFlag(cmd, "max-memory", true, "keep the search within `SIZE` bytes, such as 2G (default: 1G)")
	timeout := cmd.Flags().Duration("timeout", 10*time.Second, "give the best verdict so far after a time `D`")
	for _, flag := range []string{"max-length", "timeout"} {
		aboveZero(cmd, flag)
	}
	isJSON := addFormatFlag(cmd)
	v := newVerb(cmd)
	return v.does(func(g *grammar.Grammar, _ []string) error {
		s := v.screen
		asJSON, err := isJSON()
		if err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(cmd.Context(), *timeout)
		defer cancel()
		s.doing("searching")
		opts.MaxMemory = memory.n
		opts.Progress = func(checked, _ int) { s.doing(fmt.Sprint("searching beyond length ", max(checked, 0))) }
		language, err := query.NewLanguage(g)
		if err != nil {
			return err
		}
		finding, err := language.Search(ctx, opts)
		s.doing("")
		if err != nil {
			return err
		}
		out := bufio.NewWriter(s)
		if asJSON {
			reportJSON(out, finding)
		} else {
			err = report(out, s, g, finding, nd.Context(cmd.Context()), nd.MaxMemory(memory.n))
		}
		if finding.Verdict == explore.Ambiguous {
			err = cmp.Or(err, errFound)
		}
		return cmp.Or(out.Flush(), cmd.Context().Err(), err)
	})
}

func reportJSON(out *bufio.Writer, f query.Finding) {
	sentence, length := "null", "null"
	if f.Verdict == explore.Ambiguous {
		sentence, length = draw.JSONString(f.Sentence), fmt.Sprint(f.Length)
	}
	fmt.Fprintf(out, `{"verdict":%q,"sentence":%s,"length":%s,"checked":%d}`+"\n", f.Verdict, sentence, length, f.Checked)
}

func report(out *bufio.Writer, s *screen, g *grammar.Grammar, f query.Finding, limits ...nd.RunOption) error {
	fmt.Fprintln(out, s.Strong(query.Summary(f)))
	if f.Verdict == explore.Unknown {
		writeWhyUnknown(out, f.Stopped, f.Unseen)
	}
	if f.Verdict != explore.Ambiguous {
		return nil
	}
	fmt.Fprintf(out, "  %q\n\n", f.Sentence)
	trees, err := g.TwoParses(f.Sentence, limits...)
	if err != nil {
		return err
	}
	s.Parses(out, trees, s.width)
	spans, err := g.Explain(f.Sentence, limits...)
	if len(spans) > 0 {
		at := source.Locate(f.Sentence, spans[0].Span.Start)
		s.Ambiguity(out, spans[0], f.Sentence, fmt.Sprintf("%d:%d", at.Line, at.Column), s.width)
	}
	return err
}

func writeWhyUnknown(out *bufio.Writer, stopped string, unseen []string) {
	if flag := map[string]string{"context": "timeout", "MaxLength": "max-length", "MaxMemory": "max-memory"}[stopped]; flag != "" {
		fmt.Fprintf(out, "the search went as far as --%s lets it\n", flag)
	}
	for _, what := range unseen {
		fmt.Fprintln(out, "not seen:", draw.Safe(what))
	}
}
