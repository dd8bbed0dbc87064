package notation

import (
	"regexp"
	"strings"
)

var (
	comments = lazy(`(?s)/\*.*?\*/|\(\*[^)].*?\*\)|(?m:^[ \t]*(?:#|//|;)[^\n]*)`)
	// The name of the first rule, and what comes after it.
	firstHead = lazy(`(?m)^[\s\pZ]*(?:\[[\w.]+\][\s\pZ]*)?([<⟨][^<>\n]+[>⟩]|[^\s%@][^\n"]*?)[\s\pZ]*(::=|∷=|⩴|:=|=>|=|[-–—−]+>|[→⟶⇒➔➝])`)

	yaccMark           = lazy(`(?m)^[ \t]*%%`)
	hexMark            = lazy(`#x[[:xdigit:]]`)
	gbnfRoot           = lazy(`(?m)^[\s\pZ]*root[\s\pZ]*::=`)
	endsInDot          = lazy(`(?m)^[^;\n]*\.[\s\pZ]*$`)
	endsInSemicolon    = lazy(`(?m);[\s\pZ]*$`)
	abnfMarks          = lazy(`%[xXdDbB][[:xdigit:]]|%[si]"|=/|[\s(]\d*\*\d*[\pL(]|[\s\pZ]/[\s\pZ]`)
	wirthMark          = lazy(`[\s"\pL][|{]`)
	quotedStrings      = lazy(`"[^"\n]*"|'[^'\n]*'`)
	stringsAndComments = lazy(`"[^"\n]*"|'[^'\n]*'|(?s:/\*.*?\*/|\(\*[^)].*?\*\))|(?m:^[ \t]*(?:#|//|;)[^\n]*)`)
	colonHead          = lazy(`^[\s\pZ]*[\w-]+[\s\pZ]*::?[^:=]`)
	otherHead          = lazy(`(?m)^[^:|\n]*(?:::?=|[=→]|->)`)
	choiceOrRepetition = lazy(`[\w)]\s*\|\s*[\w(]|\)[*+?]`)
	// What EBNF has, and a textbook or NLTK would not, once strings are blanked.
	ebnfMarks = lazy(`\)[*+?]|\([^()\n]*\|[^()\n]*\)|\{[^{}\n]*""[^{}\n]*\}|(?m:""[*+?]| ; *$|[>→] +\? [^?\n]+ \? *$)`)
	features  = lazy(`\w\[\w+ ?=`)
	// A textbook's E ::= E + T, and what shows that a file is not of that kind.
	unquotedSigns   = lazy(`\w +[+*/] +\w|(?m:[=|] *\( *\w+ *\) *(?:\||$))`)
	notTextbook     = lazy(`["'“‘\[{%]|\s/[^\s/]\S*/|[\w)][*+?](?:\s|$)`)
	precedenceMarks = lazy(`(?m)^[ \t]*%(?:left|right|nonassoc|precedence) |%prec `)
	heads           = lazy(`(?m)^[^=\n]+=`)
)

// guess returns the notations that text may be in, the likeliest first.
func guess(text string) []string {
	if strings.Contains(text, "<?") && rexMark().MatchString(text) {
		return []string{"rex"}
	}
	if strings.Contains(text, "%%") && yaccMark().MatchString(text) {
		return []string{"yacc"}
	}
	sample := sampleOf(text)
	head := firstHead().FindStringSubmatch(sample)
	switch {
	case colonHead().MatchString(sample) && strings.Contains(outlineOf(text), "$$"):
		return []string{"yacc"}
	case definesByColon(sample):
		return []string{"wirth"}
	case head == nil:
		return []string{"w3c", "nltk"}
	case strings.HasPrefix(head[1], "<") || strings.HasPrefix(head[1], "⟨"):
		return []string{"bnf"}
	case !strings.HasSuffix(head[2], "=") && head[2] != "⩴":
		return guessByArrows(text, sample)
	case head[2] == "=" || head[2] == ":=":
		return guessByEquals(text, sample)
	case strings.Contains(sample, "<?") && rexAction().MatchString(outlineOf(text)):
		return []string{"w3c", "rex"}
	case hexMark().MatchString(sample):
		return []string{"w3c"}
	case unquotedSigns().MatchString(sample) && !notTextbook().MatchString(precedenceMarks().ReplaceAllString(text, "")):
		return []string{"arrows", "w3c"}
	case gbnfRoot().MatchString(text) && !strings.Contains(text, "\n%"):
		return []string{"gbnf", "w3c", "wirth", "iso"}
	case strings.ContainsAny(sample, `\.`): // the only things that GBNF has and W3C has not
		return []string{"w3c", "gbnf", "wirth", "iso"}
	}
	return []string{"w3c", "wirth", "iso"}
}

// sampleOf returns the beginning of text, without comments.
func sampleOf(text string) string {
	return comments().ReplaceAllString(text[:min(len(text), 1<<15)], "")
}

// outlineOf returns the beginning of text, without comments and with empty strings.
func outlineOf(text string) string {
	return stringsAndComments().ReplaceAllStringFunc(text[:min(len(text), 1<<15)], func(s string) string {
		if s[0] == '"' || s[0] == '\'' {
			return `""`
		}
		return ""
	})
}

// definesByColon knows the rules of Python's grammar, or yacc's without their %%.
// With no strings or signs they would be the C standard's, which has a line for each alternative.
func definesByColon(sample string) bool {
	if !colonHead().MatchString(sample) || otherHead().MatchString(quotedStrings().ReplaceAllString(sample, "")) {
		return false
	}
	return quotedStrings().MatchString(sample) || choiceOrRepetition().MatchString(sample)
}

// guessByArrows tells apart the notations that define a rule with an arrow.
func guessByArrows(text, sample string) []string {
	switch {
	case !strings.ContainsAny(text, `"'“‘`) || !quote().MatchString(text):
		return []string{"arrows"}
	case strings.Contains(sample, "=") && features().MatchString(outlineOf(text)): // which only its error can explain
		return []string{"nltk"}
	case strings.ContainsAny(sample, "({;*+?") && ebnfMarks().MatchString(outlineOf(text)):
		return []string{"wirth", "nltk", "arrows"}
	case strings.Contains(outlineOf(text), "→"):
		return []string{"arrows"}
	}
	return []string{"nltk", "arrows"}
}

// guessByEquals tells apart the notations that define a rule with =, by how
// most rules end. ABNF has no mark there, and its ; begins a comment.
func guessByEquals(text, sample string) []string {
	withoutStrings := quotedStrings().ReplaceAllString(sample, `""`)
	count := func(re *regexp.Regexp) int { return len(re.FindAllStringIndex(withoutStrings, -1)) }
	switch rules := count(heads()); {
	case 2*count(endsInSemicolon()) > rules && !strings.Contains(withoutStrings, "%"):
		if ruleAfterSemicolon().MatchString(withoutStrings) { // ABNF would hide a mistake in it, as a comment
			return []string{"iso", "wirth"}
		}
		return []string{"iso", "wirth", "abnf"}
	case 2*count(endsInDot()) > rules:
		return []string{"wirth", "iso"}
	case !abnfMarks().MatchString(withoutStrings) && wirthMark().MatchString(withoutStrings):
		return []string{"wirth", "abnf", "iso"}
	case !strings.Contains(withoutStrings, ",") && !endsLikeISO().MatchString(text): // ISO also has /, and would hide a mistake in ABNF
		return []string{"abnf", "wirth"}
	}
	return []string{"abnf", "wirth", "iso"}
}
