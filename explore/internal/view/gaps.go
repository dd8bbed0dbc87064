package view

import (
	"iter"
	"maps"
	"slices"
	"unicode"

	"github.com/ambi/ambi/internal/cfg"
)

// Gaps says where the terminals of a sentence begin, which is where blanks may go.
type Gaps struct {
	// Lengths is the grammar in which nothing is skipped. Before each terminal
	// that could have blanks there is one of the keys of Kinds, which is empty.
	*cfg.Lengths
	Kinds map[cfg.Symbol]Kind

	letter func(rune) int
	marked *cfg.Lengths // in normal form, with a letter and any white space for each gap
	marks  map[int]Kind // by that letter
	spaces *cfg.Set     // the letters of white space that is a blank by itself
	joined map[[2]int]bool
}

// A Kind is a kind of gap.
type Kind struct {
	Blank cfg.Symbol // one blank
	Space rune       // the plainest white space that is a blank, or 0
	Word  bool       // the terminal after it can have several characters
}

// A Gap is the place before the code with the index At.
type Gap struct {
	Kind
	At     int
	Filled bool // it had blanks
}

// Gaps returns those of v, whose grammar in normal form is given.
func (v *View[I]) Gaps(normal *cfg.Lengths) *Gaps {
	gaps := &Gaps{Kinds: map[cfg.Symbol]Kind{}, letter: v.Letter, marks: map[int]Kind{}, spaces: new(cfg.Set), joined: v.joinedLetters()}
	g, symbols, plainest := v.NoBlanks.With(nil), map[Kind]cfg.Symbol{}, map[cfg.Symbol]rune{}
	for _, blank := range v.Blanks {
		for _, space := range slices.Backward([]rune(" \t\n\r")) {
			if matchesLetter(normal, blank, v.Letter(space)) {
				plainest[blank] = space
				gaps.spaces.Add(v.Letter(space))
			}
		}
	}
	spaced := func(skip cfg.Symbol, terminal []cfg.Part) []cfg.Part {
		longest := v.NoBlanks.MaxOf(terminal...)
		if longest == 0 {
			return terminal
		}
		kind := Kind{v.Blanks[skip], plainest[v.Blanks[skip]], longest > 1}
		if _, ok := symbols[kind]; !ok {
			symbols[kind] = g.Add(cfg.Definition{Rules: []cfg.Rule{{}}})
			gaps.Kinds[symbols[kind]] = kind
		}
		if v.NoBlanks.MinOf(terminal...) > 0 {
			return slices.Concat([]cfg.Part{{Symbol: symbols[kind]}}, terminal)
		}
		nonEmpty := g.Add(cfg.Definition{Rules: []cfg.Rule{{Parts: terminal}}, NonEmpty: true})
		return []cfg.Part{{Symbol: g.Add(cfg.Definition{Rules: []cfg.Rule{{}, cfg.Sequence(symbols[kind], nonEmpty)}})}}
	}
	skips := v.skipping()
	for s, d := range v.NoBlanks.Symbols {
		rules := slices.Clone(d.Rules)
		for i, r := range rules {
			rules[i].Parts = v.replaceSkips(r.Parts, skips, spaced)
		}
		g.Symbols[s].Rules = rules
	}
	gaps.Lengths = cfg.Measure(g)
	gaps.mark()
	return gaps
}

// replaceSkips returns parts, with what replace gives for each skip and its terminal.
func (v *View[I]) replaceSkips(parts []cfg.Part, skipping []bool, replace func(skip cfg.Symbol, terminal []cfg.Part) []cfg.Part) (replaced []cfg.Part) {
	for len(parts) > 0 {
		end := 1
		if _, isSkip := v.Blanks[parts[0].Symbol]; isSkip {
			for end < len(parts) && !skipping[parts[end].Symbol] {
				end++
			}
			replaced = append(replaced, replace(parts[0].Symbol, parts[1:end])...)
		} else {
			replaced = append(replaced, parts[0])
		}
		parts = parts[end:]
	}
	return replaced
}

// skipping reports, by symbol, whether it skips blanks or leads to one that does.
func (v *View[I]) skipping() []bool {
	users := &cfg.Grammar{Symbols: make([]cfg.Definition, len(v.Symbols))}
	for s, d := range v.Symbols {
		user := cfg.Sequence(cfg.Symbol(s))
		for _, r := range d.Rules {
			for _, p := range r.Parts {
				users.Symbols[p.Symbol].Rules = append(users.Symbols[p.Symbol].Rules, user)
			}
		}
	}
	return users.Reachable(slices.Collect(maps.Keys(v.Blanks))...)
}

