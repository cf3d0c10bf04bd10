package witness

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A streak is a series of passes in which a loop's test compares the same form, with the same result.
type streak struct {
	quantity  // the difference that the first pass compared with 0
	held      bool
	low, high presburger.Int // of the form, before the first pass
}

func leavesLoop(b *ir.Block) bool {
	return b.Loop != nil && slices.ContainsFunc(b.Succs, func(next *ir.Block) bool { return !b.Loop.Contains(next) })
}

// changeStreak is told of a test that does not continue the streak of its point.
//
// If that ends a loop, its tests have pinned the form to one value. Yet another
// number of iterations would most likely be followed by the same path, so what
// the loop taught is forgotten: otherwise nothing after a loop over n could be
// solved for n.
func (s *shadow) changeStreak(p *point, next streak) {
	f, first := next.form, p.streak
	if first.form != f {
		p.streak = next
		return
	}
	p.streak = streak{}
	from, _ := first.edge()
	to, _ := next.edge()
	if from.Equal(to) {
		return
	}
	f.low, f.lows = first.low, extend(f.lows, bound{s.now(), first.low})
	f.high, f.highs = first.high, extend(f.highs, bound{s.now(), first.high})
	// The goal of going far past the present value, in the direction that the loop counted.
	margin := quantity{f, one, f.value.Neg()}
	if from.Less(to) {
		margin = margin.negated()
	}
	s.aim(p, loopExit, margin, farPast)
}
