package grammar_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// bracketings shows each parse in order, with brackets around each node of several children.
func bracketings(t *testing.T, g *grammar.Grammar, input string) string {
	t.Helper()
	var show func(grammar.Tree) string
	show = func(tree grammar.Tree) (text string) {
		children := tree.Children()
		for _, child := range children {
			text += show(child)
		}
		if len(children) > 1 {
			return "(" + text + ")"
		} else if len(children) == 0 {
			return tree.Text()
		}
		return text
	}
	var all []string
	for result, err := range nd.Just(g.Parser()).Results(input) {
		if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
			return fmt.Sprint("error at ", mistake.Offset)
		} else if err != nil {
			t.Fatal(err)
		}
		all = append(all, show(result.Value))
	}
	return strings.Join(all, " ")
}

func TestPrecedenceGoesThroughWhatYaccDoesNotHave(t *testing.T) {
	const sums = "%left \"+\" \"-\"\n%left \"*\"\n"
	for _, c := range [][3]string{
		{sums + `e ::= e ("+" | "*" | "-") e | [0-9]`, "1-2*3+4", "((1-(2*3))+4)"},
		{sums + `e ::= e "+" !"+" e | e "*" e | [0-9]`, "1+2*3+4", "((1+(2*3))+4)"},
		{sums + `e ::= e &"+" "+" e | [0-9]`, "1+2+3", "((1+2)+3)"},
		{sums + `list ::= e (";" e)*  e ::= e "+" e | "[" e* "]" | [0-9]`, "1+2+3;[4+5+6]", "(((1+2)+3);([((4+5)+6)]))"},
		{sums + `e ::= infix<"+"> | infix<"*"> | [0-9]  infix<op> ::= e op e`, "1+2*3+4", "((1+(2*3))+4)"},
		{sums + "%token e\n" + `s ::= e  e ::= e "+" e | [0-9]`, "1+2+3", "((1+2)+3)"},
		{sums + "%token n\n" + `e ::= e "-" e | n  n ::= "-"? [0-9]`, "1--2-3", "((1-(-2))-3)"},
		{"%token power\n%right power\n" + `e ::= e power e | [0-9]  power ::= [\^~]`, "1^2~3", "(1^(2~3))"},
		{"%nonassoc \"t\"\n%nonassoc \"e\"\n" + `s ::= "t" s ("e" s)? | "x"`, "tttxexex", "(t(t(txex)ex))"},
		{"%left \"<\"\n%right \"<<\"\n" + `e ::= e "<" e | e "<<" e | [0-9]`, "1<2<<3<<4<5", "((1<(2<<(3<<4)))<5)"},
		// What nothing settles stays, in the order that it has without the declarations.
		{sums + `e ::= e "+" e | e "/" e | [0-9]`, "1/2/3", "((1/2)/3) (1/(2/3))"},
		{sums + `s ::= a ("+" | "++") a  a ::= "x" | "x+" | "+x"`, "x+++x", "(x+++x) (x+++x) (x+++x)"},
		{"%nonassoc \"<\"\n" + `e ::= e "<" e | [a-z]`, "a<b<c", "error at 3"},
	} {
		if got := bracketings(t, mustRead(t, "g.ebnf", c[0]), c[1]); got != c[2] {
			t.Errorf("%s\non %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

const comparisons = "%token N\n%nonassoc '<'\n%left '+'\n%%\nlist : %empty | list e ';' ;\ne : e '<' e | e '+' e | '(' e ')' | N | '[' {} ']' ;\n"

// The words go through the LALR(1) table, unless an engine is forced.
func TestATableGivesTheTreesAndErrorsThatTheEnginesDo(t *testing.T) {
	p := mustRead(t, "g.y", comparisons).WordParser()
	onChart := nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force = engine.UseChart }))
	describe := func(input string, opts ...nd.RunOption) (all []string) {
		tree, err := p.First(grammar.SplitWords(input), opts...)
		for depth, node := range tree.Walk() {
			all = append(all, fmt.Sprint(depth, node.Rule(), node.Alternative(), node.Span(), len(node.Children())))
		}
		return append(all, fmt.Sprint(err))
	}
	for _, input := range []string{"", " N ;", "N + ( [ ] < N ) + N ;  N ;", "N < N < N ;", "N + ;", "( N ;", "N N", "N + N", "N ? ;", strings.Repeat("N + ", 200) + "N ;"} {
		if got, want := describe(input), describe(input, onChart); !slices.Equal(got, want) {
			t.Errorf("%q:\n got %q\nwant %q", input, got, want)
		}
	}
	if _, err := p.First(grammar.SplitWords("N < N < N ;")); err == nil || !strings.Contains(err.Error(), `1:7: "<" is non-associative`) {
		t.Errorf("got %v", err)
	}
}

func TestATableTakesFewStepsAWordAndKeepsToTheLimits(t *testing.T) {
	p := mustRead(t, "g.y", comparisons).WordParser()
	long := strings.Repeat("N + N < ( N ) ; ", 10_000)
	for _, input := range []string{long, long + "?"} {
		_, err := p.Unique(grammar.SplitWords(input), nd.MaxSteps(12*80_000))
		if _, refused := errors.AsType[*nd.SyntaxError](err); refused != (input != long) || !refused && err != nil {
			t.Errorf("got %.200v", err)
		}
	}
	deep := grammar.SplitWords(strings.Repeat("( ", 100_000))
	for name, limit := range map[string]nd.RunOption{"MaxDepth": nd.MaxDepth(100), "MaxSteps": nd.MaxSteps(1000), "MaxMemory": nd.MaxMemory(1 << 20)} {
		_, err := p.First(deep, limit)
		if e, ok := errors.AsType[*nd.LimitError](err); !ok || e.Limit != name {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func TestATableThatWouldReduceForEverRefuses(t *testing.T) {
	g := mustRead(t, "g.y", "%left A\n%left B\n%%\ns : e s A | A ;\ne : %prec B ;\n")
	if trees, offset := sortedTrees(t, g.WordParser(), grammar.SplitWords("A")); trees != nil || offset != 0 {
		t.Errorf("got %q, and an error at %d", trees, offset)
	}
}

func TestYaccIsReadAsBisonReadsIt(t *testing.T) {
	for _, c := range []struct{ text, input, trees, doubt string }{
		{"%token A, B\n%< '+'\n%%\ne : e '+' e | A ;", "A + A + A", "((A+A)+A)", ""},
		{"%token <std::function<auto() -> a<b<c<d>>>>> A\n#line 3 \"x.y\"\n%%\ne[ v ] : A[ a ] <int>{} A ;", "A A", "(AA)", ""},
		{"%{ /* %} */ char c = '\"'; %}\n%token A END 0 \"end of file\"\n%%\ns : A \"end of file\" ;", "A END", "(AEND)", ""},
		{"%token A END 0\n%%\ns : A END A ;", "A END A", "error at 6", ""},
		{"%no_default_prec\n%default-prec\n%left P\n%token N\n%%\ne : e P e | N ;", "N P N P N", "((NPN)PN)", ""},
		{"%glr-parser\n%token A\n%%\ns : A %dprec 1 | t %dprec 2 ;\nt : A ;", "A", "A A", "%dprec is not applied"},
		{"%token A\n%%\ns : A %merge <both> ;", "A", "A", "%merge is not applied"},
		{"%token A\n%%\ns : %?{ old } A ;", "A", "A", "a predicate counts as true"},
		{"%define lr.type ielr\n%token A\n%%\ns : A ;", "A", "A", "LALR(1) automaton all the same"},
		{"%start s t\n%token A\n%%\nt : A A ;\ns : A ;", "A", "A", "only the first of these start rules"},
		{"%lefft A\n%token A\n%%\ns : A ;", "A", "A", "%lefft is not one of bison's"},
	} {
		g := mustRead(t, "g.y", c.text)
		doubts := fmt.Sprint(g.Warnings())
		if got := bracketings(t, g, c.input); got != c.trees || !strings.Contains(doubts, c.doubt) || c.doubt == "" && doubts != "[]" {
			t.Errorf("%s\ngot %s and %s", c.text, got, doubts)
		}
	}
}

// Each level is a rule that begins with all the tighter ones.
func TestManyLevelsTakeFewStepsAByte(t *testing.T) {
	text, sum := "", "1"
	arms := []string{`"(" e ")"`, `[0-9]`}
	for i, operator := range strings.Fields("= ? || && | ^ & == < << + *") {
		text += fmt.Sprintf("%s %q\n", []string{"%nonassoc", "%right", "%left", "%left"}[i%4], operator)
		arms, sum = append(arms, fmt.Sprintf("e %q e", operator)), "("+sum+")"+operator+"2*3"
	}
	p := mustRead(t, "g.ebnf", text+`list ::= (e ";")*  e ::= `+strings.Join(arms, " | ")).Parser()
	for _, ending := range []string{"", "!"} {
		input, steps := strings.Repeat(sum+";", 500)+ending, 0
		_, err := p.Unique(input, nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tally = func(n int) { steps += n } })))
		if (err == nil) != (ending == "") || steps > 40*len(input) {
			t.Errorf("%d steps a byte, and %.100v", steps/len(input), err)
		}
	}
}
