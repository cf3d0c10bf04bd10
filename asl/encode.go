package asl

import (
	"context"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/smtlib"
	"github.com/antiframe/antiframe/internal/symheap"
)

// The most atoms for which a formula is written out that has a part for each
// pair of them, as γ and β do, or for each triple, as χ does.
const (
	mostForPairs   = 1200
	mostForTriples = 150
)

func affordable(most int, heaps ...symheap.Heap) error {
	atoms := 0
	for _, h := range heaps {
		atoms += len(h.Atoms)
	}
	if atoms > most {
		return fmt.Errorf("%w: the formula for %d atoms is too large to write out; the limit is %d", ErrUndecided, atoms, most)
	}
	return nil
}

// gamma is γ (Definition 4.4): the stacks under which the body of h has a model.
func gamma(ctx context.Context, h symheap.Heap) pb.Formula { return gammaBeside(ctx, nil, h) }

// gammaBeside is what h adds to γ when it is joined by * to some other atoms.
func gammaBeside(ctx context.Context, others []symheap.Atom, h symheap.Heap) pb.Formula {
	var parts []pb.Formula
	for _, f := range h.Pure {
		parts = append(parts, f.Formula())
	}
	for i, a := range untilDone(ctx, h.Atoms) {
		parts = append(parts, a.WellFormed())
		for _, b := range slices.Concat(others, h.Atoms[:i]) {
			parts = append(parts, cover.Apart(b.Segment, a.Segment))
		}
	}
	return pb.And(parts...)
}

// beta is β (Definition 5.1): the stacks at which biabduction has a solution.
func beta(ctx context.Context, a, b symheap.Heap) pb.Formula {
	return pb.And(gamma(ctx, a), compatible(ctx, a, b, func(symheap.Atom) pb.Formula { return pb.False }))
}

// compatible says that b has a model that agrees with a on the cells that they
// share. A pointer of b that lies in an array of a must satisfy stored.
func compatible(ctx context.Context, a, b symheap.Heap, stored func(pointer symheap.Atom) pb.Formula) pb.Formula {
	parts := []pb.Formula{gamma(ctx, b)}
	for _, p := range untilDone(ctx, b.Pointers()) {
		var inArray []pb.Formula
		for _, atom := range a.Atoms {
			if atom.IsPointer() {
				parts = append(parts, agree(atom, p))
			} else {
				inArray = append(inArray, atom.Contains(p.From))
			}
		}
		parts = append(parts, pb.Implies(pb.Or(inArray...), stored(p)))
	}
	return pb.And(parts...)
}

// agree says that two pointers hold the same value if they have the same address.
func agree(p, q symheap.Atom) pb.Formula {
	return pb.Or(pb.Ne(p.From, q.From), pb.Eq(*p.Value, *q.Value))
}

// phi is φ (Definition 6.1): some cell of a is no cell of b.
func phi(ctx context.Context, a, b symheap.Heap) pb.Formula {
	have := symheap.Segments(b.Atoms)
	var parts []pb.Formula
	for _, atom := range untilDone(ctx, a.Atoms) {
		parts = append(parts, cover.Uncovered(atom.Segment, have...))
	}
	return pb.Or(parts...)
}

// describes is the negation of what χ (Definition 6.3) has under its
// quantifier. The cells are those of a whose values are known; when they are
// just a's pointers, the last conjuncts are the negations of ψ₁ and ψ₂.
func describes(ctx context.Context, a symheap.Heap, cells []symheap.Atom, b symheap.Heap) pb.Formula {
	return pb.And(append([]pb.Formula{gamma(ctx, b), pb.Not(phi(ctx, a, b)), pb.Not(phi(ctx, b, a))}, among(ctx, cells, b)...)...)
}

// among says of each pointer of b that it is one of the cells.
func among(ctx context.Context, cells []symheap.Atom, b symheap.Heap) (parts []pb.Formula) {
	for _, p := range untilDone(ctx, b.Pointers()) {
		var same []pb.Formula
		for _, cell := range cells {
			same = append(same, pb.And(pb.Eq(p.From, cell.From), pb.Eq(*p.Value, *cell.Value)))
		}
		parts = append(parts, pb.Or(same...))
	}
	return parts
}

