package arrange

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// A cluster is segments that move together when its variables are all raised.
type cluster struct {
	levers   []pb.Var
	segments []cover.Segment
	start    pb.Int
}

// spread lays clusters of segments end to end in m, above the segments that
// cannot move. It makes room for a thousand unrelated arrays in one sweep,
// where mending one overlap at a time would take a thousand.
func spread(m pb.Model, segments []cover.Segment) {
	starts := map[pb.Var]int{}
	for _, s := range segments {
		for _, x := range s.From.Monomials() {
			starts[x.Var]++
		}
	}
	var sets unionFind
	for _, s := range segments {
		if first, ok := lever(s.From, s.To, starts); ok {
			last, ok := lever(s.To, s.From, starts)
			if !ok || s.To.Coef(first).Sign() > 0 {
				last = first
			}
			sets.union(first, last)
		}
	}
	clusters := make([]cluster, len(sets)) // by representative
	for v, parent := range sets {
		if parent != absent {
			c := &clusters[sets.find(pb.Var(v))]
			c.levers = append(c.levers, pb.Var(v))
		}
	}
	var floor pb.Int
	for _, s := range segments {
		if first, ok := lever(s.From, s.To, starts); ok {
			clusters[sets.find(first)].add(s, m.Eval(s.From))
		} else {
			floor = num.Max(floor, m.Eval(s.To))
		}
	}
	clusters = slices.DeleteFunc(clusters, func(c cluster) bool { return c.segments == nil })
	slices.SortStableFunc(clusters, func(a, b cluster) int { return a.start.Cmp(b.start) })
	for _, c := range clusters {
		floor = c.raise(m, floor)
	}
}

func (c *cluster) add(s cover.Segment, start pb.Int) {
	if c.segments == nil || start.Less(c.start) {
		c.start = start
	}
	c.segments = append(c.segments, s)
}

// raise moves the cluster up to floor, if it is lower, and returns the next floor.
func (c cluster) raise(m pb.Model, floor pb.Int) pb.Int {
	var shift pb.Int
	for _, s := range c.segments {
		shift = num.Max(shift, floor.Sub(m.Eval(s.From)))
	}
	for _, v := range c.levers {
		m.Set(v, m.Value(v).Add(shift))
	}
	for _, s := range c.segments {
		floor = num.Max(floor, m.Eval(s.To))
	}
	return floor
}

// lever picks the variable that best moves an end of a segment: one that moves
// the other end too and, among those, one on which many segments start.
func lever(end, other pb.Term, starts map[pb.Var]int) (best pb.Var, found bool) {
	bestScore := -1
	for _, x := range end.Monomials() {
		score := starts[x.Var]
		if other.Coef(x.Var).Sign() > 0 {
			score += 1 << 30
		}
		if !x.Coef.IsNeg() && score > bestScore {
			best, bestScore = x.Var, score
		}
	}
	return best, bestScore >= 0
}

// unionFind holds each variable's parent.
type unionFind []pb.Var

const absent pb.Var = -1

func (u *unionFind) union(v, w pb.Var) {
	for len(*u) <= int(max(v, w)) {
		*u = append(*u, absent)
	}
	(*u)[u.find(w)] = u.find(v)
}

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
