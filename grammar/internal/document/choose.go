package document

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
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
	f, rules, mistakes, err := r.readEach(rules)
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
	f.Warnings = slices.Concat(f.Warnings, doubts, doubtSwallowed(f, once), r.doubtOmissions(all, once, mistakes))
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

func withoutFinalDot(tokens []string) []string {
	if n := len(tokens); n > 0 && tokens[n-1] == "." {
		return tokens[:n-1]
	}
	return tokens
}

// maxRemoves is how far above the labelled rules those that use them are looked for.
const maxRemoves = 8

// aroundLabelled keeps, if some blocks are labelled as grammar, those and what has to do with them.
// If most of that has no label, the document does not go by labels.
func aroundLabelled(passages []*passage) []*passage {
	marked := filter(passages, func(p *passage) bool { return p.first().zone == labelled })
	if len(marked) == 0 || marked[0].isSurelyRule() {
		return passages
	}
	names, redefines := definedBy(marked), map[int]bool{} // a run that does is another grammar
	for _, p := range passages {
		redefines[p.run] = redefines[p.run] || names[p.name] && !p.extends
	}
	known := names
	belongs := func(p *passage) bool {
		words := census(withoutFinalDot(p.tokens), known)
		return p.first().zone == labelled || !redefines[p.run] && words.known > words.unknown && words.others == 0 && !p.prose
	}
	others := filter(passages, func(p *passage) bool { return !names[p.name] })
	var kept []*passage
	for range maxRemoves {
		needed := neededBy(filter(passages, belongs), others)
		kept = filter(passages, func(p *passage) bool { return belongs(p) || needed[p.name] && !names[p.name] })
		known = definedBy(kept)
	}
	if len(definedBy(kept)) > 3*len(names) {
		return passages
	}
	return kept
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