// chi is χ (Definition 6.3), with a conjunct for each option: the stacks that
// are part of a countermodel. Only an option with bound values is rewritten
// first, since χ is wrong for those.
func chi(ctx context.Context, scope *symheap.Scope, a symheap.Heap, options []symheap.Heap) ([]smtlib.Sentence, error) {
	m := newMatcher(scope, a, true)
	for i, b := range options {
		if options[i] = b.WithoutIdleValues(); options[i].BindsValue() {
			options[i] = m.match(ctx, b)
		}
		if options[i].BindsValue() && len(a.Arrays()) > 0 {
			return nil, errArrayContents
		}
	}
	sentences := []smtlib.Sentence{smtlib.Plain(gamma(ctx, a))}
	for i := len(a.Pointers()); i < len(m.cells); i++ {
		for _, earlier := range m.cells[:i] {
			sentences = append(sentences, smtlib.Plain(agree(earlier, m.cells[i])))
		}
	}
	for _, b := range options {
		body := pb.And(naturals(b.Bound), describes(ctx, a, m.cells, b))
		sentences = append(sentences, smtlib.Forall(b.Bound, smtlib.Not(smtlib.Plain(body))))
	}
	return sentences, nil
}

func naturals(vars []pb.Var) pb.Formula {
	parts := make([]pb.Formula, len(vars))
	for i, v := range vars {
		parts[i] = pb.Ge(pb.Variable(v), pb.Term{})
	}
	return pb.And(parts...)
}

// SMTLIB returns the paper's encoding of q as an SMT-LIB script: γ for [Sat], β
// for [Biabduce] and χ for [Entail]. The script is satisfiable exactly when
// there is a model, a solution or a countermodel. A query that has no such
// encoding gives [ErrUndecided].
func (q Query) SMTLIB() (string, error) {
	scope, heaps := join(append([]Heap{q.Left}, q.Right...)...)
	scope.Distinguish(heaps...)
	given := scope.Len()
	sentences, err := q.encode(context.Background(), scope, heaps)
	if err != nil {
		return "", err
	}
	free := symheap.Free(heaps...)
	free.Add(heaps[0].Bound...)
	if q.Kind == Biabduce {
		free.Add(heaps[1].Bound...)
	}
	for v := given; v < scope.Len(); v++ {
		free.Add(pb.Var(v))
	}
	sentences = slices.Insert(sentences, 0, smtlib.Plain(naturals(slices.Collect(free.All()))))
	name := func(v pb.Var) string {
		if int(v) >= given {
			return fmt.Sprintf("%s.%d", scope.Name(v), int(v)-given)
		}
		return scope.Name(v)
	}
	return fmt.Sprintf("(set-logic %s)\n%s(check-sat)\n", smtlib.Logic(sentences...), smtlib.Assertions(name, sentences...)), nil
}

func (q Query) encode(ctx context.Context, scope *symheap.Scope, heaps []symheap.Heap) ([]smtlib.Sentence, error) {
	most := mostForPairs
	if q.Kind == Entail {
		most = mostForTriples
	}
	if err := affordable(most, heaps...); err != nil {
		return nil, err
	}
	switch {
	case q.Kind == Sat:
		return []smtlib.Sentence{smtlib.Plain(gamma(ctx, heaps[0]))}, nil
	case q.Kind == Entail:
		return chi(ctx, scope, heaps[0], heaps[1:])
	case q.Kind != Biabduce || len(heaps) != 2:
		return nil, fmt.Errorf("%w: the paper encodes only sat, entail and biabduce queries", ErrUndecided)
	}
	a, b := heaps[0].WithoutIdleValues(), heaps[1].WithoutIdleValues()
	if len(a.Bound) > 0 || b.BindsValue() {
		return nil, fmt.Errorf("%w: β does not allow for bound values, or bound variables on the left", ErrUndecided)
	}
	return []smtlib.Sentence{smtlib.Plain(beta(ctx, a, b))}, nil
}
