// Package schedule orders work bottom-up over a call graph, and spreads it
// over workers.
//
// A [Graph] groups functions that call each other into components, and runs
// each component after all that it leads to. What a component may see of the
// others is decided by the graph alone, through [Before], and never by which
// worker happened to be first.
package schedule

import (
	"context"
	"slices"
	"sync"

	"github.com/antiframe/antiframe/internal/scc"
)

// Edges lead from one function to others, which are known by their indexes.
type Edges struct {
	// Calls must be finished first, or else share the function's component.
	Calls []int
	// Mentions are finished first unless they lead back to the function.
	Mentions []int
}

// A Component is functions that call each other, or one function.
type Component struct {
	Members   []int
	Recursive bool
	needs     []int
}

// A Graph is the part of a call graph that some roots lead to.
type Graph struct {
	// Components come after those that they need.
	Components  []Component
	componentOf []int // -1 for a function that no root leads to
}

// New returns the graph of the functions that roots lead to.
func New(edges []Edges, roots []int) *Graph {
	_, tangleOf := components(len(edges), roots, func(f int) []int {
		return slices.Concat(edges[f].Calls, edges[f].Mentions)
	})
	var reached []int
	needs := make([][]int, len(edges))
	for f, tangle := range tangleOf {
		if tangle >= 0 {
			mentions := slices.DeleteFunc(slices.Clone(edges[f].Mentions), func(g int) bool { return tangleOf[g] == tangle })
			reached, needs[f] = append(reached, f), append(mentions, edges[f].Calls...)
		}
	}
	groups, componentOf := components(len(edges), reached, func(f int) []int { return needs[f] })
	graph := &Graph{make([]Component, len(groups)), componentOf}
	for i, members := range groups {
		c := &graph.Components[i]
		c.Members = members
		for _, f := range members {
			for _, g := range needs[f] {
				if componentOf[g] == i {
					c.Recursive = true
				} else {
					c.needs = append(c.needs, componentOf[g])
				}
			}
		}
		slices.Sort(c.needs)
		c.needs = slices.Compact(c.needs)
	}
	return graph
}

// components returns the strongly connected components that roots lead to, and
// for each node the index of its own, or -1.
func components(size int, roots []int, next func(int) []int) (groups [][]int, groupOf []int) {
	groups, groupOf = scc.Find(roots, next), slices.Repeat([]int{-1}, size)
	for i, group := range groups {
		for _, member := range group {
			groupOf[member] = i
		}
	}
	return groups, groupOf
}

// Run calls work once for each component, on at most jobs goroutines, and
// never before the components that it needs are finished. Once ctx is done it
// starts no more.
func (g *Graph) Run(ctx context.Context, jobs int, work func(component int)) {
	ready := make(chan int, len(g.Components))
	waiting := make([]int, len(g.Components))
	users := make([][]int, len(g.Components))
	for i, c := range g.Components {
		for _, need := range c.needs {
			users[need] = append(users[need], i)
		}
		if waiting[i] = len(c.needs); waiting[i] == 0 {
			ready <- i
		}
	}
	var mutex sync.Mutex
	Each(context.WithoutCancel(ctx), jobs, len(g.Components), func(int) {
		i := <-ready
		if ctx.Err() == nil {
			work(i)
		}
		mutex.Lock()
		defer mutex.Unlock()
		for _, user := range users[i] {
			if waiting[user]--; waiting[user] == 0 {
				ready <- user
			}
		}
	})
}

// Before returns a test for the functions that are certain to be finished when
// a component starts. The test is for one goroutine.
func (g *Graph) Before(component int) func(function int) bool {
	// Nearly every question is about a callee, so the search goes breadth
	// first, and only as far as the questions so far have needed.
	found, queue := map[int]bool{}, []int{component}
	return func(function int) bool {
		wanted := g.componentOf[function]
		for 0 <= wanted && wanted < component && !found[wanted] && len(queue) > 0 {
			for _, need := range g.Components[queue[0]].needs {
				if !found[need] {
					found[need], queue = true, append(queue, need)
				}
			}
			queue = queue[1:]
		}
		return found[wanted]
	}
}
