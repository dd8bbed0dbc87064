package grammar

import (
	"github.com/ambi/ambi/grammar/internal/lexer"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/text/automaton"
)

// differences returns the alternatives of a token as automata, if each has the form
// (A - B - …) &C with A and B regular, and one has an exception or a C. XQuery gives
// its comments so. A run of such a rule would test each prefix of a match afresh.
func (s *speller) differences(r *rule) (arms []lexer.Difference) {
	needed := false
	for _, e := range r.alternatives {
		var arm lexer.Difference
		if parts := e.Parts(syntax.Seq); len(parts) == 2 && parts[1].Kind == syntax.Peek {
			e, arm.Next = parts[0], s.compiler.expr(r.file, parts[1].Kids[0]).node
			s.compiler.finish()
		}
		exceptions := []*syntax.Expr{syntax.New(syntax.Class)} // which matches nothing
		for ; e.Kind == syntax.Except; e = e.Kids[0] {
			exceptions = append(exceptions, e.Kids[1])
		}
		kept, excluded := s.patternOf(r.file, e).exact(), s.patternOf(r.file, syntax.New(syntax.Alt, exceptions...)).exact()
		if kept == nil || excluded == nil {
			return nil
		}
		var err error
		arm.Automaton, err = automaton.Subtract(kept.Source, excluded.Source)
		if err != nil {
			return nil
		}
		arms, needed = append(arms, arm), needed || arm.Next != nil || len(exceptions) > 1
	}
	if !needed {
		return nil
	}
	return arms
}
