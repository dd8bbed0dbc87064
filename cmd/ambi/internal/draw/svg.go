package draw

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/text/source"
)

// MaxPicture bounds the nodes in one picture.
const MaxPicture = 20_000

// In pixels. A cell of a monospaced font is 0.6 of its size.
const (
	fontSize = 14
	cell     = 0.6 * fontSize
	padding  = 14.0
	rowPitch = 46.0
)

// A Node is what a picture has for a node of a tree, or for the text of a rule with no children.
type Node struct {
	Tree  grammar.Tree
	Label string
	Cells int // the width of Label
	Leaf  bool
	Depth int
}

// Nodes returns those of t's picture, parents first.
func Nodes(t grammar.Tree) ([]Node, error) { return nodesOf(t, new(int)) }

// nodesOf adds to count, which is of the nodes of all the trees in a picture.
func nodesOf(t grammar.Tree, count *int) (nodes []Node, err error) {
	add := func(t grammar.Tree, label string, leaf bool, depth int) {
		_, cells := source.Display(label)
		nodes = append(nodes, Node{t, label, cells, leaf, depth})
	}
	for depth, node := range t.Walk() {
		*count++
		if *count > MaxPicture {
			return nil, fmt.Errorf("the picture would have more than %d nodes", MaxPicture)
		}
		if !isLeaf(node) {
			add(node, ruleLabel(nameOf(node)), false, depth)
			depth++
		}
		if len(node.Children()) == 0 {
			add(node, leafLabel(node.Text()), true, depth)
		}
	}
	return nodes, nil
}

// A box is a node with its place. Its subtree has a band of the picture to itself.
type box struct {
	Node
	children    []*box
	band, inner float64 // the widths of the subtree, and of its children together
	rows        int
	x           float64
}

// SVG writes one picture of the trees, each below the last.
func SVG(out *bufio.Writer, trees []grammar.Tree) error {
	var roots []*box
	width, height, count := 0.0, 0.0, 0
	for _, t := range trees {
		nodes, err := nodesOf(t, &count)
		if err != nil {
			return err
		}
		root := measure(nodes)
		roots, width, height = append(roots, root), max(width, root.band), height+float64(root.rows)*rowPitch
	}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" `+
		`font-family="monospace" font-size="%d" text-anchor="middle" xml:space="preserve">`+"\n", width+padding, height, fontSize)
	out.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	top := rowPitch * 0.6
	for _, root := range roots {
		root.place((width + padding - root.band) / 2)
		root.write(out, top)
		top += float64(root.rows) * rowPitch
	}
	out.WriteString("</svg>\n")
	return nil
}

// measure returns the box of the first node, with all the others below it.
func measure(nodes []Node) *box {
	var path []*box // from the root to the last node
	boxes := make([]box, len(nodes))
	for i, n := range nodes {
		boxes[i] = box{Node: n, rows: 1}
		path = append(path[:n.Depth], &boxes[i])
		if n.Depth > 0 {
			parent := path[n.Depth-1]
			parent.children = append(parent.children, &boxes[i])
		}
	}
	for i := range slices.Backward(boxes) {
		b := &boxes[i]
		for _, child := range b.children {
			b.inner, b.rows = b.inner+child.band, max(b.rows, child.rows+1)
		}
		b.band = max(b.inner, b.ownWidth())
	}
	return &boxes[0]
}

func (b *box) ownWidth() float64 {
	return float64(b.Cells)*cell + padding
}

// place puts a node over the middle of its children, as far as its band allows.
func (b *box) place(left float64) {
	b.x = left + b.band/2
	next := left + (b.band-b.inner)/2
	for _, child := range b.children {
		child.place(next)
		next += child.band
	}
	if n := len(b.children); n > 0 {
		half := b.ownWidth() / 2
		b.x = min(max((b.children[0].x+b.children[n-1].x)/2, left+half), left+b.band-half)
	}
}

func (b *box) write(out *bufio.Writer, y float64) {
	class, colour := "rule", "#1f4e9c"
	if b.Leaf {
		class, colour = "leaf", "#1a7338"
	}
	fmt.Fprintf(out, `<text class="%s" x="%.1f" y="%.1f" fill="%s">`, class, b.x, y, colour)
	xml.EscapeText(out, []byte(strings.ToValidUTF8(b.Label, "\ufffd")))
	out.WriteString("</text>\n")
	for _, child := range b.children {
		fmt.Fprintf(out, `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="#8a8f98"/>`+"\n", b.x, y+6, child.x, y+rowPitch-fontSize-1)
		child.write(out, y+rowPitch)
	}
}
