package notation

import (
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/text/automaton"
)

// What follows reads what people borrow from other tools when they write EBNF that
// no program checks.

// regexpSign is what a regular expression has, and neither a comment nor a choice with slashes.
var regexpSign = lazy(`\[\^|\[[^\]]*\w-\w[^\]]*\]|\\[a-zA-Z.]|\][*+]`)

func isSurelyRegexp(source string) bool { return regexpSign().MatchString(source) }

// unanchored takes off the ^ and $ that only say that all of a token must match.
func unanchored(source string) string {
	if !strings.HasSuffix(source, `\$`) {
		source = strings.TrimSuffix(source, "$")
	}
	return strings.TrimPrefix(source, "^")
}

var (
	slashedRegexp = sync.OnceValue(func() det.Text[string] {
		return det.Filter(det.Map(det.Regexp(`/(?:[^/\\\s*]|\\.)(?:(?:[^/\\\n]|\\.)*(?:[^/\\\s]|\\.))?/`), inner), isSurelyRegexp)
	})
	// hashedRegexp is Instaparse's.
	hashedRegexp = sync.OnceValue(func() det.Text[string] {
		return det.Filter(det.Map(det.Regexp(`#(?:'(?:[^'\\\n]|\\.)+'|"(?:[^"\\\n]|\\.)+")`), func(s string) string { return inner(s[1:]) }), isSurelyRegexp)
	})

	borrowedRegexp = sync.OnceValue(func() parser {
		return leaf(syntax.Regexp, det.Map(hidden(det.Alt(slashedRegexp(), det.Right(det.Peek(det.Regexp(`#['"]`)), hashedRegexp()))), unanchored))
	})

	// dashComment needs its blank, since a - -b could be an exception.
	dashComment = sync.OnceValue(func() det.Text[string] { return det.Regexp(`--+(?:[ \t][^\n]*|\n)`) })

	// specialSequence is ISO's prose, on one line.
	specialSequence = sync.OnceValue(func() parser {
		return leaf(syntax.Prose, det.Map(hidden(det.Regexp(`\?(?:"[^"\n]*"|[^?\n])+\?`)), func(s string) string { return strings.TrimSpace(inner(s)) }))
	})

	// angledText is the name of a rule if it is one word, and otherwise prose.
	angledText = sync.OnceValue(func() parser {
		return det.Alt(
			leaf(syntax.Name, det.Map(hidden(det.Regexp(`<`+hyphenated+`>`)), inner)),
			leaf(syntax.Prose, det.Map(hidden(det.Regexp(`<\pL+ [^>]+>|<\pL[^<>\n]+>`)), func(s string) string { return oneSpace(inner(s)) })),
		)
	})

	// unwritten is an ellipsis that stands for all that its author leaves out.
	unwritten = sync.OnceValue(func() parser { return leaf(syntax.Prose, hidden(anyOf("…", "..."))) })
)

// findRawStrings reads Python's r"…" as a regular expression, unless r is a rule.
func findRawStrings(f *syntax.File) {
	if !strings.Contains(f.Text, `r"`) && !strings.Contains(f.Text, "r'") || definedIn(f)["r"] {
		return
	}
	for e := range f.All() {
		for i := 0; e.Kind == syntax.Seq && i+1 < len(e.Kids); i++ {
			mark, text := e.Kids[i], e.Kids[i+1]
			for text.Kind == syntax.Repeat {
				text = text.Kids[0]
			}
			if f.Source(mark) != "r" || text.Kind != syntax.Literal || mark.At.End != text.At.Start {
				continue
			}
			source := unanchored(inner(f.Source(text)))
			if _, err := automaton.Compile(automaton.Pattern{Source: source}); err == nil {
				text.Kind, text.Text, text.At.Start = syntax.Regexp, source, mark.At.Start
				e.Kids = slices.Delete(e.Kids, i, i+1)
			}
		}
	}
}

// doubtHeads finds the = of "let" name = value, which begins a rule in the middle of a
// line although the rule before has no terminator, in a file that mostly has one rule a line.
func doubtHeads(f *syntax.File) {
	var within []*syntax.Rule
	for i := 1; i < len(f.Rules); i++ {
		before, r := f.Rules[i-1], f.Rules[i]
		if before.Body.At.End > before.At.End && !strings.ContainsAny(textBetween(f, before.Body.At, r.At), "\n;.]") {
			within = append(within, r)
		}
	}
	if 2*len(within) >= len(f.Rules)-1 {
		return
	}
	for _, r := range within {
		warn(f, r.At, "this is read as the beginning of a new rule; if the sign after it is a terminal, put that in quotes")
	}
}

var (
	leadingColon = lazy(`^::?[\t\pZ]`)
	nameAlone    = lazy(`^[\pL\pN_-]+$`)
)

