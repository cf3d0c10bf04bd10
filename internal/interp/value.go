package interp

import (
	"math"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A value is the content of a register.
//
// An integer is extended to 64 bits as its type says, and a float has the bits
// of a float64. A pointer has its offset in bits; if it is unknown but has a
// block, only the offset is unknown. An integer with a block is the address of
// that offset: unknown as a number, but good to turn back into a pointer.
type value struct {
	bits  uint64
	block blockID
	tag   tag
}

// A tag holds a value's flags, and below them its [Node].
type tag uint32

const (
	unknown     tag = 1 << (31 - iota)
	unwritten       // it comes from never-written memory
	failedAlloc     // it is the null that a failed allocation gave

	nodeMask = failedAlloc - 1
)

var (
	unknownValue = value{tag: unknown}
	byteType     = ir.Scalar{Kind: ir.Int, Bits: 8}
	offsetType   = ir.Scalar{Kind: ir.Int, Bits: 64, Signed: true}
	sizeType     = ir.Scalar{Kind: ir.Int, Bits: 64}
)

func number(n int64) value { return value{bits: uint64(n)} }

func truth(b bool) value {
	if b {
		return value{bits: 1}
	}
	return value{}
}

func (v value) unknown() bool  { return v.tag&unknown != 0 }
func (v value) node() Node     { return Node(v.tag & nodeMask) }
func (v value) int() int64     { return int64(v.bits) }
func (v value) float() float64 { return math.Float64frombits(v.bits) }

// isNull reports whether a pointer is known to be null.
func (v value) isNull() bool {
	return v.block == nullBlock && v.bits == 0 && v.tag&(unknown|unwritten) == 0
}

// wrap reduces bits to the range of an integer type.
func wrap(bits uint64, t ir.Scalar) uint64 {
	spare := (64 - t.Bits) & 63
	if t.Signed {
		return uint64(int64(bits<<spare) >> spare)
	}
	return bits << spare >> spare
}

// floatValue rounds x to a floating type. A long double is unknown, since it has more digits than x.
func floatValue(x float64, t ir.Scalar) value {
	switch t.Bits {
	case 32:
		return value{bits: math.Float64bits(float64(float32(x)))}
	case 64:
		return value{bits: math.Float64bits(x)}
	}
	return unknownValue
}

// exact returns the integer that bits stand for in a type.
func exact(bits uint64, t ir.Scalar) presburger.Int {
	if t.Signed || t.Kind == ir.Pointer {
		return presburger.N(int64(bits))
	}
	return presburger.Unsigned(bits)
}

// Range returns the least and greatest value of an integer type.
func Range(t ir.Scalar) (low, high presburger.Int) {
	switch {
	case t.Bits > 64 && t.Signed:
		half := presburger.Pow2(int(t.Bits) - 1)
		return half.Neg(), half.Sub(presburger.N(1))
	case t.Bits > 64:
		return low, presburger.Pow2(int(t.Bits)).Sub(presburger.N(1))
	case t.Signed:
		return presburger.N(-1 << (t.Bits - 1)), presburger.N(1<<(t.Bits-1) - 1)
	}
	return presburger.N(0), presburger.Unsigned(wrap(math.MaxUint64, t))
}
