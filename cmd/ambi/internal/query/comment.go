package query

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/grammar"
)

// Comment returns the option for a comment's marks, written as "#" or as "/* */".
func Comment(marks string) (grammar.Option, error) {
	switch both := strings.Fields(marks); len(both) {
	case 1:
		return grammar.Comment(both[0], ""), nil
	case 2:
		return grammar.Comment(both[0], both[1]), nil
	}
	return grammar.Option{}, fmt.Errorf("a comment is given by one mark, as in '#', or by two, as in '/* */', and not by %q", marks)
}
