package playground

import (
	"cmp"

	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/nd"
)

// A definition is where a rule is in the grammar's editor.
type definition struct {
	Name         span   `json:"name"`
	Alternatives []span `json:"alternatives"`
}

// define returns false for a rule that is built in, or missing.
func (g *loaded) define(name string) (d definition, ok bool) {
	if g.written == nil {
		g.written = map[string]*ebnf.Rule{}
		for _, r := range ebnf.Of(g.Grammar).Rules {
			if written := cmp.Or(r.Generic, r); written.Origin == ebnf.Main {
				g.written[r.Name] = written
			}
		}
	}
	r := g.written[name]
	if r == nil {
		return d, false
	}
	d.Name = g.source.locate(nd.Span{Start: r.Offset, End: r.EndOffset})
	for _, e := range r.Alternatives {
		d.Alternatives = append(d.Alternatives, g.source.locate(nd.Span{Start: e.Offset, End: e.EndOffset}))
	}
	return d, true
}
