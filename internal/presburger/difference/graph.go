// Package difference decides bounds on variables and on differences of two.
//
// Such a bound is an edge that asks its head to stand at least so far above its
// tail, and the bounds can be met unless a cycle has positive length. Heights
// are raised in first-in first-out order with Tarjan's subtree disassembly:
// raising a node suspends everything that it had raised before. That finds a
// cycle as it closes, and takes near-linear time on chains in any order, where
// a simplex tableau would fill in quadratically.
package difference

import (
	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

const (
	none   = -1
	origin = 0 // the node of the constant 0; column x has node x+1
)

// edge says that height(head) >= height(tail) + length. It has the same place
// in Graph.edges as its bound has in the trail.
type edge struct {
	length     num.Int
	tail, head int32
	next       int32 // the previous edge with this tail
}

type node struct {
	height num.Int
	out    int32 // the latest edge from here

	// The rest is valid during one Check, for the nodes that it has touched.
	touched    bool
	queued     bool
	suspended  bool
	raisedBy   int32 // an edge
	depth      int32
	prev, next int32 // a ring through the node's tree, in preorder
}

type savedHeight struct {
	node   int32
	height num.Int
}

// Graph follows the bounds of a store.
type Graph struct {
	store *bounds.Store
	meter *work.Meter

	nodes    []node
	edges    []edge
	met      int // the heights meet this many edges
	queue    []int32
	touched  []savedHeight
	conflict []sat.Lit
	settling settling
}

// Init attaches an empty graph to a store.
func (g *Graph) Init(store *bounds.Store, meter *work.Meter) {
	g.store, g.meter = store, meter
	g.Reset()
}

// Reset follows a reset of the store.
func (g *Graph) Reset() {
	g.nodes, g.edges, g.met = append(g.nodes[:0], node{out: none}), g.edges[:0], 0
}

// Accepts reports whether the graph can express bounds on a column with this sum.
func Accepts(sum []linear.Monomial) bool {
	return len(sum) == 0 || len(sum) == 2 && sum[0].Coef.IsOne() && sum[1].Coef.IsUnit() && sum[1].Coef.IsNeg()
}

// Value returns the value of a variable.
func (g *Graph) Value(x linear.Var) num.Int {
	if int(x)+1 >= len(g.nodes) {
		return num.Int{}
	}
	return g.nodes[x+1].height.Sub(g.nodes[origin].height)
}

// Backtrack follows the store, after bounds were removed from it.
func (g *Graph) Backtrack() {
	for n := len(g.edges); n > len(g.store.Trail); n-- {
		if e := &g.edges[n-1]; e.tail != e.head {
			g.nodes[e.tail].out = e.next
		}
		g.edges = g.edges[:n-1]
	}
	g.met = min(g.met, len(g.edges))
}

// follow adds an edge for each bound that has none. A bound that the graph
// cannot express gets a loop that asks nothing.
func (g *Graph) follow() {
	for len(g.nodes) <= g.store.Len() {
		g.nodes = append(g.nodes, node{height: g.nodes[origin].height, out: none})
	}
	for i := len(g.edges); i < len(g.store.Trail); i++ {
		b := &g.store.Trail[i]
		sum := g.store.Sum(b.Column)
		if !Accepts(sum) {
			g.edges = append(g.edges, edge{})
			continue
		}
		e := edge{length: b.Value, tail: origin, head: int32(b.Column) + 1}
		if len(sum) > 0 {
			e.head, e.tail = int32(sum[0].Var)+1, int32(sum[1].Var)+1
		}
		if b.Side == bounds.Upper {
			e.head, e.tail, e.length = e.tail, e.head, e.length.Neg()
		}
		e.next, g.nodes[e.tail].out = g.nodes[e.tail].out, int32(i)
		g.edges = append(g.edges, e)
	}
}

// Check finds values within all the bounds that the graph accepts, or returns
// the reasons of some that contradict each other. Unless it succeeds, the
// values stay as they were.
func (g *Graph) Check() (conflict []sat.Lit) {
	g.follow()
	g.queue, g.touched, g.conflict = g.queue[:0], g.touched[:0], g.conflict[:0]
	ok := g.raiseAll()
	for _, saved := range g.touched {
		n := &g.nodes[saved.node]
		n.touched, n.queued, n.suspended = false, false, false
		if !ok {
			n.height = saved.height
		}
	}
	if ok {
		g.met = len(g.edges)
	}
	if len(g.conflict) == 0 {
		return nil
	}
	return g.conflict
}

func (g *Graph) raiseAll() bool {
	for e := g.met; e < len(g.edges); e++ {
		if !g.nodes[g.edges[e].tail].suspended && !g.meet(int32(e)) {
			return false
		}
	}
	for i := 0; i < len(g.queue); i++ {
		if g.meter.Stopped() {
			return false
		}
		if i > len(g.nodes) {
			g.queue, i = g.queue[:copy(g.queue, g.queue[i:])], 0
		}
		n := &g.nodes[g.queue[i]]
		n.queued = false
		for e := n.out; e != none && !n.suspended; e = g.edges[e].next {
			if !g.meet(e) {
				return false
			}
		}
	}
	return true
}

// meet raises an edge's head as far as the edge asks. It fails if that closes a cycle.
func (g *Graph) meet(at int32) bool {
	g.meter.Spend(1)
	e := &g.edges[at]
	tail, head := &g.nodes[e.tail], &g.nodes[e.head]
	height := tail.height.Add(e.length)
	if !head.height.Less(height) {
		return true
	}
	g.meter.Spend(2)
	g.touch(e.tail)
	g.touch(e.head)
	if !head.suspended && !g.disassemble(e.head, e.tail) {
		g.explainCycle(at)
		return false
	}
	head.height, head.raisedBy, head.depth, head.suspended = height, at, tail.depth+1, false
	head.prev, head.next = e.tail, tail.next
	g.nodes[tail.next].prev, tail.next = e.head, e.head
	if !head.queued {
		head.queued = true
		g.queue = append(g.queue, e.head)
	}
	return true
}

// touch makes a node the root of its own tree, the first time that a Check meets it.
func (g *Graph) touch(at int32) {
	if n := &g.nodes[at]; !n.touched {
		n.touched, n.depth, n.prev, n.next = true, 0, at, at
		g.touched = append(g.touched, savedHeight{at, n.height})
	}
}

// disassemble cuts a node out of its tree and suspends its descendants, which
// are all about to be raised again. It fails if one of them is the raiser.
func (g *Graph) disassemble(at, raiser int32) bool {
	root := &g.nodes[at]
	after := root.next
	for ; g.nodes[after].depth > root.depth; after = g.nodes[after].next {
		if after == raiser {
			return false
		}
		g.nodes[after].suspended = true
	}
	g.nodes[root.prev].next, g.nodes[after].prev = after, root.prev
	return true
}

func (g *Graph) explainCycle(closing int32) {
	for e := closing; ; e = g.nodes[g.edges[e].tail].raisedBy {
		g.conflict = append(g.conflict, g.store.Trail[e].Reason)
		if g.edges[e].tail == g.edges[closing].head {
			return
		}
	}
}
