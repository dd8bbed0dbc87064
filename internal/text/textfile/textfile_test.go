package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

var unknown Charset

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const text = "café “ok”\r\n"
	files := map[string]string{text: "UTF-8", BOM + text: "UTF-8", "caf\xe9 \x93ok\x94\r\n": Windows1252}
	for _, w := range wides {
		data, err := w.encoding.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		files[data], files[w.bom+data] = w.name, w.name
	}
	for data, want := range files {
		_, name, _ := unknown.Decode([]byte(data))
		if got, _, err := unknown.Clean([]byte(data)); got != text || name != want || err != nil {
			t.Errorf("%q: got %q as %s, %v; want %s", data, got, name, err, want)
		}
		readers := []io.Reader{strings.NewReader(data)}
		decoded, _, _ := unknown.Decode([]byte(data))
		if strings.HasPrefix(decoded, BOM) {
			readers = append(readers, iotest.OneByteReader(strings.NewReader(data)))
		}
		streamed := decoded
		if want == Windows1252 {
			streamed = data // a stream makes no such guess
		}
		for _, r := range readers {
			if got, err := io.ReadAll(decodeWide(r)); string(got) != streamed || err != nil {
				t.Errorf("%q as a stream: got %q, %v", data, got, err)
			}
		}
	}
}

func TestDecodeKeepsTheMarkAndEmptyText(t *testing.T) {
	for data, want := range map[string]string{"": "", "\xff\xfea\x00": BOM + "a", "a\x00b": "a\x00b"} {
		if got, _, err := unknown.Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
}

func TestAReaderPassesErrorsOn(t *testing.T) {
	broken := errors.New("broken")
	for _, data := range []string{"", "a", "\xff", "abcdef"} {
		got, err := io.ReadAll(decodeWide(io.MultiReader(strings.NewReader(data), iotest.ErrReader(broken))))
		if string(got) != data || err != broken {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
}

func TestDamagedTextIsRefused(t *testing.T) {
	for data, want := range map[string]string{
		"\xff\xfea\x00b": "ends within a character",
		"é é\nb\xe9":     "line 2 has a byte that is not",
		"é é\rb\xe9":     "line 2 has a byte that is not",
		"a\x81":          "none of UTF-8",
	} {
		if _, _, err := unknown.Clean([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}
