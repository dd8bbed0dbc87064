package railroad

import "fmt"

// In pixels.
const (
	fontSize  = 13
	noteSize  = 11
	boxHeight = 24
	radius    = 10 // of a bend
	spacing   = 12 // between figures side by side
	leading   = 8  // between figures one above the other
	barHeight = 14
	barGap    = 4
)

// A canvas collects all the rails as the data of one path, and the shapes that lie over them.
type canvas struct{ rails, shapes []byte }

func (c *canvas) rail(format string, args ...any) { c.rails = fmt.Appendf(c.rails, format, args...) }

func (c *canvas) shape(format string, args ...any) { c.shapes = fmt.Appendf(c.shapes, format, args...) }

// across draws a level rail.
func (c *canvas) across(x, y, toX int) {
	if x != toX {
		c.rail("M%d %dH%d", x, y, toX)
	}
}

// The sides of an upright rail.
const left, right = -1, 1

// upright draws a rail down x, which bends to one side at its top and to one at its bottom.
func (c *canvas) upright(x, top, topSide, bottom, bottomSide int) {
	c.rail("M%d %dQ%d %d %d %dV%dQ%d %d %d %d", x+topSide*radius, top, x, top, x, top+radius, bottom-radius, x, bottom, x+bottomSide*radius, bottom)
}

// bend joins an upright rail at x, from above or from below, to a level one at y on one side of it.
func (c *canvas) bend(x, y, side int, fromAbove bool) {
	from := y + radius
	if fromAbove {
		from = y - radius
	}
	c.rail("M%d %dQ%d %d %d %d", x, from, x, y, x+side*radius, y)
}

// backArrow marks a rail that runs from right to left.
func (c *canvas) backArrow(x, y int) { c.rail("M%d %dl-6 4l6 4", x+3, y-4) }

// bars marks an end of the diagram.
func (c *canvas) bars(x, y int) {
	c.rail("M%d %dv%dM%d %[2]dv%[3]d", x, y-barHeight/2, barHeight, x+barGap)
}

// note writes small text, centred on x.
func (c *canvas) note(x, y int, text string) {
	c.shape(`<text class="note" x="%d" y="%d" font-size="%d">%s</text>`+"\n", x, y, noteSize, escape(text))
}
