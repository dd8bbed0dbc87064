package textfile

import (
	"bufio"
	"bytes"
	"io"
	"iter"
	"unicode/utf8"
)

// A Line is one without its line end.
type Line struct {
	Text    string
	Guessed []byte // its bytes, if they were not UTF-8 and were read as Windows-1252
}

// Lines yields each line of r as soon as it has ended, in LF, CRLF or CR, and
// keeps no other. Unless exact is set it decodes them as [Charset.Decode] does,
// as far as that can be done without seeing the rest. An error comes last.
func (c Charset) Lines(r io.Reader, longest int, exact bool) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		if !exact {
			r = decodeWide(r)
		}
		in := lineReader{in: bufio.NewReaderSize(r, 64<<10), longest: longest}
		var seen tally
		for number := 1; ; number++ {
			data, err := in.next()
			if err == io.EOF {
				return
			}
			line := Line{Text: string(data)}
			switch {
			case err != nil || exact:
			case c.name != "":
				if !c.isUTF8(data) {
					line.Text, err = c.decode(data, number)
				}
			default:
				seen.add(line.Text)
				if !utf8.Valid(data) {
					line.Guessed = bytes.Clone(data)
					line.Text, err = seen.guess(data, number)
				}
			}
			if !yield(line, err) || err != nil {
				return
			}
		}
	}
}

type lineReader struct {
	in      *bufio.Reader
	longest int
	line    chunkedBuffer
	afterCR bool // so an LF is no new line end; to wait and see would hold up the line
}

// next returns the next line, which is valid until it is called again.
func (r *lineReader) next() ([]byte, error) {
	r.line = chunkedBuffer{last: r.line.last[:0]}
	for {
		if _, err := r.in.Peek(1); err == io.EOF && r.line.length > 0 {
			r.in.Reset(bytes.NewReader(nil)) // a terminal would wait for more
			return r.line.bytes(), nil
		} else if err != nil {
			return nil, err
		}
		data, _ := r.in.Peek(r.in.Buffered())
		if r.afterCR && data[0] == '\n' {
			r.in.Discard(1)
			data = data[1:]
		}
		end := bytes.IndexAny(data, "\r\n")
		r.afterCR = end >= 0 && data[end] == '\r'
		ended := end >= 0
		if !ended {
			end = len(data)
		}
		if !r.line.add(data[:end], r.longest) {
			return nil, ErrTooLong
		}
		if ended {
			r.in.Discard(end + 1)
			return r.line.bytes(), nil
		}
		r.in.Discard(end)
	}
}
