package symbolic

import (
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// An Interval is the integers from Lo to Hi inclusive. Either end may be absent.
type Interval struct {
	Lo, Hi     pb.Int
	NoLo, NoHi bool
}

// Common intervals.
var (
	Everything  = Interval{NoLo: true, NoHi: true}
	NonNegative = Interval{NoHi: true}
)

// Between returns the interval from lo to hi.
func Between(lo, hi pb.Int) Interval { return Interval{Lo: lo, Hi: hi} }

// Point returns the interval that holds only n.
func Point(n pb.Int) Interval { return Between(n, n) }

// Finite reports whether i has both ends.
func (i Interval) Finite() bool { return !i.NoLo && !i.NoHi }

// IsEmpty reports whether i holds nothing.
func (i Interval) IsEmpty() bool { return i.Finite() && i.Hi.Less(i.Lo) }

// IsPoint reports whether i holds exactly one number.
func (i Interval) IsPoint() bool { return i.Finite() && i.Lo.Equal(i.Hi) }

// AtLeast reports whether nothing in i is below n.
func (i Interval) AtLeast(n pb.Int) bool { return !i.NoLo && !i.Lo.Less(n) }

// AtMost reports whether nothing in i is above n.
func (i Interval) AtMost(n pb.Int) bool { return !i.NoHi && !n.Less(i.Hi) }

// Within reports whether o holds all of i.
func (i Interval) Within(o Interval) bool {
	return (o.NoLo || i.AtLeast(o.Lo)) && (o.NoHi || i.AtMost(o.Hi))
}

// Misses reports whether all of i lies to one side of o.
func (i Interval) Misses(o Interval) bool {
	return !i.NoHi && !o.NoLo && i.Hi.Less(o.Lo) || !o.NoHi && !i.NoLo && o.Hi.Less(i.Lo)
}

// Meet returns the intersection.
func (i Interval) Meet(o Interval) Interval {
	if !o.NoLo && !i.AtLeast(o.Lo) {
		i.Lo, i.NoLo = o.Lo, false
	}
	if !o.NoHi && !i.AtMost(o.Hi) {
		i.Hi, i.NoHi = o.Hi, false
	}
	return i
}

// Hull returns the least interval that holds both.
func (i Interval) Hull(o Interval) Interval {
	return Interval{Lo: num.Min(i.Lo, o.Lo), Hi: num.Max(i.Hi, o.Hi), NoLo: i.NoLo || o.NoLo, NoHi: i.NoHi || o.NoHi}
}

// Add returns the interval of sums.
func (i Interval) Add(o Interval) Interval {
	return Interval{Lo: i.Lo.Add(o.Lo), Hi: i.Hi.Add(o.Hi), NoLo: i.NoLo || o.NoLo, NoHi: i.NoHi || o.NoHi}
}

// addScaled adds to i the multiples of o by k, which is not 0.
func (i *Interval) addScaled(k pb.Int, o *Interval) {
	lo, hi, noLo, noHi := &o.Lo, &o.Hi, o.NoLo, o.NoHi
	if k.IsNeg() {
		lo, hi, noLo, noHi = hi, lo, noHi, noLo
	}
	i.Lo, i.Hi = i.Lo.AddMul(k, *lo), i.Hi.AddMul(k, *hi)
	i.NoLo, i.NoHi = i.NoLo || noLo, i.NoHi || noHi
}

// Scale returns the interval of multiples by k, which is not 0.
func (i Interval) Scale(k pb.Int) Interval {
	switch {
	case k.IsOne():
		return i
	case k.IsNeg():
		return Interval{Lo: i.Hi.Mul(k), Hi: i.Lo.Mul(k), NoLo: i.NoHi, NoHi: i.NoLo}
	}
	i.Lo, i.Hi = i.Lo.Mul(k), i.Hi.Mul(k)
	return i
}

// quotient returns the interval of quotients by the positive k, rounded down.
func (i Interval) quotient(k pb.Int) Interval {
	i.Lo, i.Hi = i.Lo.Div(k), i.Hi.Div(k)
	return i
}

// unscale returns the numbers whose multiples by k lie in i.
func (i Interval) unscale(k pb.Int) Interval {
	if k.IsNeg() {
		i, k = i.Scale(pb.N(-1)), k.Neg()
	}
	if !k.IsOne() {
		i.Lo, i.Hi = i.Lo.CeilDiv(k), i.Hi.Div(k)
	}
	return i
}

func (i Interval) times(o Interval) Interval {
	switch {
	case i.Finite() && o.Finite():
		r := Point(i.Lo.Mul(o.Lo))
		return r.Hull(Point(i.Lo.Mul(o.Hi))).Hull(Point(i.Hi.Mul(o.Lo))).Hull(Point(i.Hi.Mul(o.Hi)))
	case i.Within(NonNegative) && o.Within(NonNegative):
		return Interval{Lo: i.Lo.Mul(o.Lo), NoHi: true}
	}
	return Everything
}

// Holds says that t lies in i.
func (i Interval) Holds(t pb.Term) pb.Formula {
	lo, hi := pb.True, pb.True
	if !i.NoLo {
		lo = pb.Ge(t, pb.Const(i.Lo))
	}
	if !i.NoHi {
		hi = pb.Le(t, pb.Const(i.Hi))
	}
	return pb.And(lo, hi)
}
