// Package cover finds a small set of sentences whose parses use every alternative of a grammar.
//
// Sentences are derived from the plain productions (derive.go), and then the real parser says
// which alternatives each uses (confirm.go), since lookaheads, exceptions, precedence and lexers
// rule out some derivations. Each alternative first gets a short sentence of its own. Those that
// have one are then packed into longer sentences, much as Purdom's generator does.
package cover

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/cmd/ambi/internal/bnf"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/ebnf"
)

// A Cover is some sentences, and what they leave out.
type Cover struct {
	Sentences    []string
	Alternatives int // of the rules and groups that the start uses; an option has two, and a repetition one
	Missed       []Miss
	Unused       []string // the rules of the first file that no parse can have, which are not counted
}

// A Miss is an alternative that none of the sentences uses.
type Miss struct{ Place, Rule, Alternative, Reason string }

// A target is a choice that is to be made, and the productions that make it.
type target struct {
	*bnf.Production
	places []cfg.Place // of those that some sentence of the plain grammar has, the nearest first
	alone  *sentence   // a short one that uses it, once that is found
	reason string      // why none does
}

// A sentence is one that the parser accepts, and the choices that its parses make.
type sentence struct {
	text    string
	choices map[bnf.Choice]bool
}

type coverer struct {
	*cfg.Lengths
	plain    *bnf.Grammar
	written  *ebnf.Grammar
	contexts *cfg.Contexts
	uses     [][]cfg.Place // by symbol
	targets  []*target
	byChoice map[bnf.Choice]*target

	ctx     context.Context
	parser  query.Parser
	exact   bool     // every derivation is a parse
	blanks  []string // that may come between terminals
	speller bnf.Speller
	random  *rand.Rand
}

// Find returns a cover of g whose sentences have about size terminals or characters, or fewer.
func Find(ctx context.Context, g *grammar.Grammar, size int) (*Cover, error) {
	c, err := newCoverer(ctx, g)
	if err != nil {
		return nil, err
	}
	if _, err := c.newDerivation().parse(""); isFatal(err) {
		return nil, err
	}
	if !c.exact {
		c.findAllAlone()
	}
	cover := &Cover{Alternatives: len(c.targets), Unused: c.unused()}
	sentences, covered := c.pack(size)
	for _, s := range c.prune(sentences) {
		cover.Sentences = append(cover.Sentences, s.text)
	}
	for _, t := range c.targets {
		if !covered[t.Choice] && ctx.Err() == nil {
			cover.Missed = append(cover.Missed, t.miss())
		}
	}
	return cover, ctx.Err()
}

func newCoverer(ctx context.Context, g *grammar.Grammar) (*coverer, error) {
	written := ebnf.Of(g)
	from := []*ebnf.Rule{written.Start}
	if written.Skip != nil {
		from = append(from, written.Skip)
	}
	plain, err := bnf.New(written, func(*ebnf.Expr) bool { return false }, from...)
	if err != nil {
		return nil, err
	}
	for _, t := range plain.Terminals {
		if t.Expr.Kind != ebnf.Name && t.Expr.Kind != ebnf.Prose {
			plain.Symbols[t.Symbol].Letters.Add(0)
		}
	}
	c := &coverer{Lengths: cfg.Measure(&plain.Grammar), plain: plain, written: written, byChoice: map[bnf.Choice]*target{},
		ctx: ctx, parser: query.NewParser(g, false), random: rand.New(rand.NewPCG(1, 1))}
	c.contexts, c.exact = c.Contexts(nil), c.isExact()
	c.findTargets()
	c.findBlanks()
	return c, nil
}

// counts reports whether p is a choice that the grammar's author has written.
func counts(p *bnf.Production) bool {
	group := p.Choice.Group
	return p.Rule.Origin != ebnf.BuiltIn && (p.Choice.Arm != nil || group.Kind == ebnf.Repeat && group.Max == 1)
}

func (c *coverer) findTargets() {
	c.uses = make([][]cfg.Place, len(c.Symbols))
	for s, reached := range c.Reachable(c.Start.Symbol) {
		for i := 0; reached && i < len(c.Symbols[s].Rules); i++ {
			p, at := &c.plain.Productions[s][i], cfg.Place{Parent: cfg.Symbol(s), Rule: int32(i)}
			if counts(p) && c.byChoice[p.Choice] == nil {
				c.byChoice[p.Choice] = &target{Production: p}
				c.targets = append(c.targets, c.byChoice[p.Choice])
			}
			if c.shortestWith(at) == cfg.Infinite {
				continue
			}
			if counts(p) {
				c.byChoice[p.Choice].places = append(c.byChoice[p.Choice].places, at)
			}
			for j, part := range c.parts(at) {
				at.Part = int32(j)
				c.uses[part.Symbol] = append(c.uses[part.Symbol], at)
			}
		}
	}
	order := map[*ebnf.Rule]int{}
	for i, r := range c.written.Rules {
		order[r] = i
	}
	slices.SortStableFunc(c.targets, func(a, b *target) int {
		return cmp.Or(cmp.Compare(order[a.Rule], order[b.Rule]), cmp.Compare(a.expr().Offset, b.expr().Offset))
	})
	for _, t := range c.targets {
		slices.SortStableFunc(t.places, func(a, b cfg.Place) int { return cmp.Compare(c.shortestWith(a), c.shortestWith(b)) })
		switch {
		case t.places == nil:
			t.reason = "it, or whatever leads to it, needs a rule that matches nothing"
		case c.shortestWith(t.places[0]) > maxLength:
			t.reason = errTooLong.Error()
		}
	}
}

