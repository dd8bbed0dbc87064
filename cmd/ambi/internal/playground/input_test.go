package playground

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func (s span) of(source string) string {
	return string(utf16.Decode(utf16.Encode([]rune(source))[s.Start:s.End]))
}

func TestEveryInputCanBeTyped(t *testing.T) {
	inputs := []string{""}
	for i := 0; len(inputs) < 5000; i++ {
		for _, piece := range []string{"\r", "\n", `\`, "r", "\x00", "\xff", "😀", "\u0085"} {
			inputs = append(inputs, inputs[i]+piece)
		}
	}
	for _, input := range inputs {
		for _, preferred := range []spelling{asTyped, asCRLF, asEscapes} {
			spelt := spell(input, preferred)
			read, err := spelt.InputAs.read(spelt.Input)
			if err != nil || read.value != input || strings.Contains(spelt.Input, "\r") || !utf8.ValidString(spelt.Input) {
				t.Fatalf("%q is spelt %q, which reads as %q (%v)", input, spelt, read.value, err)
			}
		}
	}
}

func TestProblemsAreWhereTheEditorHasThem(t *testing.T) {
	const lines = "s = *(%x1F600 / CRLF)\n"
	for _, c := range []struct {
		Sample
		want string
	}{
		{Sample{Grammar: lines, Input: "\n😀\n?", InputAs: asCRLF}, "input ?"},
		{Sample{Grammar: lines, Input: `\r\n\U0001F600\x01\r`, InputAs: asEscapes}, `input \x01`},
		{Sample{Grammar: lines, Input: `😀\q`, InputAs: asEscapes}, `input \`},
		{Sample{Grammar: lines, Input: "😀\n?"}, "input \n, needs CRLF"},
		{Sample{Grammar: `s ::= "a"`, Input: "a\n"}, "input \n"},
		{Sample{Grammar: "\ufeffs ::= '😀'\r\n | missing", Input: "😀"}, "grammar missing"},
	} {
		p := parse(t.Context(), question{Sample: c.Sample}).Problems[0]
		got := p.In + " " + p.At.of(map[string]string{"grammar": c.Grammar, "input": c.Input}[p.In])
		if p.NeedsCRLF {
			got += ", needs CRLF"
		}
		if got != c.want {
			t.Errorf("%q: got %q, want %q", c.Input, got, c.want)
		}
	}
}

func TestCompletionsCanBeInsertedAsTheyAre(t *testing.T) {
	for _, c := range []struct {
		Sample
		want string // the inputs that they lead to
	}{
		{Sample{Grammar: `S -> 'I' 'saw' | 'I' '!' | 'It'`, Input: "I"}, `["It" "I !" "I saw"]`},
		{Sample{Grammar: `s ::= "if" ("a" | "(")`, Input: "if"}, `["if(" "ifa"]`},
		{Sample{Grammar: `s ::= "if" ("a" | "(")`, Input: "if", Tokens: true}, `["if(" "if a"]`},
		{Sample{Grammar: `s ::= "😀" "then"`, Input: "😀th"}, `["😀then"]`},
		{Sample{Grammar: "s = %x61 CRLF\n", Input: "a"}, `["crlf:a\n"]`},
		{Sample{Grammar: "s = LF CR\n", Input: "\n"}, `[]`},
		{Sample{Grammar: "s = LF CR\n", Input: `\n`, InputAs: asEscapes}, `["escapes:\\n\\r"]`},
	} {
		var inputs []string
		for _, s := range complete(t.Context(), question{Sample: c.Sample}).Completion.Next {
			if s.Insert != nil {
				inputs = append(inputs, strings.TrimPrefix(string(s.Insert.InputAs)+":", ":")+span{0, s.Start}.of(c.Input)+s.Insert.Input)
			}
		}
		if got := fmt.Sprintf("%q", inputs); got != c.want {
			t.Errorf("%s after %q: got %s, want %s", c.Grammar, c.Input, got, c.want)
		}
	}
}
