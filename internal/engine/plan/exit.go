package plan

// An Exit says what may follow a Bind or an Extern. The plan that such a node
// calls is shared by all callers and cannot know that, so a run works it out.
type Exit struct {
	within Look // what may follow within the node's own plan
	last   bool // and so may whatever follows that plan
}

// afterPlan stands for what follows the plan, while its exits are being found.
var afterPlan = Only(Wild)

func (p *Plan) findExits(order []*Node) {
	if !p.HasBinds && !p.Template {
		return
	}
	var follows []Look
	for _, n := range p.Slotted {
		if n.Kind != Bind && n.Kind != Extern {
			continue
		}
		if follows == nil {
			follows = make([]Look, len(p.Nodes))
			p.spreadFollows(order, Look{Set: afterPlan}, func(n *Node) *Look { return &follows[n.ID] })
		}
		follow := follows[n.ID]
		n.Exit = &Exit{Look{follow.Minus(afterPlan), follow.Blank}, follow.Has(Wild)}
	}
}

// Follow returns what may follow the node, if outer may follow its plan. Nil
// stands for Anything.
func (e *Exit) Follow(outer *Look) *Look {
	switch {
	case !e.last:
		return &e.within
	case outer == nil:
		return nil
	}
	follow := *outer
	if e.within.Blank != nil {
		follow = follow.past(e.within.Blank)
	}
	follow = follow.Or(e.within)
	if follow == *outer {
		return outer
	}
	return new(follow)
}
