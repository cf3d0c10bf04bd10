package asl

import (
	"context"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/arrange"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/symheap"
)

// Entails reports whether every model of a is a model of one of the options.
// If not, it returns a countermodel.
//
// It decides every entailment in which each pointer on the right has an address
// without bound variables, a value without them, or as its value a bound
// variable that occurs nowhere else. Others may give [ErrUndecided].
func (s *Solver) Entails(ctx context.Context, a Heap, options ...Heap) (valid bool, countermodel *Model, err error) {
	scope, heaps := join(append([]Heap{a}, options...)...)
	st, err := s.refute(ctx, scope, heaps[0], heaps[1:]...)
	if st == nil {
		return err == nil, nil, err
	}
	return false, st.export(scope, symheap.Free(heaps...)), nil
}

var errArrayContents = fmt.Errorf("%w: a pointer with bound variables in both its address and its value may lie in an array", ErrUndecided)

// refute returns a checked countermodel, or nil if the entailment is valid.
func (s *Solver) refute(ctx context.Context, scope *symheap.Scope, a symheap.Heap, options ...symheap.Heap) (*state, error) {
	solved := symheap.NewDefinitions(ctx)
	solved.SolveAll(a.Pure, nil)
	e := entailment{solver: s, scope: scope, left: solved.Apply(a)}
	defer e.close()
	if err := e.pose(ctx, options, solved); err != nil {
		return nil, err
	}
	st, err := e.countermodel(ctx)
	if st == nil {
		return nil, err
	}
	solved.Restore(st.stack)
	if err := st.verify(a); err != nil {
		return nil, err
	}
	for _, b := range options {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if holds, err := s.satisfies(ctx, scope, *st, b); err != nil {
			return nil, err
		} else if holds {
			return nil, errBadModel
		}
	}
	return st, nil
}

// An entailment is the search for a stack that satisfies χ (Lemma 6.4).
//
// It takes a model of the left side. If some option holds there, the reason is
// a conjunction of comparisons; with the bound variables projected away, that
// rules out the model and all others like it. There are finitely many reasons.
//
// The heap of the model is the one least likely to satisfy the right side. The
// cells that the matcher has named hold variables of the search, and all other
// array cells hold one value that no pointer asks for. That is enough unless a
// pointer is loose: it has bound variables in both its address and its value.
type entailment struct {
	solver  *Solver
	scope   *symheap.Scope
	search  *arrange.Search
	left    symheap.Heap
	cells   []symheap.Atom // all whose values are known
	options []*option

	rest     *pb.Var // what other array cells hold, if a pointer is loose
	usedRest bool    // by a reason, which then says nothing of other heaps
}

// An option is a disjunct of the right side.
type option struct {
	witnesses
	fit     fit
	exact   bool // it has been ruled out of the search for good
	reasons int
}

func (e *entailment) close() {
	for _, o := range e.options {
		o.close()
	}
	if e.search != nil {
		e.solver.release(e.search)
	}
}

func (e *entailment) pose(ctx context.Context, options []symheap.Heap, solved *symheap.Definitions) (err error) {
	m := newMatcher(e.scope, e.left, true)
	for _, b := range untilDone(ctx, options) {
		if solved.Len() > 0 {
			b = b.Substitute(solved.Image)
		}
		b = m.match(ctx, b)
		b = withoutKnownPointers(b, m.cells)
		if e.rest == nil && b.BindsValue() {
			e.rest = new(e.scope.Fresh("rest"))
		}
		e.addOption(b)
		if instance, ok := guessInstance(ctx, e.left.Atoms, b); ok {
			e.addOption(instance)
		}
	}
	e.cells = m.cells
	if e.search, err = e.solver.acquire(e.scope.Len()); err != nil {
		return err
	}
	e.search.Assume(e.left)
	if m.named {
		e.search.Agree(e.cells)
	}
	for _, o := range untilDone(ctx, e.options) {
		o.fit = newFit(e.left.Atoms, e.cells, o.heap)
		if why, ok := o.fit.exactly(); ok && len(o.heap.Bound) == 0 {
			o.exact = true
			e.search.Exclude(ctx, why)
		}
		if e.rest != nil {
			for _, value := range o.freeValues() {
				e.search.Assert(pb.Ne(pb.Variable(*e.rest), value))
			}
		}
	}
	return nil
}

func (e *entailment) addOption(b symheap.Heap) {
	e.options = append(e.options, &option{witnesses: witnesses{solver: e.solver, scope: e.scope, heap: b}})
}

// freeValues returns the values without bound variables that the option's pointers ask for.
func (o *option) freeValues() (values []pb.Term) {
	bound := symheap.SetOf(o.heap.Bound)
	for _, p := range o.fit.pointers {
		if !bound.In(*p.Value) {
			values = append(values, *p.Value)
		}
	}
	return values
}

