package notation

import (
	"regexp"
	"strings"
)

var (
	comments = regexp.MustCompile(`(?s)/\*.*?\*/|\(\*[^)].*?\*\)|(?m:^[ \t]*(?:#|//|;)[^\n]*)`)
	// The name of the first rule, and what comes after it.
	firstHead = regexp.MustCompile(`(?m)^[\s\pZ]*(?:\[\w+\][\s\pZ]*)?([<⟨][^<>\n]+[>⟩]|[^\s%@][^\n"]*?)[\s\pZ]*(::=|∷=|⩴|:=|=>|=|-+>|[→⟶⇒➔➝])`)

	yaccMark  = regexp.MustCompile(`(?m)^[ \t]*%%`)
	hexMark   = regexp.MustCompile(`#x[[:xdigit:]]`)
	gbnfRoot  = regexp.MustCompile(`(?m)^[\s\pZ]*root[\s\pZ]*::=`)
	endsInDot = regexp.MustCompile(`(?m)^[^;\n]*\.[\s\pZ]*$`)
	endsInEnd = regexp.MustCompile(`(?m);[\s\pZ]*$`)
	abnfMarks = regexp.MustCompile(`%[xXdDbB][[:xdigit:]]|%[si]"|=/|[\s(]\d*\*\d*[\pL(]|[\s\pZ]/[\s\pZ]`)
	wirthMark = regexp.MustCompile(`[\s"\pL][|{]`)
	strs      = regexp.MustCompile(`"[^"\n]*"|'[^'\n]*'`)
	heads     = regexp.MustCompile(`(?m)^[^=\n]+=`)
)

// guess returns the notations that text may be in, the likeliest first.
func guess(text string) []string {
	if strings.Contains(text, "%%") && yaccMark.MatchString(text) {
		return []string{"yacc"}
	}
	sample := comments.ReplaceAllString(text[:min(len(text), 1<<15)], "")
	head := firstHead.FindStringSubmatch(sample)
	switch {
	case head == nil:
		return []string{"w3c", "nltk"}
	case strings.HasPrefix(head[1], "<") || strings.HasPrefix(head[1], "⟨"):
		return []string{"bnf"}
	case !strings.HasSuffix(head[2], "=") && head[2] != "⩴":
		if strings.ContainsAny(text, `"'“‘`) && quote.MatchString(text) && !strings.Contains(sample, "→") {
			return []string{"nltk", "arrows"}
		}
		return []string{"arrows"}
	case head[2] == "=" || head[2] == ":=":
		return guessByEquals(sample)
	case hexMark.MatchString(sample):
		return []string{"w3c"}
	case gbnfRoot.MatchString(text) && !strings.Contains(text, "\n%"):
		return []string{"gbnf", "w3c", "wirth", "iso"}
	}
	return []string{"w3c", "gbnf", "wirth", "iso"}
}

// guessByEquals tells apart the notations that define a rule with =, by how
// most rules end. ABNF has no mark there, and its ; begins a comment.
func guessByEquals(sample string) []string {
	bare := strs.ReplaceAllString(sample, `""`)
	count := func(re *regexp.Regexp) int { return len(re.FindAllStringIndex(bare, -1)) }
	switch rules := count(heads); {
	case 2*count(endsInEnd) > rules && !strings.Contains(bare, "%"):
		return []string{"iso", "wirth"}
	case 2*count(endsInDot) > rules:
		return []string{"wirth", "iso"}
	case !abnfMarks.MatchString(bare) && wirthMark.MatchString(bare):
		return []string{"wirth", "iso", "abnf"}
	}
	return []string{"abnf", "wirth", "iso"}
}
