package graph

var whiteSpace = Detailed(Char, Detail{Class: Union(Range{'\t', '\n'}, Range{'\r', '\r'}, Range{' ', ' '})})

// OrWhiteSpace returns what is a blank under a Lines node, given the blank around it or nil.
func OrWhiteSpace(blank *Node) *Node {
	if blank == nil {
		return whiteSpace
	}
	return New(Alt, blank, whiteSpace)
}

// BeginsLine reports whether only spaces and tabs come before pos on its line.
func BeginsLine(text string, pos int) bool {
	for pos > 0 && (text[pos-1] == ' ' || text[pos-1] == '\t') {
		pos--
	}
	return pos == 0 || text[pos-1] == '\n' || text[pos-1] == '\r'
}
