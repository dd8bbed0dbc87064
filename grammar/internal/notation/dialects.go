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

// A form is one way to read a notation. Most notations have two or three,
// since people differ over backslashes and such. It is compiled when first tried.
type form struct {
	reader func() det.Text[[]statement]
	finish func(*syntax.File)
}

func (d dialect) form(finish func(*syntax.File)) form { return form{sync.OnceValue(d.reader), finish} }

const (
	word       = `[\pL_][\pL\pN_]*`
	hyphenated = word + `(?:-[\pL\pN_]+)*`
)

// The dialects are made on demand, so that a program pays only for those it reads.

var w3cForms = sync.OnceValue(func() []form {
	hash := det.Lexeme(det.Right(det.Not(det.Regexp(`#x[[:xdigit:]]`)), det.LineComment("#")))
	constraint := det.Regexp(`\[ ?(?i:wfc|vc|ws|gn|xgc) ?:[^\]]*\]`)
	return []form{dialect{
		name: det.Regexp(hyphenated), definers: []string{"::=", "∷=", "⩴"},
		comments: []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), hash, constraint},
		quotes:   `"'`, classes: true, home: true,
	}.form(func(f *syntax.File) {
		markTerminals(f)
		findProse(f)
		doubtBackslashes(f)
	})}
})

var gbnfForms = sync.OnceValue(func() []form {
	return []form{dialect{
		name: det.Regexp(`[\pL\pN_-]+`), definers: []string{"::="}, comments: []det.Text[string]{det.LineComment("#")},
		quotes: `"`, escapes: true, classes: true, anyChar: true,
	}.form(func(f *syntax.File) {
		if i := slices.IndexFunc(f.Rules, func(r *syntax.Rule) bool { return r.Name == "root" }); i >= 0 {
			f.Start = &syntax.Expr{Kind: syntax.Name, Text: "root", At: f.Rules[i].At}
		}
	})}
})

var wirthForms = sync.OnceValue(func() []form {
	d := dialect{
		name: det.Regexp(hyphenated), definers: []string{"=", "::=", ":=", "→"},
		comments: []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), det.NestedComment("(*", "*)"), det.LineComment("#")},
		quotes:   "\"'`", escapes: true,
	}
	plain := d
	plain.escapes = false
	finish := func(f *syntax.File) {
		findProse(f)
		markLexical(f)
	}
	return []form{d.form(finish), plain.form(finish)}
})

var isoForms = sync.OnceValue(func() []form {
	d := dialect{
		name: det.Regexp(hyphenated), definers: []string{"=", "::=", ":="},
		comments: []det.Text[string]{det.NestedComment("(*", "*)"), det.BlockComment("(*", "*)"), det.BlockComment("/*", "*/")},
		quotes:   `"'`, iso: true,
	}
	phrases, escaping := d, d
	phrases.name = det.Map(det.Regexp(hyphenated+`(?:[ \t\x{a0}]+[\pL\pN_]+(?:-[\pL\pN_]+)*)*`), oneSpace)
	escaping.escapes = true
	finish := func(f *syntax.File) {
		f.Merges = true
		findProse(f)
		doubtBackslashes(f)
	}
	return []form{phrases.form(finish), d.form(finish), escaping.form(func(f *syntax.File) { f.Merges = true })}
})

var bnfForms = sync.OnceValue(func() []form {
	const angled = `[<⟨][\pL\pN_][^<>⟨⟩\n]*[>⟩]`
	name := det.Map(det.Regexp(angled), func(s string) string { return oneSpace(strings.Trim(s, "<>⟨⟩")) })
	d := dialect{
		name: name, definers: []string{"::=", "∷=", "⩴", ":=", "->", "→", "="},
		comments: []det.Text[string]{det.BlockComment("/*", "*/"), det.LineComment("//"), det.LineComment("#"), det.Regexp(`;[ \t]*[^\s<⟨][^\n]*`)},
		quotes:   `"'`, escapes: true, hasBare: true, bare: det.Regexp(`[\pL\pN_]+`),
	}
	plain, flat := d, d
	plain.escapes = false
	flat.flat, flat.comments = true, nil
	flat.bare = det.Lexeme(det.Matched(det.Many1(det.Right(det.Not(det.Alt(name, space)), det.NoneOf("|")))))
	merge := func(f *syntax.File) { f.Merges = true }
	return []form{d.form(merge), plain.form(merge), flat.form(func(f *syntax.File) {
		f.Merges, f.Spaced = true, true
		defineEmpty(f)
	})}
})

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
	commentOnly = regexp.MustCompile(`^\s*\S+?\s*(?:/\*((?s).*?)\*/|\(\*((?s).*?)\*\))`)
	saysEmpty   = regexp.MustCompile(`(?i)^\W*(empty|nothing|epsilon|eps|ε)\b|^\W*ε`)
)

// findProse takes a rule that is nothing but a comment to be given in prose.
func findProse(f *syntax.File) {
	for _, r := range f.Rules {
		if r.Body.Kind != syntax.Seq || !r.Body.IsEmpty() {
			continue
		}
		line, _, _ := strings.Cut(f.Text[r.At.End:], "\n")
		if m := commentOnly.FindStringSubmatch(line); m != nil && !saysEmpty.MatchString(m[1]+m[2]) {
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
		if r.Token && r.Body.Kind == syntax.Seq && r.Body.IsEmpty() && !saysEmpty.MatchString(r.Name) {
			r.Body = &syntax.Expr{Kind: syntax.Prose, At: r.At}
		}
	}
}

// defineEmpty supplies <empty>, which the Algol reports define as nothing.
func defineEmpty(f *syntax.File) {
	f.Library = &syntax.File{Rules: []*syntax.Rule{{Name: "empty", Body: syntax.New(syntax.Seq)}}}
}

var backslashed = regexp.MustCompile(`^(?:["'](?:\\[nrt])+["']|\[.*\\[nt].*\])$`)

// doubtBackslashes warns of "\n" in a notation where that is two characters.
func doubtBackslashes(f *syntax.File) {
	advice := "; write the character itself"
	if f.Notation == "w3c" {
		advice = "; write #xA for a line feed, #xD for a carriage return, #x9 for a tab"
	}
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			if (e.Kind == syntax.Literal || e.Kind == syntax.Class) && backslashed.MatchString(f.Text[e.At.Start:e.At.End]) {
				f.Warnings = append(f.Warnings, syntax.Warning{At: e.At, Text: "in this notation a backslash stands for itself" + advice})
			}
		}
	}
}
