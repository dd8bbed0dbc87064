package notation

import (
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
	"abnf": abnfForms, "nltk": nltkForms, "arrows": textbookForms, "yacc": yaccForms,
}

// Names returns the names of the notations, sorted.
func Names() []string { return slices.Sorted(maps.Keys(notations)) }

// Read reads text, whose lines end in LF, in a notation. If that is "", it
// tries those that the text looks like, and takes the first that fits well.
func Read(name, notation, text string) (*syntax.File, error) {
	candidates := []string{notation}
	if notation == "" {
		candidates = guess(text)
	} else if notations[notation] == nil {
		return nil, fmt.Errorf("there is no notation %q; there are %s", notation, strings.Join(Names(), ", "))
	}
	var (
		doubtful *syntax.File
		furthest *det.SyntaxError
	)
	for _, notation := range candidates {
		for _, form := range formsFor(notation, text) {
			f, err := form.read(name, notation, text)
			mistake, isSyntax := errors.AsType[*det.SyntaxError](err)
			switch {
			case err != nil && !isSyntax:
				return nil, err
			case err != nil && (furthest == nil || mistake.Line > furthest.Line):
				furthest = mistake
			case err != nil:
			case furthest != nil && furthest.Err != nil && f.Has(undefinedIn(f)):
				// The first reading was of the right notation, and found a real mistake.
			case !misread(f):
				return f, nil
			case doubtful == nil:
				doubtful = f
			}
		}
	}
	if doubtful != nil {
		return doubtful, nil
	}
	return nil, furthest
}

var quote = regexp.MustCompile(`(?:^|[\s\pZ|=(])(?:"[^"\n]*"|'[^'\n]*'|“[^\n]*”|‘[^\n]*’)`)

func formsFor(notation, text string) []form {
	forms := notations[notation]()
	switch {
	case notation != "bnf":
		return forms
	case quote.MatchString(text):
		return forms[:2]
	}
	return forms[2:] // with no strings in it, its brackets are terminals too
}

func (fo form) read(name, notation, text string) (*syntax.File, error) {
	f := &syntax.File{Name: name, Text: text, Notation: notation}
	if notation == "abnf" {
		text = pageBreak.ReplaceAllStringFunc(text, blankOut)
	}
	parse := func() ([]statement, error) {
		return fo.reader().First(text, det.FileName(name), det.MaxDepth(MaxNesting))
	}
	statements, err := parse()
	for notation == "abnf" && len(f.Warnings) < 20 {
		mistake, ok := errors.AsType[*det.SyntaxError](err)
		if !ok {
			break
		}
		line, wrapped := wrappedComment(text, mistake.Offset)
		if !wrapped {
			break
		}
		f.Warnings = append(f.Warnings, syntax.Warning{At: line, Text: "this is not ABNF; it is read as more of the comment above, which lacks a ;"})
		text = text[:line.Start] + blankOut(text[line.Start:line.End]) + text[line.End:]
		statements, err = parse()
	}
	if limit, ok := errors.AsType[*det.LimitError](err); ok && limit.Limit == "MaxDepth" {
		return nil, fmt.Errorf("%s: %w", name, errTooDeep)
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
	return f, nil
}

var errTooDeep = fmt.Errorf("the grammar is nested more than %d deep", MaxNesting)

// nameClasses has errors call a class what the file does, and warns of what a
// word processor may have done to terminals.
func nameClasses(f *syntax.File, body expr) {
	for e := range body.All() {
		if e.Kind == syntax.Class && e.Text == "" {
			if e.Text = f.Text[e.At.Start:e.At.End]; e.Text == "" {
				e.Text = fmt.Sprintf("%%x%X", e.Ranges[0].Lo)
			}
		}
		switch {
		case e.Kind == syntax.Class && dashed.MatchString(e.Text):
			f.Warnings = append(f.Warnings, syntax.Warning{At: e.At, Text: "this class has a dash that is not a hyphen, and so is no range"})
		case e.Kind <= syntax.Class && strings.Contains(e.Text, "\u00a0") && strings.Contains(f.Text[e.At.Start:e.At.End], "\u00a0"):
			f.Warnings = append(f.Warnings, syntax.Warning{At: e.At, Text: "this has a no-break space (U+00A0), which does not match a space"})
		}
	}
}

var dashed = regexp.MustCompile(`[[:alnum:]][–−‐‑][[:alnum:]#]`)

func definedIn(f *syntax.File) map[string]bool {
	defined := make(map[string]bool, len(f.Rules))
	for _, r := range f.Rules {
		defined[r.Name] = true
	}
	return defined
}

func undefinedIn(f *syntax.File) func(expr) bool {
	defined := definedIn(f)
	return func(e expr) bool { return e.Kind == syntax.Name && !defined[e.Text] }
}

// misread reports whether f was read without error, but probably not as meant:
// [ rule ] as a class of characters, names in a row as one name, or a + as a name.
func misread(f *syntax.File) bool {
	if f.Notation == "nltk" {
		undefined := undefinedIn(f)
		return f.Has(func(e expr) bool {
			return e.Kind == syntax.Name && !strings.ContainsFunc(e.Text, unicode.IsLetter) && undefined(e)
		})
	}
	if f.Notation != "w3c" && f.Notation != "gbnf" && f.Notation != "iso" {
		return false
	}
	defined := definedIn(f)
	isRule := func(word string) bool { return defined[word] }
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			words := strings.Fields(strings.Trim(e.Text, "[]"))
			switch {
			case e.Kind == syntax.Class && strings.HasPrefix(e.Text, "["):
				if slices.ContainsFunc(words, func(w string) bool { return len(w) > 2 && isRule(w) || optionalString.MatchString(w) }) {
					return true
				}
			case e.Kind == syntax.Name && len(words) > 1 && !defined[e.Text] && slices.ContainsFunc(words, isRule):
				if !strings.Contains(f.Text[r.Body.At.Start:r.Body.At.End], ",") {
					return true
				}
			}
		}
	}
	return false
}

var optionalString = regexp.MustCompile(`^(?:"[^"']+"|'[^"']+')$`)
