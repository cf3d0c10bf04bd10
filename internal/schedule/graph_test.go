package schedule

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
)

func randomEdges(random *rand.Rand) []Edges {
	edges := make([]Edges, 1+random.IntN(12))
	for f := range edges {
		for range random.IntN(3) {
			edges[f].Calls = append(edges[f].Calls, random.IntN(len(edges)))
		}
		for range random.IntN(2) {
			edges[f].Mentions = append(edges[f].Mentions, random.IntN(len(edges)))
		}
	}
	return edges
}

// leadsTo returns the functions at the end of one or more edges from f.
func leadsTo(edges []Edges, f int, mentions bool) map[int]bool {
	found := map[int]bool{}
	for queue := []int{f}; len(queue) > 0; queue = queue[1:] {
		next := edges[queue[0]].Calls
		if mentions {
			next = slices.Concat(next, edges[queue[0]].Mentions)
		}
		for _, g := range next {
			if !found[g] {
				found[g], queue = true, append(queue, g)
			}
		}
	}
	return found
}

func TestAComponentSeesItsCalleesAndNothingUnfinished(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		edges := randomEdges(random)
		graph, runs := New(edges, []int{0}), make([]atomic.Int32, len(edges))
		graph.Run(t.Context(), 3, func(i int) {
			c, before := graph.Components[i], graph.Before(i)
			f := c.Members[0]
			callees := leadsTo(edges, f, false)
			for g := range edges {
				together := g == f || callees[g] && leadsTo(edges, g, false)[f]
				needed := callees[g] && !together || slices.Contains(edges[f].Mentions, g) && !leadsTo(edges, g, true)[f]
				if together != slices.Contains(c.Members, g) || c.Recursive != callees[f] || needed && !before(g) || before(g) && runs[g].Load() == 0 {
					t.Errorf("in %v, the component %+v is wrong about %d", edges, c, g)
				}
			}
			for _, member := range c.Members {
				runs[member].Add(1)
			}
		})
		for f := range edges {
			if reached, n := f == 0 || leadsTo(edges, 0, true)[f], runs[f].Load(); n > 1 || reached != (n == 1) {
				t.Errorf("in %v, %d is run %d times", edges, f, n)
			}
		}
	}
}

func TestCancellingStartsNoMoreWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	started := 0
	New([]Edges{{Calls: []int{1}}, {Calls: []int{2}}, {}}, []int{0}).Run(ctx, 2, func(int) {
		started++
		cancel()
	})
	if started != 1 {
		t.Errorf("%d components were started", started)
	}
}
