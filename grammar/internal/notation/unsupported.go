package notation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// An UnsupportedError says that a file is in a notation that is known, and not read.
type UnsupportedError struct {
	File, Notation string

	// Mistake is what stopped the likeliest reader. It is nil if the file's
	// extension names the notation, and is not wrapped, since it is not the cause.
	Mistake error
}

func (e *UnsupportedError) Error() string {
	text := fmt.Sprintf("%s: this looks like %s, a notation that is not read", e.File, e.Notation)
	if e.Mistake != nil {
		first, _, _ := strings.Cut(e.Mistake.Error(), "\n")
		text += " (" + first + ")"
	}
	return text
}

// An unsupported is such a notation. A text is in it if it opens as the notation's
// files do, which prose does not, and has a mark that no notation here has. Both
// are sought with comments taken out and strings emptied.
type unsupported struct {
	name       string
	extensions []string
	opening    lazyRegexp
	mark       lazyRegexp
	difference string // what is lost if another notation can read the file
}

const orderedChoice = "a choice takes the first alternative that matches, and a repetition all that it can"

var unsupportedNotations = []unsupported{{
	name: "ANTLR 3", opening: lazy(`^tree\s+grammar\s+\w+\s*;`), mark: lazy(`:`), difference: "rules match trees",
}, {
	name: "TatSu", extensions: []string{".tatsu"},
	opening: lazy(`^@@\w+\s*::`), mark: lazy(`=`), difference: orderedChoice,
}, {
	name: "Happy", extensions: []string{".ly"},
	opening: lazy(`^(?:\{|%|--)`), mark: lazy(`(?m)^%tokentype\b`), difference: "a token is a pattern of Haskell",
}, {
	name:    "Menhir",
	opening: lazy(`^%`), mark: lazy(`(?m)^%(?:inline|public)\b|\b(?:separated_(?:nonempty_)?list|nonempty_list|option)\(|[|;:]\s+[a-z]\w* ?= ?[a-zA-Z]\w*[;\s][^{}]*\{`),
	difference: "x = a is a label",
}, {
	name: "CUP", extensions: []string{".cup"},
	opening: lazy(`^(?:package|import|parser code|terminal)\b`), mark: lazy(`(?m)^\s*non ?terminal\b`), difference: "terminals are declared",
}, {
	name: "JavaCC", extensions: []string{".jj", ".jjt"},
	opening: lazy(`^(?:options|PARSER_BEGIN)\b`), mark: lazy(`PARSER_BEGIN`), difference: "rules are methods of Java",
}, {
	name: "LALRPOP", extensions: []string{".lalrpop"},
	opening: lazy(`^(?:use |grammar\b)`), mark: lazy(`(?m)^grammar(?:[<(].*)?;`), difference: "=> is followed by code",
}, {
	name: "Xtext or Langium", extensions: []string{".xtext", ".langium"},
	opening: lazy(`^grammar [\w.]+\s`), mark: lazy(`\w ?[+?]?= ?[\w\["]`), difference: "x=a is a label",
}, {
	name: "Coco/R", extensions: []string{".atg"},
	opening: lazy(`^(?:COMPILER|using|import|\$)`), mark: lazy(`(?m)^\s*PRODUCTIONS\b`), difference: "(. .) is code",
}, {
	name:    "Grammar-Kit",
	opening: lazy(`^\{`), mark: lazy(`\b(?:parserClass|psiClassPrefix|tokens)\s*=(?s:.*)::=`), difference: orderedChoice,
}, {
	name: "BNFC", difference: "a rule begins with a label",
	opening: lazy(`^(?:--|\{-|comment\b|entrypoints\b|token\b|\w+\s*\.)`), mark: lazy(`(?m)^\s*[A-Z_]\w*\s*\.\s+[A-Z]\w*\s*::=`),
}, {
	name: "GOLD", difference: "{ } is a set of characters",
	opening: lazy(`^(?:!|""\s*=)`), mark: lazy(`(?m)^\s*""\s*=\s*<[^<>\n]+>`),
}, {
	name: "LaTeX", extensions: []string{".tex"},
	opening: lazy(``), mark: lazy(`\\begin\{(?:align|array|eqnarray|grammar|gather|bnf)|\\text(?:tt|bf|it)?\{.*(?:::=|\\to\b|\\rightarrow)`),
	difference: "a backslash begins a command",
}, {
	name: "tree-sitter", difference: "rules are JavaScript",
	opening: lazy(`^(?:module\.exports|export |const |import |let |var |function |""|\{)`), mark: lazy(`\bgrammar\(\s*(?:[\w.]+,\s*)?\{|"":\s*\{\s*"":\s*\{\s*"":\s*"",\s*"":\s*[\[{]`),
}, {
	name: "lemon", extensions: []string{".lemon"},
	opening:    lazy(`^(?:%\w|\w+(?:\(\w+\))?\s*::=)`),
	mark:       lazy(`(?m)^%(?:token_type|token_prefix|extra_argument|syntax_error|start_symbol|include\s*\{)|^\w+\(\w+\)\s*::=|::=[\w\s()|]*\.\s*(?:\[[A-Z_]+\]\s*)?\{|^%(?:left|right|nonassoc)[ A-Z_]+\.`),
	difference: "names in capitals are tokens, and (A) is a label",
}, {
	name: "nearley", extensions: []string{".ne"},
	opening:    lazy(`^(?:@|[\w\[\], ]+\s*-+>)`),
	mark:       lazy(`(?m)^@(?:builtin|lexer|include|preprocessor)\b|\{%(?s:.*)%\}|[\w")\]]:[*+?](?:\s|$)`),
	difference: "{% %} is code, :+ repeats, and null is nothing",
}, {
	name: "Lark", extensions: []string{".lark"},
	opening:    lazy(`^(?:%(?:import|ignore|declare)\b|[?!]?\w+(?:\.\d+)?\s*:)`),
	mark:       lazy(`(?m)^%(?:import|ignore|declare) |^[ \t]*\?\w+\s*:|^[A-Z_]+(?:\.\d+)?\s*:\s*/[^/*]|^(?:\w+\s*:|\s+\|).* -> \w+[ \t]*$`),
	difference: "rules in capitals are a lexer's",
}, {
	name:       "PEG (Python's)",
	opening:    lazy(`^(?:@\w+ |\w+(?:\[[^\]\n]+\])?(?: \(memo\))?:)`),
	mark:       lazy(`(?m)^\w+\[[^\]\n]+\](?: \(memo\))?:|""\.\w+\+|^(?:\w+:|\s+\|).* [&!](?:""|[\w(])|^@(?:class|subheader|header|trailer) |[:|(] \w+=\w|\b(?:NEWLINE|ENDMARKER) +\{ [^{}"]*\}$`),
	difference: orderedChoice,
}, {
	name: "Invisible XML", extensions: []string{".ixml"},
	opening:    lazy(`^(?:\{[^}]*\}\s*)*(?:ixml version|[-@^]?[\w-]+\s*[:=])`),
	mark:       lazy(`(?m)^\s*ixml version|^[ \t]*[-@^][\pL_][\w-]*\s*[:=][^:=]*\.[ \t]*$|\A[\w-]+\s*:[^:=.|]*[,;][^:=.|]*[^\s:=.|;][ \t]*\.[ \t]*$|(?:~\[|[:,;|] -(?:#[[:xdigit:]]|"")|\w(?:\+\+|\*\*)[\w"(-]).*\.[ \t]*$`),
	difference: "a ; comes between alternatives, and [ ] is a class",
}, {
	name: "PEG (pest)", extensions: []string{".pest"},
	opening: lazy(`^\w+\s*=\s*[_@$!]?\s*\{`), mark: lazy(`=\s*[_@$!]\s*\{|[\w")*+?]\s*~\s*[\w"(!&^]|\b(?:ASCII_[A-Z_]+|SOI)\b|^(?:\w+\s*=\s*\{[^{}]*\}\s*){2,}$`),
	difference: "braces only enclose a rule, and " + orderedChoice,
}, {
	name: "PEG (peggy)", extensions: []string{".pegjs", ".peggy"},
	opening:    lazy(`^(?:\{|import |\w+\s*(?:""\s*)?=)`),
	mark:       lazy(`(?m)\A\{\{$|^import .* from ""(?s:.*)^\w+\s*=| @""|[\s(=]\w+:[\w"(\[$][^{}]*\{\s*(?:return|const|var|let)\b|^\w+ ""\s*=|\{\s*return [^{}]*;\s*\}|^[^;\n]*(?:[\w")\]][*+?] +/ | / [^;\n]*[\w")\]][*+?](?: |$))`),
	difference: orderedChoice,
}, {
	name: "PEG", extensions: []string{".peg", ".leg", ".ohm"},
	opening: lazy(`^(?:%\{|package \w+\s*\n|\{|[\w-]+\s*(?:""\s*)?(?:<-|←))`), mark: lazy(`(?m)^[ \t]*[\w-]+\s*(?:""\s*)?(?:<-|←)`),
	difference: orderedChoice,
}, {
	name: "the C standard's BNF", difference: "each line is an alternative",
	opening: lazy(`^[\w-]+ ?:[ \t]*(?:one of)?\n`), mark: lazy(`(?m)^[\w-]+ ?:[ \t]*\n[ \t]+[^\s|].*\n[ \t]+[^\s|;][^|;]*\n[\w-]+ ?:`),
}, {
	name: "a feature grammar", extensions: []string{".fcfg"},
	opening: lazy(`^(?:% ?start\b|[\w/]+(?:\[.*\])?(?:/\S+)?\s*->)`), mark: lazy(`\w\[(?:\w+ ?= ?[\w?"<\[(]|[+-]\pL+[\],])`),
	difference: "what is in brackets must agree",
}}

