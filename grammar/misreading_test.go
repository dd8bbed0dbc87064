package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

// A namedSample is a file, and what its one warning has in it. If that is "", it has none.
type namedSample struct {
	file, notation, text, warning string
	counts                        counts
}

func checkNamed(t *testing.T, samples []namedSample) {
	t.Helper()
	for _, s := range samples {
		g, err := grammar.Read(s.file, []byte(s.text))
		if err != nil {
			t.Errorf("%s\n%v", s.text, err)
			continue
		}
		w := g.Warnings()
		if g.Notation() != s.notation || len(w) != min(len(s.warning), 1) || !strings.Contains(fmt.Sprint(w), s.warning) {
			t.Errorf("%s\nis read as %s with %v, want %s with %q", s.text, g.Notation(), w, s.notation, s.warning)
		}
		checkCounts(t, g, sample{text: s.text, counts: s.counts})
	}
}

func TestAnExtensionDecidesAmongTheNotationsThatFit(t *testing.T) {
	checkNamed(t, []namedSample{
		{"g.gbnf", "gbnf", `root ::= [#x20]+`, "stand for themselves", counts{"#": 1, " ": 0}},
		{"g.ebnf", "w3c", `root ::= [#x20]+`, "", counts{"#": 0, " ": 1}},
		{"G.ABNF", "abnf", "a = \"x\" b ;\nb = \"y\" ;", "", counts{"XY": 1}},
		{"g.ebnf", "iso", "a = \"x\" b ;\nb = \"y\" ;", "", counts{"XY": 0, "xy": 1}},
		{"g.ebnf", "wirth", `a = "x" ["y"]`, "", counts{"X": 0, "xy": 1}},
		{"g.ebnf", "abnf", `a = 1*DIGIT`, "", counts{"12": 1}},
		{"g.wsn", "wirth", `a = "x"`, "", counts{"X": 0}},
		{"g.abnf", "w3c", `a ::= "x"`, "the file's extension says abnf", counts{"x": 1}},
	})
}

func TestAnErrorComesFromTheNotationOfTheFile(t *testing.T) {
	for _, c := range [][3]string{
		{"g.abnf", "a = \"x\" | b\nb = {\"y\"", `g.abnf:2:5: unexpected "{", expected element`},
		{"g.gbnf", "item ::= \"a\"\nroot ::= (item", `g.gbnf:2:15: unexpected end of input`},
		{"g.y", "s : 'a' ;\nt : = ;", `expected "%%"`},
		{"g.gbnf", `root ::= <think> "a"`, "g.gbnf:1:10: this is a token of a model"},
		{"g.gbnf", "root ::= \"a\nb ::= \"b\"", `g.gbnf:1:12: unexpected "\n", expected a closing quote`},
	} {
		if _, err := grammar.Read(c[0], []byte(c[1])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s\ngot %v, want %s", c[1], err, c[2])
		}
	}
}

