package nd

import (
	"fmt"
	"reflect"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
)

// A Completion says how an input stands, and what may come next.
type Completion struct {
	Status Status

	// Next has the literals in order, each once, and then the classes in order,
	// each once for each innermost rule. Blanks are left out.
	Next []Suggestion
}

// A Status says whether an input is a sentence, or may become one.
type Status string

const (
	StatusComplete   Status = "complete"   // it has a parse, and may yet go on
	StatusUnfinished Status = "unfinished" // it has none, but more input may give it one
	StatusWrong      Status = "wrong"      // no more input can
)

// A Suggestion is a terminal that may come next, or that has been begun. It has
// either a Text or a Label.
type Suggestion struct {
	Text  string // a whole literal, to replace the input from Start on
	Label string // the name of a class, such as "number"
	Start int    // the offset at which it begins, in bytes or tokens

	// Rules names those in progress, outermost first, in one of the parses that
	// lead here. A rule that has called itself as its last part is named once.
	Rules []string
}

// Complete says whether prefix is a whole input for p, as [Parser.First] wants,
// and what may come after it in any parse.
//
// For a context-free grammar that is exact. A lookahead, [Filter] or [Bind] that
// depends on what is yet to be typed is given the benefit of the doubt, so nothing
// is missed, but a suggestion may lead nowhere. An input that is [StatusWrong] is no error.
func (p Parser[I, T]) Complete(prefix I, opts ...RunOption) (Completion, error) {
	c := p.Completer(opts...)
	c.Feed(prefix)
	return c.Complete()
}

// A Completer is [Parser.Complete] for an input that is being edited. It keeps what
// it has learnt, so an answer costs only as much as what has changed since the last.
// It is for one goroutine at a time.
type Completer[I any] struct {
	engine engine.Completer
	text   []byte
	tokens reflect.Value // in place of text, if I is a slice
}

// Completer returns one whose input is empty. The options hold for all its answers.
func (p Parser[I, T]) Completer(opts ...RunOption) *Completer[I] {
	c := new(Completer[I])
	c.engine.Root, c.engine.Window = p.node(), c.window
	for _, o := range opts {
		typed.Option(o).Apply(&c.engine.Options)
	}
	if t := reflect.TypeFor[I](); t.Kind() == reflect.Slice {
		c.tokens = reflect.MakeSlice(t, 0, 0)
	} else if t != reflect.TypeFor[string]() {
		c.engine.Root = graph.Named(graph.Invalid, fmt.Sprintf("the input must be a string or a slice, not %v", t))
	}
	return c
}

// Feed adds to the end of the input.
func (c *Completer[I]) Feed(more I) {
	if text, ok := any(more).(string); ok {
		c.text = append(c.text, text...)
	} else if c.tokens.IsValid() {
		c.tokens = reflect.AppendSlice(c.tokens, reflect.ValueOf(more))
	}
}

// Truncate goes back to an earlier point: it keeps no more than the first length
// bytes or tokens of the input.
func (c *Completer[I]) Truncate(length int) {
	length = min(max(length, 0), c.length())
	if c.tokens.IsValid() {
		c.tokens = c.tokens.Slice(0, length)
	} else {
		c.text = c.text[:length]
	}
	c.engine.Truncate(length)
}

// Complete returns what [Parser.Complete] would for the input so far. After an
// error, the completer can still be used.
func (c *Completer[I]) Complete() (Completion, error) {
	outlook, err := c.engine.Complete(c.length())
	if err != nil {
		j := job[I]{in: c.part(0, c.length())}
		return Completion{}, j.try(func() { meter.Stop(err) })
	}
	completion := Completion{Status: StatusWrong, Next: make([]Suggestion, len(outlook.Next))}
	if outlook.Complete {
		completion.Status = StatusComplete
	} else if outlook.Viable {
		completion.Status = StatusUnfinished
	}
	for i, s := range outlook.Next {
		completion.Next[i] = Suggestion(s)
	}
	return completion, nil
}

func (c *Completer[I]) length() int {
	if c.tokens.IsValid() {
		return c.tokens.Len()
	}
	return len(c.text)
}

// part returns a copy, since the user's functions may keep what they are given.
func (c *Completer[I]) part(from, to int) (part I) {
	if c.tokens.IsValid() {
		return reflect.AppendSlice(reflect.MakeSlice(c.tokens.Type(), 0, to-from), c.tokens.Slice(from, to)).Interface().(I)
	}
	part, _ = any(string(c.text[from:to])).(I)
	return part
}

func (c *Completer[I]) window(from, to int) graph.Input {
	if c.tokens.IsValid() {
		return graph.Input{Tokens: c.part(from, to)}
	}
	return graph.Input{Text: string(c.text[from:to])}
}
