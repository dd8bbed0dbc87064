package railroad

import (
	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/internal/text/source"
)

// A figure is a part of a diagram. The rail enters it on the left, and leaves on the
// right, lower by exit if something in it is wrapped. It reaches up and down from its entry.
type figure struct {
	width, up, down, exit int
	draw                  func(c *canvas, x, y int)
}

// nothing is a rail of no length.
var nothing = figure{draw: func(*canvas, int, int) {}}

// drawTo draws f, and carries its rail on to an x.
func (f figure) drawTo(c *canvas, x, y, toX int) {
	f.draw(c, x, y)
	c.across(x+f.width, y+f.exit, toX)
}

// textWidth goes by a monospaced font, whose cells are a little over 0.6 of its size.
func textWidth(text string, size int) int {
	_, cells := source.Display(text)
	return (cells*size*61 + 99) / 100
}

// maxLabel bounds the characters in a box. All of a longer text is its title.
const maxLabel = 64

// box is a name, with square corners, or a terminal. It links to a rule unless that is nil.
func box(class, text string, square bool, link *Rule) figure {
	label := draw.Shorten(text, maxLabel)
	width, corner := max(textWidth(label, fontSize)+18, boxHeight+2), boxHeight/2
	if square {
		corner = 2
	}
	return figure{width, boxHeight / 2, boxHeight / 2, 0, func(c *canvas, x, y int) {
		element := "g"
		if link != nil {
			element = "a"
			c.shape(`<a class="%s" href="#%s" data-rule="%s">`, class, link.ID, escape(link.Name))
		} else {
			c.shape(`<g class="%s">`, class)
		}
		if label != text {
			c.shape("<title>%s</title>", escape(text))
		}
		c.shape(`<rect x="%d" y="%d" width="%d" height="%d" rx="%d" fill="#fff" stroke="#57606a"/><text x="%d" y="%d">%s</text></%s>`+"\n",
			x, y-boxHeight/2, width, boxHeight, corner, x+width/2, y+4, escape(label), element)
	}}
}

// row puts figures one after another.
func row(parts ...figure) (f figure) {
	for i, p := range parts {
		f.up, f.down = max(f.up, p.up-f.exit), max(f.down, f.exit+p.down)
		f.width, f.exit = f.width+min(i, 1)*spacing+p.width, f.exit+p.exit
	}
	f.draw = func(c *canvas, x, y int) {
		for i, p := range parts {
			c.across(x, y, x+min(i, 1)*spacing)
			x += min(i, 1) * spacing
			p.draw(c, x, y)
			x, y = x+p.width, y+p.exit
		}
	}
	return f
}

// wrapped puts rows one below another. The rail goes back from the end of each to the start of the next.
func wrapped(rows []figure) (f figure) {
	entries, returns := make([]int, len(rows)), make([]int, len(rows))
	for i, r := range rows {
		if i > 0 {
			entries[i] = returns[i-1] + max(leading+r.up, 2*radius)
		}
		f.width, f.down, f.exit = max(f.width, r.width+4*radius), entries[i]+r.down, entries[i]+r.exit
		returns[i] = max(f.down+leading, f.exit+2*radius)
	}
	f.up = rows[0].up
	f.draw = func(c *canvas, x, y int) {
		start, last := x+2*radius, len(rows)-1
		c.across(x, y, start)
		for i, r := range rows[:last] {
			r.draw(c, start, y+entries[i])
			end := start + r.width
			c.upright(end+radius, y+entries[i]+r.exit, left, y+returns[i], left)
			c.across(start, y+returns[i], end)
			c.backArrow((start+end)/2, y+returns[i])
			c.upright(x+radius, y+returns[i], right, y+entries[i+1], right)
		}
		rows[last].drawTo(c, start, y+entries[last], x+f.width)
	}
	return f
}

// stack returns the entry of each arm when they are one below another, from the first's, and the widest.
func stack(arms []figure) (entries []int, width int) {
	entries = make([]int, len(arms))
	for i, arm := range arms {
		if i > 0 {
			above := arms[i-1]
			entries[i] = entries[i-1] + max(above.down+leading+arm.up, above.exit+2*radius)
		}
		width = max(width, arm.width)
	}
	return entries, width
}

