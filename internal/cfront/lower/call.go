package lower

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// calleeName returns the name that e calls, if it is a call by name.
func calleeName(e *syntax.Call) string {
	if name, ok := e.Callee.(*syntax.Name); ok {
		return name.Text
	}
	return ""
}

func (l *lowerer) call(e *syntax.Call) operand {
	if name := calleeName(e); name != "" {
		s := l.scope.lookup(name)
		if s == nil && isAtomic(name) {
			return l.atomic(name, e)
		} else if s == nil || s.kind == lasting && !s.entity.hasBody {
			if result, ok := l.builtin(name, e); ok {
				return result
			}
		}
		if s == nil && !l.declareImplicitly(name, e) {
			return l.unknownBuiltin(name, e)
		}
	}
	callee := l.value(e.Callee)
	if callee.t.Kind != ctype.Pointer || callee.t.Elem.Kind != ctype.Func {
		panic(l.invalid(e, "%s cannot be called", callee.t))
	}
	t := callee.t.Elem
	args := l.arguments(t, e.Args)
	if n, known := l.foldCall(calleeName(e), args); known && t.Elem.Kind == ctype.Int {
		return l.intOf(t.Elem, n)
	}
	values := instrsOf(args)
	var result operand
	if t.Elem.IsAggregate() {
		result = l.unnamed(t.Elem, e)
		values = slices.Insert(values, 0, result.ir)
	}
	call := l.Emit(&ir.Instr{Op: ir.CallPointer, Type: t.Elem.Scalar(), Args: slices.Insert(values, 0, callee.ir), Site: l.site(e, false)})
	if call.Op == ir.Call && l.fn != nil {
		target := l.entities[call.Name]
		l.fn.callsSetjmp = l.fn.callsSetjmp || target.returnsTwice()
		if target.attributes.has("noreturn") {
			l.Unreachable()
		}
	}
	if t.Elem.IsScalar() {
		return operand{t: t.Elem, ir: call}
	} else if result.t == nil {
		return l.void()
	}
	return result
}

// arguments evaluates those of a call to a function of type t. C leaves the
// order open; following the compiler keeps a witness's inputs in its order.
func (l *lowerer) arguments(t *ctype.Type, args []syntax.Expr) []operand {
	values := make([]operand, len(args))
	for i := range args {
		if l.types.ArgumentsBackwards {
			i = len(args) - 1 - i
		}
		x := l.value(args[i])
		passed := l.types.PromoteArgument(x.t)
		if i < len(t.Params) && t.Prototype {
			passed = l.passed(t, t.Params[i])
		}
		if passed.Kind == ctype.Void {
			panic(l.invalid(args[i], "an argument has no value"))
		}
		if x.t.Kind == ctype.Union && x.t.Record.Transparent {
			x.t = x.t.Record.Fields[0].Type
			x = l.load(x)
		}
		values[i] = l.snapshot(l.convert(x, passed))
	}
	return values
}

// declareImplicitly declares a function that is called without a declaration. It
// fails for a builtin whose type is not known.
func (l *lowerer) declareImplicitly(name string, at syntax.Node) bool {
	plain, isBuiltin := strings.CutPrefix(name, "__builtin_")
	t := l.libraryType(plain, isBuiltin)
	if known := l.linked[plain]; t == nil && known != nil && known.t.Kind == ctype.Func {
		t = known.t
	}
	if t == nil && isBuiltin {
		return false
	} else if t == nil {
		t = &ctype.Type{Kind: ctype.Func, Elem: l.types.Int}
	}
	l.link(declared{t: t, name: name, at: at})
	return true
}
