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

// Once a scan has gone far, those after it must stop early. To see that they
// do, they are given a text that differs further on.
func TestScansDoNotReadAStretchAgain(t *testing.T) {
	const n = 5000
	for _, c := range []struct {
		patterns []Pattern
		end      func(pos int) int
	}{
		{[]Pattern{{"a*b", true}, {"a", true}}, func(pos int) int { return pos + 1 }},
		{[]Pattern{{"a*", true}}, func(int) int { return n }},
	} {
		a, err := Compile(c.patterns...)
		if err != nil {
			t.Fatal(err)
		}
		text := strings.Repeat("a", n)
		var memo Memo
		a.Match(text, 0, &memo)
		a.Match(text, 0, &memo)
		for pos := 1; pos < n-2*shortScan; pos++ {
			baited := text[:pos+2*shortScan] + "b"
			if m := a.Match(baited, pos, &memo); m.End != c.end(pos) || !m.SawEnd {
				t.Fatalf("%v: the scan from %d gave %+v", c.patterns, pos, m)
			}
		}
		if len(memo.known) > 2*n/memoInterval {
			t.Errorf("%d places are kept for %d bytes", len(memo.known), n)
		}
	}
}

func TestAMemoChangesNoMatch(t *testing.T) {
	a, err := Compile(Pattern{`\[[^\]]*\]`, true}, Pattern{`[aé\[]+b?`, true}, Pattern{`(aé)*c`, true})
	if err != nil {
		t.Fatal(err)
	}
	long := strings.Repeat("aé", 200)
	text := "[" + long + "[" + long + "c" + long + "b]" + long + "[" + long
	var memo Memo
	for pos := range text {
		if got, want := a.Match(text, pos, &memo), a.Match(text, pos, nil); got != want {
			t.Fatalf("at %d: got %+v, want %+v", pos, got, want)
		}
	}
}
