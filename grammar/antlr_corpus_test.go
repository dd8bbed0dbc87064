package grammar_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
	"github.com/ambi/ambi/nd"
)

// grammarsV4 returns the folder of a checkout of github.com/antlr/grammars-v4.
func grammarsV4(t *testing.T) string {
	root := os.Getenv("AMBI_GRAMMARS_V4")
	if root == "" {
		t.Skip("AMBI_GRAMMARS_V4 does not name a checkout of antlr/grammars-v4")
	}
	return root
}

// stringTree is ANTLR's toStringTree.
func stringTree(t grammar.Tree) string {
	var out strings.Builder
	open := 0
	for depth, node := range t.Walk() {
		for ; open > depth; open-- {
			out.WriteByte(')')
		}
		if depth > 0 {
			out.WriteByte(' ')
		}
		switch {
		case node.TokenType() == "EOF":
			out.WriteString("<EOF>")
		case node.Rule() == "":
			out.WriteString(escapeBlanks.Replace(node.Text()))
		case len(node.Children()) == 0:
			out.WriteString(node.Rule())
		default:
			out.WriteString("(" + node.Rule())
			open++
		}
	}
	return out.String() + strings.Repeat(")", open)
}

var escapeBlanks = strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`)

// A corpusCase is what ANTLR does with one example.
type corpusCase struct {
	grammar         *grammar.Grammar
	name, text      string
	accepted, doubt bool // the latter, if it has reported an ambiguity
	hash            string
}

func corpusCases(t *testing.T) (cases []corpusCase) {
	root := grammarsV4(t)
	table, err := os.ReadFile(corpora.Glob(t, "antlr/expected.tsv")[0])
	if err != nil {
		t.Fatal(err)
	}
	grammars := map[[2]string]*grammar.Grammar{}
	for _, line := range strings.Split(strings.TrimSuffix(string(table), "\n"), "\n")[1:] {
		f := strings.Split(line, "\t")
		key := [2]string{filepath.Join(root, f[0], f[1]), f[2]}
		if _, tried := grammars[key]; !tried {
			grammars[key], err = grammar.Load(key[0], grammar.Start(key[1]))
			if err != nil {
				t.Error(err)
			}
		}
		text, err := os.ReadFile(filepath.Join(root, f[0], f[3]))
		if err != nil {
			t.Fatal(err)
		}
		if grammars[key] != nil {
			cases = append(cases, corpusCase{grammars[key], f[0] + "/" + f[3], string([]rune(string(text))), f[4] == "accepted", f[5] == "yes", f[6]})
		}
	}
	return cases
}

func TestTheFirstParseIsANTLRsOnItsOwnGrammars(t *testing.T) {
	cases, differ := corpusCases(t), 0
	for _, c := range cases {
		tree, err := c.grammar.Parser().First(c.text)
		_, refused := errors.AsType[*nd.SyntaxError](err)
		switch {
		case err != nil && !refused:
			t.Errorf("%s: %v", c.name, err)
		case refused == c.accepted:
			t.Logf("%s: accepted by ANTLR is %v, and the error here is %v", c.name, c.accepted, err)
			differ++
		case c.accepted && fmt.Sprintf("%x", sha256.Sum256([]byte(stringTree(tree))))[:16] != c.hash:
			t.Logf("%s: the trees differ", c.name)
			differ++
		}
	}
	t.Logf("%d of %d agree", len(cases)-differ, len(cases))
	if len(cases) < 1400 || 100*differ > len(cases) {
		t.Error("that is too few")
	}
}
