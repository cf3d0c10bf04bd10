package lower

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
)

// calleeName returns the name that e calls, if it is a call by name.
func calleeName(e *cc.PostfixExpression) string {
	if name, ok := unwrap(e.PostfixExpression).(*cc.PrimaryExpression); ok && e.Case == cc.PostfixExpressionCall && name.Case == cc.PrimaryExpressionIdent {
		return name.Token.SrcStr()
	}
	return ""
}

func (l *lowerer) call(e *cc.PostfixExpression) operand {
	args := arguments(e.ArgumentExpressionList)
	if name := calleeName(e); name != "" {
		s := l.scope.lookup(name)
		if s == nil || s.kind == lasting && s.entity.definition == nil {
			if result, ok := l.builtin(name, e, args); ok {
				return result
			}
		}
		if s == nil && !l.declareImplicitly(name, e) {
			return l.unknownBuiltin(name, e, args)
		}
	}
	callee := l.value(e.PostfixExpression)
	if callee.t.Kind != ctype.Pointer || callee.t.Elem.Kind != ctype.Func {
		panic(l.invalid(e, "%s cannot be called", callee.t))
	}
	t := callee.t.Elem
	values := l.arguments(t, args)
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
func (l *lowerer) arguments(t *ctype.Type, args []cc.ExpressionNode) []*ir.Instr {
	values := make([]*ir.Instr, len(args), len(args)+2)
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
		values[i] = l.snapshot(l.convert(x, passed)).ir
	}
	return values
}

// declareImplicitly declares a function that is called without a declaration. It
// fails for a builtin whose type is not known.
func (l *lowerer) declareImplicitly(name string, at cc.Node) bool {
	plain, isBuiltin := strings.CutPrefix(name, "__builtin_")
	t := l.libraryType(plain, isBuiltin)
	if known := l.linked[plain]; t == nil && known != nil && known.t.Kind == ctype.Func {
		t = known.t
	}
	if t == nil && isBuiltin {
		return false
	} else if t == nil {
		t = l.functionType(l.types.Int, nil)
	}
	l.link(declared{specifiers: specifiers{t: t}, name: name, at: at})
	return true
}

func (l *lowerer) unknownBuiltin(name string, at cc.Node, args []cc.ExpressionNode) operand {
	if l.fn != nil {
		l.fn.guessesTypes = true
	}
	values := l.arguments(l.functionType(l.types.Long, nil), args)
	return operand{t: l.types.Long, ir: l.unmodelled(at, name, l.types.Long.Scalar(), values...)}
}
