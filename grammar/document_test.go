package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

const smallRFC = `Network Working Group                                          A. Writer
Request for Comments: 9999                                     June 2030

1.  Lists

   A list has items, and an item is a number:

      item = 1*DIGIT

      list = item
           / item "," list

   To print one, begin with

      result = ""

   and so on.  The groups of the pattern are:

      item = $1

Appendix A.  Collected ABNF

   list = item

Writer                       Standards Track                    [Page 1]
` + "\f" + `
RFC 9999                          Lists                        June 2030

        / item "," list
   item = 1*DIGIT  ; any number
`

// inRFC returns the text of an RFC.
func inRFC(text string) string { return "Request for Comments: 9999\n\n" + text }

// fenced lets a test write a Markdown fence as three apostrophes.
var fenced = strings.NewReplacer("'''", "```").Replace

// summarize returns the rules of g, and the findings about how it was read.
func summarize(g *grammar.Grammar) string {
	parts := []string{strings.Join(g.Rules(), " ")}
	for _, f := range g.Check() {
		switch f.Kind {
		case grammar.Taken:
			parts = append(parts, strings.TrimPrefix(f.Message, "the rules are taken from "))
		case grammar.Omitted, grammar.Doubt, grammar.Undefined:
			parts = append(parts, fmt.Sprint(f.Kind, " ", f.Line))
		}
	}
	return strings.Join(parts, "; ")
}

