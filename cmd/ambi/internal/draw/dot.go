package draw

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine/chart"
)

const dotHead = "digraph {\n\tordering=out\n\tnode [shape=box, style=rounded, fontname=monospace]\n\tedge [arrowhead=none]\n"

// In a label, Graphviz reads backslashes as escapes and & as an entity.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func dotLabel(text string) string { return `label="` + dotEscapes.Replace(text) + `"` }

// leafLabel shows a terminal in a picture.
func leafLabel(text string) string { return strconv.Quote(Shorten(text, 60)) }

// XML allows neither U+FFFE nor U+FFFF, and Graphviz copies them into its SVG.
var inPicture = strings.NewReplacer("\n", " ", "\ufffe", "\ufffd", "\uffff", "\ufffd")

func ruleLabel(name string) string { return inPicture.Replace(Safe(Shorten(name, 100))) }

// DOT writes t for Graphviz.
func DOT(out *bufio.Writer, t grammar.Tree) {
	out.WriteString(dotHead)
	var path []int
	id := 0
	for depth, node := range t.Walk() {
		if isLeaf(node) {
			fmt.Fprintf(out, "\tn%d [%s, shape=plaintext]\n", id, dotLabel(leafLabel(node.Text())))
		} else {
			fmt.Fprintf(out, "\tn%d [%s]\n", id, dotLabel(ruleLabel(nameOf(node))))
		}
		if depth > 0 {
			fmt.Fprintf(out, "\tn%d -> n%d\n", path[depth-1], id)
		}
		path, id = append(path[:depth], id), id+1
	}
	out.WriteString("}\n")
}

// ForestDOT writes a shared forest of text for Graphviz. A node that can be
// read in several ways is red, and has a dot for each.
func ForestDOT(out *bufio.Writer, nodes []chart.Shared, text string) {
	out.WriteString(dotHead)
	for id, n := range nodes {
		attributes := dotLabel(strings.TrimSpace(fmt.Sprintf("%s %d–%d", ruleLabel(n.Rule), n.Start, n.End)))
		if n.Ways == nil {
			attributes = dotLabel(leafLabel(text[n.Start:n.End])) + ", shape=plaintext"
		} else if len(n.Ways) > 1 {
			attributes += ", color=red"
		}
		fmt.Fprintf(out, "\tn%d [%s]\n", id, attributes)
		for i, children := range n.Ways {
			parent := fmt.Sprint("n", id)
			if len(n.Ways) > 1 {
				parent = fmt.Sprintf("n%d_%d", id, i)
				fmt.Fprintf(out, "\t%s [shape=point, color=red]\n\tn%d -> %[1]s [color=red]\n", parent, id)
			}
			for _, child := range children {
				fmt.Fprintf(out, "\t%s -> n%d\n", parent, child)
			}
		}
	}
	out.WriteString("}\n")
}
