package machine

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/plan"
)

// In a programming language, one byte cannot tell a keyword from a name. So
// where several arms are left and some begin with literals, the next eight
// bytes are compared with each of those, and only the arms that fit are tried.

// A word is the beginning of a literal, in the low bytes of a machine word.
type word struct{ mask, bytes uint64 }

const (
	wordSize = 8
	maxWords = 16 // that begin with one byte, since they are compared in turn
)

func wordOf(text string) word {
	return word{^uint64(0) >> (64 - 8*len(text)), load(text, 0)}
}

func (w word) text() string {
	return string(binary.LittleEndian.AppendUint64(nil, w.bytes)[:bits.Len64(w.mask)/8])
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
	table  [plan.Symbols]uint16 // by symbol, an index in lists
	lists  [][]int
	labels []label      // by list
	heads  []*plan.Node // by arm, the node that it begins with, or nil
	blank  *plan.Blank
}

// dispatch compiles d as a switch. Where a symbol leaves at least so many arms,
// and literals can tell them apart, that leads to an opSwitchPrefix. It may add to
// d.lists, and returns a label for each list, to be placed.
func (c *compiler) dispatch(d *dispatch, least int) []label {
	for range d.lists {
		d.labels = append(d.labels, c.label())
	}
	table, targets := d.table, slices.Clone(d.labels)
	var seconds []instruction // the switches after the first
	prefixes := c.prefixesOf(d, least)
	for symbol := range firstBytes(prefixes).All() {
		list := d.lists[d.table[symbol]]
		texts := distinguishing(prefixes, list, symbol)
		if len(list) < least || len(texts) == 0 || len(texts) > maxWords {
			continue
		}
		seconds = append(seconds, c.prefixSwitch(d, prefixes, symbol, texts))
		table[symbol] = uint16(len(targets))
		targets = append(targets, c.label())
	}
	copy(c.branch(table, len(targets), d.blank), targets)
	for i, l := range targets[len(targets)-len(seconds):] {
		c.place(l)
		c.emit(seconds[i])
	}
	return d.labels
}

// prefixSwitch returns the opSwitchPrefix for a symbol. It has a target for each of
// texts, one for none of them, and one for when the input is too short to tell.
func (c *compiler) prefixSwitch(d *dispatch, prefixes []plan.Prefixes, symbol int, texts []string) instruction {
	list, b := d.lists[d.table[symbol]], new(branch)
	for _, text := range texts {
		b.words = append(b.words, wordOf(text))
		b.labels = append(b.labels, c.labelOf(d, survivors(prefixes, list, symbol, text)))
	}
	b.labels = append(b.labels, c.labelOf(d, survivors(prefixes, list, symbol, "")), c.labelOf(d, list))
	return instruction{op: opSwitchPrefix, arg: int32(len(texts[0])), blank: d.blank, branch: b}
}

// labelOf returns the label of a list of arms, which it adds to d if it is new.
func (c *compiler) labelOf(d *dispatch, list []int) label {
	k := slices.IndexFunc(d.lists, func(l []int) bool { return slices.Equal(l, list) })
	if k >= 0 {
		return d.labels[k]
	}
	l := c.label()
	d.lists, d.labels = append(d.lists, list), append(d.labels, l)
	return l
}

// prefixesOf returns the prefixes of each arm, or nil if they cannot be of use.
func (c *compiler) prefixesOf(d *dispatch, least int) []plan.Prefixes {
	if c.explaining() || !slices.ContainsFunc(d.lists, func(list []int) bool { return len(list) >= least }) {
		return nil
	}
	prefixes := make([]plan.Prefixes, len(d.heads))
	for i, head := range d.heads {
		prefixes[i].Other = plan.Anything.Set
		if head != nil {
			prefixes[i] = c.prefixes.Of(head, d.blank)
		}
	}
	return prefixes
}

func firstBytes(prefixes []plan.Prefixes) (s plan.Set) {
	for _, w := range prefixes {
		for _, text := range w.Literals {
			s = s.Or(plan.Only(int(text[0])))
		}
	}
	return s
}

// distinguishing returns the texts that some arm of list needs after symbol, longest first.
func distinguishing(prefixes []plan.Prefixes, list []int, symbol int) (texts []string) {
	for _, arm := range list {
		for _, text := range prefixes[arm].Literals {
			text = clip(text)
			if int(text[0]) == symbol && !prefixes[arm].Other.Has(symbol) && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	slices.SortStableFunc(texts, func(a, b string) int { return len(b) - len(a) })
	return texts
}

// survivors returns the arms of list that may succeed if found is the longest
// of the distinguishing texts that is there.
func survivors(prefixes []plan.Prefixes, list []int, symbol int, found string) []int {
	fits := func(text string) bool { return strings.HasPrefix(found, clip(text)) }
	return slices.DeleteFunc(slices.Clone(list), func(arm int) bool {
		return !prefixes[arm].Other.Has(symbol) && !slices.ContainsFunc(prefixes[arm].Literals, fits)
	})
}

func clip(text string) string { return text[:min(len(text), wordSize)] }

// fallback returns the target of an opSwitchPrefix that leaves out no arm.
func (b *branch) fallback() *instruction { return b.targets[len(b.targets)-1] }
