package grammar_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func read(t testing.TB, text string, opts ...grammar.Option) *grammar.Grammar {
	t.Helper()
	g, err := grammar.Read("g", []byte(text), opts...)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return g
}

func countWith[I any](t testing.TB, p nd.Parser[I, grammar.Tree], in I) string {
	t.Helper()
	forest, err := p.Forest(in)
	if _, none := errors.AsType[*nd.SyntaxError](err); none {
		return "0"
	} else if err != nil {
		t.Fatal(err)
	}
	if n, finite := forest.Count(); finite {
		return n.String()
	}
	return "infinite"
}

// count also checks that the parser of words agrees, if there is one.
func count(t testing.TB, g *grammar.Grammar, input string) string {
	t.Helper()
	n := countWith(t, g.Parser(), input)
	if g.ByWords() {
		if words := countWith(t, g.WordParser(), grammar.SplitWords(input)); words != n {
			t.Errorf("%q has %s parses as text, and %s as words", input, n, words)
		}
	}
	return n
}

type counts = map[string]any

type sample struct {
	notation, text string
	counts         counts
}

var samples = []sample{
	{"w3c", `[1] doc ::= pair (#x2C pair)* /* comment */
		[2a] pair ::= key "=" [^,#xA]+ [WFC: Unique Key]
		// another
		key ::= [a-z]+ - ('if' | "do")`, counts{"a=1,bc=é": 1, "if=1": 0, "iffy=1": 1, "a=": 0}},
	{"w3c", `s ::= "a"** "a" | "b"++ | "c"?? "c" | ("d" || "dd") "d"`, counts{"aa": 0, "bb": 1, "c": 0, "cc": 1, "dd": 1, "ddd": 0}},
	{"w3c", `s ::= !"ab" &[a-c] /[a-z]+\/?/ | [0-9]{2,3} | "x"{2}`, counts{"ac/": 1, "ab": 0, "d": 0, "1": 0, "12": 1, "123": 1, "1234": 0, "xx": 1}},
	{"w3c", `s ::= list<pair<"a", "b" | "c">, ";">
		list<x, sep> ::= x | x sep list<x, sep>
		pair<l, r> ::= l r`, counts{"ab;ac": 1, "ab;": 0}},
	{"w3c", "s ::= w w\n@pass ::= [ ]\n@terminals\nw ::= [a-z]+", counts{"ab cd": 1, " a b ": 1, "abc": 2, "a b c": 0}},
	{"w3c", `%start s %skip ws %token w
		w ::= [a-z]+ s ::= w "," w ws ::= " " | "#" [^#]* "#"`, counts{"ab , #x# c": 1, "a b,c": 0}},
	{"w3c", `a ::= [\] '\' ["'] [-+] [a-]`, counts{`\\"--`: 1}},
	{"gbnf", "# x\nitem ::= [^\\n\\]]{1,2} | \"\\u00e9\\t\"\nroot ::= (\n  item \"\\n\"\n)+ .?", counts{"ab\né\t\n!": 2, "]\n": 0, "abc\n": 0}},
	{"bnf", "<list of items> ::= <item> | <item> \"\\n\" <list of items>\n<item> ::= 'x' [ 'y' ] { 'z' } ; a comment\n<item> ::= ε", counts{"xyzz\nx\n": 1, "y": 0}},
	{"bnf", "<e> ::= <e> + <e> | ( <e> ) | <d>\n<d> ::= 0 | 1 | ... | 9 | <empty> !", counts{"1+(2)+7": 2, "1 + !": 1, "1+": 0}},
	{"bnf", `<path> ::= "\" <name>
		<name> ::= "a" | "b"`, counts{`\a`: 1}},
	{"wirth", `Call = name "(" [ Call { "," Call } ] ")" . name = "a" … "c" { "0" .. "9" } | ` + "`\\` | \"\\\"\" .", counts{`a1(\(),"())`: 1, "d()": 0}},
	{"wirth", "string = \"\"\"\" { \"x\" } \"\"\" .", counts{`"xx"`: 1}},
	{"wirth", "Expr ::= Term { '+' Term }.\nTerm ::= [ '-' ] '1'", counts{"-1+1": 1}},
	{"wirth", "call ::= \"f\" [ args ] .\nargs ::= \"x\" .", counts{"f": 1, "fx": 1, "fa": 0}},
	{"wirth", "a = \"x\" | b\nb = { \"y\" }", counts{"x": 1, "X": 0, "yy": 1}},
	{"iso", "(* a (* nested *) comment *)\nsigned number = (/ '-' /), 2 * digit, {digit - '0'}- ! 'z';\ndigit = '0' | '1';\ndigit = '2';", counts{"-0012": 1, "001": 1, "000": 0, "00": 0, "z": 1}},
	{"iso", "s = a b;\na = 'x';\nb = 'y' | ;", counts{"xy": 1, "x": 1, "Xy": 0}},
	{"abnf", `   top = 2*3("a" / %s"B") %x2D.2D [ tail ] ; comment
		 / DIGIT *("," DIGIT) / %b1111000-1111010 / %d33
   top =/ 0*1"" "Q" *2%i"z"
   Tail = 2alpha 0<nothing>`, counts{"a--": 0, "Aa--": 1, "aBA--xY": 1, "aaaa--": 0, "ab--": 0, "1,2,3": 1, "y": 1, "!": 1, "qZz": 2, "qzzz": 0}},
	{"abnf", "n = 1*DIGIT\nDIGIT = \"x\"", counts{"xx": 1, "1": 0}},
	{"abnf", "two = %xC2-DF %x80-BF", counts{"é": 1, "€": 0}},
	{"abnf", "one = %x80-10FFFF", counts{"é": 1, "€": 1, "e": 0}},
	{"abnf", "a = b\n\nAuthor                 Standards Track                 [Page 3]\n\f\nRFC 9999          A Title          May 2020\n\n  / \"y\"\nb = \"x\"", counts{"x": 1, "y": 1}},
	{"nltk", "%start S\n# comment\nNP -> 'a' N [0.5] | NP \"and\" NP # more\nS -> NP V/NP\nN -> 'big dog' | \\\n 'cat'\nV/NP -> \"isn't\" |", counts{"a big  dog isn't": 1, "a cat and a cat and a cat": 2, "acat": 0}},
	{"nltk", "S -> NP . | `` S ''\nNP -> PRP$\nPRP$ -> 'my'\n. -> '.'\n`` -> '``'\n'' -> \"''\"", counts{"`` my . ''": 1}},
	{"arrows", "S → a S b | ε", counts{"aabb": 1, "a a b b": 1, "": 1, "abb": 0}},
	{"arrows", "S -> aSa | bSb\n  | λ", counts{"abba": 1, "abab": 0}},
	{"arrows", "E → T E'\nE' → + T E' | ε\nT → id | (E)", counts{"id+(id + id)": 1, "i d": 0}},
	{"arrows", "expr -> expr op expr | NUM\nop -> + | '|'", counts{"NUM+NUM|NUM": 2}},
	{"yacc", `%{ #include <x.h> /* %% */
		%}
		%union { struct { int a; } v; }
		%define api.pure full
		%token <v> NUM 300 "number" PLUS "+"
		%type <v> e
		%start line
		%%
		e[r]: e[a] "+" e { $$ = '}'; /* } */ puts("}"); } | NUM | '(' { enter(); } e ')'
		line : %empty | line e '\n' ; | error ;
		%%
		int main() {`, counts{`NUM + number PLUS NUM '\n'`: 2, "": 1, "( NUM )": 0, "error": 1}},
}

