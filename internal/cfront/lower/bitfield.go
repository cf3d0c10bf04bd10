package lower

import (
	"cmp"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// A bit-field is loaded and stored as the fewest bytes that hold it.

// storageUnit returns the type of those bytes, and how many of their bits lie below the field.
func (l *lowerer) storageUnit(x operand) (t ir.Scalar, shift int64) {
	f := x.bitField
	if f.Span() > 8 {
		panic(l.unsupported(x.node, "a bit-field that lies across more than 8 bytes"))
	}
	if shift = f.Bit; l.types.BigEndian {
		shift = 8*f.Span() - f.Bit - f.Width
	}
	return ir.Scalar{Kind: ir.Int, Bits: uint8(8 * f.Span())}, shift
}

func mask(width int64) int64 { return 1<<width - 1 }

func (l *lowerer) loadBits(x operand) operand {
	t, shift := l.storageUnit(x)
	bits := l.Op(ir.Shr, t, l.loadAs(x, t), ssa.Int(t, shift))
	if shift+x.bitField.Width < int64(t.Bits) {
		bits = l.Op(ir.And, t, bits, ssa.Int(t, mask(x.bitField.Width)))
	}
	return l.fieldValue(x, bits)
}

// storeBits stores v in a bit-field, and returns the value that it then has.
func (l *lowerer) storeBits(x operand, v *ir.Instr) operand {
	t, shift := l.storageUnit(x)
	width := x.bitField.Width
	bits := l.Convert(v, t)
	if width == int64(t.Bits) {
		l.storeAs(x, bits)
	} else {
		bits = l.Op(ir.And, t, bits, ssa.Int(t, mask(width)))
		others := l.Op(ir.And, t, l.loadAs(x, t), ssa.Int(t, ^(mask(width)<<shift)))
		l.storeAs(x, l.Op(ir.Or, t, others, l.Op(ir.Shl, t, bits, ssa.Int(t, shift))))
	}
	return l.fieldValue(x, bits)
}

// fieldValue returns the promoted value of the bit-field x, given its bits.
func (l *lowerer) fieldValue(x operand, bits *ir.Instr) operand {
	width := x.bitField.Width
	var t *ctype.Type
	switch intBits := int64(l.types.IntBits); {
	case width < intBits:
		t = l.types.Int
	case width == intBits:
		t = l.types.Integer(l.types.IntBits, x.t.Signed)
	default:
		t = x.t.Unqualified()
	}
	scalar := t.Scalar()
	v := l.Convert(bits, scalar)
	if x.t.Signed && width < int64(scalar.Bits) {
		sign := l.Op(ir.Shr, scalar, v, ssa.Int(scalar, width-1))
		v = l.Op(ir.Add, scalar, v, l.Op(ir.Mul, scalar, sign, ssa.Int(scalar, -1<<width)))
	}
	value := operand{t: t, ir: v, node: x.node}
	if l.types.NarrowArithmetic && int64(l.types.IntBits) < width && width < int64(scalar.Bits) {
		value.width = width
	}
	return value
}

// common returns the type and width in which two arithmetic values are combined.
func (l *lowerer) common(x, y operand) (t *ctype.Type, width int64) {
	if x.width == 0 && y.width == 0 || x.t.Kind != y.t.Kind {
		return l.types.Common(x.t, y.t), 0
	}
	bits := func(x operand) int64 { return cmp.Or(x.width, 8*x.t.Size()) }
	if bits(x) < bits(y) || bits(x) == bits(y) && x.t.Signed {
		x = y
	}
	return x.t, x.width
}

// narrowed wraps an unsigned value to a width, unless that is 0.
func (l *lowerer) narrowed(x operand, width int64) operand {
	if width != 0 && !x.t.Signed {
		x.ir = l.Op(ir.And, x.ir.Type, x.ir, ssa.Int(x.ir.Type, mask(width)))
	}
	x.width = width
	return x
}
