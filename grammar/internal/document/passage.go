package document

import (
	"slices"
	"strings"
)

// A head is the beginning of a rule.
type head struct {
	name     string // in lower case, with its angle brackets
	written  string
	style    string // the definer, after <> if names have angle brackets
	from, to int    // in the line: where the name begins, and where the definer ends
	below    int    // where the definer ends if it is on the next line
	extends  bool   // with =/
	tight    bool   // as in charset=utf-8
}

var headPattern = lazy(`^[\s\pZ]*(?:(?:\[\w{1,5}\]|\(\d+\)|\d+[.)])[\s\pZ]+)?` +
	`([<⟨][\pL\pN_][^<>⟨⟩]*[>⟩]|[\pL_][\pL\pN_-]*?(?: [\pL\pN_-]+?){0,4}['’′]*)(?:<[\w, ]+>)?` +
	`[\s\pZ]*(::=|∷=|⩴|:=|=/|=>|==|=|[-–—]+>|[→⟶⇒]|:)`)

// headAt returns the head that begins lines[i]. Its definer may be on the next line.
func (p *page) headAt(i int) (h head, ok bool) {
	l := p.lines[i]
	text := l.text
	if i+1 < len(p.lines) && !p.lines[i+1].afterGap && beginsWithAny(p.lines[i+1].text, "::=", "= ", ": ", "→", "->") {
		text += " " + p.lines[i+1].text
	}
	if l.inComment || !strings.ContainsAny(text, "=:>⩴→⟶⇒") {
		return h, false
	}
	m := headPattern().FindStringSubmatchIndex(text)
	if m == nil || m[3] > len(l.text) {
		return h, false
	}
	name, definer := text[m[2]:m[3]], text[m[4]:m[5]]
	h = head{name: normal(name), written: name, style: definer, from: m[2], to: min(m[5], len(l.text)), extends: definer == "=/"}
	h.below = max(m[5]-len(l.text)-1, 0)
	h.tight = m[3] == m[4] && definer != ":" && (m[5] < len(text) && text[m[5]] != ' ' || len(name) == 1)
	switch definer {
	case "=/":
		h.style = "="
	case "∷=", "⩴":
		h.style = "::="
	case "::=", ":=", "=", ":", "==":
	default:
		h.style = "->"
	}
	if beginsWithAny(name, "<", "⟨") {
		h.style = "<>" + h.style
	} else if strings.Contains(name, " ") && (h.style != "=" || p.format == rfc) { // only ISO has such names
		return h, false
	}
	return h, definer != "=="
}

func beginsWithAny(s string, prefixes ...string) bool {
	s = strings.TrimSpace(s)
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s, prefix) })
}

// A passage is some lines that look like a rule.
type passage struct {
	head
	lines  []*line
	run    int      // the same for passages with no other text between them
	tokens []string // of its right-hand side
	depth  int      // of the brackets that are open at its end
	prose  bool     // it ends within ABNF's <…>
	opener tally    // of its first line

	inRFC            bool
	unreadable, sure bool // as ABNF, if it is in an RFC
}

func (p *passage) first() *line { return p.lines[0] }

func (p *passage) add(l *line, text string) {
	if len(p.lines) == 1 {
		text = text[min(p.below, len(text)):]
	}
	p.lines = append(p.lines, l)
	if l.inComment {
		return
	}
	for _, t := range tokenize(text, p.style) {
		if p.prose {
			p.prose = !strings.HasSuffix(t, ">")
			continue
		}
		p.tokens, p.prose = append(p.tokens, t), t == "<" && mayBeABNF(p.style)
		p.depth += strings.Count("([{", t) - strings.Count(")]}", t)
	}
}

// isUnfinished reports whether a rule cannot end where p does.
func (p *passage) isUnfinished() bool {
	return p.depth > 0 || p.prose || len(p.tokens) == 0 || slices.Contains([]string{"|", "/", ",", "="}, p.tokens[len(p.tokens)-1])
}

// A vocabulary is a set of names, as [normal] gives them.
type vocabulary map[string]bool

func definedBy(passages []*passage) vocabulary {
	names := vocabulary{}
	for _, p := range passages {
		names[p.name] = true
	}
	return names
}

// usedBy leaves out a rule's use of itself.
func usedBy(passages []*passage) vocabulary {
	names := vocabulary{}
	for _, p := range passages {
		for _, t := range p.tokens {
			if name := normal(t); name != p.name && isName(t) {
				names[name] = true
			}
		}
	}
	return names
}

