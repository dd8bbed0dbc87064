package document

import (
	"html"
	"strings"
)

// Markup within a rule is rewritten as the notation that it stands for, which is
// shorter. So each line stays where it was, though its columns do not.

// rewrite makes the text of the page what its lines now say, for messages to quote.
func (p *page) rewrite() {
	text := []byte(p.text)
	for i, l := range p.lines {
		end := len(text)
		if i+1 < len(p.lines) {
			end = p.lines[i+1].start - 1
		}
		if len(l.text) > end-l.start { // an entity or two is shorter than its character
			l.text = p.text[l.start:end]
		}
		copy(text[l.start:end], l.text+strings.Repeat(" ", end-l.start-len(l.text)))
	}
	p.text = string(text)
}

func quote(terminal string) string {
	if strings.Contains(terminal, `"`) {
		return "'" + terminal + "'"
	}
	return `"` + terminal + `"`
}

var (
	preTag   = lazy(`(?i)<pre(?:\s[^>]*)?(?:>|$)`)
	tag      = lazy(`</?[A-Za-z][^<>]*>`)
	bold     = lazy("(&lsquo;|[`'\"‘])?<(?:b|strong)>([^<>\\s]+)</(?:b|strong)>(&rsquo;|&acute;|['\"’´])?")
	boldHead = lazy(`^\s*<(?:b|strong)>[^<>]+</(?:b|strong)>\s*(?:::=|=)`)
)

// withoutTags returns a line of HTML as text. What is in bold is a terminal,
// unless the line has the name of its rule in bold.
func withoutTags(s string) string {
	if !strings.ContainsAny(s, "<&") {
		return s
	}
	text := s
	if !boldHead().MatchString(s) {
		text = bold().ReplaceAllStringFunc(s, func(marked string) string {
			terminal := bold().FindStringSubmatch(marked)[2]
			return html.EscapeString(quote(html.UnescapeString(terminal)))
		})
	}
	text = html.UnescapeString(tag().ReplaceAllString(text, ""))
	if len(text) > len(s) || strings.Contains(text, "\n") {
		return s
	}
	return text
}

var (
	invisible = lazy(`(?s)<!\[CDATA\[.*?\]\]>|<!--.*?-->|<script[\s>].*?</script>|<style[\s>].*?</style>|` +
		`</?[A-Za-z][\w:-]*(?:\s+[\w:-]+(?:=(?:"[^"<]*"|'[^'<]*'))?)*\s*/?>`)
	visible = lazy(`[^\n]+`)
)

// withoutInvisible blanks those scripts, styles, comments and tags of HTML or XML
// that run over several lines, but for the first line of a tag that opens code.
func withoutInvisible(text string) string {
	return invisible().ReplaceAllStringFunc(text, func(markup string) string {
		if !strings.Contains(markup, "\n") || strings.HasPrefix(markup, "<![CDATA[") {
			return markup
		}
		kept := 0
		if beginsWithAny(markup, "<pre", "<sourcecode", "<artwork") {
			kept = strings.Index(markup, "\n")
		}
		return markup[:kept] + visible().ReplaceAllStringFunc(markup[kept:], func(s string) string { return blankTo(s, len(s)) })
	})
}

// rowBreak ends a line of the layout within a line of the text, which may hold a whole table.
const rowBreak = "\v"

var tableTag = lazy(`(?i)<tr(?:[ \t][^<>\n]*)?>|</table>|</td>|<br ?/?>`)

// withRows sets the cells of HTML's tables apart, and breaks the line before each row.
func withRows(text string) string {
	return tableTag().ReplaceAllStringFunc(text, func(tag string) string {
		blanks := blankTo(tag, len(tag))
		if beginsWithAny(strings.ToLower(tag), "<tr", "</table") {
			return blanks[1:] + rowBreak
		}
		return blanks
	})
}

// A numberCell is the number of a rule in one of the W3C's tables.
var numberCell = lazy(`^[\s\pZ]*\[\d+[a-z]?\][\s\pZ]*$`)

