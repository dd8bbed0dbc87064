package model

import "slices"

// A Vocabulary says what random cases are made of. What is listed several
// times is drawn more often.
type Vocabulary struct {
	Ops      []Op
	Leaves   []*Term
	Typos    []string // put into inputs at random
	MaxInput int      // in characters
}

func text(op Op, s string) *Term { return &Term{Op: op, Text: s} }

func texts(op Op, all ...string) (terms []*Term) {
	for _, s := range all {
		terms = append(terms, text(op, s))
	}
	return terms
}

// With returns v with more combinators.
func (v Vocabulary) With(ops ...Op) Vocabulary {
	v.Ops = slices.Concat(v.Ops, ops)
	return v
}

// Without returns v with fewer combinators.
func (v Vocabulary) Without(ops ...Op) Vocabulary {
	v.Ops = slices.DeleteFunc(slices.Clone(v.Ops), func(op Op) bool { return slices.Contains(ops, op) })
	return v
}

// And returns v with more leaves.
func (v Vocabulary) And(leaves ...*Term) Vocabulary {
	v.Leaves = slices.Concat(v.Leaves, leaves)
	return v
}

// Upto returns v with another bound on the input.
func (v Vocabulary) Upto(characters int) Vocabulary {
	v.MaxInput = characters
	return v
}

var (
	// ContextFree makes context-free grammars over text or tokens, with inputs
	// short enough for brute force.
	ContextFree = Vocabulary{
		Ops: []Op{Alt, Alt, Alt, Alt, Seq, Seq, Seq, Seq, Left, Right, Map, Map, Matched, Label, Option, Many, Many1, Repeat},
		Leaves: slices.Concat(
			texts(Token, "a", "a", "a", "a", "a", "b", "b", "b", "ab", "aa", "é"),
			texts(OneOf, "a", "ab", "bé"), texts(Satisfy, "b", "aé"),
			texts(Succeed, "x", "x", "yy", "yy"), []*Term{New(Fail), New(End)}),
		Typos:    []string{"a", "b", "é"},
		MaxInput: 5,
	}

	// All adds the combinators that look at values or at whole lists.
	All = ContextFree.With(Filter, Filter, Bind, Just, Determ, Determ, Not, Peek)

	// Wide aims at the machine's shortcuts: literals that share their first
	// bytes, classes to stride over, and characters of every length or of none.
	Wide = Vocabulary{
		Ops: All.With(Alt, Alt, Seq, Seq, Many, Many, Matched, Matched, MapSpan, Recover).Ops,
		Leaves: slices.Concat(
			texts(Token, "a", "a", "a", "b", "b", "c", "aa", "aa", "ab", "ab", "aab", "abc", "ba", "é", "è", "aé", "€", "\ufffd"),
			texts(OneOf, "ab", "ab", "abc", "bé", "éè", "a\ufffd"), texts(NoneOf, "a", "bc", "aé"), texts(Satisfy, "ab", "a€"),
			texts(Regexp, "a+", "a|ab", "(ab)*", "[^a]b?", "a*?b", "€a*b"), []*Term{{Op: Scan, Text: "a"}, {Op: Scan, Text: "bé", N: 1}},
			texts(Succeed, "x", "yy"), []*Term{New(Natural), New(Fail), New(End)}),
		Typos:    []string{"a", "b", "c", "é", "😀", "\xff", "\xc3", "\xa9", "\xe2\x82"},
		MaxInput: 12,
	}

	// Bytes has terminals that stop within a character or match what is none,
	// among those that read characters. Most of its inputs are not UTF-8.
	Bytes = Vocabulary{
		Ops: Wide.Ops,
		Leaves: slices.Concat(Takes, Takes,
			texts(Token, "a", "a", "é", "é", "€", "\xc3", "\xc3", "\xa9", "\xa9", "\xff", "\ufffd"),
			texts(Token, "a\xff", "\xe2\x82", "\xa9é", "a\ufffd"),
			texts(OneOf, "aé", "a\ufffd"), texts(NoneOf, "a", "é", "\ufffd"), texts(Satisfy, "é\ufffd"),
			texts(Regexp, "[^a]+", "é|a"), []*Term{text(Succeed, "x"), New(End)}),
		Typos:    []string{"a", "é", "€", "\ufffd", "\xff", "\xc3", "\xa9", "\xe2\x82"},
		MaxInput: 8,
	}

	// Takes has a Take for each length up to that of €.
	Takes = []*Term{{Op: Take, N: 1}, {Op: Take, N: 2}, {Op: Take, N: 3}}

	// Literals has little but choices between literals that begin alike.
	Literals = Vocabulary{
		Ops:      []Op{Alt, Alt, Alt, Seq, Seq, Seq, Many, Option, Matched, Determ},
		Leaves:   append(texts(Token, "a", "a", "b", "aa", "aa", "ab", "ab", "aab", "aba", "bb"), text(OneOf, "ab"), text(Succeed, "x")),
		Typos:    []string{"a", "b"},
		MaxInput: 10,
	}
)

// WithLayout returns v with layout, around each parser and within it.
func (v Vocabulary) WithLayout() Vocabulary {
	v.Typos = slices.Concat(v.Typos, []string{" ", " ", "-", "#"})
	return v.With(Layout, Lexeme, Lexeme, Adjacent, MapSpan).And(text(Token, " "), text(Token, "-"))
}
