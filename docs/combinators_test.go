package docs_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The rows of the tables are made into a program, which prints their lists.
func TestCombinatorTablesShowTheRealLists(t *testing.T) {
	page := files(t, "combinators.md")[filepath.Join(root, "docs", "combinators.md")]
	rows := regexp.MustCompile("(?m)^\\|[^|]*\\| `([^|]*)` \\| `([^|]*)` \\| `([^|]*)` \\|").FindAllStringSubmatch(page, -1)
	if all := strings.Count(page, "\n| ") - strings.Count(page, "\n| to |"); len(rows) != all || all == 0 {
		t.Fatalf("%d of %d rows have a parser, an input and a list", len(rows), all)
	}
	prelude, err := os.ReadFile("testdata/table.go")
	if err != nil {
		t.Fatal(err)
	}
	program := string(prelude) + "\nfunc main() {\n"
	for _, row := range rows {
		program += fmt.Sprintf("list(%s.Parse(%s))\n", row[1], row[2])
	}
	file := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(file, []byte(program+"}\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), "go", "run", file).CombinedOutput()
	lists := strings.Split(strings.TrimSpace(string(output)), "\n")
	if err != nil || len(lists) != len(rows) {
		t.Fatalf("%v\n%s", err, output)
	}
	for i, row := range rows {
		if lists[i] != row[3] {
			t.Errorf("%s on %s gives %s, not %s", row[1], row[2], lists[i], row[3])
		}
	}
}
