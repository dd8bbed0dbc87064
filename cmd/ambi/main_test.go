package main

import (
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/testsize"
)

type outcome struct {
	code          int
	out, messages string
}

func ambi(t *testing.T, stdin string, args ...string) outcome {
	var out, messages strings.Builder
	code := run(t.Context(), args, strings.NewReader(stdin), &out, &messages)
	return outcome{code, out.String(), messages.String()}
}

// inFolder makes files, from names and contents in turn, in a new working directory.
func inFolder(t *testing.T, files ...string) {
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(files[i], []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestVerbs(t *testing.T) {
	inFolder(t,
		"sum", `e ::= e "+" e | "n"`,
		"as", `s ::= "a"*`,
		"cycle", `s ::= s | "a"`,
		"words", "S -> 'a' | S S",
		"lines", `s ::= ([a-zé]* #xA)*`,
		"crlf", "s = 1*(ALPHA CRLF)",
		"faulty", "s ::= t | \"a\"\nu ::= \"b\"",
		"endless", `s ::= "a" s`,
		"broken", `s ::= ("a"`,
		"lookahead", `s ::= !s "a"`,
		"t", `t ::= "t"`,
		"spare", "s ::= \"a\"\nu ::= \"b\"",
		"cases.abnf", "s = \"k\" \"\" %s\"s\"",
		"sum.y", "%left '+'\n%%\ne : e '+' e | 'n' ;",
		"palindromes", `s ::= "a" s "a" | "b" s "b" | ""`,
		"textbook", "S → aSa | bSb | ε",
		"alias.y", "%token IF \"if\"\n%%\ns: IF 'n' ;",
		"three.txt", "n+n+n\n",
	)
	for _, c := range []struct {
		line, stdin string
		want        outcome // its messages need only be among those printed
	}{
		{"count sum -e n+n+n+n", "", outcome{0, "5\n", ""}},
		{"count sum three.txt - -e n", "n+n", outcome{0, "1\n2\n1\n", ""}},
		{"count sum -e n+", "", outcome{1, "0\n", "1:3: unexpected end of input, expected \"n\"\n  n+\n    ^\n"}},
		{"count sum --lines", "n\r\n\r\nn+n+n\rx", outcome{1, "1\n0\n2\n0\n", `stdin:4:1: unexpected "x"`}},
		{"count sum --prefixes -e n+n+", "", outcome{0, "2\n", ""}},
		{"complete sum -e n+ --format json", "", outcome{0, `{"status":"unfinished","next":[{"text":"n","start":2,"rules":["e","e"]}]}` + "\n", ""}},
		{"complete alias.y -e if", "", outcome{0, "unfinished\n  \"if\"  at 0  s\n", ""}},
		{"complete sum -e n", "", outcome{0, "complete\n  \"+\"  at 1  e\n", ""}},
		{"complete sum -e nn --format json", "", outcome{1, `{"status":"wrong","next":[]}` + "\n", "1:2: unexpected"}},
		{"count cycle -e a", "", outcome{0, "infinite\n", ""}},
		{"count words", " a\ta  a\n", outcome{0, "2\n", ""}},
		{"count words --words=false -e aaa", "", outcome{0, "2\n", ""}},
		{"count sum --words", "n + n", outcome{0, "1\n", ""}},
		{"count faulty --start u -e b", "", outcome{0, "1\n", ""}},
		{"count faulty --skip u -e bab", "", outcome{0, "1\n", "faulty:1:7: warning: t is not defined"}},
		{"count faulty -e t -q", "", outcome{1, "0\n", ""}},
		{"count faulty --with t -e t", "", outcome{0, "1\n", ""}},
		{"count cases.abnf -e ks -e Ks -e kS -e \u212as", "", outcome{1, "1\n1\n0\n0\n", "input 3:1:2: unexpected"}}, // the last has a Kelvin sign
		{"count sum.y", "n + n + n", outcome{0, "1\n", ""}},
		{"count sum.y --ignore-precedence", "n + n + n", outcome{0, "2\n", ""}},

		// Files as people save them.
		{"count sum", "\ufeffn+n\r\n", outcome{0, "1\n", ""}},
		{"count sum", "\xff\xfen\x00\n\x00", outcome{0, "1\n", ""}},
		{"count sum --exact", "n\n", outcome{1, "0\n", `stdin:1:2: unexpected "\n"`}},
		{"count sum", "n\n\n", outcome{1, "0\n", `stdin:1:2: unexpected "\n"`}},
		{"count lines", "caf\xe9\n", outcome{0, "1\n", "read as Windows-1252"}},
		{"count lines", "é\n\xff\n", outcome{2, "", "line 2 has a byte that is not"}},
		{"count lines", "a\r\nb\r\n", outcome{1, "0\n", "end in CRLF"}},
		{"count crlf", "a\nb\n", outcome{1, "0\n", "the grammar wants CRLF"}},
		{"count sum", "n\u00a0+n", outcome{1, "0\n", "no-break space"}},

		{"parse sum -e n+n", "", outcome{0, "e\n├─ e \"n\"\n├─ \"+\"\n└─ e \"n\"\n", ""}},
		{"parse sum --format sexp --limit 1 three.txt", "", outcome{0, `(e (e (e "n") "+" (e "n")) "+" (e "n"))` + "\n", "1 of 2 parses left out"}},
		{"parse sum --format sexp --nth 1 three.txt", "", outcome{0, `(e (e "n") "+" (e (e "n") "+" (e "n")))` + "\n", ""}},
		{"parse sum --nth 2 three.txt", "", outcome{2, "", "there is no parse 2"}},
		{"parse as --format sexp --prefixes -e ab", "", outcome{0, "(s \"a\") \"b\"\n(s) \"ab\"\n", ""}},
		{"parse words --format json --prefixes --limit 1", " a  b c", outcome{0,
			`{"rule":"S","start":1,"end":2,"rest":"b c","children":[{"text":"a","start":1,"end":2}]}` + "\n", ""}},
		{"parse as --format json", "", outcome{0, `{"rule":"s","start":0,"end":0,"children":[]}` + "\n", ""}},
		{"parse cycle --format sexp -e a", "", outcome{0, "(s \"a\")\n", "infinitely many parses were left out"}},
		{"parse as --lines", "a\nb\n", outcome{1, "== stdin:1\ns \"a\"\n", `stdin:2:1: unexpected "b"`}},
		{"parse as --color always -e a", "", outcome{0, "\x1b[36ms\x1b[0m \x1b[32m\"a\"\x1b[0m\n", ""}},
		{"parse faulty -e x", "", outcome{1, "", `expected "a" or t (not defined)`}},

		{"explain sum -e n+n", "", outcome{0, "\"n+n\": one parse, so nothing to explain\n", ""}},
		{"check t", "", outcome{0, "t: notation w3c, start t, 1 rule, 0 findings\n", ""}},
		{"check spare", "", outcome{0, "spare:2:1: unreachable: u is never used, from the start rule s\nspare: notation w3c, start s, 2 rules, 1 finding\n", ""}},
		{"check sum -q", "", outcome{0, "", ""}},
		{"check endless -q", "", outcome{1, "endless:1:1: unproductive: s matches nothing: every alternative needs a rule that never ends\n  s ::= \"a\" s\n  ^\n", ""}},

		{"generate sum --limit 3", "", outcome{0, "n\nn+n\nn+n+n\n", ""}},
		{"generate lines --limit 2", "", outcome{0, "\n\"\\n\"\n", ""}},
		{"generate words --limit 2 --format json", "", outcome{0, "\"a\"\n\"a a\"\n", ""}},
		{"generate endless", "", outcome{1, "", "no sentence"}},
		{"search sum --max-length 4", "", outcome{0, "unknown: no sentence up to length 4 is ambiguous\nthe search went as far as --max-length lets it\n", ""}},
		{"search sum --format json", "", outcome{1, `{"verdict":"ambiguous","sentence":"n+n+n","length":5,"checked":4}` + "\n", ""}},
		{"search sum --max-length 4 --format json", "", outcome{0, `{"verdict":"unknown","sentence":null,"length":null,"checked":4}` + "\n", ""}},

		{"count", "", outcome{2, "", "usage: ambi count GRAMMAR"}},
		{"cuont sum", "", outcome{2, "", "Did you mean this?"}},
		{"count nowhere", "", outcome{2, "", "open nowhere"}},
		{"count sum three.txt nowhere", "", outcome{2, "2\n", "open nowhere"}},
		{"count sum n+n", "", outcome{2, "", "put -e before it"}},
		{"count sum --max-steps -1", "", outcome{2, "", `invalid argument "-1"`}},
		{"count sum --max-input 9223372036854775807 three.txt", "", outcome{0, "2\n", ""}},
		{"count broken", "", outcome{2, "", "broken:1:11: unexpected end of input"}},
		{"count lookahead", "", outcome{2, "", "left recursion through Not"}},
		{"check lookahead -q", "", outcome{2, "", "left recursion through Not"}},
		{"count sum --start f", "", outcome{2, "", "there is no rule f"}},
		{"count sum --notation peg", "", outcome{2, "", `there is no notation "peg"`}},
		{"count sum --max-steps 10 three.txt", "", outcome{2, "", "raise it with --max-steps"}},
		{"count sum --max-input 3 three.txt", "", outcome{2, "", "raise it with --max-input"}},
		{"parse sum --format xml", "", outcome{2, "", "--format is tree"}},
		{"parse sum --nth x", "", outcome{2, "", "take a number"}},
		{"parse sum --nth 1 --sample 1", "", outcome{2, "", "none of the others"}},

		// What would have no effect.
		{"serve -e n", "", outcome{2, "", "--text has no effect without GRAMMAR"}},
		{"serve --start e", "", outcome{2, "", "--start has no effect without GRAMMAR"}},
		{"serve --skip e", "", outcome{2, "", "--skip has no effect without GRAMMAR"}},
		{"serve --notation w3c", "", outcome{2, "", "--notation has no effect without GRAMMAR"}},
		{"parse sum --seed 1", "", outcome{2, "", "--seed has no effect without --sample"}},
		{"generate sum --seed 1", "", outcome{2, "", "--seed has no effect without --random"}},
		{"generate sum --size 5", "", outcome{2, "", "--size has no effect without --random"}},
		{"count sum --max-steps 0", "", outcome{2, "", "--max-steps must be above 0"}},
		{"explain sum --max-input 0", "", outcome{2, "", "--max-input must be above 0"}},
		{"search sum --max-memory 0", "", outcome{2, "", "--max-memory must be above 0"}},
		{"search sum --max-length 0", "", outcome{2, "", "--max-length must be above 0"}},
		{"search sum --timeout 0", "", outcome{2, "", "--timeout must be above 0"}},
	} {
		got := ambi(t, c.stdin, strings.Fields(c.line)...)
		if got.code != c.want.code || got.out != c.want.out || !strings.Contains(got.messages, c.want.messages) || c.want.messages == "" && got.messages != "" {
			t.Errorf("ambi %s:\n got %#v\nwant %#v", c.line, got, c.want)
		}
	}
	for grammar, verdict := range map[string]string{"sum.y": "unambiguous", "palindromes": "unambiguous", "textbook": "unambiguous", "cycle": "ambiguous"} {
		if got := ambi(t, "", "search", grammar); !strings.HasPrefix(got.out, verdict+":") {
			t.Errorf("search %s: %v", grammar, got)
		}
	}
}

func TestCountGivesTheLibrarysCounts(t *testing.T) {
	data, err := os.ReadFile("../../nd/testdata/counts.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var c struct{ ID, Grammar, Input, Parses string }
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		inFolder(t, "g", c.Grammar)
		if got := ambi(t, "", "count", "g", "-e", c.Input); got.out != c.Parses+"\n" {
			t.Errorf("%s: got %v, want %s", c.ID, got, c.Parses)
		}
	}
}

func TestWhatIsRandomFollowsItsSeed(t *testing.T) {
	inFolder(t, "sum", `e ::= e "+" e | [a-z]`)
	for _, line := range []string{"parse sum --format sexp -e a+b+c+d+e+f+g --sample 5 --seed ", "generate sum --random 5 --seed "} {
		with := func(seed string) string { return ambi(t, "", strings.Fields(line+seed)...).out }
		if one := with("1"); strings.Count(one, "\n") != 5 || one != with("1") || one == with("2") {
			t.Errorf("%s: %s", line, one)
		}
	}
}

// Each run reads the grammar anew, and so goes through its maps in another order.
func TestEveryRunPrintsTheSame(t *testing.T) {
	inFolder(t, "g", `s ::= a | b | c | s s | lost | gone  a ::= b | "x"  b ::= c | [x-z]  c ::= a | "y" | "x"  p ::= ""  q ::= ""`)
	for _, line := range []string{
		"parse g -e xyx --limit 50", "parse g -e xyx --forest", "parse g -e x!", "explain g -e xyx", "check g", "search g", "generate g",
	} {
		want := ambi(t, "", strings.Fields(line)...)
		if want.code == failed {
			t.Errorf("%s: %s", line, want.messages)
		}
		for range 20 {
			if got := ambi(t, "", strings.Fields(line)...); got != want {
				t.Fatalf("%s:\n got %v\nand then %v", line, want, got)
			}
		}
	}
}

func TestAGrammarFileReadsAListOfAMillion(t *testing.T) {
	testsize.OnlyFull(t, "it takes seconds")
	input := strings.Repeat("x,", 1_000_000) + "x"
	for _, rule := range []string{`l ::= l "," "x" | "x"`, `l ::= "x" "," l | "x"`, `l ::= "x" ("," "x")*`} {
		inFolder(t, "g", rule)
		if got := ambi(t, input, "parse", "g", "--format", "sexp"); got.code != done || strings.Count(got.out, `"x"`) != 1_000_001 {
			t.Errorf("%s: %d bytes, %s", rule, len(got.out), got.messages)
		}
	}
}

func TestManyInputsKeepTheirOrder(t *testing.T) {
	inFolder(t, "g", `s ::= "a"* "a"*`)
	var in, want strings.Builder
	for i := range 500 {
		n := i * 37 % 90
		fmt.Fprintln(&in, strings.Repeat("a", n))
		fmt.Fprintln(&want, n+1)
	}
	if got := ambi(t, in.String(), "count", "g", "--lines"); got.out != want.String() {
		t.Errorf("got %.200v", got)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const text = "\"];x<script>&amp;\\N\x1b[2J\u009b\u202e\x00\n"
	inFolder(t, "g", "<a\x1b\"&b> ::= <t> | <t> ''", "t", `t ::= /(?s).+/`)
	for _, format := range []string{"tree", "sexp", "json", "dot", "svg", "forest", "explain"} {
		args := map[string][]string{"forest": {"parse", "--forest"}, "explain": {"explain"}}[format]
		if args == nil {
			args = []string{"parse", "--format", format, "--nth", "0"}
		}
		got := ambi(t, "", append(args, "g", "--with", "t", "-e", text)...)
		if got.out == "" || strings.ContainsAny(got.out+got.messages, "\x1b\u009b\x00") {
			t.Errorf("%s: %#v", format, got)
		}
		switch format {
		case "json":
			type node struct {
				Text     string
				Children []node
			}
			var root node
			if err := json.Unmarshal([]byte(got.out), &root); err != nil || root.Children[0].Children[0].Text != text {
				t.Errorf("json: %s, %v", got.out, err)
			}
		case "svg":
			checkSVG(t, got.out, text)
			if strings.Contains(got.out, " role=") {
				t.Error("svg: role is no attribute in SVG 1.1")
			}
		case "dot", "forest":
			if _, err := exec.LookPath("dot"); err == nil {
				dot := exec.Command("dot", "-Tsvg")
				dot.Stdin = strings.NewReader(got.out)
				svg, _ := dot.Output()
				checkSVG(t, string(svg), text)
			}
		}
	}
}

// checkSVG checks that a picture is well formed, and shows text as one label.
func checkSVG(t *testing.T, svg, text string) {
	t.Helper()
	found := false
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if chars, ok := token.(xml.CharData); ok && string(chars) == fmt.Sprintf("%q", text) {
			found = true
		}
		if err != nil {
			if err != io.EOF || !found {
				t.Errorf("%v in\n%s", err, svg)
			}
			return
		}
	}
}

func TestDeepTreesArePrinted(t *testing.T) {
	depth := testsize.Pick(30_000, 200_000)
	inFolder(t, "g", `s ::= "(" s ")" | ""`)
	input := strings.Repeat("(", depth) + strings.Repeat(")", depth)
	for _, format := range formats {
		got := ambi(t, input, "parse", "g", "--format", format)
		if tooLarge := format == "svg"; tooLarge != (got.code == failed) || !tooLarge && (len(got.out) < depth || len(got.out) > 300*depth) {
			t.Errorf("%s: %d bytes, %s", format, len(got.out), got.messages)
		}
	}
}

// A pipe is a writer that is a function.
type pipe func(written []byte) error

func (p pipe) Write(text []byte) (int, error) { return len(text), p(text) }

func TestEndlessOutputStops(t *testing.T) {
	morse, _ := filepath.Abs("../../grammars/morse.ebnf")
	for _, args := range [][]string{{"parse", morse, "--limit", "0", "-e", strings.Repeat(".", 100)}, {"generate", morse, "--limit", "0"}} {
		closed := pipe(func([]byte) error { return errors.New("broken pipe") })
		if code := run(t.Context(), args, nil, closed, io.Discard); code != failed {
			t.Errorf("%s into a closed pipe: %d", args[0], code)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		if code := run(ctx, args, nil, pipe(func([]byte) error { interrupt(); return nil }), io.Discard); code != interrupted {
			t.Errorf("%s, interrupted: %d", args[0], code)
		}
	}
}

func TestServeShowsItsGrammarOnLoopback(t *testing.T) {
	inFolder(t, "mine", `s ::= "mine"`)
	ctx, stop := context.WithCancel(t.Context())
	urls, codes := make(chan string, 1), make(chan int)
	go func() {
		codes <- run(ctx, []string{"serve", "mine", "--port", "0", "--tokens", "--words=false"}, nil, pipe(func(text []byte) error { urls <- string(text); return nil }), io.Discard)
	}()
	url := strings.TrimSpace(<-urls)
	response, err := http.Get(url + "api/samples")
	if err != nil {
		t.Fatal(err)
	}
	body, _ := io.ReadAll(response.Body)
	response.Body.Close()
	stop()
	if <-codes != done || !strings.HasPrefix(url, "http://127.0.0.1:") || !strings.Contains(string(body), `s ::= \"mine\"`) ||
		!strings.Contains(string(body), `"words":false,"tokens":true`) {
		t.Errorf("%s: %s", url, body)
	}
}

func TestHelpVersionAndCompletion(t *testing.T) {
	inFolder(t, "g", `first ::= second  second ::= ""`)
	for line, want := range map[string]string{
		"--version": "ambi version", "parse --help": "Examples:", "completion bash": "bash completion",
		"__complete count g --start s": "second\n", "__complete parse --format s": "svg\n",
	} {
		if got := ambi(t, "", strings.Fields(line)...); got.code != done || !strings.Contains(got.out, want) {
			t.Errorf("%s: %v", line, got)
		}
	}
}
