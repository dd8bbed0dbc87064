// Calc evaluates its arguments or, without any, each line of standard input.
//
//	go run ./examples/calc '12 * (13 - 7) - 40 + 10'
//
// It knows + - * / **, brackets, and numbers such as 2.5e-3. The grammar is in
// the directory grammar, where the benchmarks find it too.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ambi/ambi/examples/calc/grammar"
	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `calc [EXPRESSION]

Calc evaluates an expression or, without one, each line of standard input.

  expr ::= number | "(" expr ")"     such as 7 or 2.5e-3
         | expr "**" expr            binds tightest, and groups to the right
         | "-" expr
         | expr ("*" | "/") expr
         | expr ("+" | "-") expr     binds loosest

For example:

  $ calc '12 * (13 - 7) - 40 + 10'
  42`

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	rest, err := cli.Parse(cli.Flags(usage), args)
	switch {
	case err != nil:
		return err
	case len(rest) > 0:
		return evaluate(strings.Join(rest, " "), out)
	}
	return session(bufio.NewReader(cli.NewReader(in)), out, isTerminal(in))
}

func evaluate(text string, out io.Writer) error {
	x, err := grammar.Calculator.First(text)
	if err == nil {
		fmt.Fprintf(out, "%.15g\n", x)
	}
	return err
}

// session goes on after a mistake. At a prompt it shows each one at once, and
// otherwise returns them all.
func session(in *bufio.Reader, out *bufio.Writer, prompt bool) error {
	var mistakes []error
	for number := 0; ; {
		if prompt {
			out.WriteString(">> ")
		}
		if in.Buffered() == 0 {
			out.Flush()
		}
		text, readErr := readLine(in)
		text = strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
		for line := range strings.SplitSeq(text, "\r") { // which ends a line too
			number++
			if strings.TrimSpace(line) == "" {
				continue
			}
			err := evaluate(line, out)
			if syntax, ok := errors.AsType[*nd.SyntaxError](err); ok {
				syntax.Line = number
			}
			if err != nil && prompt {
				fmt.Fprintln(out, err)
			} else if err != nil {
				mistakes = append(mistakes, err)
			}
		}
		if readErr == io.EOF {
			if prompt {
				out.WriteByte('\n')
			}
			return errors.Join(mistakes...)
		} else if readErr != nil {
			return readErr
		}
	}
}

// readLine is ReadString, which would hold a long line twice: in pieces, and
// joined. Room that is reserved and never written takes no memory.
func readLine(in *bufio.Reader) (string, error) {
	var line strings.Builder
	for {
		piece, err := in.ReadSlice('\n')
		if line.Len() > 1<<16 && line.Cap() < 1<<25 {
			line.Grow(1 << 25)
		}
		line.Write(piece)
		if err != bufio.ErrBufferFull {
			return line.String(), err
		}
	}
}

func isTerminal(in io.Reader) bool {
	file, ok := in.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	null, _ := os.Stat(os.DevNull)
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && !os.SameFile(info, null)
}
