package playground

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/nd"
)

const maxSuggestions = 300

// A completion says what may follow the input, which the page has cut at the cursor.
type completion struct {
	Status nd.Status    `json:"status"`
	Next   []suggestion `json:"next"`
	More   int          `json:"more,omitempty"`
}

type suggestion struct {
	Label  string `json:"label"`
	Rule   string `json:"rule,omitempty"`   // the innermost in progress
	Insert *typed `json:"insert,omitempty"` // in place of the input from Start on; a class has none
	Start  int    `json:"start"`
}

func complete(ctx context.Context, q question) (a answer) {
	g, input := a.loadWithInput(ctx, q)
	if g == nil {
		return a
	}
	c, err := g.Parser().Complete(input.value, limits(ctx)...)
	if err != nil {
		return a.fail("input", input, err)
	}
	a.Completion = &completion{Status: c.Status, Next: []suggestion{}}
	listed := map[string]bool{}
	for _, s := range setApart(ctx, g, input.value, c.Next) {
		next := suggestion{Label: s.Label, Start: input.locate(nd.Span{Start: s.Start, End: s.Start}).Start}
		if s.Text != "" {
			next.Label, next.Insert = strconv.Quote(draw.Shorten(s.Text, 40)), insertion(s.Text, q)
		}
		if next.Insert != nil && s.Start > len(input.value) {
			next.Insert.Input = " " + next.Insert.Input
		}
		if len(s.Rules) > 0 {
			next.Rule = s.Rules[len(s.Rules)-1]
		}
		if s.Text != "" || !listed[s.Label] {
			listed[s.Label] = true
			a.Completion.Next = append(a.Completion.Next, next)
		}
	}
	if more := len(a.Completion.Next) - maxSuggestions; more > 0 {
		a.Completion.Next, a.Completion.More = a.Completion.Next[:maxSuggestions], more
	}
	return a
}

// setApart returns the suggestions for a prefix, with a start beyond its end for those that had better
// come after a blank: they can, and would otherwise run into one word with it. A word that
// is typed in full gives way to what may follow it.
func setApart(ctx context.Context, g *loaded, prefix string, next []nd.Suggestion) (apart []nd.Suggestion) {
	joins := func(r rune, size int) bool {
		return size > 0 && (g.ByWords() && !unicode.IsSpace(r) || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r))
	}
	if !joins(utf8.DecodeLastRuneInString(prefix)) {
		return next
	}
	spaced, _ := g.Parser().Complete(prefix+" ", limits(ctx)...) // or there are none
	moved := map[string]bool{}
	for _, s := range spaced.Next {
		if s.Start > len(prefix) && joins(utf8.DecodeRuneInString(s.Text)) {
			apart, moved[s.Text] = append(apart, s), true
		}
	}
	next = slices.DeleteFunc(next, func(s nd.Suggestion) bool {
		return s.Text != "" && s.Text == prefix[s.Start:] || s.Start == len(prefix) && moved[s.Text]
	})
	return append(next, apart...)
}

// insertion returns what to type for a literal, or nil if the input's spelling cannot have it.
// An input of one line can still change to CRLF, in which a CR comes only with its LF.
func insertion(literal string, q question) *typed {
	if source, ok := q.InputAs.write(literal); ok {
		return &typed{source, q.InputAs}
	}
	if strings.HasSuffix(literal, "\r") {
		literal += "\n"
	}
	source, ok := asCRLF.write(literal)
	if ok && (q.InputAs == asCRLF || !strings.Contains(q.Input, "\n")) {
		return &typed{source, asCRLF}
	}
	return nil
}
