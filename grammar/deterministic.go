package grammar

import (
	"slices"
	"strconv"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A deterministicParser parses all of some words by an LALR(1) table that has no
// conflict left. The engines work from the top down, and on a grammar such as
// SQL's would keep hundreds of rules in mind at each word.
type deterministicParser struct {
	*precedence
	vocabulary *vocabulary
	letters    map[string]int // by word
	words      []string       // by letter
	heads      [][]head       // by rule and production
}

// withTable returns root with a Whole, if the table shows that it has one parse at most.
func withTable(root *graph.Node, c *compiler[[]Word], v *vocabulary) *graph.Node {
	p, whole := c.precedence(), root
	if p.table == nil || !p.onlyWords || !p.table.Deterministic() {
		return root
	}
	if !p.readsEnd && p.table.Min[p.plain.Start.Symbol] != cfg.Infinite && p.plain.Cycles(p.plain.Nullable()) == nil {
		whole = newDeterministicParser(c, v).node()
	}
	return graph.Detailed(graph.Seq, graph.Detail{Whole: whole}, root)
}

func newDeterministicParser(c *compiler[[]Word], v *vocabulary) *deterministicParser {
	p := c.precedence()
	d := &deterministicParser{p, v, map[string]int{}, make([]string, p.plain.Letters), make([][]head, len(c.Grammar.rules))}
	for key, s := range p.terminals {
		letter := p.plain.Symbols[s].Letters.Least()
		d.letters[key.text], d.words[letter] = letter, key.text
	}
	for i, r := range c.Grammar.rules {
		for _, way := range p.ofRule[i] {
			d.heads[i] = append(d.heads[i], c.headOf(alternative{r, way.alternative}))
		}
	}
	return d
}

// node returns one that matches the whole input, or else stops the run, since
// nothing else could match then. Like the engines, it builds only when asked to.
func (d *deterministicParser) node() *graph.Node {
	all := graph.Detailed(graph.Scan, graph.Detail{Scan: func(in *graph.Input, _ int) int { return len(in.Text) }})
	return graph.Then(graph.Detailed(graph.Check, graph.Detail{Permits: d.recognise}, all), d.build)
}

// letterAt returns one that no state has an action for, if the word is not the grammar's.
func (d *deterministicParser) letterAt(words []Word, i int) int {
	if i == len(words) {
		return d.table.End()
	}
	if letter, ok := d.letters[d.vocabulary.key(words[i]).Text]; ok {
		return letter
	}
	return d.startLetter()
}

// read gives a new parser the words before stop, the end counting as one more.
// It returns the first that is refused, or else stop.
func (d *deterministicParser) read(m *meter.Meter, words []Word, stop int, shifted func(int), reduced func(lr.Item)) (*lr.Parser, int) {
	p := d.table.NewParser()
	p.Read(d.startLetter(), nil)
	metered := func(it lr.Item) {
		m.Step(stepsPerAction)
		if r := d.grammar.ruleOf(it.Symbol); r != nil {
			m.Rule = r.name
			reduced(it)
		}
	}
	for i := range stop {
		m.Pos = i
		m.Step(stepsPerAction)
		m.Nest(p.Depth() - 1)
		m.Afford(bytesPerSymbol * p.Depth())
		if !p.Read(d.letterAt(words, i), metered) {
			return p, i
		}
		shifted(i)
	}
	return p, stop
}

const (
	stepsPerAction = 4  // about its time, in steps of the machine
	bytesPerSymbol = 32 // on the stacks
)

func (d *deterministicParser) recognise(m *meter.Meter, in *graph.Input, _, _ int) bool {
	words := in.Tokens.([]Word)
	if p, at := d.read(m, words, len(words)+1, func(int) {}, func(lr.Item) {}); at <= len(words) {
		meter.Stop(d.explain(m, words, at, p))
	}
	return true
}

// explain says why failed has refused a word. That may have made reductions
// which no other word would, so another parser says what was expected.
func (d *deterministicParser) explain(m *meter.Meter, words []Word, at int, failed *lr.Parser) *engine.Mismatch {
	if letter := d.letterAt(words, at); failed.NonAssociative(letter) {
		return &engine.Mismatch{Start: at, End: at + 1, Reason: notAssociative(strconv.Quote(d.words[letter]))}
	}
	m.Restart()
	p, _ := d.read(m, words, at, func(int) {}, func(lr.Item) {})
	mismatch := &engine.Mismatch{Start: at, End: at, Unfinished: at == len(words)}
	for _, letter := range p.Expected(func(lr.Item) { m.Step(1) }) {
		name := plan.EndName
		if letter != d.table.End() {
			name = strconv.Quote(d.words[letter])
		}
		mismatch.Expected = append(mismatch.Expected, name)
	}
	slices.Sort(mismatch.Expected)
	return mismatch
}

// build appends the tree to the buffer, in the forms that withLabel would.
func (d *deterministicParser) build(b *value.Builder) {
	type subtree struct{ firstCell, start int }
	var stack []subtree
	u, words, pos := bufferOf(b), b.Tokens.([]Word), 0
	shifted := func(i int) {
		if i < len(words) {
			stack, pos = append(stack, subtree{len(u.cells), i}), i+1
			b.PushSpan(i, pos)
			u.add(b, leaf, 0)
		}
	}
	reduced := func(it lr.Item) {
		h, way := d.heads[it.Symbol][it.Rule], &d.ofRule[it.Symbol][it.Rule]
		if way.children == 0 {
			stack = append(stack, subtree{len(u.cells), pos})
		} else {
			stack = stack[:len(stack)-way.children+1]
		}
		top := stack[len(stack)-1]
		switch {
		case way.children == 1 && head(u.cells[len(u.cells)-1])>>labelShift != 0:
			u.addAlias(b, h|alias)
		case way.children == 1:
			u.cells[len(u.cells)-1] |= uint32(h | terminalOnly)
		default:
			b.PushSpan(top.start, pos)
			u.addParent(b, h, top.firstCell)
		}
	}
	b.Meter.Restart()
	d.read(b.Meter, words, len(words)+1, shifted, reduced)
}
