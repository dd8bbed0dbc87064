package explore_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
	"github.com/ambi/ambi/nd"
)

// longerThanLabelled has the grammars in which no whole sentence of the labelled
// length is ambiguous, and the length of the shortest that is.
var longerThanLabelled = map[string]int{
	"grammar018.norm.y": 8, "grammar060.norm.y": 12, "grammar108.norm.y": 10,
	"grammar111.norm.y": 12, "grammar117.norm.y": 13, "grammar138.norm.y": 12,
}

func TestBastensGrammars(t *testing.T) {
	file := corpora.Glob(t, "yacc/LABELS.tsv")[0]
	labels, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(labels)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			g, err := grammar.Load(filepath.Join(filepath.Dir(file), fields[0]))
			if err != nil {
				t.Fatal(err)
			}
			p := g.WordParser()
			length, _ := strconv.Atoi(fields[2])
			f := search(t, p, explore.SearchOptions{MaxLength: 60})
			if longer, ok := longerThanLabelled[fields[0]]; ok {
				uniqueUpTo(t, p, length)
				length = longer
			}
			switch fields[1] {
			case "ambiguous":
				if !f.Shortest || f.Length != length {
					t.Errorf("want a shortest sentence of length %d, got %v of %d", length, f.Verdict, f.Length)
				}
			case "ambiguous-beyond-length":
				if !f.Shortest || f.Length <= length {
					t.Errorf("want a shortest sentence beyond length %d, got %v of %d", length, f.Verdict, f.Length)
				}
			default:
				if f.Verdict == explore.Ambiguous || f.Verdict == explore.Unknown && f.Checked < length {
					t.Errorf("want none up to length %d, got %v, checked to %d", length, f.Verdict, f.Checked)
				}
				uniqueAtRandom(t, p)
			}
		})
	}
}

// uniqueUpTo parses every sentence up to length, which owes nothing to the search.
func uniqueUpTo[I ~[]S, S, T any](t *testing.T, p nd.Parser[I, T], length int) {
	for sentence, err := range languageOf(t, p).Shapes(ctx) {
		if len(sentence) > length {
			return
		}
		if _, ambiguity := p.Unique(sentence); err != nil || ambiguity != nil {
			t.Fatal(sentence, err, ambiguity)
		}
	}
}

func uniqueAtRandom[I, T any](t *testing.T, p nd.Parser[I, T]) {
	l, r := languageOf(t, p), seeded()
	for size := range 60 {
		sentence, err := l.Random(r, size)
		if _, ambiguity := p.Unique(sentence); err != nil || ambiguity != nil {
			t.Fatal(sentence, err, ambiguity)
		}
	}
}

// Each of these can be seen to be ambiguous from the text of its standard.
func TestPublishedGrammars(t *testing.T) {
	for file, want := range map[string]string{
		"abnf/grammars/rfc3986-uri.abnf":  "a://0.0.0.0", // an address is also a name
		"abnf/grammars/rfc8259-json.abnf": "{} ",         // the blank is the brace's, or the text's
		"abnf/grammars/rfc5234-abnf.abnf": "\r\n \r\n",   // two empty lines, or one that goes on
		"ebnf/bnf/semver.bnf":             "0.0.0-aa",    // either letter is the one that must be there
	} {
		g, err := grammar.Load(corpora.Glob(t, file)[0])
		if err != nil {
			t.Fatal(err)
		}
		if f := search(t, g.Parser(), explore.SearchOptions{}); f.Length != len(want) || !f.Shortest {
			t.Errorf("%s: got %v %q, want the like of %q", file, f.Verdict, f.Sentence, want)
		}
	}
}
