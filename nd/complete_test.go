package nd_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/cliffs"
	sql "github.com/ambi/ambi/examples/sql/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

func ExampleParser_Complete() {
	value := nd.Fix("value", func(value nd.Text[string]) nd.Text[string] {
		return nd.AnyOf(nd.Keyword("true"), nd.Keyword("top"), nd.Natural(), nd.Parenthesized(nd.CommaList(value)))
	})
	for _, prefix := range []string{"(1, t", "(1 ", "(1)", "(1 2"} {
		c, _ := nd.Layout(nd.Space(), value).Complete(prefix)
		fmt.Printf("%q is %s\n", prefix, c.Status)
		for _, s := range c.Next {
			fmt.Println(" ", s.Text+s.Label, "at", s.Start, "in", s.Rules)
		}
	}
	// Output:
	// "(1, t" is unfinished
	//   top at 4 in [value value]
	//   true at 4 in [value value]
	// "(1 " is unfinished
	//   ) at 3 in [value]
	//   , at 3 in [value]
	// "(1)" is complete
	// "(1 2" is wrong
}

func ExampleCompleter() {
	command := nd.Layout(nd.Space(), nd.Seq(nd.Keyword("go"), nd.Alt(nd.Keyword("north"), nd.Keyword("south"))))
	editor := command.Completer()
	editor.Feed("go nor")
	c, _ := editor.Complete()
	fmt.Println(c.Next[0].Text)

	editor.Truncate(3)
	editor.Feed("s")
	c, _ = editor.Complete()
	fmt.Println(c.Next[0].Text)
	// Output:
	// north
	// south
}

func TestCompletionAroundWhatIsNotContextFree(t *testing.T) {
	tag := nd.Between(nd.Symbol('<'), nd.Label(nd.Regexp("[a-z]+"), "tag"), nd.Symbol('>'))
	element := nd.Bind(tag, func(name string) nd.Text[string] { return nd.Token("</" + name + ">") })
	octet := nd.Matched(nd.Left(nd.Filter(nd.Natural(), func(n int) bool { return n < 256 }), nd.Symbol('.')))
	notB := nd.Right(nd.Not(nd.Token("b")), nd.Alt(nd.Token("a"), nd.Token("b")))
	for _, c := range []struct {
		p            nd.Text[string]
		prefix, want string
	}{
		{element, "<b>", "unfinished </b>@3"},
		{element, "<b></", "unfinished </b>@3"},
		{element, "<b></i", "wrong"},
		{nd.Bind(nd.Greedy(letterA), func(as []string) nd.Text[string] {
			if len(as) > 0 {
				return nd.Fail[string, string]()
			}
			return nd.Token("b")
		}), "", "unfinished a@0 b@0"},
		{octet, "25.", "complete"},
		{octet, "256.", "wrong"},
		{notB, "", "unfinished a@0"},
		{nd.Matched(cliffs.Typedefs(true)), "typedef int t; t * x; ?", "wrong"},
	} {
		completion, err := c.p.Complete(c.prefix)
		got := string(completion.Status)
		for _, s := range completion.Next {
			got += fmt.Sprintf(" %s%s@%d", s.Text, s.Label, s.Start)
		}
		if got != c.want || err != nil {
			t.Errorf("%q: got %s, %v; want %s", c.prefix, got, err, c.want)
		}
	}
}

func TestAKeystrokeCostsTheSameAfterAnyLength(t *testing.T) {
	for _, c := range append(cliffs.All(), blockCliff(), cliffs.Cliff{Name: "sql", Parser: cliffs.Length(sql.Script), Item: "select a, f(b) from t; -- c\n"}) {
		// The first two are undecided from their start, and every word of the last would be suggested.
		if c.Name == "InfixNone" || c.Name == "Bind" || c.Name == "vocabulary" {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			cost := func(items int) (steps int) {
				editor := c.Parser.Completer(nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tally = func(n int) { steps += n } })))
				text := c.Open + strings.Repeat(c.Item, items)
				editor.Feed(text)
				editor.Complete()
				steps = 0
				for range 2 { // the second time, after going back
					editor.Truncate(len(text))
					for _, r := range strings.Repeat(c.Item, 1+256/len(c.Item)) {
						editor.Feed(string(r))
						if got, err := editor.Complete(); got.Status == nd.StatusWrong || err != nil {
							t.Fatalf("got %s, %v", got.Status, err)
						}
					}
				}
				return steps
			}
			if early, late := cost(100), cost(1000); early == 0 || late > 2*early {
				t.Errorf("%d steps after 100 items, and %d after 1000", early, late)
			}
		})
	}
}

func TestCompletionWithinOneLongFilterOrBind(t *testing.T) {
	for _, c := range cliffs.All() {
		if c.Name != "InfixNone" && c.Name != "Bind" {
			continue
		}
		text, _ := c.Valid(map[string]int{"InfixNone": 20_000, "Bind": 600}[c.Name])
		for text, want := range map[string]nd.Status{text: nd.StatusComplete, strings.TrimSuffix(text, c.Close): nd.StatusUnfinished, text + "?": nd.StatusWrong} {
			if got, err := c.Parser.Complete(text, nd.MaxSteps(10_000_000)); got.Status != want || err != nil {
				t.Errorf("%s: got %s, %v; want %s", c.Name, got.Status, err, want)
			}
		}
		if got, _ := c.Parser.Complete(strings.Replace(text, "1;", "1=1=1;", 1)); c.Name == "InfixNone" && got.Status == nd.StatusComplete {
			t.Error("what the table refuses is called complete")
		}
	}
}

func TestCompletionKeepsToItsLimits(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	text := strings.Repeat("a", 300)
	if _, err := catalan.Complete(text, nd.Context(stopped)); !errors.Is(err, context.Canceled) {
		t.Errorf("with a context that is done: %v", err)
	}
	for limit, option := range map[string]nd.RunOption{"MaxSteps": nd.MaxSteps(1000), "MaxInput": nd.MaxInput(10), "MaxMemory": nd.MaxMemory(10_000)} {
		if got := limitOf(errorOf(catalan.Complete(text, option))); got != limit {
			t.Errorf("got %q, want %s", got, limit)
		}
	}
	as[*nd.GrammarError](t, errorOf(nd.Regexp("(").Complete("")))
}

func TestWhatABindOnlyLooksAtIsSuggested(t *testing.T) {
	looks := nd.Bind(nd.Peek(nd.Token("ba")), func(string) nd.Text[int] { return nd.Succeed[string](0) })
	for _, prefix := range []string{"", "b"} {
		got, err := nd.Seq(looks, nd.Repeat(nd.OneOf("ab"), 2, 2)).Complete(prefix)
		if err != nil || len(got.Next) != 1 || got.Next[0].Text != "ba" || got.Next[0].Start != 0 {
			t.Errorf("after %q: %v, %v", prefix, got, err)
		}
	}
}
