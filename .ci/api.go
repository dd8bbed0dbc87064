// This program prints what the users of some packages can rely on, one fact to a line.
//
// An incompatible change takes a line away, and a compatible one should only add lines. So parameters have no names,
// type parameters are numbered, and each field and method has a line of its own.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"iter"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	exports := map[string]string{}
	for _, line := range list("-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}") {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	for _, path := range list() {
		pkg, err := compiled.Import(path)
		if err != nil {
			log.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				for _, fact := range facts(pkg.Scope().Lookup(name)) {
					fmt.Printf("%s.%s%s\n", pkg.Name(), name, fact)
				}
			}
		}
	}
}

// list returns the lines that "go list" prints for the packages on the command line.
func list(flags ...string) []string {
	command := exec.Command("go", slices.Concat([]string{"list"}, flags, os.Args[1:])...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		log.Fatal("go list: ", err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

// facts returns the lines for an object, each without the object's name.
func facts(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{" const " + spell(object.Type()) + " = " + object.Val().ExactString()}
	case *types.Var:
		return []string{" var " + spell(object.Type())}
	case *types.Func:
		return []string{" func" + parameters(object.Signature().TypeParams()) + signature(object.Signature())}
	}
	if alias, ok := object.Type().(*types.Alias); ok {
		return []string{" type" + parameters(alias.TypeParams()) + " = " + spell(alias)}
	}
	return typeFacts(object.Type().(*types.Named))
}

func typeFacts(t *types.Named) (lines []string) {
	shape := spell(t.Underlying())
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		shape = "struct"
		for field := range fields(underlying) {
			// The name may be hidden by another, or be ambiguous.
			if found, _, _ := types.LookupFieldOrMethod(t, true, nil, field.Name()); field.Exported() && found == field {
				lines = append(lines, "."+field.Name()+" field "+spell(field.Type()))
			}
		}
	case *types.Interface:
		// A new method breaks those who implement an interface, unless nobody outside can.
		if slices.ContainsFunc(slices.Collect(underlying.Methods()), func(m *types.Func) bool { return !m.Exported() }) {
			shape = "interface"
		}
	}
	lines = append(lines, " type"+parameters(t.TypeParams())+" "+shape)
	if types.Comparable(t) {
		lines = append(lines, " is comparable")
	}
	for kind, receiver := range map[string]types.Type{"method": t, "pointer method": types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, "."+method.Obj().Name()+" "+kind+signature(method.Type().(*types.Signature)))
			}
		}
	}
	return lines
}

// fields yields the fields of s, and those of the structs that it embeds.
func fields(s *types.Struct) iter.Seq[*types.Var] {
	all := slices.Collect(s.Fields())
	for i := 0; i < len(all); i++ {
		t := all[i].Type()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		if inner, ok := t.Underlying().(*types.Struct); ok && all[i].Embedded() {
			for field := range inner.Fields() {
				if !slices.Contains(all, field) {
					all = append(all, field)
				}
			}
		}
	}
	return slices.Values(all)
}

// spell writes a type without the names that make no difference to it.
func spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + spell(t.Elem())
	case *types.Slice:
		return "[]" + spell(t.Elem())
	case *types.Map:
		return "map[" + spell(t.Key()) + "]" + spell(t.Elem())
	case *types.Signature:
		return "func" + signature(t)
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
		if t.IsMethodSet() {
			method := func(m *types.Func) string { return m.Name() + signature(m.Signature()) }
			return "interface{" + join(t.Methods(), method) + "}"
		}
	case *types.Named:
		name := t.Obj().Name()
		if pkg := t.Obj().Pkg(); pkg != nil {
			name = qualifier(pkg) + "." + name
		}
		if t.TypeArgs().Len() > 0 {
			name += "[" + join(t.TypeArgs().Types(), spell) + "]"
		}
		return name
	}
	return types.TypeString(types.Unalias(t), qualifier)
}

// qualifier keeps the whole path, which tells math/rand from math/rand/v2, except within this module.
func qualifier(pkg *types.Package) string {
	return strings.TrimPrefix(pkg.Path(), "github.com/ambi/ambi/")
}

func parameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	return "[" + join(list.TypeParams(), func(p *types.TypeParam) string { return spell(p) + " " + spell(p.Constraint()) }) + "]"
}

func signature(s *types.Signature) string {
	variable := func(v *types.Var) string {
		if s.Variadic() && v == s.Params().At(s.Params().Len()-1) {
			return "..." + strings.TrimPrefix(spell(v.Type()), "[]")
		}
		return spell(v.Type())
	}
	results := join(s.Results().Variables(), variable)
	if s.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace("(" + join(s.Params().Variables(), variable) + ") " + results)
}

func join[T any](items iter.Seq[T], write func(T) string) string {
	var parts []string
	for item := range items {
		parts = append(parts, write(item))
	}
	return strings.Join(parts, ", ")
}
