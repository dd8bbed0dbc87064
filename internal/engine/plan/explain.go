package plan

import (
	"slices"
	"strconv"
	"unique"

	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/spelling"
)

// The engines know nothing of error messages, logs or recovery. Those are
// done by leaves that only the plans for such runs have.

// EndName is what the end of the input is called in errors.
const EndName = "end of input"

// A Role says what an Expect or a Mark tells of the place that it is tried at.
type Role uint8

const (
	Name      Role = iota // Text was expected
	Character             // the same, and that is one character, with no blanks before it
	Spelt                 // the same, and that is a quoted word, which is read letter by letter to allow any case
	Message               // the grammar fails here, and says Text
	Begins                // the node Next begins
	Leaves                // what is being read may end, and go on with that which Text names

	Reached   // a Mark: a word is tried here, whose letters do not say how far they got
	Delimiter // a Mark: Text, which opens or closes something, has been matched
)

// IsExpected reports whether the Text of an Expect is the name of what may come next.
func (r Role) IsExpected() bool { return r <= Spelt }

// Checked says what kind of Check a node is in. What is tried within a Check
// might only make longer what that has refused, which is then the better explanation.
type Checked uint8

const (
	Unchecked Checked = iota
	InPhrase          // the Check has rules or other Checks in it
	InWord
)

// Checks returns the kind of Check that n is.
func (n *Node) Checks() Checked {
	if n.Kind != Check {
		return InWord // a guard
	}
	return checkedBy(n.Source)
}

func checkedBy(check *graph.Node) Checked {
	var isPhrase func(n *graph.Node) bool
	isPhrase = func(n *graph.Node) bool {
		return n == nil || n.Kind == graph.Rule || n.Kind == graph.Check || slices.ContainsFunc(n.Kids, isPhrase)
	}
	if check.Size() == 255 || slices.ContainsFunc(check.Kids, isPhrase) {
		return InPhrase
	}
	return InWord
}

// explains reports whether what fails in m may be reported, if not by its own name.
func (m Mode) explains() bool { return m.Wild && !m.Quiet }

// BeingRead returns what errors say that they were reading, or "".
func (m Mode) BeingRead() string {
	if m.Reading == (unique.Handle[string]{}) {
		return ""
	}
	return m.Reading.Value()
}

func (l *lowering) leaf(kind Kind, role Role, text string, mode Mode) *Node {
	n := l.make(kind, mode)
	n.Role, n.Text = role, text
	return n
}

// probe returns n, preceded by a leaf of the given kind.
func (l *lowering) probe(kind Kind, text string, mode Mode, n *Node) *Node {
	return l.make(Seq, mode, l.leaf(kind, Name, text, mode), n)
}

// expecting returns n, preceded by a note of its name if the mode explains.
func (l *lowering) expecting(name string, mode Mode, n *Node) *Node {
	if !mode.Explain {
		return n
	}
	return l.probe(Expect, name, mode, n)
}

// noted returns n, the terminal for source, with the leaves that explain it.
func (l *lowering) noted(source *graph.Node, mode Mode, n *Node) *Node {
	if text := literalOf(source); mode.explains() && IsDelimiter(text) {
		n = l.make(Seq, mode, n, l.leaf(Mark, Delimiter, text, mode))
	}
	if !mode.Explain {
		return n
	}
	role := Name
	if !mode.InLayout && (source.Kind == graph.Char || source.Kind == graph.End || len([]rune(literalOf(source))) == 1) {
		role = Character
	}
	return l.make(Seq, mode, l.leaf(Expect, role, nameOf(source), mode), n)
}

// fail lowers a Fail, which may have a message, or a kid that explains it.
func (l *lowering) fail(source *graph.Node, mode Mode) *Node {
	if mode.Explain && len(source.Kids) > 0 {
		return l.node(source.Kids[0], mode)
	}
	n := l.make(Fail, mode)
	if mode.Explain { // any symbol will do: an empty Look forgets the blanks before the place to blame
		n.First.Set = Only(0xff)
	}
	if source.Text != "" && mode.explains() {
		n = l.make(Seq, mode, l.leaf(Expect, Message, source.Text, mode), n)
	}
	return l.spaced(mode, n)
}

// label is its kid, except where a failure is being explained: there it gives
// its own name, and the kid gives none.
func (l *lowering) label(source *graph.Node, mode Mode) *Node {
	kid := source.Kids[0]
	switch {
	case !mode.explains():
		return l.logged(source.Text, mode, l.node(kid, mode))
	case isSpelt(source):
		word := l.make(Seq, mode, l.leaf(Mark, Reached, "", mode), l.node(kid, mode.quiet()))
		if !mode.Explain {
			return word
		}
		return l.make(Seq, mode, l.leaf(Expect, Spelt, source.Text, mode), word)
	}
	return l.called(source.Text, kid, mode)
}

// isSpelt reports whether a Label stands for a word that its kid reads letter by
// letter, as a keyword in any case is read. A mistake is then in the word as a whole.
func isSpelt(label *graph.Node) bool {
	word, ok := Unquote(label.Text)
	return ok && spelling.IsWord(word) && leadersOf(label.Kids...).all(isClass)
}

// called lowers source in a run that explains, to be expected by a name.
func (l *lowering) called(name string, source *graph.Node, mode Mode) *Node {
	inside := mode
	if isPattern(unwrapped(source)) && name != "" {
		inside.Reading = unique.Make(name)
	}
	kid := l.node(source, inside)
	if !mode.Explain {
		return kid
	}
	inside.Explain, inside.Checked = false, Unchecked
	return l.make(Fork, mode, l.expecting(name, mode, l.node(source, inside)), kid)
}

