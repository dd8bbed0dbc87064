package explore

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/explore/internal/equivalence"
	"github.com/ambi/ambi/explore/internal/view"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// The verdicts of a comparison are these and Unknown.
const (
	Different Verdict = "different" // the parsers have confirmed a sentence
	Same      Verdict = "same"      // there is a proof
)

// A Comparison is what [Compare] has found.
type Comparison[I any] struct {
	Verdict Verdict

	// Checked is a length up to which there is no difference, or -1 if there is none.
	Checked int

	// If the verdict is Different: the sentence, its length, and whether no shorter one would do.
	Sentence I
	Length   int
	Shortest bool
	// OnlyIn is the language that has the sentence, 1 or 2, and Refusal is where the other
	// gives up. They are 0 and nil if both have it, and only its values differ.
	OnlyIn  int
	Refusal *nd.SyntaxError

	// Proof says why the sentences are the same, if that is known.
	Proof string

	// Stopped and Unseen are as in an [Outcome].
	Stopped string
	Unseen  []string
}

// Compare looks for a shortest sentence that only one of two languages has, or for a proof that
// there is none. Limits and errors are as for [Language.Search]. Once it has a sentence, it looks for
// a shorter one for a second or so.
//
// It lines up the rules of the two, and tries the sentences that use a rule which the other
// lacks, so a difference is found however long the first sentence with it is.
func Compare[I, T, U any](ctx context.Context, a *Language[I, T], b *Language[I, U], opts SearchOptions) (Comparison[I], error) {
	return compare(ctx, sideOf(a), sideOf(b), opts, nil)
}

// maxValues is the number of parses that CompareValues looks at.
const maxValues = 100

// CompareValues is [Compare], but a sentence of both also differs unless same is true of the values of
// its first hundred parses by each. Nothing can be proved of a function, so the verdict is
// never Same, and Checked speaks only for the sentences that [Language.Shapes] would give.
func CompareValues[I, T, U any](ctx context.Context, a *Language[I, T], b *Language[I, U], opts SearchOptions, same func([]T, []U) bool) (Comparison[I], error) {
	return compare(ctx, sideOf(a), sideOf(b), opts, func(sentence I, limits []nd.RunOption) (bool, error) {
		x, err := valuesOf(a.parser, sentence, limits)
		y, other := valuesOf(b.parser, sentence, limits)
		err = errors.Join(err, other)
		return err == nil && same(x, y), err
	})
}

func valuesOf[I, T any](p nd.Parser[I, T], sentence I, limits []nd.RunOption) (values []T, err error) {
	defer addInputToPanic(sentence)
	forest, err := p.Forest(sentence, limits...)
	if err != nil {
		return nil, err
	}
	for v, err := range forest.All() {
		if err != nil || len(values) == maxValues {
			return values, err
		}
		values = append(values, v)
	}
	return values, nil
}

// A side is a Language, whatever its values.
type side[I any] struct {
	root    *graph.Node
	view    *view.View[I]
	refusal func(I, ...nd.RunOption) (*nd.SyntaxError, error)
	edits   func([]rune) iter.Seq[[]rune]

	grammar *cfg.Lengths // the view's, in the letters of both
	novel   []equivalence.Novelty
}

func sideOf[I, T any](l *Language[I, T]) *side[I] {
	s := &side[I]{root: typed.Parser[I, T](l.parser).Node(), view: l.view, refusal: l.refusal, edits: l.edits}
	if v := l.view; v.Filters && v.IsText() && !v.Partial {
		s.view = view.Finer[I](s.root)
	}
	return s
}

// A comparer is the state of one comparison.
type comparer[I any] struct {
	SearchOptions
	ctx        context.Context
	sides      [2]*side[I]
	sameValues func(I, []nd.RunOption) (bool, error) // or nil
	letters    []view.Letter
	sameInput  bool // a letter is that for both
	r          *rand.Rand

	Comparison[I]
	err     error
	steps   int
	foundAt int // the steps at the latest sentence
	from    int // the side that has written the sentence
	codes   []rune
}

const (
	stepsForProof   = 20_000_000 // of the prover's own, which are small: about two seconds
	stepsForShorter = 1_500_000
)

func compare[I any](ctx context.Context, a, b *side[I], opts SearchOptions, sameValues func(I, []nd.RunOption) (bool, error)) (Comparison[I], error) {
	c := &comparer[I]{SearchOptions: opts.withDefaults(ctx), ctx: ctx, sides: [2]*side[I]{a, b}, sameValues: sameValues, r: rand.New(rand.NewPCG(1, 1))}
	c.Verdict, c.Checked = Unknown, -1
	c.Unseen = slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.view.Unseen, b.view.Unseen))))
	c.align()
	c.run()
	if c.err == nil && c.OnlyIn != 0 {
		c.Refusal, c.err = c.sides[2-c.OnlyIn].refusal(c.Sentence, nd.MaxSteps(10*stepsPerCandidate), nd.MaxMemory(c.MaxMemory))
	}
	if c.err != nil {
		return Comparison[I]{Verdict: Unknown, Checked: -1}, c.err
	}
	return c.Comparison, nil
}

func (c *comparer[I]) align() {
	c.letters, c.sameInput = view.Join([2]*view.View[I]{c.sides[0].view, c.sides[1].view})
	var both [2]equivalence.Side
	for i, s := range c.sides {
		s.grammar = cfg.Measure(view.Relettered(s.view.Grammar, c.letters, i))
		both[i] = equivalence.Side{Lengths: s.grammar, Names: s.view.Names, End: s.view.End}
	}
	for i, s := range c.sides {
		s.novel = equivalence.Novelties(both[i], both[1-i])
	}
}

func (c *comparer[I]) found() bool { return c.Verdict == Different }

