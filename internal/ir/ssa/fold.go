package ssa

import (
	"cmp"
	"math"

	"github.com/antiframe/antiframe/internal/ir"
)

// fold returns a constant or an earlier value that v equals, or nil. It may
// also simplify v in place.
func fold(v *ir.Instr) *ir.Instr {
	switch v.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem, ir.And, ir.Or, ir.Xor, ir.Shl, ir.Shr:
		return foldArithmetic(v, v.Args[0], v.Args[1])
	case ir.Eq, ir.Ne, ir.Lt, ir.Le:
		return foldComparison(v, v.Args[0], v.Args[1])
	case ir.Not:
		if a := v.Args[0]; a.Op == ir.Const {
			return truth(a.Int == 0)
		} else if a.Op == ir.Not {
			return a.Args[0]
		}
	case ir.Convert:
		return foldConversion(v, v.Args[0])
	case ir.PtrAdd:
		// A member at offset 0 stays, since it names a path.
		if v.Decl == nil && IsZero(v.Args[1]) {
			return v.Args[0]
		}
	case ir.PtrDiff:
		a, i := Address(v.Args[0])
		if b, j := Address(v.Args[1]); a != nil && b != nil && same(a, b) {
			return Int(v.Type, i-j)
		}
	case ir.CallPointer:
		if callee := v.Args[0]; callee.Op == ir.FuncAddr {
			v.Op, v.Name, v.Args = ir.Call, callee.Name, v.Args[1:]
		}
	}
	return nil
}

func foldArithmetic(v, a, b *ir.Instr) *ir.Instr {
	is := func(x *ir.Instr, n int64) bool { return x.Op == ir.Const && x.Int == n }
	known := a.Op == ir.Const && b.Op == ir.Const
	switch op := v.Op; {
	case v.Type.Kind == ir.Float && known && isExact(a) && isExact(b):
		if v.Type.Bits > 64 {
			return wideResult(op, v.Type, a.Float, b.Float)
		}
		return Float(v.Type, floatResult(op, a.Float, b.Float))
	case v.Type.Kind == ir.Float:
		return nil
	case known && v.Type.Bits <= 64:
		if n, ok := intResult(op, v.Type, a.Int, b.Int); ok {
			return Int(v.Type, n)
		}
	case is(b, 0) && (op == ir.Mul || op == ir.And):
		return nil // see annihilate
	case is(a, 0) && (op == ir.Add || op == ir.Or), is(a, 1) && op == ir.Mul:
		return b
	case is(b, 0) && op != ir.Div && op != ir.Rem, is(b, 1) && (op == ir.Mul || op == ir.Div):
		return a
	}
	return nil
}

// annihilate returns the 0 of x * 0 or x & 0, or nil. The builder leaves those
// alone, since to C they are no constant expressions.
func annihilate(v *ir.Instr) *ir.Instr {
	if (v.Op == ir.Mul || v.Op == ir.And) && v.Type.Kind == ir.Int && IsZero(v.Args[1]) {
		return v.Args[1]
	}
	return nil
}

// isExact reports whether the Const v is just the value that the machine has.
func isExact(v *ir.Instr) bool {
	return v.Type.Kind != ir.Float || v.Type.Bits == 32 || v.Type.Bits == 64 || v.Type.Bits > 64 && IsShort(v.Float)
}

// wideResult folds arithmetic on exact long doubles, if nothing is rounded.
func wideResult(op ir.Op, t ir.Scalar, a, b float64) *ir.Instr {
	x := floatResult(op, a, b)
	if !IsShort(x) {
		return nil
	}
	// Short numbers have exact products, and a quotient that is short is exact.
	if op == ir.Sub {
		b = -b
	}
	if (op == ir.Add || op == ir.Sub) && (x-a != b || x-b != a) {
		return nil
	}
	return Float(t, x)
}

func floatResult(op ir.Op, a, b float64) float64 {
	switch op {
	case ir.Add:
		return a + b
	case ir.Sub:
		return a - b
	case ir.Mul:
		return a * b
	}
	return a / b
}

// intResult fails for a division by zero and a shift by too much.
func intResult(op ir.Op, t ir.Scalar, a, b int64) (result int64, ok bool) {
	if (op == ir.Div || op == ir.Rem) && b == 0 || (op == ir.Shl || op == ir.Shr) && uint64(b) >= uint64(t.Bits) {
		return 0, false
	}
	if t.Signed {
		return compute(op, a, b), true
	}
	return int64(compute(op, uint64(a), uint64(b))), true
}

