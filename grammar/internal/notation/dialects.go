package notation

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

func (d dialect) form(finish func(*syntax.File)) form {
	return form{reader: sync.OnceValue(d.reader), finish: finish, escapes: d.escapes}
}

const (
	word       = `[\pL_][\pL\pN_]*`
	hyphenated = word + `(?:-[\pL\pN_]+)*`
	ruleNumber = `\[[A-Z]{0,2}[0-9]+(?:\.[0-9]+)*[a-z]*\]`
)

// hashComment leaves out #x20, a regular expression, and the slips #X20 and #20.
var hashComment = sync.OnceValue(func() det.Text[string] {
	return det.Lexeme(det.Right(det.Not(det.Alt(det.Regexp(`#(?:x[[:xdigit:]]|X?[0-9])`), hashedRegexp())), det.LineComment("#")))
})

// The dialects are made on demand, so that a program pays only for those it reads.

var w3cForms = sync.OnceValue(func() []form {
	// A constraint has a name, so that [ws:] is a class.
	constraint := det.Regexp(`\[[\s\x{a0}]*(?i:wfc|vc|ws|gn|xgc)[\s\x{a0}]*:(?:[\s\x{a0}]+[^\]\s]|[A-Za-z]{2})[^\]]*\]`)
	d := dialect{
		name: det.Regexp(hyphenated), definers: []string{"::=", "∷=", "⩴"},
		comments: []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), hashComment(), dashComment(), constraint},
		quotes:   `"'`, classes: true, home: true,
	}
	fo := d.form(func(f *syntax.File) {
		markTerminals(f)
		dropErrata(f)
		findProse(f)
		doubtBackslashes(f)
		doubtNumbers(f)
	})
	// A table copied from a page may have each rule's number on a line of its own.
	table := fo
	table.ignored = regexp.MustCompile(`(?m)^[\t\pZ]*` + ruleNumber + `[\t\pZ]*$`)
	table.appliesTo = func(text string) bool {
		first, _, _ := strings.Cut(strings.TrimSpace(sampleOf(text)), "\n")
		return table.ignored.MatchString(first)
	}
	return []form{table, fo, d.withPrimes(fo.finish)}
})

var wirthForms = sync.OnceValue(func() []form {
	d := dialect{
		name: det.Regexp(hyphenated), definers: []string{"=", "::=", ":=", "→", "->"},
		comments: []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), det.NestedComment("(*", "*)"), hashComment(), dashComment()},
		quotes:   "\"'`", escapes: true, prose: true,
	}
	plain, colons := d, d
	plain.escapes = false
	colons.definers = []string{":", "::"}
	finish := func(f *syntax.File) {
		f.Merges = len(f.Rules) > 0 && startsWithArrow().MatchString(f.Text[f.Rules[0].At.End:]) // as a textbook does
		findProse(f)
		findExclusions(f)
		findKeywords(f)
		markLexical(f)
	}
	plainColons := colons
	plainColons.escapes = false
	finishPlain := func(f *syntax.File) {
		finish(f)
		doubtBackslashes(f)
	}
	forms := []form{colons.form(finish), plainColons.form(finishPlain), d.form(finish), plain.form(finishPlain)}
	for i := range forms[:2] {
		forms[i].appliesTo = func(text string) bool { return definesByColon(sampleOf(text)) }
		forms[i].rewrite = barsForColons
	}
	return append(forms, d.withPrimes(finish))
})

var primedHead = lazy(`(?m)^[ \t]*\w+['′]+\s*(?:::=|:=|=|->|→)`)

// withPrimes returns the form for a file that defines a rule such as term'.
func (d dialect) withPrimes(finish func(*syntax.File)) form {
	fo := d.form(finish)
	fo.reader = sync.OnceValue(func() det.Text[[]statement] {
		d.name = det.Regexp(hyphenated + `['′]*`)
		return d.reader()
	})
	fo.appliesTo = func(text string) bool { return strings.ContainsAny(text, "'′") && primedHead().MatchString(text) }
	return fo
}

var startsWithArrow = lazy(`^\s*(?:->|→)`)

func oneSpace(s string) string { return strings.Join(strings.Fields(s), " ") }

// markTerminals makes tokens of the rules after the line @terminals.
func markTerminals(f *syntax.File) {
	if i := slices.IndexFunc(f.Rules, func(r *syntax.Rule) bool { return r.Name == "@terminals" }); i >= 0 {
		for _, r := range f.Rules[i:] {
			r.Token = true
		}
		f.Rules = slices.DeleteFunc(f.Rules, func(r *syntax.Rule) bool { return r.Name == "@terminals" })
	}
}

var (
	commentOnly = lazy(`^\s*\S+?\s*(?:/\*((?s).*?)\*/|\(\*((?s).*?)\*\))`)
	saysEmpty   = lazy(`(?i)^\W*(empty|nothing|epsilon|eps|ε)\b|^\W*ε`)
)

// findProse takes a rule that is nothing but a comment to be given in prose.
func findProse(f *syntax.File) {
	for _, r := range f.Rules {
		doubtDescribedArms(f, r.Body)
		if r.Body.Kind != syntax.Seq || !r.Body.IsEmpty() {
			continue
		}
		line, _, _ := strings.Cut(f.Text[r.At.End:], "\n")
		if m := commentOnly().FindStringSubmatch(line); m != nil && !saysEmpty().MatchString(m[1]+m[2]) {
			r.Body = &syntax.Expr{Kind: syntax.Prose, Text: oneSpace(m[1] + m[2]), At: r.At}
		}
	}
}

// markLexical follows the Go specification, where it holds: rules in lower
// case are tokens, and use only tokens. An empty one is left to a lexer.
func markLexical(f *syntax.File) {
	lower := func(name string) bool { return !unicode.IsUpper([]rune(name)[0]) }
	lexical := slices.DeleteFunc(slices.Clone(f.Rules), func(r *syntax.Rule) bool { return !lower(r.Name) })
	for _, r := range lexical {
		for e := range r.Body.All() {
			if e.Kind == syntax.Name && !lower(e.Text) {
				return
			}
		}
	}
	for _, r := range lexical {
		r.Token = len(lexical) < len(f.Rules)
		if r.Token && r.Body.Kind == syntax.Seq && r.Body.IsEmpty() && !saysEmpty().MatchString(r.Name) {
			r.Body = &syntax.Expr{Kind: syntax.Prose, At: r.At}
		}
	}
}
