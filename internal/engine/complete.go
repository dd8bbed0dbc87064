package engine

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/prefix"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/graph"
)

// A Completer says what may come after an input that grows and shrinks at its end.
//
// A point of the lattice is settled if nothing before it depended on where the
// input ends. Those points are kept, and only the tail after the last is read for
// each answer: once for what may come next, and once more for whether the input is
// a sentence as it is. If the first reading has had to assume something about what
// comes next, each suggestion is tried against that.
type Completer struct {
	Options Options
	Root    *graph.Node

	// Window returns a copy of a part of the input.
	Window func(from, to int) graph.Input

	oracle
	reader
	settled []settledPoint
	seen    int // how much of the input the last settled point has been tried on
	samples map[*plan.Node][]string

	lexed *lexedCompleter // which does it all, if the grammar has a lexer of its own
}

// A settledPoint is settled in any input that has the same first symbols.
type settledPoint struct {
	lattice.Point
	symbols int
}

// settledDistance bounds what has to be read again on going back.
const settledDistance = 128

// A Suggestion is a terminal that may come next. It is hidden if it has neither Text nor Label.
type Suggestion struct {
	Text, Label string
	Start       int
	Rules       []string
}

// An Outlook is what a Completer says of an input.
type Outlook struct {
	Complete, Viable bool
	Next             []Suggestion
}

// Truncate forgets what depends on the input beyond a length.
func (c *Completer) Truncate(length int) {
	if c.lexed != nil {
		c.lexed.truncate(length)
	}
	for len(c.settled) > 1 && c.lastSettled().symbols > length {
		c.settled = c.settled[:len(c.settled)-1]
		c.seen = c.lastSettled().symbols
	}
	c.seen = min(c.seen, length)
}

func (c *Completer) lastSettled() settledPoint { return c.settled[len(c.settled)-1] }

// Complete returns the outlook for the input, which has a length. After an error,
// the completer can still be used.
func (c *Completer) Complete(length int) (o Outlook, err error) {
	if limit := c.Options.InputLimit(); length > limit {
		return o, &meter.Exceeded{Resource: meter.Input, Max: limit}
	}
	if c.settled == nil && c.lexed == nil {
		if lexed := graph.FindLexed(c.Root); lexed != nil {
			if graph.FindFirst(c.Root, true) != lexed {
				return o, &plan.Error{Reason: "a grammar with a lexer of its own is completed only by itself"}
			}
			c.lexed = newLexedCompleter(c, lexed)
		}
	}
	if c.lexed != nil {
		err = meter.Catch(func() { o = c.lexed.complete(length) })
		return o, err
	}
	err = meter.Catch(func() {
		if c.settled == nil {
			c.begin()
		}
		c.settle(length)
		o = c.examine(length)
	})
	if exceeded, ok := err.(*meter.Exceeded); ok && exceeded.Place != nil {
		exceeded.Place.Pos = min(c.origin+exceeded.Place.Pos, length)
	}
	if err == run.ErrUnforeseenState && !c.run.state.Stateful {
		c.run.state.Stateful = true
		return c.Complete(length)
	}
	return o, err
}

func (c *Completer) begin() {
	g := prefix.Of(c.Root, plan.Mode{}, plan.Look{Set: plan.Only(plan.EndSymbol)})
	c.oracle.begin(c.Options, g.HasState)
	var start lattice.Point
	c.reader, start = c.newReader(g, 0, 0)
	c.settled, c.samples = []settledPoint{{start, 0}}, map[*plan.Node][]string{}
}

// look shows the engines the input from a point up to an end. Blocks look behind
// them, as far as the first byte that cannot be indentation.
func (c *Completer) look(from lattice.Point, end int) {
	origin := from.Pos
	for width := 16; c.grammar.HasLines && origin > 0 && strings.Trim(c.Window(origin, from.Pos).Text, " \t") == ""; width *= 2 {
		origin = max(from.Pos-width, 0)
	}
	c.open(c.Window(origin, end), origin, end-origin, c.lattice.Bytes())
}

// settle adds settled points up to length. While one node stays undecided, it doubles
// the window, so that reading that again and again takes linear time in all.
func (c *Completer) settle(length int) {
	for c.seen < length && !c.lastSettled().Dead() {
		from := c.lastSettled().Point
		seen := min(length, c.seen+max(settledDistance, c.seen-from.Pos))
		c.look(from, seen)
		c.dropPartialCharacter()
		c.suppose(future{ends: true})
		to := c.lattice.Read(from, c.origin, len(c.text), func(int, bool, []*lattice.Pending) bool { return len(c.undecided) == 0 })
		if to.Pos > from.Pos {
			c.settled = append(c.settled, settledPoint{to, seen})
		}
		c.seen = seen
	}
}

// examine reads the tail.
func (c *Completer) examine(length int) (o Outlook) {
	from := c.lastSettled().Point
	if from.Dead() {
		return o
	}
	c.look(from, length)
	t := newTail(c, from)
	o.Complete = t.in(future{ends: true}).accepts && (len(c.trusted) == 0 || c.parses(length))
	o.Viable = o.Complete
	// The hidden ones come last, and matter only if there is nothing else.
	o.Next = make([]Suggestion, 0, len(t.open.offers))
	for _, s := range t.open.offers {
		switch {
		case s.Text == "" && s.Label == "":
			o.Viable = o.Viable || t.confirms(s)
		case len(o.Next) > 0 && compareSuggestions(&o.Next[len(o.Next)-1], &s.Suggestion) == 0:
		case t.confirms(s):
			o.Viable, o.Next = true, append(o.Next, s.Suggestion)
		}
	}
	detach(o.Next, c.origin)
	return o
}

