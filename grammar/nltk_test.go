package grammar_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/grammar/internal/notation"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/corpora"
	"github.com/ambi/ambi/internal/testsize"
)

type nltkCase struct {
	Text      string
	Weighted  bool
	Sentences []string
}

type nltkAnswer struct {
	Start       string
	Productions []string
	Counts      []int
}

func askNLTK(t *testing.T, cases []nltkCase) (answers []nltkAnswer) {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import importlib.util as u; assert u.find_spec('nltk')").Run() != nil {
		t.Skip("NLTK is not installed for " + python + "; Debian has it as python3-nltk")
	}
	question, _ := json.Marshal(cases)
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), python, "testdata/nltk_reference.py")
	command.Stdin, command.Stderr = bytes.NewReader(question), &complaints
	output, err := command.Output()
	if err == nil {
		err = json.Unmarshal(output, &answers)
	}
	if err != nil || len(answers) != len(cases) {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	return answers
}

// productionsOf spells a file's productions as the script does.
func productionsOf(f *syntax.File) (productions []string) {
	for _, r := range f.Rules {
		for _, arm := range r.Body.Parts(syntax.Alt) {
			production := "<" + r.Name
			for _, e := range arm.Parts(syntax.Seq) {
				production += map[syntax.Kind]string{syntax.Name: " <", syntax.Literal: " '"}[e.Kind] + e.Text
			}
			productions = append(productions, production)
		}
	}
	return productions
}

// compareWithNLTK returns how many of the sentences have parses.
func compareWithNLTK(t *testing.T, cases []nltkCase) (parsed int) {
	for i, want := range askNLTK(t, cases) {
		text := cases[i].Text
		f, err := notation.Read(t.Context(), "g.cfg", "", text)
		if err != nil || f.Notation != "nltk" || !slices.Equal(productionsOf(f), want.Productions) {
			t.Errorf("%.500s\nis not read as %.500s: %v", text, fmt.Sprintf("%q", want.Productions), err)
			continue
		}
		g, err := grammar.Read("g.cfg", []byte(text))
		if err != nil || g.Start() != want.Start {
			t.Errorf("%.500s\ndoes not start at %s: %v", text, want.Start, err)
			continue
		}
		for j, sentence := range cases[i].Sentences {
			if got := count(t, g, sentence); got != strconv.Itoa(want.Counts[j]) {
				t.Errorf("%s\n%q has %s parses, and in NLTK %d", text, sentence, got, want.Counts[j])
			}
			parsed += min(want.Counts[j], 1)
		}
	}
	return parsed
}

// An nltkWriter writes a random grammar in the ways that NLTK allows. A rule
// names an earlier one only beside a word, so that there are no cycles.
type nltkWriter struct {
	*rand.Rand
	names, words []string
}

func (w nltkWriter) oneOf(texts ...string) string { return texts[w.Intn(len(texts))] }

func (w nltkWriter) some(n int, texts string) []string {
	all := strings.Fields(texts)
	w.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all[:n]
}

// symbols returns an alternative of a rule, in which a word has a space before it.
func (w nltkWriter) symbols(rule int) (symbols []string) {
	for range w.Intn(3) {
		if later := w.names[rule+1:]; len(later) > 0 && w.Intn(2) == 0 {
			symbols = append(symbols, w.oneOf(later...))
		} else {
			symbols = append(symbols, " "+w.oneOf(w.words...))
		}
	}
	if w.Intn(3) == 0 || rule == 0 {
		symbols = append(symbols, w.oneOf(w.names...), " "+w.oneOf(w.words...))
	}
	return symbols
}

func (w nltkWriter) alternative(symbols []string) (text string) {
	for _, symbol := range symbols {
		gap := w.oneOf(" ", " ", "\t", "  ", " \\\n  ", "\\ \n")
		if word, isWord := strings.CutPrefix(symbol, " "); isWord {
			quote := w.oneOf(`"`, `'`)
			if strings.Contains(word, quote) {
				quote = strings.Trim(`"'`, quote)
			}
			gap, symbol = w.oneOf(gap, gap, ""), quote+word+quote
		}
		text += gap + symbol
	}
	return text
}

func randomNLTKCase(seed int64) (c nltkCase) {
	w := nltkWriter{Rand: rand.New(rand.NewSource(seed))}
	w.names = w.some(3, "S NP VP/NP NP^S VP<V-NP> n_1 Größe 名詞 X-BAR 1 root eps")
	w.words = w.some(3, `a the isn't " | # -> → % \ [1] ( )* ; . = ::= ε é 猫 /* */ %% <b> {`)
	c.Weighted = w.Intn(3) == 0
	lines := []string{w.oneOf("", "# it's a comment", "# A -> B \\", "%start "+w.names[1], "%  start "+w.names[0])}
	for rule, name := range w.names {
		first, second := w.symbols(rule), w.symbols(rule)
		for slices.Equal(first, second) {
			second = w.symbols(rule)
		}
		head, weight := w.oneOf("", "  ", "\t")+name+" ->", ""
		if c.Weighted {
			weight = w.oneOf(" [0.5]", "[.5]", " [0.500] ")
		}
		between := w.oneOf(" |", "|", "\n"+head, "\n\n  # or\n"+head)
		lines = append(lines, head+w.alternative(first)+weight+between+w.alternative(second)+weight)
	}
	c.Text = strings.Join(lines, "\n") + w.oneOf("", "\n", "\n%start "+w.names[2])
	for range 12 {
		sentence := ""
		for range 1 + w.Intn(4) {
			sentence += w.oneOf(w.words...) + " "
		}
		c.Sentences = append(c.Sentences, sentence)
	}
	return c
}

func TestRandomGrammarsAreReadAsNLTKReadsThem(t *testing.T) {
	testsize.OnlyFull(t, "it takes seconds, in Python")
	cases := make([]nltkCase, 400)
	for seed := range cases {
		cases[seed] = randomNLTKCase(int64(seed))
	}
	if parsed := compareWithNLTK(t, cases); parsed < 100 {
		t.Errorf("only %d sentences have parses", parsed)
	}
}

func TestALargeGrammarIsReadAsNLTKReadsIt(t *testing.T) {
	text := strings.ToValidUTF8(contents(t, corpora.Glob(t, "commandtalk/commandtalk.cfg")[0]), "?") // its comments are in Latin-1
	compareWithNLTK(t, []nltkCase{{Text: text}})
}
