package difference

import "github.com/antiframe/antiframe/internal/presburger/num"

// settling is scratch space for Settle.
type settling struct {
	moves   []num.Int // by node: how far it may go
	follows []int32   // by node: the latest edge along which it holds another back
	next    []int32   // by edge: the previous such edge
	heap    []candidate
}

type candidate struct {
	move num.Int
	node int32
}

// Settle moves the values as close to 0 as the bounds allow without changing
// their signs. It must follow a Check that succeeded.
func (g *Graph) Settle() {
	g.follow()
	g.shift(false)
	g.shift(true)
}

// shift lowers the positive values, or lifts the negative ones. A node can go
// no further than a neighbour that holds it back goes, plus the slack between
// them. These are shortest paths, and Dijkstra's algorithm finds them.
func (g *Graph) shift(lift bool) {
	s := &g.settling
	if !g.wish(lift) {
		return
	}
	s.next = s.next[:0]
	for i := range g.edges {
		holder, _ := g.edges[i].ends(lift)
		s.next = append(s.next, s.follows[holder])
		s.follows[holder] = int32(i)
	}
	for n, move := range s.moves {
		if s.follows[n] != none {
			s.push(candidate{move, int32(n)})
		}
	}
	for len(s.heap) > 0 {
		c := s.pop()
		for i := s.follows[c.node]; i != none; i = s.next[i] {
			e := &g.edges[i]
			_, held := e.ends(lift)
			move := c.move.Add(g.nodes[e.head].height.Sub(g.nodes[e.tail].height).Sub(e.length))
			if move.Less(s.moves[held]) {
				s.moves[held] = move
				s.push(candidate{move, held})
			}
		}
		s.follows[c.node] = none
	}
	for n, move := range s.moves {
		if !lift {
			move = move.Neg()
		}
		g.nodes[n].height = g.nodes[n].height.Add(move)
	}
}

// wish sets each node's move to its distance from 0, and reports whether any has one.
func (g *Graph) wish(lift bool) (some bool) {
	s := &g.settling
	s.moves, s.follows = s.moves[:0], s.follows[:0]
	for n := range g.nodes {
		move := g.nodes[n].height.Sub(g.nodes[origin].height)
		if move.IsNeg() != lift {
			move = num.Int{}
		}
		some = some || !move.IsZero()
		s.moves, s.follows = append(s.moves, move.Abs()), append(s.follows, none)
	}
	return some
}

func (e *edge) ends(lift bool) (holder, held int32) {
	if lift {
		return e.head, e.tail
	}
	return e.tail, e.head
}

func (s *settling) push(c candidate) {
	at := len(s.heap)
	s.heap = append(s.heap, c)
	for ; at > 0 && c.move.Less(s.heap[(at-1)/2].move); at = (at - 1) / 2 {
		s.heap[at] = s.heap[(at-1)/2]
	}
	s.heap[at] = c
}

func (s *settling) pop() candidate {
	size := len(s.heap) - 1
	top, last, at := s.heap[0], s.heap[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && s.heap[child+1].move.Less(s.heap[child].move) {
			child++
		}
		if !s.heap[child].move.Less(last.move) {
			break
		}
		s.heap[at] = s.heap[child]
	}
	s.heap[at] = last
	s.heap = s.heap[:size]
	return top
}
