package playground

import (
	"cmp"
	"context"
	"io"
	"net/http"

	"github.com/ambi/ambi/cmd/ambi/internal/railroad"
)

const maxDiagrams = 16 << 20 // bytes in all

type diagram struct {
	Rule   string   `json:"rule"`
	SVG    string   `json:"svg"`
	UsedBy []string `json:"usedBy,omitempty"`
	At     *span    `json:"at,omitempty"` // of its name
}

func diagrams(ctx context.Context, q question) (a answer) {
	g := a.load(ctx, q)
	if g == nil {
		return a
	}
	all, size := railroad.New(g.Grammar), 0
	width := min(max(cmp.Or(q.Width, railroad.DefaultWidth), 200), 4000)
	for _, r := range all.Rules {
		d := diagram{Rule: r.Name, SVG: all.SVG(r, width)}
		size += len(d.SVG)
		if size > maxDiagrams || ctx.Err() != nil {
			a.Problems = append(a.Problems, problem{In: "grammar", Message: tooMuch})
			break
		}
		for _, user := range r.UsedBy {
			d.UsedBy = append(d.UsedBy, user.Name)
		}
		if found, ok := g.define(r.Name); ok {
			d.At = &found.Name
		}
		a.Diagrams = append(a.Diagrams, d)
	}
	return a
}

func serveDiagramStyle(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/css; charset=utf-8")
	io.WriteString(w, railroad.Style)
}
