package asl

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A fit is the question whether every heap of some disjoint atoms is a model of
// the body of a symbolic heap. It is the negation of what χ (Definition 6.3)
// has under its quantifier, answered for one stack at a time.
type fit struct {
	left, right []symheap.Atom
	facts       []pb.Formula   // the right side's pure part, and that its atoms are not empty
	boundary    cover.Boundary // between the two sides
	cells       []symheap.Atom // the cells whose values are known, as pointers
	pointers    []symheap.Atom // those of the right side that have yet to be found among the cells
}

func newFit(left, cells []symheap.Atom, right symheap.Heap) fit {
	right = withoutKnownPointers(right, cells)
	f := fit{left: left, right: right.Atoms, cells: cells, boundary: cover.Between(left, right.Atoms), pointers: right.Pointers()}
	f.facts = make([]pb.Formula, 0, len(right.Pure)+len(right.Atoms))
	for _, fact := range right.Pure {
		f.facts = append(f.facts, fact.Formula())
	}
	for _, a := range right.Atoms {
		if !a.IsPointer() {
			f.facts = append(f.facts, a.Occupied())
		}
	}
	return f
}

// withoutKnownPointers turns each pointer whose address is that of one of the
// cells into an array, and a fact about its value.
func withoutKnownPointers(h symheap.Heap, cells []symheap.Atom) symheap.Heap {
	if len(cells) == 0 || !h.HasPointer() {
		return h
	}
	known := indexCells(cells)
	h.Pure, h.Atoms = slices.Clip(h.Pure), slices.Clone(h.Atoms)
	for i, a := range h.Atoms {
		if value, ok := known.lookup(a.From); ok && a.IsPointer() {
			if h.Atoms[i] = a.Abstract(); !value.Equal(*a.Value) {
				h.Pure = append(h.Pure, symheap.Fact{Left: *a.Value, Relation: symheap.Equal, Right: value})
			}
		}
	}
	return h
}

// exactly returns conditions that are necessary as well as sufficient, if the
// two sides can only fit in one way.
func (f fit) exactly() ([]pb.Formula, bool) {
	if len(f.pointers) > 0 || f.boundary.Len() > 1 {
		return nil, false
	}
	return append(slices.Clip(f.facts), pb.Eq(f.boundary.Excess(), pb.Term{})), true
}

// at reports whether the sides fit under a stack. If so, it returns comparisons
// that hold there, and under which they always fit.
func (f fit) at(stack pb.Model) ([]pb.Formula, bool) {
	if slices.ContainsFunc(f.facts, func(fact pb.Formula) bool { return !stack.Holds(fact) }) {
		return nil, false
	}
	why, ok := f.boundary.Closes(slices.Clip(f.facts), stack)
	if !ok {
		return nil, false
	}
	return f.findPointers(why, stack)
}

// byLength is another reason for a fit that [fit.at] has found: the left side
// lies within the right, and is as long. It does not order the left side's atoms.
func (f fit) byLength(stack pb.Model) []pb.Formula {
	why, _ := f.findPointers(append(slices.Clip(f.facts), pb.Eq(f.boundary.Excess(), pb.Term{})), stack)
	layout := cover.Arrange(stack, f.right)
	for _, a := range f.left {
		why, _ = layout.Supplies(why, a.Segment)
	}
	return why
}

// findPointers appends to why which cell each pointer is, if each is one.
func (f fit) findPointers(why []pb.Formula, stack pb.Model) ([]pb.Formula, bool) {
	if len(f.pointers) == 0 {
		return why, true
	}
	layout := cover.Arrange(stack, f.cells)
	for _, p := range f.pointers {
		met := layout.Meeting(p.Segment)
		if len(met) == 0 {
			return nil, false
		}
		cell := f.cells[met[0].Index]
		same := pb.Eq(*p.Value, *cell.Value)
		if !stack.Holds(same) {
			return nil, false
		}
		why = append(why, pb.Eq(p.From, cell.From), same)
	}
	return why, true
}

// A cellIndex finds a pointer by the very term of its address.
type cellIndex map[uint64]*symheap.Atom

func indexCells(cells []symheap.Atom) cellIndex {
	index := make(cellIndex, len(cells))
	for i := range cells {
		index.add(&cells[i])
	}
	return index
}

func (c cellIndex) add(cell *symheap.Atom) { c[cell.From.Hash()] = cell }

func (c cellIndex) lookup(address pb.Term) (value pb.Term, ok bool) {
	if cell := c[address.Hash()]; cell != nil && cell.From.Equal(address) {
		return *cell.Value, true
	}
	return value, false
}
