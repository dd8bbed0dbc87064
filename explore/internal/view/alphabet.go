package view

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// An Alphabet divides characters or tokens into letters: sets whose members no
// terminal tells apart. The letters, and the members of each, are in an order
// that puts the most readable first.
type Alphabet[I any] struct {
	*vocabulary[I]
	Members [][]graph.Range // by letter

	starts  []rune // where each run of codes of one letter begins
	letters []int  // by run; -1 if no terminal matches it
}

var (
	surrogates = graph.Range{Lo: 0xD800, Hi: 0xDFFF}

	// readable lists characters from the most readable down. Others come last.
	readable = []graph.Range{{Lo: 'a', Hi: 'z'}, {Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'},
		{Lo: '!', Hi: '~'}, {Lo: ' ', Hi: ' '}, {Lo: '\n', Hi: '\n'}, {Lo: '\t', Hi: '\t'}, {Lo: 0xA1, Hi: 0x10FFFF}}
)

func rank(r rune) int {
	for i, band := range readable {
		if band.Lo <= r && r <= band.Hi {
			return i
		}
	}
	return len(readable)
}

// newAlphabet finds the letters of g, and makes terminals of the symbols that have classes.
func newAlphabet[I any](v *vocabulary[I], g *cfg.Grammar, classes classMap) Alphabet[I] {
	a := Alphabet[I]{vocabulary: v}
	terminals := usedTerminals(g, classes)
	edges := slices.Concat(readable, []graph.Range{surrogates, {}})
	for _, t := range terminals {
		edges = append(edges, classes[t]...)
	}
	for _, r := range edges {
		a.starts = append(a.starts, r.Lo, r.Hi+1)
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)

	// Each terminal splits the groups of runs into those it matches and the rest.
	groups, count := make([]int, len(a.starts)), 1
	for _, t := range terminals {
		split := map[int]int{}
		for _, run := range a.runs(classes[t]) {
			if split[groups[run]] == 0 {
				split[groups[run]] = count
				count++
			}
			groups[run] = split[groups[run]]
		}
	}
	a.number(groups)

	g.Letters = len(a.Members)
	for _, t := range terminals {
		set := new(cfg.Set)
		for _, run := range a.runs(classes[t]) {
			set.Add(a.letters[run])
		}
		g.Symbols[t].Letters = set
	}
	return a
}

func usedTerminals(g *cfg.Grammar, classes classMap) (terminals []cfg.Symbol) {
	for _, d := range g.Symbols {
		for _, r := range d.Rules {
			for _, p := range r.Parts {
				if classes[p.Symbol] != nil {
					terminals = append(terminals, p.Symbol)
				}
			}
		}
	}
	slices.Sort(terminals)
	return slices.Compact(terminals)
}

// runs returns those that make up ranges, less what cannot be written.
func (a *Alphabet[I]) runs(ranges []graph.Range) (runs []int) {
	for _, r := range ranges {
		for run, _ := slices.BinarySearch(a.starts, r.Lo); a.starts[run] <= r.Hi; run++ {
			if code := a.starts[run]; !a.text || code < surrogates.Lo || code > surrogates.Hi {
				runs = append(runs, run)
			}
		}
	}
	return runs
}

// number makes a letter of each group of runs but group 0.
func (a *Alphabet[I]) number(groups []int) {
	order := make([]int, len(groups))
	for run := range order {
		order[run] = run
	}
	if a.text {
		slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(rank(a.starts[x]), rank(a.starts[y])) })
	}
	a.letters = make([]int, len(groups))
	numbers := map[int]int{0: -1}
	for _, run := range order {
		letter, ok := numbers[groups[run]]
		if !ok {
			letter, numbers[groups[run]] = len(a.Members), len(a.Members)
			a.Members = append(a.Members, nil)
		}
		a.letters[run] = letter
		if letter >= 0 {
			a.Members[letter] = append(a.Members[letter], graph.Range{Lo: a.starts[run], Hi: a.starts[run+1] - 1})
		}
	}
}

// Letter returns the letter that code belongs to, or -1.
func (a *Alphabet[I]) Letter(code rune) int {
	if a.lexer != nil {
		code = rune(typeOf(code))
	}
	run, _ := slices.BinarySearch(a.starts, code+1)
	return a.letters[run-1]
}

// Plainest returns the code that stands for letter.
func (a *Alphabet[I]) Plainest(letter int) rune { return a.Members[letter][0].Lo }

// Pick returns a member of one of letters, as the bits of choice decide. It can
// be any, but is mostly printable ASCII where that will do.
func (a *Alphabet[I]) Pick(letters *cfg.Set, choice uint64) rune {
	r := rand.New(rand.NewPCG(choice, 0))
	plain := a.text && r.IntN(8) > 0 && rank(a.Plainest(letters.Least())) < printable
	var ranges []graph.Range
	for letter := range letters.All {
		for _, run := range a.Members[letter] {
			if plain && rank(run.Lo) >= printable {
				break
			}
			ranges = append(ranges, run)
		}
	}
	// By size among plain characters; otherwise by run, or Unicode's far planes would take all.
	run := ranges[r.IntN(len(ranges))]
	if plain || !a.text {
		at := r.Int32N(int32(size(ranges)))
		for _, run = range ranges {
			at -= run.Hi - run.Lo + 1
			if at < 0 {
				break
			}
		}
	}
	code := run.Lo + r.Int32N(run.Hi-run.Lo+1)
	if a.lexer == nil {
		return code
	}
	if r.IntN(2) == 0 { // or a name would mostly be one of the keywords that may stand for one
		code = a.Plainest(letters.Least())
	}
	return code | r.Int32N(tokenizer.Variants)<<variantShift
}

// printable is the number of bands in readable that are printable ASCII.
const printable = 5
