package notation

import (
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// Few files keep to the letter of ISO 14977, which has no hyphens in names and
// no lone apostrophes in comments. So the strict form is the second to be tried.
var isoForms = sync.OnceValue(func() []form {
	d := dialect{
		name: det.Regexp(hyphenated), definers: []string{"=", "::=", ":="},
		comments: []det.Text[string]{det.NestedComment("(*", "*)"), det.BlockComment("(*", "*)"), det.BlockComment("/*", "*/")},
		quotes:   `"'`, iso: true,
	}
	phrases, escaping := d, d
	phrases.name = det.Map(det.Regexp(hyphenated+`(?:[ \t\x{a0}]+[\pL\pN_]+(?:-[\pL\pN_]+)*)*`), oneSpace)
	escaping.escapes = true
	strict := dialect{
		name: det.Map(det.Regexp(word+`(?:[\s\v\x{a0}]+[\pL\pN_]+)*`), oneSpace), definers: []string{"="},
		comments: []det.Text[string]{isoComment()},
		quotes:   `"'`, iso: true, strict: true,
	}
	finish := func(f *syntax.File) {
		f.Merges = true
		spellAlike(f)
		findProse(f)
		doubtBackslashes(f)
	}
	return []form{phrases.form(finish), strict.form(finish), d.form(finish), escaping.form(func(f *syntax.File) { f.Merges = true })}
})

// isoComment does not end within a string or a special sequence.
func isoComment() det.Text[string] {
	return det.Fix("comment", func(comment det.Text[string]) det.Text[string] {
		other := det.Right(det.Not(anyOf("(*", "*)")), det.Matched(det.NoneOf(`"'?`)))
		symbol := det.Alt(comment, det.Regexp(`"[^"\n]+"|'[^'\n]+'|\?[^?]*\?`), other)
		return det.Lexeme(det.Matched(det.Between(det.Token("(*"), det.Many(hidden(symbol)), det.Token("*)"))))
	})
}

func withoutGaps(name string) string { return strings.ReplaceAll(name, " ", "") }

// spellings returns the names of f's rules as first defined, by their letters alone.
func spellings(f *syntax.File) map[string]string {
	first := make(map[string]string, len(f.Rules))
	for _, r := range slices.Backward(f.Rules) {
		first[withoutGaps(r.Name)] = r.Name
	}
	return first
}

// spellAlike makes one name of those that differ only in their blanks.
func spellAlike(f *syntax.File) {
	first := spellings(f)
	for _, r := range f.Rules {
		r.Name = first[withoutGaps(r.Name)]
	}
	for e := range f.All() {
		if name, ok := first[withoutGaps(e.Text)]; ok && e.Kind == syntax.Name {
			e.Text = name
		}
	}
}

// hasNamesRunTogether finds a sequence without commas that was taken for one name.
func hasNamesRunTogether(f *syntax.File) bool {
	defined := definedIn(f)
	for _, r := range f.Rules {
		if strings.Contains(f.Source(r.Body), ",") {
			continue
		}
		for e := range r.Body.All() {
			if e.Kind == syntax.Name && !defined[e.Text] && slices.ContainsFunc(strings.Fields(e.Text), func(w string) bool { return defined[w] }) {
				return true
			}
		}
	}
	return false
}

// hasNamesCutWrongly finds an exception a-b that was taken for a name or a
// range, and a name over two lines that was taken for two.
func hasNamesCutWrongly(f *syntax.File) bool {
	first := spellings(f)
	undefined := func(name string) bool { return first[withoutGaps(name)] == "" }
	isException := func(text string) bool {
		return undefined(text) && !slices.ContainsFunc(strings.Split(text, "-"), undefined)
	}
	var last expr
	return f.Has(func(e expr) bool {
		if e.Kind != syntax.Name {
			return e.Kind == syntax.Class && isException(strings.Trim(e.Text, "[]"))
		}
		before := last
		last = e
		return isException(e.Text) || before != nil && !undefined(before.Text+e.Text) &&
			strings.Contains(f.Text[before.At.End:e.At.Start], "\n") && strings.TrimSpace(f.Text[before.At.End:e.At.Start]) == ""
	})
}
