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
	"github.com/ambi/ambi/internal/text/textfile"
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
		data, err = io.ReadAll(in)
	}
	if err != nil {
		return err
	}
	// RFC 8259 allows only UTF-8, and lets a parser ignore a byte-order mark.
	text, encoding, err := textfile.Decode(data)
	if err != nil {
		return err
	} else if encoding != "UTF-8" {
		return fmt.Errorf("the text looks like %s, but JSON must be UTF-8", encoding)
	}
	text = strings.TrimPrefix(text, textfile.BOM)
	var v any
	var mistakes []*nd.SyntaxError
	if *recovering {
		v, mistakes, err = grammar.JSON.Partial(text, shallow)
	} else {
		v, err = grammar.JSON.First(text, shallow)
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
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.Encode(v) // which cannot fail on what the grammar gives
	return strings.TrimSuffix(text.String(), "\n")
}
