package notation

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ambi/ambi/internal/graph"
)

// moreProperties has those that package unicode lacks, from the Unicode Character Database.
// A line is a name, and then where each range begins and ends: each number is in base 36,
// and counts from the one before.
//
//go:generate sh -c "perl unicode.pl > unicode.txt"
//go:embed unicode.txt
var moreProperties string

// unicodeProperty returns the characters that have a property, as in \p{Lu} or \p{Script=Greek}.
func unicodeProperty(name string) (*graph.Class, error) {
	key := looseName(name)
	prefix, value, _ := strings.Cut(key, "=")
	switch prefix {
	case "generalcategory", "gc", "script", "sc":
		if value != "" {
			key = value
		}
	case "block", "blk":
		key = "in" + value
	case "gcb":
		key = "graphemeclusterbreak=" + value
	}
	if ranges := unicodeProperties()[key]; ranges != nil {
		return graph.Union(ranges()...), nil
	}
	return new(graph.Class), fmt.Errorf("the Unicode property %s is not known here; categories, scripts, blocks and most binary properties are", name)
}

var nameSeparators = strings.NewReplacer("_", "", "-", "", " ", "")

func looseName(name string) string { return nameSeparators.Replace(strings.ToLower(name)) }

var unicodeProperties = sync.OnceValue(func() map[string]func() []graph.Range {
	all := map[string]func() []graph.Range{}
	define := func(names string, tables ...*unicode.RangeTable) {
		for name := range strings.FieldsSeq(names) {
			all[looseName(name)] = func() []graph.Range { return rangesOf(tables...) }
		}
	}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Properties, unicode.Scripts, unicode.Categories} {
		for name, table := range tables {
			define(name, table)
		}
	}
	for alias, name := range unicode.CategoryAliases {
		define(alias, unicode.Categories[name])
	}
	define("WSpace Space", unicode.White_Space)
	define("Lowercase Lower", unicode.Ll, unicode.Other_Lowercase)
	define("Uppercase Upper", unicode.Lu, unicode.Other_Uppercase)
	define("Cased", unicode.Ll, unicode.Lu, unicode.Lt, unicode.Other_Lowercase, unicode.Other_Uppercase)
	define("Alphabetic Alpha", unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.Other_Lowercase, unicode.Other_Uppercase)
	define("Math", unicode.Sm, unicode.Other_Math)
	define("Grapheme_Extend Gr_Ext", unicode.Me, unicode.Mn, unicode.Other_Grapheme_Extend)
	define("ID_Start IDS", unicode.L, unicode.Nl, unicode.Other_ID_Start)
	define("ID_Continue IDC", unicode.L, unicode.Nl, unicode.Other_ID_Start, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue)
	for line := range strings.Lines(moreProperties) {
		name, numbers, _ := strings.Cut(line, " ")
		all[looseName(name)] = func() []graph.Range { return decodeRanges(numbers) }
	}
	// subtract defines names as what base has, but for the others.
	subtract := func(names string, base func() []graph.Range, others ...string) {
		for name := range strings.FieldsSeq(names) {
			all[name] = func() []graph.Range {
				without := graph.Union(base()...).Complement().Ranges
				for _, other := range others {
					without = append(without, all[other]()...)
				}
				return graph.Union(without...).Complement().Ranges
			}
		}
	}
	subtract("idstart ids", all["idstart"], "patternsyntax")
	subtract("idcontinue idc", all["idcontinue"], "patternsyntax")
	subtract("xidstart xids", all["idstart"], "notxidstart")
	subtract("xidcontinue xidc", all["idcontinue"], "notxidcontinue")
	subtract("emojipresentation=emojidefault", all["emojipresentation"])
	subtract("emojipresentation=textdefault", all["emoji"], "emojipresentation")
	subtract("emojipresentation=text", func() []graph.Range { return anyCharacter().Ranges }, "emoji")
	return all
})

func rangesOf(tables ...*unicode.RangeTable) (ranges []graph.Range) {
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, graph.Range{Lo: lo, Hi: hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			ranges = append(ranges, graph.Range{Lo: r, Hi: r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return ranges
}

func decodeRanges(numbers string) (ranges []graph.Range) {
	at := rune(0)
	for pair := range slices.Chunk(strings.Fields(numbers), 2) {
		gap, _ := strconv.ParseInt(pair[0], 36, 32)
		length, _ := strconv.ParseInt(pair[1], 36, 32)
		ranges = append(ranges, graph.Range{Lo: at + rune(gap), Hi: at + rune(gap+length) - 1})
		at += rune(gap + length)
	}
	return ranges
}