func TestHabitsOfOtherNotationsGetADoubt(t *testing.T) {
	checkNamed(t, []namedSample{
		{"g", "w3c", `d ::= ['0'-'9']`, "a class of what is in the quotes", counts{"5": 1, "'": 0}},
		{"g", "wirth", `d = ["a"-"z" "_"] .`, "a class of what is in the quotes", counts{"m": 1, "_": 1, "": 0}},
		{"g", "w3c", `w ::= [\p{L}]+`, "a backslash stands for itself", counts{"p": 1, "a": 0}},
		{"g", "w3c", `w ::= [\x41-\x5A]+`, "a backslash stands for itself", counts{"x": 1}},
		{"g", "w3c", `w ::= [a\.]`, "a backslash stands for itself", counts{`\`: 1}},
		{"g", "w3c", `w ::= "\x41"`, "a backslash stands for itself", counts{"A": 0}},
		{"g", "w3c", `w ::= [:alpha:]+`, "not as POSIX's", counts{"b": 0}},
		{"g", "w3c", `w ::= [0..9]+`, "these dots", counts{"5": 0}},
		{"g", "w3c", `w ::= [U+0041]+`, "not as a character's number", counts{"A": 0}},
		{"g", "w3c", `w ::= [a-z|A-Z]+`, "the sign between these ranges", counts{"|": 1}},
		{"g", "w3c", `w ::= [a - z]+`, "so it is no range", counts{"b": 0}},
		{"g", "w3c", `w ::= ["\/bfnrt] [a-z0-9.,|]`, "", counts{"b|": 1}},

		{"g", "wirth", "Sign :\n    \"+\"\n    \"-\"\n", "g:3:5: doubt: this line is read as more of the sequence", counts{"+-": 1}},
		{"g", "w3c", "s ::=\n\t'a' 'b'\n\t'c'", "this line is read as more of the sequence", counts{"abc": 1}},
		{"g", "w3c", "s ::=\n  t\n  t\nt ::= 'a'\n  | 'b'", "", counts{"ab": 1}},
		{"g", "iso", "s =\n  'a',\n  'b';", "", counts{"ab": 1}},

		{"g", "arrows", "S -> a S b .\nS -> .\n", "g:1:12: doubt: this is read as a terminal", counts{"a.b.": 1}},
		{"g", "bnf", "<s> ::= a <t> ;\n<t> ::= b ;", "every rule ends in one", counts{"ab;;": 1}},
		{"g", "arrows", "P -> B .\nB -> b", "", counts{"b.": 1}},
		{"g.gbnf", "gbnf", "root ::= b .\nb ::= \"c\" .", "every rule ends in one", counts{"c!!": 1}},
		{"g", "w3c", "s ::= c #x20\nc ::= '#' .", "g:2:11: doubt: this dot is read as the end", counts{"# ": 1}},

		{"g", "w3c", "[1] a ::= 'x' b [E15]\n[2] b ::= 'y'", "the number of an erratum", counts{"xy": 1}},
		{"g", "wirth", "s = if x then s else s end | x .\nx = \"1\" .", "read as keywords: else, end, if, then", counts{"if1then1else1end": 1}},
		{"g", "wirth", `s = { <any char except "x" or "\n"> } EOF .`, "", counts{"ab": 1, "ax": 0}},
	})
}

func TestOneOddRuleDoesNotChangeTheOthers(t *testing.T) {
	checkNamed(t, []namedSample{
		{"g.bnf", "bnf", "<s> ::= <t>... [ b ]\n<t> ::= a\n<r> ::= ] !! U+005D\n", "", counts{"aab": 1}},
		{"g.bnf", "bnf", "<s> ::= <t>... [ b ]\n<t> ::= a | <t> ] c", "do not pair", counts{"a]cab": 1}},
		{"g.bnf", "bnf", "<s> ::= <t>... [ b ]\n<t> ::= a | 'c'", "these quotes", counts{"a'c'b": 1}},
		{"g.bnf", "bnf", "<e> ::= <t> + <e> | <t>\n<t> ::= x | y | \"|\"", "2:17: doubt: since the file has this string, * + and ?", counts{"x": 1}},
		{"g.bnf", "bnf", "<e> ::= <t> p <e> | <t>\n<t> ::= x | y | \"|\"", "blanks between terminals are not skipped", counts{"xpy": 1}},
		{"g.cfg", "nltk", "S -> 'a' 'b' | '→'", "", counts{"ab": 0, "a b": 1}},
		{"g.cfg", "nltk", "S -> 'a' 'b' | '/*' | '(' S ')*' | '*/'", "", counts{"ab": 0, "( a b )*": 1}},
		{"g.cfg", "nltk", "S -> D N\nD -> 'the' | ''\nN -> 'cat'", "to NLTK it is a word", counts{"thecat": 0, "cat": 1}},
		{"g.cfg", "nltk", "S -> D N | S ?\nD -> 'the'\nN -> 'cat'", "? is not defined", counts{"thecat": 0, "the cat": 1}},
		{"g.cfg", "nltk", "S -> 'a' | S 'b'\nS -> S  \"b\"", "g.cfg:2:6: doubt: S has this alternative twice", counts{"a b": 2}},
		{"g.cfg", "arrows", "E -> E + T | T\nT -> 'id'", "", counts{"id+id": 1}},
	})
}

func TestWhatRFC5234DoesNotAllowGetsADoubt(t *testing.T) {
	for text, want := range map[string]struct{ warning, input string }{
		`a = "GET" | "PUT" | "X"`:                 {"a | between", "put"},
		`a = 1#DIGIT`:                             {"a # list", "1 , 2,3"},
		"a = b_c\nb_c = \"x\"":                    {"a _ in a name", "x"},
		`a = <"> ALPHA`:                           {"write DQUOTE", `"a`},
		`a = "é"`:                                 {"printable ASCII", "é"},
		`a = “x”`:                                 {"straight quotes", "x"},
		`a = 1* DIGIT`:                            {"a blank after a count", "12"},
		`a = "x""y"`:                              {"no blank between", "xy"},
		`a = "x"("y")`:                            {"no blank between", "xy"},
		`a = b b = "x"`:                           {"in the middle of a line", "x"},
		"a = b\n  b = \"x\"":                      {"indented more", "x"},
		"a = \"x\"\n\"y\"":                        {"not indented", "xy"},
		"a = \"x\"\n  =/ \"y\"":                   {"=/ with no name", "y"},
		"a = \"x\" ALPHA ; first\n  =/ \"y\"":     {"=/ with no name", "y"},
		"a = \"x\"\n  / \"y\" [Page 1]":           {"g.abnf:2:1: doubt: this whole line is skipped", "x"},
		"a = \"x\"\na\n  =/ \"y\" ; a | b_c \"\"": {"", "y"},
	} {
		checkNamed(t, []namedSample{{"g.abnf", "abnf", text, want.warning, counts{want.input: 1}}})
	}
}

// The meanings are those that llama.cpp's parser gives.
func TestGBNFAsLlamaReadsIt(t *testing.T) {
	for text, want := range map[string]counts{
		`root ::= [a-] [-b] [+--] [\]\[] [^^] [,-.]`:       {"--,]x-": 1, "ab+[^.": 0},
		`root ::= [a-c-e]`:                                 {"-": 1, "d": 0, "e": 1},
		`root ::= "\xe9\u00e9\U0001F600" [\x00-\x1F]`:      {"éé😀\t": 1},
		`root ::= "ab"{2} "c"{ 1 , } "d"{0} "e"{1,2}{2}`:   {"ababccee": 1, "abbcee": 0, "ababcdee": 0},
		`root ::= "(" .. ")" | "<" ... ">"`:                {"(ab)": 1, "(": 0, "<a\né>": 1},
		"root ::= 1 b-\n1 ::= \"a\"\nb- ::= \"b\"":         {"ab": 1},
		"root ::=\n  \"a\" | # or\n  ( | \"#\"\n ) \"b\"":  {"a": 1, "b": 1, "#b": 1},
		"root ::= \"a\"#x20\nspare ::= [1] root\n":         {"a": 1, "a ": 0},
		"root ::= \"a\" [1]\nspare ::= \"'\" \"“\" \"/*\"": {"a1": 1},
	} {
		checkNamed(t, []namedSample{{"g.gbnf", "gbnf", text, "", want}})
	}
	checkNamed(t, []namedSample{
		{"g.gbnf", "gbnf", "root ::= \"a\nb\"", "over the end of its line", counts{"a\nb": 1}},
		{"g.gbnf", "gbnf", "root ::= [ \n]", "over the end of its line", counts{"\n": 1}},
		{"g.gbnf", "gbnf", `root ::= "a".."z"`, "to llama.cpp a dot is any character", counts{"m": 1}},
	})
}

func TestANotationThatIsNotReadIsNamed(t *testing.T) {
	for _, c := range [][3]string{
		{".pegjs", "PEG (peggy)", "sum = l:num \"+\" r:sum { return l + r; } / num\nnum = [0-9]+"},
		{".pest", "PEG (pest)", "pair = { key ~ \"=\" ~ key }\nkey = @{ ASCII_ALPHA+ }"},
		{".pest", "PEG (pest)", "a = { \"x\" | b }\nb = { \"y\" }"},
		{".gram", "PEG (Python's)", "sum[int]: a=sum '+' b=NUMBER { a + b }\n  | NUMBER"},
		{".peg", "PEG", "Sum <- Num ('+' Num)*\nNum <- [0-9]+"},
		{".lark", "Lark", "?start: item+\nitem: WORD\n%import common.WORD\n"},
		{".ne", "nearley", "sum -> sum \"+\" num {% d => d[0] + d[2] %} | num\nnum -> [0-9]:+"},
		{".ixml", "Invisible XML", "list: item++\",\".\n-item: [\"a\"-\"z\"]+."},
		{".js", "tree-sitter", "module.exports = grammar({\n  name: 'x',\n  rules: { a: $ => 'x' }\n});"},
		{".y", "lemon", "%token_type {int}\n%left PLUS.\ne(A) ::= e(B) PLUS e(C). { A = B + C; }"},
		{".fcfg", "a feature grammar", "% start S\nS -> NP[NUM=?n]\nNP[NUM=sg] -> 'it'"},
	} {
		for _, name := range []string{"g" + c[0], "g.txt"} {
			g, err := grammar.Read(name, []byte(c[2]))
			said := fmt.Sprint(err)
			if err == nil {
				said = fmt.Sprint(g.Warnings())
			}
			if !strings.Contains(said, "looks like "+c[1]+",") {
				t.Errorf("%s\nas %s: got %s, want %s", c[2], name, said, c[1])
			}
		}
	}
}

func TestAFileThatAnotherNotationCanReadStillLoads(t *testing.T) {
	checkNamed(t, []namedSample{
		{"g.pegjs", "abnf", `start = ("a" / "ab") "c"`, "PEG (peggy)", counts{"abc": 1}},
		{"g.lark", "wirth", `start: ("0" | "1")* "0"`, "Lark", counts{"10": 1}},
	})
}

// The reference is the grammar that RFC 5234 gives for ABNF.
func TestNoSlipInABNFPassesInSilence(t *testing.T) {
	reference := load(t, "abnf/grammars/rfc5234-abnf.abnf").Parser()
	const sound = "a = 1*2b / (\"x\" [c]) ; note\n  %x41-5A b\nb = *\"y\" 3c\nc = %d1.2\nc =/ b a\n"
	if w := read(t, sound).Warnings(); len(w) > 0 {
		t.Fatalf("got %v", w)
	}
	refused := 0
	for at := 1; at < len(sound); at++ {
		texts := []string{sound[:at] + sound[at+1:]}
		for _, slip := range []string{" ", "\n", "|", "_", "#", "é", "\t", "*", "2", `""`, "=/"} {
			texts = append(texts, sound[:at]+slip+sound[at:])
		}
		for _, text := range texts {
			if countWith(t, reference, strings.ReplaceAll(text, "\n", "\r\n")) != "0" {
				continue
			}
			refused++
			g, err := grammar.Read("g.abnf", []byte(text))
			if err == nil && len(g.Warnings()) == 0 && !isHarmless(text) {
				t.Errorf("%q is no ABNF, and gets no word", text)
			}
		}
	}
	if refused < 100 {
		t.Errorf("the reference refused only %d", refused)
	}
}

// isHarmless reports whether ABNF has an empty line in a rule, as a page break leaves,
// a comment at the margin or beyond ASCII, or no last line break.
func isHarmless(text string) bool {
	_, comment, _ := strings.Cut(text, ";")
	comment, _, _ = strings.Cut(comment, "\n")
	return strings.Contains(text, "\n\n") || strings.Contains(text, "\n;") || strings.Contains(comment, "é") || !strings.HasSuffix(text, "\n")
}
