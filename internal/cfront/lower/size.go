package lower

import (
	"cmp"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

func (l *lowerer) sizeOf(t *ctype.Type, at syntax.Node) operand {
	switch {
	case t.IsVariable():
		return operand{t: l.types.Size, ir: l.Convert(l.variableSize(t, at), l.types.Size.Scalar())}
	case t.Kind == ctype.Void || t.Kind == ctype.Func:
		return l.intOf(l.types.Size, 1)
	case t.Size() < 0:
		panic(l.invalid(at, "the size of %s is not known", t))
	}
	return l.intOf(l.types.Size, t.Size())
}

// variableSize returns the size of a variable-length array, as a ptrdiff_t.
func (l *lowerer) variableSize(t *ctype.Type, at syntax.Node) *ir.Instr {
	count, unit := l.extent(t, at)
	return l.Op(ir.Mul, count.Type, count, ssa.Int(count.Type, unit))
}

// extent returns the size of t as a product of its variable lengths and a constant.
func (l *lowerer) extent(t *ctype.Type, at syntax.Node) (count *ir.Instr, unit int64) {
	count, unit = l.intOf(l.types.PtrDiff, 1).ir, 1
	for ; t.IsVariable(); t = t.Elem {
		if t.Count == unknownLength {
			panic(l.unsupported(at, "the size of an array with this form of length"))
		} else if t.Count != nil {
			count = l.Op(ir.Mul, count.Type, count, t.Count)
		} else {
			unit *= t.Len
		}
	}
	if t.Kind == ctype.Void || t.Kind == ctype.Func {
		return count, 1
	}
	return count, unit * t.Size()
}

// alignOf evaluates _Alignof or __alignof__. A variable or member has the alignment that it was declared with.
func (l *lowerer) alignOf(e *syntax.Unary) int64 {
	t := l.typeOf(e.X)
	switch x := e.X.(type) {
	case *syntax.TypeName:
		if e.Op == "_Alignof" {
			return t.Align()
		}
	case *syntax.Name:
		s := l.scope.lookup(x.Text)
		asked := s.attributes
		if s.entity != nil {
			asked = s.entity.attributes
		}
		return cmp.Or(l.alignment(asked), l.types.PreferredAlign(t))
	case *syntax.Member:
		if t = l.typeOf(x.X); x.Arrow {
			t = t.Elem
		}
		var field ctype.Field
		for _, i := range l.path(t, &x.Name) {
			field = t.Record.Fields[i]
			t = field.Type
		}
		return field.Align
	}
	return l.types.PreferredAlign(t)
}
