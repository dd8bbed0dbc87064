package notation

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/det"
)

// habits are what people write and no notation here has. Each is sought in the line of a
// syntax error, with a NUL at the place of the error.
var habits = []struct {
	pattern lazyRegexp
	advice  string
}{
	{lazy(`\x00[0-9] ?(?:-|\.\.+) ?[0-9]|\b[a-zA-Z]\.?\x00\.+ ?[a-zA-Z]\b|\b[a-zA-Z] ?\.\x00\.+ ?[a-zA-Z]\b`), `a range is written [0-9], or "0" … "9"`},
	{lazy(`(?:[=|(,] *|\s)\x00[~^-][("'\[\\\pL]`), `all characters but some are written [^"x], and an exception a - b`},
	{lazy(`\x00[^\pL\pN\s"'“‘()\[\]{}|]|\x00[0-9]`), "if this is a terminal, put it in quotes"},
}

var antlrHead = lazy(`^(?:fragment\s+)?\w+\s*:`)

// Advise returns what to write instead of a mistake in text, or "" if that is not known.
func Advise(text string, mistake *det.SyntaxError) string {
	at := min(mistake.Offset, len(text))
	after, _, _ := strings.Cut(text[at:], "\n")
	line := text[strings.LastIndexByte(text[:at], '\n')+1:at] + "\x00" + after
	switch inABNF := slices.Contains(mistake.Expected, "element"); {
	case IsANTLR(text) && slices.Contains(mistake.Expected, `";"`) && antlrHead().MatchString(text[at:]):
		return "the rule before this one has no ; at its end"
	case inABNF && strings.HasPrefix(after, "'"):
		return "the file is read as ABNF, whose strings have double quotes"
	case inABNF && !strings.HasSuffix(line, "\x00"):
		return "the file is read as ABNF, in which an element is a name, a string, a number such as %x20, or brackets, and a count comes before it"
	case !slices.Contains(mistake.Expected, "expression"):
		return ""
	}
	for _, h := range habits {
		if h.pattern().MatchString(line) {
			return h.advice
		}
	}
	return ""
}
