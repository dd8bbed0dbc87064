package playground

import (
	"bufio"
	"strings"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/grammar"
)

// A node is one of a tree that the page lays out. They are listed parents first.
type node struct {
	span
	Label       string `json:"label"`
	Cells       int    `json:"cells"` // the width of the label
	Depth       int    `json:"depth"`
	Rule        string `json:"rule,omitempty"`
	Alternative int    `json:"alternative,omitempty"`
}

// A drawer draws the trees of one input, and collects the definitions of the rules in them.
type drawer struct {
	g           *loaded
	input       text
	asNodes     bool
	definitions map[string]definition
}

// draw returns either SVG or nodes.
func (d *drawer) draw(t grammar.Tree) (svg string, nodes []node, err error) {
	if !d.asNodes {
		svg, err = picture(t)
		return svg, nil, err
	}
	drawn, err := draw.Nodes(t)
	if d.definitions == nil {
		d.definitions = map[string]definition{}
	}
	seen := map[string]bool{"": true}
	for _, n := range drawn {
		listed := node{span: d.input.locate(n.Tree.Span()), Label: n.Label, Cells: n.Cells, Depth: n.Depth}
		if !n.Leaf {
			listed.Rule, listed.Alternative = n.Tree.Rule(), n.Tree.Alternative()
		}
		if !seen[listed.Rule] {
			seen[listed.Rule] = true
			if found, ok := d.g.define(listed.Rule); ok {
				d.definitions[listed.Rule] = found
			}
		}
		nodes = append(nodes, listed)
	}
	return "", nodes, err
}

func picture(t grammar.Tree) (string, error) {
	var svg strings.Builder
	out := bufio.NewWriter(&svg)
	err := draw.SVG(out, []grammar.Tree{t})
	out.Flush()
	return svg.String(), err
}
