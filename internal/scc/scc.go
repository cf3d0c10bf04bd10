// Package scc finds the strongly connected components of a graph, by Tarjan's
// algorithm. They are the cycles of a call graph, and the loops of a function.
package scc

import (
	"math"
	"slices"
)

// Find returns the components that the roots lead to, each after all those that
// it leads to. A component lists its nodes in the order of a depth-first search.
func Find[N comparable](roots []N, successors func(N) []N) (components [][]N) {
	const done = math.MaxInt
	position := make(map[N]int, len(roots)) // on the stack, or done
	var stack []N
	// visit returns the lowest position on the stack that a node leads to.
	var visit func(N) int
	visit = func(node N) int {
		if at, seen := position[node]; seen {
			return at
		}
		own := len(stack)
		position[node], stack = own, append(stack, node)
		lowest := own
		for _, next := range successors(node) {
			lowest = min(lowest, visit(next))
		}
		if lowest < own {
			return lowest
		}
		for _, member := range stack[own:] {
			position[member] = done
		}
		components, stack = append(components, slices.Clone(stack[own:])), stack[:own]
		return done
	}
	for _, root := range roots {
		visit(root)
	}
	return components
}
