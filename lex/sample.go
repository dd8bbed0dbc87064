package lex

import (
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"unicode"
	"unique"
)

// A class offers up to so many tokens of its own, out of so many texts drawn from its pattern.
const maxSamples, maxDraws = 12, 200

// Samples implements graph.Sampler. The tokens are the same on every call, shortest first.
func (byClass) Samples(key any) any {
	r, ok := key.(*rule)
	if !ok {
		r = Literal(key.(unique.Handle[string]).Value()).rule
	}
	var tokens []Token
	l, err := New(r)
	if err != nil {
		return tokens
	}
	re, _ := syntax.Parse(r.pattern, syntax.Perl) // New has compiled it
	random := rand.New(rand.NewPCG(1, 2))
	for draw := 0; draw < maxDraws && len(tokens) < maxSamples; draw++ {
		text := string(appendDrawn(nil, re, random, draw))
		found := l.Partial(text)
		if len(found) == 1 && found[0].rule() == r && !slices.ContainsFunc(tokens, func(t Token) bool { return t.Text == text }) {
			found[0].kind.origin = nil // tokens of different texts cannot be shown as one
			tokens = append(tokens, found[0])
		}
	}
	slices.SortStableFunc(tokens, func(a, b Token) int { return len(a.Text) - len(b.Text) })
	return tokens
}

// appendDrawn appends a text that re matches. Repetitions are longer in later draws.
func appendDrawn(text []rune, re *syntax.Regexp, random *rand.Rand, draw int) []rune {
	subs, rounds := re.Sub, 1
	more := random.IntN(min(draw, 4) + 1)
	switch re.Op {
	case syntax.OpLiteral:
		return append(text, re.Rune...)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return append(text, drawRune([]rune{' ', '~'}, random))
	case syntax.OpCharClass:
		return append(text, drawRune(re.Rune, random))
	case syntax.OpAlternate:
		subs = subs[random.IntN(len(subs)):][:1]
	case syntax.OpStar:
		rounds = more
	case syntax.OpPlus:
		rounds += more
	case syntax.OpQuest:
		rounds = more % 2
	case syntax.OpRepeat:
		rounds = re.Min + more
		if re.Max >= 0 {
			rounds = min(rounds, re.Max)
		}
	}
	for range rounds {
		for _, sub := range subs {
			text = appendDrawn(text, sub, random, draw/2)
		}
	}
	return text
}

// drawRune returns a character of a class, given as pairs of bounds. It is printable ASCII if it can be.
func drawRune(bounds []rune, random *rand.Rand) rune {
	var printable []rune
	for pair := range slices.Chunk(bounds, 2) {
		for r := max(pair[0], ' '); r <= min(pair[1], '~'); r++ {
			printable = append(printable, r)
		}
	}
	switch {
	case printable != nil:
		return printable[random.IntN(len(printable))]
	case len(bounds) == 0:
		return unicode.ReplacementChar
	}
	pair := bounds[2*random.IntN(len(bounds)/2):]
	return pair[0] + random.Int32N(pair[1]-pair[0]+1)
}