func TestRulesAreTakenFromTheTextAroundThem(t *testing.T) {
	for _, c := range []struct{ about, name, text, input, want string }{
		{"a title", "g.txt", "Homework 3\n\nExpr = Term { \"+\" Term } .\nTerm = \"x\" | \"(\" Expr \")\" .\n", "(x+x)", "Expr Term; lines 3-4"},
		{"a title that ISO would join to a name", "g", "Sums\nsum = n, {'+', n};\nn = '1';\n", "1+1", "sum n; lines 2-3"},
		{"a title that names a rule", "g.txt", "A simple list\n=============\nlist ::= 'x' list?\n", "xx", "list; line 3"},
		{"a paragraph", "g.abnf", "Notes on the list syntax\n\nlist = item *(\",\" item)\nitem = 1*DIGIT\n", "1,2", "list item; lines 3-4"},
		{"prose between and after", "g", "Sums\n\n%left '+'\ne ::= e '+' e | n\n\nNumbers have one digit, and \"+\" has\nno sign.\n\nn ::= [0-9]\n\nThat is all, folks!\n", "1+2+3", "e n; lines 3-4, 9"},
		{"prose that would pass for terminals", "g", "<s> ::= a <t>\n\nThen comes the second rule.\n\n<t> ::= b\n", "a b", "s t; lines 1, 5"},
		{"a comment that was wrapped", "g", "a ::= b\n\n// This was too long for\none line, and so it names 2 rules:\na and b.\n\nb ::= 'x'\n", "x", "a b; lines 1-3, 7"},
		{"an RFC", "rfc9999.txt", smallRFC, "1,22", "list item; omitted 8; omitted 15; omitted 19; lines 23-30"},
		{"an RFC that adds to another", "r", inRFC("It adds:\n\n   verb =/ \"MOVE\"\n\nAnd:\n\n   move-size = 1*DIGIT\n"), "move", "verb move-size; doubt 5; lines 5, 9"},
		{"one plain rule", "r", inRFC("In ABNF:\n\n   Flag = \"on\"\n"), "ON", "Flag; line 5"},
		{"::= in ABNF", "r", inRFC("So:\n\n   size ::= 1*3DIGIT / \"max\"\n      ;; in bytes, or not\n   all\n      ::= size\n"), "12", "size all; lines 5-8"},
		{"C and formulas", "r", inRFC("So:\n\n   n = 1*DIGIT ; any;\n\nCode:\n\n   c = *s++;\n   d = n;\n\nwhere\n\n   T = 0 means (\"no\")\n"), "12", "n; omitted 9; omitted 14; line 5"},
		{"ASN.1", "r", inRFC("A ::= SEQUENCE { b B }\nB ::= CHOICE { c C }\nC ::= INTEGER\n\nAs text:\n\n   a = \"x\" / \"y\"\n"), "y", "a; omitted 3; line 9"},
		{"a note after a page break", "r", inRFC("a = 1*b-c\nb-c = \"x\"\n\nWriter     [Page 1]\n\n   NOTE: b-c differs from\n"), "xx", "a b-c; lines 3-4"},
		{"an appendix with a wider grammar", "r", inRFC("t = h z\nh = 2DIGIT\nm = 2DIGIT\nz = \"+\" h m\n\nAppendix: another standard\n\nh = 2DIGIT\nm = 2DIGIT\nz = \"+\" h [m]\n" +
			"p = h\nq = m\nu = z\nv = p q\n"), "01+0200", "t h m z p q u v; doubt 10; omitted 11; omitted 12; lines 3-6, 13-16"},
		{"an RFC in XML", "r.xml", "<rfc>\n<t>Text</t>\n<sourcecode type=\"abnf\"><![CDATA[\na = \"<\" b\n]]></sourcecode>\n<artwork type=\"abnf2616\">\n<x:ref>b</x:ref> = \"&gt;\"\n</artwork></rfc>", "<>", "a b; lines 4-7"},
		{"a manual with an alternative at a time", "g.md", "So:\n\n    a ::= b\n\nOr:\n\n    a ::= 'x'\n    b ::= 'y'\n\nIn full:\n\n    a ::= b | 'x'\n    b ::= 'y'\n", "y", "a b; omitted 3; lines 12-13"},
		{"fences", "g.md", fenced("# Sums\n\n'''ebnf\nsum → n ( \"+\" n )* ;\n'''\n\nFor example:\n\n'''js\nn = sum + 1;\n'''\n\n~~~\nn → \"1\" ;\n~~~\n"), "1+1", "sum n; lines 4, 14"},
		{"a label", "g.md", fenced("Use:\n\n'''abnf\na = \"x\" b ;\nb = \"y\" ;\n'''\n"), "XY", "a b; lines 4-5"},
		{"numbered rules", "g.md", "Text.\n\n    [1] a ::= b+\n\nWords:\n\n    \"if\", \"do\"\n\nMore.\n\n    [2] b ::= 'x'\n            | 'y'\n", "xy", "a b; lines 3, 11-12"},
		{"a quotation and a span", "g.md", fenced("So:\n\n> '''\n> a ::= b b\n> '''\n\n- `b ::= 'x'`\n"), "xx", "a b; lines 4-7"},
		{"a rule in another language's block", "g.md", fenced("So:\n'''\na ::= b | 'y'\n'''\n'''c\nb ::= 'x'\n'''\n"), "x", "a b; lines 3-6"},
		{"what may be a rule there", "g.md", fenced("So:\n'''\na = b | 'y' .\n'''\n'''c\nb = 'x';\n'''\n"), "y", "a; undefined 3; doubt 6; line 3"},
		{"a rule in another style", "g.md", fenced("So:\n'''ebnf\na = c | 'y' .\nc = b .\n'''\n'''\nb ::= [x-z]\n'''\n"), "y", "a c; undefined 4; doubt 7; lines 3-4"},
		{"programs beside labelled blocks", "g.md", fenced("So:\n'''ebnf\na = 'y' .\n'''\nAs in\n'''\nx = v\nv = x\n'''\n"), "y", "a; omitted 7; line 3"},
		{"a collected grammar that lacks a rule", "g.md", "So:\n\n    c ::= 'x'\n\nA:\n\n    b ::= c\n\nB:\n\n    a ::= b b\n\nIn full:\n\n    a ::= b b\n    b ::= c\n", "xx", "c a b; omitted 7; lines 3, 15-16"},
		{"two grammars", "g.md", "So:\n\n    a ::= b\n    b ::= 'x'\n\nOr in full:\n\n    a ::= 'z' | c\n    b ::= 'y'\n", "x", "a b; doubt 8; omitted 9; lines 3-4"},
		{"a broken rule", "g.md", fenced("So:\n'''ebnf\na ::= b\nb ::= 'x'\n'''\nAnd:\n'''ebnf\nc ::= ( a\nd ::= a\n'''\n"), "x", "a b d; doubt 8; lines 3-4, 9"},
		{"two definitions", "g.md", fenced("So:\n'''\na ::= b\nb ::= 'x'\n'''\nOr:\n'''\nb ::= 'y'\n'''\n"), "x", "a b; doubt 8; lines 3-4"},
		{"an alternative astray", "g.md", "So:\n\n    a ::= 'x'\n\nor also\n\n    | 'y' a\n", "x", "a; doubt 7; line 3"},
		{"yacc", "g.md", fenced("So:\n'''yacc\n%token X\n%%\ns : X s | X ;\n'''\n"), "X X", "s; lines 3-5"},
		{"HTML", "g.html", "<p>So a ::= b.\n<pre>\nx = 1\n</pre>\n<p>Syntax<pre>\n a ::= <b>do</b> {b}\n b ::= &lsquo;<b>&lt;=</b>&rsquo; |\n   <b>b</b>\n</pre>\n", "do<=b", "a b; omitted 1; lines 6-8"},
		{"a tag on several lines", "g.html", "<p>So:\n<pre id=\"a\"\n  class=\"x\"\n  data-b=\"y\">\na = 1*b-c\nb-c = \"z\"\n</pre>\n", "zz", "a b-c; lines 5-6"},
		{"a remark in a notation that has none", "g.md", fenced("So:\n\n'''\na = b {b} .\n# NOTE: b's optional\n\nb = 'x' .\n-- or so\n'''\n"), "xx", "a b; lines 4-7"},
		{"a remark in ABNF", "r", inRFC("a = 1*b-c / \"x\"\n  // at most 32\nb-c = SPACE\nSPACE = <a blank>;\n"), "x", "a b-c SPACE; undefined 6; lines 3-6"},
		{"one block of many has a label", "g.md", fenced("So:\n'''text\ns = '(' t ')' .\n'''\nAnd:\n'''text\nt = u | v .\nu = 'x' .\nv = 'y' .\n'''\nAlso:\n'''ebnf\nw = t .\n'''\n"), "(y)", "s t u v w; lines 3, 7-9, 13"},
		{"the notation's own grammar", "g.md", fenced("So:\n'''\nsum = term .\nterm = '(' sum ')' .\n'''\nAnd:\n'''ebnf\nsum = 'x' ['+' sum] .\n'''\n"), "x+x", "sum; omitted 3; line 8"},
		{"a mark that is no symbol", "g.md", fenced("So:\n'''ebnf\na ::= b? c\nx ::= 'x' §\n'''\nAnd:\n'''ebnf\nb ::= 'b'\nc ::= 'c'?\n'''\n"), "bc", "a b c; doubt 4; lines 3, 8-9"},
		{"rules in other styles", "r", inRFC("a-b = 1*DIGIT\n\nOr, as others write it:\n\nz39.url = f g\nc.d := d e\n"), "1", "a-b; omitted 7; line 3"},
		{"a table of rules", "g.html", "<script>\nb = a / c\n</script><p>As in <a\nhref=\"x\">this</a>:\n<p>b ::= 'x'</p>\n<p>Here are all of the rules.</p><table>\n" +
			"<td>[1]</td>\n<td>a</td>\n<td>::=</td>\n<td>([^'\\] | \"'\") b</td>\n\n<td>|</td>\n<td>[a-z]</td>\n\n<td>[2]</td>\n<td>b</td>\n<td>::=</td>\n<td>'x'</td>\n</table>", "y", "b a; omitted 16; lines 5, 8-13"},
		{"a start that uses little", "r", inRFC("b-c = \"x\"\nd-e = 2b-c\nall = 2d-e\n"), "x", "b-c d-e all; lines 3-5; the start, b-c, uses few of them, so you may want all"},
		{"a table on one line", "g.html", "<p>So:\n<p>Rules:<table><tr><td>[1]&nbsp;</td><td>a</td><td>::=</td><td>b<br>b</td></tr>" +
			"<tr id=b><td>[2]</td><td>b</td><td>::=</td><td>'x'\n| 'y'</td></tr></table><p>That is all there is.</p>", "xy", "a b; lines 2-3"},
		{"a draft in Markdown", "g", "So it is written:\n\n~~~~ abnf\na = b\nb = \"x\"\n~~~~\n", "X", "a b; lines 4-5"},
		{"the source of Lua's manual", "manual.of", "Text.\n@Produc{\n@producname{a}@producbody{@Rw{do}\n  @bnfrep{b} @bnfopt{@bnfter{;}}}\n@producname{b}@producbody{@bnfter{@Open} @Or @bnfNter{a}}\n}\n", "do{{", "a b; lines 3-5"},
		{"SQL", "g.bnf", "Title\n=====\n\n--p\nOf <a> and others.\n--/p\n--hr\n<a> ::= GO [ <b>... ]\n\n--h2 More\n--/h2\n<b> ::= X | <c>\n<c> ::=\n\t...omitted...\n", "GO X X", "a b c; undefined 13; lines 8-14"},
	} {
		t.Run(c.about, func(t *testing.T) {
			g, err := grammar.Read(c.name, []byte(c.text))
			if err != nil {
				t.Fatal(err)
			}
			if got := summarize(g); got != c.want {
				t.Errorf("got  %s\nwant %s\n%v", got, c.want, g.Check())
			}
			if _, err := g.Parser().Parse(c.input); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestATypoIsNotTakenForProse(t *testing.T) {
	for text, want := range map[string]string{
		"Expr Term { \"+\" Term } .\nTerm = \"x\" .\n":                  "g:1:",
		"a ;= b\n\nb = \"x\"\n":                                         "g:3:",
		"JSON-text - ws ws\n\nws = *SP\n":                               "g:1:",
		"$%left '+'\n\ne ::= e '+' e | 'n'\n":                           "g:1:",
		"a ::= l<'x'>\n\n// lists\nl<item> :: item*\n":                  "g:4:",
		"list item\n\nitem = 1*DIGIT\n":                                 "g:1:",
		"start :: a b\na ::= 'x'\nb ::= a\n":                            "g:",
		"Title\n\na ::= b\nb ::= ('x'\nc ::= 'y'\n":                     "g:5:",
		"Title\n\na ::= b\n\n// the rest of it\nb : 'x'\n\nc ::= a\n":   "g:6:",
		"Title\n\na ::= b\nb ::= 'x'\nb ::= 'y'\n":                      "defined twice",
		fenced("Some text.\n\n'''ebnf\na ::= b\nb ::= 'x' )\n'''\n"):    "g:5:11:",
		fenced("Some text.\n\n'''js\nx = y + 1\ny = x\n'''\n\nMore.\n"): "no rules were found in this Markdown page",
	} {
		if _, err := grammar.Read("g", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
