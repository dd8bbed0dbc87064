package document

import (
	"slices"
	"strings"
)

var (
	fence       = lazy("^[ \t]*(?:[-*] +|\\d+\\. +)?(```+|~~~+)[ \t{.]*([\\w+#-]*)[^`]*$")
	quoteMarks  = lazy(`^(?: {0,3}> ?)+`)
	codeSpan    = lazy("^(\\s*(?:[-*] +)?`)[^`]+`\\s*$")
	grammarName = lazy(`bnf|gramm[ae]r|syntax|^(?:cfg|yacc|bison|wsn)$`)
)

// zoneOf returns the zone of a block whose language is label.
func (p *page) zoneOf(label string) zone {
	switch label = strings.ToLower(label); {
	case label == "abnf" || label == "gbnf":
		p.label = label
		return labelled
	case strings.HasPrefix(label, "asn") || strings.HasPrefix(label, "make"): // which also have ::=
		return paragraph
	case grammarName().MatchString(label):
		return labelled
	case slices.Contains([]string{"", "text", "txt", "plain", "plaintext", "none", "nohighlight", "no-highlight", "ignore", "raw", "antlr", "antlr4", "g4"}, label):
		return unmarked
	}
	return foreign
}

// markMarkdown finds the blocks of code: fenced, indented, in <pre>, or a line in backquotes.
func (p *page) markMarkdown() {
	var (
		closer            string // of the block that is open
		inside            zone
		block             int
		quoted, mayIndent = false, true
	)
	for _, l := range p.lines {
		if closer == "" || quoted {
			marks := len(quoteMarks().FindString(l.text))
			l.text, quoted = blankTo(l.text, marks), marks > 0
		}
		trimmed := strings.TrimSpace(l.text)
		switch {
		case closer == "</pre>":
			closed := strings.Contains(l.text, closer)
			l.text, l.block = withoutTags(l.text), block
			if closed {
				closer, block = "", 0
			}
		case closer != "" && strings.HasPrefix(trimmed, closer) && strings.Trim(trimmed, closer[:1]) == "":
			l.text, closer, block, mayIndent = "", "", 0, true
		case closer != "":
			l.zone, l.block = inside, block
		case trimmed == "":
			mayIndent = true
		case fence().MatchString(l.text):
			m := fence().FindStringSubmatch(l.text)
			l.text, closer, inside, block = "", m[1], p.zoneOf(m[2]), l.number
		case strings.HasPrefix(trimmed, "<pre") && preTag().MatchString(trimmed) && !strings.Contains(trimmed, "</pre>"):
			l.text, closer, block = withoutTags(l.text), "</pre>", l.number
		case mayIndent && l.indent() >= 4:
			if block == 0 {
				block = l.number
			}
			l.block = block
		case codeSpan().MatchString(l.text):
			opener := codeSpan().FindStringSubmatch(l.text)[1]
			l.text, l.block, block = blankTo(l.text[:strings.LastIndexByte(l.text, '`')], len(opener)), l.number, 0
		default:
			l.zone, block, mayIndent = paragraph, 0, trimmed[0] == '#'
		}
	}
	if !slices.ContainsFunc(p.lines, func(l *line) bool { return l.block != 0 }) {
		p.format = plain
		for _, l := range p.lines {
			l.zone = unmarked
		}
	}
}

// blankTo returns s with blanks for its first n bytes, but for tabs.
func blankTo(s string, n int) string {
	if n == 0 {
		return s
	}
	blanked := []byte(s)
	for i, b := range blanked[:n] {
		if b != '\t' {
			blanked[i] = ' '
		}
	}
	return string(blanked)
}