// markHTML takes what is in <pre> to be code.
func (p *page) markHTML() {
	block, inside := 0, unmarked
	for _, l := range p.lines {
		if opener := preTag().FindString(l.text); opener != "" {
			l.text, block, inside = l.text[strings.Index(l.text, opener):], l.number, unmarked
			if strings.Contains(opener, "bnf") {
				inside = labelled
			}
		}
		l.zone, l.block = inside, block
		if block == 0 {
			l.zone = paragraph
		}
		if end := max(strings.Index(l.text, "</pre>"), strings.Index(l.text, "</PRE>")); end >= 0 {
			l.text, block = l.text[:end], 0
		}
		l.text = withoutTags(l.text)
		if l.zone == paragraph && numberCell().MatchString(l.text) {
			l.text = ""
		}
	}
	p.rewrite()
}

var (
	figureStart = lazy(`<(?:sourcecode|artwork)(?:\s[^>]*[^/>])?(?:>|$)`)
	figureEnd   = lazy(`</(?:sourcecode|artwork)>`)
	figureType  = lazy(`\stype=["']([^"']*)`)
)

// markRFCSource finds the figures in the XML from which an RFC is made.
func (p *page) markRFCSource() {
	block, inside, verbatim := 0, unmarked, false
	for _, l := range p.lines {
		if opener := figureStart().FindString(l.text); opener != "" && !verbatim {
			l.text, block, inside = l.text[strings.Index(l.text, opener):], l.number, unmarked
			if m := figureType().FindStringSubmatch(opener); m != nil {
				inside = p.zoneOf(strings.TrimRight(m[1], "0123456789")) // as in abnf2616
			}
		}
		l.zone, l.block = inside, block
		if block == 0 {
			l.zone = paragraph
		}
		if end := figureEnd().FindStringIndex(l.text); end != nil {
			l.text, block = l.text[:end[0]], 0
		}
		l.text, verbatim = withoutXML(l.text, verbatim)
	}
	p.rewrite()
}

// withoutXML returns a line of XML as text. It may begin and end within CDATA, which is verbatim.
func withoutXML(s string, verbatim bool) (text string, endsVerbatim bool) {
	var all strings.Builder
	for {
		var (
			part string
			more bool
		)
		if verbatim {
			part, s, more = strings.Cut(s, "]]>")
		} else {
			part, s, more = strings.Cut(s, "<![CDATA[")
			part = withoutTags(part)
		}
		all.WriteString(part)
		if !more {
			return all.String(), verbatim
		}
		verbatim = !verbatim
	}
}

var (
	luaMacro    = lazy(`@(?:Rw|bnfter)\{([^{}]*)\}|@\w+\{?|[{}]`)
	luaEscapes  = strings.NewReplacer("@Open", "{", "@Close", "}", "@At", "@")
	luaBrackets = map[string][2]string{"@producbody{": {" ::= ", ""}, "@bnfrep{": {"{", "}"}, "@bnfopt{": {"[", "]"}}
)

// markLuaManual reads the macros in which the source of Lua's manual has its productions.
func (p *page) markLuaManual() {
	var closers []string // of the macros that are open
	block := 0
	for _, l := range p.lines {
		if len(closers) == 0 && !strings.HasPrefix(strings.TrimSpace(l.text), "@Produc{") {
			l.zone = paragraph
			continue
		}
		if len(closers) == 0 {
			block = l.number
		}
		l.zone, l.block = labelled, block
		l.text = luaMacro().ReplaceAllStringFunc(l.text, func(macro string) (written string) {
			switch {
			case macro == "@Or" || macro == "@OrNL":
				return " |"
			case macro == "}" && len(closers) > 0:
				written, closers = closers[len(closers)-1], closers[:len(closers)-1]
				return written
			case strings.HasSuffix(macro, "{"):
				closers = append(closers, luaBrackets[macro][1])
				return luaBrackets[macro][0]
			case len(macro) > 1 && strings.HasSuffix(macro, "}"):
				return quote(luaEscapes.Replace(luaMacro().FindStringSubmatch(macro)[1]))
			}
			return macro
		})
	}
	p.rewrite()
}
