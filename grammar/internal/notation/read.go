package notation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

var notations = map[string]func() []form{
	"w3c": w3cForms, "bnf": bnfForms, "wirth": wirthForms, "iso": isoForms, "gbnf": gbnfForms,
	"abnf": abnfForms, "nltk": nltkForms, "arrows": textbookForms, "yacc": yaccForms, "rex": rexForms, "antlr": antlrForms,
}

// Names returns the names of the notations, sorted.
func Names() []string { return slices.Sorted(maps.Keys(notations)) }

// Read reads text, whose lines end in LF, in a notation. If that is "", it goes by
// the extension of name, or else tries those that the text looks like, and warns if
// two fit and disagree. The error for a notation that is known and not read is an
// [*UnsupportedError].
func Read(ctx context.Context, name, notation, text string) (*syntax.File, error) {
	if notation == "" && IsANTLR(text) {
		notation = "antlr"
	}
	if strings.Contains(text, "```") && !IsANTLR(text) {
		text = fence().ReplaceAllStringFunc(text, blankOut)
	}
	if countSymbols(text) > maxSymbols {
		return nil, fmt.Errorf("%s: a grammar may have %d words and signs at most", name, maxSymbols)
	}
	in := source{ctx: ctx, name: name, text: text, plain: strings.ReplaceAll(text, "\u00a0", " ")}
	f, err := in.read(notation)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil { // which may have cut another reading short
		return nil, err
	}
	if slices.Contains([]string{"w3c", "wirth", "iso", "bnf"}, f.Notation) {
		dropLeadingBars(f)
		findDashedRanges(f)
	}
	if f.Notation != "antlr" {
		doubtChosen(f)
	}
	return f, nil
}

// A source is a file that is being read.
type source struct {
	ctx        context.Context
	name, text string
	plain      string // text with no no-break spaces, only to judge by
}

func (in source) read(notation string) (f *syntax.File, err error) {
	switch named := extensions[in.extension()]; {
	case notations[notation] != nil:
		return in.readFirst(notation)
	case notation != "":
		return nil, fmt.Errorf("there is no notation %q; there are %s", notation, strings.Join(Names(), ", "))
	case in.extension() == ".g4":
		return in.readHeadless()
	case named != "":
		f, err = in.readByExtension(named)
	default:
		f, err = in.readByContent()
	}
	if _, mistake := errors.AsType[*det.SyntaxError](err); err != nil && !mistake {
		return nil, err
	}
	return nameUnsupported(in, f, err)
}

func (in source) readByContent() (*syntax.File, error) {
	f, err := in.readFirst(guess(in.plain)...)
	if err != nil {
		return nil, err
	}
	return reconsider(f, in.extension(), func(others ...string) *syntax.File {
		other, _ := in.readFirst(others...)
		return other
	}), nil
}

// readFirst takes the first of candidates that fits well. If none does, it
// takes the first that fits at all, and warns of what is odd.
func (in source) readFirst(candidates ...string) (*syntax.File, error) {
	var (
		doubtful *syntax.File
		furthest *det.SyntaxError
	)
	for _, notation := range candidates {
		for _, form := range notations[notation]() {
			if form.appliesTo != nil && !form.appliesTo(in.plain) {
				continue
			}
			f, err := form.read(in.ctx, in.name, notation, in.text)
			if mistake, ok := errors.AsType[*det.SyntaxError](err); ok {
				if furthest == nil || in.isLikelier(notation, form, mistake, furthest) {
					furthest = mistake
				}
				continue
			}
			if err != nil {
				return nil, err
			}
			if furthest != nil && furthest.Err != nil && f.Has(undefinedIn(f)) {
				continue // an earlier reading was of the right notation, and found a real mistake
			}
			if furthest != nil && slices.Contains(furthest.Expected, "escape") && notation == "w3c" && len(f.Warnings) > 0 {
				return nil, furthest // it is GBNF, with one bad escape among good ones
			}
			if furthest != nil && candidates[0] == "wirth" && (notation == "nltk" || notation == "arrows") {
				doubtFallback(f, furthest)
			}
			switch {
			case misread(f):
				doubtful = cmp.Or(doubtful, f)
			case doubtful != nil && hasClasses(doubtful) && !hasClasses(f):
				return chooseClassOrOption(doubtful, f), nil
			default:
				return f, nil
			}
		}
	}
	if doubtful != nil {
		return doubtful, nil
	}
	return nil, furthest
}

func hasClasses(f *syntax.File) bool { return f.Notation == "w3c" || f.Notation == "gbnf" }

// maxSymbols bounds the memory that a grammar takes once compiled, which may
// be over a kilobyte for each.
const maxSymbols = 1_000_000

// countSymbols counts a pair of brackets once. MaxNesting bounds those left open.
func countSymbols(text string) (n int) {
	inWord := false
	for _, r := range text {
		letter := r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)
		if !(letter && inWord) && !unicode.IsSpace(r) && r != '(' && r != '[' && r != '{' {
			n++
		}
		inWord = letter
	}
	return n
}

