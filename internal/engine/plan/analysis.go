package plan

import "slices"

// Each analysis here is a fixed point: it revisits a node whenever something
// that the node depends on has changed.

// parentIndex lists the parents of every node, in one array.
type parentIndex struct {
	from []int32 // by ID, where its parents begin in list
	list []*Node
}

func (p *Plan) parents() parentIndex {
	x := parentIndex{from: make([]int32, len(p.Nodes)+1)}
	var total int32
	for i, n := range p.Nodes {
		total += n.Uses
		x.from[i] = total
	}
	x.from[len(p.Nodes)] = total
	x.list = make([]*Node, total)
	for _, n := range p.Nodes {
		for _, kid := range n.Kids {
			x.from[kid.ID]--
			x.list[x.from[kid.ID]] = n
		}
	}
	return x
}

func (x parentIndex) of(n *Node) []*Node { return x.list[x.from[n.ID]:x.from[n.ID+1]] }

// kidsFirst returns the nodes, each after its kids as far as recursion allows.
func (p *Plan) kidsFirst() []*Node {
	type visit struct {
		node *Node
		done int // kids
	}
	order, seen := make([]*Node, 0, len(p.Nodes)), make([]bool, len(p.Nodes))
	var path []visit
	for _, root := range slices.Concat([]*Node{p.Root}, p.Nodes) {
		if !seen[root.ID] {
			seen[root.ID], path = true, append(path, visit{node: root})
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			if v.done == len(v.node.Kids) {
				order, path = append(order, v.node), path[:len(path)-1]
				continue
			}
			kid := v.node.Kids[v.done]
			v.done++
			if !seen[kid.ID] {
				seen[kid.ID], path = true, append(path, visit{node: kid})
			}
		}
	}
	return order
}

// fixedPoint visits the nodes in order, and again each time that a visit asks for it.
func fixedPoint(order []*Node, visit func(n *Node, again func(*Node))) {
	settled := make([]bool, len(order))
	var later []*Node
	again := func(n *Node) {
		if settled[n.ID] {
			settled[n.ID], later = false, append(later, n)
		}
	}
	for ; len(order) > 0; order, later = later, nil {
		for _, n := range order {
			settled[n.ID] = true
			visit(n, again)
		}
	}
}

// firstInfo is what findFirsts works out for a node.
type firstInfo struct {
	first                              Look
	nullable, surelyNullable, passable bool
}

func (n *Node) firstInfo() firstInfo {
	return firstInfo{n.First, n.Nullable, n.surelyNullable, n.Passable}
}

// findFirsts sets First, Nullable and Passable. They begin empty and false, and only grow.
func (p *Plan) findFirsts(parents parentIndex, order []*Node) {
	fixedPoint(order, func(n *Node, again func(*Node)) {
		if o := n.firstInfoFromKids(); o != n.firstInfo() {
			n.First, n.Nullable, n.surelyNullable, n.Passable = o.first, o.nullable, o.surelyNullable, o.passable
			for _, parent := range parents.of(n) {
				again(parent)
			}
		}
	})
}

func (n *Node) firstInfoFromKids() firstInfo {
	switch n.Kind {
	case Fail, Literal, Char, Scan, Extern:
		return n.firstInfo()
	case Expect: // any symbol will do: an empty Look forgets the blanks before the place to blame
		return firstInfo{Look{Only(0xff), n.Mode.Blank}, true, true, true}
	case Empty, Mark, Log, GateIn, GateOut, Skip, Tight, Not, Get:
		return firstInfo{nullable: true, surelyNullable: true, passable: true}
	case End:
		return firstInfo{first: n.First, nullable: true, surelyNullable: true}
	case Alt, Fork:
		var o firstInfo
		for _, kid := range n.Kids {
			o = firstInfo{o.first.Or(kid.First), o.nullable || kid.Nullable, o.surelyNullable || kid.surelyNullable, o.passable || kid.Passable}
		}
		return o
	case Spaced:
		o := n.Kids[2].firstInfo()
		o.first = o.first.past(n.Mode.Blank)
		return o
	case Seq:
		a, b := n.Kids[0], n.Kids[1]
		nullable, surely := a.Nullable && b.Nullable, a.surelyNullable && b.surelyNullable
		switch {
		case a.Kind == Skip: // what b begins with, after the blanks
			return firstInfo{b.Ahead(Anything).past(a.Mode.Blank), nullable, surely, false}
		case b.Kind == Skip: // what follows is seen only after the blanks
			return firstInfo{a.Ahead(Anything), nullable, surely, false}
		}
		return firstInfo{a.Ahead(a.lettingThrough(b.First)), nullable, surely, a.Passable && b.Passable}
	}
	o := n.Kids[0].firstInfo()
	switch n.Kind {
	case Many:
		o.nullable, o.surelyNullable, o.passable = true, true, true
	case Consume:
		o.nullable, o.surelyNullable, o.passable = false, false, false
	case Stay:
		if !o.nullable {
			return firstInfo{}
		}
	case Peek:
		if o != (firstInfo{}) {
			o.nullable, o.surelyNullable = true, true
		}
	case Check:
		o.surelyNullable = o.surelyNullable && n.Updates()
	case Bind:
		o.first, o.surelyNullable = n.Kids[0].Ahead(Anything), false
	}
	return o
}

