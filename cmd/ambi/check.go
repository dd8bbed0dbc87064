package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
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
unproductive rules.`,
		Example: "  ambi check grammars/arithmetic.ebnf\n  ambi check rfc9112.abnf --with rfc9110.abnf --with rfc3986.abnf",
	}
	v := newVerb(cmd)
	v.ownWarnings = true
	return v.does(func(g *grammar.Grammar, _ []string) (outcome error) {
		s := v.screen
		findings := g.Check()
		for _, f := range findings {
			kind, serious := string(f.Kind)+":", f.Kind == grammar.Undefined || f.Kind == grammar.Unproductive
			if serious {
				kind, outcome = s.Alert(kind), errFound
			} else if v.quiet {
				continue
			}
			fmt.Fprintln(s, s.Strong(draw.Safe(f.Place.String()+":")), kind, draw.Safe(f.Message))
			if serious || f.Kind == grammar.Doubt {
				fmt.Fprintln(s, f.Excerpt)
			}
		}
		// What only a parser can tell, such as left recursion through a lookahead.
		_, err := query.NewParser(g, false).Count("", query.Terse, nd.Context(cmd.Context()), nd.MaxSteps(1_000_000))
		if _, bad := errors.AsType[*nd.GrammarError](err); bad {
			return err
		}
		if !v.quiet {
			fmt.Fprintln(s, draw.Safe(fmt.Sprintf("%s: notation %s, start %s, %s, %s",
				v.name, g.Notation(), g.Start(), plural(len(g.Rules()), "rule"), plural(len(findings), "finding"))))
		}
		return outcome
	})
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
