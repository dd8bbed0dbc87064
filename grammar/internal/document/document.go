// Package document takes the rules of a grammar out of the text around them.
//
// A text is first read whole. If that fails, or makes symbols of a sentence, it
// is laid out in lines, each with what its format says of it (layout.go). The
// lines are gathered into passages that look like rules (passage.go), and those
// are read with the other lines left empty (offsets.go).
//
// A grammar file may lose only what is surely prose, so that a typo stays a
// syntax error. A specification also has examples, and rules given twice: there
// the passages are chosen (choose.go), and the rest reported (omissions.go).
package document

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/grammar/internal/notation"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// maxLines bounds the memory for a layout. The longest RFC has 35,000.
const maxLines = 500_000

// Read is [notation.Read] for a text that may have more in it than rules. If it
// has, the file's Taken says where they are.
func Read(ctx context.Context, name, notationName, text string) (*syntax.File, error) {
	whole, err := notation.Read(ctx, name, notationName, text)
	if ctx.Err() != nil || notation.IsANTLR(text) || strings.Count(text, "\n")+strings.Count(text, rowBreak) > maxLines || err == nil && !strings.Contains(text, "```") && !mayHaveProse(whole) {
		return whole, err
	}
	r := reader{ctx: ctx, name: name, notation: notationName, page: layOut(name, text)}
	passages := r.findPassages()
	if err == nil && len(whole.Rules) > 0 && !r.readsProse(whole, passages) {
		return whole, nil
	}
	if _, isSyntax := errors.AsType[*nd.SyntaxError](err); r.format == plain && err != nil && !isSyntax {
		return nil, err
	}
	f, takeErr := r.take(passages)
	_, isUnsupported := errors.AsType[*notation.UnsupportedError](err)
	switch {
	case takeErr == nil || ctx.Err() != nil:
		return f, takeErr
	case takeErr == errNoRules && isUnsupported:
		return nil, err
	case takeErr == errNoRules && err != nil && len(passages) == 0 && formatOf(name, text) == markdown:
		return nil, fmt.Errorf("%s: no rules were found in this %s; a rule begins a line with its name and ::=, = or an arrow", name, markdown)
	case err == nil || takeErr == errNoRules && r.format == plain:
		return whole, err
	case takeErr == errNoRules:
		return nil, fmt.Errorf("%s: no rules were found in this %s%s", name, r.format, r.nearMiss(passages))
	}
	return nil, takeErr
}

// take reads a page without what is not its grammar.
func (r *reader) take(passages []*passage) (*syntax.File, error) {
	if r.format == plain && slices.ContainsFunc(r.lines, isYaccMark) {
		return nil, errNoRules
	}
	if r.format != plain || r.isMostlyProse(passages) {
		return r.choose(passages)
	}
	if rest := r.withoutProse(passages); len(rest) < len(r.lines) {
		return r.read(rest)
	}
	return nil, errNoRules
}

// errNoRules says that there is nothing to take out of a text.
var errNoRules = errors.New("no rules")

// A reader reads some of the lines of a page.
type reader struct {
	*page
	ctx            context.Context
	name, notation string
}

// lazy compiles a pattern when it is first used, since most files need none.
func lazy(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
