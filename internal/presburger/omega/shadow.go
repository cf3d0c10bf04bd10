package omega

import (
	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

var one = num.N(1)

// usage summarises the bounds on one variable, by side.
type usage struct {
	variable linear.Var
	count    [2]int
	largest  [2]num.Int // coefficient, in magnitude
}

// coarseness is at most 1 if pairing the bounds is exact for integers, and grows
// with the number of cases that are left otherwise.
func (u *usage) coarseness() num.Int { return num.Max(one, num.Min(u.largest[0], u.largest[1])) }

// growth returns how many more inequalities there are after the pairing.
func (u *usage) growth() int { return u.count[0]*u.count[1] - u.count[0] - u.count[1] }

func cheapestVariable(s *system) usage {
	var usages []usage
	places := map[linear.Var]int{}
	for q := range s.all {
		for _, m := range q.term.Monomials() {
			at, ok := places[m.Var]
			if !ok {
				at, places[m.Var] = len(usages), len(usages)
				usages = append(usages, usage{variable: m.Var})
			}
			u, side := &usages[at], bounds.Lower.Times(m.Coef)
			u.count[side]++
			u.largest[side] = num.Max(u.largest[side], m.Coef.Abs())
		}
	}
	best := usages[0]
	for _, u := range usages[1:] {
		if c := u.coarseness().Cmp(best.coarseness()); c < 0 || c == 0 && u.growth() < best.growth() {
			best = u
		}
	}
	return best
}

// elimination is a system split by how its inequalities bound one variable.
type elimination struct {
	usage
	sides  [2][]inequality
	others []inequality
}

// eliminate decides a system without equations. The real shadow of a variable
// holds wherever some rational value of it fits, and the dark shadow only
// where the room is so wide that some integer must.
func (t *test) eliminate(s *system, u usage) verdict {
	e := elimination{usage: u}
	for q := range s.all {
		if c := q.term.Coef(u.variable); c.IsZero() {
			e.others = append(e.others, q)
		} else {
			side := bounds.Lower.Times(c)
			e.sides[side] = append(e.sides[side], q)
		}
	}
	if v := t.solveShadow(&e, false); v.outcome != Solved || t.place(&e) {
		return v
	}
	dark := t.solveShadow(&e, true)
	switch dark.outcome {
	case Solved:
		t.place(&e)
	case Refuted:
		return t.tryCases(s, e.remainingCases(s, dark.because))
	}
	return dark
}

func (t *test) solveShadow(e *elimination, dark bool) verdict {
	shadow := &system{bands: make([]band, 0, len(e.others))}
	for _, q := range e.others {
		shadow.add(q)
	}
	for _, lower := range e.sides[bounds.Lower] {
		if !t.spend(2 * len(e.sides[bounds.Upper])) {
			return verdict{outcome: GaveUp}
		}
		for _, upper := range e.sides[bounds.Upper] {
			a, b := lower.term.Coef(e.variable), upper.term.Coef(e.variable).Neg()
			pair := lower.term.Scale(b).AddScaled(a, upper.term)
			if dark {
				pair = pair.Sub(linear.Const(a.Sub(one).Mul(b.Sub(one))))
			}
			shadow.add(inequality{pair, union(lower.from, upper.from)})
		}
	}
	return t.solve(shadow)
}

// place moves the eliminated variable as little as its bounds demand, and
// reports whether they leave room for an integer.
func (t *test) place(e *elimination) bool {
	x := e.variable
	for _, side := range e.sides {
		for _, q := range side {
			if slack := t.eval(q.term); slack.IsNeg() {
				c := q.term.Coef(x)
				steps := slack.Neg().CeilDiv(c.Abs())
				t.values[x] = t.values[x].Add(steps.Mul(num.N(int64(c.Sign()))))
			}
		}
	}
	for _, q := range e.sides[bounds.Lower] {
		if t.eval(q.term).IsNeg() {
			return false
		}
	}
	return true
}

// cases says that in every solution one of some terms lies between 0 and its limit.
type cases struct {
	terms  []linear.Term
	limits []num.Int
	count  num.Int
	from   sources
}

func (c *cases) add(term linear.Term, limit num.Int) {
	c.terms, c.limits, c.count = append(c.terms, term), append(c.limits, limit), c.count.Add(limit).Add(one)
}

// remainingCases returns the fewest cases that cover the solutions outside the
// dark shadow: those close to a bound on one side, or the values of a narrow band.
func (e *elimination) remainingCases(s *system, darkRefutation sources) (best cases) {
	for side, inequalities := range e.sides {
		splinters, m := cases{from: darkRefutation}, e.largest[1-side]
		for _, q := range inequalities {
			a := q.term.Coef(e.variable).Abs()
			splinters.add(q.term, m.Mul(a).Sub(a).Sub(m).Div(m))
		}
		if side == 0 || splinters.count.Less(best.count) {
			best = splinters
		}
	}
	for i := range s.bands {
		b := &s.bands[i]
		if width, ok := b.width(); ok && width.Less(best.count) {
			best = cases{from: b.from()}
			best.add(b.sides[0].term, width)
		}
	}
	return best
}

func (t *test) tryCases(s *system, c cases) verdict {
	because := c.from
	for i, term := range c.terms {
		for k := (num.Int{}); !c.limits[i].Less(k); k = k.Add(one) {
			if !t.spend(len(s.bands)) {
				return verdict{outcome: GaveUp}
			}
			v := t.solve(s.withEquation(term.Sub(linear.Const(k))))
			if v.outcome != Refuted {
				return v
			}
			because = union(because, v.because)
		}
	}
	return verdict{Refuted, because}
}
