package lower

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// expr lowers an expression, and leaves a place unloaded.
func (l *lowerer) expr(e syntax.Expr) operand {
	x := l.operandOf(e)
	x.node = e
	return x
}

func (l *lowerer) operandOf(e syntax.Expr) operand {
	switch n := e.(type) {
	case *syntax.Name:
		return l.identifier(n)
	case *syntax.Number:
		return l.number(n)
	case *syntax.Character:
		return l.characterLiteral(n)
	case *syntax.String:
		return l.stringLiteral(n)
	case *syntax.Unary:
		return l.unary(n)
	case *syntax.Postfix:
		old, _ := l.update(l.expr(n.X), n.Op[:1], l.intOf(l.types.Int, 1))
		return old
	case *syntax.Binary:
		if isLogical(n) {
			return l.logical(n)
		}
		return l.operate(n.Op, l.value(n.X), l.value(n.Y))
	case *syntax.Assign:
		return l.assignment(n)
	case *syntax.Conditional:
		return l.conditional(n)
	case *syntax.Comma:
		return l.value(l.allButLast(n))
	case *syntax.Cast:
		t := l.typeName(n.Type)
		return l.convert(l.value(n.X), t)
	case *syntax.Call:
		return l.call(n)
	case *syntax.Index:
		return l.index(l.expr(n.X), l.expr(n.I))
	case *syntax.Member:
		if n.Arrow {
			return l.member(l.dereference(l.value(n.X)), &n.Name)
		}
		return l.member(l.expr(n.X), &n.Name)
	case *syntax.Origin:
		return operand{t: l.typeName(n.Type), ir: ssa.Zero(l.pointer()), place: true}
	case *syntax.CompoundLiteral:
		return l.compoundLiteral(n)
	case *syntax.StatementExpr:
		return l.statementExpression(n)
	case *syntax.Generic:
		return l.expr(l.selected(n))
	case *syntax.LabelAddress:
		return l.labelAddress(&n.Label)
	}
	panic(l.invalid(e, "a type stands where a value is needed"))
}

// discard lowers an expression, which may be nil, for its effects. A read is one.
func (l *lowerer) discard(e syntax.Expr) {
	if e != nil {
		l.value(e)
	}
}

// allButLast evaluates the operands before the last comma, and returns the one after it.
func (l *lowerer) allButLast(n *syntax.Comma) syntax.Expr {
	last := len(n.List) - 1
	for _, e := range n.List[:last] {
		l.discard(e)
	}
	return n.List[last]
}

// chosen sees through _Generic and __builtin_choose_expr, to the expression that they stand for.
func (l *lowerer) chosen(e syntax.Expr) syntax.Expr {
	switch n := e.(type) {
	case *syntax.Generic:
		return l.chosen(l.selected(n))
	case *syntax.Call:
		if calleeName(n) != "__builtin_choose_expr" || len(n.Args) < 3 {
			break
		} else if l.integer(n.Args[0]) != 0 {
			return l.chosen(n.Args[1])
		}
		return l.chosen(n.Args[2])
	}
	return e
}

// selected returns the expression that a _Generic chooses.
func (l *lowerer) selected(n *syntax.Generic) (chosen syntax.Expr) {
	t := l.types.Decay(l.typeOf(n.X)).Unqualified()
	for i, name := range n.Types {
		if name == nil {
			chosen = n.Choices[i]
		} else if ctype.Compatible(t, l.typeName(name)) {
			return n.Choices[i]
		}
	}
	if chosen == nil {
		panic(l.unsupported(n, "a _Generic with no case for "+t.String()))
	}
	return chosen
}

func (l *lowerer) unary(e *syntax.Unary) operand {
	switch e.Op {
	case "++", "--":
		_, updated := l.update(l.expr(e.X), e.Op[:1], l.intOf(l.types.Int, 1))
		return updated
	case "&":
		x := l.expr(e.X)
		if !x.place || x.bitField != nil {
			panic(l.invalid(e, "this has no address"))
		}
		l.checkComplexity(x.t, e)
		return operand{t: l.types.PointerTo(x.t), ir: x.ir}
	case "*":
		return l.dereference(l.value(e.X))
	case "!":
		return l.fromTruth(l.Op(ir.Not, ssa.Bool, l.truth(l.value(e.X))))
	case "+", "-", "~":
		return l.sign(e.Op, l.value(e.X))
	case "sizeof":
		return l.sizeOf(l.sizedTypeOf(e.X, (*ctype.Type).IsVariable), e)
	case "_Alignof", "__alignof__":
		return l.intOf(l.types.Size, l.alignOf(e))
	}
	return l.complexPart(l.expr(e.X), e.Op == "__imag__")
}

func (l *lowerer) complexPart(x operand, imaginary bool) operand {
	switch {
	case x.t.Kind == ctype.Opaque && imaginary:
		x.t, x.ir = x.t.Elem, l.offset(x.ir, x.t.Elem.Size())
	case x.t.Kind == ctype.Opaque:
		x.t = x.t.Elem
	case imaginary:
		return operand{t: x.t, ir: ssa.Zero(x.t.Scalar())}
	}
	return x
}

func (l *lowerer) assignment(e *syntax.Assign) operand {
	y := l.value(e.Y)
	x := l.expr(e.X)
	if e.Op == "" {
		return l.assign(x, y)
	}
	_, updated := l.update(x, e.Op, y)
	return updated
}

// update applies a compound assignment, an increment or a decrement to x.
func (l *lowerer) update(x operand, operator string, y operand) (old, updated operand) {
	l.access(&x, true)
	old = l.load(x)
	return old, l.assign(x, l.operate(operator, old, y))
}
