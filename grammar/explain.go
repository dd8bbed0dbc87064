package grammar

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/nd"
)

// An Explanation shows a span of an input that one rule can read in several ways.
type Explanation struct {
	Rule     string
	Span     nd.Span   // in bytes; of a long list, only where the readings differ
	Readings []Reading // the first few, in order; but if the rule derives itself, the second shows how
	Cause    Cause     // "" if it is no familiar one
}

// A Reading is one way to read an ambiguous span.
type Reading struct {
	// Tree goes only as deep as it takes to tell the readings apart. Where
	// they differ only in how a group or a repetition is matched, those are
	// nodes too, with no rule.
	Tree Tree

	Place         // of the alternative that it takes
	Source string // as the file has it, on one line

	// Probability is the share of all parses, by their costs, that have this reading. It is 0 if
	// the grammar has no costs or they have no finite total, and after the first 20 explanations.
	Probability float64
}

// Explain returns the smallest ambiguous spans of text, in order: none if it
// has one parse. A rule that derives itself is given only once. The errors
// are those of [nd.Parser.Forest].
func (g *Grammar) Explain(text string, opts ...nd.RunOption) ([]Explanation, error) {
	if g.ByWords() {
		words := SplitWords(text)
		return explain(g, g.WordParser(), words, opts, text, func(start, end int) extent { return cover(words, start, end) })
	}
	return explain(g, g.Parser(), text, opts, text, func(start, end int) extent { return extent{text[start:end], start} })
}

func explain[I any](g *Grammar, p nd.Parser[I, Tree], in I, opts []nd.RunOption, text string, cover func(start, end int) extent) ([]Explanation, error) {
	forest, err := p.Forest(in, opts...)
	if err != nil {
		return nil, err
	}
	found, err := forest.Ambiguities()
	var explained []Explanation
	x, cyclic := explainer{g, text, cover, map[*syntax.Expr]Reading{}, g.newCycles(), nil, opts, nil}, map[string]bool{}
	if len(found) > 0 && g.antlr != nil {
		if first, err := p.First(in, opts...); err == nil {
			x.tokens = first.lexed().tokens
		}
	}
	if len(found) > 0 && g.HasCosts() {
		if weighted, err := p.WeightedForest(in, opts...); err == nil { // or else the readings are shown without
			if _, err := weighted.Total(); err == nil {
				x.weigher = &weigher{weighted, map[ruleOver]ruleWeight{}}
			}
		}
	}
	for _, a := range found {
		if len(explained) == maxWeighed {
			x.weigher = nil
		}
		if !a.Cyclic || !cyclic[a.Rule] {
			explained = append(explained, x.explain(a))
			cyclic[a.Rule] = cyclic[a.Rule] || a.Cyclic
		}
	}
	return explained, err
}

type explainer struct {
	*Grammar
	text    string
	cover   func(start, end int) extent
	placed  map[*syntax.Expr]Reading
	cycles  cycles
	weigher *weigher // or nil
	opts    []nd.RunOption
	tokens  *tokenizer.Tokens // of the text, if the grammar is for ANTLR
}

func (x explainer) explain(a nd.Ambiguity) Explanation {
	r := x.named(a.Rule)
	if r == nil {
		r = x.start
	}
	var trees []editableTree
	for _, groups := range []bool{false, true} {
		trees = trees[:0]
		for _, reading := range a.Readings {
			trees = append(trees, x.trees(reading, groups, true)[0])
		}
		if len(trees) < 2 || !trees[0].equal(trees[1]) {
			break
		}
	}
	if x.tokens != nil && x.climbs(r) {
		if whole := x.operatorReadings(r, a.Span); whole != nil {
			r, trees, a.Readings = x.named(whole[0].Rule()), whole, nil
		}
	}
	explained := Explanation{Rule: r.name, Span: trees[0].Span(), Cause: x.cause(r, a.Cyclic, trees)}
	if x.climbs(r) && (explained.Cause == CausePrecedence || explained.Cause == CauseAssociativity) { // which the order has settled
		explained.Cause = CauseOperators
	}
	probabilities := make([]float64, len(trees))
	for i, reading := range a.Readings {
		probabilities[i] = x.weigher.probabilityOf(reading, alternative{r, trees[i].Alternative()})
	}
	const long = 7 // children, beyond which a reading is a list
	if a.Cyclic {
		if around, ok := x.cycles.atRoot(trees[0]); ok {
			trees, probabilities = slices.Insert(trees, 1, around), slices.Insert(probabilities, 1, 0)
		}
	} else if slices.ContainsFunc(trees, func(t editableTree) bool { return len(t.children) > long }) {
		explained.Span = x.narrow(trees)
	}
	if blanks, ok := x.disputedBlanks(trees); ok && explained.Cause == CauseBlanks {
		explained.Span = blanks
	}
	for i, t := range trees {
		reading := x.alternative(r, t.Alternative())
		reading.Tree, reading.Probability = t.finish(x.text), probabilities[i]
		explained.Readings = append(explained.Readings, reading)
	}
	return explained
}

// trees returns the node for a part of a reading or, for a group that is not
// to be shown, its children.
func (x explainer) trees(part nd.Reading, groups, root bool) []editableTree {
	t := editableTree{extent: x.cover(part.Start, part.End)}
	for _, inner := range part.Parts {
		t.children = append(t.children, x.trees(inner, groups, false)...)
	}
	switch {
	case part.Rule != "" || root:
		r := x.named(part.Rule)
		t.label = &label{grammar: x.Grammar, rule: part.Rule}
		if r != nil && len(r.alternatives) > 1 {
			t.label.alternative = max(part.Alternative, 0)
		}
	case groups && (t.children != nil || part.Alternative >= 0 || t.text == ""):
		t.label = &label{grammar: x.Grammar, alternative: max(part.Alternative, 0)}
	case t.children != nil || t.text == "":
		return t.children
	}
	return []editableTree{t}
}

// narrow cuts from the trees the children that they all begin or end with, and
// returns the span that is left.
func (x explainer) narrow(trees []editableTree) nd.Span {
	shared := func(child func(editableTree) editableTree) bool {
		return !slices.ContainsFunc(trees, func(t editableTree) bool { return len(t.children) < 2 || !child(t).equal(child(trees[0])) })
	}
	for shared(func(t editableTree) editableTree { return t.children[0] }) {
		for i := range trees {
			trees[i].children = trees[i].children[1:]
		}
	}
	for shared(func(t editableTree) editableTree { return t.children[len(t.children)-1] }) {
		for i := range trees {
			trees[i].children = trees[i].children[:len(trees[i].children)-1]
		}
	}
	span := trees[0].Span()
	if kids := trees[0].children; len(kids) > 0 {
		span = nd.Span{Start: kids[0].start, End: max(kids[len(kids)-1].Span().End, kids[0].start)}
	}
	for i := range trees {
		trees[i].text, trees[i].start = x.text[span.Start:span.End], span.Start
	}
	return span
}

func (x explainer) alternative(r *rule, i int) Reading {
	if i >= len(r.alternatives) { // a Plug
		return Reading{Source: r.name}
	}
	e := r.alternatives[i]
	if _, ok := x.placed[e]; !ok {
		at := e.At
		if r.generic != nil {
			at = r.generic.alternatives[i].At
		}
		written := strings.Join(strings.Fields(r.file.Text[at.Start:at.End]), " ")
		if written == "" {
			written = `""`
		}
		x.placed[e] = Reading{Place: placeOf(r.file, at), Source: written}
	}
	return x.placed[e]
}
