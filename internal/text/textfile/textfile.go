// Package textfile decodes text files as people save them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ambi/ambi/internal/text/source"
)

// BOM is the byte-order mark, as a character.
const BOM = "\ufeff"

// Windows1252 is the name that Decode gives an encoding that it had to guess.
const Windows1252 = "Windows-1252"

type wide struct {
	name     string
	unit     int
	bom      string
	encoding encoding.Encoding
}

// UTF-32 comes first, since its marks begin as those of UTF-16 do.
var wides = []wide{
	{"UTF-32LE", 4, "\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32BE", 4, "\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16LE", 2, "\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16BE", 2, "\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// Decode returns data as UTF-8, and the name of the encoding that it was in. A
// byte-order mark is kept, as BOM. The text may be data itself, which must not
// be changed afterwards.
//
// UTF-16 and UTF-32 are known by their mark, or by their zero bytes. What is
// not UTF-8 is in c. If that is unknown, it is taken to be Windows-1252, which
// includes Latin-1, unless it also has proper UTF-8 in it; then it is damaged,
// and an error.
func (c Charset) Decode(data []byte) (text, name string, err error) {
	if w, ok := wideEncoding(data); ok {
		if len(data)%w.unit != 0 {
			return "", w.name, w.cutShort()
		}
		decoded, err := w.encoding.NewDecoder().Bytes(data)
		return string(decoded), w.name, err
	}
	if c.isUTF8(data) {
		return unsafe.String(unsafe.SliceData(data), len(data)), "UTF-8", nil
	}
	if c.name != "" {
		text, err = c.decode(data, 1)
		return text, c.name, err
	}
	var seen tally
	text = string(data)
	first := seen.add(text)
	text, err = seen.guess(data, source.Locate(text, first).Line)
	if seen.mixed() {
		return "", "UTF-8", err
	}
	return text, Windows1252, err
}

// Clean is [Charset.Decode] without a byte-order mark, and with a text of its own.
func (c Charset) Clean(data []byte) (text string, guessed bool, err error) {
	text, name, err := c.Decode(bytes.Clone(data))
	return strings.TrimPrefix(text, BOM), name == Windows1252, err
}

func wideEncoding(data []byte) (wide, bool) {
	for _, w := range wides {
		if bytes.HasPrefix(data, []byte(w.bom)) {
			return w, true
		}
	}
	// Without a mark: most characters are Latin-1, so only one byte is not zero.
	sample := data[:min(len(data), 4096)]
	for _, w := range wides {
		low, latin := strings.IndexByte(w.bom, 0xff), 0
		for i := 0; i+w.unit <= len(sample); i += w.unit {
			if sample[i+low] != 0 && bytes.Count(sample[i:i+w.unit], []byte{0}) == w.unit-1 {
				latin++
			}
		}
		if len(data)%w.unit == 0 && 2*latin*w.unit > len(sample) {
			return w, true
		}
	}
	return wide{}, false
}

// A tally counts the characters beyond ASCII that are proper UTF-8, and the
// bytes that are not.
type tally struct{ proper, broken int }

// add counts those of text, and returns where its first such byte is.
func (t *tally) add(text string) (first int) {
	before := t.broken
	for i, r := range text {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd"):
			if t.broken == before {
				first = i
			}
			t.broken++
		case r >= utf8.RuneSelf:
			t.proper++
		}
	}
	return first
}

func (t *tally) mixed() bool { return t.proper >= t.broken }

// guess decodes data, which has been counted, and is not UTF-8 at some line.
func (t *tally) guess(data []byte, line int) (string, error) {
	if t.mixed() {
		return "", fmt.Errorf("the text is UTF-8, but line %d has a byte that is not; save it again in one encoding, or name that with --encoding", line)
	}
	decoded, err := charmap.Windows1252.NewDecoder().Bytes(data)
	if err == nil && bytes.ContainsRune(decoded, utf8.RuneError) {
		err = errors.New("the text is in none of UTF-8, UTF-16 and Windows-1252; " + Suggest(data))
	}
	return string(decoded), err
}

func (w wide) cutShort() error {
	return fmt.Errorf("the text is %s, but ends within a character", w.name)
}
