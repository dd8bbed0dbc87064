package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// doubtOmissions warns of what is left out although the grammar seems to need it.
func (p *page) doubtOmissions(all, taken []*passage, mistakes map[*passage]*nd.SyntaxError) (doubts []syntax.Warning) {
	defined, used, inRule := definedBy(taken), usedBy(taken), linesOf(all)
	runs, blocks := map[int]bool{}, map[int]bool{}
	for _, q := range taken {
		runs[q.run], blocks[q.first().block] = true, q.first().block != 0
	}
	for _, q := range all {
		needed := used[q.name] && !defined[q.name]
		mistake, words := mistakes[q], census(q.tokens, defined)
		switch {
		case mistake != nil && (needed || q.extends || runs[q.run] || q.first().zone == labelled || !defined[q.name] && words.known > words.unknown):
			doubts = append(doubts, q.warning("this rule is left out, for it cannot be read: %s", describe(mistake)))
		case needed:
			doubts = append(doubts, q.warning("this may be the rule %s, but it is left out, as an example or as text", q.written))
		}
	}
	for _, l := range p.strays(inRule, defined, taken[0].style) {
		first := normal(tokenize(l.text, "")[0])
		if isAlternative(l.text) && p.isNearBelow(l, inRule) || blocks[l.block] || l.zone == labelled || used[first] && !defined[first] {
			doubts = append(doubts, syntax.Warning{At: l.span(), Text: strayText})
		}
	}
	slices.SortFunc(doubts, byPlace)
	return doubts
}

// nearMiss returns the end of a message that there are no rules, which names what is most like one.
func (p *page) nearMiss(passages []*passage) string {
	i := slices.IndexFunc(passages, func(q *passage) bool { return !q.tight && q.first().zone != paragraph })
	if i < 0 {
		return ""
	}
	return fmt.Sprintf("; %s on line %d is taken for an example, so if it is a rule, copy it to a file of its own", passages[i].written, passages[i].first().number)
}

// near is how many lines apart two may be and still belong together.
const near = 10

// isNearBelow reports whether l comes soon after one of some lines.
func (p *page) isNearBelow(l *line, some map[*line]bool) bool {
	i := p.indexOf(l)
	return slices.ContainsFunc(p.lines[max(i-near, 0):i], func(above *line) bool { return some[above] })
}

func byPlace(a, b syntax.Warning) int { return a.At.Start - b.At.Start }

// describe returns the first line of an error, without the name of the file.
func describe(mistake *nd.SyntaxError) string {
	message, _, _ := strings.Cut(mistake.Error(), "\n")
	return strings.TrimPrefix(message, mistake.File+":")
}

const strayText = "this looks like a rule or a part of one, but is left out"

// strays returns the lines that are in no passage, and yet are made of what rules are.
func (p *page) strays(inRule map[*line]bool, names vocabulary, style string) []*line {
	return filter(p.lines, func(l *line) bool {
		if inRule[l] || l.inComment || isComment(l.text, style) || directive().MatchString(l.text) {
			return false
		}
		tokens := tokenize(l.text, style)
		if len(tokens) < 2 || !isName(tokens[0]) && !isAlternative(l.text) && !oddHead().MatchString(l.text) {
			return false
		}
		switch body := census(tokens[1:], names); {
		case l.zone == labelled, strings.Contains(l.text, "::=") && oddHead().MatchString(l.text) && p.format != rfc:
			return true
		case strings.Contains(l.text, "::="): // within a sentence
			return body.known+body.strings > body.unknown
		case l.zone >= foreign:
			return false
		case isAlternative(l.text):
			return body.known > body.unknown || body.known+body.strings > body.unknown && p.isNearBelow(l, inRule)
		case !isName(tokens[0]), hasDefiner().MatchString(l.text):
			return body.known > body.unknown+body.others/2
		default:
			return body.unknown == 0 && body.others <= 1 && body.known+body.strings > 0 && body.signs > 0
		}
	})
}

