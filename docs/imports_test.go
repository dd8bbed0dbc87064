package docs_test

import (
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/ambi/ambi"

// An edge is one import. The module's own packages are named by their
// directories, as in "./internal/graph".
type edge struct {
	file, from, to string
	test           bool // it is in a test file
	external       bool // it is in a package whose name ends in _test
}

// under reports whether a package is one of roots, or lies below one.
func under(pkg string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return pkg == root || strings.HasPrefix(pkg, root+"/") })
}

func isStandard(pkg string) bool {
	first, _, _ := strings.Cut(pkg, "/")
	return !strings.Contains(first, ".")
}

// imports returns those of every Go file, whatever its build constraints.
func imports(t *testing.T) (edges []edge) {
	for name, text := range files(t, ".go") {
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		name = "." + strings.TrimPrefix(filepath.ToSlash(name), root)
		for _, spec := range file.Imports {
			to, err := strconv.Unquote(spec.Path.Value)
			if err != nil {
				t.Fatal(err)
			}
			if under(to, module) {
				to = "." + strings.TrimPrefix(to, module)
			}
			edges = append(edges, edge{
				file: name, from: "./" + path.Dir(name), to: to,
				test: strings.HasSuffix(name, "_test.go"), external: strings.HasSuffix(file.Name.Name, "_test"),
			})
		}
	}
	return edges
}

// dependencies returns some packages, and all that building them imports.
func dependencies(edges []edge, pkgs ...string) []string {
	for i := 0; i < len(pkgs); i++ {
		for _, e := range edges {
			if e.from == pkgs[i] && !e.test && !slices.Contains(pkgs, e.to) {
				pkgs = append(pkgs, e.to)
			}
		}
	}
	return pkgs
}

func TestImportsRunOneWay(t *testing.T) {
	edges := imports(t)
	core := dependencies(edges, "./nd", "./det", "./lex")
	if !slices.Contains(core, "./internal/graph") {
		t.Fatalf("the imports were not found: nd, det and lex depend on %q", core)
	}
	for rule, breaks := range map[string]func(e edge) bool{
		"internal imports nothing else of the module, but in an external test": func(e edge) bool {
			return under(e.from, "./internal") && !e.external && under(e.to, ".") && !under(e.to, "./internal")
		},
		"examples import only what a user can": func(e edge) bool {
			return under(e.from, "./examples") && under(e.to, "./internal")
		},
		"nd, det and lex need only the standard library and golang.org/x/text": func(e edge) bool {
			return slices.Contains(core, e.from) && !e.test && !isStandard(e.to) && !under(e.to, ".", "golang.org/x/text")
		},
		"only properties and tests import gopter": func(e edge) bool {
			return under(e.to, "github.com/leanovate/gopter") && !e.test && !under(e.from, "./properties")
		},
		"the engine's parts do not import the engine, but in an external test": func(e edge) bool {
			return under(e.from, "./internal/engine") && !e.external && e.to == "./internal/engine"
		},
		"the text helpers import neither the engine nor the graph": func(e edge) bool {
			return under(e.from, "./internal/text") && under(e.to, "./internal/engine", "./internal/graph")
		},
	} {
		for _, e := range edges {
			if breaks(e) {
				t.Errorf("%s imports %s; the rule is: %s", e.file, e.to, rule)
			}
		}
	}
}
