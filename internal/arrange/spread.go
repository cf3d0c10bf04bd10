package arrange

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A grain says which variable moves a segment that starts at base + offset.
type grain int32

const (
	byBase   grain = 1  // the one on which most segments start
	byOffset grain = -1 // the one on which fewest do
)

// A cluster is segments that move together when its variables are all raised.
// Both are lists that are linked by index, and end in -1.
type cluster struct {
	firstLever   pb.Var
	firstSegment int32
	start        pb.Int
}

// spread lays clusters of segments end to end in m, above the segments that
// cannot move. It makes room for a thousand unrelated arrays in one sweep,
// where mending one overlap at a time would take a thousand.
func spread(m pb.Model, segments []symheap.Atom, prefer grain) {
	var last pb.Var
	for _, s := range segments {
		for _, t := range [2]pb.Term{s.From, s.To} {
			if monomials := t.Monomials(); len(monomials) > 0 {
				last = max(last, monomials[len(monomials)-1].Var)
			}
		}
	}
	starts := make([]int32, last+1) // how many segments start on each variable, times the grain
	for _, s := range segments {
		for _, x := range s.From.Monomials() {
			starts[x.Var] += int32(prefer)
		}
	}
	sets := unionFind(slices.Repeat([]pb.Var{absent}, len(starts)))
	for _, s := range segments {
		if first, ok := lever(s.From, s.To, starts); ok {
			last, ok := lever(s.To, s.From, starts)
			if !ok || s.To.Coef(first).Sign() > 0 {
				last = first
			}
			sets.union(first, last)
		}
	}
	l := lists{m: m, segments: segments, nextSegment: make([]int32, len(segments)), nextLever: make([]pb.Var, len(sets))}
	clusters, floor := l.gather(sets, starts)
	slices.SortStableFunc(clusters, func(a, b cluster) int { return a.start.Cmp(b.start) })
	for _, c := range clusters {
		floor = l.raise(c, floor)
	}
}

// lists holds the links of the clusters.
type lists struct {
	m           pb.Model
	segments    []symheap.Atom
	nextSegment []int32
	nextLever   []pb.Var
}

// gather returns the clusters, and the end of the segments that cannot move.
func (l lists) gather(sets unionFind, starts []int32) (clusters []cluster, floor pb.Int) {
	clusters = make([]cluster, 0, len(l.segments))
	place := make([]int32, len(sets)) // of each representative's cluster, from 1
	for i, s := range l.segments {
		v, ok := lever(s.From, s.To, starts)
		if !ok {
			floor = num.Max(floor, l.m.Eval(s.To))
			continue
		}
		start, root := l.m.Eval(s.From), sets.find(v)
		if place[root] == 0 {
			clusters = append(clusters, cluster{absent, -1, start})
			place[root] = int32(len(clusters))
		}
		c := &clusters[place[root]-1]
		l.nextSegment[i], c.firstSegment, c.start = c.firstSegment, int32(i), num.Min(c.start, start)
	}
	for v, parent := range sets {
		if parent != absent {
			c := &clusters[place[sets.find(parent)]-1]
			l.nextLever[v], c.firstLever = c.firstLever, pb.Var(v)
		}
	}
	return clusters, floor
}

// raise moves the cluster up to floor, if it is lower, and returns the next floor.
func (l lists) raise(c cluster, floor pb.Int) pb.Int {
	var shift pb.Int
	for i := c.firstSegment; i >= 0; i = l.nextSegment[i] {
		shift = num.Max(shift, floor.Sub(l.m.Eval(l.segments[i].From)))
	}
	for v := c.firstLever; v != absent; v = l.nextLever[v] {
		l.m.Set(v, l.m.Value(v).Add(shift))
	}
	for i := c.firstSegment; i >= 0; i = l.nextSegment[i] {
		floor = num.Max(floor, l.m.Eval(l.segments[i].To))
	}
	return floor
}

// lever picks the variable that best moves an end of a segment: one that moves
// the other end too and, among those, the one with the highest score.
func lever(end, other pb.Term, scores []int32) (best pb.Var, found bool) {
	var bestScore int32
	for _, x := range end.Monomials() {
		score := scores[x.Var]
		if other.Coef(x.Var).Sign() > 0 {
			score += 1 << 30
		}
		if !x.Coef.IsNeg() && (!found || score > bestScore) {
			best, bestScore, found = x.Var, score, true
		}
	}
	return best, found
}

// unionFind holds each variable's parent.
type unionFind []pb.Var

const absent pb.Var = -1

func (u unionFind) union(v, w pb.Var) { u[u.find(w)] = u.find(v) }

func (u unionFind) find(v pb.Var) pb.Var {
	if u[v] == absent {
		u[v] = v
	}
	for u[v] != v {
		u[v] = u[u[v]]
		v = u[v]
	}
	return v
}
