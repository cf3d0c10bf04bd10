package arrange

import (
	"cmp"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
)

// differences is what a set of inequalities says about the distances between
// some points, each a sum of variables. Point 0 is the address 0.
type differences struct {
	points []pb.Term
	index  map[uint64]int   // of a point, by its hash
	having map[pb.Var][]int // the points in which a variable occurs
	edges  []edge
}

// An edge says that point to is at least gap above point from.
type edge struct {
	from, to int
	gap      pb.Int
}

func newDifferences() *differences {
	d := &differences{index: map[uint64]int{}, having: map[pb.Var][]int{}}
	d.point(pb.Term{})
	return d
}

func (d *differences) lookup(sum pb.Term) (int, bool) {
	i, ok := d.index[linear.HashSum(sum.Monomials())]
	return i, ok && linear.SameSum(d.points[i].Monomials(), sum.Monomials())
}

// point returns the point for t without its constant, which it adds if need be.
func (d *differences) point(t pb.Term) int {
	if i, ok := d.lookup(t); ok {
		return i
	}
	i := len(d.points)
	d.points = append(d.points, t.WithConstant(pb.Int{}))
	d.index[linear.HashSum(t.Monomials())] = i
	for _, x := range t.Monomials() {
		d.having[x.Var] = append(d.having[x.Var], i)
	}
	return i
}

// add records t >= 0 for the pairs of points whose difference is a multiple of its sum.
func (d *differences) add(t pb.Term) {
	const common = 16 // a variable in more points than this is a base, and tells none apart
	for _, x := range t.Monomials() {
		if len(d.having[x.Var]) > common {
			continue
		}
		for _, i := range d.having[x.Var] {
			scale, remainder := d.points[i].Coef(x.Var).DivMod(x.Coef)
			j, ok := d.lookup(d.points[i].AddScaled(scale.Neg(), t))
			if !ok || !remainder.IsZero() {
				continue
			}
			e := edge{j, i, t.Constant().Mul(scale.Abs()).Neg()}
			if scale.IsNeg() {
				e.from, e.to = i, j
			}
			d.edges = append(d.edges, e)
		}
	}
}

// anchors returns the points that positions are best measured from: 0, and
// those that most inequalities mention.
func (d *differences) anchors() []int {
	const few = 4
	degree, points := make([]int, len(d.points)), make([]int, len(d.points))
	for _, e := range d.edges {
		degree[e.from]++
		degree[e.to]++
	}
	for i := range points {
		points[i] = i
	}
	slices.SortStableFunc(points[1:], func(i, j int) int { return cmp.Compare(degree[j], degree[i]) })
	return points[:min(len(points), 1+few)]
}

// reach returns how far at least each point is above the anchor or, downwards,
// below it; nil where there is no limit. Stopping early only loses precision.
func (d *differences) reach(anchor int, downwards bool) []*pb.Int {
	const passes = 64
	least := make([]*pb.Int, len(d.points))
	least[anchor] = new(pb.Int)
	for pass, changed := 0, true; changed && pass < passes; pass++ {
		changed = false
		for _, e := range d.edges {
			if downwards {
				e.from, e.to = e.to, e.from
			}
			if least[e.from] == nil {
				continue
			}
			if distance := least[e.from].Add(e.gap); least[e.to] == nil || least[e.to].Less(distance) {
				least[e.to], changed = new(distance), true
			}
		}
	}
	return least
}
