package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"

	"github.com/ambi/ambi/examples/golang/corpus"
	"github.com/ambi/ambi/examples/golang/grammar"
)

var golangWorkloads = []workload{
	{name: "golang", about: "examples/golang on every 20th file of Go's own source", trials: golangTrials},
}

func golangTrials() ([]trial, error) {
	files, err := corpus.Sample(20)
	if err != nil {
		return nil, err
	}
	data, size := make([][]byte, len(files)), 0 // each contender gets the type that it reads
	for i, f := range files {
		data[i], size = []byte(f.Source), size+len(f.Source)
	}
	each := func(name string, parse func(i int) (*ast.File, error)) contender {
		return contender{name: name, run: func() (_ any, err error) {
			trees := make([]*ast.File, len(files))
			for i := range trees {
				trees[i], err = parse(i)
				if err != nil {
					return nil, err
				}
				trees[i].GoVersion = "" // which comes from a comment
			}
			return trees, nil
		}}
	}
	ours := func(g *grammar.Grammar) func(int) (*ast.File, error) {
		return func(i int) (*ast.File, error) {
			tree, _, err := g.Parse(files[i].Name, files[i].Source)
			return tree, err
		}
	}
	return []trial{{input: fmt.Sprintf("%d files, %s", len(files), roundBytes(uint64(size))), contenders: []contender{
		each("go/parser", func(i int) (*ast.File, error) {
			return parser.ParseFile(token.NewFileSet(), files[i].Name, data[i], parser.SkipObjectResolution)
		}),
		each("ambi nd", ours(grammar.Go)),
		each("ambi nd, Unique", ours(grammar.New(func(*grammar.Rules) {}))),
	}}}, nil
}
