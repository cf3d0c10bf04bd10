package asl

import (
	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

type layout = cover.Layout[symheap.Atom]

// uncovered returns the memory that need has and have lacks, under the seed
// that the stack gives. One way round it is the spatial part of the antiframe,
// and the other way round that of the frame (Definition 5.6).
func uncovered(stack pb.Model, need, have symheap.Heap) symheap.Heap {
	supplied := cover.Arrange(stack, have.Atoms)
	var missing symheap.Heap
	for _, a := range need.Atoms {
		if a.IsPointer() {
			missing.Atoms = ptocov(missing.Atoms, supplied, a)
		} else {
			missing.Atoms = arrcov(missing.Atoms, supplied, a)
		}
	}
	return missing
}

// arrcov appends the parts of an array that the layout lacks. A part that stops
// before an atom at a ends at a - 1, where the paper has a primed variable.
func arrcov(missing []symheap.Atom, have layout, array symheap.Atom) []symheap.Atom {
	for gap := range have.Gaps(array.Segment) {
		missing = append(missing, symheap.Atom{Segment: gap, Base: array.Base})
	}
	return missing
}

// ptocov appends the pointer, unless the layout has its cell.
func ptocov(missing []symheap.Atom, have layout, pointer symheap.Atom) []symheap.Atom {
	if len(have.Meeting(pointer.Segment)) > 0 {
		return missing
	}
	return append(missing, pointer)
}
