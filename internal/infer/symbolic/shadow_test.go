package symbolic

import (
	"testing"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// cube returns a few literals that some run meets.
func (w *world) cube() Cube {
	run := oneOf(w, w.allRuns()...)
	var cube Cube
	for range 2 + w.IntN(5) {
		t := w.term()
		value := pb.Const(run.Eval(t))
		atom := oneOf(w, w.atom(), pb.Eq(t, value), pb.Le(t, value.Plus(w.between(0, 3))), pb.Le(t, value))
		cube = append(cube, pb.Implicant(run, oneHolding(run, atom))...)
	}
	return cube
}

func oneHolding(run pb.Model, f pb.Formula) pb.Formula {
	if run.Holds(f) {
		return f
	}
	return pb.Not(f)
}

func TestAShadowFollowsFromItsCube(t *testing.T) {
	literals := 0
	eachWorld(t, 600, func(w *world) {
		w.grow(w.IntN(4))
		cube := w.cube()
		shadow := w.Shadow(cube, w.IsInput, true)
		w.always(where(w.runs, pb.And(cube...)), pb.And(shadow...), "a shadow")
		w.onlyInputs(pb.And(shadow...))
		literals += len(shadow)
	})
	oftenEnough(t, "a shadow had a literal", literals)
}

func TestAnExtentHoldsItsStretch(t *testing.T) {
	bounds := 0
	eachWorld(t, 600, func(w *world) {
		w.grow(w.IntN(4))
		cube, from := w.cube(), w.term()
		to := oneOf(w, from.Plus(w.between(1, 4)), w.term())
		extent := w.Extent(cube, w.IsInput, from, to)
		claims := extent.When
		for _, start := range extent.Starts {
			claims = append(claims, pb.Le(start, from))
		}
		for _, end := range extent.Ends {
			claims = append(claims, pb.Le(to, end))
		}
		w.always(where(w.runs, pb.And(cube...)), pb.And(claims...), "an extent")
		w.onlyInputs(pb.And(extent.When...))
		if !w.OverInputs(extent.Starts...) || !w.OverInputs(extent.Ends...) {
			t.Errorf("the ends of %v are not in terms of the inputs", extent)
		}
		bounds += len(extent.Starts) + len(extent.Ends)
	})
	oftenEnough(t, "an extent had an end", bounds)
}

func TestTheExtentOfAStridedLoopIsExact(t *testing.T) {
	s := New(t.Context(), Budget{})
	n, i := pb.Variable(s.Input(Everything)), pb.Variable(s.Fresh(Everything))
	from := i.Scale(pb.N(4))
	extent := s.Extent(Cube{pb.Ge(i, pb.Num(0)), pb.Lt(i, n)}, s.IsInput, from, from.Plus(4))
	if len(extent.Starts) != 1 || !extent.Starts[0].Equal(pb.Num(0)) ||
		len(extent.Ends) != 1 || !extent.Ends[0].Equal(n.Scale(pb.N(4))) ||
		!pb.And(extent.When...).Equal(pb.Gt(n, pb.Num(0))) {
		t.Errorf("got %v, want the bytes from 0 to 4n when n > 0", extent)
	}
}

func TestACubeHoldsInItsModelAndImpliesItsSubject(t *testing.T) {
	drawn := 0
	eachRoute(t, 80, func(w *world, r route) {
		subject := w.formula()
		q := w.Ask()
		defer q.Close()
		source := q.Focus(r.path, nil, subject)
		if q.Check() != pb.Sat {
			w.always(r.runs, pb.Not(subject), "a subject with no model")
			return
		}
		cube := pb.And(source.Cube(q.Model(), w.IsInput)...)
		if !q.Model().Holds(cube) {
			t.Errorf("%v is false in its model", cube)
		}
		w.always(w.runs, pb.Implies(cube, subject), "a cube")
		drawn++
	})
	oftenEnough(t, "a cube was drawn", drawn)
}
