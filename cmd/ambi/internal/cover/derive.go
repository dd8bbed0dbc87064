package cover

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/cmd/ambi/internal/bnf"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/graph"
)

const (
	maxLength     = 100_000 // terminals in a sentence
	maxExpansions = 300_000 // since even an empty match can have a vast tree
	maxAvoided    = 100     // shortest productions, since only those are sure to come to an end
)

// A route is productions that lead down to a last one, each through one of its parts.
type route []cfg.Place

// A derivation is a sentence in the making. It takes the shortest production of each symbol,
// unless it is on a route, or has room for one to a wanted choice, or is to take a detour.
type derivation struct {
	*coverer
	words   []string // the terminals, with each token as one
	choices []bnf.Choice
	tokens  map[spelling][]bnf.Choice // those made within each token
	inToken bool

	room       int // for terminals beyond those of the shortest sentence
	wanted     func(bnf.Choice) bool
	claimed    map[bnf.Choice]bool
	exhausted  map[cfg.Symbol]bool // they lead to no wanted choice
	varying    *rand.Rand          // nil for the plainest spellings
	detours    int
	avoided    int
	expansions int
}

type spelling struct {
	token *ebnf.Rule
	text  string
}

func (c *coverer) newDerivation() *derivation {
	return &derivation{coverer: c, tokens: map[spelling][]bnf.Choice{}, claimed: map[bnf.Choice]bool{}, exhausted: map[cfg.Symbol]bool{}}
}

// deriveAlone derives the shortest sentence for t, or on a later try one that strays further from that.
func (c *coverer) deriveAlone(t *target, try int) *derivation {
	d, at, climbs := c.newDerivation(), t.places[0], 0
	if try > 0 {
		d.varying, d.detours = c.random, c.random.IntN(1+try/2)
		at, climbs = t.places[c.random.IntN(len(t.places))], c.random.IntN(2+try/4)
	}
	d.expand(c.Start.Symbol, c.routeTo(at, climbs))
	return d
}

func (c *coverer) derivePacked(t *target, size int, wanted func(bnf.Choice) bool) *derivation {
	d := c.newDerivation()
	d.room, d.wanted = size-int(c.Min[c.Start.Symbol]), wanted
	d.expand(c.Start.Symbol, d.claim(c.routeTo(t.places[0], 0)))
	return d
}

// routeTo returns one from the start. It climbs through some random uses, and then takes the shortest context.
func (c *coverer) routeTo(at cfg.Place, climbs int) route {
	at.Part = -1
	r := route{at}
	for ; climbs > 0 && c.uses[at.Parent] != nil; climbs-- {
		at = c.uses[at.Parent][c.random.IntN(len(c.uses[at.Parent]))]
		r = append(r, at)
	}
	for at.Parent != c.Start.Symbol {
		at = c.contexts.Place(at.Parent)
		r = append(r, at)
	}
	slices.Reverse(r)
	return r
}

// claim makes room for a route, and notes its choices as made.
func (d *derivation) claim(r route) route {
	for _, at := range r {
		d.room -= int(d.MinOf(d.parts(at)...) - d.Min[at.Parent])
		d.claimed[d.plain.Productions[at.Parent][at.Rule].Choice] = true
	}
	return r
}

// nearestWanted searches breadth first for a route from s to a wanted choice.
func (d *derivation) nearestWanted(s cfg.Symbol) route {
	from := map[cfg.Symbol]cfg.Place{s: {}}
	for todo := []cfg.Symbol{s}; len(todo) > 0; todo = todo[1:] {
		for i, p := range d.plain.Productions[todo[0]] {
			at := cfg.Place{Parent: todo[0], Rule: int32(i), Part: -1}
			if d.shortestWith(at) > maxLength {
				continue
			}
			if d.wanted(p.Choice) && !d.claimed[p.Choice] {
				r := route{at}
				for at.Parent != s {
					at = from[at.Parent]
					r = append(r, at)
				}
				slices.Reverse(r)
				return r
			}
			if d.fails(at) {
				continue // nothing gets through it
			}
			for j, part := range d.parts(at) {
				if _, seen := from[part.Symbol]; !seen && !d.exhausted[part.Symbol] {
					at.Part = int32(j)
					from[part.Symbol], todo = at, append(todo, part.Symbol)
				}
			}
		}
	}
	for reached := range from {
		d.exhausted[reached] = true
	}
	return nil
}

// choose returns a route from s that the derivation is free to choose.
func (d *derivation) choose(s cfg.Symbol) route {
	if d.room > 0 && !d.exhausted[s] {
		if r := d.nearestWanted(s); r != nil {
			return d.claim(r)
		}
	}
	if n := len(d.Symbols[s].Rules); d.detours > 0 && n > 1 && d.varying.IntN(2) == 0 {
		if at := (cfg.Place{Parent: s, Rule: d.varying.Int32N(int32(n)), Part: -1}); d.MinOf(d.parts(at)...) <= maxLength {
			d.detours--
			return route{at}
		}
	}
	return route{d.shortestUsable(s)}
}

