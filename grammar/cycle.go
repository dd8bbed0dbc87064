package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// TwoParses returns the first two parses of text, or its only one. If the others
// are all those in which a rule derives itself, which [nd.Forest.All] leaves out,
// the second is one of them. The errors are those of [nd.Parser.Forest].
func (g *Grammar) TwoParses(text string, opts ...nd.RunOption) ([]Tree, error) {
	if g.ByWords() {
		return twoParses(g, g.WordParser(), SplitWords(text), opts, text)
	}
	return twoParses(g, g.Parser(), text, opts, text)
}

func twoParses[I any](g *Grammar, p nd.Parser[I, Tree], in I, opts []nd.RunOption, text string) (trees []Tree, err error) {
	forest, err := p.Forest(in, opts...)
	if err != nil {
		return nil, err
	}
	for t, err := range forest.All() {
		if err != nil {
			return nil, err
		}
		trees = append(trees, t)
		if len(trees) == 2 {
			return trees, nil
		}
	}
	if _, finite := forest.Count(); !finite && len(trees) == 1 {
		if t, ok := g.newCycles().anywhere(editable(trees[0])); ok {
			trees = append(trees, t.finish(text))
		}
	}
	return trees, nil
}

func editable(t Tree) editableTree {
	e := editableTree{extent: t.extent(), label: t.label()}
	for _, child := range t.Children() {
		e.children = append(e.children, editable(child))
	}
	return e
}

// cycles makes the trees in which a rule derives itself. The first of its finders
// takes only the steps that are sure to be allowed wherever they are taken.
type cycles [2]*cycleFinder

func (g *Grammar) newCycles() cycles {
	return cycles{{Grammar: g}, {Grammar: g, conditional: true}}
}

// atRoot returns t within a shortest derivation of its rule from itself.
func (c cycles) atRoot(t editableTree) (editableTree, bool) {
	if around, ok := c[0].around(t); ok {
		return around, true
	}
	return c[1].around(t)
}

// anywhere is atRoot for the first node of t that allows it.
func (c cycles) anywhere(t editableTree) (editableTree, bool) {
	ok := c[0].insert(&t) || c[1].insert(&t)
	return t, ok
}

type cycleFinder struct {
	*Grammar
	// conditional allows steps that depend on the text around or on other parses:
	// lookahead, exceptions, regular expressions, and keeping only a first result.
	conditional bool

	empties map[*rule]derivationStep // the first step to the empty string
	none    map[cycleQuery]bool
}

// A cycleQuery asks how a rule derives itself over a text, which may be empty.
type cycleQuery struct {
	*rule
	empty bool
}

// A derivationStep is an alternative of a rule, and the rules that are its children.
// All of those are empty, except in a cycle the one at the index whole.
type derivationStep struct {
	parent      *rule
	alternative int
	children    []*rule
	whole       int
}

// maxEmptyNodes limits the children of a step, and the nodes below them, since the
// tree of an empty text can be exponential in the size of the grammar.
const maxEmptyNodes = 1000

func (c *cycleFinder) insert(t *editableTree) bool {
	if around, ok := c.around(*t); ok {
		*t = around
		return true
	}
	for i := range t.children {
		if c.insert(&t.children[i]) {
			return true
		}
	}
	return false
}

func (c *cycleFinder) around(t editableTree) (editableTree, bool) {
	q := cycleQuery{c.named(t.Rule()), t.text == ""}
	if q.rule == nil || c.none[q] {
		return t, false
	}
	if c.empties == nil {
		c.findEmpties()
	}
	steps, nodesLeft := c.shortestCycle(q), maxEmptyNodes
	for _, step := range steps {
		parent := c.node(step, t.extent)
		for i, child := range step.children {
			switch {
			case i < step.whole:
				parent.children = append(parent.children, c.emptyTree(child, t.start, &nodesLeft))
			case i > step.whole:
				parent.children = append(parent.children, c.emptyTree(child, t.Span().End, &nodesLeft))
			default:
				parent.children = append(parent.children, t)
			}
		}
		t = parent
	}
	c.none[q] = steps == nil
	return t, steps != nil
}

func (c *cycleFinder) node(step derivationStep, at extent) editableTree {
	return editableTree{extent: at, label: &label{grammar: c.Grammar, rule: step.parent.name, alternative: step.alternative}}
}

func (c *cycleFinder) emptyTree(r *rule, at int, nodesLeft *int) editableTree {
	t := c.node(c.empties[r], extent{start: at})
	*nodesLeft--
	if *nodesLeft > 0 {
		for _, child := range c.empties[r].children {
			t.children = append(t.children, c.emptyTree(child, at, nodesLeft))
		}
	}
	return t
}

