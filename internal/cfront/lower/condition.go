package lower

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// outcomes says which ways a condition can go. When there is only one, what
// depends on the condition is still a constant expression.
type outcomes struct{ yes, no bool }

func (o outcomes) negated() outcomes { return outcomes{o.no, o.yes} }

// condition lowers e as a branch to yes or no.
func (l *lowerer) condition(e syntax.Expr, yes, no *ir.Block) outcomes {
	switch n := e.(type) {
	case *syntax.Binary:
		if isLogical(n) {
			return l.shortCircuit(n, yes, no)
		}
		// Macros such as likely() write (a && b) != 0.
		if zero, _ := n.Y.(*syntax.Number); n.Op == "!=" && zero != nil && zero.Text == "0" && isLogical(n.X) {
			return l.condition(n.X, yes, no)
		}
	case *syntax.Unary:
		if n.Op == "!" {
			return l.condition(n.X, no, yes).negated()
		}
	case *syntax.Comma:
		return l.condition(l.allButLast(n), yes, no)
	case *syntax.Call:
		if calleeName(n) == "__builtin_expect" && len(n.Args) == 2 {
			l.discard(n.Args[1])
			return l.condition(n.Args[0], yes, no)
		}
	}
	return l.test(l.value(e), yes, no)
}

func (l *lowerer) shortCircuit(e *syntax.Binary, yes, no *ir.Block) outcomes {
	next := new(ir.Block)
	if e.Op == "&&" {
		left := l.condition(e.X, next, no)
		l.Block = next
		right := l.condition(e.Y, yes, no)
		return outcomes{left.yes && right.yes, left.no || right.no}
	}
	left := l.condition(e.X, yes, next)
	l.Block = next
	right := l.condition(e.Y, yes, no)
	return outcomes{left.yes || right.yes, left.no && right.no}
}

func isLogical(e syntax.Expr) bool {
	switch n := e.(type) {
	case *syntax.Unary:
		return n.Op == "!"
	case *syntax.Binary:
		return n.Op == "&&" || n.Op == "||"
	}
	return false
}

func (l *lowerer) test(x operand, yes, no *ir.Block) outcomes {
	holds := l.truth(x)
	l.Branch(holds, l.site(x.node, false), yes, no)
	return outcomes{holds.Op != ir.Const || holds.Int != 0, holds.Op != ir.Const || holds.Int == 0}
}

// An arm is one alternative of an expression: its value, and the open block that computed it.
type arm struct {
	operand
	block *ir.Block
}

// logical returns the value of && or ||.
func (l *lowerer) logical(e syntax.Expr) operand {
	yes, no := arm{l.intOf(l.types.Int, 1), new(ir.Block)}, arm{l.intOf(l.types.Int, 0), new(ir.Block)}
	return l.join(l.condition(e, yes.block, no.block), l.types.Int, yes, no)
}

func (l *lowerer) conditional(e *syntax.Conditional) operand {
	yes, no := arm{block: new(ir.Block)}, arm{block: new(ir.Block)}
	lower := func(a *arm, e syntax.Expr) {
		l.Block = a.block
		a.operand = l.snapshot(l.value(e))
		a.block = l.Current()
	}
	var possible outcomes
	if e.Then == nil {
		yes.operand = l.value(e.If)
		possible = l.test(yes.operand, yes.block, no.block)
	} else {
		possible = l.condition(e.If, yes.block, no.block)
		lower(&yes, e.Then)
	}
	lower(&no, e.Else)
	return l.join(possible, l.conditionalType(yes.operand, no.operand), yes, no)
}

func (l *lowerer) conditionalType(x, y operand) *ctype.Type {
	isNull := func(x operand) bool { return x.ir.Op == ir.Null && x.t.Elem.Kind == ctype.Void }
	switch {
	case x.t.IsArithmetic() && y.t.IsArithmetic():
		return l.types.Common(x.t, y.t)
	case x.t.Kind == ctype.Void || y.t.Kind == ctype.Void:
		return l.types.Void
	case x.t.IsArithmetic():
		return y.t
	case x.t.Kind != ctype.Pointer || y.t.Kind != ctype.Pointer || isNull(y):
		return x.t
	case isNull(x):
		return y.t
	case y.t.Elem.Kind == ctype.Void:
		x, y = y, x
	}
	return l.types.PointerTo(x.t.Elem.Qualified(y.t.Elem.Qualifiers))
}

// join goes on after two arms, with the value of the one that ran.
func (l *lowerer) join(possible outcomes, t *ctype.Type, yes, no arm) operand {
	if possible.yes != possible.no {
		if possible.no {
			yes = no
		}
		l.Block = yes.block
		return l.convert(yes.operand, t)
	}
	var result ssa.Variable
	after := new(ir.Block)
	for i, a := range []arm{yes, no} {
		l.Block = a.block
		if v := l.convert(a.operand, t).ir; v != nil {
			if i == 0 {
				result = l.NewVariable("", v.Type)
			}
			l.Set(result, v)
		}
		l.Jump(after)
	}
	if l.Block = after; t.Kind == ctype.Void {
		return l.void()
	}
	return operand{t: t, ir: l.Get(result), place: t.IsAggregate()}
}
