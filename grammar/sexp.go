package grammar

import (
	"io"
	"strconv"
	"strings"
)

// String returns t as an S-expression: (rule child...), with terminals quoted.
func (t Tree) String() string {
	var out strings.Builder
	t.WriteTo(&out)
	return out.String()
}

// WriteTo writes what [Tree.String] returns, a piece at a time.
func (t Tree) WriteTo(w io.Writer) (written int64, err error) {
	const fragment = 32 << 10
	var text []byte
	flush := func() bool {
		var n int
		n, err = w.Write(text)
		text, written = text[:0], written+int64(n)
		return err == nil
	}
	open := 0
	for depth, node := range t.Walk() {
		for ; open > depth; open-- {
			text = append(text, ')')
		}
		if len(text) > fragment && !flush() {
			return written, err
		}
		if depth > 0 {
			text = append(text, ' ')
		}
		label := node.label()
		if label == nil {
			text = appendQuoted(text, node.Text())
			continue
		}
		text, open = append(text, label.opening...), open+1
		if node.form() == leaf && node.Text() != "" {
			text = appendQuoted(append(text, ' '), node.Text())
		}
	}
	text = append(text, strings.Repeat(")", open)...)
	flush()
	return written, err
}

// appendQuoted is strconv.AppendQuote, but quick for one plain character, which
// most terminals are.
func appendQuoted(text []byte, s string) []byte {
	if len(s) == 1 && ' ' <= s[0] && s[0] <= '~' && s[0] != '"' && s[0] != '\\' {
		return append(text, '"', s[0], '"')
	}
	return strconv.AppendQuote(text, s)
}

// symbol writes a name so that it is one symbol, between bars if need be.
func symbol(name string) string {
	if quoted := strconv.Quote(name); strings.ContainsAny(name, " ()|;") || len(quoted) != len(name)+2 {
		return "|" + strings.ReplaceAll(quoted[1:len(quoted)-1], "|", `\|`) + "|"
	}
	return name
}
