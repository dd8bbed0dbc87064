package document

import (
	"path/filepath"
	"slices"
	"strings"
)

// A format is a kind of document, as messages call it.
type format string

const (
	plain     format = "text"
	rfc       format = "RFC or draft"
	rfcSource format = "RFC or draft in XML"
	markdown  format = "Markdown page"
	htmlPage  format = "HTML page"
	luaManual format = "manual"
	sqlFile   format = "annotated BNF"
)

// A zone is what the format says of a line.
type zone uint8

const (
	unmarked  zone = iota // nothing, or that it is code
	labelled              // it is in a block labelled as a grammar
	foreign               // it is in a block labelled as another language
	paragraph             // it is running text
)

// A line is one that is not blank, nor only markup or a page's header or footer.
type line struct {
	text          string // with blanks for its markup, so that columns stay
	number, start int
	zone          zone
	block         int  // the number of the line that opens its block of code, if any
	afterGap      bool // it does not come right after the line before
	afterBreak    bool // it is the first of a page
	inComment     bool // it begins within a comment
}

func (l *line) indent() (columns int) {
	for _, r := range l.text {
		switch r {
		case ' ', '\u00a0':
			columns++
		case '\t':
			columns += 8 - columns%8
		default:
			return columns
		}
	}
	return columns
}

// A page is a text, laid out.
type page struct {
	text   string
	format format
	lines  []*line
	label  string // the notation that its blocks are labelled with, if they name one
}

var (
	rfcHeading = lazy(`(?im)^\s*(?:Request for Comments?:|RFC: *\d|Internet[- ]Draft(?:  |$))`)
	htmlStart  = lazy(`(?i)^\s*(?:<\?xml[^>]*>\s*|<!--(?s:.*?)-->\s*)*<(?:!doctype html|html[\s>])`)
	sqlMark    = lazy(`(?m)^--(?:/p|/h\d|hr)$`)
	fenceMark  = lazy("(?m)^[ \t>]*(?:```|~~~\n|~~~+ ?[a-z]+\n)")
)

func formatOf(name, text string) format {
	extension, top := strings.ToLower(filepath.Ext(name)), text[:min(len(text), 2000)]
	switch {
	case extension == ".md" || extension == ".markdown" || extension == ".mdx":
		return markdown
	case extension == ".html" || extension == ".htm" || htmlStart().MatchString(top) && strings.Contains(text, "</"):
		return htmlPage
	case strings.Contains(text, "</rfc>") && beginsWithAny(top, "<"):
		return rfcSource
	case strings.Contains(text, "@producname{"):
		return luaManual
	case rfcHeading().MatchString(top):
		return rfc
	case strings.Contains(text, "\n--") && sqlMark().MatchString(text):
		return sqlFile
	case (strings.Contains(text, "```") || strings.Contains(text, "~~~")) && fenceMark().MatchString(text):
		return markdown
	}
	return plain
}

func layOut(name, text string) *page {
	p := &page{text: text, format: formatOf(name, text)}
	switch p.format {
	case htmlPage:
		p.text = withRows(withoutInvisible(text))
	case rfcSource:
		p.text = withoutInvisible(text)
	}
	start := 0
	for i, whole := range strings.Split(p.text, "\n") {
		for s := range strings.SplitSeq(whole, rowBreak) {
			p.lines = append(p.lines, &line{text: s, number: i + 1, start: start})
			start += len(s) + 1
		}
	}
	switch p.format {
	case markdown:
		p.markMarkdown()
	case htmlPage:
		p.markHTML()
	case rfcSource:
		p.markRFCSource()
	case luaManual:
		p.markLuaManual()
	case sqlFile:
		p.markSQL()
	default:
		p.markPageBreaks()
	}
	p.dropBlankLines()
	if p.format != rfc {
		p.markComments()
	}
	return p
}

func (p *page) indexOf(l *line) int {
	i, _ := slices.BinarySearchFunc(p.lines, l, func(a, b *line) int { return a.start - b.start })
	return i
}

func isBlank(l *line) bool { return strings.TrimSpace(l.text) == "" }

func (p *page) dropBlankLines() {
	for i := 1; i < len(p.lines); i++ {
		if above, l := p.lines[i-1], p.lines[i]; isBlank(above) {
			l.afterGap, l.afterBreak = true, l.afterBreak || above.afterBreak
		}
	}
	p.lines = slices.DeleteFunc(p.lines, isBlank)
}

var (
	footer = lazy(`\[Page [\divx]+\]\s*$`)
	header = lazy(`^\s*(?:RFC ?\d+|(?i:Internet[- ]Draft)|draft-\S+) .*\d{4}\s*$`)
)

// markPageBreaks blanks the footers and headers of an RFC.
func (p *page) markPageBreaks() {
	afterFooter := false
	for _, l := range p.lines {
		switch {
		case isBlank(l):
		case strings.Contains(l.text, "[Page ") && footer().MatchString(l.text):
			l.text, l.afterBreak, afterFooter = "", true, true
		case afterFooter && header().MatchString(l.text):
			l.text, afterFooter = "", false
		default:
			afterFooter = false
		}
	}
}

// markSQL knows the markup of the SQL standards' grammars as Jonathan Leffler
// typed them: a line that begins with -- is a tag, and --p to --/p a paragraph.
func (p *page) markSQL() {
	closer := ""
	for _, l := range p.lines {
		tag := strings.TrimSpace(l.text)
		switch {
		case tag == closer:
			closer = ""
		case closer == "" && (tag == "--p" || tag == "--small" || tag == "--i"):
			closer = "--/" + tag[2:]
		case closer != "":
			l.zone = paragraph
		}
		if strings.HasPrefix(l.text, "--") {
			l.text = ""
		}
		l.text = strings.Replace(l.text, "...omitted...", "!! omitted", 1) // as they write other prose
	}
}

var commentOpener = lazy(`(?:^|\s)(?:/\*|\(\*(?:[\s*]|$))`)

// markComments finds the comments that run over several lines.
func (p *page) markComments() {
	unclosed := map[string]int{} // the index up to which a closer has been sought in vain
	for i := 0; i < len(p.lines); i++ {
		l := p.lines[i]
		if !strings.Contains(l.text, "*") || l.zone == paragraph {
			continue
		}
		opener := commentOpener().FindString(withoutStrings(l.text))
		closer := "*/"
		if strings.Contains(opener, "(") {
			closer = "*)"
		}
		if opener == "" || strings.Contains(l.text, closer) || i < unclosed[closer] {
			continue
		}
		end := i + 1
		for end < len(p.lines) && p.lines[end].block == l.block && !strings.Contains(p.lines[end].text, closer) {
			end++
		}
		if end == len(p.lines) || p.lines[end].block != l.block {
			unclosed[closer] = end
			continue
		}
		for ; i < end; i++ {
			p.lines[i+1].inComment = true
		}
	}
}

func isYaccMark(l *line) bool { return strings.HasPrefix(strings.TrimSpace(l.text), "%%") }