// branch has the first arm on the rail, and the others below it.
func branch(arms ...figure) figure {
	entries, inner := stack(arms)
	last := len(arms) - 1
	return figure{inner + 4*radius, arms[0].up, entries[last] + arms[last].down, arms[0].exit, func(c *canvas, x, y int) {
		start, end := x+2*radius, x+2*radius+inner
		c.across(x, y, start)
		arms[0].drawTo(c, start, y, end+2*radius)
		c.upright(x+radius, y, left, y+entries[last], right)
		c.upright(end+radius, y+arms[0].exit, right, y+entries[last]+arms[last].exit, left)
		for i := 1; i <= last; i++ {
			arms[i].drawTo(c, start, y+entries[i], end)
			if i < last {
				c.bend(x+radius, y+entries[i], right, true)
				c.bend(end+radius, y+entries[i]+arms[i].exit, left, true)
			}
		}
	}}
}

// columns is a branch whose arms are in several stacks. A rail along the top
// leads down into each, and one along the bottom collects them and is the exit.
func columns(stacks [][]figure) (f figure) {
	entries, widths, tops := make([][]int, len(stacks)), make([]int, len(stacks)), make([]int, len(stacks))
	for i, arms := range stacks {
		entries[i], widths[i] = stack(arms)
		last := len(arms) - 1
		tops[i] = max(leading+arms[0].up, 2*radius)
		f.width += widths[i] + columnMargin
		f.exit = max(f.exit, tops[i]+entries[i][last]+max(arms[last].down+leading, arms[last].exit+2*radius))
	}
	f.width, f.down = f.width+4*radius-columnMargin, f.exit
	f.draw = func(c *canvas, x, y int) {
		c.across(x+widths[0]+4*radius, y+f.exit, x+f.width)
		for i, arms := range stacks {
			start, top, last := x+2*radius, y+tops[i], len(arms)-1
			end := start + widths[i]
			c.upright(x+radius, y, left, top+entries[i][last], right)
			c.upright(end+radius, top+arms[0].exit, left, y+f.exit, right)
			for j, arm := range arms {
				arm.drawTo(c, start, top+entries[i][j], end)
				c.bend(x+radius, top+entries[i][j], right, true)
				c.bend(end+radius, top+entries[i][j]+arm.exit, left, false)
			}
			if i < len(stacks)-1 {
				c.across(x, y, x+widths[i]+columnMargin)
			}
			x += widths[i] + columnMargin
		}
	}
	return f
}

// columnMargin is what a column takes besides its arms.
const columnMargin = 3*radius + 2

// loop has body on the rail, and a way back below it, through a separator. A note goes under that.
func loop(body, separator figure, note string) figure {
	inner := max(body.width, separator.width+4*radius*min(separator.width, 1), textWidth(note, noteSize))
	back := max(body.down+leading+separator.up, body.exit+2*radius)
	down := back + max(separator.down, 4)
	if note != "" {
		down += noteSize + 2
	}
	return figure{inner + 4*radius, body.up, down, body.exit, func(c *canvas, x, y int) {
		start, end := x+2*radius, x+2*radius+inner
		bodyX, separatorX := start+(inner-body.width)/2, start+(inner-separator.width)/2
		c.across(x, y, bodyX)
		body.drawTo(c, bodyX, y, end+2*radius)
		c.upright(end+radius, y+body.exit, left, y+back, left)
		c.across(start, y+back, separatorX)
		separator.drawTo(c, separatorX, y+back, end)
		c.backArrow(separatorX-min(separator.width, radius), y+back)
		c.upright(x+radius, y, right, y+back, right)
		if note != "" {
			c.note(start+inner/2, y+down-2, note)
		}
	}}
}

// framed draws a dashed frame around inner, with a note at its top.
func framed(inner figure, note string) figure {
	width, up, down := max(inner.width, textWidth(note, noteSize))+2*spacing, inner.up+noteSize+leading+2, inner.down+leading
	return figure{width, up, down, inner.exit, func(c *canvas, x, y int) {
		c.shape(`<rect class="frame" x="%d" y="%d" width="%d" height="%d" rx="4" fill="none" stroke="#57606a" stroke-dasharray="4 3"/>`+"\n", x, y-up, width, up+down)
		c.note(x+width/2, y-up+noteSize+2, note)
		start := x + (width-inner.width)/2
		c.across(x, y, start)
		inner.drawTo(c, start, y, x+width)
	}}
}

// condition hangs a frame below the rail, which passes it by: it is tested, and is no part of the match.
func condition(tested figure, note string) figure {
	frame := framed(tested, note)
	entry := leading + frame.up
	return figure{frame.width, 0, entry + frame.down, 0, func(c *canvas, x, y int) {
		c.across(x, y, x+frame.width)
		c.rail("M%d %dv%d", x+frame.width/2, y, leading)
		frame.draw(c, x, y+entry)
	}}
}
