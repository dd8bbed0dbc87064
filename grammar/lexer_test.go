package grammar_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A plainToken is a literal in quotes, or a lexical rule with the regular expression that means the same.
type plainToken struct {
	name, body, pattern string
	samples             []string
}

// These overlap in every way: a keyword and a name, two rules, and a sign and a longer one.
var plainTokens = []plainToken{
	{name: `"a"`}, {name: `"ab"`}, {name: `"<"`}, {name: `"<<"`}, {name: `"-"`}, {name: `"."`},
	{"ID", `[a-c] [a-c0-1]*`, `[a-c][a-c0-1]*`, []string{"a", "ab", "c", "b1"}},
	{"INT", `"-"? [0-1]+`, `-?[0-1]+`, []string{"1", "-10"}},
	{"REAL", `[0-1]+ ("." [0-1]+)?`, `[0-1]+(\.[0-1]+)?`, []string{"1", "0.1"}},
	{"TAG", `"<" ([a-c #] | "-")* "."`, `<[-a-c #]*\.`, []string{"<.", "<a #."}},
	{"PATH", `([a-c]+ ("." [a-c]+)*) - "c"`, `[a-c]{2,}|[ab]|[a-c]+(\.[a-c]+)+`, []string{"a.b", "cc"}}, // which is no regular expression to ambi
}

func (k plainToken) isKeyword() bool { return k.body == "" }

var plainPatterns = map[string]*regexp.Regexp{}

func (k plainToken) matches(text string, fold bool) bool {
	if k.isKeyword() {
		return strconv.Quote(text) == k.name || fold && strings.EqualFold(strconv.Quote(text), k.name)
	}
	if plainPatterns[k.pattern] == nil {
		plainPatterns[k.pattern] = regexp.MustCompile(`^(?:` + k.pattern + `)$`)
	}
	return plainPatterns[k.pattern].MatchString(text)
}

// plainRules has the alternatives of s, t and u. No rule derives itself alone, and
// each matches something, since its first alternative has only tokens.
type plainRules map[string][][]string

var plainNames = []string{"s", "t", "u"}

func randomRules(r *rand.Rand) plainRules {
	rules := plainRules{}
	token := func() string { return plainTokens[r.IntN(len(plainTokens))].name }
	for _, name := range plainNames {
		for i := range 2 + r.IntN(3) {
			parts := []string{token()}
			for range r.IntN(3) {
				part := token()
				if i > 0 && r.IntN(3) > 0 {
					part = plainNames[r.IntN(len(plainNames))]
				}
				parts = slices.Insert(parts, r.IntN(len(parts)+1), part)
			}
			rules[name] = append(rules[name], parts)
		}
		if r.IntN(3) == 0 {
			rules[name] = append(rules[name], nil)
		}
	}
	return rules
}

func (rules plainRules) String() (text string) {
	for _, name := range plainNames {
		var arms []string
		for _, parts := range rules[name] {
			arms = append(arms, cmp.Or(strings.Join(parts, " "), `""`))
		}
		text += name + " ::= " + strings.Join(arms, " | ") + "\n"
	}
	for _, k := range plainTokens {
		if !k.isKeyword() {
			text += "%token " + k.name + "\n" + k.name + " ::= " + k.body + "\n"
		}
	}
	return text
}

func (rules plainRules) sentence(r *rand.Rand, symbol string, depth int) (text string) {
	if i := slices.IndexFunc(plainTokens, func(k plainToken) bool { return k.name == symbol }); i >= 0 {
		text = strings.Trim(symbol, `"`)
		if samples := plainTokens[i].samples; samples != nil {
			text = samples[r.IntN(len(samples))]
		}
		if r.IntN(12) == 0 {
			text = strings.ToUpper(text)
		}
		return text + []string{"", "", " ", " ", "\n ", "#a\n", "{<}"}[r.IntN(7)]
	}
	arms := rules[symbol]
	if depth == 0 {
		arms = arms[:1]
	}
	for _, part := range arms[r.IntN(len(arms))] {
		text += rules.sentence(r, part, depth-1)
	}
	return text
}

// A plainWord is a piece of the input, and the tokens that it is taken for.
type plainWord struct {
	text   string
	tokens []string
}

var plainBlanks, plainWordEnd = regexp.MustCompile(`^(\s|#.*|\{[^}]*\})*`), regexp.MustCompile(`^\w\w`)

// lex returns the words of text, and whether those are all of it.
func (rules plainRules) lex(text string, fold bool) (words []plainWord, ok bool) {
	for pos := 0; ; {
		pos += len(plainBlanks.FindString(text[pos:]))
		if pos == len(text) {
			return words, true
		}
		var best plainWord
		for _, k := range plainTokens { // in which the keywords are first
			end := len(text)
			for end > pos && !k.matches(text[pos:end], fold) {
				end--
			}
			word := plainWord{text[pos:end], []string{k.name}}
			switch {
			case end == pos, plainWordEnd.MatchString(text[end-1:]), !rules.canBegin(append(slices.Clip(words), word)):
			case len(word.text) > len(best.text):
				best = word
			case len(word.text) == len(best.text) && best.tokens[0][0] != '"':
				best.tokens = append(best.tokens, k.name)
			}
		}
		if best.text == "" {
			return words, false
		}
		words, pos = append(words, best), pos+len(best.text)
	}
}

