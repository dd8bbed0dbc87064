package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// choose reads those passages of a specification that are its grammar.
func (r *reader) choose(all []*passage) (*syntax.File, error) {
	if lines := r.yaccBlocks(); len(lines) > 0 {
		return r.read(lines)
	}
	var rules []*passage
	if r.format == rfc && len(all) > 0 && mayBeABNF(all[0].style) {
		rules = r.findABNF(all)
	} else {
		rules = withoutExamples(inCode(all))
	}
	if len(rules) == 0 {
		return nil, errNoRules
	}
	r.prepare(rules)
	f, rules, mistakes, err := r.readSound(rules)
	if err != nil {
		return nil, err
	}
	once, start, doubts := r.withoutRepeats(rules, f.Merges)
	if len(once) < len(rules) {
		f, err = r.readPassages(once)
	}
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(f.Rules, func(rule *syntax.Rule) bool { return rule.At.Start >= start.first().start }); i > 0 && f.Start == nil {
		f.Start = &syntax.Expr{Kind: syntax.Name, Text: f.Rules[i].Name, At: f.Rules[i].At}
	}
	f.Warnings = slices.Concat(f.Warnings, doubts, r.doubtOmissions(all, once, mistakes))
	return f, nil
}

// yaccBlocks returns the blocks of code that are yacc files, which have more in them than rules.
func (p *page) yaccBlocks() []*line {
	blocks := map[int]bool{}
	for _, l := range p.lines {
		if l.block != 0 && l.zone <= labelled && strings.TrimSpace(l.text) == "%%" {
			blocks[l.block] = true
		}
	}
	return filter(p.lines, func(l *line) bool { return blocks[l.block] })
}

// withoutExamples keeps the runs of passages that are part of a grammar. A rule
// that has nothing to do with any other is kept only after one that has.
func withoutExamples(passages []*passage) []*passage {
	spaced, spacedRuns := filter(passages, func(p *passage) bool { return !p.tight }), map[int]bool{}
	for _, p := range spaced {
		spacedRuns[p.run] = true
	}
	spacedNames, spacedUses := definedBy(spaced), usedBy(spaced)
	passages = filter(passages, func(p *passage) bool {
		switch {
		case p.first().zone == labelled || p.style != "=" && p.style != ":" && p.style != ":=":
			return true
		case p.opener.isSentence() && p.opener.strings == 0:
			return false
		case p.tight && len(spaced) > 0:
			return !spacedNames[p.name] && (spacedUses[p.name] || spacedRuns[p.run] && p.opener.known > p.opener.unknown)
		}
		return true
	})
	passages = aroundLabelled(passages)
	names, used, runs := definedBy(passages), usedBy(passages), map[int]bool{}
	for _, p := range passages {
		words := census(p.tokens, names)
		hasChoice := slices.Contains(p.tokens, "|") || slices.Contains(p.tokens, "/")
		switch {
		case p.first().zone == labelled, p.isSurelyRule(), p.sure, words.strings > 0 && hasChoice:
			runs[p.run] = true
		case p.unreadable && !strings.Contains(p.name, "-"):
		case used[p.name] && (words.marks() > 0 || words.words <= 1), words.known > 0 && words.marks() >= words.unknown:
			runs[p.run] = true
		case len(runs) > 0 && strings.Contains(p.name, "-") && words.unknown <= 1 && words.others == 0:
			runs[p.run] = true
		}
	}
	return filter(passages, func(p *passage) bool { return runs[p.run] })
}

// aroundLabelled keeps, if some blocks are labelled as grammar, those and what has to do with them.
func aroundLabelled(passages []*passage) []*passage {
	marked := filter(passages, func(p *passage) bool { return p.first().zone == labelled })
	if len(marked) == 0 || marked[0].isSurelyRule() {
		return passages
	}
	names := definedBy(marked)
	belongs := func(p *passage) bool {
		words := census(p.tokens, names)
		return p.first().zone == labelled || words.known > words.unknown && words.others == 0 && !p.prose
	}
	needed := neededBy(filter(passages, belongs), passages)
	return filter(passages, func(p *passage) bool { return belongs(p) || needed[p.name] && !names[p.name] })
}

