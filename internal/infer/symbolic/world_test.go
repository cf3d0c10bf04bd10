package symbolic

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

// A world is a random space that is small enough for brute force. It has a run
// for each choice of the plain variables, with the true value of every variable.
type world struct {
	*Space
	*rand.Rand
	t       *testing.T
	plain   []pb.Var
	terms   []pb.Term // to build further ones from
	runs    []pb.Model
	settled int // the number of variables that the runs have values for
}

// eachWorld runs a property on worlds with fixed seeds. Each has two inputs and
// one other variable. Some intervals lack an end, and the runs are then a sample.
func eachWorld(t *testing.T, cases int, property func(w *world)) {
	t.Helper()
	for seed := range cases * *effort {
		w := &world{
			Space: New(t.Context(), Budget{Query: 100_000, Total: 1 << 40}),
			Rand:  rand.New(rand.NewPCG(uint64(seed), 1)),
			t:     t, runs: []pb.Model{pb.NewModel()},
		}
		for _, declare := range []func(Interval) pb.Var{w.Input, w.Input, w.Fresh} {
			w.addPlain(declare)
		}
		if property(w); t.Failed() {
			t.Fatalf("failed with seed %d", seed)
		}
	}
}

func (w *world) addPlain(declare func(Interval) pb.Var) {
	lo := w.between(-4, 2)
	hi := lo + w.between(1, 5)
	v := declare(Interval{Lo: pb.N(lo), Hi: pb.N(hi), NoLo: w.IntN(8) == 0, NoHi: w.IntN(8) == 0})
	if w.Span(v).NoLo {
		lo -= 2
	}
	if w.Span(v).NoHi {
		hi += 2
	}
	var runs []pb.Model
	for _, run := range w.runs {
		for n := lo; n <= hi; n++ {
			run = run.Clone()
			run.Set(v, pb.N(n))
			runs = append(runs, run)
		}
	}
	w.plain, w.terms, w.runs = append(w.plain, v), append(w.terms, pb.Variable(v)), runs
	w.settled++
}

// allRuns returns the runs, with values for the variables that were derived since the last call.
func (w *world) allRuns() []pb.Model {
	for ; w.settled < len(w.symbols); w.settled++ {
		for _, run := range w.runs {
			run.Set(pb.Var(w.settled), w.meaning(pb.Var(w.settled), run))
		}
	}
	return w.runs
}

// meaning works out a variable from its operation, without its definition.
func (w *world) meaning(v pb.Var, run pb.Model) pb.Int {
	o := w.OperationOf(v)
	a, b := run.Eval(o.A), run.Eval(o.B)
	switch o.Op {
	case Choice:
		return pick(run.Holds(o.Cond), a, b)
	case Wrap:
		return wrapped(a, w.Span(v))
	case Quotient:
		return a.Div(b)
	case Remainder:
		return a.Mod(b)
	case Product:
		return a.Mul(b)
	case Min:
		return num.Min(a, b)
	case Max:
		return num.Max(a, b)
	}
	// The only plain variable that an operation makes is the number of turns of the Wrap before it.
	o = w.OperationOf(v - 1)
	return run.Eval(o.A).Sub(run.Value(v - 1)).Div(o.B.Constant())
}

func pick(first bool, a, b pb.Int) pb.Int {
	if first {
		return a
	}
	return b
}

func wrapped(n pb.Int, span Interval) pb.Int {
	return span.Lo.Add(n.Sub(span.Lo).Mod(span.Hi.Sub(span.Lo).Add(pb.N(1))))
}

func (w *world) between(lo, hi int64) int64 { return lo + w.Int64N(hi-lo+1) }

func oneOf[T any](w *world, list ...T) T { return list[w.IntN(len(list))] }

func (w *world) term() pb.Term {
	t := pb.Num(w.between(-4, 4))
	for range oneOf(w, 0, 1, 1, 1, 2, 2, 3) {
		t = t.AddScaled(pb.N(oneOf[int64](w, 1, 1, 1, -1, -1, 2, -2, 3, 4)), oneOf(w, w.terms...))
	}
	return t
}

func (w *world) atom() pb.Formula {
	if w.IntN(16) == 0 {
		return pb.Divides(pb.N(w.between(2, 4)), w.term())
	}
	return oneOf(w, pb.Le, pb.Lt, pb.Ge, pb.Gt, pb.Eq, pb.Ne)(w.term(), pb.Term{})
}

// formulaOf returns a random combination of atoms.
func (w *world) formulaOf(atom func() pb.Formula, depth int) pb.Formula {
	if depth == 0 || w.IntN(4) == 0 {
		return atom()
	}
	f := oneOf(w, pb.And, pb.Or)(w.formulaOf(atom, depth-1), w.formulaOf(atom, depth-1))
	return oneOf(w, f, f, pb.Not(f))
}

