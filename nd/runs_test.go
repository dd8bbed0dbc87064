package nd_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A charItem is a parser of one item of a list, and the same as a plain function.
type charItem struct {
	name   string
	parser nd.Text[rune]
	plain  func(string) (r rune, length int)
}

func charItems() []charItem {
	class := func(has func(rune) bool, f func(rune) rune) func(string) (rune, int) {
		return func(s string) (rune, int) {
			if r, size := utf8.DecodeRuneInString(s); size > 0 && has(r) {
				return f(r), size
			}
			return 0, 0
		}
	}
	same := func(r rune) rune { return r }
	in := func(chars string) func(rune) bool { return func(r rune) bool { return strings.ContainsRune(chars, r) } }
	return []charItem{
		{"OneOf", nd.OneOf("ab"), class(in("ab"), same)},
		{"wide OneOf", nd.Label(nd.OneOf("aé"), "x"), class(in("aé"), same)},
		{"NoneOf", nd.NoneOf(`"`), class(func(r rune) bool { return r != '"' }, same)},
		{"Satisfy", nd.Satisfy(unicode.IsLetter), class(unicode.IsLetter, same)},
		{"Map", nd.Map(nd.NoneOf(`b"`), unicode.ToUpper), class(func(r rune) bool { return r != 'b' && r != '"' }, unicode.ToUpper)},
		{"Symbol", nd.Symbol('é'), class(in("é"), same)},
		{"two quotes", nd.As(nd.Token(`""`), '"'), func(s string) (rune, int) { return '"', len(s) - len(strings.TrimPrefix(s, `""`)) }},
	}
}

// plainMany appends the results of Many of some arms, as the equations have them.
func plainMany(results []nd.Result[string, string], arms []charItem, soFar, rest string) []nd.Result[string, string] {
	for _, arm := range arms {
		if r, length := arm.plain(rest); length > 0 {
			results = plainMany(results, arms, soFar+string(r), rest[length:])
		}
	}
	return append(results, nd.Result[string, string]{Rest: rest, Value: soFar})
}

func TestAListOfCharactersIsTheSameInRuns(t *testing.T) {
	r, items := rand.New(rand.NewPCG(19, 1)), charItems()
	symbols := []string{"a", "a", "b", `"`, `""`, "é", "ж", "€", "\xff", ","}
	for range 1500 {
		var arms []charItem
		var parsers []nd.Text[rune]
		name := ""
		for range 1 + r.IntN(3) {
			item := items[r.IntN(len(items))]
			arms, parsers, name = append(arms, item), append(parsers, item.parser), name+item.name+", "
		}
		greedy, closer := r.IntN(3) == 0, []string{"", `"`, `",`, "é", "b"}[r.IntN(5)]
		list := nd.Map(nd.Many(nd.Alt(parsers...)), func(rs []rune) string { return string(rs) })
		if greedy {
			list = nd.Determ(list)
		}
		p := nd.Left(list, nd.Token(closer))
		for range 6 {
			input := ""
			for range r.IntN(7) {
				input += symbols[r.IntN(len(symbols))]
			}
			input += closer
			all := plainMany(nil, arms, "", input)
			if greedy {
				all = all[:1]
			}
			var want []nd.Result[string, string]
			for _, result := range all {
				if rest, ok := strings.CutPrefix(result.Rest, closer); ok {
					want = append(want, nd.Result[string, string]{Rest: rest, Value: result.Value})
				}
			}
			if got, _ := p.Parse(input); !slices.Equal(got, want) {
				t.Fatalf("%sgreedy %v, then %q, on %q:\n got %q\nwant %q", name, greedy, closer, input, got, want)
			}
			whole := slices.DeleteFunc(want, func(r nd.Result[string, string]) bool { return r.Rest != "" })
			if got, _ := nd.Just(p).Parse(input); !slices.Equal(got, whole) {
				t.Fatalf("%sgreedy %v, then %q and the end, on %q:\n got %q\nwant %q", name, greedy, closer, input, got, whole)
			}
		}
	}
}

func TestTheStepsOfAFieldOfCSVDoNotDependOnItsLength(t *testing.T) {
	char := nd.Alt(nd.Satisfy(func(r rune) bool { return r != '"' }), nd.As(nd.Token(`""`), '"'))
	p := nd.ListOf1(nd.Between(nd.Symbol('"'), nd.Many(char), nd.Symbol('"')), nd.Symbol(','))
	steps := func(length int) (total int) {
		tally := nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tally = func(steps int) { total += steps } }))
		field := fmt.Sprintf(`"%s""%[1]s"`, strings.Repeat("aé", length))
		if _, err := p.First(strings.Repeat(field+",", 20_000)+field, tally); err != nil {
			t.Fatal(err)
		}
		return total
	}
	if short, long := steps(1), steps(20); long > short*11/10 {
		t.Errorf("%d steps, and with long fields %d", short, long)
	}
}

func TestListsOfNumbersShareNoRoom(t *testing.T) {
	lists, _ := nd.ListOf(nd.Many1(nd.Digit()), nd.Symbol(',')).First("12,3,45,6,78")
	for i := range lists {
		lists[i] = append(lists[i], 0)
	}
	if got := fmt.Sprint(lists); got != "[[1 2 0] [3 0] [4 5 0] [6 0] [7 8 0]]" {
		t.Error(got)
	}
}
