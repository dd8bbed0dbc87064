package draw

import (
	"bufio"
	"encoding/xml"
	"fmt"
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

// A box is a node with its place. Its subtree has a band of the picture to itself.
type box struct {
	label       string
	leaf        bool
	children    []*box
	band, inner float64 // the widths of the subtree, and of its children together
	rows        int
	x           float64
}

// SVG writes one picture of the trees, each below the last.
func SVG(out *bufio.Writer, trees []grammar.Tree) error {
	var roots []*box
	width, height, nodes := 0.0, 0.0, 0
	for _, t := range trees {
		for range t.Walk() {
			nodes++
			if nodes > MaxPicture {
				return fmt.Errorf("the picture would have more than %d nodes", MaxPicture)
			}
		}
		root := measure(t)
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

func measure(t grammar.Tree) *box {
	if isLeaf(t) {
		return newBox(leafLabel(t.Text()), true, nil)
	}
	var children []*box
	for _, child := range t.Children() {
		children = append(children, measure(child))
	}
	if children == nil {
		children = []*box{newBox(leafLabel(t.Text()), true, nil)}
	}
	return newBox(ruleLabel(nameOf(t)), false, children)
}

func newBox(label string, leaf bool, children []*box) *box {
	b := &box{label: label, leaf: leaf, children: children, rows: 1}
	for _, child := range children {
		b.inner, b.rows = b.inner+child.band, max(b.rows, child.rows+1)
	}
	b.band = max(b.inner, b.ownWidth())
	return b
}

func (b *box) ownWidth() float64 {
	_, cells := source.Display(b.label)
	return float64(cells)*cell + padding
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
	if b.leaf {
		class, colour = "leaf", "#1a7338"
	}
	fmt.Fprintf(out, `<text class="%s" x="%.1f" y="%.1f" fill="%s">`, class, b.x, y, colour)
	xml.EscapeText(out, []byte(strings.ToValidUTF8(b.label, "\ufffd")))
	out.WriteString("</text>\n")
	for _, child := range b.children {
		fmt.Fprintf(out, `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="#8a8f98"/>`+"\n", b.x, y+6, child.x, y+rowPitch-fontSize-1)
		child.write(out, y+rowPitch)
	}
}
