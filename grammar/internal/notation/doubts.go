package notation

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// What follows looks for signs that a file which was read without error was not
// read as it is meant.

func warn(f *syntax.File, at det.Span, text string) {
	f.Warnings = append(f.Warnings, syntax.Warning{At: at, Text: text})
}

// doubtChosen adds the warnings that have no say in which notation is taken.
func doubtChosen(f *syntax.File) {
	switch f.Notation {
	case "abnf":
		doubtExtensionsOfABNF(f)
	case "gbnf":
		doubtGBNF(f)
	case "nltk":
		doubtRepeatedProductions(f)
	case "w3c":
		doubtRExOptions(f)
	case "rex": // which is written for a program, and not after other habits
		return
	}
	if f.Notation == "wirth" || f.Notation == "iso" {
		doubtHeads(f)
	}
	if f.Notation != "abnf" && !f.Words {
		doubtClassSyntax(f)
		doubtLines(f)
		doubtFinalMarks(f)
	}
}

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

// misread reports whether another notation would probably suit f better. Where
// nothing else would show the user that, it also warns.
func misread(f *syntax.File) bool {
	undefined := undefinedIn(f)
	switch f.Notation {
	case "nltk":
		return hasTextbookSigns(f)
	case "wirth":
		core := definedIn(coreRules())
		return f.Has(func(e expr) bool {
			return core[e.Text] && undefined(e) || e.Kind == syntax.Prose && strings.HasPrefix(f.Source(e), "?") && !f.Merges
		})
	case "iso":
		return hasNamesRunTogether(f) || hasNamesCutWrongly(f)
	case "abnf":
		return doubtStars(f)
	case "gbnf": // in which root is the start, so that its brackets are surely classes
		return doubtClasses(f) && f.Start == nil
	case "w3c":
		return doubtClasses(f)
	}
	return false
}

// doubtStars finds a* b, which to ABNF is a *b.
func doubtStars(f *syntax.File) (found bool) {
	for e := range f.All() {
		if e.Kind == syntax.Repeat && strings.HasPrefix(f.Source(e), "* ") && !strings.Contains(" \t\n=/([", f.Text[e.At.Start-1:e.At.Start]) {
			warn(f, e.At, "in ABNF a * repeats what comes after it, not what comes before")
			found = true
		}
	}
	return found
}

var (
	expressionLike = lazy(`^\[(?:[\s|(){}\[*+?,]|` + hyphenated + `|"[^"']+"|'[^"']+')+\]$`)
	names          = lazy(hyphenated)
)

// optionLike returns the classes of characters that may be meant as options.
// Those name a rule, or have a character twice, as no class needs to.
func optionLike(f *syntax.File) (classes []expr) {
	defined := definedIn(f)
	for e := range f.All() {
		if e.Kind != syntax.Class {
			continue
		}
		if after := f.Text[e.At.End:]; after != "" && strings.Contains("*+?", after[:1]) {
			continue // no one repeats an option
		}
		if !expressionLike().MatchString(e.Text) {
			continue
		}
		namesRule := slices.ContainsFunc(names().FindAllString(e.Text, -1), func(name string) bool {
			return defined[name] && (len(name) > 2 || name == inner(e.Text))
		})
		hasRanges := strings.Contains(quotedStrings().ReplaceAllString(e.Text, ""), "-")
		if namesRule || !hasRanges && hasCharacterTwice(e) {
			classes = append(classes, e)
		}
	}
	return classes
}

func hasCharacterTwice(class expr) bool {
	chars := slices.Sorted(slices.Values([]rune(class.Text)))
	return len(chars) > len(slices.Compact(chars))
}

func doubtClasses(f *syntax.File) bool {
	classes := optionLike(f)
	for _, e := range classes {
		warn(f, e.At, "this is read as a class of characters; an option is written ( … )?")
	}
	return len(classes) > 0
}

// chooseClassOrOption chooses between two readings of a file, in which [e] is a class
// and an option. Where the file is good W3C EBNF, the user is told either way.
func chooseClassOrOption(withClasses, withOptions *syntax.File) *syntax.File {
	classes, defined := optionLike(withClasses), definedIn(withClasses)
	// No class needs a character twice, and as an option it would lack no rule.
	poorClass := slices.ContainsFunc(classes, func(e expr) bool {
		return hasCharacterTwice(e) && !slices.ContainsFunc(names().FindAllString(quotedStrings().ReplaceAllString(e.Text, " "), -1), func(name string) bool { return !defined[name] })
	})
	hasOptions := withClasses.Has(func(e expr) bool { return e.Kind == syntax.Repeat && e.Min == 0 && e.Max == 1 })
	switch {
	case poorClass && isTerminated(withOptions): // as no rule of the W3C's is
		return withOptions
	case !poorClass && (hasOptions || withOptions.Has(undefinedIn(withOptions)) && !withClasses.Has(undefinedIn(withClasses))):
		return withClasses
	}
	warn(withOptions, classes[0].At, "this is read as an option, but in W3C EBNF it is a class of characters; name the notation, "+withOptions.Notation+" or w3c")
	return withOptions
}

