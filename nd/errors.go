package nd

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/text/source"
)

// A SyntaxError says that the input has no parse, and where the attempt that
// got furthest stopped.
type SyntaxError struct {
	File   string // as given by [FileName]
	Offset int    // in bytes; or in tokens, if they are not [Located]

	// Line and Column count from 1, and are 0 if Offset is in tokens. Lines end
	// at LF, CRLF or CR, and columns count characters.
	Line, Column int

	// Found is the character, word or token at Offset, or all that a [Filter] or
	// [TryMap] refused. It is empty at the end of the input.
	Found string

	// Expected lists what could have come instead, sorted: quoted literals,
	// classes, labels, and "end of input". The message may sum up a long list by
	// the names of rules.
	Expected []string

	// Err is the error from a [TryMap] function or a [FailWith], if that is the cause.
	Err error

	// Unfinished says that some attempt ran out of input, so that more could mend
	// it. A prompt should then ask for another line.
	Unfinished bool

	// Unclosed is the bracket, string or comment that is never closed, or nil. If
	// that is within one terminal or blank, Offset is its opener, and nothing is Expected.
	Unclosed *Opener

	// Reading is what the mistake is in, as named by [WhileReading], or by the
	// [Label] of a [Regexp] that has failed part of the way.
	Reading string

	excerpt string
	shown   string   // Found, as the message has it
	summary []string // the same for Expected, if that differs
	advice  string
}

// An Opener is what begins a bracketed part, a string or a comment.
type Opener struct {
	Text                 string
	Offset, Line, Column int // as in [SyntaxError]

	of, excerpt string
}

func (o *Opener) complaint() string {
	at := placeOf(source.Position{Offset: o.Offset, Line: o.Line, Column: o.Column})
	return fmt.Sprintf("the %s opened at %s is not closed", cmp.Or(o.of, quote(o.Text)), at)
}

// Error returns the position and the cause. For text, two more lines show the place.
// Any lines after those show an opener that is not closed, and suggest a keyword.
func (e *SyntaxError) Error() string {
	at := source.Position{Offset: e.Offset, Line: e.Line, Column: e.Column}
	if e.Unclosed != nil && e.Unclosed.Offset == e.Offset {
		return describe(e.File, at, e.Unclosed.complaint(), e.excerpt)
	}
	lines := []string{describe(e.File, at, e.cause(), e.excerpt)}
	if e.Unclosed != nil {
		if strings.TrimSpace(e.excerpt) == "^" {
			lines[0] = describe(e.File, at, e.cause(), "")
		}
		lines = append(lines, "  "+e.Unclosed.complaint(), e.Unclosed.excerpt)
	}
	lines = append(lines, e.advice)
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n")
}

func (e *SyntaxError) cause() (cause string) {
	if e.Err != nil {
		cause = e.Err.Error()
	} else {
		cause = "unexpected " + cmp.Or(e.shown, quote(e.Found))
	}
	switch {
	case len(e.Expected) > 0 && e.summary != nil:
		cause += ", expected " + oneOf(e.summary)
	case len(e.Expected) > 0:
		cause += ", expected " + oneOf(e.Expected)
	}
	if e.Reading != "" {
		cause += ", while reading " + e.Reading
	}
	return cause
}

// Unwrap returns Err.
func (e *SyntaxError) Unwrap() error { return e.Err }

// ErrorAt returns the error for a fault that is found at a span of text by other
// means than a parser, such as a name that is not declared. If err is nil, the
// span is called unexpected. It is in bytes: for one in tokens, use [SourceSpan].
func ErrorAt(text string, at Span, err error) *SyntaxError {
	if m, ok := err.(*engine.Mismatch); ok { // from package lex
		return newSyntaxError("", text, m)
	}
	start := min(max(at.Start, 0), len(text))
	return newSyntaxError("", text, &engine.Mismatch{Start: start, End: min(max(at.End, start), len(text)), Reason: err})
}

// A Located token knows the text that it was cut from. Errors in a slice of
// such tokens point into that text.
type Located interface {
	Source() (text string, at Span)
}

func newSyntaxError[I any](file string, in I, m *engine.Mismatch) *SyntaxError {
	s := locate(in, m.Start, m.End)
	e := &SyntaxError{File: file, Offset: s.Offset, Line: s.Line, Column: s.Column, Found: s.text, Expected: m.Expected,
		Err: m.Reason, Unfinished: m.Unfinished, Reading: m.Reading, excerpt: s.excerpt, shown: s.shown, summary: m.Summary}
	if m.Class != "" {
		e.shown = m.Class + " " + e.shown
	}
	if m.Escape {
		e.shown += " after a backslash"
	}
	if open := m.Unclosed; open != nil {
		at := locate(in, open.Start, open.End)
		e.Unclosed = &Opener{at.text, at.Offset, at.Line, at.Column, open.Of, at.excerpt}
	}
	switch slip, near := m.Misspelt, engine.NearMiss(e.Found, e.Expected); {
	case near != "":
		e.advice = fmt.Sprintf("  did you mean %q?", near)
	case slip != nil && slip.Start == m.Start:
		e.advice = fmt.Sprintf("  did you mean %q?", slip.Keyword)
	case slip != nil:
		e.advice = fmt.Sprintf("  did you mean %q instead of %s?", slip.Keyword, locate(in, slip.Start, slip.End).shown)
	}
	return e
}

// A spot is a span of the input, ready for a message.
type spot struct {
	source.Position
	text, shown, excerpt string
}

