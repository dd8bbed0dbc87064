package notation

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

// What follows reads what specifications write for people, where the letter of
// their notation would make nonsense of it.

const quotedChar = `(?:'[^'\n]'|"[^"\n]")`

var (
	quotedSpan  = lazy(`(` + quotedChar + `)(?: *(?:-|\.\.\.?) *(` + quotedChar + `))?`)
	quotedClass = lazy(`^\[\^?[ ,|]*(?:` + quotedChar + `(?: *(?:-|\.\.\.?) *` + quotedChar + `)?[ ,|]*)+\]$`)
)

// quotedRanges returns the characters that a class such as ['a'-'z' '_'] is meant
// to have, or nil if it is not of that kind.
func quotedRanges(class string) (ranges []graph.Range) {
	if !strings.HasPrefix(class, "[") || !quotedClass().MatchString(class) {
		return nil
	}
	hasRange := false
	for _, m := range quotedSpan().FindAllStringSubmatch(class, -1) {
		r := graph.Range{Lo: []rune(m[1])[1], Hi: []rune(m[1])[1]}
		if m[2] != "" {
			r.Hi = []rune(m[2])[1]
		}
		if r.Hi < r.Lo {
			return nil
		}
		ranges, hasRange = append(ranges, r), hasRange || r.Lo < r.Hi
	}
	if !hasRange {
		return nil
	}
	if class[1] == '^' {
		return graph.Union(ranges...).Complement().Ranges
	}
	return graph.Union(ranges...).Ranges
}

// findQuotedRanges reads ['a'-'z'] as [a-z]. By the letter it is a class of a, z
// and a quote, or an option of "a" except "z".
func findQuotedRanges(f *syntax.File) {
	for e := range f.All() {
		if e.Kind != syntax.Class && !isOptionOfException(e) {
			continue
		}
		source := strings.Trim(f.Source(e), "() ")
		if ranges := quotedRanges(source); ranges != nil {
			*e = syntax.Expr{Kind: syntax.Class, Text: source, Ranges: ranges, At: e.At}
			warn(f, e.At, "this is read as a class of what is in the quotes, and not of the quotes themselves; a range is written [a-z]")
		}
	}
}

func isOptionOfException(e expr) bool {
	if e.Kind != syntax.Repeat || e.Max != 1 {
		return false
	}
	return slices.ContainsFunc(e.Kids[0].Parts(syntax.Alt), func(arm expr) bool {
		return slices.ContainsFunc(arm.Parts(syntax.Seq), func(kid expr) bool { return kid.Kind == syntax.Except })
	})
}

var (
	erratum      = lazy(`^\[P?E[0-9]+\]$`)
	numberOnly   = lazy(`^` + ruleNumber + `$`)
	endsInNumber = lazy(ruleNumber + `\s*$`)
)

// dropErrata takes off the end of a rule what is no class, but a mark such as the
// XML specification's [E15] or, if the first rule has a number, the number of the
// next on a line of its own.
func dropErrata(f *syntax.File) {
	numbered := len(f.Rules) > 0 && endsInNumber().MatchString(f.Text[:f.Rules[0].At.Start])
	for _, r := range f.Rules {
		arms := r.Body.Parts(syntax.Alt)
		arm := arms[len(arms)-1]
		for arm.Kind == syntax.Seq && len(arm.Kids) > 1 {
			before, last := arm.Kids[len(arm.Kids)-2], arm.Kids[len(arm.Kids)-1]
			if last.Kind != syntax.Class || !numberOnly().MatchString(last.Text) {
				break
			}
			onNewLine := strings.Contains(f.Text[min(before.At.End, last.At.Start):last.At.Start], "\n")
			if !erratum().MatchString(last.Text) && !(numbered && onNewLine) {
				break
			}
			warn(f, last.At, "this is skipped, as the number of an erratum or a rule; if it is a class, write its characters with | between them")
			arm.Kids = arm.Kids[:len(arm.Kids)-1]
		}
	}
}

// findEndOfInput gives EOF its usual meaning, unless some file defines it.
func findEndOfInput(f *syntax.File) {
	if f.Has(func(e expr) bool { return e.Kind == syntax.Name && e.Text == "EOF" }) && !definedIn(f)["EOF"] {
		f.Library = &syntax.File{Rules: []*syntax.Rule{{Name: "EOF", Body: endOfInput()}}}
	}
}

const goString = `"(?:[^"\\]|\\.)"`

var (
	exclusion  = lazy(`^any char(?:acter)? (?:except|but|other than) ` + goString + `(?:(?:,|,? or|,? and) ` + goString + `)*$`)
	exclusions = lazy(goString)
)

// findExclusions reads the prose <any char except "x"> as a class.
func findExclusions(f *syntax.File) {
	for e := range f.All() {
		if e.Kind != syntax.Prose || !exclusion().MatchString(e.Text) {
			continue
		}
		var excluded []graph.Range
		written := exclusions().FindAllString(e.Text, -1)
		for _, s := range written {
			if r, _, _, err := strconv.UnquoteChar(inner(s), '"'); err == nil {
				excluded = append(excluded, graph.Range{Lo: r, Hi: r})
			}
		}
		if len(excluded) == len(written) {
			e.Kind, e.Ranges = syntax.Class, graph.Union(excluded...).Complement().Ranges
		}
	}
}

var (
	commonKeywords = strings.Fields("if then else elseif while do end for in repeat until return break goto and or not begin")
	lowerCaseWord  = lazy(`^[a-z]+$`)
	lexicalName    = lazy(`^(?:id|ident|identifier|name|num|number|numeral|integer|string|char|character|letter|digit|literal|newline)$`)
)

// findKeywords makes terminals of the keywords that a manual sets in bold, as Lua's
// does, and that have lost it. Such a file has no word in quotes, and leaves several
// well-known keywords undefined.
func findKeywords(f *syntax.File) {
	const fewest = 4
	if f.Has(func(e expr) bool {
		return e.Kind == syntax.Literal && len(e.Text) > 1 && lowerCaseWord().MatchString(e.Text)
	}) {
		return
	}
	var uses []expr
	words, undefined := map[string]bool{}, undefinedIn(f)
	for e := range f.All() {
		if undefined(e) && lowerCaseWord().MatchString(e.Text) && !lexicalName().MatchString(e.Text) {
			uses, words[e.Text] = append(uses, e), true
		}
	}
	if known := slices.DeleteFunc(slices.Clone(commonKeywords), func(w string) bool { return !words[w] }); len(known) < fewest {
		return
	}
	for _, e := range uses {
		e.Kind = syntax.Literal
	}
	warn(f, uses[0].At, "these words have no rule and no quotes, and are read as keywords: "+strings.Join(slices.Sorted(maps.Keys(words)), ", "))
}
