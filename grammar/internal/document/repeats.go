package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// withoutRepeats keeps one definition of each rule: that of the collected
// grammar, if there is one, or else the one that has the most rules around it.
// Where a notation merges definitions, all that differ are kept.
func (p *page) withoutRepeats(passages []*passage, merges bool) (once []*passage, start *passage, doubts []syntax.Warning) {
	start = firstNotQuoted(passages)
	if collected := findCollected(passages); collected != nil {
		passages, doubts = p.preferCollected(passages, collected)
		if doubts == nil {
			start = collected[0]
		}
	}
	names, chosen, seen := definedBy(passages), map[string]*passage{}, map[string]bool{}
	runLength := map[int]int{}
	for _, q := range passages {
		runLength[q.run]++
	}
	passages = filter(passages, func(q *passage) bool {
		repeat := seen[q.definition()]
		seen[q.definition()] = true
		return !repeat
	})
	isBetter := func(a, b *passage) bool {
		return cmp.Or(a.faults(names)-b.faults(names), runLength[b.run]-runLength[a.run]) < 0
	}
	for _, q := range passages {
		if best := chosen[q.key()]; !q.extends && (best == nil || !merges && isBetter(q, best)) {
			chosen[q.key()] = q
		}
	}
	for _, q := range passages {
		best := chosen[q.key()]
		switch {
		case q.extends || q == best || merges && q.run == best.run:
			once = append(once, q)
		case merges:
			once = append(once, q)
			doubts = append(doubts, q.warning("%s is also defined on line %d; it has the alternatives of both", q.written, best.first().number))
		case q.faults(names) == best.faults(names):
			doubts = append(doubts, q.warning("%s is defined otherwise on line %d, which is taken; this is left out", q.written, best.first().number))
		}
	}
	return once, start, doubts
}

// key is the same for two definitions of one rule.
func (p *passage) key() string {
	if p.inRFC && mayBeABNF(p.style) || p.style == "=" && !slices.Contains(p.tokens, ".") && !slices.Contains(p.tokens, "|") { // as ABNF, which ignores case
		return p.name
	}
	return p.written
}

// definition is the same for two passages that differ only in layout and comments.
func (p *passage) definition() string { return p.key() + p.body() }

func (p *passage) body() string {
	return " " + strings.TrimSuffix(strings.ReplaceAll(strings.Join(p.tokens, " "), " ;", ""), " .") + " "
}

// isAmong reports whether p has some of the alternatives of a body, as where a manual gives one at a time.
func (p *passage) isAmong(body string) bool {
	return strings.Contains("|"+body+"|", "|"+p.body()+"|")
}

// faults is higher for a definition that says less: one in prose, or with names that have no rule.
func (p *passage) faults(names vocabulary) int {
	switch {
	case len(p.tokens) > 0 && p.tokens[0][0] == '<' && !names[normal(p.tokens[0])]:
		return 2
	case census(p.tokens, names).unknown > 0:
		return 1
	}
	return 0
}

func (p *passage) warning(format string, args ...any) syntax.Warning {
	start := p.first().start + p.from
	return syntax.Warning{At: nd.Span{Start: start, End: start + len(p.written)}, Text: fmt.Sprintf(format, args...)}
}

// findCollected returns the passages that give again most of the rules that the
// others give, or nil. It cuts the document where the most names are on both
// sides, and takes the side that has its rules closer together.
func findCollected(passages []*passage) []*passage {
	last := map[string]int{}
	for i, p := range passages {
		if !p.extends {
			last[p.key()] = i
		}
	}
	before, shared, cut, most, distinct := vocabulary{}, 0, 0, 0, 0
	for i, p := range passages {
		if i > 0 && p.run != passages[i-1].run && shared >= most {
			cut, most, distinct = i, shared, len(before)
		}
		switch key := p.key(); {
		case p.extends:
		case !before[key] && last[key] > i:
			before[key], shared = true, shared+1
		case before[key] && last[key] == i:
			shared--
		default:
			before[key] = true
		}
	}
	above, below := passages[:cut], passages[cut:]
	switch {
	case most < 2:
	case 2*most > distinct && countRuns(below)*len(above) <= countRuns(above)*len(below):
		return below
	case 2*most > len(definedBy(below)) && countRuns(above)*len(below) < countRuns(below)*len(above):
		return above
	case 2*most > distinct:
		return below
	}
	return nil
}

func countRuns(passages []*passage) int {
	return len(slices.CompactFunc(slices.Clone(passages), func(p, q *passage) bool { return p.run == q.run }))
}

var collectedTitle = lazy(`(?i)collected|complete|summary|formal|full|appendix`)

// preferCollected drops the other definitions of the rules that are collected.
// Under a title that says so they are the grammar, with what they need. Without
// one, other rules stay. They are another grammar if too many definitions differ,
// or if most are new and one would change the rules that stay.
func (p *page) preferCollected(passages, collected []*passage) ([]*passage, []syntax.Warning) {
	const titleLines = 12
	at := p.indexOf(collected[0].first())
	titled := slices.ContainsFunc(p.lines[max(at-titleLines, 0):at], func(l *line) bool { return collectedTitle().MatchString(l.text) })
	inside, keys, bodies := map[*passage]bool{}, vocabulary{}, map[string]string{}
	for _, q := range collected {
		inside[q], keys[q.key()], bodies[q.key()] = true, keys[q.key()] || !q.extends, q.body()
	}
	others := filter(passages, func(q *passage) bool { return !keys[q.key()] })
	needed := neededBy(collected, others)
	var kept []*passage
	same, different, builtOn, changed := 0, 0, usedBy(others), false
	for _, q := range passages {
		switch {
		case inside[q] || !keys[q.key()] && (!titled || needed[q.name]):
			kept = append(kept, q)
		case keys[q.key()] && strings.Contains(bodies[q.key()], q.body()): // a manual may give an alternative at a time
			same++
		case keys[q.key()]:
			different++
			changed = changed || builtOn[q.name]
		}
	}
	if 2*different <= same && !(changed && 2*(same+different) < len(collected)) {
		return kept, nil
	}
	return preferFirst(passages, inside)
}

// preferFirst is for two grammars, of which one has the passages inside. The
// second is left with the rules that the first has not.
func preferFirst(passages []*passage, inside map[*passage]bool) (kept []*passage, doubts []syntax.Warning) {
	first := vocabulary{}
	for _, q := range passages {
		switch {
		case inside[q] == inside[passages[0]]:
			kept, first[q.key()] = append(kept, q), true
		case !first[q.key()]:
			kept = append(kept, q)
		case doubts == nil:
			doubts = append(doubts, q.warning("rules are defined again from here on, and differently; the first definitions are taken"))
		}
	}
	return kept, doubts
}

// neededBy returns the names that some passages use, themselves or through others.
func neededBy(some, others []*passage) vocabulary {
	byName, needed := map[string][]*passage{}, vocabulary{}
	for _, p := range others {
		byName[p.name] = append(byName[p.name], p)
	}
	for len(some) > 0 {
		used := usedBy(some)
		some = nil
		for name := range used {
			needed[name], some = true, append(some, byName[name]...)
			delete(byName, name)
		}
	}
	return needed
}
