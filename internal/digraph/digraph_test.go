package digraph

import (
	"slices"
	"testing"
)

func itself(n int32) int32 { return n }

func TestEveryGraphOfFourNodes(t *testing.T) {
	nodes := []int32{0, 1, 2, 3}
	for bits := range 1 << 16 {
		var edges [4][]int32
		var reaches [4][4]bool // by one edge or more
		for i := range int32(16) {
			reaches[i/4][i%4] = bits>>i&1 == 1
			if reaches[i/4][i%4] {
				edges[i/4] = append(edges[i/4], i%4)
			}
		}
		for _, via := range nodes {
			for i := range 16 {
				reaches[i/4][i%4] = reaches[i/4][i%4] || reaches[i/4][via] && reaches[via][i%4]
			}
		}
		var seen []int32
		Components(nodes, itself, func(n int32) []int32 { return edges[n] }, func(members []int32, cyclic bool) {
			seen = append(seen, members...)
			first := members[0]
			for _, n := range nodes {
				together := n == first || reaches[first][n] && reaches[n][first]
				if together != slices.Contains(members, n) || reaches[first][n] && !slices.Contains(seen, n) || cyclic != reaches[first][first] {
					t.Fatalf("%v: got %v, cyclic %v, which makes %v", edges, members, cyclic, seen)
				}
			}
		})
		slices.Sort(seen)
		if !slices.Equal(seen, nodes) {
			t.Fatalf("%v: the components hold %v", edges, seen)
		}
	}
}
