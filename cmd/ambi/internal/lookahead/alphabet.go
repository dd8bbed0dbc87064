package lookahead

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/cmd/ambi/internal/bnf"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/graph"
)

// An alphabet has the letters of the terminals. Those that match one character share
// letters where they overlap, as "a" and [a-z] do. Any other is a letter of its own.
type alphabet struct {
	letters []letter
	levels  []lr.Level // by letter
	end     int

	literals map[rune]bool // the characters that are written as literals
	spell    func(*ebnf.Expr) string
	blank    string // between terminals
}

// A letter is some characters that no terminal tells apart, or a longer terminal, or else the end.
type letter struct {
	ranges []graph.Range
	expr   *ebnf.Expr
}

// newAlphabet gives the terminals of g their letters.
func newAlphabet(g *bnf.Grammar, t *terminals) *alphabet {
	a := &alphabet{literals: map[rune]bool{}, spell: newSpeller(t.written)}
	if t.written.Spaced {
		a.blank = " "
	}
	var classes []*graph.Class
	var characters, ends []*cfg.Set
	var others, wildcards []bnf.Terminal
	for _, terminal := range g.Terminals {
		e, letters := spellingOf(terminal.Expr), g.Symbols[terminal.Symbol].Letters
		switch {
		case e.Kind == ebnf.Other:
			wildcards = append(wildcards, terminal)
		case e.Kind == ebnf.End:
			ends = append(ends, letters)
		case e.Kind != ebnf.Name && t.classOf(e) != nil:
			classes, characters = append(classes, t.classOf(e)), append(characters, letters)
			for _, r := range t.classOf(e).Ranges {
				a.literals[r.Lo] = a.literals[r.Lo] || e.Kind == ebnf.Literal
			}
		default:
			others = append(others, terminal)
		}
	}
	a.divide(classes, characters)
	a.addWhole(g, others)
	a.addWildcards(g, wildcards)
	a.end, a.letters = len(a.letters), append(a.letters, letter{})
	for _, letters := range ends {
		letters.Add(a.end)
	}
	g.Letters, a.levels = len(a.letters), make([]lr.Level, len(a.letters)+1)
	for _, terminal := range g.Terminals {
		for l := range g.Symbols[terminal.Symbol].Letters.All {
			a.levels[l] = cmp.Or(a.levels[l], t.written.LevelOf(terminal.Expr))
		}
	}
	return a
}

// spellingOf returns the literal that a token is just a name for, or else e.
func spellingOf(e *ebnf.Expr) *ebnf.Expr {
	if e.Rule != nil && len(e.Rule.Alternatives) == 1 && e.Rule.Alternatives[0].Kind == ebnf.Literal {
		return e.Rule.Alternatives[0]
	}
	return e
}

