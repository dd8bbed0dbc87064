package textfile

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLinesAreDecodedOneByOne(t *testing.T) {
	long := strings.Repeat("x", 3*chunkSize)
	for data, want := range map[string]string{
		"":                         ``,
		"a\nb\r\n\rc":              `"a" "b" "" "c" `,
		BOM + "é\n":                `"\ufeffé" `,
		"\xff\xfea\x00\n\x00b\x00": `"\ufeffa" "b" `,
		"\xff\xfea\x00\n\x00b":     `"\ufeffa" the text is UTF-16LE, but ends within a character`,
		"a\ncaf\xe9\n":             `"a" "café"? `,
		"é\n\xe9\n":                `"é" the text is UTF-8, but line 2 has a byte that is not; save it again in one encoding, or name that with --encoding`,
		long + "\n" + long + "x":   `"xxxxxxxx" the text is too long`,
	} {
		got := ""
		for line, err := range (Charset{}).Lines(iotest.HalfReader(strings.NewReader(data)), len(long), false) {
			switch {
			case err != nil:
				got += err.Error()
			case line.Guessed != nil:
				got += fmt.Sprintf("%.8q? ", line.Text)
			case len(line.Text) < 8 || line.Text == long:
				got += fmt.Sprintf("%.8q ", line.Text)
			}
		}
		if got != want {
			t.Errorf("%.20q: got %s", data, got)
		}
	}
}
