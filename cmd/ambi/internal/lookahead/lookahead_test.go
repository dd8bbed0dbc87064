package lookahead_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/cmd/ambi/internal/lookahead"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
	"github.com/ambi/ambi/nd"
)

func analyse(t *testing.T, text string, opts ...grammar.Option) (*grammar.Grammar, *lookahead.Report) {
	t.Helper()
	g, err := grammar.Read("g", []byte(text), opts...)
	if err != nil {
		t.Fatal(err)
	}
	report, err := lookahead.Analyse(t.Context(), g, 5)
	if err != nil && err != lookahead.ErrNoSentence {
		t.Fatal(err)
	}
	return g, report
}

func TestSets(t *testing.T) {
	for text, want := range map[string]string{
		`e ::= t x  x ::= "+" t x | ""  t ::= f y  y ::= "*" f y | ""  f ::= "(" e ")" | "id"`: `e false ["(" "id"] [")" $]
x true ["+"] [")" $]
t false ["(" "id"] [")" "+" $]
y true ["*"] [")" "+" $]
f false ["(" "id"] [")" "*" "+" $]`,
		`s ::= a* b? "c"  a ::= [0-4] | [5-9] | "x"  b ::= [a-z] - "x"`: `s false [[0-9a-z]] [$]
a false ["x" [0-9]] [[0-9a-z]]
b false [[a-wy-z]] ["c"]`,
		`s ::= a "x" | a "y" never  a ::= id  never ::= "n" never  spare ::= a "z"`: "s false [id] [$]\na false [id] [\"x\"]",
		"s ::= w a w  a ::= /b*/ n  n ::= [0-9]+  w ::= ' '*\n%token n w":           "s false [/b*/ n w] [$]\na false [/b*/ n] [w $]",
	} {
		_, report := analyse(t, text)
		var lines []string
		for _, s := range report.Rules {
			lines = append(lines, fmt.Sprint(s.Rule, " ", s.Nullable, " ", s.First, " ", s.Follow))
		}
		if got := strings.Join(lines, "\n"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"S → aSb | ε", "yes yes yes"},
		{"S → Sa | a", "no yes yes"},
		{"S → aAd | bBd | aBe | bAe\nA → c\nB → c", "no no yes"},
		{"S → aSa | bSb | ε", "no no no"},
		// The textbook grammar that is LL(1), and not LALR(1).
		{"S → aX | Eb | Fc\nX → Ec | Fb\nE → A\nF → A\nA → ε", "yes no yes"},
		// Groups and repetitions bring no conflicts of their own.
		{`s ::= "a"? "b" | "c" ("," "c")* ";"?`, "yes yes yes"},
		{`s ::= "a"* "b" | "a"* "c" | "x"? "x" "y"`, "no yes yes"},
		{`s ::= "c" ("," "c")* ","?`, "no yes yes"},
		{`s ::= "a"* "a"*`, "no no no"},
		{"s = 2*3\"a\" \"b\"\n", "yes yes yes"},
		{"s = 2*3\"a\" \"A\"\n", "no yes yes"},
		{"s = 2\"a\" \"a\"\n", "yes yes yes"},
		// A wildcard overlaps the tokens that it does not exclude.
		{"grammar G; s : (A | ~A) EOF ; A : 'a' ;", "yes yes yes"},
		{"grammar G; s : (A | ~B) EOF ; A : 'a' ; B : 'b' ;", "no no no"},
		{"grammar G; s : ~A | ~B ; A : 'a' ; B : 'b' ;", "no no no"},
		// Characters overlap.
		{`s ::= "a" | [a-z]`, "no no no"},
		{`s ::= "a" | c - "a"  c ::= [a-z]`, "yes yes yes"},
		{"s ::= 'if' | IF  IF ::= 'if'\n%token IF", "no no no"},
		{"%left '+'\n%left '*'\ne ::= e ('+' | '*') e | 'n'", "no yes yes"},
		{"%left '+'\ne ::= e ('+' | '*') e | 'n'", "no no no"},
		{"%%\ns : 'a' 'b' | {} 'a' 'c' ;", "no no no"},
		{"%token END 0\n%%\ns : 'a' | 'a' END ;", "no no no"},
	} {
		_, r := analyse(t, c.text)
		if got := fmt.Sprint(r.LL.Verdict, " ", r.LALR.Verdict, " ", r.LR.Verdict); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestAnInputSpellsItsTokens(t *testing.T) {
	_, r := analyse(t, `s ::= "let" name e  e ::= e "+" e | number  name ::= [A-Z] [a-z]*  number ::= [1-9]+`, grammar.Tokens())
	if c := r.LALR.Conflicts[0]; *c.Input != "let A 1 + 1" || c.Next != "+" {
		t.Errorf("%q %+v", *c.Input, c)
	}
}

func TestAnInputMayBeTooLongToWrite(t *testing.T) {
	text := `s ::= r0 ("a" | "a")  r40 ::= "x"`
	for i := range 40 {
		text += fmt.Sprintf("  r%d ::= r%d r%[2]d", i, i+1)
	}
	if _, r := analyse(t, text); r.LL.Conflicts[0].Input != nil || r.LALR.Conflicts[0].Input != nil || r.LR.Verdict != lookahead.No {
		t.Errorf("%+v", r)
	}
}

var counted = regexp.MustCompile(`(\d+) (shift|reduce)/reduce conflict`)

// bison returns its numbers of shift/reduce and reduce/reduce conflicts.
func bison(t *testing.T, text, automaton string) (counts [2]int) {
	t.Helper()
	if _, err := exec.LookPath("bison"); err != nil {
		t.Skip("bison is not installed")
	}
	command := exec.Command("bison", "-fsyntax-only", "-Wnone", "-Wconflicts-sr", "-Wconflicts-rr", "-Flr.type="+automaton, "g.y")
	command.Dir, command.Env = t.TempDir(), append(os.Environ(), "LC_ALL=C")
	if err := os.WriteFile(filepath.Join(command.Dir, "g.y"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	messages, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("bison says %s of\n%s", messages, text)
	}
	for _, m := range counted.FindAllStringSubmatch(string(messages), -1) {
		counts[map[string]int{"reduce": 1}[m[2]]], _ = strconv.Atoi(m[1])
	}
	return counts
}

// checkAgainstBison also has the parser confirm that each input can go on, where no precedence is in the way.
func checkAgainstBison(t *testing.T, name, text string, canonical bool) *lookahead.Report {
	t.Helper()
	g, r := analyse(t, text)
	if r == nil {
		return nil
	}
	if got, want := [2]int{r.LALR.ShiftReduce, r.LALR.ReduceReduce}, bison(t, text, "lalr"); got != want {
		t.Errorf("%s: %v conflicts, and bison has %v", name, got, want)
	}
	// Bison's canonical automaton can lose conflicts where some rules are useless.
	canonical = canonical && len(r.Rules) == len(g.Rules())
	if canonical && r.LR.Verdict == lookahead.Yes != (bison(t, text, "canonical-lr") == [2]int{}) {
		t.Errorf("%s: LR(1) is %s, and not for bison", name, r.LR.Verdict)
	}
	for _, c := range append(r.LL.Conflicts, r.LALR.Conflicts...) {
		if r.LALR.Settled > 0 || c.InLR == lookahead.No {
			continue
		}
		next, err := g.Parser().Complete(*c.Input + " " + c.Next + " ")
		if err != nil || next.Status == nd.StatusWrong || c.Next == "" && next.Status != nd.StatusComplete {
			t.Errorf("%s: %q and then %q is %s (%v)", name, *c.Input, c.Next, next.Status, err)
		}
	}
	return r
}

func randomYacc(r *rand.Rand) string {
	pick := func(words string) string { all := strings.Fields(words); return all[r.IntN(len(all))] }
	text := ""
	for _, operator := range []string{"'a'", "'b'", "'c'"}[:r.IntN(2)*r.IntN(4)] {
		text += pick("%left %right %nonassoc %precedence") + " " + operator + "\n"
	}
	text += "%%\n"
	for _, head := range []string{"s", "t", "u"} {
		alternatives := make([]string, 1+r.IntN(3))
		for i := range alternatives {
			for range r.IntN(5) {
				alternatives[i] += " " + pick("s t u t u 'a' 'b' 'c' 'd' 'a' 'b' 'c' 'd' {}")
			}
			if r.IntN(10) == 0 {
				alternatives[i] += " %prec 'a'"
			}
		}
		text += head + " :" + strings.Join(alternatives, " |") + " ;\n"
	}
	return text
}

func TestConflictsAreBisons(t *testing.T) {
	r, verdicts := rand.New(rand.NewPCG(1, 2)), map[lookahead.Verdict]int{}
	for range 300 {
		text := randomYacc(r)
		if report := checkAgainstBison(t, text, text, true); report != nil {
			verdicts[report.LALR.Verdict]++
		}
	}
	if verdicts[lookahead.Yes] < 50 || verdicts[lookahead.No] < 50 {
		t.Errorf("too few of a kind: %v", verdicts)
	}
}

func TestPublishedGrammarsHaveBisonsConflicts(t *testing.T) {
	for _, path := range corpora.Glob(t, "yacc/*.y") {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		checkAgainstBison(t, path, string(data), len(data) < 10_000)
	}
}