// findPassages returns the passages in the style of head that makes the best
// grammar: the one in which the most rules are used by others.
func (p *page) findPassages() (best []*passage) {
	heads, names := map[*line]head{}, map[string]vocabulary{}
	var styles []string
	for i, l := range p.lines {
		h, ok := p.headAt(i)
		if !ok {
			continue
		}
		if names[h.style] == nil {
			styles, names[h.style] = append(styles, h.style), vocabulary{}
		}
		heads[l], names[h.style][h.name] = h, true
	}
	most := 0
	for _, style := range styles {
		passages := p.gather(style, heads, names[style])
		if p.format == rfc && (strings.HasSuffix(style, ":") || isASN1(passages)) {
			continue
		}
		if score := scoreOf(passages); score > most {
			best, most = passages, score
		}
	}
	return best
}

func scoreOf(passages []*passage) (score int) {
	passages = inCode(passages)
	used, seen := usedBy(passages), vocabulary{}
	for _, p := range passages {
		points := 1
		if p.style == ":" && !p.hasStrings() { // a label, as in "Note:"
			continue
		}
		if used[p.name] {
			points *= 8
		}
		if p.first().zone == labelled || p.isSurelyRule() {
			points *= 4
		}
		if p.style != ":" {
			points *= 2
		}
		if !seen[p.name] {
			score, seen[p.name] = score+points, true
		}
	}
	return score
}

// isSurelyRule reports whether the definer of p is one that programs do not have.
func (p *passage) isSurelyRule() bool { return strings.HasSuffix(p.style, "::=") }

func mayBeABNF(style string) bool { return style == "=" || style == ":=" }

func (p *passage) hasStrings() bool { return slices.ContainsFunc(p.tokens, isString) }

// inCode returns the passages that are where a grammar should be. If next to none
// is, it returns those that can be nothing but rules.
func inCode(passages []*passage) []*passage {
	code := filter(passages, func(p *passage) bool {
		return p.first().zone <= labelled || p.first().zone == foreign && p.isSurelyRule()
	})
	if sure := filter(passages, (*passage).isSurelyRule); len(sure) > 4*len(code) {
		return sure
	}
	return code
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}

// gather returns the passages whose heads are in a style, and define names.
func (p *page) gather(style string, heads map[*line]head, names vocabulary) (passages []*passage) {
	var (
		open     *passage
		comments []*line // which belong to open if it goes on after them
		run      int
	)
	for _, l := range p.lines {
		h, isHead := heads[l]
		if open != nil && (l.block != open.first().block || l.zone != open.first().zone) {
			open = nil
			run++
		}
		switch {
		case isHead && h.style == style:
			open, comments = &passage{head: h, run: run, inRFC: p.format == rfc}, nil
			open.add(l, l.text[h.to:])
			open.opener, passages = census(open.tokens, names), append(passages, open)
		case open == nil:
		case l.inComment || isComment(l.text, style):
			if len(comments) == 0 && (l.inComment || !l.afterGap) {
				open.lines = append(open.lines, l)
			} else {
				comments = append(comments, l)
			}
		case (len(comments) == 0 || !open.endsBefore(l)) && open.goesOnWith(l, isHead && h.style != ":" || oddHead().MatchString(l.text), names):
			open.lines, comments = append(open.lines, comments...), nil
			open.add(l, l.text)
		default:
			open = nil
			run++
		}
	}
	return passages
}

// endsBefore reports whether l, which comes after a comment that stands apart, is not set as more of the rule.
func (p *passage) endsBefore(l *line) bool {
	return l.zone != labelled && l.indent() <= p.first().indent() && !isAlternative(l.text)
}

// goesOnWith reports whether l is more of the rule. It may look like the head of one in another style.
func (p *passage) goesOnWith(l *line, likeHead bool, names vocabulary) bool {
	deeper, words := l.indent() > p.first().indent(), census(tokenize(l.text, p.style), names)
	switch {
	case directive().MatchString(l.text), likeHead && !deeper && !p.isUnfinished():
		return false
	case l.zone == labelled, deeper && !l.afterGap:
		return true
	case isAlternative(l.text), l.zone == paragraph && strings.TrimSpace(l.text) == "|": // which is a cell of a table
		return true
	case words.isSentence():
		return false
	case p.isUnfinished():
		return deeper || !l.afterGap || words.unknown == 0
	case l.afterGap:
		return deeper && (l.afterBreak && words.words-1 <= words.marks() && words.others <= words.strings+words.signs || words.unknown == 0 && words.known+words.strings > 0 && words.others == 0)
	}
	return words.unknown <= words.known+words.strings+words.signs
}

var (
	directive      = lazy(`^\s*(?:%[a-z]{3,}[a-z-]*(?:\s|$)|@(?:terminals|pass)\b)`)
	oddHead        = lazy(`^\s*[^\s|/]+\s+(?:::|/)?=\s`)
	alternative    = lazy(`^\s*(?:\||/[\s"(%])`)
	tableOrDiagram = lazy(`\|.*\s\|\s*$|^[\s|]*$|^\s*\|[^"']*(?:----|====)`)
)

// isAlternative reports whether a line begins as a further alternative does.
func isAlternative(s string) bool {
	return alternative().MatchString(s) && !tableOrDiagram().MatchString(s)
}
