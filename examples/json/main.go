// Json reads a JSON text, and prints it on one line with sorted keys.
//
//	go run ./examples/json '{"b": [1, 2e3], "a": null}'
//	go run ./examples/json -recover '[1, 2,, tru, {"a" 4}]'
//
// The grammar is in the directory grammar, where the benchmarks find it too.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/examples/json/grammar"
	"github.com/ambi/ambi/nd"
)

func main() { cli.Main(run) }

// shallow keeps values within what write, which recurses, can print.
var shallow = nd.MaxDepth(1_500_000)

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags("json [-recover] [TEXT]")
	recovering := flags.Bool("recover", false, "report every mistake, and print the value around them")
	rest, err := cli.Parse(flags, args)
	data := []byte(strings.Join(rest, " "))
	if err == nil && len(rest) == 0 {
		data, err = io.ReadAll(in) // as it is: RFC 8259 allows only UTF-8, with no byte-order mark
	}
	if err != nil {
		return err
	}
	var v any
	var mistakes []*nd.SyntaxError
	if *recovering {
		v, mistakes, err = grammar.JSON.Partial(string(data), shallow)
	} else {
		v, err = grammar.JSON.First(string(data), shallow)
	}
	if err == nil {
		write(out, v)
		out.WriteByte('\n')
	}
	for _, mistake := range slices.Backward(mistakes) {
		err = errors.Join(mistake, err)
	}
	return err
}

func write(out *bufio.Writer, v any) {
	switch v := v.(type) {
	case []any:
		out.WriteByte('[')
		for i, item := range v {
			out.WriteString(","[:min(i, 1)])
			write(out, item)
		}
		out.WriteByte(']')
	case map[string]any:
		out.WriteByte('{')
		for i, key := range sortedKeys(v) {
			out.WriteString(","[:min(i, 1)] + scalar(key) + ":")
			write(out, v[key])
		}
		out.WriteByte('}')
	default:
		out.WriteString(scalar(v))
	}
}

func sortedKeys(object map[string]any) []string { return slices.Sorted(maps.Keys(object)) }

func scalar(v any) string {
	if mistake, ok := v.(grammar.Mistake); ok {
		return fmt.Sprintf("<mistake %q>", mistake)
	}
	text, _ := json.Marshal(v) // which cannot fail on what the grammar gives
	return string(text)
}
