// Morse prints how many readings a message has, and then each of them.
//
//	go run ./examples/morse '... --- ...'
//	go run ./examples/morse ...---...
//	go run ./examples/morse -nth 100 ...---...
//	go run ./examples/morse -words /usr/share/dict/words ...---...
//	go run ./examples/morse -frequencies counts.txt -limit 5 ...---...
//
// Blanks separate letters, and / separates words. A message with no gaps
// between its letters can be read in many ways.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `morse [flags] [MESSAGE]

Morse prints how many readings a message in Morse code has, and then each of
them. Without an argument, it reads standard input.

  message ::= word ("/" word)*
  word    ::= letter+                with blanks between all letters, or none
  letter  ::= ".-" | "-..." | ...    A to Z

A message without blanks can be read in many ways:

  $ morse '... --- ...'
  readings: 1
  SOS
  $ morse -limit 2 ...---...
  readings: 192
  EEAGEE
  EEAGI

With -frequencies, the likeliest readings come first, each with its share of
all. Each line of that file has a word, and how often it is used.`

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags(usage)
	wordFile := flags.String("words", "", "only readings made of the words in this `file`")
	countFile := flags.String("frequencies", "", "the likeliest readings first, by the words and counts in this `file`")
	limit := flags.Int("limit", 0, "print no more than this many readings (0: all)")
	var nth *big.Int
	flags.Func("nth", "print only the reading with this `number`, from 0", func(s string) error {
		nth, _ = new(big.Int).SetString(s, 10)
		if nth == nil {
			return errors.New("not a whole number")
		}
		return nil
	})
	message, err := cli.Input(flags, args, in)
	if err != nil {
		return err
	}
	message = strings.TrimSpace(message)
	if *countFile != "" && (*wordFile != "" || nth != nil) {
		return errors.New("-frequencies goes with neither -words nor -nth")
	} else if *countFile != "" {
		return printLikeliest(out, message, *countFile, *limit)
	}
	grammar, err := grammarFor(message, *wordFile)
	if err != nil {
		return err
	}
	forest, err := grammar.Forest(message)
	if err != nil {
		return err
	}
	count, _ := forest.Count()
	fmt.Fprintln(out, "readings:", count)
	if nth != nil {
		reading, err := forest.Nth(nth)
		if err == nil {
			fmt.Fprintln(out, reading)
		}
		return err
	}
	for reading, err := range forest.All() {
		if err == nil {
			_, err = fmt.Fprintln(out, reading)
		}
		*limit--
		if err != nil || *limit == 0 {
			return err
		}
	}
	return nil
}

func spellingOf(message string) spelling {
	for word := range strings.SplitSeq(message, "/") {
		if strings.ContainsFunc(strings.TrimSpace(word), unicode.IsSpace) {
			return withGaps
		}
	}
	return withoutGaps
}

func grammarFor(message, wordFile string) (nd.Text[string], error) {
	s := spellingOf(message)
	if wordFile == "" {
		return s.letters(), nil
	}
	list, err := readWords(wordFile)
	return s.words(list), err
}

// readCapitals returns the text of a file, in capitals.
func readCapitals(file string) (string, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return "", err
	}
	text, _, err := cli.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", file, err)
	}
	return strings.ToUpper(text), nil
}

func cannotSpell(word string) bool {
	const longest = 100
	return len(word) > longest || strings.ContainsFunc(word, func(r rune) bool { return r < 'A' || r > 'Z' })
}

// readWords returns the words of a file that A to Z can spell, sorted.
func readWords(file string) ([]string, error) {
	text, err := readCapitals(file)
	if err != nil {
		return nil, err
	}
	list := slices.DeleteFunc(strings.Fields(text), cannotSpell)
	if len(list) == 0 {
		return nil, fmt.Errorf("%s has no words of the letters A to Z", file)
	}
	slices.Sort(list)
	return slices.Compact(list), nil
}
