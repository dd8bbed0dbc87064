package grammar

import (
	"math/bits"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

// A profile is a rough account of the texts that an expression matches. It serves
// only to guess which rules are lexical, so it may err either way.
type profile struct {
	first, last, all charSet

	nullable  bool
	single    bool // each text is one character
	letter    bool // a text may be any one of many letters or digits
	varied    bool // it has such a letter in it, or a repetition: it is no keyword
	recursive bool // it leads to a rule that uses itself, and is not lexical
	self      bool // it uses the rule that it is in
}

// A charSet has ASCII characters. DEL stands for all the others.
type charSet [2]uint64

func setOf(chars string) (s charSet) {
	for _, r := range chars {
		r = min(r, unicode.MaxASCII)
		s[r/64] |= 1 << (r % 64)
	}
	return s
}

func setOfRanges(ranges []graph.Range) (s charSet) {
	for _, r := range ranges {
		for c := min(r.Lo, unicode.MaxASCII); c <= min(r.Hi, unicode.MaxASCII); c++ {
			s[c/64] |= 1 << (c % 64)
		}
	}
	return s
}

func (s charSet) or(t charSet) charSet { return charSet{s[0] | t[0], s[1] | t[1]} }

func (s charSet) common(t charSet) int {
	return bits.OnesCount64(s[0]&t[0]) + bits.OnesCount64(s[1]&t[1])
}

// only reports whether s has some characters of t, and no others.
func (s charSet) only(t charSet) bool { return s != charSet{} && s.or(t) == t }

var (
	digitSet     = setOf("0123456789")
	letterSet    = setOf("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	wordSet      = digitSet.or(letterSet)
	quoteSet     = setOf("\"'`")
	separatorSet = setOf(",;=()[]{}")
	spaceSet     = setOf(" \t\r\n\f\v")
	lineEndSet   = setOf("\r\n")
	fullSet      = charSet{^uint64(0), ^uint64(0)}
)

// manyLetters is the size from which a choice of letters is an alphabet, and not
// a few variables such as x, y and z.
const manyLetters = 6

var aboutCharacters = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)char|letter|digit|alpha`) })

func oneOf(chars charSet, letter bool) profile {
	return profile{first: chars, last: chars, all: chars, single: true, letter: letter, varied: letter}
}

// then returns the profile of s followed by t.
func (s profile) then(t profile) profile {
	joined := s.or(t)
	joined.nullable, joined.single, joined.letter = s.nullable && t.nullable, false, false
	if !s.nullable {
		joined.first = s.first
	}
	if !t.nullable {
		joined.last = t.last
	}
	return joined
}

func (s profile) or(t profile) profile {
	return profile{first: s.first.or(t.first), last: s.last.or(t.last), all: s.all.or(t.all),
		nullable: s.nullable || t.nullable, single: s.single && t.single, letter: s.letter || t.letter,
		varied: s.varied || t.varied, recursive: s.recursive || t.recursive, self: s.self || t.self}
}

// profileOf is to be called on a rule's parts only once the rule is begun: see profileOfRule.
func (n *inference) profileOf(e *syntax.Expr) profile {
	s, ok := n.profiles[e]
	if !ok {
		s = n.findProfile(e)
		n.profiles[e] = s
	}
	return s
}

func (n *inference) findProfile(e *syntax.Expr) profile {
	if target := n.targets[e]; target != nil {
		return n.profileOfRule(target)
	}
	switch e.Kind {
	case syntax.Literal:
		return profileOfLiteral(e.Text)
	case syntax.Class:
		chars := setOfRanges(e.Ranges)
		beyondASCII := slices.ContainsFunc(e.Ranges, func(r graph.Range) bool { return r.Hi-max(r.Lo, utf8.RuneSelf) >= manyLetters })
		return oneOf(chars, beyondASCII || chars.common(wordSet) > 1 && !isCasePair(e))
	case syntax.Prose:
		return oneOf(fullSet, aboutCharacters().MatchString(e.Text))
	case syntax.Seq:
		return n.profileOfSequence(e.Kids)
	case syntax.Alt:
		return n.profileOfChoice(e.Kids)
	case syntax.Repeat:
		s := n.profileOf(e.Kids[0])
		s.nullable, s.single, s.varied = s.nullable || e.Min == 0, false, s.varied || e.Max < 0
		return s
	case syntax.Except:
		return n.profileOf(e.Kids[0])
	case syntax.Peek, syntax.Not:
		return profile{nullable: true}
	}
	return profile{first: fullSet, last: fullSet, all: fullSet, varied: true}
}

func profileOfLiteral(text string) profile {
	runes := []rune(text)
	if len(runes) == 0 {
		return profile{nullable: true}
	}
	return profile{first: setOf(string(runes[0])), last: setOf(string(runes[len(runes)-1])), all: setOf(text), single: len(runes) == 1}
}

func isCasePair(class *syntax.Expr) bool {
	r := class.Ranges
	return len(r) == 2 && r[0].Lo == r[0].Hi && r[1].Lo == r[1].Hi && strings.EqualFold(string(r[0].Lo), string(r[1].Lo))
}

func (n *inference) profileOfSequence(parts []*syntax.Expr) profile {
	s, consuming := profile{nullable: true}, 0
	for _, e := range parts {
		switch {
		case !isPart(e):
		case consuming == 0:
			s, consuming = n.profileOf(e), 1
		default:
			s = s.then(n.profileOf(e))
		}
	}
	return s
}

func (n *inference) profileOfChoice(arms []*syntax.Expr) profile {
	s, singles := profile{single: true}, 0
	var chars charSet
	for _, e := range arms {
		arm := n.profileOf(e)
		s = s.or(arm)
		if first, _ := utf8.DecodeRuneInString(e.Text); arm.single {
			chars = chars.or(arm.all)
			if e.Kind == syntax.Literal && first >= utf8.RuneSelf && unicode.IsLetter(first) {
				singles++
			}
		}
	}
	s.letter = s.letter || singles+chars.common(letterSet) >= manyLetters || chars.common(digitSet) > 1
	s.varied = s.varied || s.letter
	return s
}

// profileOfRule also settles whether r is lexical.
func (n *inference) profileOfRule(r *rule) profile {
	if r == n.current {
		return profile{self: true, varied: true}
	}
	if s, ok := n.ruleProfiles[r]; ok {
		return s
	}
	n.ruleProfiles[r] = profile{first: fullSet, last: fullSet, all: fullSet, varied: true, recursive: true} // if it is met on the way
	outer := n.current
	n.current = r
	s := n.profileOfChoice(r.alternatives)
	switch {
	case r.plugged != nil:
		s = profile{first: fullSet, last: fullSet, all: fullSet, varied: true}
	case r.undefined, r.inProse() && n.targets[r.alternatives[0]] == nil:
		s = oneOf(fullSet, s.letter || aboutCharacters().MatchString(r.name))
	case s.single && s.all.common(wordSet) > 1 && aboutCharacters().MatchString(r.name):
		s.letter, s.varied = true, true
	}
	r.token = n.isLexical(r, s)
	s.recursive, s.self = !r.token && (s.recursive || s.self), false
	s.letter = s.letter && !s.recursive && (s.single || !s.nullable && !r.token) // a row of names is no name
	n.current, n.ruleProfiles[r] = outer, s
	return s
}
