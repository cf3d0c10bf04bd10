package interp

import (
	"fmt"

	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/ir"
)

// A Failure is the access at which a run went wrong. It is plain data.
type Failure struct {
	Kind ir.Fault
	// Stack leads from the function that was run to the one that holds the access.
	Stack []Step
	// Library names the function without a body in which the access lies, if any.
	Library string
	// Block is what the pointer pointed into. It is nil for a null pointer.
	Block *Block
	// Offset and Length place the access in Block, in bytes. For an Overlap
	// they are the bytes that the two ranges share.
	Offset, Length int64
	Write          bool
	// Subscript is set instead of Block if an index left its declared array. Length is then that of an element.
	Subscript *Subscript
	// SameStart says that the ranges of an Overlap begin at the same byte.
	SameStart bool
	// Unassigned says that the pointer of a NullDereference was never given a value.
	Unassigned bool
	// Arguments are the known integers that the call at Stack[0] passed to the function of Stack[1].
	Arguments []Argument
}

// An Argument is the value of a parameter: a decimal number, or NULL.
type Argument struct {
	Name, Value string
}

// A Step is a site in a function.
type Step struct {
	Function string // its key
	Site     int    // an index into its Sites, or -1
}

// A Storage says how a block came to be.
type Storage string

// The kinds of storage.
const (
	Stack   Storage = "stack"
	Static  Storage = "static"
	Literal Storage = "literal"
	Heap    Storage = "heap"
	Library Storage = "library" // owned by the C library or the system, as argv is
	Callers Storage = "caller"  // behind an argument or a global, and as large as need be
)

// A Block describes a block of memory.
type Block struct {
	Storage Storage
	// Name is the variable, the literal or the path from an argument. For an
	// allocation it is the function that made it.
	Name        string
	Size        int64 // in bytes, or -1 if it is not known
	ElementSize int64 // of a declared array, and otherwise 0
	// Made is where it was declared or allocated, and Ended where it was freed.
	// Their Line is 0 if there is no such place.
	Made, Ended ir.Pos
}

// A Subscript is an index outside a member array or an inner dimension.
type Subscript struct {
	Array        string
	Index, Count int64
}

// Distance returns how far outside its block or array the access begins: 0 if
// it touches the first byte or element on either side.
func (f *Failure) Distance() int64 {
	switch {
	case f.Subscript != nil:
		return max(f.Subscript.Index-f.Subscript.Count, -1-f.Subscript.Index)
	case f.Kind != ir.OutOfBoundsRead && f.Kind != ir.OutOfBoundsWrite || f.Block == nil:
		return 0
	case f.Offset < 0:
		return max(0, -(f.Offset + max(f.Length, 1)))
	}
	return max(0, f.Offset-f.Block.Size)
}

// String says what happened, as a predicate that wants a subject: "writes 1
// byte past the end of `line`".
func (f *Failure) String() string {
	verb := "reads"
	if f.Write {
		verb = "writes"
	}
	switch {
	case f.Subscript != nil:
		s := f.Subscript
		return fmt.Sprintf("%s element %d of `%s`, which has %s", verb, s.Index, s.Array, english.Count(s.Count, "element"))
	case f.Kind == ir.InvalidFree:
		return "frees " + f.freed()
	case f.Unassigned:
		return verb + " through a pointer that was never assigned"
	case f.Block == nil:
		return verb + " through a null pointer"
	case f.Kind == ir.UnterminatedString:
		return fmt.Sprintf("finds no zero byte before the end of %s", f.Block)
	case f.Kind == ir.Overlap:
		return fmt.Sprintf("copies between ranges that share %s of %s", english.Count(f.Length, "byte"), f.Block)
	case f.Kind == ir.UseAfterFree && f.Block.Storage == Stack:
		return fmt.Sprintf("%s %s after its lifetime has ended", verb, f.Block)
	case f.Kind == ir.UseAfterFree:
		return fmt.Sprintf("%s %s after it was freed", verb, f.Block)
	}
	return verb + " " + f.overrun()
}

func (f *Failure) overrun() string {
	switch {
	case f.Distance() > 0 && f.Offset < 0:
		return fmt.Sprintf("at %s before the start of %s", english.Count(uint64(-f.Offset), "byte"), f.Block)
	case f.Distance() > 0:
		return fmt.Sprintf("at %s beyond the end of %s", english.Count(f.Distance(), "byte"), f.Block)
	case f.Offset < 0:
		return fmt.Sprintf("%s before the start of %s", english.Count(-f.Offset, "byte"), f.Block)
	}
	return fmt.Sprintf("%s past the end of %s", english.Count(uint64(f.Length)-uint64(f.Block.Size-f.Offset), "byte"), f.Block)
}

func (f *Failure) freed() string {
	switch {
	case f.Block == nil:
		return "a pointer that was never assigned"
	case f.Block.Storage != Heap && f.Block.Storage != Callers:
		return fmt.Sprintf("%s, which is not on the heap", f.Block)
	case f.Block.Ended.Line > 0:
		return fmt.Sprintf("%s a second time", f.Block)
	}
	return fmt.Sprintf("a pointer to byte %d of %s, not to its start", f.Offset, f.Block)
}

// String names the block within a sentence.
func (b *Block) String() string {
	switch b.Storage {
	case Heap, Library:
		return fmt.Sprintf("the %d-byte block from %s", b.Size, b.Name)
	case Literal:
		return "the literal " + b.Name
	case Callers:
		return "the block behind `" + b.Name + "`"
	}
	return "`" + b.Name + "`"
}
