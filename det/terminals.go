package det

import "github.com/ambi/ambi/nd"

// Succeed consumes nothing, and gives v.
func Succeed[I, T any](v T) Parser[I, T] { return single(nd.Succeed[I](v)) }

// Epsilon consumes nothing.
func Epsilon[I any]() Parser[I, struct{}] { return single(nd.Epsilon[I]()) }

// Fail has no result.
func Fail[I, T any]() Parser[I, T] { return single(nd.Fail[I, T]()) }

// FailWith has no result, and gives an error a message, as [nd.FailWith] does.
func FailWith[I, T any](message string) Parser[I, T] { return single(nd.FailWith[I, T](message)) }

// End matches at the end of the input only.
func End[I any]() Parser[I, struct{}] { return single(nd.End[I]()) }

// Symbol matches the character r.
func Symbol(r rune) Text[rune] { return single(nd.Symbol(r)) }

// Token matches the characters of s.
func Token(s string) Text[string] { return single(nd.Token(s)) }

// Keyword matches word, unless a letter, mark, digit or underscore comes right after it.
func Keyword(word string) Text[string] { return single(nd.Keyword(word)) }

// KeywordFold is [Keyword] in any case, and gives word.
func KeywordFold(word string) Text[string] { return single(nd.KeywordFold(word)) }

// Name is [Regexp], but fails if all that it matches is one of the reserved words.
func Name(pattern string, reserved ...string) Text[string] {
	return single(nd.Name(pattern, reserved...))
}

// NameFold is [Name] with words that are reserved in any case.
func NameFold(pattern string, reserved ...string) Text[string] {
	return single(nd.NameFold(pattern, reserved...))
}

// Satisfy matches one character for which f is true.
func Satisfy(f func(rune) bool) Text[rune] { return single(nd.Satisfy(f)) }

// Any matches any one character.
func Any() Text[rune] { return single(nd.Any()) }

// Range matches one character from lo to hi.
func Range(lo, hi rune) Text[rune] { return single(nd.Range(lo, hi)) }

// OneOf matches any one of the characters in chars.
func OneOf(chars string) Text[rune] { return single(nd.OneOf(chars)) }

// NoneOf matches one character that is not in chars.
func NoneOf(chars string) Text[rune] { return single(nd.NoneOf(chars)) }

// Class matches one character of a class, as [nd.Class] does.
func Class(pattern string) Text[rune] { return single(nd.Class(pattern)) }

// Regexp matches a regular expression, as [nd.Regexp] does.
func Regexp(pattern string) Text[string] { return single(nd.Regexp(pattern)) }

// Scan makes a terminal of a function, as [nd.Scan] does.
func Scan[T any](name string, f func(input string) (v T, length int, ok bool)) Text[T] {
	return single(nd.Scan(name, f))
}

// Take matches the next n bytes or tokens, as [nd.Take] does.
func Take[I any](n int) Parser[I, I] { return single(nd.Take[I](n)) }

// Item matches one token that equals s.
func Item[S comparable](s S) Parser[[]S, S] { return single(nd.Item(s)) }

// Items matches the tokens of want in turn.
func Items[S comparable](want ...S) Parser[[]S, []S] { return single(nd.Items(want...)) }

// ItemIf matches one token for which f is true.
func ItemIf[S any](f func(S) bool) Parser[[]S, S] { return single(nd.ItemIf(f)) }

// Digit matches one of 0 to 9, and gives its value.
func Digit() Text[int] { return single(nd.Digit()) }

// Natural matches a number without a sign, as [nd.Natural] does.
func Natural() Text[int] { return single(nd.Natural()) }

// Integer is [Natural] with an optional minus sign.
func Integer() Text[int] { return single(nd.Integer()) }

// Fixed matches a decimal number, as [nd.Fixed] does.
func Fixed() Text[float64] { return single(nd.Fixed()) }

// Float is [Fixed] with an optional exponent.
func Float() Text[float64] { return single(nd.Float()) }

// Identifier matches a letter, and all the letters and combining marks after it.
func Identifier() Text[string] { return From(nd.Identifier()) }

// Space matches one white-space character.
func Space() Text[rune] { return single(nd.Space()) }

// LineComment matches start and the rest of the line, without the line end.
func LineComment(start string) Text[string] { return single(nd.LineComment(start)) }

// BlockComment matches from open up to the first close.
func BlockComment(open, close string) Text[string] { return single(nd.BlockComment(open, close)) }

// NestedComment is [BlockComment] for comments that may hold others.
func NestedComment(open, close string) Text[string] { return single(nd.NestedComment(open, close)) }
