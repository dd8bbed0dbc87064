package cli

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestEachEncodingIsRecognised(t *testing.T) {
	for data, want := range map[string]string{
		"aé":                            "UTF-8",
		"\ufeffaé":                      "UTF-8",
		"a\xe9":                         "Windows-1252",
		"a\x00\xe9\x00":                 "UTF-16LE",
		"\xff\xfea\x00\xe9\x00":         "UTF-16LE",
		"\x00a\x00\xe9":                 "UTF-16BE",
		"\xfe\xff\x00a\x00\xe9":         "UTF-16BE",
		"a\x00\x00\x00\xe9\x00\x00\x00": "UTF-32LE",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00": "UTF-32LE",
		"\x00\x00\x00a\x00\x00\x00\xe9":                 "UTF-32BE",
		"\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00\xe9": "UTF-32BE",
	} {
		text, name, err := Decode([]byte(data))
		if text != "aé" || name != want || err != nil {
			t.Errorf("%q: got %q as %s, %v; want %s", data, text, name, err, want)
		}
		if name == "Windows-1252" {
			text = data // a stream makes no such guess
		}
		streamed, err := io.ReadAll(NewReader(strings.NewReader(data)))
		if string(streamed) != text || err != nil {
			t.Errorf("%q as a stream: got %q, %v", data, streamed, err)
		}
	}
}

func TestAMarkMayArriveByteByByte(t *testing.T) {
	for _, data := range []string{"\ufeffa", "\xff\xfea\x00", "\x00\x00\xfe\xff\x00\x00\x00a"} {
		text, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(data))))
		if string(text) != "a" || err != nil {
			t.Errorf("%q: got %q, %v", data, text, err)
		}
	}
}

func TestAShortLineIsNotHeldBack(t *testing.T) {
	typed, more := strings.NewReader("1\n"), strings.NewReader("2\n")
	line := make([]byte, 10)
	n, err := NewReader(io.MultiReader(typed, more)).Read(line)
	if string(line[:n]) != "1\n" || err != nil || more.Len() != 2 {
		t.Errorf("got %q, %v, with %d bytes of the next line unread", line[:n], err, more.Len())
	}
}

func TestDamagedTextIsRefused(t *testing.T) {
	for data, want := range map[string]string{
		"\xff\xfea\x00b":  "UTF-16LE, but ends within a character",
		"é\r\né\r\nb\xe9": "line 3 has a byte that is not",
		"é\ré\nb\xe9":     "line 3 has a byte that is not",
		"a\x81":           "none of UTF-8",
	} {
		_, _, err := Decode([]byte(data))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
	text, err := io.ReadAll(NewReader(strings.NewReader("\xff\xfea\x00b")))
	if string(text) != "a" || err == nil {
		t.Errorf("a stream that is cut short: got %q, %v", text, err)
	}
}

func TestAStreamPassesErrorsOn(t *testing.T) {
	broken := errors.New("broken")
	for _, data := range []string{"", "a", "\xff", "abcdef"} {
		text, err := io.ReadAll(NewReader(io.MultiReader(strings.NewReader(data), iotest.ErrReader(broken))))
		if string(text) != data || err != broken {
			t.Errorf("%q: got %q, %v", data, text, err)
		}
	}
}
