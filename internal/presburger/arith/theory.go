// Package arith is the theory of linear integer arithmetic for package sat.
//
// An atom is a lower bound on a column of package bounds, and its negation is
// an upper bound. The cheapest procedure that can decide the bounds in force
// does so: package difference while they are all differences, then package
// simplex, then branching, and last package omega, which always ends.
package arith

import (
	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/difference"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
	"github.com/antiframe/antiframe/internal/presburger/simplex"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

// Theory implements [sat.Theory].
type Theory struct {
	search *sat.Solver
	meter  *work.Meter

	store   bounds.Store
	atoms   []atom
	ladders [][]int32 // by column: its atoms, in ascending order

	graph      difference.Graph
	tableau    simplex.Tableau
	general    bool // some bound has been beyond the graph
	useTableau bool

	integers integers
	clash    [2]sat.Lit
}

// Init attaches an empty theory to a search.
func (t *Theory) Init(search *sat.Solver, meter *work.Meter) {
	t.search, t.meter = search, meter
	t.graph.Init(&t.store, meter)
	t.tableau.Init(&t.store, meter)
}

// Reset removes all variables and atoms, and keeps their memory.
func (t *Theory) Reset() {
	t.store.Reset()
	t.graph.Reset()
	t.tableau.Reset()
	t.atoms, t.ladders = t.atoms[:0], t.ladders[:0]
	t.general, t.useTableau = false, false
}

// NewVariable returns a fresh integer variable.
func (t *Theory) NewVariable() linear.Var { return t.store.NewVariable() }

// Size returns the number of variables and sums.
func (t *Theory) Size() int { return t.store.Len() }

// Check decides the bounds in force over the rationals.
func (t *Theory) Check() []sat.Lit {
	if !t.useTableau {
		// A large problem is worth starting from values that meet its differences.
		const large = 256
		if !t.general || t.store.Len() > large {
			if conflict := t.graph.Check(); conflict != nil || !t.general {
				return conflict
			}
		}
		t.useTableau = true
		t.tableau.Start(t.graph.Value)
	}
	return t.tableau.Check()
}

// Backtrack removes the bounds above a decision level.
func (t *Theory) Backtrack(level int32) {
	t.store.Backtrack(level)
	t.graph.Backtrack()
	t.tableau.Backtrack()
}

// guess returns the present value of a variable, rounded down.
func (t *Theory) guess(x linear.Var) num.Int {
	if t.useTableau {
		return t.tableau.Value(x)
	}
	return t.graph.Value(x)
}

// Holds reports whether the present values satisfy an atom.
func (t *Theory) Holds(id int32) bool {
	a := &t.atoms[id]
	if t.store.IsVariable(a.column) {
		return !t.guess(a.column).Less(a.least)
	}
	var value num.Int
	for _, m := range t.store.Sum(a.column) {
		value = value.AddMul(m.Coef, t.guess(m.Var))
	}
	return !value.Less(a.least)
}

// Model returns the value of each variable, once the search has found a model.
// The values lie near 0 where that is easy to arrange.
func (t *Theory) Model() func(linear.Var) num.Int {
	switch {
	case t.integers.solvedByOmega:
		return func(x linear.Var) num.Int { return t.integers.values[x] }
	case t.useTableau:
		t.tableau.Settle()
	default:
		t.graph.Settle()
	}
	return t.guess
}