func (c *coverer) parts(at cfg.Place) []cfg.Part { return c.Symbols[at.Parent].Rules[at.Rule].Parts }

// shortestWith returns the length of the shortest sentence that has a production.
func (c *coverer) shortestWith(at cfg.Place) int32 {
	return cfg.Plus(c.contexts.Length[at.Parent], c.MinOf(c.parts(at)...))
}

func (t *target) expr() *ebnf.Expr { return cmp.Or(t.Choice.Arm, t.Choice.Group) }

func (t *target) miss() Miss {
	alternative := t.expr().String()
	if t.Choice.Arm == nil {
		alternative = "the absence of " + alternative
	}
	return Miss{t.Rule.Place(t.expr().Offset), t.Rule.Name, alternative, t.reason}
}

func (c *coverer) unused() (names []string) {
	used := map[*ebnf.Rule]bool{}
	for r := range c.plain.ByRule {
		used[r], used[r.Generic] = true, true
	}
	for _, r := range c.written.Rules {
		if r.Origin == ebnf.Main && !used[r] {
			names = append(names, r.Name)
		}
	}
	return names
}

// findAllAlone tries again for those that fail, since a sentence for one may have
// failed only for having another, which the second time is known and avoided.
func (c *coverer) findAllAlone() {
	var failed []*target
	for _, t := range c.targets {
		possible := t.reason == ""
		c.findAlone(t)
		if possible && t.alone == nil && t.reason != errTooLong.Error() {
			failed = append(failed, t)
		}
	}
	for i := 0; i < len(failed) && len(failed) > 1; i++ {
		failed[i].reason = ""
		c.findAlone(failed[i])
	}
}

// maxTries is how many sentences are derived for one alternative, all but the first at random.
const maxTries = 48

// findAlone looks for a short sentence that uses t. That serves the other targets in it too.
func (c *coverer) findAlone(t *target) {
	reason := "the parser refuses each sentence that was tried for it"
	for try := 0; t.alone == nil && t.reason == "" && try < maxTries && c.ctx.Err() == nil; try++ {
		s, err := c.confirm(c.deriveAlone(t, try), t.Choice)
		if isLimit(err) {
			err = errors.New("the parser reached a limit on a sentence for it")
		}
		if err != nil {
			reason = err.Error()
			break
		}
		if s == nil {
			continue
		}
		reason = "each sentence that was tried for it is parsed in another way"
		for choice := range s.choices {
			if used := c.byChoice[choice]; used != nil && used.alone == nil {
				used.alone, used.reason = s, ""
			}
		}
	}
	if t.alone == nil && t.reason == "" {
		t.reason = reason
	}
}

// leastRoom is the size below which sentences are not made shorter for the parser's sake.
const leastRoom = 12

// pack returns sentences for all the targets that can have one, each with as many as it has room for.
func (c *coverer) pack(size int) (sentences []*sentence, covered map[bnf.Choice]bool) {
	covered = map[bnf.Choice]bool{}
	add := func(s *sentence) {
		sentences = append(sentences, s)
		for choice := range s.choices {
			covered[choice] = true
		}
	}
	wanted := func(choice bnf.Choice) bool {
		t := c.byChoice[choice]
		return t != nil && t.reason == "" && !covered[choice]
	}
	for _, t := range c.targets {
		for room := size; room > 0 && wanted(t.Choice) && c.ctx.Err() == nil; room /= 2 {
			s, err := c.confirm(c.derivePacked(t, room, wanted), t.Choice)
			if s != nil {
				add(s)
			}
			if isLimit(err) {
				size = max(size*3/4, min(size, leastRoom)) // the next would only be as slow
			}
			if err == errTooLong {
				break
			}
		}
		if wanted(t.Choice) {
			c.findAlone(t)
		}
		if wanted(t.Choice) {
			add(t.alone)
		}
	}
	return sentences, covered
}

// prune drops the sentences that use no target of their own, the shortest first.
func (c *coverer) prune(sentences []*sentence) []*sentence {
	users, dropped := map[*target]int{}, map[*sentence]bool{}
	tally := func(s *sentence, n int) {
		for choice := range s.choices {
			users[c.byChoice[choice]] += n
		}
	}
	for _, s := range sentences {
		tally(s, 1)
	}
	for _, s := range slices.SortedStableFunc(slices.Values(sentences), func(a, b *sentence) int { return len(a.text) - len(b.text) }) {
		dropped[s] = true
		for choice := range s.choices {
			dropped[s] = dropped[s] && (c.byChoice[choice] == nil || users[c.byChoice[choice]] > 1)
		}
		if dropped[s] {
			tally(s, -1)
		}
	}
	seen := map[string]bool{} // two derivations may have one text
	return slices.DeleteFunc(sentences, func(s *sentence) bool {
		drop := dropped[s] || seen[s.text]
		seen[s.text] = seen[s.text] || !drop
		return drop
	})
}
