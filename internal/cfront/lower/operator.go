package lower

import (
	"cmp"
	"math"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// operate applies a binary operator other than && and || to two values.
func (l *lowerer) operate(operator string, x, y operand) operand {
	if operator == ">" || operator == ">=" {
		x, y = y, x
	}
	return l.binary(operations[operator], x, y)
}

var operations = map[string]ir.Op{
	"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Rem, "&": ir.And, "|": ir.Or, "^": ir.Xor,
	"<<": ir.Shl, ">>": ir.Shr, "==": ir.Eq, "!=": ir.Ne, "<": ir.Lt, ">": ir.Lt, "<=": ir.Le, ">=": ir.Le,
}

func (l *lowerer) binary(op ir.Op, x, y operand) operand {
	compares := op >= ir.Eq
	switch {
	case x.t.Kind == ctype.Opaque || y.t.Kind == ctype.Opaque:
		if x.t.Kind != ctype.Opaque {
			x, y = y, x
		}
		return l.opaque(l.opaqueResult(x.t, y.t, compares), x, y)
	case x.t.Kind == ctype.Pointer || y.t.Kind == ctype.Pointer:
		return l.pointerOperation(op, x, y)
	case !x.t.IsArithmetic() || !y.t.IsArithmetic():
		panic(l.misfit(x, y))
	case op == ir.Shl || op == ir.Shr:
		a := l.promoted(x)
		return l.narrowed(operand{t: a.t, ir: l.Op(op, a.ir.Type, a.ir, l.promoted(y).ir), node: x.node}, x.width)
	}
	t, width := l.common(x, y)
	a, b := l.narrowed(l.convert(x, t), width).ir, l.narrowed(l.convert(y, t), width).ir
	if compares {
		return l.fromTruth(l.Op(op, ssa.Bool, a, b))
	}
	if t.Kind == ctype.Float && op > ir.Div {
		panic(l.misfit(x, y))
	}
	return l.narrowed(operand{t: t, ir: l.Op(op, a.Type, a, b), node: x.node}, width)
}

func (l *lowerer) misfit(x, y operand) *failure {
	return l.invalid(cmp.Or(x.node, y.node), "the operator does not apply to %s and %s", x.t, y.t)
}

func (l *lowerer) pointerOperation(op ir.Op, x, y operand) operand {
	if op >= ir.Eq {
		return l.fromTruth(l.Op(op, ssa.Bool, l.convert(x, l.types.VoidPointer).ir, l.convert(y, l.types.VoidPointer).ir))
	}
	if op == ir.Add && x.t.Kind == ctype.Int {
		x, y = y, x
	}
	if x.t.Kind != ctype.Pointer || op > ir.Sub || y.t.Kind != ctype.Int && (op == ir.Add || y.t.Kind != ctype.Pointer) {
		panic(l.misfit(x, y))
	}
	count, unit := l.extent(x.t.Elem, x.node)
	if unit < 0 {
		panic(l.invalid(x.node, "the size of %s is not known", x.t.Elem))
	}
	if y.t.Kind == ctype.Pointer {
		t := l.types.PtrDiff.Scalar()
		size := l.Op(ir.Mul, t, count, ssa.Int(t, unit))
		return operand{t: l.types.PtrDiff, ir: l.Op(ir.Div, t, l.Op(ir.PtrDiff, t, x.ir, y.ir), size)}
	}
	steps := y.ir
	if count.Op != ir.Const {
		steps = l.Op(ir.Mul, count.Type, l.Convert(steps, count.Type), count)
	}
	if op == ir.Sub {
		unit = -unit
	}
	return operand{t: x.t, ir: l.Emit(&ir.Instr{Op: ir.PtrAdd, Type: x.ir.Type, Args: []*ir.Instr{x.ir, steps}, Int: unit}), node: x.node}
}

// sign applies a unary +, - or ~.
func (l *lowerer) sign(operator string, x operand) operand {
	switch {
	case x.t.Kind == ctype.Opaque:
		return l.opaque(x.t, x)
	case operator == "+":
		return l.promoted(x)
	case operator == "~":
		return l.binary(ir.Sub, l.intOf(l.types.Int, -1), x)
	case x.t.Kind == ctype.Float:
		return l.binary(ir.Sub, operand{t: x.t, ir: ssa.Float(x.ir.Type, math.Copysign(0, -1))}, x)
	}
	return l.binary(ir.Sub, l.intOf(l.types.Int, 0), x)
}
