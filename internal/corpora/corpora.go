// Package corpora finds the public test data, which is not part of the project.
// See docs/testing.md.
package corpora

import (
	"os"
	"path/filepath"
	"testing"
)

// Glob returns the files under $AMBI_CORPORA that match pattern. It skips the
// test if that is not set, and fails it if there are none.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	root := os.Getenv("AMBI_CORPORA")
	if root == "" {
		t.Skip("AMBI_CORPORA does not name a directory of public test data")
	}
	files, err := filepath.Glob(filepath.Join(root, pattern))
	if err != nil || len(files) == 0 {
		t.Fatalf("no files %s under %s (%v)", pattern, root, err)
	}
	return files
}
