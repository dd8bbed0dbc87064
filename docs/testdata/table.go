// This is the beginning of the program that checks combinators.md.
package main

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode"

	. "github.com/ambi/ambi/nd"
)

var (
	a, b  = Token("a"), Token("b")
	minus = As(Symbol('-'), func(x, y int) int { return x - y })
	sum   = NewState(0)
	added = Update(sum, Digit(), add)
)

func add(x, y int) int { return x + y }
func odd(x int) bool   { return x%2 == 1 }

func list[I, T any](results []Result[I, T], err error) {
	if _, syntax := errors.AsType[*SyntaxError](err); err != nil && !syntax {
		panic(err)
	}
	var pairs []string
	for _, r := range results {
		pairs = append(pairs, "("+show(reflect.ValueOf(r.Rest))+", "+show(reflect.ValueOf(r.Value))+")")
	}
	if pairs == nil {
		pairs = []string{"none"}
	}
	fmt.Println(strings.Join(pairs, " "))
}

func show(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.String, reflect.Int32:
		return fmt.Sprintf("%q", v)
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, show(v.Index(i)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, show(v.Field(i)))
		}
		return "{" + strings.Join(parts, " ") + "}"
	}
	return fmt.Sprint(v)
}
