package grammar

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/text/source"
	"github.com/ambi/ambi/nd"
)

// A Place is where something is in a grammar file, counted as in [nd.SyntaxError].
type Place struct {
	File         string
	Line, Column int
}

// String returns file:line:column.
func (p Place) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

func placeOf(f *syntax.File, at nd.Span) Place {
	p := source.Locate(f.Text, at.Start)
	return Place{f.Name, p.Line, p.Column}
}

// A Kind is a sort of [Finding].
type Kind string

// Only the first two mean that a grammar cannot be what was intended.
const (
	Undefined       Kind = "undefined"        // a name has no rule, or one in prose
	Unproductive    Kind = "unproductive"     // a rule matches nothing, for its recursion has no end
	Doubt           Kind = "doubt"            // a part of the file may not mean what it seems to
	Unreachable     Kind = "unreachable"      // the start rule never uses a rule
	Cycle           Kind = "cycle"            // a rule derives itself, so parses are infinitely many
	EmptyRepetition Kind = "empty-repetition" // what is repeated can be empty
	LeftRecursion   Kind = "left-recursion"   // which is no fault here, but is in many other tools
	Improper        Kind = "improper"         // the probabilities of a rule do not add up to 1
	Lexical         Kind = "lexical"          // a rule, or a part of one, is read as one token
	Omitted         Kind = "omitted"          // a part of a document looks like a rule, and is left out
	Taken           Kind = "taken"            // only some lines of a file are rules
)

// A Finding is something to know about a grammar.
type Finding struct {
	Kind Kind
	Place
	Span    nd.Span // in the file as UTF-8, with LF for each line end
	Rule    string  // that it is about, if one
	Message string
	Excerpt string // the line, and under it a line of carets
}

// String returns the place, the kind and the message, on one line.
func (f Finding) String() string { return fmt.Sprintf("%v: %s: %s", f.Place, f.Kind, f.Message) }

// A problem is a finding whose line has not been looked up.
type problem struct {
	kind          Kind
	file          *syntax.File
	at            nd.Span
	rule, message string
}

func findings(problems []problem) (found []Finding) {
	var (
		file *syntax.File
		at   source.Position
	)
	for _, p := range problems {
		if p.file != file || p.at.Start < at.Offset {
			file, at = p.file, source.Start
		}
		at = at.After(file.Text[at.Offset:], p.at.Start-at.Offset)
		found = append(found, Finding{p.kind, Place{file.Name, at.Line, at.Column}, p.at, p.rule, p.message, source.Excerpt(file.Text, p.at.Start, p.at.End)})
	}
	return found
}

// suggest returns a question about the rule that name may be a slip for, or "".
func (g *Grammar) suggest(name string) string {
	want := []rune(strings.ToLower(name))
	best, fewest := "", min((len(want)+1)/4, 2)+1
	for _, r := range g.rules {
		if r.undefined || r.name == name || len(r.name) > len(name)+2 || len(name) > min(len(r.name)+2, 200) {
			continue
		}
		if n := edits(want, []rune(strings.ToLower(r.name)), fewest); n < fewest {
			best, fewest = r.name, n
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// edits returns how many characters must be added, dropped, changed or swapped
// to turn a into b, or limit if that is no fewer.
func edits(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 || limit <= 1 {
		return min(max(len(a), len(b)), limit)
	}
	fewest := min(edits(a[1:], b, limit-1), edits(a, b[1:], limit-1), edits(a[1:], b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		fewest = min(fewest, edits(a[2:], b[2:], limit-1))
	}
	return fewest + 1
}
