package machine

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/plan"
)

// In a programming language, one byte cannot tell a keyword from a name. So
// where several arms are left and some begin with literals, the next eight
// bytes are compared with each of those, and only the arms that fit are tried.

// A word is the beginning of a literal, as the low bytes of a number.
type word struct{ mask, bytes uint64 }

const (
	wordSize = 8
	maxWords = 16 // that begin with one byte, since they are compared in turn
)

func wordOf(text string) word {
	return word{^uint64(0) >> (64 - 8*len(text)), load(text, 0)}
}

// load returns up to wordSize bytes from pos on.
func load(text string, pos int) (bytes uint64) {
	if pos+wordSize <= len(text) {
		return binary.LittleEndian.Uint64([]byte(text[pos : pos+wordSize]))
	}
	for i := len(text) - 1; i >= pos; i-- {
		bytes = bytes<<8 | uint64(text[i])
	}
	return bytes
}

// A dispatch sends the input to the list of the arms that may succeed on it.
type dispatch struct {
	table [plan.Symbols]uint16 // by symbol, an index in lists
	lists [][]int
	heads []*plan.Node // by arm, the node that it begins with, or nil
	blank *plan.Blank
}

// dispatch compiles d, and spells out the lists that have at least so many arms.
// It may add to d.lists, and returns a label for each list, to be placed.
func (c *compiler) dispatch(d *dispatch, least int) (labels []label) {
	labelOf := func(list []int) label {
		k := slices.IndexFunc(d.lists, func(l []int) bool { return slices.Equal(l, list) })
		if k < 0 {
			k, d.lists, labels = len(d.lists), append(d.lists, list), append(labels, c.label())
		}
		return labels[k]
	}
	for range d.lists {
		labels = append(labels, c.label())
	}
	table, targets, spells := d.table, slices.Clone(labels), []instruction(nil)
	words := c.wordsOf(d, least)
	for symbol := range firstBytes(words).All() {
		list := d.lists[d.table[symbol]]
		texts := distinguishing(words, list, symbol)
		if len(list) < least || len(texts) == 0 || len(texts) > maxWords {
			continue
		}
		b := new(branch)
		for _, text := range texts {
			b.words, b.labels = append(b.words, wordOf(text)), append(b.labels, labelOf(survivors(words, list, symbol, text)))
		}
		b.labels = append(b.labels, labelOf(survivors(words, list, symbol, "")), labelOf(list))
		spells = append(spells, instruction{op: opSwitchPrefix, arg: int32(len(texts[0])), blank: d.blank, branch: b})
		table[symbol], targets = uint16(len(targets)), append(targets, c.label())
	}
	copy(c.branch(table, len(targets), d.blank), targets)
	for i, spell := range spells {
		c.place(targets[len(targets)-len(spells)+i])
		c.emit(spell)
	}
	return labels
}

// wordsOf returns the words of each arm, or nil if they cannot be of use.
func (c *compiler) wordsOf(d *dispatch, least int) []plan.Prefixes {
	if c.explaining() || !slices.ContainsFunc(d.lists, func(list []int) bool { return len(list) >= least }) {
		return nil
	}
	words := make([]plan.Prefixes, len(d.heads))
	for i, head := range d.heads {
		words[i].Other = plan.Anything.Set
		if head != nil {
			words[i] = c.prefixes.Of(head, d.blank)
		}
	}
	return words
}

func firstBytes(words []plan.Prefixes) (s plan.Set) {
	for _, w := range words {
		for _, text := range w.Literals {
			s = s.Or(plan.Only(int(text[0])))
		}
	}
	return s
}

// distinguishing returns the texts that some arm of list needs after symbol, longest first.
func distinguishing(words []plan.Prefixes, list []int, symbol int) (texts []string) {
	for _, arm := range list {
		for _, text := range words[arm].Literals {
			text = clip(text)
			if int(text[0]) == symbol && !words[arm].Other.Has(symbol) && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	slices.SortStableFunc(texts, func(a, b string) int { return len(b) - len(a) })
	return texts
}

// survivors returns the arms of list that may succeed if found is the longest
// of the distinguishing texts that is there.
func survivors(words []plan.Prefixes, list []int, symbol int, found string) []int {
	fits := func(text string) bool { return strings.HasPrefix(found, clip(text)) }
	return slices.DeleteFunc(slices.Clone(list), func(arm int) bool {
		return !words[arm].Other.Has(symbol) && !slices.ContainsFunc(words[arm].Literals, fits)
	})
}

func clip(text string) string { return text[:min(len(text), wordSize)] }

// fallback returns the target of an opSwitchPrefix that leaves out no arm.
func (b *branch) fallback() *instruction { return b.targets[len(b.targets)-1] }
