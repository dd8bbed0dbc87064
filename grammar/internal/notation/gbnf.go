package notation

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// llama.cpp lets a string go on over lines. That is tried second, so that a
// missing quote is blamed on its own line.
var gbnfForms = sync.OnceValue(func() []form {
	d := dialect{
		name: det.Regexp(`[\pL\pN_-]+`), definers: []string{"::="}, comments: []det.Text[string]{det.LineComment("#")},
		quotes: `"`, escapes: true, classes: true, anyChar: true,
	}
	oneLine := d.form(startAtRoot)
	d.lines = true
	lines := d.form(startAtRoot)
	lines.appliesTo, lines.lastResort = gbnfRoot().MatchString, true
	return []form{oneLine, lines}
})

func startAtRoot(f *syntax.File) {
	if i := slices.IndexFunc(f.Rules, func(r *syntax.Rule) bool { return r.Name == "root" }); i >= 0 {
		f.Start = &syntax.Expr{Kind: syntax.Name, Text: "root", At: f.Rules[i].At}
	}
}

var (
	stringOfLines = hidden(det.Lexeme(det.Between(det.Symbol('"'),
		det.Map(det.Many(det.Alt(det.NoneOf(`"\`), det.TryMap(escape, inString))), func(rs []rune) string { return string(rs) }),
		det.Symbol('"'))))

	// In "(" .. ")" the dots are any two characters, but no one means that by "a".."z".
	dottedRange = det.Regexp(`["“](?:[\pL\pN]|\\[xuU][[:xdigit:]]+)["”]\s*\.\.\.?\s*["“](?:[\pL\pN]|\\[xuU][[:xdigit:]]+)["”]|["“][^\n]{1,10}["”]\s*…`)

	modelToken = det.TryMap(hidden(det.Regexp(`!?<[^\s<>]+>`)), func(string) (expr, error) {
		return nil, errors.New("this is a token of a model, which only its vocabulary defines; write its text in quotes")
	})
)

// doubtGBNF warns where llama.cpp and a reader would take a file differently.
func doubtGBNF(f *syntax.File) {
	for e := range f.All() {
		switch source := f.Source(e); {
		case e.Kind == syntax.Class && strings.HasPrefix(source, `"`):
			warn(f, e.At, "this is read as a range, but to llama.cpp a dot is any character; write [a-z]")
		case e.Kind <= syntax.Class && strings.Contains(source, "\n"):
			warn(f, e.At, `this goes on over the end of its line; if that is meant, write \n`)
		case e.Kind == syntax.Class && hexMark().MatchString(source):
			warn(f, e.At, `in GBNF # and x stand for themselves; a character's number is written \x20`)
		}
	}
}