// findUnsupported returns the notation that a file's extension or else its text
// points to, if that is not read.
func findUnsupported(extension, text string) (u unsupported, byExtension, found bool) {
	if i := slices.IndexFunc(unsupportedNotations, func(u unsupported) bool { return slices.Contains(u.extensions, extension) }); i >= 0 {
		return unsupportedNotations[i], true, true
	}
	outline := strings.TrimSpace(outlineOf(text))
	for _, u := range unsupportedNotations {
		if u.opening().MatchString(outline) && u.mark().MatchString(outline) {
			return u, false, true
		}
	}
	return u, false, false
}

// nameUnsupported takes the result of reading a file, and says in it if the file
// is in a notation that is not read.
func nameUnsupported(in source, f *syntax.File, mistake error) (*syntax.File, error) {
	text := in.plain
	if named := extensions[in.extension()]; named == "abnf" || named == "gbnf" {
		text = "" // no other tool has these extensions
	}
	if mistake == nil && !slices.Contains([]string{"wirth", "iso", "arrows", "abnf"}, f.Notation) {
		text = "" // the other readers refuse every mark
	}
	u, byExtension, found := findUnsupported(in.extension(), text)
	switch {
	case !found:
		return f, mistake
	case mistake == nil && f.Notation != "w3c" && f.Has(func(e expr) bool { return e.Kind == syntax.Regexp }): // which is the tool's, and not borrowed
	case mistake == nil && len(f.Rules) > 0:
		text := fmt.Sprintf("this looks like %s, a notation that is not read; there %s, but it is taken for %s", u.name, u.difference, f.Notation)
		f.Warnings = slices.Insert(f.Warnings, 0, syntax.Warning{At: f.Rules[0].At, Text: text})
		return f, nil
	case byExtension:
		mistake = nil
	}
	return nil, &UnsupportedError{File: in.name, Notation: u.name, Mistake: mistake}
}
