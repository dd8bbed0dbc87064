package grammar

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/nd"
)

// A lexedTree is what a store has besides, if its grammar is for ANTLR.
type lexedTree struct {
	tokens *tokenizer.Tokens
	fields []field // by head
	names  []string
}

func (t Tree) lexed() *lexedTree {
	if t.store == nil {
		return nil
	}
	return t.store.lexed
}

// Label returns that of the alternative that was taken, as in "# Sum" in a grammar for ANTLR, or "".
func (t Tree) Label() string {
	if l := t.label(); l != nil {
		return l.title
	}
	return ""
}

// Field returns the label that t has within its parent, as in "left=expr" or
// "items+=item" in a grammar for ANTLR, or "".
func (t Tree) Field() string {
	l := t.lexed()
	if l == nil {
		return ""
	}
	if i, ok := slices.BinarySearchFunc(l.fields, t.head, func(f field, head int) int { return cmp.Compare(int(f.head), head) }); ok {
		return l.names[l.fields[i].name]
	}
	return ""
}

// TokenType returns that of a terminal in a grammar for ANTLR: the name of a lexer rule, "EOF", or
// a literal in its quotes if no rule is just that. It returns "" for anything else.
func (t Tree) TokenType() string {
	l := t.lexed()
	if l == nil || t.label() != nil {
		return ""
	}
	kind := tokenizer.EOF
	if start, end := t.store.span(max(t.head, ^t.head)); start < end {
		kind = l.tokens.Types[start]
	}
	return l.tokens.Lexer.Types[kind].Name
}

// Child returns the first child that has name as its [Tree.Field], or else as its rule or its [Tree.TokenType].
func (t Tree) Child(name string) (child Tree, ok bool) {
	children := t.Children()
	i := slices.IndexFunc(children, func(child Tree) bool { return child.Field() == name })
	if i < 0 {
		i = slices.IndexFunc(children, func(child Tree) bool { return cmp.Or(child.Rule(), child.TokenType()) == name })
	}
	if i < 0 || name == "" {
		return Tree{}, false
	}
	return children[i], true
}

// A HiddenToken is one that the lexer of a grammar for ANTLR has put on another channel than the parser's.
type HiddenToken struct {
	Type    string
	Channel string
	Text    string
	Span    nd.Span
}

// Hidden returns the tokens of other channels, such as comments, that come between t and the
// token on either side of it. Those before each terminal of a tree, and then those after its
// root, are all there are. An EOF has none, nor has a rule without a token, unless it is the root.
func (t Tree) Hidden() (before, after []HiddenToken) {
	l := t.lexed()
	if l == nil {
		return nil, nil
	}
	start, end := t.store.span(max(t.head, ^t.head))
	switch {
	case start < end:
		return l.hiddenBefore(start), l.hiddenBefore(end)
	case t.head == t.store.root().head:
		return nil, l.hiddenBefore(end)
	}
	return nil, nil
}

func (l *lexedTree) hiddenBefore(token int) (all []HiddenToken) {
	lexer := l.tokens.Lexer
	for _, h := range l.tokens.HiddenBefore(token) {
		all = append(all, HiddenToken{lexer.Types[h.Type].Name, lexer.Channels[h.Channel], l.tokens.Text[h.Start:h.End], nd.Span{Start: int(h.Start), End: int(h.End)}})
	}
	return all
}
