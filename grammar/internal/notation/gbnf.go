package notation

import (
	"errors"
	"path"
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
	oneLine := d.form(finishGBNF)
	d.lines = true
	lines := d.form(finishGBNF)
	lines.appliesTo, lines.lastResort = gbnfRoot().MatchString, true
	return []form{oneLine, lines}
})

// finishGBNF starts at root. In a file that has one, it keeps the last definition of a rule, as llama.cpp does.
func finishGBNF(f *syntax.File) {
	last := map[string]*syntax.Rule{}
	for _, r := range f.Rules {
		last[r.Name] = r
	}
	if last["root"] == nil {
		return
	}
	f.Start = &syntax.Expr{Kind: syntax.Name, Text: "root", At: last["root"].At}
	f.Rules = slices.DeleteFunc(f.Rules, func(r *syntax.Rule) bool {
		if last[r.Name] != r {
			warn(f, r.At, r.Name+" is defined again below; as in llama.cpp, only the last definition counts")
		}
		return last[r.Name] != r
	})
}

var (
	stringOfLines = sync.OnceValue(func() det.Text[string] {
		return hidden(det.Lexeme(det.Between(det.Symbol('"'),
			det.Map(det.Many(det.Alt(det.NoneOf(`"\`), det.TryMap(escape(), inString))), func(rs []rune) string { return string(rs) }),
			det.Symbol('"'))))
	})

	// In "(" .. ")" the dots are any two characters, but no one means that by "a".."z".
	dottedRange = sync.OnceValue(func() det.Text[string] {
		return det.Regexp(`["“](?:[\pL\pN]|\\[xuU][[:xdigit:]]+)["”]\s*\.\.\.?\s*["“](?:[\pL\pN]|\\[xuU][[:xdigit:]]+)["”]|["“][^\n]{1,10}["”]\s*…`)
	})

	modelToken = sync.OnceValue(func() parser {
		return det.TryMap(hidden(det.Regexp(`!?<[^\s<>]+>`)), func(string) (expr, error) {
			return nil, errors.New("this is a token of a model, which only its vocabulary defines; write its text in quotes")
		})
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
	if strings.EqualFold(path.Ext(f.Name), ".gbnf") {
		doubtExtensionsOfGBNF(f)
	}
}

var (
	gbnfLexeme   = lazy(`"(?:[^"\\]|\\.)*"|\[(?:[^\]\\]|\\.)*\]|#[^\n]*|[\pL\pN_-]+|::=|[()|\n]`)
	gbnfName     = lazy(`^[a-zA-Z0-9-]+$`)
	gbnfTerminal = lazy(`^(?:[^\\]|\\[xuUtrn\\"\[\]-])*$`)
)

// doubtExtensionsOfGBNF warns of the first use of each thing that is read here, and that llama.cpp refuses.
func doubtExtensionsOfGBNF(f *syntax.File) {
	warned, heads := map[string]bool{}, map[int]bool{}
	doubt := func(at []int, what string) {
		if !warned[what] {
			warn(f, det.Span{Start: at[0], End: at[1]}, "llama.cpp refuses this: "+what)
		}
		warned[what] = true
	}
	for _, r := range f.Rules {
		heads[r.At.Start] = true
	}
	for _, w := range f.Warnings { // of which some are at a definition that does not count
		heads[w.At.Start] = true
	}
	depth, open, ended := 0, false, false // whether the rule must go on, and whether it cannot
	for _, at := range gbnfLexeme().FindAllStringIndex(f.Text, -1) {
		lexeme := f.Text[at[0]:at[1]]
		switch lexeme[0] {
		case '\n', '#':
			ended = depth == 0 && !open
			continue
		case '(', ')':
			depth += strings.Count(lexeme, "(") - strings.Count(lexeme, ")")
		case '"', '[':
			if !gbnfTerminal().MatchString(lexeme) {
				doubt(at, `its escapes are \t \r \n \\ \" \[ \] \- \x \u and \U`)
			}
		case '|', ':':
		default:
			if !gbnfName().MatchString(lexeme) {
				doubt(at, "its names have only ASCII letters, digits and hyphens")
			}
		}
		if ended && !heads[at[0]] {
			doubt(at, "a rule goes on to a new line only after ::= or |, or within parentheses")
		}
		open, ended = lexeme == "|" || lexeme == "::=", false
	}
}
