// Package notation reads grammar files. Each reader is a det parser.
package notation

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

const (
	// MaxNesting bounds how deep expressions may be within one another.
	MaxNesting = 1000
	// MaxCount bounds the numbers in a counted repetition.
	MaxCount = 100_000
)

type (
	expr   = *syntax.Expr
	parser = det.Text[expr]

	// A statement is a rule or a declaration, which adds itself to a file.
	statement = func(*syntax.File)
)

// space also has what copying from a page leaves behind, and does not show.
var space = sync.OnceValue(func() det.Text[string] {
	return det.Matched(det.Alt(det.Space(), det.OneOf("\ufeff\u200b\x1a")))
})

// lazy compiles a pattern when it is first used, since a file needs few of
// them, and a small grammar should be read as fast as a process starts.
func lazy(pattern string) lazyRegexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

type lazyRegexp = func() *regexp.Regexp

// anyOf matches the first of texts that is there.
func anyOf(texts ...string) det.Text[string] {
	arms := make([]det.Text[string], len(texts))
	for i, text := range texts {
		arms[i] = det.Token(text)
	}
	return det.Alt(arms...)
}

// when is p in the dialects that have it.
func when[T any](has bool, p det.Text[T]) det.Text[T] {
	if has {
		return p
	}
	return det.Fail[string, T]()
}

// whenMade is when for a parser that takes time to make, as one with a Regexp does.
func whenMade[T any](has bool, p func() det.Text[T]) det.Text[T] {
	if has {
		return p()
	}
	return det.Fail[string, T]()
}

// perhaps passes p if it is there. Each type of value that a combinator is used with takes
// the compiler half a megabyte, so this and det.Right are better than an Option or a Seq that is dropped.
func perhaps[T any](p det.Text[T]) det.Text[string] { return det.Alt(det.Matched(p), det.Token("")) }

// hidden keeps out of errors what could come almost anywhere.
func hidden[T any](p det.Text[T]) det.Text[T] { return det.Label(p, "") }

func leaf(kind syntax.Kind, p det.Text[string]) parser {
	return det.MapSpan(p, func(text string, at det.Span) expr { return &syntax.Expr{Kind: kind, Text: text, At: at} })
}

// withSpan gives an expression the span of p, brackets and all.
func withSpan(p parser) parser {
	return det.MapSpan(p, func(e expr, at det.Span) expr {
		e.At = at
		return e
	})
}

// bracketed is withSpan, but a terminal keeps its own span.
func bracketed(p parser) parser {
	return det.MapSpan(p, func(e expr, at det.Span) expr {
		if e.Kind > syntax.Name {
			e.At = at
		}
		return e
	})
}

func group(kind syntax.Kind, p det.Text[[]expr]) parser {
	return det.MapSpan(p, func(kids []expr, at det.Span) expr {
		e := syntax.Group(kind, kids)
		if len(kids) != 1 {
			e.At = at
		}
		return e
	})
}

func repeated(p parser, least, most int) parser {
	return withSpan(det.Map(p, func(e expr) expr { return syntax.Repeated(e, least, most) }))
}

func classOf(name string, ranges ...graph.Range) expr {
	return &syntax.Expr{Kind: syntax.Class, Text: name, Ranges: graph.Union(ranges...).Ranges}
}

func anyCharacter() expr { return classOf("any character", graph.Range{Hi: unicode.MaxRune}) }

func endOfInput() expr { return syntax.New(syntax.Not, anyCharacter()) }

func between(lo, hi rune) (graph.Range, error) {
	if lo > hi {
		return graph.Range{}, fmt.Errorf("the range from %q to %q is backwards", lo, hi)
	}
	return graph.Range{Lo: lo, Hi: hi}, nil
}

var errRangeEnds = errors.New("a range must be between two single characters")

// literalRange returns the class from lo to hi, as in "a" … "z".
func literalRange(lo, hi expr) (expr, error) {
	if lo.Kind == syntax.Name || hi.Kind == syntax.Name {
		return nil, fmt.Errorf("%w, which need quotes here", errRangeEnds)
	}
	if lo.Kind != syntax.Literal || hi.Kind != syntax.Literal || utf8.RuneCountInString(lo.Text) != 1 || utf8.RuneCountInString(hi.Text) != 1 {
		return nil, errRangeEnds
	}
	r, err := between([]rune(lo.Text)[0], []rune(hi.Text)[0])
	e := classOf(lo.String()+"…"+hi.String(), r)
	e.At = det.Span{Start: lo.At.Start, End: hi.At.End}
	return e, err
}

// codePoint reads a character's number, whose digits are in a base.
func codePoint(digits string, base int) det.Text[rune] {
	return det.TryMap(det.Label(det.Regexp(digits), "digit"), func(text string) (rune, error) {
		n, err := strconv.ParseUint(text, base, 32)
		if err != nil || n > unicode.MaxRune {
			return 0, errors.New("no character has so large a number")
		}
		return rune(n), nil
	})
}

var count = sync.OnceValue(func() det.Text[int] {
	return det.TryMap(det.Label(det.Regexp(`[0-9]+`), "count"), func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n > MaxCount {
			return 0, fmt.Errorf("a count may be %d at most", MaxCount)
		}
		return n, nil
	})
})

func countOr(absent int) det.Text[int] { return det.Alt(count(), det.Succeed[string](absent)) }

// bounds are the least and the most of a repetition. A negative most is none.
type bounds = det.Pair[int, int]

