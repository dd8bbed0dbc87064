// Package corpus reads the Go files that ship with Go, for the tests and the
// benchmark of the grammar.
package corpus

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A File is a source file. Its name is relative to GOROOT/src.
type File struct{ Name, Source string }

// Sample returns one in every so many of the files outside testdata, by name.
func Sample(every int) (files []File, err error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("go env GOROOT: %w", err)
	}
	src, seen := os.DirFS(filepath.Join(strings.TrimSpace(string(root)), "src")), 0
	err = fs.WalkDir(src, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == "testdata":
			return fs.SkipDir
		case entry.IsDir() || filepath.Ext(name) != ".go":
			return nil
		}
		seen++
		if seen%every == 0 {
			var data []byte
			data, err = fs.ReadFile(src, name)
			files = append(files, File{name, string(data)})
		}
		return err
	})
	if err == nil && files == nil {
		err = fmt.Errorf("GOROOT has only %d Go files", seen)
	}
	return files, err
}
