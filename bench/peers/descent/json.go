// Package descent has parsers written by hand, by recursive descent: about the
// best that can be done for the same values.
package descent

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

type scanner struct {
	text string
	pos  int
	bad  bool
}

// next skips blanks and returns the byte after them, or 0 at the end.
func (s *scanner) next() byte {
	for ; s.pos < len(s.text); s.pos++ {
		if b := s.text[s.pos]; b != ' ' && b != '\n' && b != '\t' && b != '\r' {
			return b
		}
	}
	return 0
}

func (s *scanner) accept(b byte) bool {
	if s.next() != b {
		return false
	}
	s.pos++
	return true
}

func (s *scanner) expect(b byte) { s.bad = s.bad || !s.accept(b) }

func (s *scanner) finish() error {
	s.next()
	if s.bad || s.pos < len(s.text) {
		return fmt.Errorf("syntax error near byte %d", s.pos)
	}
	return nil
}

// numeral reads the characters that a number can have.
func (s *scanner) numeral() string {
	start := s.pos
	for ; s.pos < len(s.text); s.pos++ {
		b := s.text[s.pos]
		sign := (b == '-' || b == '+') && (s.pos == start || s.text[s.pos-1]|0x20 == 'e')
		if (b < '0' || b > '9') && b != '.' && b|0x20 != 'e' && !sign {
			break
		}
	}
	return s.text[start:s.pos]
}

// float leaves the rest of the syntax to strconv, as encoding/json converts.
func (s *scanner) float() float64 {
	x, err := strconv.ParseFloat(s.numeral(), 64)
	s.bad = s.bad || err != nil
	return x
}

// JSON reads a JSON text.
func JSON(text string) (any, error) {
	s := &scanner{text: text}
	v := s.value()
	return v, s.finish()
}

func (s *scanner) value() any {
	switch s.next() {
	case '{':
		object := map[string]any{}
		s.list('}', func() {
			key := s.string()
			s.expect(':')
			object[key] = s.value()
		})
		return object
	case '[':
		array := []any{}
		s.list(']', func() { array = append(array, s.value()) })
		return array
	case '"':
		return s.string()
	case 't':
		return s.word("true", true)
	case 'f':
		return s.word("false", false)
	case 'n':
		return s.word("null", nil)
	}
	return s.float()
}

func (s *scanner) list(end byte, item func()) {
	s.pos++
	if s.accept(end) {
		return
	}
	for item(); !s.bad && s.accept(','); {
		item()
	}
	s.expect(end)
}

func (s *scanner) word(text string, v any) any {
	s.bad = s.bad || !strings.HasPrefix(s.text[s.pos:], text)
	if !s.bad {
		s.pos += len(text)
	}
	return v
}

func (s *scanner) string() string {
	s.expect('"')
	start, escaped := s.pos, false
	for ; s.pos < len(s.text) && s.text[s.pos] != '"' && s.text[s.pos] >= ' '; s.pos++ {
		if s.text[s.pos] == '\\' {
			escaped = true
			s.pos++
		}
	}
	s.expect('"')
	if s.bad {
		return ""
	}
	if inside := s.text[start : s.pos-1]; !escaped && utf8.ValidString(inside) {
		return inside
	}
	text, err := Unquote(s.text[start-1 : s.pos])
	s.bad = err != nil
	return text
}

// Unquote decodes a JSON string, with its quotes.
func Unquote(quoted string) (text string, err error) {
	if !strings.Contains(quoted, `\`) && utf8.ValidString(quoted) {
		return quoted[1 : len(quoted)-1], nil
	}
	text, err = strconv.Unquote(quoted)
	if err != nil { // Go's escapes are nearly the same
		err = json.Unmarshal([]byte(quoted), &text)
	}
	return text, err
}
