// Package railroad draws the rules of a grammar as railroad diagrams.
//
// An expression becomes a figure (layout.go), which knows its size and draws
// itself on a canvas (canvas.go). The markup has classes and no style or script,
// so a page whose policy forbids those inline can show it, with [Style] as a sheet.
package railroad

import (
	"cmp"
	_ "embed"
	"fmt"
	"html"
	"strings"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/text/source"
)

// Style is the sheet for the diagrams, light and dark. It selects nothing outside them.
//
//go:embed diagram.css
var Style string

// DefaultWidth is the width, in pixels, that suits a page of text.
const DefaultWidth = 860

// Diagrams are those of one grammar: the rules of its first file, and all that they use.
type Diagrams struct {
	Rules []*Rule // in the order of the files

	notation string
	byRule   map[*ebnf.Rule]*Rule
}

// A Rule is one that has a diagram.
type Rule struct {
	Name   string
	ID     string  // a use of the rule links to #ID
	UsedBy []*Rule // the others that use it

	written *ebnf.Rule
	roles   []string // what is special about it
}

// New returns the diagrams of g. None is drawn until it is asked for.
func New(g *grammar.Grammar) *Diagrams {
	rules, d := ebnf.Of(g), &Diagrams{notation: g.Notation(), byRule: map[*ebnf.Rule]*Rule{}}
	shown, ids := shownRules(rules), map[string]int{}
	for _, r := range rules.Rules {
		if !shown[r] {
			continue
		}
		id := idOf(r.Name)
		ids[id]++
		if ids[id] > 1 { // two files have the name
			id = fmt.Sprintf("%s.%d", id, ids[id])
		}
		d.byRule[r] = &Rule{Name: r.Name, ID: id, written: r, roles: rolesOf(r, rules)}
		d.Rules = append(d.Rules, d.byRule[r])
	}
	for _, user := range d.Rules {
		visitUses(user.written, func(target *ebnf.Rule) {
			if used := d.byRule[target]; used != user && (used.UsedBy == nil || used.UsedBy[len(used.UsedBy)-1] != user) {
				used.UsedBy = append(used.UsedBy, user)
			}
		})
	}
	return d
}

func shownRules(g *ebnf.Grammar) map[*ebnf.Rule]bool {
	shown := map[*ebnf.Rule]bool{}
	var todo []*ebnf.Rule
	show := func(r *ebnf.Rule) {
		if !shown[r] {
			shown[r], todo = true, append(todo, r)
		}
	}
	for _, r := range g.Rules {
		if r.Origin == ebnf.Main || (r == g.Start || r == g.Skip) && r.Origin != ebnf.Undefined {
			show(r)
		}
	}
	for i := 0; i < len(todo); i++ {
		visitUses(todo[i], show)
	}
	return shown
}

// visitUses visits the rules that the diagram of r links to.
func visitUses(r *ebnf.Rule, visit func(*ebnf.Rule)) {
	for e := range r.Expressions {
		switch {
		case e.Rule == nil, e.Rule.Origin == ebnf.Undefined:
		case e.Rule.Origin == ebnf.Inline:
			visitUses(e.Rule, visit)
		default:
			visit(cmp.Or(e.Rule.Generic, e.Rule))
		}
	}
}

func rolesOf(r *ebnf.Rule, g *ebnf.Grammar) (roles []string) {
	if r == g.Start {
		roles = append(roles, "start")
	}
	if r == g.Skip {
		roles = append(roles, "skipped")
	}
	if r.Token {
		roles = append(roles, "token")
	}
	if r.Origin == ebnf.BuiltIn {
		roles = append(roles, "built in")
	}
	return roles
}

// idOf returns an identifier that needs no escape in markup or in an address, and that no other name has.
func idOf(name string) string {
	id := []byte("rule-")
	for _, b := range []byte(name) {
		if 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '-' || b == '_' {
			id = append(id, b)
		} else {
			id = fmt.Appendf(id, "~%02X", b)
		}
	}
	return string(id)
}

// Find returns the first rule of a name, or else of that name in another case, or nil.
func (d *Diagrams) Find(name string) (found *Rule) {
	for _, r := range d.Rules {
		if r.Name == name {
			return r
		}
		if found == nil && strings.EqualFold(r.Name, strings.Trim(name, "<>")) {
			found = r
		}
	}
	return found
}

// SVG returns an svg element for r, of the class railroad, to be put in a page. It is
// wrapped to a width in pixels as far as that can be done. A use of a rule is an
// a element, with the rule's name in data-rule.
func (d *Diagrams) SVG(r *Rule, width int) string { return d.draw(r, width, d.byRule, "") }

// Picture returns an SVG document for r, which has its own style and no links.
func (d *Diagrams) Picture(r *Rule, width int) string {
	return d.draw(r, width, nil, "<title>"+escape(r.written.Head())+"</title>\n<style>\n"+Style+"</style>\n"+
		`<rect class="paper" width="100%" height="100%" fill="#fff"/>`+"\n")
}

func (d *Diagrams) draw(r *Rule, width int, links map[*ebnf.Rule]*Rule, prologue string) string {
	const margin, end = 8, 16
	f := layout{links}.choice(r.written.Alternatives, width-2*(margin+end))
	c, y := new(canvas), margin+max(f.up, barHeight/2)
	c.bars(margin, y)
	c.across(margin, y, margin+end)
	f.draw(c, margin+end, y)
	right := margin + 2*end + f.width
	c.across(right-end, y+f.exit, right)
	c.bars(right-barGap, y+f.exit)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="railroad" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" aria-label="%s" `+
		`font-family="monospace" font-size="%d" text-anchor="middle">`+"\n%s"+`<path class="rail" fill="none" stroke="#57606a" stroke-width="1.5" d="%s"/>`+"\n%s</svg>\n",
		right+margin, y+max(f.down, f.exit+barHeight/2)+margin, escape(r.written.Head()), fontSize, prologue, c.rails, c.shapes)
}

var nonCharacters = strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd")

// escape returns text as markup, without the characters that XML forbids or that would not show.
func escape(text string) string {
	shown, _ := source.Display(text)
	return html.EscapeString(nonCharacters.Replace(shown))
}
