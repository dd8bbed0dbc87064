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

const usage = `json [-recover] [TEXT]

Json reads a JSON text, and prints it on one line with sorted keys. Without an
argument, it reads standard input. The syntax is that of RFC 8259, in UTF-8:

  value  = false / null / true / object / array / number / string
  object = "{" [ string ":" value *( "," string ":" value ) ] "}"
  array  = "[" [ value *( "," value ) ] "]"
  number = [ "-" ] int [ frac ] [ exp ]         as in 0, -1.5 and 2e3
  string = %x22 *char %x22                      as in "a\n\u00e9"

For example:

  $ json '{"b": [1, 2e3], "a": null}'
  {"a":null,"b":[1,2000]}`

func main() { cli.Main(run) }

// shallow keeps values within what write, which recurses, can print.
var shallow = nd.MaxDepth(1_500_000)

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags(usage)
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
	text, encoding, err := cli.Decode(data)
	if err != nil {
		return err
	} else if encoding != "UTF-8" {
		return fmt.Errorf("the text looks like %s, but JSON must be UTF-8", encoding)
	}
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
