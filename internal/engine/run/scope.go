package run

import (
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
)

// A Scope is a Bind or other node that is in progress and has to be watched:
// if it is entered again at the same position, it would be for ever.
type Scope struct {
	Parent *Scope
	Node   *plan.Node
	Source *graph.Node // what fills the node's slot, if it has one
	Root   *plan.Node  // of what it goes on with
	Pos    int
}

// maxScopeSearch bounds the work of Check. A longer loop meets the depth limit.
const maxScopeSearch = 256

// Check stops the run if s repeats one of its ancestors.
func (s *Scope) Check() {
	outer := s.Parent
	for i := 0; outer != nil && outer.Pos == s.Pos && i < maxScopeSearch; outer, i = outer.Parent, i+1 {
		if s.repeats(outer) {
			meter.Stop(s.loopError(outer))
		}
	}
}

func (s *Scope) repeats(outer *Scope) bool {
	if s.Source == nil {
		return s.Node == outer.Node
	}
	return s.Source == outer.Source && s.Node.Kind == outer.Node.Kind
}

func (s *Scope) loopError(repeated *Scope) error {
	var rules []string
	culprit := s.Node
	for ; s != repeated; s = s.Parent {
		if s.Node.Kind == plan.Bind {
			culprit = s.Node
		}
		if s.Node.WatchedLoop != nil {
			rules = append(rules, s.Node.WatchedLoop.Rules()...)
		}
		if s.Root.Kind == plan.Rule && s.Root.Source != nil && s.Source != nil {
			rules = append(rules, s.Root.Text)
		}
		if s.Node.Kind == plan.Bind && s.Node.Within != nil {
			rules = append(rules, s.Node.Within.Text)
		}
		if s.Source != nil && s.Source.Kind == graph.Rule {
			rules = append(rules, s.Source.Text)
		}
	}
	return plan.LoopError(culprit, rules)
}
