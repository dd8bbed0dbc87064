package nd

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/graph"
)

// KeywordFold is [Keyword] in any case, as [strings.EqualFold] has it. It gives
// word, however the input spells it.
//
//	KeywordFold("if") = As(Alt(Keyword("if"), Keyword("iF"), Keyword("If"), Keyword("IF")), "if")
func KeywordFold(word string) Text[string] {
	var chars []*graph.Node
	for _, r := range word {
		cases := string(r)
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			cases += string(other)
		}
		chars = append(chars, class(strconv.Quote(string(r)), classOf(cases)).dropped())
	}
	return keyword(word, constant[string](graph.New(graph.Seq, chars...), word))
}

// Name is [Regexp], but fails if all that it matches is one of the reserved
// words. So where "if" is reserved, "iffy" is a name. Errors expect a "name", unless
// it has a [Label]. It has the list below, at the cost of the Regexp alone.
//
//	Name(pattern, reserved...) = Filter(Regexp(pattern), is not in reserved)
func Name(pattern string, reserved ...string) Text[string] {
	return name(pattern, newWordSet(reserved, false))
}

// NameFold is [Name] with words that are reserved in any case, as for
// [KeywordFold]. It gives the name as the input spells it.
func NameFold(pattern string, reserved ...string) Text[string] {
	return name(pattern, newWordSet(reserved, true))
}

func name(pattern string, reserved *wordSet) Text[string] {
	detail, err := regexpDetail(pattern)
	if err != nil {
		return invalid[string, string]("Name: " + err.Error())
	}
	scan := detail.Scan
	detail.Reserved = reserved.pattern
	detail.Scan = func(in *graph.Input, pos int) int {
		end := scan(in, pos)
		if end >= 0 && reserved.has(in.Text[pos:end]) {
			return -1
		}
		return end
	}
	return Label(scanner("name", detail, (*builder).PopText), "name")
}

// A wordSet is a set of words, which may ignore case.
type wordSet struct {
	words   map[string]bool // folded, if fold is set
	fold    bool
	pattern string // a regular expression for them, unless there are none

	// Most names need no look-up. By an ASCII word's first byte, this has a bit
	// for each length that such a word has, modulo 64.
	lengths [utf8.RuneSelf]uint64
}

func newWordSet(words []string, fold bool) *wordSet {
	s := &wordSet{words: map[string]bool{}, fold: fold}
	var arms []string
	for _, word := range words {
		arm := regexp.QuoteMeta(strings.ToValidUTF8(word, "\uFFFD"))
		if fold {
			arm, word = "(?i)"+arm, string(appendFolded(nil, word))
		}
		s.words[word], arms = true, append(arms, "(?:"+arm+")")
		if word != "" && word[0] < utf8.RuneSelf {
			s.lengths[word[0]] |= 1 << (len(word) % 64)
		}
	}
	s.pattern = strings.Join(arms, "|")
	return s
}

func (s *wordSet) has(word string) bool {
	if !s.fold {
		return (word == "" || s.mayHave(word[0], len(word))) && s.words[word]
	}
	folded := appendFolded(make([]byte, 0, 64), word)
	return (word == "" || s.mayHave(folded[0], len(folded))) && s.words[string(folded)]
}

func (s *wordSet) mayHave(first byte, length int) bool {
	return first >= utf8.RuneSelf || s.lengths[first]&(1<<(length%64)) != 0
}

// appendFolded appends word, with each character as the least of its cases.
func appendFolded(out []byte, word string) []byte {
	for _, r := range word {
		least := r
		if 'a' <= r && r <= 'z' {
			least -= 'a' - 'A'
		} else if r >= utf8.RuneSelf {
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				least = min(least, other)
			}
		}
		out = utf8.AppendRune(out, least)
	}
	return out
}
