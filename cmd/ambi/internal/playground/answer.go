package playground

import (
	"context"
	"errors"
	"strings"

	"github.com/ambi/ambi/nd"
)

// An answer is all that the page shows.
type answer struct {
	Notation string    `json:"notation,omitempty"`
	Start    string    `json:"start,omitempty"`
	Problems []problem `json:"problems,omitempty"`
	Rules    []string  `json:"rules,omitempty"`

	Count           string                `json:"count,omitempty"`
	Index           string                `json:"index,omitempty"`
	Last            bool                  `json:"last,omitempty"` // no parse comes after this one
	Tree            string                `json:"tree,omitempty"` // SVG
	Nodes           []node                `json:"nodes,omitempty"`
	Definitions     map[string]definition `json:"definitions,omitempty"`
	Cost            string                `json:"cost,omitempty"`  // of that tree, if the grammar has any
	Share           string                `json:"share,omitempty"` // its probability among all
	Ambiguities     []ambiguity           `json:"ambiguities,omitempty"`
	MoreAmbiguities int                   `json:"moreAmbiguities,omitempty"`

	Completion *completion `json:"completion,omitempty"`
	Shortest   []typed     `json:"shortest,omitempty"`
	Random     []typed     `json:"random,omitempty"`
	Diagrams   []diagram   `json:"diagrams,omitempty"`

	Comparison *comparison `json:"comparison,omitempty"`

	Typed    *typed  `json:"typed,omitempty"` // the sentence
	Verdict  string  `json:"verdict,omitempty"`
	Sentence *string `json:"sentence,omitempty"`
}

type problem struct {
	In        string `json:"in"` // grammar, input, or other: the second grammar
	Warning   bool   `json:"warning,omitempty"`
	Message   string `json:"message"`
	Advice    string `json:"advice,omitempty"`
	At        *span  `json:"at,omitempty"`
	NeedsCRLF bool   `json:"needsCRLF,omitempty"`
}

const tooMuch = "This takes more time or memory than the playground allows. The ambi command allows more."

func describe(in string, t text, err error) problem {
	p := problem{In: in, Message: err.Error()}
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		_, advice, _ := strings.Cut(p.Message, mistake.Error()+"\n")
		p.Advice = strings.TrimSpace(advice)
		p.Message, _, _ = strings.Cut(strings.TrimPrefix(p.Message, fileName+":"), "\n")
		p.At = new(t.locate(nd.Span{Start: mistake.Offset, End: mistake.Offset + len(mistake.Found)}))
	} else if _, ok := errors.AsType[*nd.GrammarError](err); ok {
		p.In = "grammar"
	} else if _, ok := errors.AsType[*nd.LimitError](err); ok || errors.Is(err, context.DeadlineExceeded) {
		p.Message = tooMuch
	}
	return p
}

func (a *answer) fail(in string, t text, err error) answer {
	a.Problems = append(a.Problems, describe(in, t, err))
	return *a
}
