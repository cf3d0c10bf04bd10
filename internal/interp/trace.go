package interp

import (
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A Node is a tracer's name for an integer that depends on inputs. It is below
// 2^29, and 0 for an integer that the tracer takes as constant.
type Node uint32

// An Operand is an integer, or the offset of a pointer.
type Operand struct {
	Node  Node
	Value presburger.Int
}

// A Point is an instruction together with a hash of the calls that led to it.
type Point struct {
	Instr   *ir.Instr
	Context uint32
}

// A Tracer is told of all that a run does with integers that have nodes.
type Tracer interface {
	// Input names the value of an answer.
	Input(answer Answer) Node
	// Compute names the result of an operation from ir.Add to ir.Shr in type t,
	// or of an ir.Convert of a to t, for which a.Value may be wrapped already.
	Compute(at Point, op ir.Op, t ir.Scalar, a, b Operand, result presburger.Int) Node
	// Byte names byte k of an integer, counted from the least significant.
	Byte(of Node, k int) Node
	// Compare is told whether a comparison from ir.Eq to ir.Le held.
	Compare(at Point, op ir.Op, a, b Operand, held bool)
	// Access is told of length bytes at offset in a block of that size, or of
	// one element of an array, before they are checked.
	Access(at Point, offset, length, size Operand)
	// Require is told of a clause of the precondition, in which variable i stands for vars[i].
	Require(clause presburger.Formula, vars []Operand)
}

func operand(v value, t ir.Scalar) Operand { return Operand{v.node(), exact(v.bits, t)} }

func (r *run) point() Point {
	if r.frame == nil {
		return Point{}
	}
	return Point{r.frame.at, r.frame.context}
}

// traceCost is the number of steps that a call of the tracer counts for.
const traceCost = 10

// traced gives the result of an operation its node.
func (r *run) traced(op ir.Op, t ir.Scalar, a, b Operand, result value) value {
	r.fuel -= traceCost
	result.tag |= tag(r.tracer.Compute(r.point(), op, t, a, b, r.operand(result, t).Value))
	return result
}
