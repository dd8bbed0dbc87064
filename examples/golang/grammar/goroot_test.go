package grammar

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/golang/corpus"
	"github.com/ambi/ambi/examples/internal/clitest"
	"github.com/ambi/ambi/nd"
)

// files returns all the files of GOROOT in a full run, and else one in every.
func files(t *testing.T, every int) []corpus.File {
	t.Helper()
	if clitest.Full() {
		every = 1
	}
	list, err := corpus.Sample(every)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func reference(source string) (*ast.File, *token.FileSet, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "x.go", source, parser.SkipObjectResolution)
	file.GoVersion = "" // which comes from a comment
	return file, files, err
}

// compare says how our result differs from go/parser's on a valid source.
func compare(g *Grammar, source string, options ...nd.RunOption) error {
	want, wantFiles, err := reference(source)
	if err != nil {
		return fmt.Errorf("go/parser: %w", err)
	}
	got, gotFiles, err := g.Parse("x.go", source, options...)
	switch {
	case err != nil:
		return err
	case !slices.Equal(gotFiles.File(1).Lines(), wantFiles.File(1).Lines()):
		return errors.New("the lines differ")
	case reflect.DeepEqual(got, want):
		return nil
	}
	a, b := outline(got), outline(want)
	i := 0
	for i < min(len(a), len(b))-1 && a[i] == b[i] {
		i++
	}
	return fmt.Errorf("the trees differ at\n%s\nwhich should end in\n%s", strings.Join(a[max(i-8, 0):i+1], "\n"), b[i])
}

func outline(file *ast.File) []string {
	var text strings.Builder
	ast.Fprint(&text, nil, file, nil)
	return strings.Split(text.String(), "\n")
}

// checked is Go, but its Parse fails if there is a second tree.
var checked = New(func(*Rules) {})

// fewSteps is passed by any run that backtracks enough to need the chart.
func fewSteps(source string) nd.RunOption { return nd.MaxSteps(10_000 + 40*len(source)) }

func TestGorootHasTheTreesOfGoParserAndNoOthers(t *testing.T) {
	list, size := files(t, 40), 0
	for _, f := range list {
		for _, g := range []*Grammar{Go, checked} {
			if err := compare(g, f.Source, fewSteps(f.Source)); err != nil {
				t.Errorf("%s: %v", f.Name, err)
				break
			}
		}
		size += len(f.Source)
	}
	t.Logf("%d files, %d bytes", len(list), size)
}

// withoutToken returns source with one of its tokens, drawn at random, removed.
func withoutToken(source string, r *rand.Rand) string {
	var s scanner.Scanner
	var spans []nd.Span
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	for pos, t, text := s.Scan(); t != token.EOF; pos, t, text = s.Scan() {
		if text == "" {
			text = t.String()
		}
		if text != "\n" {
			spans = append(spans, nd.Span{Start: int(pos) - 1, End: int(pos) - 1 + len(text)})
		}
	}
	at := spans[r.IntN(len(spans))]
	return source[:at.Start] + " " + source[at.End:]
}

func TestARemovedTokenIsMissedOnTheLineWhereGoParserMissesIt(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var valid, stricter, broken, agreed int
	for _, f := range files(t, 30) {
		source := withoutToken(f.Source, r)
		_, files, wanted := reference(source)
		want, _ := errors.AsType[scanner.ErrorList](wanted)
		_, _, err := checked.Parse(f.Name, source)
		got, _ := errors.AsType[*nd.SyntaxError](err)
		switch {
		case want == nil && got == nil:
			valid++
			if err := compare(checked, source); err != nil {
				t.Errorf("%s: %v", f.Name, err)
			}
		case want == nil:
			stricter++
			t.Logf("go/parser accepts %v", err)
		case got == nil:
			t.Errorf("%s: got %v, but go/parser says %v", f.Name, err, want)
		default:
			broken++
			first := slices.MinFunc(want, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
			if line := files.PositionFor(position(first.Pos.Offset), false).Line; got.Line == line {
				agreed++
			} else {
				t.Logf("%v\ngo/parser: %v", got, first)
			}
		}
	}
	t.Logf("%d still valid, %d valid to go/parser alone, %d broken, of which %d on the same line", valid, stricter, broken, agreed)
	if agreed < broken*97/100 || stricter > broken/100 {
		t.Error("that is too few on the same line, or too many refused")
	}
}