var numberWithin = lazy(`\S[ \t]*(` + ruleNumber + `)[ \t]*$`)

// doubtNumbers finds a rule's number that may as well be a class of digits which
// ends the rule before: it is on that one's line, and the first rule has none.
func doubtNumbers(f *syntax.File) {
	for i, r := range f.Rules {
		from := max(r.At.Start-20, 0)
		if i == 0 && strings.HasSuffix(strings.TrimSpace(f.Text[:r.At.Start]), "]") {
			return
		}
		if at := numberWithin().FindStringSubmatchIndex(f.Text[from:r.At.Start]); at != nil && i > 0 {
			warn(f, det.Span{Start: from + at[2], End: from + at[3]}, "this is read as the number of the next rule; if it is a class, begin a new line after it")
		}
	}
}

var (
	dashed = lazy(`[[:alnum:]][–−‐‑][[:alnum:]#]`)
	infix  = lazy(`^ +(?:[+*] +\pL|\+ +[("'])`)
)

// doubtTerminals warns of what a word processor may have done to terminals, and
// of signs that may be taken for terminals, or the other way round.
func doubtTerminals(f *syntax.File) {
	for e := range f.All() {
		switch {
		case e.Kind == syntax.Class && dashed().MatchString(e.Text):
			warn(f, e.At, "this class has a dash that is not a hyphen, and so is no range")
		case e.Kind <= syntax.Class && strings.Contains(e.Text, "\u00a0") && strings.Contains(f.Source(e), "\u00a0"):
			warn(f, e.At, "this has a no-break space (U+00A0), which does not match a space")
		case e.Kind == syntax.Regexp && strings.HasPrefix(e.Text, " ") && strings.HasSuffix(e.Text, " "):
			warn(f, e.At, "this is read as a regular expression; alternatives have | between them")
		case e.Kind == syntax.Repeat && f.Notation != "abnf" && e.Kids[0].Kind == syntax.Name && e.At.Start == e.Kids[0].At.Start && infix().MatchString(f.Text[e.Kids[0].At.End:]):
			warn(f, e.At, "this is read as a repetition; if the sign is a terminal, put it in quotes")
		case (f.Notation == "arrows" || f.Notation == "bnf") && isUnquoted(f, e):
			doubtSign(f, e)
		}
	}
}

var (
	opened = lazy(`[=|>→] *\( *$`)
	closed = lazy(`^ *\) *(?:[|\n]|$)`)
)

// doubtParentheses finds ( e ) as a whole alternative, where grouping is of no use.
func doubtParentheses(f *syntax.File) {
	for _, r := range f.Rules {
		for _, e := range r.Body.Parts(syntax.Alt) {
			if e.Kind == syntax.Name && r.Body != e && closed().MatchString(f.Text[e.At.End:]) && opened().MatchString(f.Text[max(e.At.Start-20, 0):e.At.Start]) {
				warn(f, e.At, "the parentheses around this only group it; if they are terminals, put them in quotes")
			}
		}
	}
}

var endsName = lazy(`\w[>\w]$`)

var ebnfLike = lazy(`^(?:` + surelyClass + `|a-z|A-Z|[01]-9|\w\.\.\.?\w\b|\{ ?,)`)

// doubtSign looks at a terminal that has no quotes.
func doubtSign(f *syntax.File, e expr) {
	after := strings.TrimLeft(f.Text[e.At.End:], " ")
	switch {
	case (e.Text == "->" || e.Text == "→") && strings.HasPrefix(strings.TrimLeft(f.Text[f.Rules[0].At.End:], " \t"), e.Text):
		warn(f, e.At, "this arrow is read as a terminal; if it is one, put it in quotes, and otherwise begin a new line")
	case ebnfLike().MatchString(f.Text[e.At.Start:]):
		warn(f, e.At, "this is read as it stands, and not as a range or a repetition; for those, put the file's terminals in quotes")
	case looksLikeSuffix(f, e):
		warn(f, e.At, "this sign is read as a terminal, and repeats nothing; if it is one, put a blank before it")
	case strings.HasSuffix(e.Text, "/ε") || e.Text == "/" && strings.HasPrefix(after, "ε"):
		warn(f, e.At, "a / is read as a terminal; alternatives have | between them")
	}
}

