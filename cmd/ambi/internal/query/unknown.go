package query

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ambi/ambi/grammar"
)

// BlameWords returns a hint that lists the words of text which a grammar of words does not have, or "".
func BlameWords(g *grammar.Grammar, text string) string {
	const most = 100
	if !g.ByWords() {
		return ""
	}
	unknown := g.UnknownWords(grammar.SplitWords(text))
	var quoted []string
	for _, w := range unknown[:min(len(unknown), most)] {
		quoted = append(quoted, strconv.Quote(fmt.Sprintf("%.40s", w.Text)))
	}
	if len(unknown) > most {
		quoted = append(quoted, fmt.Sprint("and ", len(unknown)-most, " more"))
	}
	switch len(unknown) {
	case 0:
		return ""
	case 1:
		return "the grammar does not have the word " + quoted[0]
	}
	return "the grammar does not have the words " + strings.Join(quoted, ", ")
}