// locate describes a span of the input or, if that is empty, what comes next.
func locate[I any](in I, start, end int) spot {
	if text, ok := any(in).(string); ok {
		if start == end {
			_, size := utf8.DecodeRuneInString(text[start:])
			end += size
		}
		return locateText(text, start, end)
	}
	tokens := reflect.ValueOf(in)
	if s, ok := locateInSource(tokens, start, end); ok {
		return s
	}
	s := spot{Position: source.Position{Offset: start}, shown: plan.EndName}
	var words, shown []string
	for i := start; i < min(max(end, start+1), tokens.Len()); i++ {
		words = append(words, fmt.Sprint(tokens.Index(i)))
		shown = append(shown, showToken(tokens.Index(i).Interface()))
	}
	if len(words) > 0 {
		s.text, s.shown = strings.Join(words, " "), shorten(strings.Join(shown, " "))
	}
	return s
}

func locateInSource(tokens reflect.Value, start, end int) (s spot, ok bool) {
	n := tokens.Len()
	if n == 0 {
		return locateText("", 0, 0), tokens.Type().Elem().Implements(reflect.TypeFor[Located]())
	}
	first, ok := tokens.Index(min(start, n-1)).Interface().(Located)
	last, lastOK := tokens.Index(min(max(start, end-1), n-1)).Interface().(Located)
	if !ok || !lastOK {
		return s, false
	}
	text, from := first.Source()
	_, to := last.Source()
	if from.Start < 0 || from.Start > to.End || to.End > len(text) {
		return s, false
	}
	if start < n {
		return locateText(text, from.Start, to.End), true
	}
	s = locateText(text, to.End, to.End)
	s.shown = plan.EndName
	return s, true
}

func locateText(text string, start, end int) spot {
	s := spot{source.Locate(text, start), strings.Clone(text[start:end]), plan.EndName, source.Excerpt(text, start, end)}
	if start < len(text) {
		s.shown = quote(s.text)
	}
	return s
}

func placeOf(at source.Position) string {
	if at.Line == 0 {
		return fmt.Sprint("token ", at.Offset)
	}
	return fmt.Sprintf("%d:%d", at.Line, at.Column)
}

func describe(file string, at source.Position, cause, excerpt string) string {
	place := placeOf(at)
	if file != "" {
		place = file + ":" + place
	}
	if excerpt != "" {
		cause += "\n" + excerpt
	}
	return place + ": " + cause
}

func showToken(token any) string {
	if b, ok := token.(byte); ok {
		return fmt.Sprintf("0x%02x", b)
	}
	if _, ok := token.(fmt.Stringer); !ok && reflect.ValueOf(token).Kind() == reflect.String {
		return fmt.Sprintf("%q", token)
	}
	return fmt.Sprint(token)
}

func quote(s string) string { return strconv.Quote(shorten(s)) }

func shorten(s string) string {
	const most = 40
	if short := fmt.Sprintf("%.*s", most, s); len(short) < len(s) {
		return short + "..."
	}
	return s
}

// oneOf lists names in English, and no more than a person would read.
func oneOf(names []string) string {
	const most = 8
	switch last := len(names) - 1; {
	case last == 0:
		return names[0]
	case last > most:
		return fmt.Sprintf("%s or one of %d others", strings.Join(names[:most], ", "), len(names)-most)
	default:
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
}

// A GrammarError says that a parser cannot be run, whatever the input.
type GrammarError struct {
	Rules  []string // those at fault, sorted
	Reason string
}

// Error names the rules, and says what is wrong with them.
func (e *GrammarError) Error() string {
	switch len(e.Rules) {
	case 0:
		return "grammar: " + e.Reason
	case 1:
		return "grammar: rule " + e.Rules[0] + ": " + e.Reason
	}
	return "grammar: rules " + strings.Join(e.Rules, ", ") + ": " + e.Reason
}

// A LimitError says that a run was stopped because it needed too much.
type LimitError struct {
	Limit string // the name of the [RunOption] that sets it, such as "MaxDepth"
	Max   int    // its value

	// For MaxDepth, MaxMemory and MaxSteps, the rest says where the work was
	// being done. Offset, Line and Column are as in [SyntaxError].
	Rule         string // "" if it was in no rule
	Offset       int
	Line, Column int

	placed bool
}

func newLimitError[I any](in I, e *meter.Exceeded) *LimitError {
	limit := &LimitError{Limit: string(e.Resource), Max: e.Max}
	if e.Place != nil {
		at := locate(in, e.Place.Pos, e.Place.Pos)
		limit.Rule, limit.Offset, limit.Line, limit.Column, limit.placed = e.Place.Rule, at.Offset, at.Line, at.Column, true
	}
	return limit
}

// Error says which limit was passed, and where.
func (e *LimitError) Error() string {
	what := map[string]string{
		"MaxDepth":    "the input is nested too deeply",
		"MaxInput":    "the input is too long",
		"MaxMemory":   "the parse needs too much memory",
		"MaxMistakes": "the input has too many mistakes",
		"MaxOutput":   "the list of results is too large",
		"MaxSteps":    "the parse takes too many steps",
	}[e.Limit]
	text := fmt.Sprintf("%s (%s is %d)", what, e.Limit, e.Max)
	if e.Rule != "" {
		text += " in rule " + e.Rule
	}
	if e.placed {
		text += " at " + placeOf(source.Position{Offset: e.Offset, Line: e.Line, Column: e.Column})
	}
	return text
}
