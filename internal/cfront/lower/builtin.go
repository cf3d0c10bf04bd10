package lower

import (
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/ir"
)

// builtinArguments says how many the builtins that are lowered here need.
var builtinArguments = map[string]int{
	"alloca": 1, "alloca_with_align": 1, "expect": 1, "expect_with_probability": 1, "unpredictable": 1, "assume_aligned": 1,
	"prefetch": 1, "choose_expr": 3, "va_start": 1, "c23_va_start": 1, "va_arg": 2, "va_copy": 2, "offsetof": 1, "convertvector": 2,
	"constant_p": 1, "types_compatible_p": 2, "classify_type": 1, "object_size": 2, "dynamic_object_size": 2,
}

func (l *lowerer) needArguments(e *syntax.Call, n int) {
	if len(e.Args) < n {
		panic(l.invalid(e, "%s needs %s", calleeName(e), english.Count(n, "argument")))
	}
}

// builtin lowers a call that is no call to the compiler. It fails for other names.
func (l *lowerer) builtin(name string, e *syntax.Call) (result operand, ok bool) {
	args := e.Args
	plain, ok := strings.CutPrefix(name, "__builtin_")
	if !ok && name != "alloca" {
		return operand{}, false
	}
	l.needArguments(e, builtinArguments[plain])
	switch plain {
	case "alloca", "alloca_with_align":
		size := l.convert(l.value(args[0]), l.types.Size).ir
		block := l.Emit(&ir.Instr{Op: ir.Local, Type: l.pointer(), Args: []*ir.Instr{size}, Int: 1, Name: "alloca", Site: l.site(e, false)})
		return operand{t: l.types.VoidPointer, ir: block}, true
	case "expect", "expect_with_probability", "unpredictable":
		for _, hint := range args[1:] {
			l.discard(hint)
		}
		return l.convert(l.value(args[0]), l.types.Long), true
	case "LINE":
		return l.intOf(l.types.Int, int64(position(e).Line)), true
	case "assume_aligned":
		return l.convert(l.value(args[0]), l.types.VoidPointer), true
	case "prefetch":
		l.discard(args[0])
		return l.void(), true
	case "assume", "va_end":
		return l.void(), true
	case "unreachable":
		l.Unreachable()
		return l.void(), true
	case "choose_expr":
		return l.expr(l.chosen(e)), true
	case "va_start", "c23_va_start", "va_arg", "va_copy":
		return l.variadic(plain, e), true
	case "offsetof":
		return l.convert(operand{t: l.types.VoidPointer, ir: l.expr(args[0]).ir}, l.types.Size), true
	case "convertvector":
		return l.opaque(l.typeOf(args[1]), l.value(args[0])), true
	}
	if strings.HasSuffix(plain, "_overflow") {
		return l.overflow(plain, args)
	}
	return l.constantBuiltin(plain, args)
}

// variadic lowers va_start, va_arg and va_copy.
func (l *lowerer) variadic(name string, e *syntax.Call) operand {
	args := e.Args
	list := l.vaList(args[0])
	switch name {
	case "va_copy":
		l.copy(list, l.vaList(args[1]), l.types.VaList.Size())
	case "va_arg":
		t := l.typeOf(args[1]).Unqualified()
		next := &ir.Instr{Op: ir.VaArg, Type: l.types.PromoteArgument(t).Scalar(), Args: []*ir.Instr{list.ir}, Site: l.site(e, false)}
		if t.IsAggregate() {
			next.Type = l.pointer()
			return operand{t: t, ir: l.Emit(next), place: true}
		}
		return l.convert(operand{t: l.types.PromoteArgument(t), ir: l.Emit(next)}, t)
	default:
		l.Emit(&ir.Instr{Op: ir.VaStart, Args: []*ir.Instr{list.ir}, Int: l.types.VaList.Size(), Site: l.site(e, false)})
	}
	return l.void()
}

// vaList returns a va_list as a place. One that is an array arrives as a pointer.
func (l *lowerer) vaList(e syntax.Expr) operand {
	x := l.expr(e)
	if l.types.VaListArray {
		x = l.load(x)
	}
	return operand{t: l.types.VaList, ir: x.ir, place: true, node: e}
}

// overflow lowers __builtin_add_overflow and its kin: it computes in a type wide
// enough for any result, and tests whether storing that loses anything.
func (l *lowerer) overflow(name string, args []syntax.Expr) (result operand, ok bool) {
	var op ir.Op
	switch {
	case len(args) != 3:
		return operand{}, false
	case strings.Contains(name, "add"):
		op = ir.Add
	case strings.Contains(name, "sub"):
		op = ir.Sub
	default:
		op = ir.Mul
	}
	x, y, to := l.value(args[0]), l.value(args[1]), l.dereference(l.value(args[2]))
	if len(name) > len("add_overflow") { // as smull_overflow, whose operands have the result's type
		x, y = l.convert(x, to.t), l.convert(y, to.t)
	}
	size := max(x.t.Size(), y.t.Size(), to.t.Size())
	if size > 8 {
		panic(l.unsupported(args[0], "an overflow check on 128 bits"))
	}
	wide := l.types.Integer(int(max(16*size, 64)), op != ir.Mul || x.t.Signed || y.t.Signed)
	exact := l.binary(op, l.convert(x, wide), l.convert(y, wide))
	return l.convert(l.binary(ir.Ne, l.convert(l.assign(to, exact), wide), exact), l.types.Bool), true
}
