package symbolic

import (
	"testing"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// comparisonsOfOneSum returns a maker of atoms that merge with, or imply, one another.
func (w *world) comparisonsOfOneSum() func() pb.Formula {
	sum := w.term()
	return func() pb.Formula {
		multiple := sum.Scale(pb.N(oneOf[int64](w, 1, 1, -1, 2, -3)))
		return oneOf(w, pb.Le, pb.Ge, pb.Eq, pb.Eq, pb.Ne)(multiple, pb.Num(w.between(-4, 4)))
	}
}

func TestConjunctsAndClausesKeepTheMeaning(t *testing.T) {
	eachWorld(t, 300, func(w *world) {
		f := w.formulaOf(w.atom, 3)
		w.always(w.runs, pb.Iff(f, pb.And(Conjuncts(nil, f)...)), "Conjuncts")
		w.always(w.runs, pb.Iff(f, pb.And(Clauses(f)...)), "Clauses")
	})
}

func TestWeakenGivesAConsequence(t *testing.T) {
	eachWorld(t, 1000, func(w *world) {
		f := w.formulaOf(oneOf(w, w.atom, w.comparisonsOfOneSum()), 3)
		weak := Weaken(f, w.IsInput, w.IntN(8))
		w.always(w.runs, pb.Implies(f, weak), "Weaken")
		w.onlyInputs(weak)
		w.always(w.runs, pb.Iff(f, Weaken(f, func(pb.Var) bool { return true }, 64)), "Weaken with nothing to drop")
	})
}

func TestTightestDropsOnlyWhatIsImplied(t *testing.T) {
	dropped := 0
	eachWorld(t, 500, func(w *world) {
		atom := w.comparisonsOfOneSum()
		fs := []pb.Formula{atom(), atom(), w.formula(), atom()}
		w.always(w.runs, pb.Iff(pb.And(fs...), pb.And(Tightest(fs)...)), "Tightest")
		if Subsumes(fs[0], fs[1]) {
			w.always(w.runs, pb.Implies(fs[0], fs[1]), "Subsumes")
			dropped++
		}
	})
	oftenEnough(t, "one atom subsumed another", dropped)
}
