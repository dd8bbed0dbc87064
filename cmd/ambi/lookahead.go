package main

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/lookahead"
	"github.com/ambi/ambi/internal/ebnf"
)

// printLookahead prints the sets, the conflicts and the verdicts. With --quiet it leaves out the sets and the notes.
func (v *verb) printLookahead(r *lookahead.Report) {
	s := v.screen
	if !v.quiet {
		fmt.Fprintln(s)
		for _, sets := range r.Rules {
			nullable := ""
			if sets.Nullable {
				nullable = " (nullable)"
			}
			fmt.Fprintln(s, s.Strong(draw.Safe(sets.Rule))+nullable)
			s.printTerminals("  first ", sets.First)
			s.printTerminals("  follow", sets.Follow)
		}
		fmt.Fprintln(s)
	}
	s.printConflicts("LL(1)", r.LL)
	s.printConflicts("LALR(1)", r.LALR)
	fmt.Fprintln(s, s.Strong("LL(1):  "), verdictLine(r.LL))
	fmt.Fprintln(s, s.Strong("LALR(1):"), verdictLine(r.LALR))
	fmt.Fprintln(s, s.Strong("LR(1):  "), verdictLine(r.LR))
	for i := 0; i < len(r.Notes) && !v.quiet; i++ {
		fmt.Fprintln(s, "note:", r.Notes[i])
	}
}

// printTerminals wraps a set to the screen.
func (s *screen) printTerminals(label string, terminals []string) {
	line := label
	for _, t := range terminals {
		if len(line) > len(label) && len(line)+1+len(t) > s.width {
			fmt.Fprintln(s, draw.Safe(line))
			line = strings.Repeat(" ", len(label))
		}
		line += " " + t
	}
	fmt.Fprintln(s, draw.Safe(strings.TrimRight(line, " ")))
}

func (s *screen) printConflicts(name string, class lookahead.Class) {
	for _, c := range class.Conflicts {
		fmt.Fprintf(s, "%s %s %s conflict in %s%s\n", s.Strong(draw.Safe(c.Place+":")), name, c.Kind, draw.Safe(c.Rule),
			map[lookahead.Verdict]string{lookahead.No: ", which LR(1) does not have", lookahead.Unknown: ", which LR(1) may not have"}[c.InLR])
		s.printTerminals("  before", c.Before)
		fmt.Fprintln(s, "  input ", draw.Safe(inputOf(c)))
		for _, a := range c.Actions {
			fmt.Fprintf(s, "  %-6s %s\n", a.Verb, draw.Safe(a.Item))
		}
		fmt.Fprintln(s)
	}
	if more := class.Total - len(class.Conflicts); more > 0 {
		fmt.Fprintf(s, "and %d more of %s; see --limit\n\n", more, name)
	}
}

func inputOf(c lookahead.Conflict) string {
	if c.Input == nil {
		return "is too long to write"
	}
	show := func(text string) string {
		if strings.TrimSpace(text) != text {
			return fmt.Sprintf("%q", text)
		}
		return written(text, false)
	}
	return strings.TrimSpace(show(*c.Input) + " " + ebnf.Dot + " " + show(c.Next))
}

func verdictLine(class lookahead.Class) string {
	line := string(class.Verdict)
	switch {
	case class.Verdict == lookahead.Unknown:
		line += ", since the grammar is too large"
	case class.ShiftReduce+class.ReduceReduce > 0:
		line += fmt.Sprintf(", %d shift/reduce and %d reduce/reduce", class.ShiftReduce, class.ReduceReduce)
	case class.Total > 0:
		line += ", " + plural(class.Total, "conflict")
	}
	if class.Settled > 0 {
		line += ", once precedence has settled " + plural(class.Settled, "conflict")
	}
	return line
}
