// Package digraph finds the strongly connected components of a directed graph.
package digraph

// Components calls found with each component, after those that it leads to, and
// says whether it has a cycle. The slice is valid only during the call. The
// index of nodes[i] is i.
//
// It is Tarjan's algorithm on an explicit stack, since a path may be as long as
// the graph is large.
func Components[N any](nodes []N, index func(N) int32, edges func(N) []N, found func(members []N, cyclic bool)) {
	type visit struct {
		todo      []N
		node      int32
		number    int32
		opened    int32 // its place in open
		selfCycle bool
	}
	const finished = 1<<31 - 1
	var (
		path  []visit
		open  []N
		count int32
	)
	low := make([]int32, len(nodes)) // 0 until visited
	enter := func(i int32) {
		count++
		low[i] = count
		path = append(path, visit{todo: edges(nodes[i]), node: i, number: count, opened: int32(len(open))})
		open = append(open, nodes[i])
	}
	for root := range nodes {
		if low[root] == 0 {
			enter(int32(root))
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			if len(v.todo) > 0 {
				if next := index(v.todo[0]); low[next] == 0 {
					enter(next)
				} else {
					low[v.node] = min(low[v.node], low[next])
					v.todo, v.selfCycle = v.todo[1:], v.selfCycle || next == v.node
				}
				continue
			}
			path = path[:len(path)-1]
			if low[v.node] == v.number {
				members := open[v.opened:]
				open = open[:v.opened]
				for _, member := range members {
					low[index(member)] = finished
				}
				found(members, len(members) > 1 || v.selfCycle)
			}
		}
	}
}
