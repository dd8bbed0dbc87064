package properties

import (
	"cmp"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

func TestWithinAndBlanksHaveTheTextbooksList(t *testing.T) {
	v := model.Wide.WithLayout().With(model.Within, model.Within, model.Within).And(slices.Repeat([]*model.Term{model.New(model.Skipped)}, 6)...)
	suits := func(c model.Case) bool {
		return c.Uses(model.Within, model.Skipped) && affordable(c)
	}
	check(t, 500, cases(v, 1, suits), textbookAgrees)
}

// An indented text is lines, each a letter with or without a colon, or a comment, or nothing.
type indented struct {
	lines []string
	end   string
}

func (x indented) Smaller() (all []indented) {
	for i := range x.lines {
		all = append(all, indented{slices.Delete(slices.Clone(x.lines), i, i+1), x.end})
	}
	return all
}

func randomIndented(r *rand.Rand) indented {
	pick := func(from ...string) string { return from[r.Intn(len(from))] }
	x, levels := indented{end: pick("\n", "\r\n", "\r")}, []string{""}
	for range 1 + r.Intn(9) {
		indent, text := levels[len(levels)-1], pick("a", "b", "c:", "d :")
		if r.Intn(12) == 0 {
			indent = pick("", " ", "  ", "\t")
		}
		x.lines = append(x.lines, indent+text+pick("", "", " ", " # x:"))
		if strings.HasSuffix(text, ":") {
			levels = append(levels, indent+pick(" ", "  ", "\t"))
		} else {
			levels = levels[:1+r.Intn(len(levels))]
		}
		if r.Intn(4) == 0 {
			x.lines = append(x.lines, pick("", "   ", "# y", "     # z"))
		}
	}
	x.lines = append(x.lines, levels[len(levels)-1]+"e")
	if r.Intn(2) == 0 {
		x.lines = append(x.lines, "")
	}
	return x
}

// byStack reads x as Python's tokenizer would, with a stack of indentations.
func (x indented) byStack() (trees []string) {
	var tree string
	var levels []string
	opened := true
	for _, line := range x.lines {
		line, _, _ = strings.Cut(line, "#")
		text := strings.TrimSpace(line)
		if text == "" {
			continue
		}
		indent := line[:strings.Index(line, text)]
		switch level := slices.Index(levels, indent); {
		case opened && level < 0 && (levels == nil || strings.HasPrefix(indent, levels[len(levels)-1])):
			levels, tree = append(levels, indent), tree+"["
		case !opened && level >= 0:
			levels, tree = levels[:level+1], tree+strings.Repeat("]", len(levels)-1-level)+" "
		default:
			return nil
		}
		tree, opened = tree+text[:1], strings.HasSuffix(text, ":")
	}
	if opened {
		return nil
	}
	return []string{tree + strings.Repeat("]", len(levels))}
}

func TestBlocksAreReadAsWithAStackOfIndentations(t *testing.T) {
	show := func(head string, body []string) string { return head + fmt.Sprint(body) }
	letter := nd.Regexp("[a-z]")
	block := nd.Map(nd.Block(nd.Fix("entry", func(entry parser) parser {
		return nd.Alt(letter, nd.Map2(letter, nd.Right(nd.Symbol(':'), nd.Block(entry)), show))
	})), func(body []string) string { return show("", body) })
	layouts := []parser{
		nd.Layout(nd.AnyOf(nd.Space(), nd.LineComment("#")), block),
		nd.Layout(nd.LineComment("#"), block),
		nd.Layout(nd.Regexp(`(\s|#[^\r\n]*)+`), block),
	}
	first := det.Layout(det.LineComment("#"), det.Block(det.Fix("entry", func(entry det.Text[string]) det.Text[string] {
		return det.Alt(det.Map2(det.From(letter), det.Right(det.Symbol(':'), det.Block(entry)), show), det.From(letter))
	})))
	layouts = append(layouts, nd.Map(first.ND(), func(body []string) string { return show("", body) }))
	check(t, 300, suitable(randomIndented, func(indented) bool { return true }), func(x indented) (fault string) {
		for i, p := range layouts {
			for _, e := range unmixed {
				got := complete(parse(model.Text, p, strings.Join(x.lines, x.end), e.option))
				fault = cmp.Or(fault, differ(fmt.Sprint("layout ", i, ", ", e.name), got, x.byStack()))
			}
		}
		return fault
	})
}

func TestCompletionFollowsIndentation(t *testing.T) {
	letter := nd.Regexp("[a-z]")
	p := nd.Layout(nd.LineComment("#"), nd.Matched(nd.Block(nd.Fix("entry", func(entry parser) parser {
		return nd.AnyOf(letter, nd.Seq(nd.Seq(letter, nd.Symbol(':')), nd.Block(entry)))
	}))))
	check(t, 20, suitable(randomIndented, func(x indented) bool { return x.byStack() != nil }), func(x indented) string {
		text := strings.Join(x.lines, x.end)
		text = strings.Repeat(text+x.end, 1+300/len(text)) // long enough for the completer to settle some
		completer := p.Completer()
		for end := 1; end <= len(text); end++ {
			completer.Feed(text[end-1 : end])
			got, err := completer.Complete()
			must(err)
			if _, err := p.First(text[:end]); got.Status == nd.StatusWrong || (got.Status == nd.StatusComplete) != (err == nil) {
				return fmt.Sprintf("%q is called %s, and parsing it gives: %v", text[:end], got.Status, err)
			}
		}
		completer.Feed("z\n z")
		if got, _ := completer.Complete(); got.Status != nd.StatusWrong {
			return fmt.Sprintf("a stray indentation is called %s", got.Status)
		}
		return ""
	})
}

// The lattice sees an inner layout that may match nothing as one leaf, which would hide its choices.
func TestReadingsWithinAnInnerLayoutAndAFilterAreToldApart(t *testing.T) {
	a, nothing := nd.Token("a"), nd.Succeed[string]("")
	p := nd.Layout(nd.Space(), nd.Filter(nd.Lexeme(nd.Alt(nothing, a, a, nothing)), func(string) bool { return true }))
	for _, e := range engines {
		for _, text := range []string{"", " a"} {
			f, err := p.Forest(text, e.option)
			must(err)
			if found, err := f.Ambiguities(); err != nil || len(found) != 1 || len(found[0].Readings) != 2 {
				t.Errorf("%s, on %q: %+v, %v", e.name, text, found, err)
			}
		}
	}
}
