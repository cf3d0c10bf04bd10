package witness

import (
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// A goal is to follow a run up to some time, and there to make a quantity negative.
type goal struct {
	turn
	quantity
	aim    aim
	time   int // 0 disregards the path
	shadow *shadow
	trial  *trial
	visits *int // of the turn that it is after
	// fresh says that it comes just after a way that no earlier run took, and so has new things in reach.
	fresh bool
}

// An aim says how far past the edge a goal wants to go.
type aim uint8

const (
	justPast aim = iota // as little as can be
	farPast             // far enough to make a loop much longer
	atZero              // the quantity is to be made zero instead
	nearer              // the access failed already, and is wanted next to its block
	admitted            // nowhere: the inputs are only to meet the precondition
)

// effort names a goal in search.visits. Flipping a comparison is no news if a run has gone that way.
func (g *goal) effort() turn {
	return turn{g.at, g.way ^ 1, g.stage}
}

// wishes returns ways of meeting the goal, the best first.
func (g *goal) wishes() []presburger.Formula {
	exactly, near := g.pastBetween(one, one), g.pastBetween(one, presburger.N(16))
	switch {
	case g.aim == admitted:
		return []presburger.Formula{presburger.True}
	case g.aim == atZero:
		return []presburger.Formula{presburger.Eq(g.term(), presburger.Num(0))}
	case g.aim == nearer:
		return []presburger.Formula{exactly, near}
	case g.aim == farPast:
		edge, lower := g.edge()
		room := boundAt(g.form.highs, g.time, edge).Sub(edge)
		if lower {
			room = edge.Sub(boundAt(g.form.lows, g.time, edge))
		}
		far := edge.Abs().Mul(presburger.N(3)).Add(presburger.N(16))
		if room.Sign() > 0 {
			far = num.Min(far, room)
		}
		return []presburger.Formula{g.pastBetween(far, far), g.pastBetween(far.CeilDiv(presburger.N(4)), far)}
	}
	return []presburger.Formula{exactly, near, presburger.Lt(g.term(), presburger.Num(0))}
}

// pastBetween returns the formula that the goal's form lies from least to most values beyond the edge.
func (g *goal) pastBetween(least, most presburger.Int) presburger.Formula {
	if g.form == nil {
		return presburger.True
	}
	edge, lower := g.edge()
	distance := g.form.term.Sub(presburger.Const(edge))
	if lower {
		distance = distance.Neg()
	}
	return presburger.And(presburger.Ge(distance, presburger.Const(least)), presburger.Le(distance, presburger.Const(most)))
}