// body lowers that of a rule. If it begins with a regular expression, or with
// nothing but classes, the rule's name says more than they would.
func (l *lowering) body(rule *Node, source *graph.Node) *Node {
	if rule.Named() && rule.Mode.explains() {
		if first := leadersOf(source); first.all(isClass) || slices.ContainsFunc(first.nodes, isPattern) {
			return l.called(rule.Text, source, rule.Mode)
		}
	}
	return l.node(source, rule.Mode)
}

// sequence lowers a Seq, which may have a name for what it reads.
func (l *lowering) sequence(source *graph.Node, mode Mode) *Node {
	if !mode.Explain {
		return l.seq(mode, l.kids(source, mode)...)
	}
	if source.Text != "" && source.Text != mode.BeingRead() {
		return l.reading(source, mode)
	}
	parts := l.kids(source, mode)
	for i, kid := range source.Kids {
		if not := unwrapped(kid); not != nil && not.Kind == graph.Not {
			parts[i] = l.notBefore(parts[i], source.Kids[i+1:], mode)
		} else if i > 0 {
			parts[i] = l.beginning(kid, mode, parts[i])
		}
	}
	return l.seq(mode, parts...)
}

// reading lowers a Seq with a name. It is being read once it has begun, and until it may end.
func (l *lowering) reading(source *graph.Node, mode Mode) *Node {
	inside := mode
	inside.Reading = unique.Make(source.Text)
	begun := l.make(Seq, mode, l.sequence(source, inside), l.leaf(Expect, Leaves, mode.BeingRead(), inside))
	return l.make(Fork, mode, l.seq(mode, l.kids(source, mode)...), begun)
}

// calling returns the mode for a node that calls another plan. A Bind function can
// make up any number of names for what is being read, and a rule would keep a plan for each.
func (l *lowering) calling(mode Mode) Mode {
	if l.template != nil {
		mode.Reading = l.beingRead
	}
	return mode
}

// beginning returns n, the node for source, after a note that its rules begin.
// The note is at the calls of a rule and not in it, where it would hide left recursion.
func (l *lowering) beginning(source *graph.Node, mode Mode, n *Node) *Node {
	if !mode.Explain {
		return n
	}
	if first := leadersOf(source); !first.tooMany && !slices.ContainsFunc(first.nodes, isRule) {
		return n
	}
	note := l.leaf(Expect, Begins, "", mode)
	note.Next = n
	return l.make(Seq, mode, note, n)
}

// notBefore returns a Not that, if it fails, expects the kinds of thing that were to come after it.
func (l *lowering) notBefore(not *Node, after []*graph.Node, mode Mode) *Node {
	var notes []*Node
	for _, n := range leadersOf(after...).nodes {
		if n.Kind != graph.End && literalOf(n) == "" && !isAnything(n) {
			notes = append(notes, l.leaf(Expect, Name, n.Text, mode))
		}
	}
	if notes == nil {
		return not
	}
	failed := l.seq(mode, append(notes, l.make(Fail, mode))...)
	return l.make(Fork, mode, l.make(Determ, mode, l.make(Alt, mode, not, failed)), not)
}

// check lowers a Check. What it begins with is as good an explanation as any other.
func (l *lowering) check(source *graph.Node, mode Mode) *Node {
	l.plan.HasChecks = true
	if source.Update != nil { // which refuses nothing
		return l.stateful(Check, source, mode, l.kids(source, mode)...)
	}
	kid, inside := l.node(source.Kids[0], mode), mode
	if mode.Explain {
		inside.Checked = max(mode.Checked, checkedBy(source))
	}
	if inside != mode {
		kid = l.make(Fork, mode, kid, l.node(source.Kids[0], inside))
	}
	return l.slotted(Check, source, mode, kid)
}

// logged returns n, between two entries for the log if the mode keeps one.
func (l *lowering) logged(name string, mode Mode, n *Node) *Node {
	if !mode.Log || name == "" {
		return n
	}
	return l.make(Seq, mode, l.probe(Log, "try "+name+" at", mode, n), l.leaf(Log, Name, "matched "+name+" up to", mode))
}

// recovery is its first kid. In a run that recovers, it is its second over the
// spans that the run lets through its gates. That comes first, or a Determ
// would settle for a first kid that stops short of the mistake.
func (l *lowering) recovery(source *graph.Node, mode Mode) *Node {
	kid := l.node(source.Kids[0], mode)
	if !mode.Recover {
		return kid
	}
	quiet := mode.quiet()
	fallback := l.seq(quiet, l.make(GateIn, mode), l.make(Determ, quiet, l.node(source.Kids[1], quiet)), l.make(GateOut, quiet))
	return l.make(Alt, mode, l.make(Determ, mode, fallback), kid)
}

// nameOf returns what errors call source, or "" if it has no one name.
func nameOf(source *graph.Node) string {
	for source != nil {
		switch source.Kind {
		case graph.Literal:
			return strconv.Quote(source.Text)
		case graph.End:
			return EndName
		case graph.Char, graph.Scan, graph.Label:
			return source.Text
		case graph.Act, graph.Span, graph.Drop:
			source = source.Kids[0]
		default:
			return ""
		}
	}
	return ""
}
