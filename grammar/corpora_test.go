package grammar_test

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
)

func load(t *testing.T, file string, opts ...grammar.Option) *grammar.Grammar {
	t.Helper()
	g, err := grammar.Load(corpora.Glob(t, file)[0], opts...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func lines(t *testing.T, file string) []string {
	return strings.Split(strings.TrimSuffix(contents(t, corpora.Glob(t, file)[0]), "\n"), "\n")
}

func TestPublishedGrammarsLoadWithAllTheirRules(t *testing.T) {
	for _, set := range []struct {
		table, folder string
		rules         int // the column
	}{{"abnf/TABLE.tsv", "abnf/grammars/", 2}, {"ebnf/TABLE.tsv", "ebnf/", 3}} {
		for _, line := range lines(t, set.table)[1:] {
			row := strings.Split(line, "\t")
			g := load(t, set.folder+row[0])
			notation, _, _ := strings.Cut(strings.TrimPrefix(set.folder+row[0], "ebnf/"), "/")
			if g.Notation() != notation || strconv.Itoa(len(g.Rules())) != row[set.rules] {
				t.Errorf("%s: %d rules in %s, want %s", row[0], len(g.Rules()), g.Notation(), row[set.rules])
			}
		}
	}
}

func TestWhatIsBrokenAsPublishedIsNamed(t *testing.T) {
	for file, want := range map[string]string{
		"abnf/grammars/rfc3261-sip.abnf":  ":376:22: doubt: this is not ABNF",
		"ebnf/w3c/turtle11-numbered.bnf":  "sparqlBase is not defined, and matches nothing; did you mean parqlBase?",
		"ebnf/wirth/oberon07.ebnf":        "hexdigit is not defined, and matches nothing; did you mean hexDigit?",
		"abnf/grammars/rfc9110-http.abnf": "uri-host is given only in prose",
	} {
		if !slices.ContainsFunc(load(t, file).Check(), func(f grammar.Finding) bool { return strings.Contains(f.String(), want) }) {
			t.Errorf("%s: no finding says %s", file, want)
		}
	}
}

func TestPublishedGrammarsParse(t *testing.T) {
	uri := corpora.Glob(t, "abnf/grammars/rfc3986-uri.abnf")[0]
	type options = []grammar.Option
	for _, c := range []struct {
		file, yes, no string
		options
	}{
		{"ebnf/bnf/semver.bnf", "1.0.0-rc.1+b7", "1.01.0", nil},
		{"ebnf/w3c/npm-semver-range.bnf", ">=1.2.3 <2 || ~3.x", "=>1", nil},
		{"ebnf/w3c/xml10-2e.ebnf", "<!-- - --><a b='c'><?p q?>d]]e<![CDATA[]]></a>", "<a>]]></a>", nil},
		{"ebnf/w3c/turtle12.bnf", "@prefix a: <b> .\na:c a a:d, 'e f'@en .", "@prefix a : <b> .", options{grammar.Skip("WS")}},
		{"ebnf/gbnf/llama-json.gbnf", `{"a": [1, "\u00e9"]}`, `[1]`, nil},
		{"ebnf/wirth/go-spec.ebnf", "0x1_Fp-2", "0x1.8", options{grammar.Start("float_lit")}},
		{"ebnf/iso/c99.iso-ebnf", "int identifier ( ) { return ; }", "int int (", options{grammar.Words(true), grammar.With("lexer", []byte(`identifier ::= "identifier"`))}},
		{"abnf/grammars/rfc3629-utf8.abnf", "aé€😀", "\xc0\x80", nil},
		{"abnf/grammars/rfc5646-langtag.abnf", "zh-Hant-HK", "de-419-DE", nil},
		{"abnf/grammars/rfc5234-abnf.abnf", "a = 1*b / \"c\"\r\n", "a = \r\n", nil},
		{"abnf/grammars/rfc9110-http.abnf", "example.org:80", "a b", options{grammar.Start("host"), grammar.With("uri", []byte(contents(t, uri)))}},
	} {
		if g := load(t, c.file, c.options...); count(t, g, c.yes) == "0" || count(t, g, c.no) != "0" {
			_, err := g.Parser().First(c.yes)
			t.Errorf("%s: %s parses of %q, and %s of %q: %v", c.file, count(t, g, c.yes), c.yes, count(t, g, c.no), c.no, err)
		}
	}
}

func TestCommandTalk(t *testing.T) {
	g, checked := load(t, "commandtalk/commandtalk.cfg", grammar.Encoding("iso-8859-1")), 0
	for _, line := range lines(t, "commandtalk/commandtalk_sentences.txt") {
		if want, sentence, ok := strings.Cut(line, " : "); ok && !strings.HasPrefix(line, "#") {
			checked++
			if countWith(t, g.WordParser(), grammar.SplitWords(sentence)) != want {
				t.Errorf("%s: want %s parses", sentence, want)
			}
		}
	}
	if checked != 162 || len(g.Warnings()) != 24 {
		t.Errorf("%d sentences and %d warnings", checked, len(g.Warnings()))
	}
}

func TestTOML(t *testing.T) {
	g := load(t, "abnf/grammars/toml-1.1.0.abnf")
	var files []string
	filepath.WalkDir(corpora.Glob(t, "abnf/inputs/toml/valid")[0], func(path string, _ os.DirEntry, _ error) error {
		if strings.HasSuffix(path, ".toml") {
			files = append(files, path)
		}
		return nil
	})
	for _, file := range files {
		if _, err := g.Parser().First(strings.TrimPrefix(contents(t, file), "\ufeff")); err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
	if len(files) != 268 {
		t.Errorf("%d files", len(files))
	}
}

func TestJSON(t *testing.T) {
	g := load(t, "abnf/grammars/rfc8259-json.abnf")
	for _, file := range corpora.Glob(t, "json/[yn]_*.json") {
		if accepted := count(t, g, contents(t, file)) != "0"; accepted != strings.HasPrefix(filepath.Base(file), "y") {
			t.Errorf("%s: accepted is %v", file, accepted)
		}
	}
	if found, err := g.Explain(`{"a": []}`); err != nil || len(found) != 1 || found[0].Cause != grammar.CauseBlanks {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestURI(t *testing.T) {
	for _, start := range []string{"URI", "URI-reference"} {
		g := load(t, "abnf/grammars/rfc3986-uri.abnf", grammar.Start(start))
		for _, uri := range lines(t, "abnf/inputs/rfc-examples/rfc3986-"+start+".txt") {
			if count(t, g, uri) == "0" {
				t.Errorf("%q is not a %s", uri, start)
			}
		}
		if n := count(t, g, "http://1.2.3.4/"); n != "2" {
			t.Errorf("%s readings", n)
		}
	}
}
