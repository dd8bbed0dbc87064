package source

// Display returns text as a terminal may safely show it on one line, and the
// number of cells that takes.
func Display(text string) (shown string, width int) {
	var d display
	d.write(text)
	return d.text.String(), d.width
}