// divide makes the letters of some classes, the most readable first, and adds each class's to its set.
func (a *alphabet) divide(classes []*graph.Class, sets []*cfg.Set) {
	var starts []rune // of the runs of characters that lie within the same classes
	for _, class := range classes {
		for _, r := range class.Ranges {
			starts = append(starts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(starts)
	starts = slices.Compact(starts)
	runs, all := make([]*cfg.Set, len(classes)), new(cfg.Set)
	for i, class := range classes {
		runs[i] = new(cfg.Set)
		for _, r := range class.Ranges {
			for run, _ := slices.BinarySearch(starts, r.Lo); starts[run] <= r.Hi; run++ {
				runs[i].Add(run)
			}
		}
		all.Include(runs[i])
	}
	groups := cfg.Overlaps(append(runs, all)) // so that a run of one class is in two sets
	rangesOf := func(group cfg.Overlap) (ranges []graph.Range) {
		for run := range group.Letters.All {
			ranges = append(ranges, graph.Range{Lo: starts[run], Hi: starts[run+1] - 1})
		}
		return ranges
	}
	readability := func(group cfg.Overlap) int { return bnf.Readability(bnf.Pick(rangesOf(group), nil)) }
	slices.SortFunc(groups, func(x, y cfg.Overlap) int { return cmp.Compare(readability(x), readability(y)) })
	for _, group := range groups {
		for _, i := range group.Sets[:len(group.Sets)-1] {
			sets[i].Add(len(a.letters))
		}
		a.letters = append(a.letters, letter{ranges: rangesOf(group)})
	}
}

// addWhole makes a letter of each terminal, but one of those that are the same literal.
func (a *alphabet) addWhole(g *bnf.Grammar, terminals []bnf.Terminal) {
	byLiteral := map[string]int{}
	for _, terminal := range terminals {
		e, number := spellingOf(terminal.Expr), len(a.letters)
		if e.Kind == ebnf.Literal {
			text := e.Text
			if e.Fold {
				text = strings.ToLower(text)
			}
			if _, ok := byLiteral[text]; !ok {
				byLiteral[text] = number
			}
			number = byLiteral[text]
		}
		if number == len(a.letters) {
			a.letters = append(a.letters, letter{expr: e})
		}
		g.Symbols[terminal.Symbol].Letters.Add(number)
	}
}

// addWildcards gives each terminal for any token, but some, the letters of all the
// others. One more letter is for the tokens that no rule names.
func (a *alphabet) addWildcards(g *bnf.Grammar, wildcards []bnf.Terminal) {
	for _, wildcard := range wildcards {
		letters := g.Symbols[wildcard.Symbol].Letters
		letters.Add(len(a.letters))
		for _, t := range g.Terminals {
			excludes := func(kid *ebnf.Expr) bool { return spellingOf(kid).String() == spellingOf(t.Expr).String() }
			if t.Expr.Kind != ebnf.Other && !slices.ContainsFunc(wildcard.Expr.Kids, excludes) {
				letters.Include(g.Symbols[t.Symbol].Letters)
			}
		}
	}
	if wildcards != nil {
		a.letters = append(a.letters, letter{expr: &ebnf.Expr{Text: "other"}})
	}
}

// names writes a set as terminals: literals and names in order, a class for the other characters, and the end.
func (a *alphabet) names(letters *cfg.Set) []string {
	names, class := []string{}, ""
	var ranges []graph.Range
	for l := range letters.All {
		ranges = append(ranges, a.letters[l].ranges...)
		if e := a.letters[l].expr; e != nil {
			names = append(names, e.String())
		}
	}
	for _, r := range graph.Union(ranges...).Ranges {
		other := r.Lo // the first that is no literal
		for other <= r.Hi && a.literals[other] {
			other++
		}
		switch {
		case other > r.Hi:
			for c := r.Lo; c <= r.Hi; c++ {
				names = append(names, strconv.Quote(string(c)))
			}
		case r.Lo == r.Hi:
			class += inClass(r.Lo)
		default:
			class += inClass(r.Lo) + "-" + inClass(r.Hi)
		}
	}
	slices.Sort(names)
	if class != "" {
		names = append(names, "["+class+"]")
	}
	if letters.Has(a.end) {
		names = append(names, End)
	}
	return names
}

func inClass(c rune) string {
	if c <= ' ' || c >= unicode.MaxASCII || strings.ContainsRune(`#-[\]^`, c) {
		return fmt.Sprintf("#x%02X", c)
	}
	return string(c)
}

// write returns a text for some letters.
func (a *alphabet) write(letters ...int) string {
	var texts []string
	for _, l := range letters {
		if l := a.letters[l]; l.expr != nil {
			texts = append(texts, a.spell(l.expr))
		} else if l.ranges != nil {
			texts = append(texts, string(bnf.Pick(l.ranges, nil)))
		}
	}
	return strings.Join(texts, a.blank)
}

// newSpeller returns a function that gives a short text for a terminal, or else its name in angle brackets.
func newSpeller(g *ebnf.Grammar) func(*ebnf.Expr) string {
	const longestToken = 1000
	var speller bnf.Speller
	texts := map[*ebnf.Expr]string{}
	spellToken := func(r *ebnf.Rule) (text string) {
		inside, err := bnf.New(g, func(*ebnf.Expr) bool { return false }, r)
		if err != nil {
			return ""
		}
		for i, t := range inside.Terminals {
			if t.Expr.Kind != ebnf.Name && t.Expr.Kind != ebnf.Prose {
				inside.Symbols[t.Symbol].Letters.Add(i)
			}
		}
		lengths := cfg.Normalize(&inside.Grammar) // in which no match is empty
		if lengths.Min[inside.Start.Symbol] > longestToken {
			return ""
		}
		for _, i := range lengths.AppendShortestLetters(nil, cfg.Part{Symbol: inside.Start.Symbol}) {
			text += speller.Spell(inside.Terminals[i].Expr, nil)
		}
		return text
	}
	return func(e *ebnf.Expr) string {
		if texts[e] == "" && e.Rule != nil {
			texts[e] = spellToken(e.Rule)
		}
		texts[e] = cmp.Or(texts[e], speller.Spell(e, nil), "<"+e.Text+">")
		return texts[e]
	}
}