func (w *world) formula() pb.Formula { return w.formulaOf(w.atom, w.IntN(3)) }

// An application is the result of an operation, and what that should be in a run.
type application struct {
	term pb.Term
	want func(run pb.Model) pb.Int
}

// apply carries out a random operation, whose result later terms may use.
func (w *world) apply() application {
	a, b, k, cond := w.term(), w.term(), pb.N(oneOf[int64](w, 1, 2, 2, 3, 4, 6, 8)), w.atom()
	lo := pb.N(w.between(-4, 0))
	span := Between(lo, lo.Add(k))
	var r application
	switch Op(w.between(int64(Choice), int64(Max))) {
	case Choice:
		r = application{w.Choose(cond, a, b), func(m pb.Model) pb.Int { return pick(m.Holds(cond), m.Eval(a), m.Eval(b)) }}
	case Wrap:
		r = application{w.Wrap(a, span), func(m pb.Model) pb.Int { return wrapped(m.Eval(a), span) }}
	case Quotient:
		r = application{w.Quotient(a, k), func(m pb.Model) pb.Int { return m.Eval(a).Div(k) }}
	case Remainder:
		r = application{w.Remainder(a, k), func(m pb.Model) pb.Int { return m.Eval(a).Mod(k) }}
	case Product:
		b = oneOf(w, w.terms...).Plus(w.between(-1, 1))
		r = application{w.Product(a, b), func(m pb.Model) pb.Int { return m.Eval(a).Mul(m.Eval(b)) }}
	case Min:
		r = application{w.Min(a, b), func(m pb.Model) pb.Int { return num.Min(m.Eval(a), m.Eval(b)) }}
	case Max:
		r = application{w.Max(a, b), func(m pb.Model) pb.Int { return num.Max(m.Eval(a), m.Eval(b)) }}
	}
	w.terms = append(w.terms, r.term)
	return r
}

func (w *world) grow(operations int) {
	for range operations {
		w.apply()
	}
}

// A route is a path, with the runs that follow it.
type route struct {
	path *Path
	runs []pb.Model
}

func (w *world) start() route { return route{w.Root(), w.allRuns()} }

func where(runs []pb.Model, f pb.Formula) []pb.Model {
	return slices.DeleteFunc(slices.Clone(runs), func(run pb.Model) bool { return !run.Holds(f) })
}

// walk goes on from a route as a piece of code would, with assumptions and with branches that meet again.
func (w *world) walk(r route, depth int) route {
	for range w.IntN(3) {
		if depth > 0 && w.IntN(2) == 0 {
			r = w.joinAll(w.fork(r, depth-1))
		} else if fact := w.formula(); len(where(r.runs, fact)) > 0 || w.IntN(8) == 0 {
			r = route{w.Assume(r.path, fact), where(r.runs, fact)}
		}
	}
	return r
}

// fork returns the two to four routes that a few tests lead to.
func (w *world) fork(r route, depth int) []route {
	routes := []route{r}
	for range 1 + w.IntN(3) {
		i, cond := w.IntN(len(routes)), w.formula()
		if cond == pb.True || cond == pb.False {
			continue
		}
		side := func(f pb.Formula) route {
			return w.walk(route{w.Branch(routes[i].path, f), where(routes[i].runs, f)}, depth)
		}
		routes = slices.Replace(routes, i, i+1, side(cond), side(pb.Not(cond)))
	}
	return routes
}

// joinAll joins routes in any order, since gotos allow any, and checks the condition of each join.
func (w *world) joinAll(routes []route) route {
	for len(routes) > 1 {
		w.Shuffle(len(routes), func(i, j int) { routes[i], routes[j] = routes[j], routes[i] })
		a, b := routes[0], routes[1]
		path, isA := w.Join(a.path, b.path)
		w.always(a.runs, isA, "the condition of a join, on its first path")
		w.always(b.runs, pb.Not(isA), "the negated condition of a join, on its second path")
		routes = append(routes[2:], route{path, slices.Concat(a.runs, b.runs)})
	}
	return routes[0]
}

// always fails the test unless f holds in all the runs.
func (w *world) always(runs []pb.Model, f pb.Formula, what string) {
	w.t.Helper()
	w.allRuns()
	if broken := where(runs, pb.Not(f)); len(broken) > 0 {
		values := make([]pb.Int, len(w.symbols))
		for v := range values {
			values[v] = broken[0].Value(pb.Var(v))
		}
		w.t.Errorf("%s: %v is false at %v", what, f, values)
	}
}

// oftenEnough guards a property against holding only because it never applied.
func oftenEnough(t *testing.T, what string, times int) {
	t.Helper()
	if times < 20 {
		t.Errorf("%s only %d times", what, times)
	}
}
