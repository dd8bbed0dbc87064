package document

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// What follows tells prose from rules without knowing their notation, by
// counting the words of a line that are names of rules and those that are not.

const stringPattern = `"[^"]*"|\B'[^']*'|“[^”]*”|‘[^’]*’|%[xdb][[:xdigit:]][[:xdigit:].-]*|#x[[:xdigit:]]+`

var (
	stringToken = lazy(stringPattern)
	token       = lazy(`/\*.*?(?:\*/|$)|\(\*\s.*?(?:\*\)|$)|(?:^|\s)(?://|#\s|!!).*|` + stringPattern + `|[<⟨][\pL\pN_][^<>⟨⟩]*[>⟩]|[\pL_][\pL\pN_-]*|\d+|[^\s\pZ]`)
	coreRule    = lazy(`^(?:ALPHA|BIT|CHAR|CR|CRLF|CTL|DIGIT|DQUOTE|HEXDIG|HTAB|LF|LWSP|OCTET|SP|VCHAR|WSP)$`)
)

func withoutStrings(s string) string { return stringToken().ReplaceAllString(s, `""`) }

// tokenize returns the names, strings, numbers and signs of a line, up to any comment.
func tokenize(s, style string) (tokens []string) {
	for _, t := range token().FindAllString(s, -1) {
		if t == ";" && (mayBeABNF(style) || strings.Contains(s, ";;")) { // in ABNF a comment, and elsewhere the end
			return append(tokens, t)
		}
		if !beginsWithAny(t, "/*", "(*", "//", "# ", "#\t") {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

func isComment(s, style string) bool {
	return beginsWithAny(s, "//", "# ", "-- ", ";;") || mayBeABNF(style) && beginsWithAny(s, ";") || beginsWithAny(s, "/*", "(*") && len(tokenize(s, style)) == 0
}

func isString(token string) bool {
	first, size := utf8.DecodeRuneInString(token)
	return size < len(token) && strings.ContainsRune(`"'“‘%#`, first)
}

func isName(token string) bool {
	first, size := utf8.DecodeRuneInString(token)
	return unicode.IsLetter(first) || first == '_' || size < len(token) && (first == '<' || first == '⟨')
}

// normal returns a name in the form in which names are compared.
func normal(name string) string { return strings.ToLower(name) }

// A tally counts the tokens of a line, by kind.
type tally struct {
	known, unknown int // names
	words          int // of the unknown names, those that look like words of a sentence
	strings        int
	signs          int // that notations have
	others         int // punctuation
}

func census(tokens []string, names vocabulary) (t tally) {
	for _, token := range tokens {
		switch {
		case isString(token):
			t.strings++
		case isName(token) && (names[normal(token)] || coreRule().MatchString(token) || token[0] == '<'), token == "<":
			t.known++
		case isName(token):
			t.unknown++
			if strings.ToUpper(token) != token && !strings.ContainsAny(token, "-_") {
				t.words++
			}
		case strings.Contains("|/[]{}*+=>→", token):
			t.signs++
		case !strings.Contains("();", token) && !unicode.IsDigit(rune(token[0])):
			t.others++
		}
	}
	return t
}

// marks returns how many of the tokens speak for a rule.
func (t tally) marks() int { return t.known + t.strings + t.signs }

func (t tally) isSentence() bool { return t.words >= 3 && t.unknown > t.marks() }

// mayHaveProse is a quick test that is true of every file without fences for which readsProse is.
func mayHaveProse(f *syntax.File) bool {
	if len(f.Rules) == 0 || hasTitleInName(f) {
		return true
	}
	afterGap := false
	for s := range strings.Lines(f.Text) {
		s = strings.TrimSpace(s)
		if afterGap && f.Notation != "yacc" && beginsSentence(s) {
			return true
		}
		afterGap = s == ""
	}
	return false
}

// hasTitleInName reports whether the name of the first rule, which in ISO EBNF
// may have blanks, runs over several lines and is not used.
func hasTitleInName(f *syntax.File) bool {
	first := f.Rules[0]
	return strings.Contains(f.Text[first.At.Start:first.At.End], "\n") &&
		!f.Has(func(e *syntax.Expr) bool { return e.Kind == syntax.Name && e.Text == first.Name })
}

func beginsSentence(s string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(s))
	return unicode.IsUpper(first) && strings.Count(s, " ") >= 2 && !strings.ContainsAny(s, "=→|") && !strings.Contains(s, "->")
}

// readsProse reports whether f, which is the whole page, has symbols that are the words of a sentence.
func (p *page) readsProse(f *syntax.File, passages []*passage) bool {
	if hasTitleInName(f) {
		return true
	}
	var starts []int
	for e := range f.All() {
		if len(e.Kids) == 0 && !e.IsEmpty() {
			starts = append(starts, e.At.Start)
		}
	}
	for _, r := range f.Rules { // such as "Note:" before a block of code
		if r.Body.IsEmpty() && strings.HasPrefix(f.Text[r.At.End:], ":\n") {
			starts = append(starts, r.At.Start)
		}
	}
	slices.Sort(starts)
	names, inRule := definedBy(passages), linesOf(passages)
	return len(passages) > 0 && slices.ContainsFunc(p.lines, func(l *line) bool {
		i, _ := slices.BinarySearch(starts, l.start)
		if i == len(starts) || starts[i] >= l.span().End {
			return false
		}
		if p.format == markdown && l.zone >= foreign && (passages[0].first().zone < foreign || len(passages[0].tokens) == 0) {
			return true
		}
		return !inRule[l] && l.afterGap && beginsSentence(l.text) && census(tokenize(l.text, ""), names).isSentence()
	})
}

func linesOf(passages []*passage) map[*line]bool {
	lines := map[*line]bool{}
	for _, p := range passages {
		for _, l := range p.lines {
			lines[l] = true
		}
	}
	return lines
}

// isMostlyProse tells a specification from a grammar file with some remarks in it.
func (p *page) isMostlyProse(passages []*passage) bool {
	const fewest = 30
	names, inRule, sentences := definedBy(passages), linesOf(passages), 0
	for _, l := range p.lines {
		if !inRule[l] && !l.inComment && !isComment(l.text, "=") && census(tokenize(l.text, ""), names).isSentence() {
			sentences++
		}
	}
	return sentences >= max(fewest, len(inRule))
}

// withoutProse returns the lines of a grammar file, less its titles and paragraphs.
func (p *page) withoutProse(passages []*passage) (rest []*line) {
	if len(passages) == 0 {
		return p.lines
	}
	defined, inRule, style := definedBy(passages), linesOf(passages), passages[0].style
	names := usedBy(passages)
	maps.Copy(names, defined)
	capitals := slices.ContainsFunc(passages, func(p *passage) bool { return p.name != p.written })
	inProse := false // within a paragraph that begins with prose
	for _, l := range p.lines {
		inProse = inProse && !l.afterGap && !inRule[l]
		tokens := tokenize(l.text, style)
		switch {
		case isComment(l.text, style):
			rest, inProse = append(rest, l), true // it may have been wrapped
		case inRule[l] || l.inComment || len(tokens) == 0 || beginsWithAny(l.text, "%", "@"):
			rest = append(rest, l)
		case underline().MatchString(l.text), beginsWithAny(l.text, "##"):
		case inProse && mayEndSentence(l.text, census(tokens, names)):
		case mayBeRule(l.text, tokens, names, defined, capitals):
			rest = append(rest, l)
		default:
			inProse = true
		}
	}
	return rest
}

var (
	underline    = lazy(`^\s*(?:={3,}|-{3,}|\*{3,}|~{3,}|_{3,})\s*$`)
	hasDefiner   = lazy(`^\s*(?:<[^<>]*>|[\pL\pN_][^\s/<]*?(?:<[\w, ]+>)?)\s*(?:[:;-]*[=>→]|::|<-|←|\s:\s)`)
	endsSentence = lazy(`[.:!?]\s*$`)
	endsCode     = lazy(`[;{}]\s*$`)
)

// mayEndSentence reports whether a line that comes after prose is more of it, though it may name many rules.
func mayEndSentence(s string, words tally) bool {
	if hasDefiner().MatchString(s) || isAlternative(s) {
		return false
	}
	return words.unknown > 1+words.strings+words.signs || words.strings+words.signs == 0 && endsSentence().MatchString(s)
}

// mayBeRule reports whether a line that has no proper head may be a rule with a
// typo, or a part of one. If no rule has capitals, a word that has is no rule's name.
func mayBeRule(s string, tokens []string, names, defined vocabulary, capitals bool) bool {
	first, body := tokens[0], census(tokens[1:], names)
	switch missing := names[normal(first)] && !defined[normal(first)]; {
	case hasDefiner().MatchString(s), isAlternative(s), directive().MatchString(s[strings.Index(s, first)+len(first):]):
		return true
	case body.isSentence():
		return false
	case endsCode().MatchString(s), missing && body.marks() >= body.unknown:
		return true
	case !isName(first):
		return census(tokens, names).marks() > body.unknown
	case !capitals && first != normal(first) && !strings.ContainsAny(first, "-_"):
		return body.strings+body.signs > body.unknown
	}
	return body.marks() > body.unknown || body.strings > 0 && body.marks() == body.unknown
}
