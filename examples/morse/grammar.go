package main

import (
	"strings"

	"github.com/ambi/ambi/nd"
)

// codes are those of A to Z, as in ITU-R M.1677-1.
var codes = strings.Fields(`
	.-  -...  -.-.  -..  .  ..-.  --.  ....  ..  .---  -.-  .-..  --
	-.  ---  .--.  --.-  .-.  ...  -  ..-  ...-  .--  -..-  -.--  --..`)

// A spelling says what stands between two letters of a word, and between words.
type spelling struct {
	letterGap, wordGap nd.Text[string]
	costs              map[string]float64 // of words
}

var (
	blanks = nd.Matched(nd.Greedy1(nd.Space()))
	slash  = nd.As(nd.Between(nd.Greedy(nd.Space()), nd.Symbol('/'), nd.Greedy(nd.Space())), " ")

	withGaps    = spelling{letterGap: nd.As(blanks, ""), wordGap: slash}
	withoutGaps = spelling{letterGap: nd.Succeed[string](""), wordGap: slash}
)

func code(letter rune) nd.Text[string] { return nd.As(nd.Token(codes[letter-'A']), string(letter)) }

// letters reads a message as any letters. Without gaps, there are many ways to.
//
//	message ::= word (wordGap word)*
//	word    ::= letter (letterGap letter)*
//	letter  ::= ".-" | "-..." | …
func (s spelling) letters() nd.Text[string] {
	var alphabet []nd.Text[string]
	for letter := 'A'; letter <= 'Z'; letter++ {
		alphabet = append(alphabet, code(letter))
	}
	letter := nd.Label(nd.Alt(alphabet...), "a letter in . and -")
	return joined(joined(letter, s.letterGap, ""), s.wordGap, " ")
}

// words reads a message as words of a list, which are in capitals.
//
//	message ::= word ((wordGap | letterGap) word)*
func (s spelling) words(list []string) nd.Text[string] {
	return joined(nd.Label(s.oneOf(list, 0), "a word of the list"), nd.Alt(s.wordGap, s.letterGap), " ")
}

// oneOf reads what is left of a sorted list of words that agree up to the
// letter at index. Words share the parser of a prefix, as in a trie.
func (s spelling) oneOf(list []string, index int) nd.Text[string] {
	var arms []nd.Text[string]
	for len(list) > 0 {
		if len(list[0]) == index {
			arms, list = append(arms, nd.Cost(nd.Succeed[string](list[0]), s.costs[list[0]])), list[1:]
			continue
		}
		letter, n := list[0][index], 1
		for n < len(list) && list[n][index] == letter {
			n++
		}
		next := nd.Right(code(rune(letter)), s.oneOf(list[:n], index+1))
		if index > 0 {
			next = nd.Right(s.letterGap, next)
		}
		arms, list = append(arms, next), list[n:]
	}
	return nd.Alt(arms...)
}

func joined(p, gap nd.Text[string], with string) nd.Text[string] {
	return nd.Map(nd.ListOf1(p, gap), func(parts []string) string { return strings.Join(parts, with) })
}