// barsForColons makes a | of each colon that begins a line and has no name before it.
func barsForColons(text string) string {
	var joined strings.Builder
	above := "" // the last line that is more than a comment
	for line := range strings.Lines(text) {
		code := strings.TrimSpace(line)
		if definer := leadingColon().FindString(code); definer != "" && !nameAlone().MatchString(above) {
			line = strings.Replace(line, definer, "|"+blankOut(definer[1:]), 1)
		}
		if code := strings.TrimSpace(outlineOf(code)); code != "" {
			above = code
		}
		joined.WriteString(line)
	}
	return joined.String()
}

// doubtBareNames finds, in BNF with strings, a word that is likelier a rule without its
// angle brackets than a keyword, since nothing else uses that rule.
func doubtBareNames(f *syntax.File) {
	unused := definedIn(f)
	for e := range f.All() {
		if e.Kind == syntax.Name {
			delete(unused, e.Text)
		}
	}
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			if unused[e.Text] && e.Text != r.Name && isUnquoted(f, e) {
				warn(f, e.At, "this word is read as a terminal; the rule is written <"+e.Text+">")
			}
		}
	}
}

// doubtStrayStrings warns where a string or two, among terminals without quotes, decide how all of a BNF file is read.
func doubtStrayStrings(f *syntax.File) {
	const few = 2
	var quoted []expr
	unquoted := 0
	for e := range f.All() {
		if isUnquoted(f, e) {
			unquoted++
		} else if e.Kind == syntax.Literal && e.Text != "" {
			quoted = append(quoted, e)
		}
	}
	standsApart := func(e expr) bool {
		return e.Kind == syntax.Repeat && spacedSign().MatchString(f.Source(e))
	}
	switch {
	case len(quoted) == 0 || len(quoted) > few || unquoted <= len(quoted):
	case f.Has(standsApart):
		warn(f, quoted[0].At, "since the file has this string, * + and ? repeat what is before them in every rule; if they are terminals, put them in quotes")
	case !f.Spaced && f.Has(func(e expr) bool { return e.Kind == syntax.Seq && len(e.Kids) > 1 }):
		warn(f, quoted[0].At, "since the file has this string, blanks between terminals are not skipped in any rule; --tokens skips them")
	}
}

var spacedSign = lazy(`\s[*+?]$`)

var describesText = lazy(`(?i)^[ \t]*(?:/\*|\(\*)\s*(?:any|anything|all|every|everything|an?)\s[^\n]*\*[/)]`)

// doubtDescribedArms finds an alternative that is only a comment such as /* any letter */.
func doubtDescribedArms(f *syntax.File, body expr) {
	for e := range body.All() {
		for i := 1; e.Kind == syntax.Alt && i < len(e.Kids); i++ {
			if e.Kids[i].Kind != syntax.Seq || !e.Kids[i].IsEmpty() {
				continue
			}
			_, after, _ := strings.Cut(f.Text[e.Kids[i-1].At.End:], "|")
			if comment := describesText().FindString(after); comment != "" {
				start := len(f.Text) - len(after)
				warn(f, det.Span{Start: start, End: start + len(comment)}, "this alternative is only a comment, and so matches the empty string")
			}
		}
	}
}

var barBeginsLine = lazy(`\n[\t\pZ]*\|`)

// dropLeadingBars reads a | before the first alternative as ML does, in a file that has
// one in every choice that is set a line each. By the letter it comes after an empty alternative.
func dropLeadingBars(f *syntax.File) {
	const fewest = 3
	var led []expr
	for e := range f.All() {
		if e.Kind != syntax.Alt || len(e.Kids) < 2 || e.Kids[1].At.Start == 0 {
			continue
		}
		before := strings.TrimRight(f.Text[:e.Kids[1].At.Start], " \t")
		opener := strings.TrimRight(strings.TrimSuffix(before, "|"), " \t")
		switch first := e.Kids[0]; {
		case first.Kind == syntax.Seq && first.IsEmpty() && strings.HasSuffix(opener, "\n") && endsInOpener(opener):
			led = append(led, e)
		case barBeginsLine().MatchString(f.Source(e)):
			return
		}
	}
	if len(led) < fewest {
		return
	}
	warn(f, led[0].Kids[1].At, `every choice has a | before its first alternative, so that is not read as an empty one; for that, write ""`)
	for _, e := range led {
		e.Kids = e.Kids[1:]
	}
}

// endsInOpener reports whether text ends in a definer or a parenthesis, and not in a comment.
func endsInOpener(text string) bool {
	text = strings.TrimSpace(text)
	return slices.ContainsFunc([]string{"=", ":", "->", "→", "("}, func(s string) bool { return strings.HasSuffix(text, s) })
}

// findDashedRanges reads "a"-"z" as a range. By the letter it is "a" except "z", which is just "a".
func findDashedRanges(f *syntax.File) {
	for e := range f.All() {
		if e.Kind != syntax.Except || e.Kids[0].Text >= e.Kids[1].Text {
			continue
		}
		if class, err := literalRange(e.Kids[0], e.Kids[1]); err == nil {
			*e = *class
			warn(f, e.At, `this is read as a range, and not as an exception; a range is written [a-z], or "a" … "z"`)
		}
	}
}