func TestEachNotationIsDetectedAndRead(t *testing.T) {
	for _, s := range samples {
		g := read(t, s.text)
		if g.Notation() != s.notation || len(g.Warnings()) > 0 {
			t.Errorf("%s\nis read as %s with %v, want %s", s.text, g.Notation(), g.Warnings(), s.notation)
		}
		checkCounts(t, g, s)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encode := func(encoder interface{ String(string) (string, error) }) func(string) string {
		return func(text string) string {
			encoded, _ := encoder.String(text) // "" if it has no such characters
			return encoded
		}
	}
	changes := map[string]func(string) string{
		"a mark":           func(s string) string { return "\ufeff" + s },
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"a last line end":  func(s string) string { return s + "\n" },
		"indentation":      func(s string) string { return "\n\t" + strings.ReplaceAll(s, "\n", "\n\t") },
		"no-break spaces":  strings.NewReplacer(" ::= ", "\u00a0::=\u00a0", " = ", "\u00a0=\u00a0", " | ", "\u00a0|\u00a0", " -> ", "\u00a0->\u00a0").Replace,
		"curly quotes":     strings.NewReplacer(`"a"`, "“a”", `"x"`, "“x”", `'x'`, "‘x’", `'a'`, "‘a’").Replace,
		"UTF-16":           encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()),
		"UTF-16, unmarked": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder()),
		"Windows-1252":     encode(charmap.Windows1252.NewEncoder()),
	}
	for _, s := range samples {
		for name, change := range changes {
			text := change(s.text)
			if text == "" {
				continue
			}
			g, err := grammar.Read("g", []byte(text))
			if err != nil {
				t.Errorf("with %s: %v", name, err)
				continue
			}
			for input, want := range s.counts {
				if got := count(t, g, input); got != fmt.Sprint(want) {
					t.Errorf("%s\nwith %s, %q has %s parses, want %v", s.text, name, input, got, want)
				}
			}
		}
	}
}

func TestMistakesNameTheirPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"a ::= \"x\"\nb ::= (\"y\"":            `g:2:11: unexpected end of input, expected ")"`,
		"a ::= \"x\nb ::= \"y\"":               `g:1:9: unexpected "\n", expected a closing quote`,
		"a ::= [z-a]":                          `g:1:8: the range from 'z' to 'a' is backwards`,
		"a ::= #x110000":                       `no character has so large a number`,
		"a ::= /(/":                            "g:1:7: error parsing regexp",
		"a ::= \"x\"\na ::= \"y\"":             "g:2:1: a is defined twice, here and on line 1; join them with |",
		"a = \"x\"\nA = \"y\"":                 "g:2:1: A is defined twice, here and on line 1; use =/",
		"a = %x41.42-43":                       "a value may have dots or a range, but not both",
		"a = 3*2\"x\"":                         "g:1:5: no count is from 3 to 2",
		"a = 1000000000*x":                     "g:1:5: a count may be 100000 at most",
		"%start exprs\nexpr ::= \"x\"":         "g:1:8: there is no rule exprs; did you mean expr?",
		"a ::= b<a>\nb<x, y> ::= x":            "g:1:7: b takes 2 arguments, not 1",
		"a ::= b<\"x\">\nb<x> ::= b<(x x)>":    "do its arguments grow without end?",
		"a ::= \"x\" - b\nb ::= a":             "a depends on itself",
		"":                                     "there are no rules",
		"/* nothing */":                        "there are no rules",
		"%%\na : b { never closed":             "g:2:21: unexpected end of input",
		"a ::= " + strings.Repeat("(", 1e6):    "nested more than 1000 deep",
		"a = " + strings.Repeat("[", 1e6):      "nested more than 1000 deep",
		"a ::= b" + strings.Repeat(" ?", 1e5):  "nested more than 1000 deep",
		"a ::= b" + strings.Repeat(" -b", 1e5): "nested more than 1000 deep",
		"a = " + strings.Repeat("1#(", 35) + "b" + strings.Repeat(")", 35): "the element of this list is too large",
		"a = b\nb = \"x\" /\nc = \"y\"":                                    `g:3:1: unexpected "c", expected element`,
		"a ::= [a-z\nb ::= [0-9]":                                          `g:1:11: unexpected "\n", expected "]"`,
		`a ::= "a" #20 "b"`:                                                `g:1:11: unexpected "#"`,
		`root ::= [\w]+ "\n"`:                                              `g:1:12: unexpected "w", expected escape`,
		"S -> 'Kim' | 'Jo\nV -> 'x'":                                       "expected a closing quote",
		"S -> NP[NUM=?n]\nNP[NUM=sg] -> 'Kim'":                             `g:1:8: unexpected "["`,
		`a ::= (("x"?){9999}){9999}`:                                       "g:1:7: these counts multiply",
		"a ::= " + strings.Repeat("b ", 1e6):                               "1000000 words and signs at most",
		"e: e '+' e { $$ = $1; }":                                          `expected "%%"`,
		"\xff\xfea\x00b":                                                   "ends within a character",
	} {
		if _, err := grammar.Read("g", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", text, err, want)
		}
	}
}

func TestWhatIsProbablyNotMeantIsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		`a ::= "\n"`:                           "g:1:7: doubt: in this notation a backslash stands for itself; write #xA",
		`root ::= "\ud800"`:                    "a backslash stands for itself",
		`a ::= [\d]`:                           "a backslash stands for itself",
		`a = "\d" | "\n" .`:                    "a backslash stands for itself",
		`a ::= #x20 ["x"]`:                     "g:1:12: doubt: this is read as a class",
		`a ::= "x" / "y" / "z"`:                "this is read as a regular expression",
		`e ::= e + e | "x"`:                    "g:1:7: doubt: this is read as a repetition",
		`e ::= ( e ) | "x"`:                    "the parentheses around this only group it",
		`a = DIGIT* "x"`:                       "in ABNF a * repeats what comes after it",
		"<b> ::= { <b> } | x":                  "g:1:9: doubt: brackets are read as terminals",
		"S → aSb / ε":                          "a / is read as a terminal",
		"S -> a B B -> b":                      "this arrow is read as a terminal",
		`a ::= <any source character>`:         "a is given only in prose",
		"<d> ::= 0..9":                         "this is read as it stands",
		"n -> [0-9]+":                          "this is read as it stands",
		"list -> item*\nitem -> a":             "g:1:13: doubt: this sign is read as a terminal",
		"<t> -> a | <t> -> <t>":                "g:1:12: doubt: this is read as the beginning of a new rule",
		"a ::= [a–z]":                          "a dash that is not a hyphen",
		"a ::= \"\u00a0\"":                     "no-break space",
		"a = b ; as said\n by X/1.1\nb = \"\"": "g:2:2: doubt: this is not ABNF",
		"a ::= numbr\nnumber ::= \"1\"":        "g:1:7: undefined: numbr is not defined, and matches nothing; did you mean number?",
		`s ::= "a" [01] t ::= "b"`:             "g:1:11: doubt: this is read as the number of the next rule",
		"host = <host>":                        "host is given only in prose",
		"a = <see the text>":                   "a is given only in prose",
		"a = 'x' | ? any letter ?;":            "a part of a is given only in prose",
		"A = b .\nb = /* a letter */ .":        "b is given only in prose",
	} {
		if got := fmt.Sprint(read(t, text).Warnings()); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	text := "a ::= " + strings.Repeat(`"x" `, 100_000)
	if _, err := grammar.Read("g", []byte(text), grammar.Context(ctx)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRulesDefinedTwiceAreMergedOrRefused(t *testing.T) {
	for notation, text := range map[string]string{
		"bnf": "<a> ::= x\n<a> ::= y", "iso": "a = 'x'; a = 'y';", "nltk": "a -> 'x'\na -> 'y'",
		"arrows": "a -> x\na -> y", "yacc": "%%\na : 'x' ; a : 'y' ;", "abnf": "a = \"x\"\na =/ \"y\"",
	} {
		if g := read(t, text, grammar.Notation(notation)); count(t, g, "x") != "1" || count(t, g, "y") != "1" {
			t.Errorf("%s loses a definition", notation)
		}
	}
	for notation, definer := range map[string]string{"w3c": "::=", "gbnf": "::=", "wirth": "=", "abnf": "="} {
		text := fmt.Sprintf("a %s \"x\"\na %[1]s \"y\"", definer)
		if _, err := grammar.Read("g", []byte(text), grammar.Notation(notation)); err == nil || !strings.Contains(err.Error(), "defined twice") {
			t.Errorf("%s: got %v", notation, err)
		}
	}
}

func TestABNFCountsApplyToTheWholeGroup(t *testing.T) {
	for repeat, bounds := range map[string][2]int{"2*3": {2, 3}, "3": {3, 3}, "*2": {0, 2}, "2*": {2, 5}, "*": {0, 5}, "0": {0, 0}} {
		g := read(t, "a = "+repeat+`("x" "y")`)
		for n := range 6 {
			if got := count(t, g, strings.Repeat("xy", n)) == "1"; got != (bounds[0] <= n && n <= bounds[1]) {
				t.Errorf("%s: %d rounds are accepted: %v", repeat, n, got)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, s := range samples {
		for input := range s.counts {
			f.Add(uint8(slices.Index(grammar.Notations(), s.notation)), s.text, input)
			f.Add(uint8(255), s.text, input)
		}
	}
	f.Fuzz(func(t *testing.T, notation uint8, text, input string) {
		var opts []grammar.Option
		if names := grammar.Notations(); int(notation) < len(names) {
			opts = append(opts, grammar.Notation(names[notation]))
		}
		g, err := grammar.Read("g", []byte(text), opts...)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "g:") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		g.Check()
		tree, err := g.Parser().First(input, nd.MaxSteps(50_000))
		if span := tree.Span(); err == nil && input[span.Start:span.End] != tree.Text() {
			t.Errorf("the tree has the span %v and the text %q", span, tree.Text())
		}
		g.Explain(input, nd.MaxSteps(50_000))
	})
}