// canBegin reports whether a sentence begins with words. It finds all the spans
// that each rule matches, taking the end of the words to match any token.
func (rules plainRules) canBegin(words []plainWord) bool {
	spans := map[string][]uint64{} // by start: a bit for each end
	for _, name := range plainNames {
		spans[name] = make([]uint64, len(words)+1)
	}
	after := func(starts uint64, symbol string) (ends uint64) {
		for i := range len(words) + 1 {
			switch {
			case starts>>i&1 == 0:
			case spans[symbol] != nil:
				ends |= spans[symbol][i]
			case i == len(words):
				ends |= 1 << i
			case slices.Contains(words[i].tokens, symbol):
				ends |= 2 << i
			}
		}
		return ends
	}
	for changed := true; changed; {
		changed = false
		for _, name := range plainNames {
			for _, parts := range rules[name] {
				for start, known := range spans[name] {
					ends := uint64(1) << start
					for _, part := range parts {
						ends = after(ends, part)
					}
					spans[name][start], changed = known|ends, changed || ends&^known != 0
				}
			}
		}
	}
	return spans["s"][0]>>len(words)&1 == 1
}

// trees returns the ways in which parts match all of words, each after a space.
func (rules plainRules) trees(parts []string, words []plainWord) (all []string) {
	if len(parts) == 0 && len(words) == 0 {
		return []string{""}
	}
	if len(parts) == 0 {
		return nil
	}
	first := parts[0]
	for n := range len(words) - tokensIn(parts[1:]) + 1 { // so left recursion ends
		if rules[first] == nil && (n != 1 || !slices.Contains(words[0].tokens, first)) {
			continue
		}
		for _, rest := range rules.trees(parts[1:], words[n:]) {
			switch {
			case first[0] == '"':
				all = append(all, fmt.Sprintf(" %q%s", words[0].text, rest))
			case rules[first] == nil:
				all = append(all, fmt.Sprintf(" (%s %q)%s", first, words[0].text, rest))
			}
			for _, arm := range rules[first] {
				for _, inside := range rules.trees(arm, words[:n]) {
					all = append(all, " ("+first+inside+")"+rest)
				}
			}
		}
	}
	return all
}

func tokensIn(parts []string) int {
	return len(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return slices.Contains(plainNames, part) }))
}

func TestTokensAgreeWithAPlainLexerAndParser(t *testing.T) {
	r, counts, proofs := rand.New(rand.NewPCG(14, 1)), map[int]int{}, 0
	for range 120 {
		rules, fold := randomRules(r), r.IntN(3) == 0
		opts := []grammar.Option{grammar.Tokens(), grammar.Comment("#", ""), grammar.Comment("{", "}")}
		if fold {
			opts = append(opts, grammar.IgnoreCase())
		}
		p := nd.Just(read(t, rules.String(), opts...).Parser())
		proved := isProvedUnambiguous(t, p)
		if proved {
			proofs++
		}
		for range 12 {
			input := rules.sentence(r, "s", 3)
			if at := r.IntN(len(input) + 1); r.IntN(4) == 0 {
				input = input[:at] + string("ab1<-. {"[r.IntN(8)]) + input[at:]
			}
			if len(input) > 30 {
				continue
			}
			words, ok := rules.lex(input, fold)
			if len(words) > 7 {
				continue
			}
			var want []string
			if ok {
				want = slices.Sorted(slices.Values(rules.trees([]string{"s"}, words)))
			}
			counts[min(len(want), 2)]++
			if proved && len(want) > 1 {
				t.Fatalf("%sis called unambiguous, but %q has the parses %q", rules, input, want)
			}
			if problem := compareEngines(p, input, want); problem != "" {
				t.Fatalf("%s%q, in any case: %v\n%s", rules, input, fold, problem)
			}
		}
	}
	if min(counts[0], counts[1], counts[2]) < 30 || proofs < 30 {
		t.Errorf("inputs with no parse, one and more: %v; %d proofs", counts, proofs)
	}
}

func isProvedUnambiguous(t *testing.T, p nd.Text[grammar.Tree]) bool {
	t.Helper()
	language, err := explore.New(p)
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := language.Search(t.Context(), explore.SearchOptions{MaxSteps: 30_000})
	if err != nil {
		t.Fatal(err)
	}
	return outcome.Verdict == explore.Unambiguous
}

// compareEngines says what is wrong unless each engine lists the wanted trees, and all in one order.
func compareEngines(p nd.Text[grammar.Tree], input string, want []string) string {
	var first []string
	for force := range engine.UseTrust + 1 {
		results, err := p.Parse(input, nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force = force })))
		var got []string
		for _, result := range results {
			got = append(got, " "+result.Value.String())
		}
		if force == engine.Auto {
			first = got
		}
		_, refused := errors.AsType[*nd.SyntaxError](err)
		if refused != (want == nil) || !slices.Equal(got, first) || !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			return fmt.Sprintf("engine %d gives %q, %v\nwant %q", force, got, err, want)
		}
	}
	return ""
}