func (e *entailment) countermodel(ctx context.Context) (*state, error) {
	for {
		stack, err := e.search.Find(ctx, nil)
		if stack == nil {
			if err == nil && e.usedRest {
				err = errArrayContents
			}
			return nil, err
		}
		if excluded, err := e.exclude(ctx, stack); err != nil {
			return nil, err
		} else if !excluded {
			return new(e.worstHeap(stack)), nil
		}
	}
}

// worstHeap returns the model of the left side with this stack that is hardest on the right side.
func (e *entailment) worstHeap(stack pb.Model) state {
	var rest pb.Int
	for _, o := range e.options {
		for _, value := range o.freeValues() {
			rest = num.Max(rest, stack.Eval(value).Add(pb.N(1)))
		}
	}
	if e.rest != nil {
		rest = stack.Value(*e.rest)
	}
	return fill(stack, e.left.Atoms, e.cells, rest)
}

// exclude rules out the stack, and reports that, if an option holds under it.
func (e *entailment) exclude(ctx context.Context, stack pb.Model) (bool, error) {
	for _, o := range e.options {
		if o.exact || len(o.heap.Bound) > 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if why, ok := o.fit.at(stack); ok {
			e.excludeReason(ctx, o, stack, why)
			return true, nil
		}
	}
	for _, withRest := range []bool{false, true} {
		for _, o := range e.options {
			if len(o.heap.Bound) == 0 || withRest && !o.heap.BindsValue() {
				continue
			}
			if excluded, err := e.excludeWitnessed(ctx, o, stack, withRest); excluded || err != nil {
				return excluded, err
			}
		}
	}
	return false, nil
}

// excludeReason rules out one reason why an option without bound variables holds.
// Independent choices of order multiply the reasons, so after many the option
// is ruled out as the paper does it.
func (e *entailment) excludeReason(ctx context.Context, o *option, stack pb.Model, why []pb.Formula) {
	const many = 24
	e.search.Exclude(ctx, why)
	if o.reasons > 0 {
		e.search.Exclude(ctx, o.fit.byLength(stack))
	}
	if o.reasons++; o.reasons == many && affordable(mostForTriples, e.left, o.heap) == nil {
		e.search.Assert(pb.Not(describes(ctx, e.left, e.cells, o.heap)))
		o.exact = true
	}
}

// excludeWitnessed looks for values of the option's bound variables. Its
// pointers must be cells whose values are known or, withRest, any cells.
func (e *entailment) excludeWitnessed(ctx context.Context, o *option, stack pb.Model, withRest bool) (bool, error) {
	st := e.worstHeap(stack)
	cells, f := st.heap, o.fit
	if !o.heap.HasPointer() {
		cells = nil
	} else if !withRest {
		cells = st.cellsOf(e.cells)
	}
	witnessed, err := o.find(ctx, stack, st.domain(), cells)
	if witnessed == nil {
		return false, err
	}
	var why []pb.Formula
	if withRest {
		f, why = e.allowRest(ctx, f, witnessed)
		e.usedRest = true
	}
	fits, ok := f.at(witnessed)
	if !ok {
		return false, errBadModel
	}
	why = append(why, fits...)
	for _, v := range o.heap.Bound {
		why = append(why, pb.Ge(pb.Variable(v), pb.Term{}))
	}
	reason, err := pb.Project(ctx, witnessed, pb.And(why...), symheap.SetOf(o.heap.Bound).Has)
	if err != nil {
		return false, err
	}
	e.search.Exclude(ctx, []pb.Formula{reason})
	return true, nil
}

// cellsOf returns a run for each of the pointers that is in the heap.
func (s state) cellsOf(pointers []symheap.Atom) (cells []run) {
	for _, p := range pointers {
		if cell := (run{s.stack.Eval(p.From), s.stack.Eval(p.To), s.stack.Eval(*p.Value)}); s.holds(cell.from, cell.value) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// allowRest takes from a fit the pointers that hold the rest value under the
// stack, and returns conditions for them instead.
func (e *entailment) allowRest(ctx context.Context, f fit, stack pb.Model) (fit, []pb.Formula) {
	var why []pb.Formula
	f.pointers = slices.DeleteFunc(slices.Clone(f.pointers), func(p symheap.Atom) bool {
		if ctx.Err() != nil {
			return true
		}
		conditions := []pb.Formula{pb.Eq(*p.Value, pb.Variable(*e.rest))}
		for _, cell := range e.cells {
			conditions = append(conditions, pb.Ne(p.From, cell.From))
		}
		inRest := stack.Holds(pb.And(conditions...))
		if inRest {
			why = append(why, conditions...)
		}
		return inRest
	})
	return f, why
}
