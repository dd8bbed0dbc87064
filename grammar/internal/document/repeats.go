package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// withoutRepeats keeps one definition of each rule: that of the collected
// grammar, if there is one. Where a notation merges definitions, all that differ are kept.
func (p *page) withoutRepeats(passages []*passage, merges bool) (once []*passage, doubts []syntax.Warning) {
	if collected := findCollected(passages); collected != nil {
		passages, doubts = p.preferCollected(passages, collected)
	}
	names, chosen, seen := definedBy(passages), map[string]*passage{}, map[string]bool{}
	passages = filter(passages, func(q *passage) bool {
		repeat := seen[q.definition()]
		seen[q.definition()] = true
		return !repeat
	})
	for _, q := range passages {
		if best := chosen[q.key()]; !q.extends && (best == nil || !merges && q.faults(names) < best.faults(names)) {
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
	return once, doubts
}

// key is the same for two definitions of one rule.
func (p *passage) key() string {
	if p.style == "=" && !slices.Contains(p.tokens, ".") && !slices.Contains(p.tokens, "|") { // as ABNF, which ignores case
		return p.name
	}
	return p.written
}

// definition is the same for two passages that differ only in layout and comments.
func (p *passage) definition() string {
	return p.key() + " " + strings.TrimSuffix(strings.ReplaceAll(strings.Join(p.tokens, " "), " ;", ""), " .")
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
// one, other rules stay, and definitions that differ may be another grammar.
func (p *page) preferCollected(passages, collected []*passage) (kept []*passage, doubts []syntax.Warning) {
	const titleLines = 12
	at := p.indexOf(collected[0].first())
	titled := slices.ContainsFunc(p.lines[max(at-titleLines, 0):at], func(l *line) bool { return collectedTitle().MatchString(l.text) })
	inside, keys, definitions := map[*passage]bool{}, vocabulary{}, vocabulary{}
	for _, q := range collected {
		inside[q], keys[q.key()], definitions[q.definition()] = true, keys[q.key()] || !q.extends, true
	}
	others := filter(passages, func(q *passage) bool { return !keys[q.key()] })
	needed := neededBy(collected, others)
	same, different := 0, 0
	for _, q := range passages {
		switch {
		case inside[q] || !keys[q.key()] && (!titled || needed[q.name]):
			kept = append(kept, q)
		case definitions[q.definition()]:
			same++
		case keys[q.key()]:
			different++
		}
	}
	if (!titled || same == 0) && 4*different > same {
		doubts = append(doubts, collected[0].warning("rules are given twice, and differently; those from here on are taken, and ambi check lists the others"))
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
