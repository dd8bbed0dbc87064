package explore

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// Search looks for a shortest sentence that has more than one parse, or for a
// proof that there is none. To reach a limit, or the end of ctx, is no error:
// the outcome is then the best so far. Errors are those of runs of the parser.
//
// It does not list sentences, but looks for the shortest text that some rule
// reads in two ways, and puts that in the rule's shortest context. Only where
// the parser refuses what that finds does it go on to try sentences one by one.
func (l *Language[I, T]) Search(ctx context.Context, opts SearchOptions) (Outcome[I, T], error) {
	s := &search[I, T]{Language: l, ctx: ctx, SearchOptions: opts.withDefaults(ctx), r: rand.New(rand.NewPCG(1, 1)),
		outcome: Outcome[I, T]{Verdict: Unknown, Checked: -1, Unseen: l.Unseen()}, unconfirmed: cfg.Infinite}
	s.run()
	if s.err == nil && s.found() {
		if l.tidy() {
			s.tidySentence()
		}
		s.describe()
	}
	if s.err != nil {
		return Outcome[I, T]{Verdict: Unknown, Checked: -1}, s.err
	}
	return s.outcome, nil
}

func (o SearchOptions) withDefaults(ctx context.Context) SearchOptions {
	if o.MaxLength <= 0 || o.MaxLength >= cfg.MaxSentence {
		o.MaxLength = cfg.MaxSentence - 1
	}
	if _, timed := ctx.Deadline(); o.MaxSteps <= 0 && timed {
		o.MaxSteps = math.MaxInt
	} else if o.MaxSteps <= 0 {
		o.MaxSteps = 20_000_000
	}
	if o.MaxMemory <= 0 {
		o.MaxMemory = 1 << 30
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	return o
}

// A search is the state of one call of [Language.Search].
type search[I, T any] struct {
	*Language[I, T]
	SearchOptions
	ctx context.Context
	r   *rand.Rand
	err error

	outcome     Outcome[I, T]
	unconfirmed int // the length of the shortest witness that the parser did not confirm
	steps       int
	memory      int
	settled     bool // there is nothing more to look for
	outOfMemory bool // a strategy has been dropped for its memory
}

const (
	// stepsPerTurn is the steps that a strategy takes at a time: about a millisecond.
	stepsPerTurn = 4096

	// stepsForLR is enough for the LR(1) automaton of a programming language.
	stepsForLR = 2_000_000
)

// run gives turns to the strategies, until one settles the question.
func (s *search[I, T]) run() {
	if _, known := s.try(nil); known {
		s.markChecked(0)
	}
	if !s.view.Partial && s.view.Min[s.view.Start.Symbol] == cfg.Infinite {
		s.prove("the grammar has no sentence")
		return
	}
	if !s.found() && !s.view.Partial && lr.Deterministic(s.ctx, s.view.Lengths, min(stepsForLR, s.MaxSteps)) {
		s.prove("the grammar is LR(1)")
		return
	}
	if g := s.view.OverTokens(); g != nil && !s.found() && lr.Deterministic(s.ctx, cfg.Measure(g), min(stepsForLR, s.MaxSteps)) {
		s.prove("the grammar of the tokens is LR(1)")
		return
	}
	if graph.FindWhole(typed.Parser[I, T](s.parser).Node(), true) != nil {
		s.prove("the grammar's LALR(1) table has no conflict that its precedence does not settle")
		return
	}
	s.outcome.Stopped = s.limit(1)
	if s.outcome.Shortest || s.outcome.Stopped != "" {
		return
	}
	strategies, stop := s.strategies()
	defer stop()
	for s.err == nil && !s.settled && !s.outcome.Shortest {
		s.outcome.Stopped = s.limit(len(strategies))
		if s.outcome.Stopped != "" {
			return
		}
		strategies = slices.DeleteFunc(strategies, func(advance strategy) bool { return !s.settled && !advance() })
	}
}

// limit returns what stops the search short of its goal, if anything does.
func (s *search[I, T]) limit(strategies int) string {
	switch {
	case s.outcome.Shortest:
		return ""
	case s.outcome.Checked >= s.MaxLength:
		return "MaxLength"
	case s.ctx.Err() != nil:
		return "context"
	case s.steps >= s.MaxSteps:
		return "MaxSteps"
	case strategies > 0:
		return ""
	case s.outOfMemory:
		return "MaxMemory"
	}
	return "unseen"
}

func (s *search[I, T]) found() bool { return s.outcome.Verdict == Ambiguous }

// lengthBound returns a length that any sentence of interest is shorter than.
func (s *search[I, T]) lengthBound() int {
	if s.found() {
		return s.outcome.Length
	}
	return s.MaxLength + 1
}

// markChecked records that each sentence up to length has been accounted for.
func (s *search[I, T]) markChecked(length int) {
	o := &s.outcome
	length = min(length, s.lengthBound()-1)
	if length > o.Checked {
		o.Checked = length
		s.report()
	}
	o.Shortest = s.found() && o.Checked == o.Length-1
}

func (s *search[I, T]) report() {
	if !s.found() {
		s.Progress(s.outcome.Checked, -1)
	} else {
		s.Progress(s.outcome.Checked, s.outcome.Length)
	}
}

// prove ends the search. No proof is claimed of a parser that has filters,
// since it would be about another parser: the one without them.
func (s *search[I, T]) prove(proof string) {
	s.settled = true
	if s.view.Filters {
		s.outcome.Stopped = "unseen"
	} else {
		s.outcome.Verdict, s.outcome.Proof = Unambiguous, proof
	}
}

var one = big.NewInt(1)

// try has the parser count the parses of codes, and keeps them as the outcome
// if there are several. It must be shorter than the outcome so far.
func (s *search[I, T]) try(codes []rune) (ambiguous, known bool) {
	s.steps += 20 + 10*len(codes)
	count, finite, err := s.count(s.ctx, codes)
	if _, faulty := errors.AsType[*nd.GrammarError](err); faulty {
		s.err = err
	}
	if limit, ok := errors.AsType[*nd.LimitError](err); ok {
		s.noteSkipped(limit)
	}
	if err != nil {
		_, refused := errors.AsType[*nd.SyntaxError](err)
		return false, refused
	}
	if finite && count.Cmp(one) <= 0 {
		return false, true
	}
	o := &s.outcome
	o.Verdict, o.Sentence, o.Length, o.Cyclic = Ambiguous, s.view.Write(codes), len(codes), !finite
	s.report()
	s.markChecked(o.Checked)
	return true, true
}

func (s *search[I, T]) count(ctx context.Context, codes []rune) (count *big.Int, finite bool, err error) {
	sentence := s.view.Write(codes)
	defer addInputToPanic(sentence)
	forest, err := s.recogniser.Forest(sentence, terse, nd.Context(ctx), nd.MaxSteps(stepsPerCandidate), nd.MaxMemory(s.MaxMemory))
	if err != nil {
		return nil, false, err
	}
	count, finite = forest.Count()
	return count, finite, nil
}

// noteSkipped notes that a sentence was too much for the parser.
func (s *search[I, T]) noteSkipped(limit *nd.LimitError) {
	what := fmt.Sprintf("sentences on which the parser needs more than %d steps", limit.Max)
	if limit.Limit == "MaxMemory" {
		s.outOfMemory, what = true, fmt.Sprintf("sentences on which the parser needs more than %d bytes", limit.Max)
	}
	if !slices.Contains(s.outcome.Unseen, what) {
		s.outcome.Unseen = append(s.outcome.Unseen, what)
	}
}

// shrink makes the outcome's sentence as short as small edits can.
func (s *search[I, T]) shrink() {
	for shrunk := true; shrunk && !s.outcome.Shortest; {
		codes, _ := s.view.Read(s.outcome.Sentence)
		shrunk = false
		for edited := range s.edits(codes) {
			if len(edited) == len(codes) || s.limit(1) != "" {
				return
			}
			shrunk, _ = s.try(edited)
			if shrunk {
				break
			}
		}
	}
}

// describe fills in the parses of the outcome's sentence.
func (s *search[I, T]) describe() {
	o := &s.outcome
	defer addInputToPanic(o.Sentence)
	forest, err := s.parser.Forest(o.Sentence, nd.MaxSteps(10*stepsPerCandidate), nd.MaxMemory(s.MaxMemory)) // the context may have ended
	if err != nil {
		s.err = err
		return
	}
	for parse, err := range forest.All() {
		if err != nil {
			s.err = err
			return
		}
		o.Parses = append(o.Parses, parse)
		if len(o.Parses) == 2 {
			break
		}
	}
	o.Ambiguities, s.err = forest.Ambiguities()
}
