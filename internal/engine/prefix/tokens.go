package prefix

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/graph"
)

// A Label on a word, a number or a string makes one suggestion of it. One on a
// phrase must not hide the keywords in that, so it only names the classes that
// the phrase begins with.

// A naming is the Label that a node comes at the beginning of, if any.
type naming struct {
	labelled bool
	label    string
	direct   bool // it is about all of the node
	spread   bool // and about the other arms of a choice
}

func (n naming) hidden() bool { return n.labelled && n.label == "" }

// inner returns the naming for a part of the node.
func (n naming) inner() naming { return naming{labelled: n.labelled, label: n.label} }

// within returns the naming under one more Label. Of two that are about the same
// node, the outer says more, unless the inner is a literal's.
func (n naming) within(label string) naming {
	if n.hidden() || n.direct && !n.spread && !isQuoted(label) {
		label = n.label
	}
	return naming{labelled: true, label: label, direct: true}
}

// unwrap returns what is under the nodes that only make values.
func unwrap(n *graph.Node) *graph.Node {
	for n.Kind == graph.Act || n.Kind == graph.Drop || n.Kind == graph.Span && n.Detail == nil {
		n = n.Kids[0]
	}
	return n
}

func isLexeme(n *graph.Node) bool { return n.Kind == graph.Layout && n.Detail == nil }

// isToken reports whether n, which c has a label for, is to be suggested as a whole.
func isToken(n *graph.Node, c context) bool {
	core, lexeme, checked := n, false, false
	for len(core.Kids) == 1 && isWrapper(core) {
		lexeme, checked = lexeme || isLexeme(core), checked || core.Detail != nil
		core = core.Kids[0]
	}
	if len(core.Kids) == 0 && core.Kind != graph.Rule && !checked || c.spaced && !lexeme {
		return false // a terminal needs only to be renamed
	}
	switch inside := survey(n); {
	case !inside.regular:
		return false
	case c.hidden(), isQuoted(c.label) && !c.spread:
		return true
	case lexeme:
		return inside.classes
	default:
		return inside.classes && !inside.phrases && core.Kind != graph.Alt
	}
}

func isWrapper(n *graph.Node) bool {
	switch n.Kind {
	case graph.Act, graph.Drop, graph.Span, graph.Determ, graph.Check, graph.Label:
		return true
	}
	return isLexeme(n)
}

// contents says what is in a node, lookahead aside.
type contents struct {
	regular bool // no recursion, no blanks, and nothing whose reach is unknown
	classes bool
	phrases bool // rules, lexemes within others, or literals of several characters
}

// maxToken bounds the nodes of a token.
const maxToken = 5000

func survey(root *graph.Node) (c contents) {
	finished := map[*graph.Node]bool{}
	var visit func(n *graph.Node) (regular bool)
	visit = func(n *graph.Node) bool {
		if done, seen := finished[n]; seen {
			return done
		}
		finished[n] = false
		kids := kidsOf(n)
		switch text, quoted := unquote(n.Text); {
		case len(finished) > maxToken, n.Kind == graph.Bind, n.Kind == graph.Layout && n.Detail != nil, n.Kind == graph.Scan && n.BlackBox,
			n.Kind == graph.Lines, n.Kind == graph.Blanks:
			return false
		case n.Kind == graph.Rule, isLexeme(n):
			c.phrases = true
		case n.Kind == graph.Literal:
			c.phrases = c.phrases || utf8.RuneCountInString(n.Text) > 1
		case quoted:
			c.phrases, kids = c.phrases || utf8.RuneCountInString(text) > 1, nil
		case n.Kind == graph.Char, n.Kind == graph.Scan:
			c.classes = true
		}
		for _, kid := range kids {
			if !visit(kid) {
				return false
			}
		}
		finished[n] = true
		return true
	}
	c.regular = visit(root)
	return c
}

// keyword returns the text of a lexeme that is one literal, with a lookahead for the
// end of the word.
func keyword(lexeme *graph.Node) (word string, ok bool) {
	if !isLexeme(lexeme) {
		return "", false
	}
	parts := unwrap(lexeme.Kids[0]).Kids
	if unwrap(lexeme.Kids[0]).Kind != graph.Seq || len(parts) != 2 || unwrap(parts[1]).Kind != graph.Not {
		return "", false
	}
	return literalOf(parts[0])
}

// literalOf returns the text of n, if that is just one literal, perhaps in any case.
func literalOf(n *graph.Node) (text string, ok bool) {
	for depth := 0; n != nil && depth < maxToken; depth++ {
		switch n = unwrap(n); {
		case n.Kind == graph.Literal:
			return n.Text, true
		case n.Kind == graph.Label:
			return unquote(n.Text)
		case n.Kind == graph.Rule, isLexeme(n), n.Kind == graph.Alt && len(n.Kids) == 1:
			n = kidsOf(n)[0]
		default:
			return "", false
		}
	}
	return "", false
}

// rankOf returns that of the token which n is, if a lexer chooses that.
func rankOf(n *graph.Node) graph.Rank {
	for n != nil && (n.Detail == nil || n.Rank == 0) {
		if !isWrapper(n) {
			return 0
		}
		n = n.Kids[0]
	}
	if n == nil {
		return 0
	}
	return n.Rank
}
