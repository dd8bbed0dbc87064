package tokenizer

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A Word is a token that is to be written.
type Word struct {
	Type    Type
	Variant int
	Text    string // if set, its spelling; with an Invalid type, what is to be skipped
	Blank   int    // unless 0, it chooses something that is skipped, to come first
}

// Write returns a text that l cuts into words, as far as it can find one. A blank
// comes between two words of letters, and elsewhere only where it is needed.
func (l *Lexer) Write(words []Word) string {
	var settled []byte
	tail := l.tokenizeShort("", nil)
	for _, word := range words {
		from := tail.Settled()
		settled = append(settled, tail.Text[:from.Offset]...)
		tail = l.extend(tail, word)
	}
	return string(settled) + tail.Text
}

func (l *Lexer) tokenizeShort(text string, modes *Modes) *Tokens {
	t := &Tokens{Text: text, Types: []Type{Invalid}}
	meter.Catch(func() { // a text that takes more is as good as invalid
		t = l.Tokenize(&meter.Meter{MaxSteps: maxSampleSteps, MaxMemory: maxSampleMemory, MaxDepth: math.MaxInt}, text, modes)
	})
	return t
}

// then cuts up what is not settled of t, and then more. It reports whether that has added just a token of a type.
func (l *Lexer) then(t *Tokens, more string, kind Type) (*Tokens, bool) {
	from := t.Settled()
	next := l.tokenizeShort(t.Text[from.Offset:]+more, from.Modes)
	old := t.Types[from.Tokens:]
	return next, len(next.Types) == len(old)+1 && slices.Equal(next.Types[:len(old)], old) && next.Types[len(old)] == kind
}

// extend returns what is not settled of t, and then a word.
func (l *Lexer) extend(t *Tokens, word Word) *Tokens {
	if word.Type == Invalid && word.Text != "" {
		next, _ := l.then(t, word.Text, Invalid)
		return next
	}
	spellings := l.spellings(t.End.Modes, word)
	if word.Text != "" {
		spellings = []string{word.Text}
	}
	if word.Variant > 0 && word.Text == "" {
		spellings = append(spellings, l.spellings(t.End.Modes, Word{Type: word.Type})...)
	}
	last, _ := utf8.DecodeLastRuneInString(t.Text)
	for _, text := range spellings {
		first, _ := utf8.DecodeRuneInString(text)
		gaps := []string{"", " ", "\n"}
		if isLetter(last) && isLetter(first) {
			gaps = []string{" ", "", "\n"}
		}
		if word.Blank > 0 {
			gaps = slices.Concat(l.blank(t.End.Modes, word), gaps)
		}
		for _, gap := range gaps {
			if next, ok := l.then(t, gap+text, word.Type); ok {
				return next
			}
		}
	}
	for _, rule := range l.byMode[t.End.Modes.current()] {
		if r := &l.rules[rule]; len(spellings) > 0 && r.Outcome != More && r.silent() {
			if next, ok := l.then(t, l.sample(rule, 0).text+spellings[0], word.Type); ok {
				return next
			}
		}
	}
	// What is written instead is for the parser to refuse.
	next, _ := l.then(t, " "+append(spellings, l.Types[word.Type].Name)[0], word.Type)
	return next
}

// blank returns the one that a word asks for, if the mode has any.
func (l *Lexer) blank(modes *Modes, word Word) []string {
	rules := slices.DeleteFunc(slices.Clone(l.byMode[modes.current()]), func(rule int32) bool { return !l.rules[rule].silent() })
	if len(rules) == 0 {
		return nil
	}
	return []string{l.sample(rules[word.Blank%len(rules)], word.Variant).text}
}

// Follows reports whether a token of a type can come right after the text of t, with nothing between.
func (l *Lexer) Follows(t *Tokens, kind Type) bool {
	for _, variant := range []int{0, 1, 2, 3} {
		for _, text := range l.spellings(t.End.Modes, Word{Type: kind, Variant: variant}) {
			if _, ok := l.then(t, text, kind); ok {
				return true
			}
		}
		if l.Types[kind].Literal != "" {
			break
		}
	}
	return false
}

func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (r *Rule) silent() bool { return r.Outcome != Emit || r.Channel != 0 }

// spellings returns a few texts for a word. Each may begin with matches that only lead to another mode.
func (l *Lexer) spellings(modes *Modes, word Word) (texts []string) {
	const most = 4
	type route struct {
		text  string
		modes *Modes
	}
	type arrival struct {
		mode  int
		begun bool // by a More
	}
	seen := map[arrival]bool{{mode: modes.current()}: true}
	for todo := []route{{modes: modes}}; len(todo) > 0 && len(texts) < most; todo = todo[1:] {
		from := todo[0]
		for _, rule := range l.byMode[from.modes.current()] {
			r := &l.rules[rule]
			if r.silent() && r.Changes == nil || !r.silent() && r.Type != word.Type {
				continue
			}
			next, ok := from.modes.after(r)
			s, to := l.sample(rule, word.Variant), arrival{next.current(), r.Outcome == More}
			switch {
			case !ok || !s.found:
			case !r.silent():
				texts = append(texts, from.text+s.text)
			case !seen[to]:
				seen[to], todo = true, append(todo, route{from.text + s.text, next})
			}
		}
	}
	return texts
}
