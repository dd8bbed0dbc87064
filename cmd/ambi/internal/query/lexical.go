package query

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/grammar"
)

// LexicalOptions returns the options for --tokens, --ignore-case, each --token and each --comment.
func LexicalOptions(tokens, ignoreCase bool, tokenRules, comments []string) (opts []grammar.Option, err error) {
	if tokens {
		opts = append(opts, grammar.Tokens())
	}
	if ignoreCase {
		opts = append(opts, grammar.IgnoreCase())
	}
	for _, rule := range tokenRules {
		opts = append(opts, grammar.TokenRule(rule))
	}
	for _, marks := range comments {
		both := strings.Fields(marks)
		if len(both) != 1 && len(both) != 2 {
			return nil, fmt.Errorf("--comment takes one mark, as in '#', or two, as in '/* */', and not %q", marks)
		}
		opts = append(opts, grammar.Comment(both[0], strings.Join(both[1:], "")))
	}
	return opts, nil
}
