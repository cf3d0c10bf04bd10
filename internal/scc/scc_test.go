package scc

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func reachable(edges [][]int, from ...int) []int {
	found := slices.Clone(from)
	for i := 0; i < len(found); i++ {
		for _, next := range edges[found[i]] {
			if !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return found
}

func TestComponentsAreTheNodesThatReachEachOtherSuccessorsFirst(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		edges := make([][]int, 2+random.IntN(8))
		for range random.IntN(2 * len(edges)) {
			from := random.IntN(len(edges))
			edges[from] = append(edges[from], random.IntN(len(edges)))
		}
		components := Find([]int{0, 1}, func(n int) []int { return edges[n] })
		nodes := slices.Sorted(slices.Values(slices.Concat(components...)))
		if !slices.Equal(nodes, slices.Sorted(slices.Values(reachable(edges, 0, 1)))) {
			t.Fatalf("%v: the components %v are not what the roots lead to", edges, components)
		}
		index := func(n int) int {
			return slices.IndexFunc(components, func(c []int) bool { return slices.Contains(c, n) })
		}
		for _, a := range nodes {
			for _, b := range nodes {
				leads := slices.Contains(reachable(edges, a), b)
				if leads && index(a) < index(b) || !leads && index(a) == index(b) {
					t.Fatalf("%v: the components %v misplace %d and %d", edges, components, a, b)
				}
			}
		}
	}
}
