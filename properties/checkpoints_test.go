package properties

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ambi/ambi/det"
	json "github.com/ambi/ambi/examples/json/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// checkpointsDiffer compares Partial, taking checkpoints very often, with the
// plain way, in which every run begins at the start.
func checkpointsDiffer[T any](p nd.Text[T], input string) string {
	outcome := func(interval int) string {
		v, mistakes, err := p.Partial(input, nd.RunOption(typed.NewOption(func(o *engine.Options) { o.CheckpointInterval = interval })))
		return fmt.Sprint(v, mistakes, err)
	}
	want := outcome(-1)
	for _, interval := range []int{1, 7} {
		if got := outcome(interval); got != want {
			return fmt.Sprintf("on %q, every %d bytes: got\n%s\nwant\n%s", input, interval, got, want)
		}
	}
	return ""
}

func TestCheckpointsChangeNothingForAnyStatement(t *testing.T) {
	suits := func(c model.Case) bool { return affordable(lenient(c)) }
	check(t, 150, cases(model.Wide.With(model.Recover, model.Recover), 1, suits), func(c model.Case) string {
		half := len([]rune(c.Input)) / 2
		input := strings.Repeat(strings.Join([]string{c.Input, string([]rune(c.Input)[:half]), c.Input, "?" + c.Input, ""}, ";"), 2)
		skip := nd.As(nd.Left(nd.Until(nd.Symbol(';')), nd.Symbol(';')), "bad")
		list := nd.Many(nd.Recover(nd.Left(model.Text.Builder(c)(c.Parsers[0]), nd.Symbol(';')), skip))
		return checkpointsDiffer(nd.Alt(list, nd.Determ(list)), input) + checkpointsDiffer(list, input) + checkpointsDiffer(nd.Determ(list), input)
	})
}

func TestCheckpointsChangeNothingInNestedInput(t *testing.T) {
	name, semicolon := nd.Name(`[a-z]+`, "if", "else"), nd.Symbol(';')
	sum := nd.Fix("sum", func(sum parser) parser {
		return nd.AnyOf(nd.Seq(sum, nd.Right(nd.Symbol('+'), name)), name, nd.Natural(), nd.Regexp(`"[^"\n]*"`))
	})
	block := func(statement parser) parser {
		return nd.Map(nd.Between(nd.Symbol('{'), nd.Many(statement), nd.Symbol('}')), func(s []string) string { return fmt.Sprint(s) })
	}
	program := func(choose func(parser) parser) nd.Text[[]string] {
		return nd.Layout(nd.AnyOf(nd.Space(), nd.BlockComment("/*", "*/")), nd.Many(nd.Fix("statement", func(statement parser) parser {
			then := nd.Right(nd.Seq(nd.Keyword("if"), sum), block(statement))
			return choose(nd.Recover(nd.Alt(
				nd.Left(then, nd.Right(nd.Keyword("else"), block(statement))), then,
				nd.Between(nd.Seq(name, nd.Symbol('=')), nd.Recover(sum, nd.As(nd.Until(nd.OneOf(";}")), "?")), semicolon),
			), nd.As(nd.Left(nd.Until(nd.OneOf(";}")), semicolon), "??")))
		})))
	}
	all, first := program(func(p parser) parser { return p }), det.From(program(nd.Determ)).ND()
	r := rand.New(rand.NewPCG(uint64(*seed), 0))
	mistaken := func(text string) string {
		const slips = `?;,{}[]" a1/*`
		for range 1 + r.IntN(4) {
			at := r.IntN(len(text))
			text = text[:at] + slips[r.IntN(len(slips)):][:r.IntN(2)] + text[at+r.IntN(2):]
		}
		return text
	}
	for range scaled(100) {
		code := mistaken(strings.Repeat("a = b + c; if x { y = 1; /* z */ if y { z = \"s\"; } } else { w = 2; }\n", 3))
		data := mistaken(`[{"a": [1, 2.5, {"b": null}], "c": "d"}, [[true], []], {"e": {"f": [3, "g", 4]}}, 5]`)
		if fault := checkpointsDiffer(all, code) + checkpointsDiffer(first, code) +
			checkpointsDiffer(json.JSON, data) + checkpointsDiffer(json.Deterministic.ND(), data); fault != "" {
			t.Fatal(fault)
		}
	}
}
