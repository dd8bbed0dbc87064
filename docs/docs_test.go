// Package docs_test keeps the manual true. It reads every Markdown file of the
// project; testing.md says what it asks of each kind of block.
package docs_test

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const root = ".."

// files returns the text of the project's files that end in suffix, by path.
func files(t *testing.T, suffix string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && path != root && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case !entry.IsDir() && strings.HasSuffix(path, suffix):
			var data []byte
			data, err = os.ReadFile(path)
			texts[path] = strings.ReplaceAll(string(data), "\r\n", "\n")
		}
		return err
	})
	if err != nil || len(texts) == 0 {
		t.Fatalf("no %s files (%v)", suffix, err)
	}
	return texts
}

// A block is what stands between two fences.
type block struct{ place, kind, text string }

var fenced = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")

func blocks(t *testing.T) (all []block) {
	for path, page := range files(t, ".md") {
		for _, at := range fenced.FindAllStringSubmatchIndex(page, -1) {
			place := fmt.Sprintf("%s:%d", filepath.Base(path), 1+strings.Count(page[:at[0]], "\n"))
			all = append(all, block{place, page[at[2]:at[3]], page[at[4]:at[5]]})
		}
	}
	return all
}

func TestEveryBlockSaysWhatItIs(t *testing.T) {
	for _, b := range blocks(t) {
		if b.kind == "" {
			t.Errorf("%s: mark the block as go, console, sh, text or another language", b.place)
		}
	}
}

var indentation = regexp.MustCompile(`(?m)^[ \t]+`)

func flush(text string) string { return "\n" + indentation.ReplaceAllString(text, "") }

func TestGoBlocksAreCompiled(t *testing.T) {
	var sources []string
	for _, source := range files(t, ".go") {
		sources = append(sources, flush(source))
	}
	for _, b := range blocks(t) {
		want := flush(b.text)
		if b.kind == "go" && !slices.ContainsFunc(sources, func(s string) bool { return strings.Contains(s, want) }) {
			t.Errorf("%s: no Go file has these lines:\n%s", b.place, b.text)
		}
	}
}

// shows reports whether want is the output, where a line ... stands for any lines.
func shows(want, output string) bool {
	pattern := "^"
	for line := range strings.Lines(want) {
		if line == "...\n" {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	return regexp.MustCompile(pattern + "$").MatchString(output)
}

func TestConsoleBlocksShowWhatIsPrinted(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	files(t, ".go") // so that a change to a command is not hidden by the test cache
	prompt := regexp.MustCompile(`(?m)^\$ `)
	for _, b := range blocks(t) {
		if b.kind != "console" {
			continue
		}
		t.Run(b.place, func(t *testing.T) {
			t.Parallel()
			turns := prompt.Split(b.text, -1)
			if turns[0] != "" {
				t.Fatal("the block does not begin with $")
			}
			for _, turn := range turns[1:] {
				line, want, _ := strings.Cut(turn, "\n")
				command := exec.CommandContext(t.Context(), "sh", "-c", line)
				command.Dir = root
				// A command that fails shows it in what it prints.
				if output, err := command.CombinedOutput(); !shows(want, string(output)) || err != nil && len(output) == 0 {
					t.Errorf("$ %s\n%s(%v)\nbut the page has:\n%s", line, output, err, want)
				}
			}
		})
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	code, link := regexp.MustCompile("`[^`\n]*`"), regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
	for path, page := range files(t, ".md") {
		prose := code.ReplaceAllString(fenced.ReplaceAllString(page, ""), "")
		for _, m := range link.FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), m[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
