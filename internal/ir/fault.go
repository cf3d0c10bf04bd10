package ir

// A Fault is a way in which an instruction can fail, spelt as reports spell it.
// Faults are stable, and only ever added to.
type Fault string

// The faults.
const (
	OutOfBoundsRead    Fault = "out-of-bounds-read"
	OutOfBoundsWrite   Fault = "out-of-bounds-write"
	UnterminatedString Fault = "unterminated-string"
	Overlap            Fault = "overlap"
	UseAfterFree       Fault = "use-after-free"
	InvalidFree        Fault = "invalid-free"
	NullDereference    Fault = "null-dereference"
)
