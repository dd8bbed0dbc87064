package quote

import (
	"fmt"
	"go/ast"
	"go/token"
	"reflect"
	"strings"
)

// A filling copies a template, and puts the fields of holes in its holes.
type filling struct {
	holes reflect.Value
	err   error

	// The template's own tokens are placed where the trees before them end, so
	// that go/printer keeps the lines and comments around them in order.
	at token.Pos
}

var (
	nodeType = reflect.TypeFor[ast.Node]()
	stmtType = reflect.TypeFor[ast.Stmt]()
)

// begin moves to where the earliest of the trees begins.
func (f *filling) begin() {
	for field, value := range f.holes.Fields() {
		if !field.IsExported() {
			continue
		}
		for _, v := range elements(value) {
			if n := nodeIn(v); n != nil && n.Pos().IsValid() && (f.at == token.NoPos || n.Pos() < f.at) {
				f.at = n.Pos()
			}
		}
	}
	f.at = max(f.at, 1) // some tokens are there only if they have a position
}

func (f *filling) copy(to, from reflect.Value) {
	if filler, ok := f.filler(from, false); ok {
		f.put(to, filler)
		return
	}
	switch {
	case from.IsZero():
	case from.Type() == reflect.TypeFor[token.Pos]():
		to.SetInt(int64(f.at))
	case from.Kind() == reflect.Slice:
		for _, element := range elements(from) {
			f.extend(to, element)
		}
	case nodeIn(from) != nil:
		original := reflect.ValueOf(nodeIn(from)).Elem()
		node := reflect.New(original.Type())
		for i := range original.NumField() {
			f.copy(node.Elem().Field(i), original.Field(i))
		}
		keepShape(nodeIn(node))
		to.Set(node)
	default:
		to.Set(from)
	}
}

// extend appends to list what an element of a template stands for.
func (f *filling) extend(list, element reflect.Value) {
	last := func() reflect.Value {
		list.Set(reflect.Append(list, reflect.Zero(element.Type())))
		return list.Index(list.Len() - 1)
	}
	filler, ok := f.filler(element, true)
	if !ok {
		f.copy(last(), element)
		return
	}
	for _, v := range elements(filler) {
		f.put(last(), v)
	}
}

func (f *filling) put(to, filler reflect.Value) {
	if n := nodeIn(filler); n != nil {
		to.Set(filler)
		f.at = max(f.at, n.End()-1)
	}
}

// filler returns what fills slot, if that is a hole which it fits.
func (f *filling) filler(slot reflect.Value, inList bool) (_ reflect.Value, ok bool) {
	n := nodeIn(slot)
	block, _ := n.(*ast.BlockStmt)
	if block != nil && len(block.List) == 1 {
		n = block.List[0]
	}
	alone, _ := n.(*ast.ExprStmt)
	if alone != nil {
		n = alone.X
	}
	id, _ := n.(*ast.Ident)
	if id == nil || !strings.HasPrefix(id.Name, "$") {
		return slot, false
	}
	field, ok := f.holes.Type().FieldByName(id.Name[1:])
	if !ok || !field.IsExported() || len(field.Index) > 1 {
		f.err = fmt.Errorf("%v has no exported field for %s", f.holes.Type(), id.Name)
		return slot, false
	}
	t := field.Type
	if inList && t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	switch {
	case block != nil && field.Type != reflect.TypeOf(block): // then the hole is the statement in it
	case alone != nil && !t.Implements(stmtType): // then the hole is the expression in it
	case !t.AssignableTo(slot.Type()):
		f.err = fmt.Errorf("%s is of type %v, but stands for an %v", id.Name, field.Type, slot.Type())
	default:
		return f.holes.Field(field.Index[0]), true
	}
	return slot, false
}

// nodeIn returns the node that v holds, or nil.
func nodeIn(v reflect.Value) ast.Node {
	if v.IsZero() || !v.Type().Implements(nodeType) {
		return nil
	}
	return v.Interface().(ast.Node)
}

// elements returns those of a slice, or else v alone.
func elements(v reflect.Value) (list []reflect.Value) {
	if v.Kind() != reflect.Slice {
		return []reflect.Value{v}
	}
	for _, element := range v.Seq2() {
		list = append(list, element)
	}
	return list
}