// shortestUsable returns the shortest production of s that is not known to fail, or else the shortest of all.
func (d *derivation) shortestUsable(s cfg.Symbol) cfg.Place {
	best := cfg.Place{Parent: s, Rule: int32(d.Shortest(s)), Part: -1}
	if !d.fails(best) || d.avoided == maxAvoided {
		return best
	}
	d.avoided++
	length := int32(maxLength)
	for i := range d.Symbols[s].Rules {
		if at := (cfg.Place{Parent: s, Rule: int32(i), Part: -1}); !d.fails(at) && d.MinOf(d.parts(at)...) < length {
			best, length = at, d.MinOf(d.parts(at)...)
		}
	}
	return best
}

// fails reports whether no sentence has been found for the choice that a production makes.
func (c *coverer) fails(at cfg.Place) bool {
	t := c.byChoice[c.plain.Productions[at.Parent][at.Rule].Choice]
	return t != nil && t.reason != ""
}

func (d *derivation) expand(s cfg.Symbol, r route) {
	d.expansions++
	if d.expansions > maxExpansions {
		return
	}
	if r == nil {
		r = d.choose(s)
	}
	p := &d.plain.Productions[s][r[0].Rule]
	if p.Rule.Token && !d.inToken {
		defer d.endToken(p.Rule, len(d.words), len(d.choices))
		d.inToken = true
	}
	d.choices, d.claimed[p.Choice] = append(d.choices, p.Choice), true
	for i, part := range d.parts(r[0]) {
		switch {
		case d.Terminal(part.Symbol):
			d.words = append(d.words, d.spell(p.Exprs[i], p.Rule))
		case i == int(r[0].Part):
			d.expand(part.Symbol, r[1:])
		default:
			d.expand(part.Symbol, nil)
		}
	}
}

// endToken makes one word of those from an index on.
func (d *derivation) endToken(token *ebnf.Rule, firstWord, firstChoice int) {
	key := spelling{token, strings.Join(d.words[firstWord:], "")}
	d.tokens[key] = append(d.tokens[key], d.choices[firstChoice:]...)
	d.words, d.inToken = append(d.words[:firstWord], key.text), false
}

func (d *derivation) spell(e *ebnf.Expr, in *ebnf.Rule) string {
	switch {
	case e.Kind == ebnf.Other && d.varying == nil:
		return "a" // which is a token in most grammars
	case e.Kind == ebnf.Other:
		return d.speller.Spell(d.plain.Terminals[d.varying.IntN(len(d.plain.Terminals))].Expr, d.varying)
	case !hasHighBytes(e, in):
		return d.speller.Spell(e, d.varying)
	}
	const sample = "é" // which, unlike one such byte, is text
	picked, class := bnf.Pick(e.Ranges, d.varying), graph.Class{Ranges: e.Ranges}
	if picked >= utf8.RuneSelf && d.varying == nil && class.Has(rune(sample[0])) && class.Has(rune(sample[1])) {
		return sample
	}
	return string([]byte{byte(picked)})
}

// hasHighBytes reports whether e is a class of bytes that goes beyond ASCII.
func hasHighBytes(e *ebnf.Expr, in *ebnf.Rule) bool {
	return e.Kind == ebnf.Class && in.File.Octets && e.Ranges[len(e.Ranges)-1].Hi >= utf8.RuneSelf
}

// findBlanks lists a space, and a match of the skip rule in case that is none.
func (c *coverer) findBlanks() {
	if c.written.Spaced {
		c.blanks = []string{" "}
	}
	skip, ok := c.plain.ByRule[c.written.Skip]
	for try := 0; ok && c.Min[skip] <= maxLength && len(c.blanks) < 2 && try < maxTries; try++ {
		d := c.newDerivation()
		if try > 0 {
			d.varying, d.detours = c.random, 2
		}
		d.expand(skip, nil)
		if blank := strings.Join(d.words, ""); blank != "" {
			c.blanks = append(c.blanks, blank)
		}
	}
}

// texts returns the ways to set the words apart, the tidiest first.
func (d *derivation) texts() (texts []string) {
	words := slices.DeleteFunc(slices.Clone(d.words), func(word string) bool { return word == "" })
	if d.written.Words {
		return []string{strings.Join(words, " ")}
	}
	for _, blank := range slices.Compact(slices.Clone(d.blanks)) {
		var tidy strings.Builder
		for i, word := range words {
			if i > 0 && d.runTogether(words[i-1], word) {
				tidy.WriteString(blank)
			}
			tidy.WriteString(word)
		}
		texts = append(texts, tidy.String(), strings.Join(words, blank))
	}
	return slices.Compact(append(texts, strings.Join(words, "")))
}

// runTogether reports whether two terminals would look like one. Single characters, as in aabb, are not words.
func (d *derivation) runTogether(a, b string) bool {
	last, size := utf8.DecodeLastRuneInString(a)
	first, otherSize := utf8.DecodeRuneInString(b)
	inWord := func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }
	return inWord(last) && inWord(first) && (d.written.Lexed || size < len(a) || otherSize < len(b))
}
