package draw

import (
	"bufio"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/ambi/ambi/grammar"
)

// JSON writes t on one line, with more members for its root, each of which begins with a comma.
// It does not use package json for the tree, which would recurse.
func JSON(out *bufio.Writer, t grammar.Tree, more string) {
	open := 0     // lists of children
	first := true // the next node is the first in its list
	var scratch []byte
	for depth, node := range t.Walk() {
		for ; open > depth; open-- {
			out.WriteString("]}")
			first = false
		}
		if !first {
			out.WriteByte(',')
		}
		leaf := isLeaf(node)
		if leaf {
			scratch = appendString(append(scratch[:0], `{"text":`...), node.Text())
		} else {
			scratch = appendString(append(scratch[:0], `{"rule":`...), node.Rule())
		}
		scratch = strconv.AppendInt(append(scratch, `,"start":`...), int64(node.Span().Start), 10)
		scratch = strconv.AppendInt(append(scratch, `,"end":`...), int64(node.Span().End), 10)
		scratch = appendMember(appendMember(appendMember(scratch, `,"token":`, node.TokenType()), `,"label":`, node.Label()), `,"field":`, node.Field())
		if depth == 0 {
			scratch = append(scratch, more...)
		}
		out.Write(scratch)
		if leaf {
			out.WriteByte('}')
		} else {
			out.WriteString(`,"children":[`)
			open++
		}
		first = !leaf
	}
	out.WriteString(strings.Repeat("]}", open) + "\n")
}

// appendMember leaves out one that is empty.
func appendMember(out []byte, key, value string) []byte {
	if value == "" {
		return out
	}
	return appendString(append(out, key...), value)
}

// JSONString returns s as a JSON string.
func JSONString(s string) string { return string(appendString(nil, s)) }

func appendString(out []byte, s string) []byte {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(out, '"'), s...), '"')
	}
	quoted, _ := json.Marshal(s) // which cannot fail on a string
	for _, r := range string(quoted) {
		if '~' < r && r < 0xA0 { // controls that JSON allows, and a terminal may obey
			out = append(out, `\u00`+strconv.FormatInt(int64(r), 16)...)
		} else {
			out = append(out, string(r)...)
		}
	}
	return out
}
