package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/lookahead"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check GRAMMAR",
		Short: "Look for mistakes in a grammar",
		Long: `Check lists undefined, unproductive and unreachable rules, cycles, repetitions of
what can be empty, and left recursion. It exits with 1 only for undefined or
unproductive rules.

With --lookahead it also gives the nullable rules and the first and follow sets, says
whether the grammar is LL(1), LALR(1) and LR(1), and gives each conflict with an
input that reaches it.`,
		Example: `  ambi check grammars/arithmetic.ebnf
  ambi check grammars/if-else.ebnf --lookahead
  ambi check rfc9112.abnf --with rfc9110.abnf --with rfc3986.abnf`,
	}
	ahead := cmd.Flags().Bool("lookahead", false, "give the first and follow sets, and the conflicts of LL(1), LALR(1) and LR(1)")
	limit := cmd.Flags().Uint("limit", 20, "with --lookahead, show at most `N` conflicts of each kind of parser (0: all)")
	isJSON := addFormatFlag(cmd)
	onlyWith(cmd, "--lookahead", "limit", "format")
	v := newVerb(cmd)
	v.ownWarnings = true
	return v.does(func(g *grammar.Grammar, _ []string) error {
		asJSON, err := isJSON()
		if err != nil {
			return err
		}
		var out io.Writer = v.screen
		if asJSON {
			out = cmd.ErrOrStderr()
		}
		outcome := v.printFindings(out, g)
		if !*ahead || outcome != nil && outcome != errFound {
			return outcome
		}
		v.screen.doing("analysing")
		report, err := lookahead.Analyse(cmd.Context(), g, int(min(*limit, 1<<30)))
		switch {
		case errors.Is(err, lookahead.ErrNoSentence):
			v.say(err.Error())
			return errFound
		case err != nil:
			return err
		case asJSON:
			fmt.Fprintln(v.screen, marshal(report))
		default:
			v.printLookahead(report)
		}
		return outcome
	})
}

func (v *verb) printFindings(out io.Writer, g *grammar.Grammar) (outcome error) {
	s := v.screen
	findings := g.Check()
	for _, f := range findings {
		kind, serious := string(f.Kind)+":", f.Kind == grammar.Undefined || f.Kind == grammar.Unproductive
		if serious {
			kind, outcome = s.Alert(kind), errFound
		} else if v.quiet {
			continue
		}
		fmt.Fprintln(out, s.Strong(draw.Safe(f.Place.String()+":")), kind, draw.Safe(f.Message))
		if serious || f.Kind == grammar.Doubt {
			fmt.Fprintln(out, f.Excerpt)
		}
	}
	// What only a parser can tell, such as left recursion through a lookahead.
	_, err := query.NewParser(g, false).Count("", query.Terse, nd.Context(v.cmd.Context()), nd.MaxSteps(1_000_000))
	if _, bad := errors.AsType[*nd.GrammarError](err); bad {
		return err
	}
	if !v.quiet {
		fmt.Fprintln(out, draw.Safe(fmt.Sprintf("%s: notation %s, start %s, %s, %s",
			v.name, g.Notation(), g.Start(), plural(len(g.Rules()), "rule"), plural(len(findings), "finding"))))
	}
	return outcome
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
