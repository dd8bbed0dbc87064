package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

const rexBlanks = "\nS ::= ' '+ /* ws: definition */"

// The meanings are those of the manual of REx.
func TestRExDialect(t *testing.T) {
	for text, want := range map[string]counts{
		// The longest token that can come next is taken, and words need no blank between them.
		"s ::= N+ EOF\n<?TOKENS?>\nN ::= [0-9]+\nEOF ::= $" + rexBlanks: {"123": 1, " 1  23 ": 1, "": 0, "1\t2": 0},
		"s ::= 'a' 'b' | 'c' 'ab' | 'c' 'a' 'b' 'c'\n<?TOKENS?>":        {"ab": 1, "a b": 0, "cab": 1, "cabc": 0},
		"s ::= 'a'? 'b'* 'c'? 'd'\n<?TOKENS?>" + rexBlanks:              {" a  d ": 1, " b b  d": 1, "d": 1},
		"e ::= e '+' e | 'x'\n<?TOKENS?>" + rexBlanks:                   {" x + x + x ": 2},

		// Delimiters, preferences and contexts.
		"s ::= 'if' 'x'\n<?TOKENS?>\nD ::= [^a-z] | $\nD \\\\ 'if' 'x'" + rexBlanks:              {"if x": 1, "ifx": 0},
		"s ::= A 'x' | B 'y'\n<?TOKENS?>\nA ::= [ab]\nB ::= [bc]\nA << B":                        {"ax": 1, "by": 1, "bx": 0},
		"s ::= A 'x' | 'b' 'y'\n<?TOKENS?>\nA ::= [ab]\nA >> 'b'":                                {"bx": 1, "by": 0},
		"s ::= N N\nN ::= N^T | 'if'\n<?TOKENS?>\nN ::= [a-z]+\nN^T << 'if'" + rexBlanks:         {"if iffy": 1},
		"s ::= '*'^A 'x' | '*'^B 'y' | C 'z'\n<?TOKENS?>\nC ::= [*]\n'*'^A >> '*'^B\n'*'^B >> C": {"*x": 1, "*y": 0, "*z": 0},

		// Within an explicit rule a blank is text, and what it uses may have blanks again.
		"s ::= '<' (C | b)* '>' /* ws: explicit */\nb ::= '{' 'x' '}'\n<?TOKENS?>\nC ::= [^<>{}]" + rexBlanks:  {"<  { x }  >": 1, " <>": 0},
		"s ::= 'a'+\nw ::= ' ' | c /*ws:definition*/\nc ::= '(' (c | 'a')* ')' /* ws: explicit */\n<?TOKENS?>": {"a (a(a)) a": 1, "a ( ) a": 0},

		// Lexical rules.
		"s ::= '[' T ']]'\n<?TOKENS?>\nT ::= .* - (.* ']]' .*) & ']]'": {"[a]b]]": 1, "[]]": 1, "[a]]]]": 0},
		"s ::= C+\n<?TOKENS?>\nC? ::= '/*' .* '*/'":                    {"/*a*//*b*/": 1, "/*a*/b*/": 0},
		"s ::= A B\n<?TOKENS?>\nA ::= .\nB ::= [^a]":                   {"éb": 1, "\x01b": 0, "a\x01": 0},
		"s ::= A B\n<?TOKENS?>\nA ::= .\nB ::= 'z'\n. ::= [a-c]":       {"bz": 1, "zz": 1, "dz": 0},
		"s ::= 'go' A\n<?TOKENS?>\nA ::= [a-c] [^x]\n[A-Z] == [a-z]":   {"GoBy": 1, "gobX": 0},

		// An ordered choice, and code.
		"s ::= 'i' s ('e' s / ) | 'x'\n<?TOKENS?>" + rexBlanks:                                {"i i x e x": 1, "i i x e x e x": 1, "i x": 1},
		"<?java class A { int a = 1; ?>\ns ::= 'a' <?java f(); ?> 'b'\n<?ENCORE?><?java } ?>": {"ab": 1},
		"s ::= 'a' <?java f(); ?> 'b'":                                                        {"ab": 1},
	} {
		checkNamed(t, []namedSample{{"g.ebnf", "rex", text, "", want}})
	}
	checkNamed(t, []namedSample{
		{"g.ebnf", "rex", "s ::= ('a' / 'a' 'b') 'b'?\n<?TOKENS?>", "read as a plain one", counts{"ab": 2, "abb": 1}},
		{"g.ebnf", "w3c", "s ::= 'a' 'b'" + rexBlanks, "name the notation, rex", counts{"a b": 0}},
	})
}

func TestRExLeavesBlanksOutOfTreesAndErrors(t *testing.T) {
	p := read(t, "s ::= n n\nn ::= N^T\n<?TOKENS?>\nN ::= [a-z]+"+rexBlanks).Parser()
	tree, err := p.First(" ab  c ")
	if want := `(s (n (N^T "ab")) (n (N^T "c")))`; err != nil || tree.String() != want || tree.Text() != "ab  c" {
		t.Errorf("got %v and %v, want %s", tree, err, want)
	}
	if _, err := p.First("ab !"); !strings.HasPrefix(fmt.Sprint(err), "1:4: unexpected \"!\", expected N^T\n") {
		t.Errorf("got %v", err)
	}
}

func TestMistakesInREx(t *testing.T) {
	for lexical, want := range map[string]string{
		"A << B\nB << A": "go round in a circle",
		`D \\ A`:         "g:5:1: there is no rule D",
		"[0-4] == [5-9]": "the only equivalence that is read",
		"C ::= ('a'":     `g:5:11: unexpected end of input`,
	} {
		_, err := grammar.Read("g", []byte("s ::= A | B\n<?TOKENS?>\nA ::= 'a'\nB ::= 'a'\n"+lexical))
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s\ngot %v, want %s", lexical, err, want)
		}
	}
}

// The comments are XQuery's. The blanks before the first token make the lexer begin
// within an engine's short turn, whose limit it must not keep.
func TestRExTakesLongAndManyComments(t *testing.T) {
	g := read(t, `s ::= e EOF
		e ::= e '+' N | N
		w ::= ' ' | c /* ws: definition */
		c ::= '(:' (T | c)* ':)' /* ws: explicit */
		<?TOKENS?>
		T ::= ((.+ - (.* ('(:' | ':)') .*)) - (.* '(')) & ':' | (.+ - (.* ('(:' | ':)') .*)) & '('
		N ::= [0-9]+
		EOF ::= $`)
	for _, text := range []string{
		"(: " + strings.Repeat("a (b): c ", 20_000) + ":) 1",
		strings.Repeat("(: a (: b :) :) 1 + ", 20_000) + "1",
	} {
		if n := count(t, g, text); n != "1" {
			t.Errorf("%.20s…: got %s parses", text, n)
		}
	}
}