// joinedLetters returns the pairs of letters that are side by side in a literal,
// whether that is in a terminal or in a blank.
func (v *View[I]) joinedLetters() map[[2]int]bool {
	joined := map[[2]int]bool{}
	for _, d := range v.Symbols {
		for _, r := range d.Rules {
			previous := -1
			for _, p := range r.Parts {
				letters := v.Symbols[p.Symbol].Letters
				letter := letters.Least()
				if letter >= 0 && (size(v.Members[letter]) > 1 || len(slices.Collect(letters.All)) > 1) {
					letter = -1
				}
				if previous >= 0 && letter >= 0 {
					joined[[2]int{previous, letter}] = true
				}
				previous = letter
			}
		}
	}
	return joined
}

func matchesLetter(normal *cfg.Lengths, s cfg.Symbol, letter int) bool {
	grammar, from := *normal.Grammar, *normal
	grammar.Start, from.Grammar = cfg.Part{Symbol: s}, &grammar
	return slices.Contains(from.Spans([]int{letter}, cfg.Infinite), cfg.Span{Symbol: s, End: 1})
}

// mark makes the grammar in which the gaps can be seen.
func (gaps *Gaps) mark() {
	g := gaps.With(nil)
	spaces, space := g.Add(cfg.Definition{}), g.Add(cfg.Definition{Letters: gaps.spaces})
	g.Symbols[spaces].Rules = []cfg.Rule{{}, cfg.Sequence(spaces, space)}
	for _, s := range slices.Sorted(maps.Keys(gaps.Kinds)) {
		mark := g.Add(cfg.Definition{Letters: cfg.SetOf(g.Letters)})
		g.Symbols[s].Rules, gaps.marks[g.Letters] = []cfg.Rule{cfg.Sequence(mark, spaces)}, gaps.Kinds[s]
		g.Letters++
	}
	g.Start.Symbol = g.Add(cfg.Definition{Rules: []cfg.Rule{cfg.Sequence(g.Start.Symbol, spaces)}})
	gaps.marked = cfg.Normalize(g)
}

// Divisions yields the ways to divide a sentence into terminals, each as the gaps
// between them. It gives up once maxSteps have passed without one. The sentence
// may have white space in its gaps, but no other blanks.
func (gaps *Gaps) Divisions(codes []rune, maxSteps int) iter.Seq[[]Gap] {
	return func(yield func([]Gap) bool) {
		letters := make([]int, len(codes))
		for i, code := range codes {
			letters[i] = gaps.letter(code)
		}
		for sentence := range gaps.marked.Insertions(letters, slices.Sorted(maps.Keys(gaps.marks)), maxSteps) {
			var division []Gap
			for i, letter := range sentence {
				if kind, ok := gaps.marks[letter]; ok {
					division = append(division, Gap{Kind: kind, At: i - len(division)})
				}
			}
			if !yield(division) {
				return
			}
		}
	}
}

// Strip returns codes without the white space in their gaps or at their end, and
// where the gaps then are.
func (gaps *Gaps) Strip(codes []rune, division []Gap) (stripped []rune, moved []Gap) {
	isSpace := func(i int) bool { return unicode.IsSpace(codes[i]) && gaps.spaces.Has(gaps.letter(codes[i])) }
	from, end := 0, len(codes)
	for _, gap := range division {
		stripped = append(stripped, codes[from:max(from, gap.At)]...)
		from = max(from, gap.At)
		for from < end && isSpace(from) {
			from++
		}
		moved = append(moved, Gap{gap.Kind, len(stripped), from > gap.At})
	}
	for end > from && isSpace(end-1) {
		end--
	}
	return append(stripped, codes[from:end]...), moved
}

// RunTogether reports, for each gap, whether a reader would miss it: because it
// is between two words, or between two signs that elsewhere make one, as < and =
// may. Terminals of one character, as in aabb or 42, are not words.
func (gaps *Gaps) RunTogether(codes []rune, division []Gap) []bool {
	together := make([]bool, len(division))
	for i, gap := range division {
		if gap.At == 0 || gap.At == len(codes) || gap.Space == 0 {
			continue
		}
		switch before, after := codes[gap.At-1], codes[gap.At]; {
		case inWord(before) && inWord(after):
			together[i] = gap.Word || i == 0 || division[i-1].Word
		case !inWord(before) && !inWord(after):
			together[i] = gaps.joined[[2]int{gaps.letter(before), gaps.letter(after)}]
		}
	}
	return together
}

func inWord(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.M, unicode.Nd) }