// looksLikeSuffix reports whether e is a *, + or ? that ends a name, as in digit+.
func looksLikeSuffix(f *syntax.File, e expr) bool {
	if e.Text != "*" && e.Text != "+" && e.Text != "?" {
		return false
	}
	before, after := f.Text[max(e.At.Start-2, 0):e.At.Start], f.Text[e.At.End:]
	return endsName().MatchString(before) && (after == "" || strings.Contains(" |\n", after[:1]))
}

// doubtUnquoted warns, in BNF without strings, of the first bracket that could
// be meant the other way, and of a rule that may be a part of the one before.
func doubtUnquoted(f *syntax.File, style unquoted) {
	for i, r := range f.Rules {
		if i > 0 && !strings.Contains(f.Text[f.Rules[i-1].At.End:r.At.Start], "\n") {
			warn(f, r.At, "this is read as the beginning of a new rule; if it is not, put the file's terminals in quotes")
		}
	}
	if style != algol {
		doubtUnpaired(f, style)
	}
	for e := range f.All() {
		switch {
		case style == pascal && e.Kind == syntax.Repeat && strings.HasSuffix(f.Source(e), "}"):
			warn(f, e.At, "these braces are read as a repetition; to be sure either way, put the file's terminals in quotes")
			return
		case style == algol && e.Kind == syntax.Seq && len(e.Kids) > 1:
			// A bracket right after a name is more likely an index.
			if i := slices.IndexFunc(e.Kids, func(kid expr) bool {
				return isUnquoted(f, kid) && strings.IndexAny(kid.Text, "[{") == 0 && f.Text[kid.At.Start-1] != '>'
			}); i >= 0 {
				warn(f, e.Kids[i].At, "brackets are read as terminals, since the file has no strings; with its terminals in quotes, [ ] is an option and { } a repetition")
				return
			}
		}
	}
}

// doubtUnpaired warns of each rule that has a terminal which the file's style
// cannot have beside other symbols: a string, or a bracket with no partner.
func doubtUnpaired(f *syntax.File, style unquoted) {
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			if !isUnquoted(f, e) {
				continue
			}
			if style == sql && quotedStrings().FindString(e.Text) == e.Text {
				warn(f, e.At, "these quotes are read as a part of the terminal, since the file's other terminals have none")
				break
			}
			spaced := style == pascal && len(e.Text) == 1 && hasBlankInside(f, e)
			if e != r.Body && strings.ContainsAny(e.Text, "[]{}") && !spaced {
				warn(f, e.At, "the brackets of this rule do not pair, so they are read as terminals, unlike those of the other rules")
				break
			}
		}
	}
}

// hasBlankInside reports whether a bracket has a blank on its inner side.
func hasBlankInside(f *syntax.File, bracket expr) bool {
	if strings.Contains("[{", bracket.Text) {
		return strings.TrimSpace(f.Text[bracket.At.End:min(bracket.At.End+1, len(f.Text))]) == ""
	}
	return strings.TrimSpace(f.Text[bracket.At.Start-1:bracket.At.Start]) == ""
}

const (
	numericEscape = `u[[:xdigit:]]{4}|x[[:xdigit:]]{2}|[ux]\{[[:xdigit:]]+\}`
	escapedString = `["'](?:(?:\\[\\dsw])+|.*\\(?:[nrt]\b|` + numericEscape + `).*)["']`
	escapedClass  = `\[.*\\(?:[nrtdswDSW.+*?-]|[pP][{LN]|` + numericEscape + `).*\]`
)

var backslashed = lazy(`^(?:` + escapedString + `|` + escapedClass + `)$`)

// doubtBackslashes warns of "\n" in a notation where that is two characters.
func doubtBackslashes(f *syntax.File) {
	advice := "; write the character itself"
	if f.Notation == "w3c" {
		advice = "; write #xA for a line feed, #xD for a carriage return, #x9 for a tab, or /…/ for a regular expression"
	}
	for e := range f.All() {
		if (e.Kind == syntax.Literal || e.Kind == syntax.Class) && backslashed().MatchString(f.Source(e)) {
			warn(f, e.At, "in this notation a backslash stands for itself"+advice)
		}
	}
}

// doubtFallback warns of the mistake for which a file with many marks of EBNF was not read as that.
func doubtFallback(f *syntax.File, mistake *det.SyntaxError) {
	const many = 5
	if len(ebnfMarks().FindAllStringIndex(outlineOf(f.Text), many)) == many {
		at := det.Span{Start: mistake.Offset, End: mistake.Offset}
		warn(f, at, "EBNF cannot have this, so the whole file is read as "+f.Notation+", in which brackets and signs have no meaning; name the notation, wirth or "+f.Notation)
	}
}
