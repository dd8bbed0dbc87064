package plan

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/spelling"
)

// This file has what errors need to know of a grammar's terminals.

// Unquote returns the literal that a name in an error stands for, if it is one.
func Unquote(name string) (literal string, ok bool) {
	if !strings.HasPrefix(name, `"`) {
		return "", false
	}
	literal, err := strconv.Unquote(name)
	return literal, err == nil
}

// literalOf returns the one text that a terminal or a label stands for, or "".
func literalOf(n *graph.Node) string {
	switch {
	case n.Kind == graph.Literal:
		return n.Text
	case n.Kind == graph.Char && len(n.Class.Ranges) == 1 && n.Class.Ranges[0].Lo == n.Class.Ranges[0].Hi:
		return string(n.Class.Ranges[0].Lo)
	}
	literal, _ := Unquote(n.Text)
	return literal
}

// IsDelimiter reports whether a literal may open or close something.
func IsDelimiter(literal string) bool {
	return strings.ContainsAny(literal, "()[]{}") || IsQuote(literal) || slices.Contains([]string{"/*", "*/", "<!--", "-->"}, literal)
}

// IsQuote reports whether a literal is a quotation mark, or three of them.
func IsQuote(literal string) bool {
	switch literal {
	case `"`, "'", "`", `"""`, "'''", "```":
		return true
	}
	return false
}

func isClass(n *graph.Node) bool { return n.Kind == graph.Char }

func isRule(n *graph.Node) bool { return n.Kind == graph.Rule }

func isPattern(n *graph.Node) bool { return n != nil && n.Kind == graph.Scan && n.Automaton != nil }

func isAnything(n *graph.Node) bool {
	return n.Kind == graph.Scan && n.AnySymbol || isClass(n) && slices.Equal(n.Class.Ranges, []graph.Range{{Hi: unicode.MaxRune}})
}

// unwrapped returns n without the nodes around it that only make a value or a lexeme.
func unwrapped(n *graph.Node) *graph.Node {
	for n != nil && (n.Kind == graph.Act || n.Kind == graph.Span || n.Kind == graph.Drop || n.Kind == graph.Determ || n.Kind == graph.Layout && n.Detail == nil) {
		n = n.Kids[0]
	}
	return n
}

// leaders are the terminals, labels and rules that something may begin with. It is
// not asked what those last two begin with, nor whether they may be empty.
type leaders struct {
	nodes   []*graph.Node
	visited int
	tooMany bool // some are left out
}

const maxLeaderSearch = 1000 // nodes

func leadersOf(sequence ...*graph.Node) (l leaders) {
	l.addSequence(sequence)
	return l
}

// all reports whether there are leaders, and only such ones.
func (l leaders) all(such func(*graph.Node) bool) bool {
	return len(l.nodes) > 0 && !l.tooMany && !slices.ContainsFunc(l.nodes, func(n *graph.Node) bool { return !such(n) })
}

func (l *leaders) addSequence(parts []*graph.Node) (mayBeEmpty bool) {
	return !slices.ContainsFunc(parts, func(part *graph.Node) bool { return !l.add(part) })
}

func (l *leaders) add(n *graph.Node) (mayBeEmpty bool) {
	l.visited++
	l.tooMany = l.tooMany || l.visited > maxLeaderSearch
	if n == nil || l.tooMany {
		return false
	}
	switch n.Kind {
	case graph.Literal, graph.Char, graph.Scan, graph.End, graph.Label, graph.Rule:
		l.nodes = append(l.nodes, n)
		return false
	case graph.Fail, graph.Invalid:
		return false
	case graph.Not, graph.Peek:
		return true
	case graph.Seq:
		return l.addSequence(n.Kids)
	case graph.Alt:
		for _, kid := range n.Kids {
			mayBeEmpty = l.add(kid) || mayBeEmpty
		}
		return mayBeEmpty
	case graph.Repeat:
		return l.add(n.Kids[0]) || n.Min == 0
	}
	return len(n.Kids) == 0 || l.add(n.Kids[0])
}

// NameOfChecked returns what errors call that which n, a Check or a guard, looks at.
func (n *Node) NameOfChecked() string {
	if first := leadersOf(n.Source.Kids...); len(first.nodes) == 1 {
		return nameOf(first.nodes[0])
	}
	return ""
}

// Keywords are the words among the literals of a plan that explains.
type Keywords struct {
	List    []string        // sorted
	Key     map[string]any  // of each, if it is a token
	AnyCase map[string]bool // in lower case, those that are matched in any
}

// Keywords returns those of p.
func (p *Plan) Keywords() *Keywords {
	p.findKeywords.Do(func() {
		k := Keywords{Key: map[string]any{}, AnyCase: map[string]bool{}}
		for _, n := range p.Nodes {
			name := n.Text
			if n.Kind == Scan {
				name = n.Source.Text
			}
			word, _ := Unquote(name)
			switch {
			case n.Kind != Expect && n.Kind != Scan || !spelling.IsWord(word):
				continue
			case n.Kind == Scan:
				k.Key[word] = n.Source.Key
				k.AnyCase[strings.ToLower(word)] = n.Source.Spelling != nil && n.Source.Spelling.Kind != graph.Literal
			case n.Role == Spelt:
				k.AnyCase[strings.ToLower(word)] = true
			}
			k.List = append(k.List, word)
		}
		slices.Sort(k.List)
		k.List = slices.Compact(k.List)
		p.keywords = &k
	})
	return p.keywords
}

// Encloses reports whether some sequence in p, a plan that explains, both begins
// and ends with a quote. The quote of Lisp does not, so it is never closed.
func (p *Plan) Encloses(quote string) bool {
	return slices.ContainsFunc(p.Nodes, func(n *Node) bool {
		return n.Kind == Seq && n.Kids[0].delimiterAt(0) == quote && n.Kids[1].delimiterAt(1) == quote
	})
}

// delimiterAt returns the Delimiter that n begins with if side is 0, or else ends with.
func (n *Node) delimiterAt(side int) string {
	for range maxPrefixDepth {
		switch {
		case n.Kind == Seq && n.Kids[1].Role == Delimiter:
			return n.Kids[1].Text
		case n.Kind == Seq && len(n.Kids[side].Kids) == 0 && n.Kids[side].Nullable: // blanks, or a note
			n = n.Kids[1-side]
		case n.Kind == Seq:
			n = n.Kids[side]
		case n.Kind == Fork, len(n.Kids) == 1 && n.Kind != Many:
			n = n.Kids[0]
		default:
			return ""
		}
	}
	return ""
}
