package symbolic

import (
	"slices"
	"testing"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

func TestOperationsMeanWhatTheySay(t *testing.T) {
	eachWorld(t, 400, func(w *world) {
		for range 5 {
			r := w.apply()
			for _, run := range w.allRuns() {
				if got, want := run.Eval(r.term), r.want(run); !got.Equal(want) {
					t.Errorf("%v is %v, want %v", r.term, got, want)
					return
				}
			}
		}
	})
}

func TestDefinitionsAndIntervalsRuleOutNoRun(t *testing.T) {
	eachWorld(t, 400, func(w *world) {
		w.grow(5)
		for v, sym := range w.symbols {
			w.always(w.runs, sym.span.Holds(pb.Variable(pb.Var(v))), "an interval")
			if sym.def != nil {
				w.always(w.runs, sym.def, "a definition")
			}
		}
	})
}

func TestDefinitionsAllowOnlyTheTrueValue(t *testing.T) {
	eachWorld(t, 300, func(w *world) {
		w.grow(3)
		r := w.apply()
		if w.Depends(VarsOf(r.term), func(v pb.Var) bool { return w.OperationOf(v).Op == Product }) {
			return // products are only approximated
		}
		run := oneOf(w, w.allRuns()...)
		q := w.Ask()
		defer q.Close()
		for _, v := range w.plain {
			q.Assert(pb.Eq(pb.Variable(v), pb.Const(run.Value(v))))
		}
		if result := q.Check(pb.Ne(r.term, pb.Const(r.want(run)))); result != pb.Unsat {
			t.Errorf("another value than %v for %v is %v", r.want(run), r.term, result)
		}
	})
}

func TestLemmasAboutProductsAreTrue(t *testing.T) {
	stated := 0
	eachWorld(t, 100, func(w *world) {
		w.grow(1)
		w.terms = append(w.terms, w.Product(w.term(), w.term()))
		var products []pb.Var
		for v, sym := range w.symbols {
			if sym.Op == Product {
				products = append(products, pb.Var(v))
			}
		}
		for _, lemma := range w.lemmas(products, []pb.Formula{w.formula(), w.formula()}) {
			w.always(w.runs, lemma, "a lemma")
			stated++
		}
	})
	oftenEnough(t, "a lemma was stated", stated)
}

func TestACellOfARowLiesInItsMatrix(t *testing.T) {
	s := New(t.Context(), Budget{Query: 100_000, Total: 100_000})
	natural := func() pb.Term { return pb.Variable(s.Input(NonNegative)) }
	x, y, width, height := natural(), natural(), natural(), natural()
	inside := pb.Lt(s.Product(y, width).Add(x), s.Product(height, width))
	inRow := s.Assume(s.Root(), pb.Lt(x, width))
	if !s.Follows(s.Assume(inRow, pb.Lt(y, height)), inside) {
		t.Error("y*width + x < height*width does not follow from y < height")
	}
	if s.Follows(s.Assume(inRow, pb.Le(y, height)), inside) {
		t.Error("it follows from y <= height")
	}
}

func TestTestsOfAChoiceAmongConstantsKeepTheirMeaning(t *testing.T) {
	eachWorld(t, 200, func(w *world) {
		constant := func() pb.Term { return pb.Num(w.between(-3, 3)) }
		status := constant()
		for range 3 {
			status = w.Choose(w.atom(), status, constant()).Scale(pb.N(oneOf[int64](w, 1, 2, -1))).Add(constant())
		}
		compare, bound := oneOf(w, pb.Le, pb.Eq, pb.Ne), constant()
		test := func(t pb.Term) pb.Formula { return compare(t, bound) }
		w.always(w.runs, pb.Iff(w.Test(status, test), test(status)), "Test")
	})
}

func TestEveryRunTakesOneOfTheCases(t *testing.T) {
	eachWorld(t, 200, func(w *world) {
		w.grow(2)
		cond := w.atom()
		w.terms = append(w.terms, w.Choose(cond, w.term(), w.term()), w.Choose(cond, w.term(), w.term()))
		terms := []pb.Term{w.term(), w.term()}
		var cases []pb.Formula
		for _, c := range w.Cases(terms, 0, 1+w.IntN(6)) {
			cases = append(cases, pb.And(pb.Eq(c[0], terms[0]), pb.Eq(c[1], terms[1])))
		}
		w.always(w.runs, pb.Or(cases...), "the cases")
	})
}

func TestRewritingIsSubstitutionInsideOperations(t *testing.T) {
	eachWorld(t, 200, func(w *world) {
		w.grow(4)
		a, b, inner := w.plain[0], w.plain[1], w.plain[2]
		image, term := oneOf(w, pb.Variable(inner).Plus(1), pb.Variable(a), w.term()), w.term()
		r := w.Rewriter(w.StampOf(pb.Variable(inner)))
		r.Map(inner, image)
		rewritten := r.Term(term)
		for _, run := range w.allRuns() {
			i := slices.IndexFunc(w.runs, func(m pb.Model) bool {
				return m.Value(inner).Equal(run.Eval(image)) && m.Value(a).Equal(run.Value(a)) && m.Value(b).Equal(run.Value(b))
			})
			if i >= 0 && !run.Eval(rewritten).Equal(w.runs[i].Eval(term)) {
				t.Errorf("%v with %v in place of the inner variable is not %v", term, image, rewritten)
				return
			}
		}
	})
}
