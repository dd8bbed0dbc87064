package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/term"

	"github.com/ambi/ambi/examples/sql/grammar"
	"github.com/ambi/ambi/nd"
)

// known has the names that a label stands for.
var known = map[string][]string{
	"table":    {"customers", "orders", "products"},
	"column":   {"city", "customer_id", "id", "name", "price", "product_id", "quantity"},
	"function": {"avg(", "count(", "max(", "min(", "sum("},
}

type prompt struct {
	*term.Terminal
	completer *nd.Completer[string]
	earlier   string // the lines of an unfinished statement
}

// converse reads statements until the input ends.
func converse(t *term.Terminal) error {
	p := &prompt{Terminal: t, completer: grammar.Script.Completer()}
	t.AutoCompleteCallback = p.onKey
	t.SetPrompt("sql> ")
	for {
		line, err := t.ReadLine()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if c, err := p.complete(line + "\n"); err == nil && c.Status == nd.StatusUnfinished {
			p.earlier += line + "\n"
			t.SetPrompt("...> ")
			continue
		}
		if err := show(t, p.earlier+line); err != nil {
			fmt.Fprintln(t, err)
		}
		p.earlier = ""
		t.SetPrompt("sql> ")
	}
}

// complete goes back to the beginning of the line, and reads that again.
func (p *prompt) complete(line string) (nd.Completion, error) {
	p.completer.Truncate(len(p.earlier))
	p.completer.Feed(line)
	return p.completer.Complete()
}

// onKey has Tab finish the word at the cursor as far as is certain, or else list what may come.
func (p *prompt) onKey(line string, cursor int, key rune) (newLine string, newCursor int, handled bool) {
	if key != '\t' {
		return "", 0, false
	}
	c, _ := p.complete(line[:cursor])
	start, words := choices(c, p.earlier+line[:cursor])
	start -= len(p.earlier)
	switch common := commonPrefix(words); {
	case start >= 0 && len(common) > cursor-start, start >= 0 && len(words) == 1 && common != "":
		if len(words) == 1 && unicode.IsLetter(rune(common[len(common)-1])) {
			common += " "
		}
		return line[:start] + common + line[cursor:], start + len(common), true
	case c.Status == nd.StatusWrong:
		fmt.Fprintln(p, "nothing can follow: there is a mistake")
	case len(words) > 0:
		fmt.Fprintln(p, strings.Join(words, "  "))
	}
	return line, cursor, true
}

// choices returns the words that finish what has been begun at the end of text, or if
// there are none, those that may come after it. Where no word is known, there is a label.
func choices(c nd.Completion, text string) (start int, words []string) {
	byStart := map[int][]string{}
	for _, s := range c.Next {
		if s.Text != "" {
			byStart[s.Start] = append(byStart[s.Start], s.Text)
		} else if known[s.Label] == nil && s.Start == len(text) {
			byStart[s.Start] = append(byStart[s.Start], "<"+s.Label+">")
		}
		for _, name := range known[s.Label] {
			if strings.HasPrefix(name, strings.ToLower(text[s.Start:])) {
				byStart[s.Start] = append(byStart[s.Start], name)
			}
		}
	}
	start = len(text)
	for begun := range byStart {
		start = min(start, begun)
	}
	return start, slices.Compact(slices.Sorted(slices.Values(byStart[start])))
}

// commonPrefix returns what all words begin with, in any case. A label cannot be typed.
func commonPrefix(words []string) (common string) {
	for i, word := range words {
		if len(word) > 2 && word[0] == '<' {
			return ""
		}
		if i == 0 {
			common = word
		}
		for !strings.HasPrefix(strings.ToLower(word), strings.ToLower(common)) {
			common = common[:len(common)-1]
		}
	}
	return common
}
