package nd

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
)

// Symbol matches the character r.
//
//	Symbol(r)(s) = [(rest, r)] if s is r and then rest, else []
func Symbol(r rune) Text[rune] {
	if !utf8.ValidRune(r) {
		return Fail[string, rune]()
	}
	return constant[string](literal(string(r)), r)
}

// Token matches the characters of s, and gives s. A byte of s that is not
// UTF-8 matches that byte.
//
//	Token(s)(s + rest) = [(rest, s)]
func Token(s string) Text[string] { return constant[string](literal(s), s) }

func literal(s string) *graph.Node {
	if s == "" {
		return empty
	}
	if !strings.ContainsRune(s, utf8.RuneError) {
		return graph.Named(graph.Literal, s)
	}
	// An invalid byte of the input reads as U+FFFD, so bytes cannot be compared.
	detail := graph.Detail{Min: 1, Scan: func(in *graph.Input, pos int) int {
		for i, want := range s {
			got, width := utf8.DecodeRuneInString(in.Text[pos:])
			switch raw := !strings.HasPrefix(s[i:], string(want)); {
			case width == 0:
				in.SawEnd = true
				return -1
			case raw && in.Text[pos] == s[i]:
				pos++
			case !raw && got == want:
				pos += width
			default:
				return -1
			}
		}
		return pos
	}}
	if first, _ := utf8.DecodeRuneInString(s); utf8.ValidString(s) {
		detail.Class, detail.Pattern = classOf(string(first)), regexp.QuoteMeta(s)
	}
	node := graph.Detailed(graph.Scan, detail)
	node.Text = strconv.Quote(s)
	return node
}

// Satisfy matches one character for which f is true. Errors cannot say what f
// wants, so give it a [Label]; or use [Class], which is also faster beyond ASCII.
//
//	Satisfy(f)(r + rest) = [(rest, r)] if f(r), else []
func Satisfy(f func(rune) bool) Text[rune] {
	if f == nil {
		return invalid[string, rune]("Satisfy needs a function")
	}
	return class("a matching character", &graph.Class{Predicate: f})
}

// Any matches any one character.
func Any() Text[rune] { return class("any character", graph.Union().Complement()) }

// Range matches one character from lo to hi, both included.
func Range(lo, hi rune) Text[rune] {
	if lo > hi {
		return invalid[string, rune](fmt.Sprintf("Range(%q, %q) is backwards", lo, hi))
	}
	return class("["+escape(string(lo))+"-"+escape(string(hi))+"]", graph.Union(graph.Range{Lo: lo, Hi: hi}))
}

// OneOf matches any one of the characters in chars.
func OneOf(chars string) Text[rune] { return class("["+escape(chars)+"]", classOf(chars)) }

// NoneOf matches one character that is not in chars.
func NoneOf(chars string) Text[rune] {
	if chars == "" {
		return Any()
	}
	return class("[^"+escape(chars)+"]", classOf(chars).Complement())
}

// Class matches one character of a class that is written as in package regexp,
// such as `[a-zA-Z_]`, `[^"\\]`, `\pL` or `(?i)[a-f]`.
func Class(pattern string) Text[rune] {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return invalid[string, rune]("Class: " + err.Error())
	}
	var ranges []graph.Range
	switch {
	case re.Op == syntax.OpAnyChar:
		return Any()
	case re.Op == syntax.OpAnyCharNotNL:
		return NoneOf("\n")
	case re.Op == syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			ranges = append(ranges, graph.Range{Lo: re.Rune[i], Hi: re.Rune[i+1]})
		}
	case re.Op == syntax.OpLiteral && len(re.Rune) == 1: // what [a] and [Aa] are parsed to
		for r := re.Rune[0]; len(ranges) == 0 || r != re.Rune[0]; {
			ranges = append(ranges, graph.Range{Lo: r, Hi: r})
			if re.Flags&syntax.FoldCase != 0 {
				r = unicode.SimpleFold(r)
			}
		}
	default:
		return invalid[string, rune](fmt.Sprintf("Class: %#q is not one character class", pattern))
	}
	return class(pattern, graph.Union(ranges...))
}

// Sp skips the spaces before p. It skips only U+0020, and all of them.
//
//	Sp(p) = Right(Greedy(Symbol(' ')), p)
func Sp[T any](p Text[T]) Text[T] { return Right(spaces, p) }

var spaces = Greedy(Label(Symbol(' '), ""))

func class(name string, c *graph.Class) Text[rune] {
	char := graph.Detailed(graph.Char, graph.Detail{Class: c})
	char.Text = name
	return Text[rune](typed.Char(char))
}

func classOf(chars string) *graph.Class {
	var ranges []graph.Range
	for _, r := range chars {
		ranges = append(ranges, graph.Range{Lo: r, Hi: r})
	}
	return graph.Union(ranges...)
}

// escape spells chars for use between brackets in a message.
func escape(chars string) string {
	quoted := strconv.Quote(chars)
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}
