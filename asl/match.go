package asl

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A matcher takes bound variables out of a right side where the left side
// leaves them only one value. The result is equivalent, beside that left side.
// Entailments that verifiers produce mostly have no bound variable left.
type matcher struct {
	scope *symheap.Scope
	left  symheap.Heap
	cells []symheap.Atom // the left side's pointers, then the cells named here
	index cellIndex
	named bool // there are cells of the second kind

	// whole says that the right side describes all of the left side's heap and no
	// more, as in entailment. Then their lengths are equal, and any cell that the
	// right side names without a bound variable has some content.
	whole bool
}

func newMatcher(scope *symheap.Scope, left symheap.Heap, whole bool) *matcher {
	return &matcher{scope: scope, left: left, cells: left.Pointers(), whole: whole}
}

// match returns right with fewer bound variables. Where it has dealt with a
// pointer's value by a fact, the pointer takes the value of the cell.
func (m *matcher) match(ctx context.Context, right symheap.Heap) symheap.Heap {
	if len(right.Bound) == 0 {
		return right
	}
	right = right.WithoutIdleValues()
	right.Pure, right.Atoms = slices.Clip(right.Pure), slices.Clone(right.Atoms)
	bound := symheap.SetOf(right.Bound)
	solved := symheap.NewDefinitions(ctx)
	solved.SolveAll(right.Pure, bound.Has)
	equate := func(a, b pb.Term) {
		right.Pure = append(right.Pure, symheap.Fact{Left: a, Relation: symheap.Equal, Right: b})
		solved.Solve(a, b, bound.Has)
	}
	followPointers := func() {
		for before := -1; solved.Len() > before; {
			before = solved.Len()
			for i, a := range right.Atoms {
				if !a.IsPointer() || !bound.In(*a.Value) {
					continue
				}
				if content, ok := m.content(solved.Resolve(a.From), solved.Resolve(*a.Value), bound); ok {
					equate(*a.Value, content)
					right.Atoms[i].Value = &content
				}
			}
		}
	}
	followPointers()
	if m.whole && solved.Len() < len(right.Bound) {
		equate(cover.Between(m.left.Atoms, right.Atoms).Excess(), pb.Term{})
		followPointers()
	}
	return solved.Apply(right).Bind(right.Bound).WithoutIdleValues()
}

// content returns what the cell at address holds, if it can be told. It names
// the content of a cell only if value needs it, because a cell without a name
// can be taken to hold none of the values that the right side asks for.
func (m *matcher) content(address, value pb.Term, bound symheap.Vars) (pb.Term, bool) {
	if m.index == nil {
		m.index = indexCells(m.cells)
	}
	content, ok := m.index.lookup(address)
	if ok || !m.whole || bound.In(address) || !bound.In(value) {
		return content, ok
	}
	cell := symheap.Pointer(address, pb.Variable(m.scope.Fresh("content")))
	m.cells, m.named = append(m.cells, cell), true
	m.index.add(&cell)
	return *cell.Value, true
}
