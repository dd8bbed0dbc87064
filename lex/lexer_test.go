package lex_test

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

var (
	number = lex.Convert("number", `[0-9]+`, strconv.Atoi)
	name   = lex.Regexp("name", `\pL+`)
	let    = lex.Literal("let")
	equals = lex.Literal("=")
	lexer  = lex.MustNew(let, name, number, equals, lex.Literal("=="), lex.Skip(`\s+`), lex.Skip(`(?s)/\*.*?\*/`))
)

func TestTokensAndPositions(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll("let é/* a\n*/===1 /**/\n\n\tletter", "\n", end)
		tokens, err := lexer.Tokens(text)
		var got []string
		for _, token := range tokens {
			got = append(got, fmt.Sprintf("%s@%d:%d", token, token.Line, token.Column))
			if source, at := token.Source(); source[at.Start:at.End] != token.Text || at.Start != token.Offset {
				t.Errorf("%q is not at %v", token, at)
			}
		}
		if want := strings.Fields("let@1:1 é@1:5 ==@2:3 =@2:5 1@2:6 letter@4:2"); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestTiesGoToTheFirstClass(t *testing.T) {
	for l, want := range map[*lex.Lexer]bool{lex.MustNew(let, name): true, lex.MustNew(name, let): false} {
		tokens, _ := l.Tokens("let")
		if _, keyword := let.Value(tokens[0]); keyword != want {
			t.Errorf("keyword is %v, want %v", keyword, want)
		}
	}
}

func TestTokensComeOnDemand(t *testing.T) {
	calls := 0
	counted := lex.Convert("digit", `[0-9]`, func(string) (int, error) { calls++; return calls, nil })
	for range lex.MustNew(counted).All("123?") {
		break
	}
	if calls != 1 {
		t.Errorf("%d tokens were made for one", calls)
	}
}

func TestLexerErrors(t *testing.T) {
	tokens, err := lexer.Tokens("x =\n 99999999999999999999")
	if e, ok := errors.AsType[*nd.SyntaxError](err); !ok || tokens != nil || !errors.Is(err, strconv.ErrRange) || e.Line != 2 || e.Column != 2 || len(e.Found) != 20 {
		t.Errorf("got %v, %v", tokens, err)
	}
	for text, want := range map[string]string{"a ? b": `1:3: unexpected "?"`, "a /* b": `1:3: the comment opened at 1:3 is not closed`, "a\xff": `1:2: unexpected "\xff"`} {
		if _, err := lexer.Tokens(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if _, err := lex.MustNew().Tokens("a"); err == nil {
		t.Error("a lexer with no classes took a token")
	}
}

func TestBadRulesAreRefused(t *testing.T) {
	for _, c := range []struct {
		rule lex.Rule
		want string
	}{
		{nil, "before it is assigned"},
		{lex.Class[int]{}, "before it is assigned"},
		{lex.Regexp("x", `(`), "missing closing )"},
		{lex.Regexp("x", `a\b`), "cannot see what is around it"},
		{lex.Literal(""), "matches the empty string"},
		{lex.Literal("\xff"), "invalid UTF-8"},
		{lex.Skip(` *`), "matches the empty string"},
		{lex.Convert[int]("x", `a`, nil), "needs a function"},
	} {
		if _, err := lex.New(name, c.rule); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if _, err := (lex.Class[int]{}).Parser().First(nil); !errors.As(err, new(*nd.GrammarError)) {
		t.Errorf("the parser of the zero Class: got %v", err)
	}
}

func TestParserErrorsPointIntoTheSource(t *testing.T) {
	parsers := map[string]nd.Parser[[]lex.Token, []int]{
		"nd":  nd.Many1(nd.Right(nd.Sequence(let.Parser(), name.Parser(), equals.Parser()), number.Parser())),
		"det": det.Many1(det.Right(det.Sequence(det.From(let.Parser()), det.From(name.Parser()), det.From(equals.Parser())), det.From(number.Parser()))).ND(),
	}
	for text, want := range map[string]string{
		"let a = 1\nlet /**/ bé == 2": "f:2:13: unexpected \"==\", expected \"=\"\n  let /**/ bé == 2\n              ^^",
		"let a =  ":                   "f:1:8: unexpected end of input, expected number\n  let a =\n         ^",
		"let a = 1 a":                 "f:1:11: unexpected name \"a\", expected \"let\" or end of input\n  let a = 1 a\n            ^",
		"":                            "f:1:1: unexpected end of input, expected \"let\"\n\n  ^",
	} {
		tokens, _ := lexer.Tokens(text)
		for kind, p := range parsers {
			if _, err := p.First(tokens, nd.FileName("f")); err == nil || err.Error() != want {
				t.Errorf("%s on %q: got\n%v\nwant\n%s", kind, text, err, want)
			}
		}
	}
}

func TestALexerIsSharedByGoroutines(t *testing.T) {
	var group sync.WaitGroup
	for n := range 8 {
		group.Go(func() {
			tokens, err := lexer.Tokens(strings.Repeat("a\n", 100*n) + "b")
			if err != nil || len(tokens) != 100*n+1 || tokens[100*n].Line != 100*n+1 {
				t.Errorf("%d lines: %d tokens, %v", 100*n+1, len(tokens), err)
			}
		})
	}
	group.Wait()
}

// If each scan read to the end, this would take 500,000,000,000 steps.
func TestAMillionFalseStarts(t *testing.T) {
	count := 0
	for token, err := range lex.MustNew(lex.Regexp("long", `a*b`), lex.Literal("a")).All(strings.Repeat("a", 1_000_000)) {
		count++
		if err != nil || token.Text != "a" || token.Column != count {
			t.Fatalf("token %d is %q at column %d, %v", count, token, token.Column, err)
		}
	}
	if count != 1_000_000 {
		t.Errorf("got %d tokens", count)
	}
}

func FuzzAgreesWithOneRegexpEach(f *testing.F) {
	patterns := []string{`if`, `a*b`, `(ab|é)+c`, `[a-z]`, `[0-9]+(\.[0-9]+)?`, `\.+`, `"([^"\\]|\\.)*"`, `\s|é|"`}
	var classes []lex.Class[string]
	var rules []lex.Rule
	var references []*regexp.Regexp
	for _, pattern := range patterns {
		class, re := lex.Regexp(pattern, pattern), regexp.MustCompile("^(?:"+pattern+")")
		re.Longest()
		classes, rules, references = append(classes, class), append(rules, class), append(references, re)
	}
	l := lex.MustNew(rules...)
	for _, text := range []string{"if 1.5..2.", `"A`, `"a\"b" "c`, strings.Repeat("a", 99) + " " + strings.Repeat("a", 70) + "b", strings.Repeat("abé", 40) + "\r\nabc?"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 500 {
			return
		}
		pos := 0
		for token, err := range l.All(text) {
			best, length := -1, 0
			for i, re := range references {
				if n := len(re.FindString(text[pos:])); n > length {
					best, length = i, n
				}
			}
			place := nd.ErrorAt(text, nd.Span{Start: pos}, nil)
			if best < 0 {
				mistake, ok := errors.AsType[*nd.SyntaxError](err)
				inString := ok && mistake.Unclosed != nil && text[mistake.Unclosed.Offset] == '"' && mistake.Unclosed.Offset < pos
				if !ok || !inString && err.Error() != place.Error() {
					t.Fatalf("%q: got %v, want %v", text, err, place)
				}
				return
			}
			if value, _ := classes[best].Value(token); value != text[pos:pos+length] || token.Line != place.Line || token.Column != place.Column {
				t.Fatalf("%q at %d: got %#v, %v; want %d bytes of %s", text, pos, token, err, length, patterns[best])
			}
			pos += length
		}
		if pos != len(text) {
			t.Errorf("%q: the tokens end at %d", text, pos)
		}
	})
}

func TestLiteralsOfOneTextAreOneClass(t *testing.T) {
	tokens, _ := lex.MustNew(lex.Literal("+"), lex.Literal("-")).Tokens("+-")
	if _, err := nd.Seq(lex.Literal("+").Parser(), lex.Literal("-").Parser()).First(tokens); err != nil {
		t.Error(err)
	}
	if _, ok := lex.Literal("-").Value(tokens[0]); ok {
		t.Error(`"+" is taken for "-"`)
	}
}

func TestATokenOfTheWrongClassIsShownWithItsClass(t *testing.T) {
	unit, word := lex.Regexp("unit", "kg|m"), lex.Regexp("name", "[a-z]+")
	tokens, _ := lex.MustNew(unit, word).Tokens("kg")
	if _, err := word.Parser().First(tokens); !strings.HasPrefix(fmt.Sprint(err), `1:1: unexpected unit "kg", expected name`) {
		t.Errorf("got %v", err)
	}
}
