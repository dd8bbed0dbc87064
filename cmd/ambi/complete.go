package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func completeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "complete GRAMMAR [FILE...]",
		Short: "List what may come after each input",
		Long: `Complete says whether an input is complete, unfinished or wrong. It lists each
literal or class that may come next in any parse, with the offset where that
begins and the rules in progress. It exits with 1 if an input is wrong.

To have your shell complete ambi's own arguments, see ambi completion.`,
		Example: `  ambi complete grammars/english.cfg -e 'I saw the t'
  ambi complete grammars/arithmetic.ebnf -e '(1+' --format json`,
	}
	format := addFormatFlag(cmd)
	return newBatch(cmd, func(b *batch, g *grammar.Grammar) (func(*task) error, error) {
		asJSON, err := format()
		return func(t *task) error {
			var c nd.Completion
			err := t.attempt(func(text string) (err error) {
				c, err = g.Parser().Complete(text, t.opts...)
				if c.Status == nd.StatusWrong {
					_, err = query.NewParser(g, false).Count(text, t.opts...) // which says why
				}
				return err
			})
			switch {
			case c.Status == "":
			case asJSON:
				writeCompletionJSON(t.out, c, t.originInBatch())
			case b.several:
				writeCompletion(t.out, draw.Safe(t.name())+": ", c)
			default:
				writeCompletion(t.out, "", c)
			}
			if c.Status == nd.StatusWrong && (err == nil || b.quiet) {
				return errFound
			}
			return err
		}, err
	})
}

func writeCompletion(w io.Writer, heading string, c nd.Completion) {
	fmt.Fprintf(w, "%s%s\n", heading, c.Status)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, s := range c.Next {
		name := s.Label
		if s.Text != "" {
			name = strconv.Quote(s.Text)
		}
		fmt.Fprintf(table, "  %s\tat %d\t%s\n", draw.Safe(name), s.Start, draw.Safe(strings.Join(s.Rules, " > ")))
	}
	table.Flush()
}

// writeCompletionJSON takes more members, each of which begins with a comma.
func writeCompletionJSON(w io.Writer, c nd.Completion, more string) {
	type suggestion struct {
		Text  string   `json:"text,omitempty"`
		Label string   `json:"label,omitempty"`
		Start int      `json:"start"`
		Rules []string `json:"rules"`
	}
	next := make([]suggestion, len(c.Next))
	for i, s := range c.Next {
		next[i] = suggestion(s)
	}
	fmt.Fprintf(w, `{"status":%q,"next":%s%s}`+"\n", c.Status, marshal(next), more)
}

// marshal writes plain data as JSON, on one line.
func marshal(v any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.Encode(v)
	return strings.TrimSuffix(text.String(), "\n")
}
