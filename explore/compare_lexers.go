package explore

import (
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/tokenizer"
)

// tryLexers puts the texts that the parsers' own lexers take for different things into sentences.
func (c *comparer[I]) tryLexers(aims [2]*aim[I]) {
	lexers := [2]*tokenizer.Lexer{c.sides[0].view.Lexer(), c.sides[1].view.Lexer()}
	if c.sameInput || lexers[0] == nil || lexers[1] == nil {
		return
	}
	c.Unseen = append(c.Unseen, "all that the two lexers differ in, so nothing is proved and no length checked")
	for _, d := range tokenizer.Differences(lexers) {
		for side, a := range aims {
			for _, words := range a.sentencesWith(tokenizer.Word{Type: d.Types[side], Text: d.Text}) {
				if c.limit() != "" {
					return
				}
				length := len(slices.DeleteFunc(slices.Clone(words), func(w tokenizer.Word) bool { return w.Type == tokenizer.Invalid }))
				if length < c.lengthBound() {
					c.tryInput(any(lexers[side].Write(words)).(I), length)
				}
			}
		}
	}
}

// sentencesWith returns a few short ones that have a word. What is no token goes at either end.
func (a *aim[I]) sentencesWith(word tokenizer.Word) (sentences [][]tokenizer.Word) {
	const most = 8
	s, v := a.spacing[0], a.sides[a.side].view
	wordsOf := func(terminals []cfg.Symbol) (words []tokenizer.Word) {
		for _, t := range terminals {
			words = append(words, tokenizer.Word{Type: tokenizer.Type(a.letters[s.Symbols[t].Letters.Least()].Codes[a.side])})
		}
		return words
	}
	if s.Min[s.Start.Symbol] > cfg.MaxSentence {
		return nil
	}
	if word.Type == tokenizer.Invalid {
		shortest := wordsOf(s.AppendShortest(nil, s.Start))
		return [][]tokenizer.Word{slices.Concat(shortest, []tokenizer.Word{word}), slices.Concat([]tokenizer.Word{word}, shortest)}
	}
	letter := v.Letter(rune(word.Type))
	for t, d := range v.Symbols {
		if letter >= 0 && d.Letters.Has(letter) && s.contexts.Length[t] < cfg.MaxSentence {
			before, after := s.contexts.Around(cfg.Symbol(t))
			sentences = append(sentences, slices.Concat(wordsOf(before), []tokenizer.Word{word}, wordsOf(after)))
		}
	}
	slices.SortStableFunc(sentences, func(x, y []tokenizer.Word) int { return len(x) - len(y) })
	return sentences[:min(len(sentences), most)]
}
