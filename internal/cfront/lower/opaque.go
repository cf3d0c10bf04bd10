package lower

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// Complex numbers and vectors are loaded, stored and passed as bytes. What is
// computed from them is not followed: it is any value, and changes nothing else.

// opaque returns the result, of type t, of an operation on some values.
func (l *lowerer) opaque(t *ctype.Type, operands ...operand) operand {
	at := operands[0].node
	for _, x := range operands {
		l.snapshot(x) // for the sake of the read
	}
	return l.anyValue(t, at)
}

// opaqueResult returns the type of an operation on a complex number or vector, and another value.
func (l *lowerer) opaqueResult(t, other *ctype.Type, compares bool) *ctype.Type {
	switch {
	case !t.IsComplex():
		return t
	case compares:
		return l.types.Int
	case other.IsComplex():
		other = other.Elem
	}
	return ctype.ComplexOf(l.types.Common(t.Elem, other))
}

func (l *lowerer) anyValue(t *ctype.Type, at syntax.Node) operand {
	switch {
	case t.Kind == ctype.Pointer:
		return l.convert(l.anyValue(l.types.Size, at), t)
	case t.IsScalar():
		return operand{t: t, ir: l.Emit(&ir.Instr{Op: ir.Arbitrary, Type: t.Scalar(), Site: l.site(at, false)}), node: at}
	}
	result := l.unnamed(t, at)
	l.Emit(&ir.Instr{Op: ir.Produce, Args: []*ir.Instr{result.ir, l.sizeConstant(t.Size())}, Site: l.site(at, false)})
	return result
}

// unknownBuiltin lowers a call of a builtin whose type is not known. One for a
// vector instruction only computes, unless it is given a pointer.
func (l *lowerer) unknownBuiltin(name string, e *syntax.Call) operand {
	if l.fn != nil {
		l.fn.guessesTypes = true
	}
	t, args := l.types.LongLong, slices.DeleteFunc(slices.Clone(e.Args), isType)
	values := l.arguments(&ctype.Type{Kind: ctype.Func}, args)
	isVectorInstruction := slices.ContainsFunc(vectorBuiltins, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	if isVectorInstruction && !slices.ContainsFunc(values, func(x operand) bool { return x.t.Kind == ctype.Pointer }) {
		return l.anyValue(t, e)
	}
	return operand{t: t, ir: l.unmodelled(e, name, t.Scalar(), instrsOf(values)...)}
}

var vectorBuiltins = []string{"__builtin_ia32_", "__builtin_neon_", "__builtin_shuffle"}
