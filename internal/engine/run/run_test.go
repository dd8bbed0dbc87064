package run_test

import (
	"errors"
	"fmt"
	"maps"
	"testing"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

func stateOn(text string) *run.State {
	s := &run.State{Horizon: len(text), Beyond: plan.EndSymbol}
	s.Input.Text = text
	return s
}

// A match notes whether more input could have changed its outcome.
func ExampleState_Match() {
	for _, text := range []string{"true", "trap", "tr"} {
		s := stateOn(text)
		end := s.Match(&plan.Node{Kind: plan.Literal, Text: "true"}, nil, 0, 0)
		fmt.Println(text, end, s.Input.SawEnd)
	}
	// Output:
	// true 4 false
	// trap -1 false
	// tr -1 true
}

// Of two refusals that end at one place, the one with a reason is reported.
func ExampleState_Refuse() {
	s, check := stateOn("300"), &plan.Node{Kind: plan.Check}
	s.Refuse(check, 0, 2, errors.New("too small"))
	s.Refuse(check, 0, 3, errors.New("too large"))
	s.Refuse(check, 1, 3, run.ErrFiltered)
	r := s.Failure.Refusal
	fmt.Println(r.Start, r.End, r.Err)
	// Output: 0 3 too large
}

func TestALookIsPastBlanksAndItsFailureToo(t *testing.T) {
	blank := new(plan.Blank)
	blank.Plain[' '] = true
	s, n := stateOn("a  b"), new(plan.Node)
	if !s.Allows(&plan.Look{Set: plan.Only('b'), Blank: blank}, n, 1) || s.Failure.Furthest != 0 {
		t.Errorf("b is not seen, and the failure is at %d", s.Failure.Furthest)
	}
	if s.Allows(&plan.Look{Set: plan.Only('c'), Blank: blank}, n, 1) || s.Failure.Furthest != 3 {
		t.Errorf("c is seen, or the failure is at %d", s.Failure.Furthest)
	}
}

func TestOnlyTheFurthestNamesAreExpected(t *testing.T) {
	s := stateOn("abc")
	s.Horizon, s.Beyond = 1, plan.Wild
	var leaves []*plan.Node
	for i, pos := range []int{0, 1, 2, 1, 2} {
		leaves = append(leaves, &plan.Node{Kind: plan.Expect})
		s.Match(leaves[i], nil, pos, 0)
	}
	if f := s.Failure; f.Place() != 2 || !maps.Equal(f.Tried, map[*plan.Node]bool{leaves[2]: true, leaves[4]: true}) {
		t.Errorf("got %+v", f)
	}
}
