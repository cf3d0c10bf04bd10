// Package asl decides array separation logic, as defined by James Brotherston,
// Nikos Gorogiannis and Max Kanovich in "Biabduction (and Related Problems) in
// Array Separation Logic".
//
// A [Heap] is a symbolic heap, such as
//
//	k < n : array(b, 0, k - 1) * p |-> k
//
// [ParseHeap] reads one, and [Parse] reads a file of queries; docs/asl.md has
// the language. A [Solver] answers the paper's questions about heaps:
// [Solver.Sat], [Solver.Entails], [Solver.Biabduce] and [Solver.Compose]. An
// answer is never a guess. A model is checked against the satisfaction relation
// before it is returned, and a question that cannot be settled, in time or at
// all, gives an error.
//
// # How it works
//
// Each procedure has a file, and docs/paper.md leads from each definition in
// the paper to its code. The paper reduces every question to one formula of
// Presburger arithmetic (encode.go). Those formulas are quadratic or cubic, so
// the procedures work from models instead. They ask for a stack that meets the
// constraints seen so far, look at where the atoms lie under it, and either have
// their answer or learn a constraint that rules out all stacks like it.
// cancel.go says how they stop when a context ends.
package asl