// parses reports whether all of the input is a sentence, by a run of its own.
func (c *Completer) parses(length int) (found bool) {
	r := New()
	defer r.Close()
	r.Options = c.run.Options
	r.Open(c.Root, true, c.Window(0, length), length)
	return r.First()
}

// detach gives suggestions their places in the whole input, and rules of their own.
func detach(next []Suggestion, origin int) {
	size := 0
	for _, s := range next {
		size += len(s.Rules)
	}
	names := make([]string, 0, size)
	for i, s := range next {
		names = append(names, s.Rules...)
		next[i].Start, next[i].Rules = origin+s.Start, slices.Clip(names[len(names)-len(s.Rules):])
	}
}

// A tail is the input after the last settled point, as it is read in various futures.
type tail struct {
	*Completer
	from lattice.Point

	open        reading    // with nothing known of the future
	assumptions []question // what that has found undecided

	byAnswers map[string]reading // to those questions
	bySuffix  map[string]reading
	answers   []int32
	key       []byte
}

func newTail(c *Completer, from lattice.Point) *tail {
	t := &tail{Completer: c, from: from}
	c.suppose(future{})
	t.open = t.readSorted()
	t.assumptions = slices.Clone(c.undecided)
	if len(t.assumptions) > 0 {
		t.byAnswers, t.bySuffix = map[string]reading{string(t.answerAll()): t.open}, map[string]reading{}
	}
	return t
}

func (t *tail) readSorted() reading {
	r := t.read(t.from, t.origin)
	slices.SortStableFunc(r.offers, func(a, b *offer) int { return compareSuggestions(&a.Suggestion, &b.Suggestion) })
	return r
}

// compareSuggestions finds two alike if a user could not tell them apart. A class
// means something else in each rule that has it.
func compareSuggestions(a, b *Suggestion) int {
	if order := compareTerminals(a, b); order != 0 || a.Text != "" {
		return order
	}
	return strings.Compare(innermost(a.Rules), innermost(b.Rules))
}

// compareTerminals puts literals before classes, and those before what is hidden.
func compareTerminals(a, b *Suggestion) int {
	switch {
	case a.Text != b.Text:
		return compareNames(a.Text, b.Text)
	case a.Label != b.Label:
		return compareNames(a.Label, b.Label)
	}
	return cmp.Compare(a.Start, b.Start)
}

func compareNames(a, b string) int {
	if a == "" || b == "" {
		return len(b) - len(a)
	}
	return strings.Compare(a, b)
}

func innermost(rules []string) string {
	if len(rules) == 0 {
		return ""
	}
	return rules[len(rules)-1]
}

// in returns the reading in some future. Most futures give one of a few sets of
// answers to the assumptions, and the same answers make the same reading.
func (t *tail) in(f future) reading {
	if len(t.assumptions) == 0 {
		return t.open
	}
	if r, ok := t.bySuffix[f.suffix]; ok {
		return r
	}
	t.suppose(f)
	key := t.answerAll()
	r, ok := t.byAnswers[string(key)]
	if !ok {
		r = t.readSorted()
		t.byAnswers[string(key)] = r
	}
	t.bySuffix[f.suffix] = r
	return r
}

// answerAll returns the answers to the assumptions in the present future, as a key.
func (t *tail) answerAll() []byte {
	t.key = t.key[:0]
	for _, q := range t.assumptions {
		t.answers = t.verdict(t.answers[:0], q)
		t.key = appendKey(t.key, t.answers)
		if q.part.Role == prefix.Bind { // whose answer does not say which parsers it goes on with
			t.key = append(t.key, t.suffix...)
		}
	}
	return t.key
}

// confirms reports whether an offer still stands once it has been typed, or for a
// class, once some character that it begins with has.
func (t *tail) confirms(s *offer) bool {
	stands := func(suffix string) bool {
		then := t.in(future{suffix: suffix}).offers
		return isAmong(s, then) || t.opensMore(then)
	}
	switch {
	case len(t.assumptions) == 0 || t.tokens != nil:
		return true
	case s.Text != "":
		return s.untyped == "" || stands(s.untyped)
	case s.Start < len(t.text):
		return true
	}
	samples, known := t.samples[s.node]
	if !known {
		samples = prefix.Samples(s.node)
		if !s.linked {
			t.samples[s.node] = samples
		}
	}
	return len(samples) == 0 || slices.ContainsFunc(samples, stands)
}

func isAmong(s *offer, sorted []*offer) bool {
	_, found := slices.BinarySearchFunc(sorted, s, func(a, b *offer) int { return compareSuggestions(&a.Suggestion, &b.Suggestion) })
	return found
}

// opensMore reports whether a future has offers that the open reading lacks. It has then decided
// a Bind that only looks at it, as through Peek, and what comes after the Bind may take it.
func (t *tail) opensMore(offers []*offer) bool {
	return slices.ContainsFunc(t.assumptions, func(q question) bool { return q.part.Role == prefix.Bind }) &&
		slices.ContainsFunc(offers, func(s *offer) bool { return !isAmong(s, t.open.offers) })
}
