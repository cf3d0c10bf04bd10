package asl

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// atMost says that X or Y has at most n atoms, given that strangers are apart.
// A bound on the frame comes with the antiframe's present one. For a problem
// too large to count in, it is false.
func (c *choice) atMost(s side, n int) pb.Formula {
	starts, ok := c.gapStarts(s)
	if !ok {
		return pb.False
	}
	bound := pb.Not(atLeast(n+1, starts))
	if s == frameSide {
		return pb.And(bound, c.atMost(antiframeSide, c.gaps(antiframeSide)))
	}
	return bound
}

// gapStarts returns a formula for each place where a gap may start: at the
// start of an atom, or within it after an atom of the other side.
func (c *choice) gapStarts(s side) (starts []pb.Formula, ok bool) {
	const mostComparisons = 1 << 13
	need, have := c.sides(s)
	comparisons := 0
	for i, atom := range need.Atoms {
		var near []cover.Segment
		for j, other := range have.Atoms {
			if s == antiframeSide && c.mayMeet(pair{j, i}) || s == frameSide && c.mayMeet(pair{i, j}) {
				near = append(near, other.Segment)
			}
		}
		if c.obviouslyCovered(atom.Segment, near) {
			continue
		}
		near = slices.DeleteFunc(near, func(other cover.Segment) bool { return c.search.Obvious(cover.Apart(atom.Segment, other)) })
		if comparisons += len(near) * len(near); comparisons > mostComparisons {
			return nil, false
		}
		starts = append(starts, c.missing(atom.From, nil, near))
		for _, other := range near {
			within := []pb.Formula{pb.Lt(atom.From, other.To), pb.Lt(other.To, atom.To)}
			starts = append(starts, c.missing(other.To, within, near))
		}
	}
	return starts, true
}

// obviouslyCovered reports whether need is covered in every seed for the reason that it is in this one.
func (c *choice) obviouslyCovered(need cover.Segment, near []cover.Segment) bool {
	why, ok := cover.Arrange(c.stack, near).Supplies(nil, need)
	return ok && c.search.Obvious(pb.And(why...))
}

// missing says that the conditions hold and the cell lies in none of near. What
// is obvious is folded away, which mostly leaves a constant.
func (c *choice) missing(cell pb.Term, conditions []pb.Formula, near []cover.Segment) pb.Formula {
	for _, other := range near {
		conditions = append(conditions, pb.Not(other.Contains(cell)))
	}
	var open []pb.Formula
	for _, f := range conditions {
		holds := c.stack.Holds(f)
		switch {
		case !holds && c.search.Obvious(pb.Not(f)):
			return pb.False
		case !holds || !c.search.Obvious(f):
			open = append(open, f)
		}
	}
	return pb.And(open...)
}

// atLeast says that n or more of the formulas hold, by a counter whose stages are shared.
func atLeast(n int, formulas []pb.Formula) pb.Formula {
	reached := slices.Repeat([]pb.Formula{pb.False}, n+1)
	reached[0] = pb.True
	for _, f := range formulas {
		for k := n; k > 0; k-- {
			reached[k] = pb.Or(reached[k], pb.And(reached[k-1], f))
		}
	}
	return reached[n]
}
