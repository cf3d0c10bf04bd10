package cover

import (
	"maps"
	"math/rand/v2"
	"testing"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

const (
	variables = 4
	rounds    = 3000
)

type dice struct{ *rand.Rand }

func newDice() dice { return dice{rand.New(rand.NewPCG(1, 0))} }

func (d dice) term() pb.Term { return pb.Variable(pb.Var(d.IntN(variables))).Plus(d.Int64N(3)) }

func (d dice) model() pb.Model {
	m := pb.NewModel()
	for v := range pb.Var(variables) {
		m.Set(v, pb.N(d.Int64N(4)))
	}
	return m
}

// segments returns up to three, which may be empty or guarded.
func (d dice) segments() []Segment {
	segments := make([]Segment, d.IntN(4))
	for i := range segments {
		if segments[i] = (Segment{From: d.term(), To: d.term()}); d.IntN(4) == 0 {
			segments[i].When = pb.Le(d.term(), d.term())
		}
	}
	return segments
}

// occupied returns n unguarded segments that have cells in m.
func (d dice) occupied(m pb.Model, n int) (segments []Segment) {
	for len(segments) < n {
		if s := (Segment{From: d.term(), To: d.term()}); len(count(m, s)) > 0 {
			segments = append(segments, s)
		}
	}
	return segments
}

// count returns how many of the segments have each cell.
func count(m pb.Model, segments ...Segment) map[int64]int {
	cells := map[int64]int{}
	for _, s := range segments {
		from, _ := m.Eval(s.From).Int64()
		to, _ := m.Eval(s.To).Int64()
		for cell := from; cell < to && (s.When == nil || m.Holds(s.When)); cell++ {
			cells[cell]++
		}
	}
	return cells
}

func lacking(m pb.Model, need Segment, have ...Segment) map[int64]int {
	cells, supplied := count(m, need), count(m, have...)
	maps.DeleteFunc(cells, func(cell int64, _ int) bool { return supplied[cell] > 0 })
	return cells
}

func TestFormulasAgreeWithCountingCells(t *testing.T) {
	d := newDice()
	for range rounds {
		m, have := d.model(), d.segments()
		for _, need := range d.segments() {
			if got, want := m.Holds(Uncovered(need, have...)), len(lacking(m, need, have...)) > 0; got != want {
				t.Fatalf("Uncovered(%v, %v) is %v", need, have, got)
			}
			for _, h := range have {
				if got, want := m.Holds(Overlap(need, h)), len(lacking(m, need, h)) < len(count(m, need)); got != want {
					t.Fatalf("Overlap(%v, %v) is %v", need, h, got)
				}
			}
		}
	}
}

func TestGapsAreExactlyTheCellsThatAreLacking(t *testing.T) {
	d := newDice()
	for range rounds {
		m, have := d.model(), d.segments()
		need, layout := d.occupied(m, 1)[0], Arrange(m, have)
		disjoint := true
		for _, n := range count(m, have...) {
			disjoint = disjoint && n == 1
		}
		if layout.Disjoint() != disjoint {
			t.Fatalf("Disjoint of %v is not %v", have, disjoint)
		} else if !disjoint {
			continue
		}
		var gaps []Segment
		for gap := range layout.Gaps(need) {
			gaps = append(gaps, gap)
		}
		why, supplied := layout.Supplies(nil, need)
		if !maps.Equal(count(m, gaps...), lacking(m, need, have...)) || supplied != (gaps == nil) {
			t.Fatalf("the gaps of %v in %v are not %v", need, have, gaps)
		}
		if other := d.model(); supplied && (!m.Holds(pb.And(why...)) || other.Holds(pb.And(why...)) && len(lacking(other, need, have...)) > 0) {
			t.Fatalf("%v is no reason why %v supplies %v", why, have, need)
		}
	}
}

func TestABoundaryClosesExactlyWhenBothSidesHoldTheSameCells(t *testing.T) {
	d, closed := newDice(), 0
	for range 10 * rounds {
		m := d.model()
		left, right := d.occupied(m, d.IntN(3)), d.occupied(m, 1+d.IntN(2))
		b := Between(left, right)
		why, closes := b.Closes(nil, m)
		if closes != maps.Equal(count(m, left...), count(m, right...)) {
			t.Fatalf("%v against %v: got %v", left, right, closes)
		}
		if closes {
			if closed++; !m.Holds(pb.And(why...)) || !m.Eval(b.Excess()).IsZero() {
				t.Fatalf("%v against %v: %v, or the lengths, do not hold", left, right, why)
			}
		}
	}
	if closed < 100 {
		t.Errorf("only %d boundaries closed", closed)
	}
}
