package source

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// A Counter finds the lines and columns of many places of a text, in order. It
// gives what [Locate] does, and passes over each byte once.
type Counter struct {
	text string
	line int
	base int // the offset of column 1, were each character one byte
	next int // the first byte not yet counted that may end a line or begin a longer character
}

// NewCounter returns a counter at the start of text.
func NewCounter(text string) Counter { return Counter{text: text, line: 1} }

// At returns the line and column of an offset between two characters. It may not be less than the last.
func (c *Counter) At(offset int) (line, column int) {
	if c.next < offset {
		c.advance(offset)
	}
	return c.line, offset - c.base + 1
}

func (c *Counter) advance(offset int) {
	text, pos := c.text, c.next
	for pos < offset {
		b, size := text[pos], 1
		switch {
		case b == '\r' && pos+1 < len(text) && text[pos+1] == '\n':
			c.base++
		case b == '\r' || b == '\n':
			c.line, c.base = c.line+1, pos+1
		case b >= utf8.RuneSelf:
			_, size = utf8.DecodeRuneInString(text[pos:])
			c.base += size - 1
		}
		pos = skipPlain(text, pos+size)
	}
	c.next = pos
}

// skipPlain returns the first place from pos on with a byte beyond ASCII, or up to CR.
func skipPlain(text string, pos int) int {
	const ones = 0x0101010101010101
	for ; pos+8 <= len(text); pos += 8 {
		word := binary.LittleEndian.Uint64([]byte(text[pos : pos+8]))
		if found := (word - ones*('\r'+1) | word) & (ones * 0x80); found != 0 {
			return pos + bits.TrailingZeros64(found)/8
		}
	}
	for pos < len(text) && '\r' < text[pos] && text[pos] < utf8.RuneSelf {
		pos++
	}
	return pos
}
