package chart

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
)

// A ban keeps the rules that are in progress over a span from deriving
// themselves over it again. The nil ban forbids nothing.
type ban struct {
	rule  ref
	outer *ban         // the other rules in progress over the span
	open  map[ref]bool // the items that can be matched without any of them; see prepare
}

// covers reports whether the ban has a bearing on r: it has the same span and
// the same Cycle.
func (c *Chart) covers(b *ban, r ref) bool { return b != nil && r != none && c.alike(b.rule, r) }

func (c *Chart) alike(a, b ref) bool {
	return c.items[a].start == c.items[b].start && c.items[a].end == c.items[b].end &&
		c.nodeOf(a).Cycle == c.nodeOf(b).Cycle
}

func (b *ban) has(rule ref) bool {
	for ; b != nil; b = b.outer {
		if b.rule == rule {
			return true
		}
	}
	return false
}

// banning returns the ban that holds below the item of a rule, under outer.
func (c *Chart) banning(rule ref, outer *ban) *ban {
	if !c.covers(outer, rule) {
		outer = nil
	}
	return &ban{rule: rule, outer: outer}
}

// allows reports whether r is an item that can be matched under a prepared ban.
func (c *Chart) allows(b *ban, r ref) bool { return r != none && (!c.covers(b, r) || b.open[r]) }

// prepare fills b.open, as a least fixed point. The smallest derivation of an
// item repeats no rule, so a walk that keeps to open items finds no dead end.
func (c *Chart) prepare(m *meter.Meter, b *ban) *ban {
	b.open = map[ref]bool{}
	candidates := slices.DeleteFunc(c.below(m, b.rule, nil), b.has)
	for changed := true; changed; {
		changed = false
		for _, r := range slices.Backward(candidates) {
			if b.open[r] {
				continue
			}
			c.parts(m, r, func(first, second ref) {
				if (first == none || c.allows(b, first)) && (second == none || c.allows(b, second)) {
					b.open[r], changed = true, true
				}
			})
		}
	}
	return b
}

// below returns the items of r's Cycle that r derives over its whole span: if
// live is not nil, only by way of the parts that it allows.
func (c *Chart) below(m *meter.Meter, r ref, live func(first, second ref) bool) []ref {
	var found []ref
	seen := map[ref]bool{}
	add := func(first, second ref) {
		if live != nil && !live(first, second) {
			return
		}
		for _, part := range []ref{first, second} {
			if part != none && c.alike(r, part) && !seen[part] {
				seen[part] = true
				found = append(found, part)
			}
		}
	}
	c.parts(m, r, add)
	for i := 0; i < len(found); i++ {
		c.parts(m, found[i], add)
	}
	return found
}

// mayCycle reports whether n is a rule that may derive itself over one span.
func mayCycle(n *plan.Node) bool { return n.Cycle != nil && n.Named() }

// cyclic reports whether r is the item of a rule that derives itself.
func (c *Chart) cyclic(m *meter.Meter, r ref) bool {
	return mayCycle(c.nodeOf(r)) && slices.Contains(c.below(m, r, nil), r)
}
