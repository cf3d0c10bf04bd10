package interp

import (
	"math/big"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// An integer of more than 64 bits does not fit in a value, whose bits are then
// an index into run.wides. Overflow checks and multiplications keep such
// integers in registers; in memory they are unknown.

func isWide(t ir.Scalar) bool { return t.Bits > 64 && t.Kind == ir.Int }

// wide returns n, wrapped into a wide type.
func (r *run) wide(n presburger.Int, t ir.Scalar) value {
	const wideBytes, wideCost = 32, 16
	r.reserve(wideBytes)
	r.spend(wideCost)
	least, _ := Range(t)
	r.wides = append(r.wides, n.Sub(least).Mod(presburger.Pow2(int(t.Bits))).Add(least))
	return value{bits: uint64(len(r.wides) - 1)}
}

// operand describes an integer of any width to the tracer.
func (r *run) operand(v value, t ir.Scalar) Operand {
	if isWide(t) {
		return Operand{v.node(), r.wides[v.bits]}
	}
	return operand(v, t)
}

func (r *run) wideArithmetic(op ir.Op, t ir.Scalar, a, b Operand) value {
	x, y, z := a.Value.Big(), b.Value.Big(), new(big.Int)
	switch {
	case op >= ir.Shl && (y.Sign() < 0 || y.Cmp(big.NewInt(int64(t.Bits))) >= 0):
		return unknownValue
	case (op == ir.Div || op == ir.Rem) && y.Sign() == 0:
		r.stop(Exited)
	case op == ir.Shl:
		z.Lsh(x, uint(y.Uint64()))
	case op == ir.Shr:
		z.Rsh(x, uint(y.Uint64()))
	default:
		[...]func(x, y *big.Int) *big.Int{
			ir.Add: z.Add, ir.Sub: z.Sub, ir.Mul: z.Mul, ir.Div: z.Quo, ir.Rem: z.Rem, ir.And: z.And, ir.Or: z.Or, ir.Xor: z.Xor,
		}[op](x, y)
	}
	result := r.wide(presburger.FromBig(z), t)
	if (a.Node != 0 || b.Node != 0) && (op < ir.And || op > ir.Xor) {
		return r.traced(op, t, a, b, result)
	}
	return result
}

// convertWide converts to or from a wide type.
func (r *run) convertWide(v value, from, to ir.Scalar) value {
	if v.unknown() || from.Kind > ir.Int || to.Kind != ir.Int {
		r.blurred = r.blurred || v.block != nullBlock
		return unknownValue
	}
	source := r.operand(v, from)
	result := value{bits: wrap(source.Value.Low64(), to)}
	if isWide(to) {
		result = r.wide(source.Value, to)
	}
	if result.tag = v.tag & unwritten; v.node() != 0 {
		return r.traced(ir.Convert, to, source, Operand{}, result)
	}
	return result
}