// prepare blanks the numbers of rules, and settles the notation if the format does.
func (r *reader) prepare(rules []*passage) {
	style := rules[0].style
	isABNF := r.format == rfc && (mayBeABNF(style) || style == "::=" && (r.notation == "abnf" || r.notation == "" && r.isOldABNF(rules)))
	for _, p := range rules {
		p.first().text = blankTo(p.first().text, p.from)
		if isABNF && style != "=" {
			p.writeEquals()
		}
	}
	switch {
	case r.notation != "":
	case isABNF, r.label == "abnf" && style == "=":
		r.notation = "abnf"
	case r.label == "gbnf" && style == "::=":
		r.notation = "gbnf"
	}
}

// writeEquals makes = of the definer of p, which is := or ::=.
func (p *passage) writeEquals() {
	if i := slices.IndexFunc(p.lines, func(l *line) bool { return strings.Contains(l.text, p.style) }); i >= 0 {
		p.lines[i].text = strings.Replace(p.lines[i].text, p.style, strings.ReplaceAll(p.style, ":", " "), 1)
	}
}

// readPassages reads some passages, with the declarations in their blocks and in those labelled as grammar.
func (r *reader) readPassages(passages []*passage) (*syntax.File, error) {
	taken, blocks := linesOf(passages), map[int]bool{}
	for _, p := range passages {
		blocks[p.first().block] = p.first().block != 0
	}
	return r.read(filter(r.lines, func(l *line) bool {
		return taken[l] || (blocks[l.block] || l.zone == labelled) && !l.inComment && directive().MatchString(l.text)
	}))
}

// maxMistakes bounds how often a document is read.
const maxMistakes = 100

// readSound reads the passages that have no syntax error, and returns them, and
// the errors of the others. The first error is final if the passages are one
// block, which is a grammar file with text around it, or if most have one.
func (r *reader) readSound(passages []*passage) (*syntax.File, []*passage, map[*passage]*nd.SyntaxError, error) {
	var first error
	mistakes, sound := map[*passage]*nd.SyntaxError{}, slices.Clone(passages)
	oneBlock := passages[0].first().block != 0 && passages[0].first().block == passages[len(passages)-1].first().block
	for len(sound) >= len(mistakes) && len(mistakes) <= maxMistakes {
		f, err := r.readPassages(sound)
		if err == nil {
			err = r.findMerged(f, sound)
		}
		mistake, isSyntax := errors.AsType[*nd.SyntaxError](err)
		if err == nil && len(mistakes) > 0 {
			f, sound = r.readmit(f, passages, mistakes)
		}
		if !isSyntax || oneBlock {
			return f, sound, mistakes, err
		}
		first = cmp.Or(first, err)
		i := blame(sound, mistake)
		mistakes[sound[i]] = mistake
		sound = slices.Delete(sound, i, i+1)
	}
	return nil, nil, nil, fmt.Errorf("%w\n  %d of what look like rules in this %s cannot be read, of which that is the first", first, len(mistakes), r.format)
}

// readmit takes the mistakes back that were found while the notation was guessed
// wrongly. The passages that have none were read as f.
func (r *reader) readmit(f *syntax.File, passages []*passage, mistakes map[*passage]*nd.SyntaxError) (*syntax.File, []*passage) {
	isSound := func(p *passage) bool { return mistakes[p] == nil }
	guessed, named := r.notation == "", reader{r.page, r.ctx, r.name, f.Notation}
	for _, p := range passages {
		mistake := mistakes[p]
		if mistake == nil || !guessed {
			continue
		}
		delete(mistakes, p)
		more, err := named.readPassages(filter(passages, isSound))
		if err == nil && r.findMerged(more, []*passage{p}) == nil {
			f, r.notation = more, named.notation
		} else {
			mistakes[p] = mistake
		}
	}
	return f, filter(passages, isSound)
}

// findMerged returns an error at a name of several words of which f has only the last,
// for then the others have gone to the rule above.
func (r *reader) findMerged(f *syntax.File, passages []*passage) error {
	for _, p := range passages {
		if f.Notation != "iso" && p.style == "=" && strings.Contains(p.name, " ") {
			end := p.first().start + p.to
			err := nd.ErrorAt(r.text, nd.Span{Start: end, End: end}, fmt.Errorf("a name in %s is one word", f.Notation))
			err.File = r.name
			return err
		}
	}
	return nil
}

// blame returns the index of the passage with a mistake. One that is found in a
// head is that the rule above is unfinished.
func blame(passages []*passage, mistake *nd.SyntaxError) int {
	i, _ := slices.BinarySearchFunc(passages, mistake.Offset, func(p *passage, offset int) int { return p.first().start + p.to - 1 - offset })
	return max(i-1, 0)
}