// shortestCycle returns the steps from the rule back to itself, the innermost first.
func (c *cycleFinder) shortestCycle(q cycleQuery) (steps []derivationStep) {
	reachedBy := map[*rule]derivationStep{}
	for queue := []*rule{q.rule}; len(queue) > 0 && reachedBy[q.rule].parent == nil; queue = queue[1:] {
		for i, alternative := range queue[0].alternatives {
			c.wholeMatches(alternative, q.empty, func(children []*rule, whole int) {
				if next := children[whole]; reachedBy[next].parent == nil {
					reachedBy[next], queue = derivationStep{queue[0], i, children, whole}, append(queue, next)
				}
			})
		}
	}
	for step := reachedBy[q.rule]; step.parent != nil; step = reachedBy[step.parent] {
		steps = append(steps, step)
		if step.parent == q.rule {
			break
		}
	}
	return steps
}

// wholeMatches calls found for each rule that can be all of a match of e, with
// the children that e then has and the index of that rule among them.
func (c *cycleFinder) wholeMatches(e *syntax.Expr, empty bool, found func(children []*rule, whole int)) {
	between := func(before []*syntax.Expr, part *syntax.Expr, after []*syntax.Expr) {
		c.wholeMatches(part, empty, func(children []*rule, whole int) {
			left, leftOK := c.emptyMatch(before...)
			right, rightOK := c.emptyMatch(after...)
			if leftOK && rightOK {
				found(slices.Concat(left, children, right), len(left)+whole)
			}
		})
	}
	switch {
	case c.targets[e] != nil:
		found([]*rule{c.targets[e]}, 0)
	case e.Greedy && !c.conditional:
	case e.Kind == syntax.Seq:
		for i, kid := range e.Kids {
			between(e.Kids[:i], kid, e.Kids[i+1:])
			if _, ok := c.emptyMatch(kid); !ok {
				break
			}
		}
	case e.Kind == syntax.Alt:
		for _, kid := range e.Kids {
			between(nil, kid, nil)
		}
	case e.Kind == syntax.Repeat && e.Min > 0:
		between(nil, e.Kids[0], slices.Repeat(e.Kids, e.Min-1))
	case e.Kind == syntax.Repeat && e.Max != 0 && (e.Max == 1 || !empty), // an optional round is never empty
		e.Kind == syntax.Except && c.conditional:
		between(nil, e.Kids[0], nil)
	}
}

// emptyMatch returns the children of an empty match of parts in turn, if the
// rules that are known to be empty allow one.
func (c *cycleFinder) emptyMatch(parts ...*syntax.Expr) (children []*rule, ok bool) {
	for _, e := range parts {
		more, ok := c.emptyPart(e)
		if !ok || len(children)+len(more) > maxEmptyNodes {
			return nil, false
		}
		children = append(children, more...)
	}
	return children, true
}

func (c *cycleFinder) emptyPart(e *syntax.Expr) (children []*rule, ok bool) {
	switch target := c.targets[e]; {
	case target != nil:
		return []*rule{target}, c.empties[target].parent != nil
	case e.Greedy && !c.conditional:
		return nil, false
	}
	switch e.Kind {
	case syntax.Seq:
		return c.emptyMatch(e.Kids...)
	case syntax.Alt:
		for _, kid := range e.Kids {
			if children, ok := c.emptyPart(kid); ok {
				return children, true
			}
		}
	case syntax.Repeat:
		return c.emptyMatch(slices.Repeat(e.Kids, e.Min)...)
	case syntax.Except:
		children, ok = c.emptyPart(e.Kids[0])
		return children, ok && c.conditional && !e.Kids[1].IsEmpty()
	case syntax.Peek, syntax.Not:
		return nil, c.conditional
	case syntax.Regexp:
		_, err := c.regexps[e.Text].First("")
		return nil, c.conditional && err == nil
	}
	return nil, e.IsEmpty()
}

// findEmpties looks at each rule, and again whenever one that it uses is found empty.
func (c *cycleFinder) findEmpties() {
	c.empties, c.none = map[*rule]derivationStep{}, map[cycleQuery]bool{}
	users := map[*rule][]derivationStep{}
	var queue []derivationStep
	for _, r := range c.rules {
		for i, alternative := range r.alternatives {
			step := derivationStep{parent: r, alternative: i}
			queue = append(queue, step)
			for e := range alternative.All() {
				if target := c.targets[e]; target != nil {
					users[target] = append(users[target], step)
				}
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		step := queue[0]
		if c.empties[step.parent].parent != nil {
			continue
		}
		if children, ok := c.emptyPart(step.parent.alternatives[step.alternative]); ok {
			step.children = children
			c.empties[step.parent], queue = step, append(queue, users[step.parent]...)
		}
	}
}
