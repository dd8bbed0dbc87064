package model

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// terminal matches t after the blanks. An empty match leaves them be, unless
// it is that of the end of the input.
func (c Case) terminal(t *Term, s string) (_ Result, ok bool) {
	start := c.Skip(s)
	value, length, ok := t.match(start)
	if !ok || length == 0 && t.Op != End {
		return Result{s, value}, ok
	}
	return Result{start[length:], value}, true
}

func (t *Term) match(s string) (value string, length int, ok bool) {
	switch t.Op {
	case Token:
		for want := range strings.SplitSeq(t.Text, "") {
			r, size := utf8.DecodeRuneInString(s[length:])
			switch {
			case strings.HasPrefix(s[length:], want): // a byte that is not UTF-8 may begin a character
				length += len(want)
			case size == 1 && string(r) == want: // U+FFFD, for an invalid byte
				length++
			default:
				return "", 0, false
			}
		}
		return t.Text, length, true
	case Take:
		if len(s) < t.N {
			return "", 0, false
		}
		return s[:t.N], t.N, true
	case Regexp:
		if at := compiled(t.Text).FindStringIndex(s); at != nil {
			return s[:at[1]], at[1], true
		}
		return "", 0, false
	case Scan:
		return t.Run(s)
	case Natural:
		digits := compiled("[0-9]*").FindString(s)
		n, err := strconv.Atoi(digits)
		return strconv.Itoa(n), len(digits), err == nil
	case End:
		return "", 0, s == ""
	}
	r, size := utf8.DecodeRuneInString(s)
	return string(r), size, size > 0 && strings.ContainsRune(t.Text, r) != (t.Op == NoneOf)
}

var patterns sync.Map

func compiled(pattern string) *regexp.Regexp {
	re, ok := patterns.Load(pattern)
	if !ok {
		re, _ = patterns.LoadOrStore(pattern, regexp.MustCompile("^(?:"+pattern+")"))
	}
	return re.(*regexp.Regexp)
}
