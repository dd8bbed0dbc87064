package document_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar/internal/document"
	"github.com/ambi/ambi/internal/corpora"
)

// typeset returns some rules of ABNF as an RFC, with a paragraph after every
// third rule, and pages so short that they break many a rule.
func typeset(rules string) string {
	const pageBreak = "\n\nWriter          Standards Track          [Page 7]\n\f\nRFC 9999          Title          June 2030\n\n"
	head := regexp.MustCompile(`^\s*[\w-]+\s*=`)
	text, heads := "Request for Comments: 9999\n\n1.  Syntax\n\n", 0
	for i, line := range strings.Split(rules, "\n") {
		if head.MatchString(line) {
			heads++
		}
		if head.MatchString(line) && heads%3 == 0 {
			text += "\n   The next part (see Section 2) MUST NOT be empty, and a sender\n   should write it as follows:\n\n"
		}
		text += "   " + line + "\n"
		if i%7 == 6 {
			text += pageBreak
		}
	}
	return text
}

// expressions lists all that is in the rules of a text.
func expressions(t *testing.T, text string) (all []string) {
	t.Helper()
	f, err := document.Read(t.Context(), "g", "", text)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range f.Rules {
		for e := range r.Body.All() {
			all = append(all, fmt.Sprint(r.Name, e.Kind, e.Text, e.Ranges, e.Min, e.Max, len(e.Kids)))
		}
	}
	return all
}

func TestRulesAreTheSameWithinAnRFC(t *testing.T) {
	for _, name := range []string{"rfc8259-json", "rfc3986-uri", "rfc5322-mail", "rfc7230-http11", "rfc9110-http"} {
		rules := contents(t, corpora.Glob(t, "abnf/grammars/"+name+".abnf")[0])
		got, want := expressions(t, typeset(rules)), expressions(t, rules)
		if !slices.Equal(got, want) {
			t.Errorf("%s lacks %q", name, missing(got, want))
		}
	}
}

func TestWholeRFCsHaveTheRulesThatWereCutFromThem(t *testing.T) {
	root := os.Getenv("AMBI_RFCS")
	if root == "" {
		t.Skip("AMBI_RFCS does not name a directory of RFCs")
	}
	for _, number := range []string{"3986", "5322", "7230", "8259"} {
		got := expressions(t, contents(t, filepath.Join(root, "rfc"+number+".txt")))
		want := expressions(t, contents(t, corpora.Glob(t, "abnf/grammars/rfc"+number+"-*.abnf")[0]))
		if !slices.Equal(got, want) {
			t.Errorf("RFC %s has %d expressions, not %d, and lacks %q", number, len(got), len(want), missing(got, want))
		}
	}
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

func missing(got, want []string) []string {
	return slices.DeleteFunc(want, func(e string) bool { return slices.Contains(got, e) })
}
