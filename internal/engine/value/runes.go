package value

import "unicode/utf8"

var runes = StackOf[rune]()

// PushRunes takes the span recorded last, and pushes each of its characters.
func PushRunes(b *Builder) {
	text, c := b.PopText(), runes.In(b)
	if len(c.values)-c.height < len(text) {
		c.values = append(c.values, make([]rune, c.height+len(text))...)
	}
	out, n := c.values[c.height:], 0
	for n < len(text) && text[n] < utf8.RuneSelf {
		out[n] = rune(text[n])
		n++
	}
	for _, r := range text[n:] {
		out[n] = r
		n++
	}
	c.height += n
}
