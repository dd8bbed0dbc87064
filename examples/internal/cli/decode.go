package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	byteOrderMark = "\ufeff"
	sampleSize    = 4096 // bytes by which an encoding is judged
)

// Decode returns data as UTF-8 without a byte-order mark, and the name of the
// encoding that it was in: "UTF-8", "UTF-16LE" and so on, or "Windows-1252".
func Decode(data []byte) (text, name string, err error) {
	wide := detectWide(data)
	switch {
	case wide != nil:
		name = wide.name
		data, _, err = transform.Bytes(wide.decoder(), data)
	case utf8.Valid(data):
		name = "UTF-8"
	default:
		name = "Windows-1252"
		data, err = decodeWindows1252(data)
	}
	if err != nil {
		return "", "", err
	}
	return strings.TrimPrefix(string(data), byteOrderMark), name, nil
}

// decodeWindows1252 decodes data, which is not valid UTF-8. If most of what it
// has beyond ASCII is UTF-8 all the same, it is damaged, and an error.
func decodeWindows1252(data []byte) ([]byte, error) {
	valid, invalid, firstInvalid := 0, 0, len(data)
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			invalid++
			firstInvalid = min(firstInvalid, i)
		}
		i += size
	}
	if valid >= invalid {
		before := string(data[:firstInvalid])
		line := 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
		return nil, fmt.Errorf("the text is UTF-8, but line %d has a byte that is not; save it again in one encoding", line)
	}
	text, err := charmap.Windows1252.NewDecoder().Bytes(data)
	if bytes.ContainsRune(text, utf8.RuneError) {
		return nil, errors.New("the text is in none of UTF-8, UTF-16 and Windows-1252; save it as UTF-8")
	}
	return text, err
}

// NewReader is [Decode] for a stream, except that it does not guess at
// Windows-1252: bytes that are not UTF-16 or UTF-32 pass as they are. It judges
// by the first read, so as not to keep a person at a prompt waiting.
func NewReader(source io.Reader) io.Reader { return &reader{source: source} }

type reader struct{ source, text io.Reader }

func (r *reader) Read(p []byte) (int, error) {
	if r.text == nil {
		r.text = decodeStream(r.source)
	}
	return r.text.Read(p)
}

func decodeStream(source io.Reader) io.Reader {
	head, err := readHead(source)
	if err != nil {
		source = errorReader{err} // a terminal that is read again would wait for more
	}
	sample := head
	if len(head) > 4 {
		sample = head[:len(head)-len(head)%4] // a read may end within a character
	}
	wide := detectWide(sample)
	if wide == nil {
		head = bytes.TrimPrefix(head, []byte(byteOrderMark))
		return io.MultiReader(bytes.NewReader(head), source)
	}
	head = bytes.TrimPrefix(head, []byte(wide.mark))
	return transform.NewReader(io.MultiReader(bytes.NewReader(head), source), wide.decoder())
}

// readHead reads once, and again only while it may have part of a byte-order mark.
func readHead(source io.Reader) ([]byte, error) {
	head := make([]byte, sampleSize)
	for length := 0; ; {
		n, err := source.Read(head[length:])
		length += n
		mayBeMark := head[0] == 0 || head[0] >= byteOrderMark[0]
		if err != nil || length >= 4 || length > 0 && !mayBeMark {
			return head[:length], err
		}
	}
}

type errorReader struct{ err error }

func (r errorReader) Read([]byte) (int, error) { return 0, r.err }

// A wideEncoding is one whose code units have several bytes.
type wideEncoding struct {
	name, mark string // the mark is one code unit long
	encoding   encoding.Encoding
}

// UTF-32 comes first, since the mark of UTF-32LE begins with that of UTF-16LE.
var wideEncodings = []*wideEncoding{
	{"UTF-32LE", "\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32BE", "\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16LE", "\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16BE", "\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// detectWide returns the encoding whose mark begins data, or else that in which
// it is mostly Latin-1, or else nil.
func detectWide(data []byte) *wideEncoding {
	for _, w := range wideEncodings {
		if bytes.HasPrefix(data, []byte(w.mark)) {
			return w
		}
	}
	for _, w := range wideEncodings {
		if len(data)%len(w.mark) == 0 && w.mostlyLatin1(data[:min(len(data), sampleSize)]) {
			return w
		}
	}
	return nil
}

// mostlyLatin1 reports whether most code units are zero but for their lowest byte.
func (w *wideEncoding) mostlyLatin1(sample []byte) bool {
	size, lowest, latin1 := len(w.mark), strings.IndexByte(w.mark, 0xff), 0
	for i := 0; i < len(sample); i += size {
		unit := sample[i : i+size]
		if unit[lowest] != 0 && bytes.Count(unit, []byte{0}) == size-1 {
			latin1++
		}
	}
	return 2*latin1 > len(sample)/size
}

func (w *wideEncoding) decoder() transform.Transformer {
	return wholeUnits{w.encoding.NewDecoder(), w}
}

// wholeUnits is a decoder that fails if the text ends within a code unit.
type wholeUnits struct {
	transform.Transformer
	wide *wideEncoding
}

func (d wholeUnits) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if atEOF && len(src)%len(d.wide.mark) != 0 {
		return 0, 0, fmt.Errorf("the text is %s, but ends within a character", d.wide.name)
	}
	return d.Transformer.Transform(dst, src, atEOF)
}
