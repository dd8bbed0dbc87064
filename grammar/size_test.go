package grammar_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

const padded = `
list ::= ws "[" ws (item ("," item)*)? "]" ws
item ::= list | word
word ::= letter+
letter ::= [a-z]
ws ::= " "*`

func TestLocalAmbiguityCostsLittleOnALargeInput(t *testing.T) {
	testsize.OnlyFull(t, "it takes seconds, and its limits are for a large input")
	const items = 50_000
	g, text := read(t, padded), "["+strings.Repeat("[  [ab]],", items)+"c]"
	limits := []nd.RunOption{nd.MaxSteps(40 * len(text)), nd.MaxMemory(60 * len(text))}
	forest, err := g.Parser().Forest(text, limits...)
	if err != nil {
		t.Fatal(err)
	}
	count, _ := forest.Count()
	if count.Cmp(new(big.Int).Exp(big.NewInt(3), big.NewInt(items), nil)) != 0 {
		t.Errorf("the count has %d bits", count.BitLen())
	}
	// The digits of an index, in base 3, are how many blanks each inner list has taken.
	k := new(big.Int).Div(count, big.NewInt(7))
	tree, err := forest.Nth(k)
	var digits []byte
	for depth, node := range tree.Walk() {
		if depth == 4 && node.Rule() == "list" {
			digits = append(digits, byte('0'+len(node.Children()[0].Text())))
		}
	}
	if got := strings.TrimLeft(string(digits), "0"); err != nil || got != k.Text(3) {
		t.Errorf("got %.20s, %v; want %.20s", got, err, k.Text(3))
	}
	if _, err := forest.Ambiguities(); !isLimit(err, "MaxMemory") { // for the readings
		t.Errorf("got %v", err)
	}
	forest, _ = g.Parser().Forest(text, limits[0])
	if found, err := forest.Ambiguities(); err != nil || len(found) != items || found[1].Span != (nd.Span{Start: 10, End: 18}) {
		t.Errorf("%d ambiguities, %v", len(found), err)
	}
}

func TestATreeIsAFewAllocationsAndCountsAsMemory(t *testing.T) {
	p, text := read(t, padded).Parser(), "["+strings.Repeat("[ abcdefgh],", 20_000)+"c]"
	nodes := 0
	if allocations := testing.AllocsPerRun(1, func() {
		tree, _ := p.First(text)
		nodes = 0
		for range tree.Walk() {
			nodes++
		}
	}); allocations > 2000 || nodes != 20_000*27+10 {
		t.Errorf("%v allocations for %d nodes", allocations, nodes)
	}
	empties := read(t, "a ::= b b b b b b b b\nb ::= c\nc ::= d\nd ::= e\ne ::= ''\ns ::= (a 'x')*", grammar.Start("s")).Parser()
	const length = 20_000 // each x takes 70 bytes of trace, and 210 of tree
	if _, err := empties.First(strings.Repeat("x", length), nd.MaxMemory(200*length)); !isLimit(err, "MaxMemory") {
		t.Errorf("got %v", err)
	}
	if _, err := empties.Forest(strings.Repeat("x", length), nd.MaxMemory(200*length)); err != nil {
		t.Errorf("with the trace alone: %v", err)
	}
}

func isLimit(err error, name string) bool {
	limit, ok := errors.AsType[*nd.LimitError](err)
	return ok && limit.Limit == name
}

func TestALongListOfChildrenIsUnpackedOnce(t *testing.T) {
	tree, _ := read(t, `s ::= [a-z]*`).Parser().First(strings.Repeat("a", 1000))
	if allocations := testing.AllocsPerRun(1, func() {
		for i := range tree.Children() {
			if span := tree.Children()[i].Span(); span.Start != i {
				t.Fatal(i, span)
			}
		}
	}); allocations > 3000 { // half what it takes each time; the race detector has a pool drop one in four
		t.Errorf("%v allocations", allocations)
	}
}

// Lengths from 255 on, and the values of plugs, have places of their own.
func TestWalkAndChildrenSeeTheSameTree(t *testing.T) {
	inner := read(t, `n ::= [0-9]+`).Parser()
	g := read(t, `s ::= (a | plug | e ";")*  a ::= b  b ::= /x+/ | "(" s ")"  e ::= ""`, grammar.Plug("plug", nd.Determ(inner)))
	var pieces []string
	for _, n := range []int{1, 254, 255, 256, 70_000} {
		pieces = append(pieces, "("+strings.Repeat("x", n)+")", strings.Repeat("7", n), ";")
	}
	text := strings.Join(pieces, "")
	trees, err := nd.ListOf(g.Parser(), nd.Symbol('|')).First(text + "|" + text)
	if err != nil || len(trees) != 2 {
		t.Fatal(err)
	}
	describe := func(depth int, node grammar.Tree) string {
		v, _ := grammar.Value[grammar.Tree](node)
		if (node.Rule() == "plug") != (v.Rule() == "n") || v.Rule() == "n" && (v.Span() != node.Span() || len(v.Children()) != len(node.Text())) {
			t.Errorf("the value of %s at %v is at %v", node.Rule(), node.Span(), v.Span())
		}
		return fmt.Sprint(depth, node.Rule(), node.Alternative(), node.Span())
	}
	for _, tree := range trees {
		var walked, descended []string
		var leaves strings.Builder
		for depth, node := range tree.Walk() {
			walked = append(walked, describe(depth, node))
		}
		var descend func(int, grammar.Tree)
		descend = func(depth int, node grammar.Tree) {
			descended = append(descended, describe(depth, node))
			if len(node.Children()) == 0 {
				leaves.WriteString(node.Text())
			}
			for _, child := range node.Children() {
				descend(depth+1, child)
			}
		}
		descend(0, tree)
		if !slices.Equal(walked, descended) || len(walked) != 1+5*11 || leaves.String() != text {
			t.Errorf("walked %q\ndescended %q", walked, descended)
		}
	}
}