// Omissions returns what looks like a rule in f, was not taken, and has no warning.
// It goes by f alone, so nothing that [Read] leaves out can escape it.
func Omissions(f *syntax.File) (notes []syntax.Warning) {
	if f.Taken == nil {
		return nil
	}
	isTaken := func(l *line) bool {
		i, _ := slices.BinarySearchFunc(f.Taken, l.start, func(s nd.Span, start int) int { return s.End - 1 - start })
		return i < len(f.Taken) && f.Taken[i].Start <= l.start
	}
	p := layOutAgain(f)
	all := p.findPassages()
	taken := filter(all, func(q *passage) bool { return isTaken(q.first()) })
	if len(taken) == 0 {
		return nil
	}
	defined, bodies, lineOf := definedBy(taken), map[string][]string{}, map[string]int{}
	for _, q := range slices.Backward(taken) {
		bodies[q.key()], lineOf[q.key()] = append(bodies[q.key()], q.body()), q.first().number
	}
	warned := map[nd.Span]bool{}
	for _, w := range f.Warnings {
		warned[w.At] = true
	}
	var repeats, examples []*passage
	for _, q := range all {
		switch words := census(q.tokens, defined); {
		case isTaken(q.first()), warned[q.warning("").At]:
		case slices.ContainsFunc(bodies[q.key()], q.isAmong):
			repeats = append(repeats, q)
		case q.first().zone >= foreign && !q.isSurelyRule() && words.known <= words.unknown:
		case q.tight && q.opener.isSentence():
		case lineOf[q.key()] > 0 && words.marks() > 0 && !q.tight:
			notes = append(notes, q.warning("%s is taken from line %d, and not from here", q.written, lineOf[q.key()]))
		default:
			examples = append(examples, q)
		}
	}
	if len(repeats) > 0 {
		notes = append(notes, noteOn(repeats, "left out, being given twice"))
	}
	for len(examples) > 0 {
		n := 1
		for n < len(examples) && (examples[n].run == examples[0].run || examples[0].first().block != 0 && examples[n].first().block == examples[0].first().block) {
			n++
		}
		notes, examples = append(notes, noteOn(examples[:n], "left out, as an example or as text")), examples[n:]
	}
	inRule, isStray := linesOf(all), map[*line]bool{}
	for _, l := range p.strays(inRule, defined, taken[0].style) {
		isStray[l] = true
	}
	notes = append(notes, p.notesOnLines(filter(p.lines, func(l *line) bool {
		return (isStray[l] || !inRule[l] && l.beginsAnyRule()) && !isTaken(l) && !warned[l.span()]
	}))...)
	slices.SortFunc(notes, byPlace)
	return notes
}

var anyHead = lazy(`^\s*(?:\[\w+\]\s*)?(?:<[^<>]+>|[\pL\pN_][\pL\pN_.-]*)\s+(?::{0,2}=/?|→)(?:\s|$)`)

// beginsAnyRule reports whether l is set as the head of a rule, in whatever style.
func (l *line) beginsAnyRule() bool {
	return l.zone < foreign && !l.inComment && anyHead().MatchString(l.text)
}

// notesOnLines returns a note for each group of stray lines that are near each other.
func (p *page) notesOnLines(strays []*line) (notes []syntax.Warning) {
	for len(strays) > 0 {
		first, n := strays[0], 1
		for n < len(strays) && strays[n].block == first.block && (first.block != 0 || p.indexOf(strays[n])-p.indexOf(strays[n-1]) <= near) {
			n++
		}
		note := syntax.Warning{At: first.span(), Text: strayText}
		if n > 1 {
			note.Text = fmt.Sprintf("this and %d more, up to line %d, look like rules or parts of them, but are left out", n-1, strays[n-1].number)
		}
		notes, strays = append(notes, note), strays[n:]
	}
	return notes
}

// noteOn returns one note that some passages are so.
func noteOn(passages []*passage, so string) syntax.Warning {
	first, last := passages[0], passages[len(passages)-1]
	if first == last {
		return first.warning("%s is %s", first.written, so)
	}
	return first.warning("%s and %d more, up to line %d, are %s", first.written, len(passages)-1, last.first().number, so)
}

// layOutAgain returns the page of f. If that was HTML or XML, its text has no tags any more.
func layOutAgain(f *syntax.File) *page {
	if formatOf(f.Name, f.Text) == htmlPage {
		return layOut("", f.Text)
	}
	return layOut(f.Name, f.Text)
}
