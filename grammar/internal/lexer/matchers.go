package lexer

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
)

// A Matcher has one match at most at each place, which is not empty.
type Matcher struct {
	First *graph.Class                       // has the character that a match begins with
	Match func(in *graph.Input, pos int) int // returns its end, or -1
}

// firstBytes yields each byte that a match may begin with, and may yield more beyond ASCII.
func (m Matcher) firstBytes(yield func(byte) bool) {
	ranges := m.First.Ranges
	for b := range 256 {
		possible := b < utf8.RuneSelf && m.First.Has(rune(b)) || b >= utf8.RuneSelf && len(ranges) > 0 && ranges[len(ranges)-1].Hi >= utf8.RuneSelf
		if possible && !yield(byte(b)) {
			return
		}
	}
}

// MayBeginLike reports whether a match of m and one of other may have the same first byte.
func (m Matcher) MayBeginLike(other Matcher) bool {
	bytes := slices.Collect(other.firstBytes)
	return slices.ContainsFunc(slices.Collect(m.firstBytes), func(b byte) bool { return slices.Contains(bytes, b) })
}

// Literal matches text, in which each character may be any that cases gives for it.
func Literal(text string, cases func(rune) []graph.Range) Matcher {
	var classes []*graph.Class
	exact := true
	for _, r := range text {
		classes, exact = append(classes, graph.Union(cases(r)...)), exact && len(cases(r)) == 1
	}
	if exact {
		return Matcher{classes[0], func(in *graph.Input, pos int) int {
			if strings.HasPrefix(in.Text[pos:], text) {
				return pos + len(text)
			}
			in.SawEnd = in.SawEnd || strings.HasPrefix(text, in.Text[pos:])
			return -1
		}}
	}
	return Matcher{classes[0], func(in *graph.Input, pos int) int {
		for _, class := range classes {
			r, width := utf8.DecodeRuneInString(in.Text[pos:])
			if width == 0 || !class.Has(r) {
				in.SawEnd = in.SawEnd || width == 0
				return -1
			}
			pos += width
		}
		return pos
	}}
}

// Regular matches what an automaton does.
func Regular(a *automaton.Automaton) Matcher {
	var firsts []graph.Range
	a.Firsts(func(lo, hi rune) { firsts = append(firsts, graph.Range{Lo: lo, Hi: hi}) })
	return Matcher{graph.Union(firsts...), func(in *graph.Input, pos int) int {
		m := a.Match(in.Text, pos, &in.Scans)
		in.SawEnd = in.SawEnd || m.SawEnd
		if m.Pattern == automaton.None || m.End == pos {
			return -1
		}
		return m.End
	}}
}

// Longest matches the most that any node does, by a run of its own.
func Longest(node *graph.Node) (Matcher, error) {
	p, err := plan.Of(node, plan.Variant{})
	if err != nil {
		return Matcher{First: graph.Union()}, err
	}
	var firsts []graph.Range
	bytes := p.Root.First.Raw()
	for b := range 256 {
		if bytes.Has(b) && b < utf8.RuneSelf {
			firsts = append(firsts, graph.Range{Lo: rune(b), Hi: rune(b)})
		} else if bytes.Has(b) {
			firsts = append(firsts, graph.Range{Lo: utf8.RuneSelf, Hi: unicode.MaxRune})
		}
	}
	root := graph.New(graph.Seq, scan(shareScans), node, scan(noteEnd))
	return Matcher{graph.Union(firsts...), func(in *graph.Input, pos int) int {
		run := innerRun{outer: in}
		rest := graph.Input{Text: in.Text[pos:], Notes: &run}
		engine.Matches(in.Meter, root, &rest, len(rest.Text))
		in.SawEnd = in.SawEnd || rest.SawEnd
		if run.longest == 0 {
			return -1
		}
		return pos + run.longest
	}}, nil
}

// An innerRun is the notes of a run of Longest, whose input is the rest of outer.
type innerRun struct {
	outer   *graph.Input
	longest int
}

func scan(match func(in *graph.Input, pos int) int) *graph.Node {
	return graph.Detailed(graph.Scan, graph.Detail{Scan: match})
}

// shareScans matches nothing. Without it, a regular expression would read to the end
// of the input from each comment or string that is not closed.
func shareScans(in *graph.Input, pos int) int {
	outer := in.Notes.(*innerRun).outer
	in.Scans = outer.Scans.ForSuffixes(outer.Text)
	return pos
}

// noteEnd fails, so that the next end is looked for.
func noteEnd(in *graph.Input, pos int) int {
	run := in.Notes.(*innerRun)
	run.longest = max(run.longest, pos)
	return -1
}

// Bounded is m, but for a match that ends in the middle of a word.
func Bounded(m Matcher) Matcher {
	return Matcher{m.First, func(in *graph.Input, pos int) int {
		end := m.Match(in, pos)
		if end < 0 {
			return -1
		}
		last, _ := utf8.DecodeLastRuneInString(in.Text[:end])
		if !InWord(last) || in.Text[pos:end] == "_" {
			return end
		}
		in.SawEnd = in.SawEnd || end == len(in.Text)
		if next, _ := utf8.DecodeRuneInString(in.Text[end:]); InWord(next) {
			return -1
		}
		return end
	}}
}

// InWord reports whether r is a letter, a mark, a digit or an underscore.
func InWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// Before is m, but only for a match after which next matches too.
func Before(m Matcher, next *graph.Node) Matcher {
	follows := matchesAt(next)
	return Matcher{m.First, func(in *graph.Input, pos int) int {
		if end := m.Match(in, pos); end >= 0 && follows(in, end) {
			return end
		}
		return -1
	}}
}

// matchesAt returns a test of whether node has a match that begins at a place.
func matchesAt(node *graph.Node) func(in *graph.Input, pos int) bool {
	if node == nil {
		return func(*graph.Input, int) bool { return true }
	}
	rest := graph.Detailed(graph.Scan, graph.Detail{Scan: func(in *graph.Input, _ int) int { return len(in.Text) }})
	root := graph.New(graph.Seq, graph.New(graph.Drop, node), rest)
	return func(in *graph.Input, pos int) bool {
		in.SawEnd = in.SawEnd || pos == len(in.Text)
		return engine.Matches(in.Meter, root, &graph.Input{Text: in.Text[pos:]}, len(in.Text)-pos)
	}
}

// A Difference matches what its automaton does, where Next, if there is one, matches after that.
type Difference struct {
	Automaton *automaton.Difference
	Next      *graph.Node
}

// LongestDifference returns the Match of the most that any of arms matches.
func LongestDifference(arms []Difference) func(in *graph.Input, pos int) int {
	follows := make([]func(*graph.Input, int) bool, len(arms))
	for i, arm := range arms {
		follows[i] = matchesAt(arm.Next)
	}
	return func(in *graph.Input, pos int) int {
		longest := -1
		for i, arm := range arms {
			for _, end := range slices.Backward(endsOf(arm.Automaton, in, pos)) {
				if end > longest && follows[i](in, end) {
					longest = end
				}
			}
		}
		return longest
	}
}

// endsOf returns the ends of the matches of d at pos that are not empty, in order.
func endsOf(d *automaton.Difference, in *graph.Input, pos int) (ends []int) {
	for state := int32(automaton.Start); state != automaton.Dead; {
		_, width := utf8.DecodeRuneInString(in.Text[pos:])
		if width == 0 {
			in.SawEnd = true
			break
		}
		in.Meter.Step(1)
		state, pos = d.Step(state, in.Text[pos:pos+width]), pos+width
		if d.Accepts(state) {
			ends = append(ends, pos)
		}
	}
	return ends
}