// expression draws one that reads the same as EBNF, once its letters are
// quoted, and as a regular expression.
func expression(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"a", "b", "é", "[ab]", "[aé]", "[^a]"}[r.IntN(6)]
	}
	x, y := expression(r, depth-1), expression(r, r.IntN(depth))
	return []string{"(" + x + ")*", "(" + x + "|" + y + ")", x + y, x + y, "(" + x + ")?", "([^z])*" + y + "([^z])*"}[r.IntN(6)]
}

func TestAnExceptionRemovesJustTheTextsThatItMatches(t *testing.T) {
	quoted := func(e string) string {
		return regexp.MustCompile(`\[.*?\]|[abé]`).ReplaceAllStringFunc(e, func(s string) string {
			if s[0] == '[' {
				return s + " "
			}
			return `"` + s + `" `
		})
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		a, b := expression(r, 1+r.IntN(2)), expression(r, 1+r.IntN(2))
		rules := "\nkept ::= " + quoted(a) + "\nrest ::= [^z]*"
		with := read(t, "s ::= (kept - ("+quoted(b)+")) rest"+rules, grammar.Notation("w3c")).Parser()
		excluded := regexp.MustCompile("^(?:" + b + ")$")
		reference := nd.Filter(read(t, "s ::= kept rest"+rules, grammar.Notation("w3c")).Parser(), func(s grammar.Tree) bool {
			return !excluded.MatchString(s.Children()[0].Text())
		})
		for range 4 {
			text := ""
			for range r.IntN(6) {
				text += []string{"a", "b", "é", "\xff"}[r.IntN(4)]
			}
			want, _ := reference.Parse(text)
			for _, force := range []engine.Force{engine.Auto, engine.UseMachine, engine.UseChart, engine.UseLattice} {
				got, _ := with.Parse(text, nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force = force })))
				if fmt.Sprint(got) != fmt.Sprint(want) {
					t.Fatalf("%s - %s on %q, engine %d:\n got %v\nwant %v", a, b, text, force, got, want)
				}
			}
		}
	}
}

func TestAnythingButTheCloserIsLinearAndBlamesTheMistake(t *testing.T) {
	p := read(t, `s ::= (note | [a-z])*  note ::= "<?" (c* - (c* "?>" c*)) "?>"  c ::= [^#x0]`).Parser()
	text := strings.Repeat("ab<? a ? b > c ?>", 10_000)
	linear := nd.MaxSteps(40 * len(text))
	if tree, err := p.Unique(text, linear); err != nil || len(tree.Children()) != 30_000 {
		t.Errorf("got %d children, %v", len(tree.Children()), err)
	}
	_, err := p.First("<?a?>!"+text, linear)
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); !ok || mistake.Offset != 5 {
		t.Errorf("got %.200v", err)
	}
	_, err = read(t, `s ::= [^<]* - ([^<]* "]]>" [^<]*)`).Parser().First("x]]>y")
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); !ok || mistake.Offset != 3 || mistake.Found != ">" || mistake.Expected != nil {
		t.Errorf("got %v", err)
	}
}

func TestAnExceptionRunsWithinTheLimits(t *testing.T) {
	p, text := read(t, `s ::= a - b  a ::= "a"*  b ::= c "x"  c ::= c c | "a"`).Parser(), strings.Repeat("a", 900)
	if _, err := p.First(text, nd.MaxSteps(100_000)); !isLimit(err, "MaxSteps") || !strings.Contains(err.Error(), "100000") {
		t.Errorf("got %v", err)
	}
	if _, err := p.First(text, nd.MaxMemory(1<<20)); !isLimit(err, "MaxMemory") {
		t.Errorf("got %v", err)
	}
	if _, err := p.First(text, nd.Context(&expiring{t.Context(), 100})); err != context.DeadlineExceeded {
		t.Errorf("got %v", err)
	}
}

// An expiring context ends once it has been asked so many times.
type expiring struct {
	context.Context
	left int
}

func (c *expiring) Err() error {
	c.left--
	if c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}
