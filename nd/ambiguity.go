package nd

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/text/source"
)

// An Ambiguity is a span of the input that a rule can read in several ways.
type Ambiguity struct {
	Rule string // "" if the choice is in no rule
	Span

	// Readings has the first of those ways, in order: 10 at most, and two at
	// least unless Cyclic is set.
	Readings []Reading

	// Cyclic says that the rule derives itself over the span.
	Cyclic bool
}

// A Reading is the outline of a parse, deep enough to tell it from the others.
// Its parts are rules, alternatives, iterations and terminals.
type Reading struct {
	Rule        string // if the part is a rule
	Alternative int    // which one it takes, from 0; -1 if there is no choice
	Span
	Parts []Reading
}

func newReadings(parts []outline.Part) []Reading {
	var readings []Reading
	for _, p := range parts {
		readings = append(readings, Reading{p.Rule, p.Choice - 1, Span{p.Start, p.End}, newReadings(p.Parts)})
	}
	return readings
}

// An AmbiguityError says that the input has more than one parse, and shows the
// first of the smallest spans that are to blame.
type AmbiguityError struct {
	File         string // as given by [FileName]
	Line, Column int    // of Start, as in [SyntaxError]
	Ambiguity

	excerpt string
	shown   []string // the readings
}

// Error returns the position, the span and its readings, on several lines.
func (e *AmbiguityError) Error() string {
	cause := "ambiguous input"
	if e.Rule != "" {
		cause = "ambiguous " + e.Rule
	}
	if e.Cyclic {
		cause += ", which derives itself here"
	}
	text := describe(e.File, source.Position{Offset: e.Start, Line: e.Line, Column: e.Column}, cause, e.excerpt)
	for i, reading := range e.shown {
		text += fmt.Sprintf("\n  reading %d: %s", i+1, reading)
	}
	return text
}

func newAmbiguityError[I any](file string, in I, a Ambiguity) *AmbiguityError {
	at := locate(in, a.Start, a.End)
	e := &AmbiguityError{File: file, Line: at.Line, Column: at.Column, Ambiguity: a, excerpt: at.excerpt}
	for _, choices := range []bool{false, true} { // numbers only if nothing else differs
		e.shown = nil
		for _, reading := range a.Readings {
			e.shown = append(e.shown, showParts(in, reading, choices))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(e.shown)))) == len(e.shown) {
			break
		}
	}
	return e
}

// showParts writes the parts of r side by side, each rule as name(text).
func showParts[I any](in I, r Reading, choices bool) string {
	const most = 20
	var words []string
	if choices && r.Alternative >= 0 {
		words = append(words, "#"+strconv.Itoa(r.Alternative+1))
	}
	if len(r.Parts) == 0 {
		words = append(words, showSpan(in, r.Start, r.End))
	}
	for _, part := range r.Parts[:min(len(r.Parts), most)] {
		word := showParts(in, part, choices)
		if part.Rule != "" || len(part.Parts) > 1 || choices && part.Alternative >= 0 {
			word = part.Rule + "(" + word + ")"
		}
		words = append(words, word)
	}
	if len(r.Parts) > most {
		words = append(words, "...")
	}
	return strings.Join(words, " ")
}

func showSpan[I any](in I, start, end int) string {
	if text, ok := any(in).(string); ok {
		return quote(text[start:end])
	}
	if start == end {
		return `""`
	}
	return locate(in, start, end).shown
}
