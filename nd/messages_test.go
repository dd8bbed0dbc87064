package nd_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

// sentences returns a message without its excerpts.
func sentences(err error) string {
	var kept []string
	for i, line := range strings.Split(fmt.Sprint(err), "\n") {
		if i == 0 || strings.HasPrefix(line, "  did you mean") || strings.HasSuffix(line, "is not closed") {
			kept = append(kept, strings.TrimSpace(line))
		}
	}
	return strings.Join(kept, "; ")
}

func TestMessagesNameTheMistake(t *testing.T) {
	spaced := func(parts ...nd.Text[string]) nd.Text[string] {
		return nd.Layout(nd.AnyOf(nd.Space(), nd.BlockComment("/*", "*/")), nd.Matched(nd.Sequence(parts...)))
	}
	word := nd.Label(nd.Regexp("[a-z]+"), "name")
	name := nd.Filter(word, func(s string) bool { return s != "where" })
	comparison := nd.Operators(name, nd.InfixNone(nd.As(nd.Token("="), bracket)))
	quoted := nd.Label(nd.Regexp(`"([^"\\]|\\n)*"`), "string")
	lists := nd.Fix("list", func(list nd.Text[string]) nd.Text[string] {
		return nd.Matched(nd.Parenthesized(nd.Many(nd.Alt(word, list))))
	})
	for _, c := range []struct {
		p          nd.Text[string]
		text, want string
	}{
		{nd.Keyword("return"), "retrun", `1:1: unexpected "retrun", expected "return"; did you mean "return"?`},
		{nd.KeywordFold("return"), "RETRUN", `1:1: unexpected "RETRUN", expected "return"; did you mean "return"?`},
		{nd.Keyword("return"), "while", `1:1: unexpected "while", expected "return"`},
		{spaced(nd.Matched(nd.Option(name)), nd.Keyword("where"), name), "where ;", `1:7: unexpected ";", expected name`},
		{spaced(nd.Matched(nd.Option(name)), nd.Keyword("where"), comparison), "where ;", `1:7: unexpected ";", expected name`},
		{spaced(nd.Keyword("let"), nd.Right(nd.Not(nd.Keyword("if")), word)), "let if", `1:5: unexpected "if", expected name`},
		{spaced(nd.Matched(nd.ListOf1(word, nd.Symbol('/')))), "a /* note", `1:3: the comment opened at 1:3 is not closed`},
		{quoted, `"abc\q"`, `1:6: unexpected "q" after a backslash, expected "n", while reading string`},
		{quoted, `"abc`, `1:1: the string opened at 1:1 is not closed`},
		{spaced(lists), "(a\n(b)\n(c)\n", `4:1: unexpected end of input, expected "(", ")" or name; the "(" opened at 1:1 is not closed`},
		{nd.Left(nd.Fix("as", func(nd.Text[string]) nd.Text[string] { return nd.Regexp("a*") }), nd.Symbol('b')), "c", `1:1: unexpected "c", expected "b" or as`},
	} {
		for engine, forced := range engines {
			if got := sentences(errorOf(c.p.First(c.text, forced))); got != c.want {
				t.Errorf("%q, %s:\n got %s\nwant %s", c.text, engine, got, c.want)
			}
		}
	}
}

func TestMoreInputMayMendATerminal(t *testing.T) {
	say := nd.Layout(nd.AnyOf(nd.Space(), nd.BlockComment("/*", "*/")), nd.Right(nd.Keyword("say"), nd.Regexp(`"[^"]*"`)))
	for text, want := range map[string]bool{`say "hel`: true, "sa": true, "say /* a": true, "say ?hel": false, "so": false, `say "a" "`: false} {
		if e := as[*nd.SyntaxError](t, errorOf(say.First(text))); e.Unfinished != want {
			t.Errorf("%q: got %v", text, e.Unfinished)
		}
	}
}

func ExampleFailWith() {
	tab := nd.Right(nd.Peek(nd.Symbol('\t')), nd.FailWith[string, rune]("indent with spaces"))
	_, err := nd.Right(nd.Many(nd.Alt(nd.Symbol(' '), tab)), nd.Natural()).First(" \t1")
	fmt.Println(strings.Split(err.Error(), "\n")[0])
	// Output: 1:2: indent with spaces
}

func ExampleWhileReading() {
	date := nd.WhileReading(nd.Sequence(nd.Natural(), nd.Right(nd.Symbol('-'), nd.Natural())), "a date")
	fmt.Println(date.First("2024-x"))
	// Output:
	// [] 1:6: unexpected "x", expected number, while reading a date
	//   2024-x
	//        ^
}

func ExampleOpener() {
	_, err := nd.Layout(nd.Space(), nd.Parenthesized(nd.CommaList(nd.Natural()))).First("(1,\n 2")
	fmt.Println(err)
	if e, ok := errors.AsType[*nd.SyntaxError](err); ok {
		fmt.Println(e.Unfinished, e.Unclosed.Text, e.Unclosed.Offset)
	}
	// Output:
	// 2:3: unexpected end of input, expected ")" or ","
	//    2
	//     ^
	//   the "(" opened at 1:1 is not closed
	//   (1,
	//   ^
	// true ( 0
}

func TestACommentThatIsNotClosedIsReportedOnce(t *testing.T) {
	comma := nd.Symbol(',')
	list := nd.ListOf1(nd.Recover(nd.Natural(), nd.As(nd.Until(comma), -1)), comma)
	_, mistakes, err := nd.Layout(nd.AnyOf(nd.Space(), nd.BlockComment("/*", "*/")), list).Partial("1 /* a, 2, x")
	if len(mistakes) != 2 || mistakes[0].Unclosed == nil || mistakes[1].Found != "x" || mistakes[1].Unclosed != nil || err != nil {
		t.Errorf("got %v, %v", mistakes, err)
	}
}