func compute[T int64 | uint64](op ir.Op, a, b T) T {
	switch op {
	case ir.Add:
		return a + b
	case ir.Sub:
		return a - b
	case ir.Mul:
		return a * b
	case ir.Div:
		return a / b
	case ir.Rem:
		return a % b
	case ir.And:
		return a & b
	case ir.Or:
		return a | b
	case ir.Xor:
		return a ^ b
	case ir.Shl:
		return a << b
	}
	return a >> b
}

func foldComparison(v, a, b *ir.Instr) *ir.Instr {
	switch {
	case a.Op == ir.Null && b.Op == ir.Null:
		return truth(compare(v.Op, 0, 0))
	case b.Op != ir.Const || !isExact(b) || a.Op == ir.Const && !isExact(a):
		return nil
	case a.Op == ir.Const && a.Type.Kind == ir.Float:
		return truth(compare(v.Op, a.Float, b.Float))
	case a.Op == ir.Const && a.Type.Signed:
		return truth(compare(v.Op, a.Int, b.Int))
	case a.Op == ir.Const:
		return truth(compare(v.Op, uint64(a.Int), uint64(b.Int)))
	case a.Op != ir.Convert || a.Args[0].Type != Bool || b.Int != 0:
		return nil
	case v.Op == ir.Ne:
		return a.Args[0]
	case v.Op == ir.Eq:
		v.Op, v.Args = ir.Not, []*ir.Instr{a.Args[0]}
		return fold(v)
	}
	return nil
}

func compare[T cmp.Ordered](op ir.Op, a, b T) bool {
	switch op {
	case ir.Eq:
		return a == b
	case ir.Ne:
		return a != b
	case ir.Lt:
		return a < b
	}
	return a <= b
}

func foldConversion(v, a *ir.Instr) *ir.Instr {
	to := v.Type
	switch {
	case a.Type == to:
		return a
	case a.Op == ir.Const:
		return convertConstant(a, to)
	case a.Type.Kind == ir.Pointer && to.Kind == ir.Int:
		if base, offset := Address(a); base != nil && base.Op == ir.Null {
			return convertConstant(Int(ir.Scalar{Kind: ir.Int, Bits: a.Type.Bits}, offset), to)
		}
	case a.Op == ir.Convert && to.Kind == ir.Int && keepsValue(a.Args[0].Type, a.Type):
		v.Args[0] = a.Args[0]
		return fold(v)
	}
	return nil
}

// keepsValue reports whether to is an integer type with every value of from.
func keepsValue(from, to ir.Scalar) bool {
	return to.Kind == ir.Int && (from == Bool || from.Kind == ir.Int && to.Bits > from.Bits && (to.Signed || !from.Signed))
}

func convertConstant(a *ir.Instr, to ir.Scalar) *ir.Instr {
	switch {
	case to.Kind == ir.Pointer && a.Int == 0:
		return Zero(to)
	case to.Kind == ir.Pointer:
		return nil
	case to.Kind == ir.Float && to.Bits > 64 && (a.Type.Kind == ir.Float && a.Type.Bits < 32 || a.Int > 1<<53 || a.Int < -1<<53 || a.Int < 0 && !a.Type.Signed):
		return nil // it might seem exact, and not be
	case to.Kind == ir.Float && a.Type.Kind == ir.Float:
		return Float(to, a.Float)
	case !isExact(a):
		return nil
	case to.Kind == ir.Float && to.Bits == 32 && a.Type.Signed: // rounding twice could differ
		return Float(to, float64(float32(a.Int)))
	case to.Kind == ir.Float && to.Bits == 32:
		return Float(to, float64(float32(uint64(a.Int))))
	case to.Kind == ir.Float && a.Type.Signed:
		return Float(to, float64(a.Int))
	case to.Kind == ir.Float:
		return Float(to, float64(uint64(a.Int)))
	case a.Type.Kind == ir.Float:
		return truncate(a.Float, to)
	case to.Bits > 64 && a.Int < 0 && a.Type.Signed != to.Signed:
		return nil // a Const holds only 64 bits
	}
	return Int(to, a.Int)
}

// truncate returns nil if the whole part of x does not fit t.
func truncate(x float64, t ir.Scalar) *ir.Instr {
	x = math.Trunc(x)
	limit := math.Ldexp(1, min(int(t.Bits), 64))
	switch {
	case t.Signed && -limit/2 <= x && x < limit/2:
		return Int(t, int64(x))
	case !t.Signed && 0 <= x && x < limit:
		return Int(t, int64(uint64(x)))
	}
	return nil
}
