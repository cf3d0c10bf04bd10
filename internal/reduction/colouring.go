package reduction

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// An Edge joins two vertices.
type Edge [2]int

// A Graph is an instance of two-round 3-colourability: does every colouring of
// the leaves, the vertices with one edge, extend to a colouring of the whole
// graph in which neighbours differ?
type Graph struct {
	edges  []Edge
	degree map[int]int
}

const mostEdges = 100_000

// NewGraph checks an instance. Its vertices are those that the edges name.
func NewGraph(edges []Edge) (Graph, error) {
	if len(edges) == 0 || len(edges) > mostEdges {
		return Graph{}, fmt.Errorf("a graph needs between 1 and %d edges", mostEdges)
	}
	g, seen := Graph{edges, map[int]int{}}, map[Edge]bool{}
	for _, e := range edges {
		sorted := Edge{min(e[0], e[1]), max(e[0], e[1])}
		if e[0] == e[1] || seen[sorted] || sorted[0] < 0 {
			return Graph{}, fmt.Errorf("the edge %d-%d is a loop, is given twice, or has a negative vertex", e[0], e[1])
		}
		seen[sorted] = true
		g.degree[e[0]]++
		g.degree[e[1]]++
	}
	return g, nil
}

// RandomGraph returns the instance that a seed gives: a cycle of inner
// vertices, a few chords, and each leaf on one of them.
func RandomGraph(seed uint64, vertices, leaves int) (Graph, error) {
	inner := vertices - leaves
	if leaves < 0 || vertices < 3 || inner < 3 || vertices > mostEdges/2 {
		return Graph{}, fmt.Errorf("a random graph needs at least 3 more vertices than leaves, and at most %d", mostEdges/2)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	var edges []Edge
	for leaf := range leaves {
		edges = append(edges, Edge{leaf, leaves + random.IntN(inner)})
	}
	chords := map[Edge]bool{}
	for i := range inner {
		edges = append(edges, Edge{leaves + i, leaves + (i+1)%inner})
		j := random.IntN(inner)
		chord := Edge{leaves + min(i, j), leaves + max(i, j)}
		if apart := chord[1] - chord[0]; apart > 1 && apart < inner-1 && !chords[chord] && random.IntN(3) == 0 {
			edges, chords[chord] = append(edges, chord), true
		}
	}
	return NewGraph(edges)
}

// Query returns the instance as a query of the kind entail (Definition 6.6) or
// biabduce (Definition 5.19).
//
// Each edge has three cells at a fixed address, which the colours of its ends
// and a third number must fill. In entailment a leaf's colour is a free
// variable. In biabduction it is the content of a cell, modulo 3, plus 1.
func (g Graph) Query(kind, name string) (string, error) {
	if kind != "entail" && kind != "biabduce" {
		return "", fmt.Errorf("unknown kind %q: choose entail or biabduce", kind)
	}
	var a, b heap
	for i, e := range g.edges {
		third := b.bind("t%d", i)
		b.fact("1 <= %s <= 3", third)
		a.atom("array(%d, 1, 3)", 4*i)
		for _, colour := range []string{fmt.Sprint("c", e[0]), fmt.Sprint("c", e[1]), third} {
			b.atom("array(%d, %[2]s, %[2]s)", 4*i, colour)
		}
	}
	cell := 4 * len(g.edges)
	for _, v := range slices.Sorted(maps.Keys(g.degree)) {
		b.fact("1 <= c%d <= 3", v)
		switch leaf := g.degree[v] == 1; {
		case !leaf:
			b.bind("c%d", v)
		case kind == "entail":
			a.fact("1 <= c%d <= 3", v)
		default:
			cell++
			content := b.bind("x%d", v)
			a.atom("array(%[1]d, %[1]d)", cell)
			b.atom("%d |-> %s", cell, content)
			b.fact("%s = 3%s + %s - 1", content, b.bind("q%d", v), b.bind("c%d", v))
		}
	}
	verdict := map[string]string{"entail": "valid", "biabduce": "solved"}[kind]
	return query(fmt.Sprintf("The graph %s: %s if every colouring of its leaves extends.", g, verdict), kind, name, a, b), nil
}

// String lists the edges, as in "0-1 1-2".
func (g Graph) String() string {
	edges := make([]string, len(g.edges))
	for i, e := range g.edges {
		edges[i] = fmt.Sprintf("%d-%d", e[0], e[1])
	}
	return strings.Join(edges, " ")
}
