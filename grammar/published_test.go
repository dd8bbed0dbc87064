package grammar_test

import "testing"

// These are in the styles of well-known specifications and books. They join the
// samples, so they are also saved in other ways, and seed the fuzzer.
func init() {
	samples = append(samples, []sample{
		// A class of digits at the end of a rule is not the number of the next.
		{"w3c", "n ::= bit+\nbit ::= [01]\n[3] spare ::= 'x'", counts{"10": 1, "": 0}},
		{"gbnf", "root ::= \"x\" [0123456789]\nspare ::= \"y\"", counts{"x1": 1, "x": 0}},
		{"w3c", "s ::= root \"x\"\nroot ::= [a-z]", counts{"ax": 1, "a": 0}},
		{"w3c", "```ebnf\ns ::= '<' ([^<>\"{}|^`\\]-[#x00-#x20])* '>' [tbnrf\\\"']\n```", counts{`<a>\`: 1, "< >t": 0}},
		{"w3c", "[1]\ns ::= a - b\n[2]\na ::= /x+/\nb ::= /xx/", counts{"x": 1, "xx": 0}},
		{"w3c", `s ::= ['"'] [a|b|c]+`, counts{"'a|": 1}},

		// Options that look like classes, and classes that look like options.
		{"wirth", "list ::= id { \",\" id }\nid ::= [a-z]+", counts{"a,bc": 1, "a,": 0}},
		{"wirth", `n = [0-9]+ ("." [0-9]+)?`, counts{"1.5": 1, "1.": 0}},
		{"iso", "word = letter, {letter} ;\nletter = [a-zA-Z_] ;", counts{"aB_": 1, "": 0}},
		{"bnf", `<n> ::= [0-9]+ ["." [^.]]`, counts{"10.x": 1, "": 0}},
		{"wirth", "a = \"x\"* \"y\"", counts{"y": 1, "xxy": 1, "xyy": 0}},
		{"wirth", "sum: term (('+'|'-') term)*\nterm: ['!'] 'x'", counts{"x+!x": 1}},
		{"wirth", "term → factor ( ( \"-\" | \"+\" ) factor )* ;\nfactor → \"x\" ;", counts{"x+x": 1, "x+": 0}},
		{"wirth", "e -> t ( \"+\" t )*\nt -> \"x\"", counts{"x+x": 1}},

		// BNF without strings.
		{"bnf", `<query> ::= SELECT [ ALL ] <name> [ { <comma> <name> }... ] <left bracket> <vertical bar>
			<comma> ::= ,
			<left bracket> ::= [
			<name> ::= <letter>...
			<letter> ::= a | b
			<vertical bar> ::= |`, counts{"SELECT ab, b, a [|": 1, "SELECT ALL a[|": 1, "SELECT [|": 0}},
		{"bnf", "<s> -> <id> = <id> | <id> := <id>\n<id> -> a", counts{"a=a": 1, "a := a": 1, "": 0}},
		{"bnf", "<unit> ::= {<id>}+ [<id>!] { <id> || <id> }\n<id> ::= x", counts{"xx {x||x}": 1, "x x! {x||x}": 1, "{x||x}": 0}},
		{"bnf", "// the \"sums\"\n<e> ::= <e> + <t> | <t>\n/* terms */\n<t> ::= x   // a variable", counts{"x+x": 1}},
		{"bnf", "<s> ::= \" <w> \" | /* <w> */ | <w>[<w>]\n<w> ::= a | λ", counts{`"a"`: 1, "/**/": 1, "a[a]": 1}},
		{"bnf", "<s> ::= if <v> then <s> | <v> \":=\" <v>\n<v> ::= x", counts{"if x then x := x": 1}},
		{"arrows", "E ::= E + E | E * E | ( E ) | 1", counts{"1+1*1": 2, "(1)": 1, "11": 0}},

		{"arrows", "E → λ x . E | x | E E", counts{"λx.x": 1, "x.x": 0}},
		{"arrows", "S → AB, A → a; B → b,c", counts{"ab,c": 1}},
		{"arrows", "S → aSa,\nS → bSb,\nS → ε.", counts{"abba": 1}},
		{"arrows", "1. S ---> aSb ∣ ∈   # nested\n(2) S –> c # c [.25]", counts{"ab": 1, "ac#cb": 1}},
		{"arrows", "expr -> expr+term | term\nterm -> (expr) | digit\ndigit -> 0 | 1 | ... | 9", counts{"(1+5)": 1, "...": 0}},
		{"nltk", "% start S\nNP -> 'Kim'\nS -> NP NP", counts{"Kim Kim": 1, "Kim": 0}},

		{"abnf", `quoted = DQUOTE *ALPHA DQUOTE 0<a < b>`, counts{`"a"`: 1}},
		{"abnf", "a = b\n\n   Author, et al.    Expires 1 May 2022    [Page 3]\n   Internet-Draft     A Title     May 2021\n\nb = \"x\"", counts{"x": 1}},
	}...)
}

func TestBracesWithoutQuotesAreReadAsIsLikelierWithOneWarning(t *testing.T) {
	for _, s := range []sample{
		{"bnf", "<name> ::= <letter> {<letter>|1}\n<letter> ::= a|b", counts{"ab1": 1, "a": 1, "1": 0}},
		{"bnf", "<e> -> <t> {(+ | -) <t>}\n<t> -> id | ( <e> )", counts{"id + (id - id)": 1, "id id": 0}},
		{"bnf", "<value> ::= 1 | {} | {<value>} | [<value>]", counts{"{[1]}": 1, "11": 0}},
		{"bnf", "<v> ::= <array name> [ <index list> ] <v> | 1\n<array name> ::= a\n<index list> ::= i", counts{"a[i]1": 1, "a1": 0}},
	} {
		g := read(t, s.text)
		if g.Notation() != s.notation || len(g.Warnings()) != 1 {
			t.Errorf("%s\nis read as %s with %v", s.text, g.Notation(), g.Warnings())
		}
		checkCounts(t, g, s)
	}
}
