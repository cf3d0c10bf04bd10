package ssa

import (
	"math"
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
)

// Constants, Undef and the addresses of globals and functions belong to no
// block until Finish puts one of each in the entry block.

// Int returns the integer n, wrapped to fit t.
func Int(t ir.Scalar, n int64) *ir.Instr {
	if unused := 64 - int(t.Bits); unused > 0 && t.Signed {
		n = n << unused >> unused
	} else if unused > 0 {
		n = int64(uint64(n) << unused >> unused)
	}
	return &ir.Instr{Op: ir.Const, Type: t, Int: n}
}

// IsShort reports whether x is finite, and a float could hold it. A Const only
// approximates a long double, but one that is short must be exact.
func IsShort(x float64) bool { return float64(float32(x)) == x && !math.IsInf(x, 0) }

// Float returns x, rounded to fit t.
func Float(t ir.Scalar, x float64) *ir.Instr {
	if t.Bits == 32 {
		x = float64(float32(x))
	}
	return &ir.Instr{Op: ir.Const, Type: t, Float: x}
}

// Zero returns zero, or the null pointer.
func Zero(t ir.Scalar) *ir.Instr {
	if t.Kind == ir.Pointer {
		return &ir.Instr{Op: ir.Null, Type: t}
	}
	return &ir.Instr{Op: ir.Const, Type: t}
}

// IsZero reports whether v is a constant whose bytes are all zero.
func IsZero(v *ir.Instr) bool {
	return v.Op == ir.Null || v.Op == ir.Const && v.Int == 0 && math.Float64bits(v.Float) == 0
}

func truth(holds bool) *ir.Instr {
	v := Zero(Bool)
	if holds {
		v.Int = 1
	}
	return v
}

// Address splits a constant pointer, or an integer made from one, into a
// GlobalAddr, FuncAddr or Null, and an offset. The base is nil if v is neither.
func Address(v *ir.Instr) (base *ir.Instr, offset int64) {
	switch v.Op {
	case ir.GlobalAddr, ir.FuncAddr, ir.Null:
		return v, 0
	case ir.Convert:
		from := v.Args[0]
		if v.Type.Kind == ir.Pointer && from.Op == ir.Const {
			return Zero(v.Type), from.Int
		}
		if from.Type.Bits == v.Type.Bits && from.Type.Kind != ir.Float && v.Type.Kind != ir.Float {
			return Address(from)
		}
	case ir.PtrAdd, ir.Add:
		if v.Args[1].Op == ir.Const {
			scale := v.Int
			if v.Op == ir.Add {
				scale = 1
			}
			base, offset = Address(v.Args[0])
			return base, offset + v.Args[1].Int*scale
		}
	}
	return nil, 0
}

func isConstant(v *ir.Instr) bool {
	return v.Op == ir.Const || v.Op == ir.Null || v.Op == ir.Undef || v.Op == ir.GlobalAddr || v.Op == ir.FuncAddr
}

// A constantKey is the same for constants that are.
type constantKey struct {
	op     ir.Op
	scalar ir.Scalar
	bits   uint64
	name   string
}

func keyOf(v *ir.Instr) constantKey {
	return constantKey{v.Op, v.Type, uint64(v.Int) | math.Float64bits(v.Float), v.Name}
}

func same(a, b *ir.Instr) bool {
	return a == b || isConstant(a) && isConstant(b) && keyOf(a) == keyOf(b)
}

// placeConstants defines each constant once, at the top of the entry block. It
// makes copies, so a front end may share constants between functions.
func (b *Builder) placeConstants() {
	placed := map[constantKey]*ir.Instr{}
	var constants []*ir.Instr
	for v := range b.instrs {
		for i, arg := range v.Args {
			if !isConstant(arg) {
				continue
			}
			key := keyOf(arg)
			own := placed[key]
			if own == nil {
				own = new(*arg)
				own.Block = b.entry
				placed[key] = own
				constants = append(constants, own)
			}
			v.Args[i] = own
		}
	}
	b.entry.Instrs = slices.Concat(constants, b.entry.Instrs)
}
