package lower

import (
	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// expr lowers an expression, and leaves a place unloaded.
func (l *lowerer) expr(e cc.ExpressionNode) operand {
	e = unwrap(e)
	x := l.operandOf(e)
	x.node = e
	return x
}

// unwrap strips parentheses, and the nodes that only wrap another.
func unwrap(e cc.ExpressionNode) cc.ExpressionNode {
	switch n := e.(type) {
	case *cc.ConstantExpression:
		return unwrap(n.ConditionalExpression)
	case *cc.PrimaryExpression:
		if n.Case == cc.PrimaryExpressionExpr {
			return unwrap(n.ExpressionList)
		}
	}
	return e
}

func (l *lowerer) operandOf(e cc.ExpressionNode) operand {
	switch n := e.(type) {
	case *cc.PrimaryExpression:
		return l.primary(n)
	case *cc.PostfixExpression:
		return l.postfix(n)
	case *cc.UnaryExpression:
		return l.unary(n)
	case *cc.CastExpression:
		t := l.typeName(n.TypeName)
		return l.convert(l.value(n.CastExpression), t)
	case *cc.LogicalAndExpression, *cc.LogicalOrExpression:
		return l.logical(e)
	case *cc.ConditionalExpression:
		return l.conditional(n)
	case *cc.AssignmentExpression:
		return l.assignment(n)
	case *cc.ExpressionList:
		return l.value(l.allButLast(n))
	}
	left, operator, right := infix(e)
	x := l.value(left)
	return l.operate(operator.Ch, x, l.value(right))
}

// infix takes apart an expression with a binary operator. For any other, operator is nil.
func infix(e cc.Node) (left cc.ExpressionNode, operator *cc.Token, right cc.ExpressionNode) {
	switch n := e.(type) {
	case *cc.MultiplicativeExpression:
		return n.MultiplicativeExpression, &n.Token, n.CastExpression
	case *cc.AdditiveExpression:
		return n.AdditiveExpression, &n.Token, n.MultiplicativeExpression
	case *cc.ShiftExpression:
		return n.ShiftExpression, &n.Token, n.AdditiveExpression
	case *cc.RelationalExpression:
		return n.RelationalExpression, &n.Token, n.ShiftExpression
	case *cc.EqualityExpression:
		return n.EqualityExpression, &n.Token, n.RelationalExpression
	case *cc.AndExpression:
		return n.AndExpression, &n.Token, n.EqualityExpression
	case *cc.ExclusiveOrExpression:
		return n.ExclusiveOrExpression, &n.Token, n.AndExpression
	case *cc.InclusiveOrExpression:
		return n.InclusiveOrExpression, &n.Token, n.ExclusiveOrExpression
	case *cc.LogicalAndExpression:
		return n.LogicalAndExpression, &n.Token, n.InclusiveOrExpression
	case *cc.LogicalOrExpression:
		return n.LogicalOrExpression, &n.Token, n.LogicalAndExpression
	case *cc.AssignmentExpression:
		return n.UnaryExpression, &n.Token, n.AssignmentExpression
	}
	return nil, nil, nil
}

// discard lowers an expression, which may be nil, for its effects. A read is one.
func (l *lowerer) discard(e cc.ExpressionNode) {
	if e != nil {
		l.value(e)
	}
}

// allButLast evaluates the operands before the last comma, and returns the one after it.
func (l *lowerer) allButLast(list *cc.ExpressionList) cc.ExpressionNode {
	for ; list.ExpressionList != nil; list = list.ExpressionList {
		l.discard(list.AssignmentExpression)
	}
	return list.AssignmentExpression
}

func (l *lowerer) primary(e *cc.PrimaryExpression) operand {
	switch e.Case {
	case cc.PrimaryExpressionIdent:
		return l.identifier(e)
	case cc.PrimaryExpressionInt:
		return l.integerLiteral(e)
	case cc.PrimaryExpressionFloat:
		return l.floatLiteral(e)
	case cc.PrimaryExpressionChar, cc.PrimaryExpressionLChar:
		return l.characterLiteral(e)
	case cc.PrimaryExpressionString, cc.PrimaryExpressionLString:
		return l.stringLiteral(e)
	case cc.PrimaryExpressionStmt:
		return l.statementExpression(e.CompoundStatement)
	}
	return l.expr(l.selected(e.GenericSelection))
}

// selected returns the expression that a _Generic chooses.
func (l *lowerer) selected(n *cc.GenericSelection) (chosen cc.ExpressionNode) {
	t := l.types.Decay(l.typeOf(n.AssignmentExpression)).Unqualified()
	for list := n.GenericAssociationList; list != nil; list = list.GenericAssociationList {
		if a := list.GenericAssociation; a.TypeName == nil {
			chosen = a.AssignmentExpression
		} else if ctype.Compatible(t, l.typeName(a.TypeName)) {
			return a.AssignmentExpression
		}
	}
	if chosen == nil {
		panic(l.unsupported(n, "a _Generic with no case for "+t.String()))
	}
	return chosen
}

func (l *lowerer) postfix(e *cc.PostfixExpression) operand {
	switch e.Case {
	case cc.PostfixExpressionCall:
		return l.call(e)
	case cc.PostfixExpressionComplit:
		return l.compoundLiteral(e)
	case cc.PostfixExpressionPSelect:
		return l.member(l.dereference(l.value(e.PostfixExpression)), &e.Token2)
	}
	switch x := l.expr(e.PostfixExpression); e.Case {
	case cc.PostfixExpressionIndex:
		return l.index(x, l.expr(e.ExpressionList))
	case cc.PostfixExpressionSelect:
		return l.member(x, &e.Token2)
	default:
		old, _ := l.update(x, e.Token.Ch, l.intOf(l.types.Int, 1))
		return old
	}
}

func (l *lowerer) unary(e *cc.UnaryExpression) operand {
	switch e.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		_, updated := l.update(l.expr(e.UnaryExpression), e.Token.Ch, l.intOf(l.types.Int, 1))
		return updated
	case cc.UnaryExpressionAddrof:
		x := l.expr(e.CastExpression)
		if !x.place || x.bitField != nil {
			panic(l.invalid(e, "this has no address"))
		}
		return operand{t: l.types.PointerTo(x.t), ir: x.ir}
	case cc.UnaryExpressionDeref:
		return l.dereference(l.value(e.CastExpression))
	case cc.UnaryExpressionNot:
		return l.fromTruth(l.Op(ir.Not, ssa.Bool, l.truth(l.value(e.CastExpression))))
	case cc.UnaryExpressionPlus, cc.UnaryExpressionMinus, cc.UnaryExpressionCpl:
		return l.sign(e.Token.Ch, l.value(e.CastExpression))
	case cc.UnaryExpressionSizeofExpr:
		return l.sizeOf(l.typeOf(e.UnaryExpression), e)
	case cc.UnaryExpressionSizeofType:
		return l.sizeOf(l.typeName(e.TypeName), e)
	case cc.UnaryExpressionAlignofExpr:
		return l.intOf(l.types.Size, l.typeOf(e.UnaryExpression).Align())
	case cc.UnaryExpressionAlignofType:
		return l.intOf(l.types.Size, l.typeName(e.TypeName).Align())
	case cc.UnaryExpressionLabelAddr:
		return l.labelAddress(e.Token2)
	}
	return l.complexPart(l.expr(e.UnaryExpression), e.Case == cc.UnaryExpressionImag)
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

func (l *lowerer) assignment(e *cc.AssignmentExpression) operand {
	y := l.value(e.AssignmentExpression)
	x := l.expr(e.UnaryExpression)
	if e.Case == cc.AssignmentExpressionAssign {
		return l.assign(x, y)
	}
	_, updated := l.update(x, e.Token.Ch, y)
	return updated
}

// update applies a compound assignment, an increment or a decrement to x.
func (l *lowerer) update(x operand, operator rune, y operand) (old, updated operand) {
	l.access(&x, true)
	old = l.load(x)
	return old, l.assign(x, l.operate(operator, old, y))
}

func (l *lowerer) sizeOf(t *ctype.Type, at cc.Node) operand {
	switch {
	case t.IsVariable():
		return operand{t: l.types.Size, ir: l.Convert(l.variableSize(t), l.types.Size.Scalar())}
	case t.Kind == ctype.Void || t.Kind == ctype.Func:
		return l.intOf(l.types.Size, 1)
	case t.Size() < 0:
		panic(l.invalid(at, "the size of %s is not known", t))
	}
	return l.intOf(l.types.Size, t.Size())
}

// variableSize returns the size of a variable-length array, as a ptrdiff_t.
func (l *lowerer) variableSize(t *ctype.Type) *ir.Instr {
	count, unit := l.extent(t)
	return l.Op(ir.Mul, count.Type, count, ssa.Int(count.Type, unit))
}

// extent returns the size of t as a product of its variable lengths and a constant.
func (l *lowerer) extent(t *ctype.Type) (count *ir.Instr, unit int64) {
	count, unit = l.intOf(l.types.PtrDiff, 1).ir, 1
	for ; t.IsVariable(); t = t.Elem {
		if t.Count != nil {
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
