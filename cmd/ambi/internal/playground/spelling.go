package playground

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/nd"
)

// A spelling is a way to write an input in a browser, whose editors turn every line
// end into LF, and hold no byte that is not UTF-8.
type spelling string

const (
	asTyped   spelling = ""
	asCRLF    spelling = "crlf"    // each line end is CRLF
	asEscapes spelling = "escapes" // a backslash begins one of Go's escapes
)

// A typed is an input as the editor is to have it.
type typed struct {
	Input   string   `json:"input"`
	InputAs spelling `json:"inputAs"`
}

var errEscape = errors.New(`this is no escape; write \\, \r, \n, \t, \x00 or \u0000`)

// read returns the input that source spells.
func (s spelling) read(source string) (t text, err error) {
	if s != asTyped && s != asCRLF && s != asEscapes {
		return t, fmt.Errorf("inputAs may be %q or %q, and not %.20q", asCRLF, asEscapes, s)
	}
	t = decode(source, func(rest string) (string, int) {
		if s == asCRLF && rest[0] == '\n' {
			return "\r\n", 1
		}
		if s != asEscapes || rest[0] != '\\' || err != nil {
			return firstRune(rest)
		}
		r, multibyte, tail, bad := strconv.UnquoteChar(rest, '"')
		switch {
		case bad != nil:
			at := len(source) - len(rest)
			err = nd.ErrorAt(source, nd.Span{Start: at, End: at + 1}, errEscape)
			return firstRune(rest)
		case multibyte:
			return string(r), len(rest) - len(tail)
		}
		return string([]byte{byte(r)}), len(rest) - len(tail)
	})
	return t, err
}

// write returns the source for an input, if it has one that can be typed and seen.
func (s spelling) write(input string) (source string, ok bool) {
	if s == asEscapes {
		return escape(input), true
	}
	source = input
	if s == asCRLF {
		source = strings.ReplaceAll(input, "\r\n", "\n")
		if strings.Count(input, "\r\n") != strings.Count(input, "\n") {
			return "", false
		}
	}
	return source, utf8.ValidString(source) && !strings.ContainsFunc(source, isUnseen)
}

func isUnseen(r rune) bool { return r != '\n' && r != '\t' && unicode.IsControl(r) }

func escape(input string) string {
	var source strings.Builder
	for input != "" {
		r, size := utf8.DecodeRuneInString(input)
		if r == '\\' || isUnseen(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.Quote(input[:size])
			source.WriteString(quoted[1 : len(quoted)-1])
		} else {
			source.WriteRune(r)
		}
		input = input[size:]
	}
	return source.String()
}

// spell writes an input in the preferred way, or else in the plainest that can.
func spell(input string, preferred spelling) typed {
	for _, s := range []spelling{preferred, asTyped, asCRLF} {
		if source, ok := s.write(input); ok {
			return typed{source, s}
		}
	}
	return typed{escape(input), asEscapes}
}
