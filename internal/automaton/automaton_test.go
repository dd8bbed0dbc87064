package automaton

import (
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"
	"unicode/utf8"
)

func randomPattern(r *rand.Rand, depth int) string {
	if depth == 0 {
		atoms := []string{"a", "b", "é", ".", "[ab]", "[^a]", "(?i:k)", `\pL`, "(?s:.)", "(?:)", `\x{fffd}`}
		return atoms[r.IntN(len(atoms))]
	}
	x, y := randomPattern(r, depth-1), randomPattern(r, r.IntN(depth))
	suffixes := []string{"*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}"}
	return []string{x + y, y + x, "(" + x + "|" + y + ")", "(?:" + x + ")" + suffixes[r.IntN(len(suffixes))]}[r.IntN(4)]
}

func randomText(r *rand.Rand) (text string) {
	for range r.IntN(7) {
		text += []string{"a", "a", "b", "b", "é", "\n", "K", "\u212a", "\xff"}[r.IntN(9)]
	}
	return text
}

// agree checks both ways of matching against package regexp.
func agree(t *testing.T, pattern string, texts ...string) {
	t.Helper()
	for _, longest := range []bool{false, true} {
		re, reErr := regexp.Compile(pattern)
		a, err := Compile(Pattern{pattern, longest})
		if err != nil && (strings.Contains(err.Error(), "cannot see") || strings.Contains(err.Error(), "too large")) {
			return
		} else if (err == nil) != (reErr == nil) {
			t.Fatalf("%#q: got %v, want %v", pattern, err, reErr)
		} else if err != nil {
			return
		}
		if parsed, _ := syntax.Parse(pattern, syntax.Perl); longest && !hasNonGreedy(parsed) {
			re.Longest()
		}
		for _, text := range texts {
			want := Match{Pattern: None}
			if at := re.FindStringIndex(text); at != nil && at[0] == 0 {
				want = Match{End: at[1]}
			}
			got := a.Match(text, 0, nil)
			if got.Pattern != want.Pattern || got.End != want.End {
				t.Fatalf("%#q on %q, longest %v: got %+v, want %+v", pattern, text, longest, got, want)
			}
			if more := a.Match(text+"ab", 0, nil); !got.SawEnd && more != got {
				t.Fatalf("%#q on %q: %+v is said to be settled, but becomes %+v", pattern, text, got, more)
			}
			first, _ := utf8.DecodeRuneInString(text)
			listed := false
			a.Firsts(func(lo, hi rune) { listed = listed || lo <= first && first <= hi })
			if got.End > 0 && !listed {
				t.Fatalf("%#q: %q is not among the first characters", pattern, first)
			}
		}
	}
}

// These have the operators and flags of regexp/syntax that random patterns lack.
func TestRarerSyntax(t *testing.T) {
	for _, pattern := range []string{
		`[^\x00-\x{10FFFF}]`, `a[^\s\S]|b`, `(?U)a+`, `(?U)a+?b?`, `(?U:a*)a`, `a{2,}?`, `a{0}b`, `(?:^){0}a`, `(?P<name>a)b`,
		`[Aa]`, `(?i)[k-s]+`, `(?i)[^k]`, `(?i)ǆ`, `(?i:a)(?-i:a)`, `\Q.\E`, `(?m).`, `[[:^alpha:]]`, `\PL`, `\x{10FFFF}`,
	} {
		agree(t, pattern, "", "a", "A", "aa", "aA", "aab", "b", "ab", "\u212aſ", "ǅ", ".", "\n", "\U0010FFFF", "\xff")
	}
}

func TestAgreesWithRegexp(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 600 {
		texts := make([]string, 20)
		for i := range texts {
			texts[i] = randomText(r)
		}
		agree(t, randomPattern(r, 1+r.IntN(4)), texts...)
	}
}

func FuzzAgreesWithRegexp(f *testing.F) {
	f.Add(`/\*.*?\*/`, "/* a */ b */")
	f.Add(`(a|ab)(c|bcd)?`, "abcd")
	f.Add(`(?i)[^\x00-j]+\d{2,}`, "kK123")
	f.Add(`(|a)*`, "aa")
	f.Add(`[`, "")
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if len(pattern) <= 30 {
			agree(t, pattern, text)
		}
	})
}

func TestAnExponentialAutomatonIsRefused(t *testing.T) {
	if _, err := Compile(Pattern{Source: "[ab]*a[ab]{20}", Longest: true}); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("got %v", err)
	}
}

// Once a scan has gone to the end in vain, those after it must stop early. To
// see that they do, they are given a b that they would match if they got there.
func TestScansDoNotRepeatADeadEnd(t *testing.T) {
	a, err := Compile(Pattern{"a*b", true}, Pattern{"a", true})
	if err != nil {
		t.Fatal(err)
	}
	const n = 1000
	text := strings.Repeat("a", n)
	var deadEnds DeadEnds
	a.Match(text, 0, &deadEnds)
	for pos := 1; pos < n-2*milestone; pos++ {
		baited := text[:pos+2*milestone] + "b"
		if m := a.Match(baited, pos, &deadEnds); m.End != pos+1 {
			t.Fatalf("the scan from %d read on to %d", pos, m.End)
		}
	}
	if len(deadEnds.known) > 2*n/milestone {
		t.Errorf("%d dead ends are kept for %d bytes", len(deadEnds.known), n)
	}
}
