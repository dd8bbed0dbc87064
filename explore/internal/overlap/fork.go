package overlap

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// A fork is where two parses of a symbol may part: at one part of a rule, which
// ends in two places, or between the rule and any other that is no longer.
type fork struct {
	symbol     cfg.Symbol
	rule, part int32
	least      int32 // the length of its shortest sentence
}

// betweenRules is the part of a fork between two rules.
const betweenRules = -1

func (s *Search) contextOf(symbol cfg.Symbol) int32 {
	if s.byCore {
		return 0
	}
	return s.visible.Length[symbol]
}

func (s *Search) listForks() {
	for n, d := range s.Symbols {
		symbol := cfg.Symbol(n)
		if d.OneMatch || s.visible.Length[symbol] == cfg.Infinite {
			continue
		}
		for i, r := range d.Rules {
			least := cfg.Plus(s.contextOf(symbol), s.MinOf(r.Parts...))
			if len(d.Rules) > 1 {
				s.forks = append(s.forks, fork{symbol, int32(i), betweenRules, least})
			}
			// A part can only end elsewhere if both it and the rest can vary in length.
			restVaries := false
			for j, p := range slices.Backward(r.Parts) {
				varies := s.MinOf(p) != s.MaxOf(p)
				if varies && restVaries && !s.Symbols[p.Symbol].OneMatch {
					s.forks = append(s.forks, fork{symbol, int32(i), int32(j), least})
				}
				restVaries = restVaries || varies
			}
		}
	}
	slices.SortStableFunc(s.forks, func(a, b fork) int { return cmp.Compare(a.least, b.least) })
	slices.Reverse(s.forks)
}

// open queues the pairs that f begins with.
func (s *Search) open(f *fork) {
	n, context := int32(len(s.questions)), s.contextOf(f.symbol)
	s.questions = append(s.questions, question{contexts: [2]int32{context, context}, fork: f})
	rules := s.Symbols[f.symbol].Rules
	parts := rules[f.rule].Parts
	if f.part != betweenRules {
		p, rest := parts[f.part], s.of(parts[f.part+1:])
		start := entry{pair: pair{question: n}, length: s.MinOf(parts[:f.part]...)}
		s.ask(p.Symbol, p.Symbol, asker{entry: s.record(start), left: rest, right: rest, splitting: true})
		if p.Optional {
			start.left, start.right = rest, s.push(cfg.Part{Symbol: p.Symbol}, rest)
			s.add(start)
		}
		return
	}
	length, last := s.MinOf(parts...), s.lastOf(parts)
	for i, other := range rules {
		s.steps++
		if !s.meet(s.firsts[parts[0].Symbol], s.firsts[other.Parts[0].Symbol]) {
			continue
		}
		// Two rules are paired once, at the fork of the longer, or else of the later.
		if cmp.Or(cmp.Compare(s.MinOf(other.Parts...), length), cmp.Compare(int32(i), f.rule)) >= 0 {
			continue
		}
		exclusive := other.Family == rules[f.rule].Family && rules[min(int32(i), f.rule)].Exclusive
		if !exclusive && last.Meets(s.lastOf(other.Parts)) {
			s.add(entry{pair: pair{n, s.of(parts), s.of(other.Parts)}})
		}
	}
}

func (s *Search) lastOf(parts []cfg.Part) *cfg.Set {
	last := new(cfg.Set)
	for _, p := range slices.Backward(parts) {
		last.Include(s.lasts[p.Symbol])
		if !p.Optional {
			break
		}
	}
	return last
}

// A Witness is a sentence with two parses.
type Witness struct {
	Length int

	search *Search
	end    entry
}

func (s *Search) report(e entry) {
	s.found(Witness{int(cfg.Plus(s.visible.Length[s.questions[e.question].fork.symbol], e.length)), s, e})
}

// Letters returns, for each place in the sentence, the letters that will do there.
func (w Witness) Letters() []*cfg.Set {
	s := w.search
	f := s.questions[w.end.question].fork
	before, after := s.visible.Around(f.symbol)
	before = s.AppendShortest(before, s.Symbols[f.symbol].Rules[f.rule].Parts[:max(f.part, 0)]...)
	return s.appendTerminals(s.appendText(s.appendTerminals(nil, before), w.end), after)
}

func (s *Search) appendTerminals(text []*cfg.Set, terminals []cfg.Symbol) []*cfg.Set {
	for _, t := range terminals {
		text = append(text, s.Symbols[t].Letters)
	}
	return text
}

func (s *Search) appendText(text []*cfg.Set, e entry) []*cfg.Set {
	q := &s.questions[e.question]
	switch x, y := q.symbols[0], q.symbols[1]; {
	case q.closed && s.Terminal(x):
		return append(text, s.Symbols[x].Letters.Common(s.Symbols[y].Letters))
	case q.closed:
		return s.appendTerminals(text, s.AppendShortest(nil, cfg.Part{Symbol: x}))
	}
	for _, n := range [...]int32{e.before, e.answer} {
		if n != 0 {
			text = s.appendText(text, s.entries[n])
		}
	}
	return text
}