// A fence is the line before or after a block of code in Markdown.
var fence = lazy("(?m)^[ \t]*```+[\\w-]*[ \t]*$")

// isLikelier reports whether the mistake that a form finds is likelier the real one than that of an earlier form.
func (in source) isLikelier(notation string, fo form, mistake, earlier *det.SyntaxError) bool {
	switch before := in.text[:mistake.Offset]; {
	case fo.lastResort, notation == "iso" && hasOptionMarks(before):
		return false
	case fo.escapes && mistake.Line == earlier.Line:
		return strings.Contains(before[strings.LastIndexByte(before, '\n')+1:], `"\""`)
	}
	return gotARuleFurther(in.text, mistake, earlier)
}

// gotARuleFurther reports whether one reading got a whole rule further than another.
// If it did not, both met the same mistake, and the likelier notation says it best.
func gotARuleFurther(text string, a, b *det.SyntaxError) bool {
	return a.Line > b.Line && strings.ContainsAny(text[b.Offset:a.Offset], "=>→")
}

var optionMark = lazy(`[\w")\]]\?(?:\s|$)`)

// hasOptionMarks reports whether text has a ? after an item. To ISO EBNF all from one such
// mark to the next is prose, so how far it gets says nothing.
func hasOptionMarks(text string) bool {
	outline := outlineOf(text)
	return optionMark().MatchString(outline) && !strings.Contains(outline, " ? ")
}

// A form is one way to read a notation. Most notations have two or three,
// since people differ over backslashes and such.
type form struct {
	reader    func() det.Text[[]statement] // compiled when first tried
	finish    func(*syntax.File)
	appliesTo func(text string) bool   // if nil, any text
	ignored   *regexp.Regexp           // what is blanked out first, if anything
	rewrite   func(text string) string // what is done to it then, if anything; it keeps the offsets

	escapes    bool // a backslash is one
	lastResort bool // its errors are never the ones to give
}

// blankOut keeps offsets and lines as they are.
func blankOut(text string) string {
	blanks := []byte(text)
	for i, b := range blanks {
		if b != '\n' {
			blanks[i] = ' '
		}
	}
	return string(blanks)
}

func (fo form) read(ctx context.Context, name, notation, text string) (*syntax.File, error) {
	f := &syntax.File{Name: name, Text: text, Notation: notation}
	statements, err := fo.parse(ctx, f)
	if limit, ok := errors.AsType[*det.LimitError](err); ok && limit.Limit == "MaxDepth" {
		return nil, fmt.Errorf("%s: %w", name, errTooDeep)
	} else if ok {
		return nil, fmt.Errorf("%s: the grammar is too large to read: %v", name, limit) // no option of the caller's raises it
	} else if err != nil {
		return nil, err
	}
	for _, add := range statements {
		add(f)
	}
	for _, r := range f.Rules {
		if r.Body.Depth > 4*MaxNesting {
			return nil, fmt.Errorf("%s: rule %s: %w", name, r.Name, errTooDeep)
		}
		nameClasses(f, r.Body)
	}
	fo.finish(f)
	if notation == "antlr" { // which is a tool's, and leaves no doubt
		return f, nil
	}
	if notation == "w3c" || notation == "wirth" || notation == "iso" {
		findRawStrings(f)
		findQuotedRanges(f)
		findEndOfInput(f)
	}
	doubtTerminals(f)
	if !f.Words && notation != "abnf" {
		doubtParentheses(f)
	}
	return f, nil
}

// parse returns the statements in the text of f. In ABNF it passes over the
// lines that seem to belong to a comment, and warns of them.
func (fo form) parse(ctx context.Context, f *syntax.File) ([]statement, error) {
	const maxWrapped = 20
	text := f.Text
	if fo.ignored != nil {
		text = fo.ignored.ReplaceAllStringFunc(text, blankOut)
	}
	if fo.rewrite != nil {
		text = fo.rewrite(text)
	}
	for {
		statements, err := fo.reader().First(text, det.Context(ctx), det.FileName(f.Name), det.MaxDepth(MaxNesting))
		mistake, ok := errors.AsType[*det.SyntaxError](err)
		if !ok || f.Notation != "abnf" || len(f.Warnings) == maxWrapped {
			return statements, err
		}
		line, wrapped := wrappedComment(text, mistake.Offset)
		if !wrapped {
			return nil, err
		}
		warn(f, line, "this is not ABNF; it is read as more of the comment above, which lacks a ;")
		text = text[:line.Start] + blankOut(text[line.Start:line.End]) + text[line.End:]
	}
}

var errTooDeep = fmt.Errorf("the grammar is nested more than %d deep", MaxNesting)

// nameClasses has errors call a class what the file does.
func nameClasses(f *syntax.File, body expr) {
	for e := range body.All() {
		if e.Kind == syntax.Class && e.Text == "" {
			e.Text = f.Source(e)
			if e.Text == "" {
				e.Text = fmt.Sprintf("%%x%X", e.Ranges[0].Lo)
			}
		}
	}
}