// lettingThrough returns the symbols of next that may come after n at the same
// place. That is all of them, unless n is a Not of one byte, after the blanks that
// next looks past. So Right(Not(Symbol('-')), Float()) cannot begin with a minus,
// which saves the det calculator a choice point for each operand.
//
// A Look only ever gives up its Blank, so the fixed point of First still grows.
func (n *Node) lettingThrough(next Look) Look {
	not := n.undropped()
	if not.Kind != Not || not.Mode.Wild || next.Blank == nil {
		return next
	}
	kid := not.Kids[0]
	if kid.Kind != Seq || kid.Kids[0].Kind != Skip || kid.Kids[0].Mode.Blank != next.Blank || kid.Kids[1].Kind != Literal {
		return next
	}
	return Look{next.Minus(kid.Kids[1].SucceedsOn(nil)), next.Blank}.normal()
}

// findSingles assumes that every node is Single, and retracts that where a node's
// kind or its kids say otherwise.
func (p *Plan) findSingles(parents parentIndex, order []*Node) {
	for _, n := range p.Nodes {
		n.Single = true
	}
	fixedPoint(order, func(n *Node, again func(*Node)) {
		if n.Single && !n.singleFromKids() {
			n.Single = false
			for _, parent := range parents.of(n) {
				again(parent)
			}
		}
	})
}

func (n *Node) singleFromKids() bool {
	switch {
	case n.Kind == Determ, n.Kind == Not, n.Kind == Peek, n.Kind == Extern && n.Unit.Root.Single:
		return true
	case n.Kind == Many, n.Merges(), n.Kind == Bind, n.Kind == Extern, n.Kind == Alt && len(n.Kids) > 1, n.Loop != nil:
		return false
	}
	for _, kid := range n.Kids {
		if !kid.Single {
			return false
		}
	}
	return true
}

// spreadFollows works out what may follow each node if last may follow the
// root, into the places that follow gives.
func (p *Plan) spreadFollows(order []*Node, last Look, follow func(*Node) *Look) {
	*follow(p.Root) = last
	fixedPoint(order, func(n *Node, again func(*Node)) {
		for i, kid := range n.Kids {
			known := follow(kid)
			if wider := known.Or(n.FollowOfKid(i, *follow(n))); wider != *known {
				*known = wider
				again(kid)
			}
		}
	})
}

// findFollows sets Follow, and Outside for the nodes that are in a Loop.
func (p *Plan) findFollows(order []*Node, last Look) {
	p.spreadFollows(order, last, func(n *Node) *Look { return &n.Follow })
	p.Root.Outside = Anything
	for _, n := range p.Nodes {
		for i, kid := range n.Kids {
			if kid.Loop != nil && (kid.Loop != n.Loop || n.Kind == Seq && i == 1) {
				kid.Outside = kid.Outside.Or(n.FollowOfKid(i, n.Follow))
			}
		}
	}
}

// FollowOfKid returns what may follow the i-th kid, if follow may follow n.
func (n *Node) FollowOfKid(i int, follow Look) Look {
	switch {
	case n.Kind == Seq && i == 0 && n.Kids[1].Kind == Skip:
		return follow.past(n.Kids[1].Mode.Blank)
	case n.Kind == Seq && i == 0:
		return n.Kids[1].Ahead(follow)
	case n.Kind == Spaced && n.Nullable && follow.Blank != n.Mode.Blank && follow != Look{}:
		return Anything // an empty result ends after the blanks, and follow does not look there
	case n.Kind == Many:
		return n.Kids[0].First.Or(follow)
	case n.barsLeftRecursion() && !n.Updates() && n.Kind != Merge:
		// Pruning by what comes later would change which result is the first,
		// and what comes after a Bind's kid is unknown.
		return Anything
	}
	return follow
}