func ordered(p det.Text[bounds]) det.Text[bounds] {
	return det.TryMap(p, func(b bounds) (bounds, error) {
		if 0 <= b.Second && b.Second < b.First {
			return b, fmt.Errorf("no count is from %d to %d", b.First, b.Second)
		}
		return b, nil
	})
}

func exactly(n int) bounds { return bounds{First: n, Second: n} }

// escape reads a backslash and what it stands for, as C and Go have it.
var escape = sync.OnceValue(func() det.Text[rune] {
	return det.Right(det.Symbol('\\'), det.Label(det.Alt(
		det.Right(det.Symbol('x'), codePoint(`[[:xdigit:]]{2}`, 16)),
		det.Right(det.Symbol('u'), codePoint(`[[:xdigit:]]{4}`, 16)),
		det.Right(det.Symbol('U'), codePoint(`[[:xdigit:]]{8}`, 16)),
		codePoint(`[0-7]{1,3}`, 8),
		det.Map(det.OneOf("abfnrtv"), func(r rune) rune { return rune("\a\b\f\n\r\t\v"[strings.IndexRune("abfnrtv", r)]) }),
		det.Class(`[[:punct:]]`),
	), "escape"))
})

func inString(r rune) (rune, error) {
	if !utf8.ValidRune(r) {
		return 0, fmt.Errorf("%U is a surrogate, and not a character", r)
	}
	return r, nil
}

// quoted reads a string between marks. A word processor's curly quotes count
// as straight ones, and it may have turned them either way.
func quoted(marks string, escapes bool) det.Text[string] {
	var arms []det.Text[string]
	for _, mark := range marks {
		pairs := [][2]string{{string(mark), string(mark)}}
		if curly := map[rune]string{'"': "“”„", '\'': "‘’"}[mark]; curly != "" {
			pairs = append(pairs, [2]string{curly, curly})
		}
		if mark == '`' { // as old manuals quote: `;´
			arms = append(arms, det.Between(det.Symbol('`'), hidden(det.Regexp("[^`´\\s]+")), hidden(det.Symbol('´'))))
		}
		for _, pair := range pairs {
			inside := det.Matched(det.Many(hidden(det.NoneOf(pair[1] + "\n"))))
			if escapes && mark != '`' {
				inside = det.Map(det.Many(hidden(det.Alt(det.NoneOf(pair[1]+"\\\n"), det.TryMap(escape(), inString)))), func(rs []rune) string { return string(rs) })
			}
			arms = append(arms, det.Between(det.OneOf(pair[0]), inside, det.Label(det.OneOf(pair[1]), "a closing quote")))
		}
	}
	return det.Label(det.Lexeme(det.Alt(arms...)), "string")
}

// epsilon is how books write the empty string.
var epsilon = sync.OnceValue(func() parser {
	return leaf(syntax.Literal, det.As(det.Alt(det.Keyword("ε"), det.Keyword("ϵ"), det.Keyword("ɛ"), det.Keyword("𝜀"), det.Keyword("𝜖")), ""))
})

func addRule(r *syntax.Rule) statement { return func(f *syntax.File) { f.Rules = append(f.Rules, r) } }

func newRule(name, body expr) *syntax.Rule {
	return &syntax.Rule{Name: name.Text, At: name.At, Body: body}
}

// precedence reads a declaration such as %left "+" "-".
func precedence(operators det.Text[[]expr]) det.Text[statement] {
	kind := det.Alt(det.Keyword("%left"), det.Keyword("%right"), det.Keyword("%nonassoc"), det.Keyword("%precedence"))
	return det.Map2(kind, operators, func(kind string, operators []expr) statement {
		return func(f *syntax.File) {
			f.Levels = append(f.Levels, syntax.Level{Associativity: kind[1:], Operators: operators})
		}
	})
}

func start(name parser) det.Text[statement] {
	return det.Map(det.Right(det.Alt(det.Keyword("%start"), hidden(det.Regexp(`%[ \t]+start[ \t]`))), name), func(name expr) statement {
		return func(f *syntax.File) { f.Start = name }
	})
}

// withPrec reads an alternative that may end in %prec and an operator.
func withPrec(alternative, operator parser) parser {
	return det.Map2(alternative, det.Option(det.Right(hidden(det.Keyword("%prec")), operator)), func(e expr, prec []expr) expr {
		if len(prec) > 0 {
			e = &syntax.Expr{Kind: syntax.Seq, Kids: e.Parts(syntax.Seq), At: e.At, Depth: e.Depth + 1, Prec: prec[0]}
		}
		return e
	})
}

// withCost reads an alternative that may end in %cost and a number, or in %prefer.
func withCost(alternative parser) parser {
	number := det.Label(det.TryMap(det.Regexp(`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`), func(s string) (float64, error) { return strconv.ParseFloat(s, 64) }), "number")
	cost := det.Alt(det.Right(det.Keyword("%cost"), number), det.As(det.Keyword("%prefer"), -1.0))
	slip := det.TryMap(det.Right(det.Not(det.Alt(det.Keyword("%comment"), det.Keyword("%precedence"))), det.Regexp(`%(?:co|pre)[a-z]*`)), func(string) (bool, error) {
		return false, errors.New("an alternative may end in %prec and an operator, and then in either %cost and a number, or %prefer")
	})
	return det.Map2(alternative, det.Left(det.Option(hidden(cost)), det.Option(hidden(slip))), func(e expr, cost []float64) expr {
		if len(cost) > 0 {
			e = &syntax.Expr{Kind: syntax.Seq, Kids: e.Parts(syntax.Seq), At: e.At, Depth: e.Depth + 1, Prec: e.Prec, Cost: &cost[0]}
		}
		return e
	})
}