func (c *comparer[I]) run() {
	// Where lexers differ, even no tokens may be many texts.
	if _, known := c.try(0, nil); known && (c.sameInput || !c.sides[0].view.IsLexed() && !c.sides[1].view.IsLexed()) {
		c.markChecked(0)
	}
	aims := [2]*aim[I]{c.newAim(0), c.newAim(1)}
	c.tryShortest(aims)
	c.tryLexers(aims)
	if !c.found() || c.mayBeRegular() {
		c.prove()
	}
	if c.Proof != "" && c.sameValues == nil {
		c.Verdict = Same
		return
	}
	walk, stop := c.newWalk()
	defer stop()
	for c.err == nil && !c.Shortest && c.Verdict != Same {
		c.Stopped = c.limit()
		if c.Stopped != "" {
			return
		}
		for turn := c.steps + stepsPerTurn; c.steps < turn && walk(); {
		}
		for turn := c.steps + stepsPerTurn; c.steps < turn && !c.Shortest && c.Verdict != Same; {
			aims[c.r.IntN(2)].tryAtRandom()
		}
	}
}

// limit returns what stops the comparison short of its goal, if anything does.
func (c *comparer[I]) limit() string {
	switch {
	case c.Checked >= cfg.MaxSentence-1: // there are no more sentences, and only their values are in doubt
		return "unseen"
	case c.Checked >= c.MaxLength:
		return "MaxLength"
	case c.ctx.Err() != nil:
		return "context"
	case c.steps >= c.MaxSteps || c.found() && c.steps >= c.foundAt+stepsForShorter:
		return "MaxSteps"
	}
	return ""
}

// mayBeRegular reports whether the prover might find a shortest sentence.
func (c *comparer[I]) mayBeRegular() bool {
	return !c.Shortest && c.sameValues == nil && c.sides[0].view.Exact && c.sides[1].view.Exact
}

func (c *comparer[I]) prove() {
	exact := view.ExactPair(c.sides[0].root, c.sides[1].root)
	if exact == nil || c.err != nil {
		return
	}
	const proverSteps = 10 // to one of the search
	result, steps := equivalence.Prove(c.ctx, exact.Pair, min(stepsForProof/proverSteps, c.MaxSteps/2)*proverSteps, c.found())
	c.steps, c.Proof = c.steps+steps/proverSteps, result.Proof
	if !result.Regular || !exact.Plain || !c.sameInput || c.sameValues != nil && c.found() {
		return
	}
	for i, s := range c.sides {
		var codes []rune
		for _, letter := range result.Word {
			code, token := exact.Example(letter)
			if token != nil {
				code, _ = s.view.CodeOf(token)
			}
			codes = append(codes, code)
		}
		if s.view.Knows(codes) {
			c.try(i, codes)
		}
	}
	if c.sameValues == nil {
		c.markChecked(len(result.Word) - 1)
	}
}

// lengthBound returns a length that any sentence of interest is shorter than.
func (c *comparer[I]) lengthBound() int {
	if c.found() {
		return c.Length
	}
	return c.MaxLength + 1
}

func (c *comparer[I]) markChecked(length int) {
	length = min(length, c.lengthBound()-1)
	if length > c.Checked {
		c.Checked = length
		c.report()
	}
	c.Shortest = c.found() && c.Checked == c.Length-1
}

func (c *comparer[I]) report() {
	if c.found() {
		c.Progress(c.Checked, c.Length)
	} else {
		c.Progress(c.Checked, -1)
	}
}

// judge has the parsers say whether an input is a difference, and whose sentence it is then.
func (c *comparer[I]) judge(input I, length int) (differs bool, onlyIn int, err error) {
	limits := []nd.RunOption{terse, nd.Context(c.ctx), nd.MaxSteps(stepsPerCandidate), nd.MaxMemory(c.MaxMemory)}
	c.steps += 40 + 10*length
	var accepted [2]bool
	for i, s := range c.sides {
		refusal, err := s.refusal(input, limits...)
		if err != nil {
			return false, 0, err
		}
		accepted[i] = refusal == nil
	}
	switch {
	case accepted[0] != accepted[1]:
		return true, 1 + slices.Index(accepted[:], true), nil
	case accepted[0] && c.sameValues != nil:
		same, err := c.sameValues(input, limits)
		return err == nil && !same, 0, err
	}
	return false, 0, nil
}

// try keeps the codes of one side as the sentence if they are a difference, and shorter than any so far.
func (c *comparer[I]) try(side int, codes []rune) (differs, known bool) {
	if len(codes) >= c.lengthBound() {
		c.steps += 1 + len(codes)
		return false, false
	}
	differs, known = c.tryInput(c.sides[side].view.Write(codes), len(codes))
	if differs {
		c.from, c.codes = side, slices.Clone(codes)
	}
	return differs, known
}

func (c *comparer[I]) tryInput(input I, length int) (differs, known bool) {
	differs, onlyIn, err := c.judge(input, length)
	if _, faulty := errors.AsType[*nd.GrammarError](err); faulty {
		c.err = err
	}
	if differs {
		c.Verdict, c.Sentence, c.Length, c.OnlyIn, c.foundAt = Different, input, length, onlyIn, c.steps
		c.report()
		c.markChecked(c.Checked)
	}
	return differs, err == nil
}

// shrink makes the sentence as short as small edits can.
func (c *comparer[I]) shrink() {
	for shrunk := true; shrunk && !c.Shortest; {
		shrunk = false
		for edited := range c.sides[c.from].edits(c.codes) {
			if len(edited) >= len(c.codes) || c.limit() != "" {
				return
			}
			shrunk, _ = c.try(c.from, edited)
			if shrunk {
				break
			}
		}
	}
}
