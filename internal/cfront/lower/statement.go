package lower

import (
	"fmt"
	"strings"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/ir"
)

func (l *lowerer) blockItems(list *cc.BlockItemList) {
	for ; list != nil; list = list.BlockItemList {
		l.blockItem(list.BlockItem)
	}
}

func (l *lowerer) blockItem(n *cc.BlockItem) {
	switch n.Case {
	case cc.BlockItemDecl:
		l.declaration(n.Declaration)
	case cc.BlockItemLabel:
		if l.scope.labels == nil {
			l.scope.labels = map[string]*label{}
		}
		for names := n.LabelDeclaration.IdentifierList; names != nil; names = names.IdentifierList {
			l.scope.labels[names.Token2.SrcStr()] = l.newNamedLabel(names.Token2)
		}
	case cc.BlockItemFuncDef:
		panic(l.unsupported(n, "a nested function"))
	default:
		l.statement(n.Statement)
	}
}

func (l *lowerer) markStatement(at cc.Node) {
	if block := l.Current(); block.StatementLine == 0 {
		block.StatementLine = position(at).Line
	}
}

func (l *lowerer) statement(n *cc.Statement) {
	switch n.Case {
	case cc.StatementLabeled:
		l.labeled(n.LabeledStatement)
	case cc.StatementCompound:
		l.openBlock()
		l.blockItems(n.CompoundStatement.BlockItemList)
		l.closeBlock()
	case cc.StatementExpr:
		if e := n.ExpressionStatement.ExpressionList; e != nil {
			l.markStatement(e)
			l.discard(e)
		}
	case cc.StatementSelection:
		l.markStatement(n.SelectionStatement.Token)
		if n.SelectionStatement.Case == cc.SelectionStatementSwitch {
			l.switchStatement(n.SelectionStatement)
		} else {
			l.ifStatement(n.SelectionStatement)
		}
	case cc.StatementIteration:
		l.markStatement(n.IterationStatement.Token)
		l.loop(n.IterationStatement)
	case cc.StatementJump:
		l.markStatement(n.JumpStatement.Token)
		l.jumpStatement(n.JumpStatement)
	case cc.StatementAsm:
		l.markStatement(n.AsmStatement.Asm.Token)
		l.assembly(n.AsmStatement.Asm)
	}
}

func (l *lowerer) ifStatement(n *cc.SelectionStatement) {
	yes, no, after := new(ir.Block), new(ir.Block), new(ir.Block)
	l.condition(n.ExpressionList, yes, no)
	l.Block = yes
	l.statement(n.Statement)
	l.Jump(after)
	if l.Block = no; n.Statement2 != nil {
		l.statement(n.Statement2)
	}
	l.Enter(after)
}

// maxLoopDepth bounds work that grows with the square of the depth.
const maxLoopDepth = 200

func (l *lowerer) loop(n *cc.IterationStatement) {
	if l.fn.loopDepth++; l.fn.loopDepth > maxLoopDepth {
		panic(l.unsupported(n, fmt.Sprintf("a nest of more than %d loops", maxLoopDepth)))
	}
	defer func() { l.fn.loopDepth-- }()
	l.openBlock()
	before, after, step := n.ExpressionList, cc.ExpressionNode(nil), cc.ExpressionNode(nil)
	switch n.Case {
	case cc.IterationStatementDo:
		before, after = nil, n.ExpressionList
	case cc.IterationStatementFor:
		l.discard(n.ExpressionList)
		before, step = n.ExpressionList2, n.ExpressionList3
	case cc.IterationStatementForDecl:
		l.declaration(n.Declaration)
		step = n.ExpressionList2
	}
	head, body, next, exit := l.NewHead(position(n.Token)), new(ir.Block), l.newLabel(), l.newLabel()
	l.Enter(head)
	l.loopTest(before, body, exit.block)

	outerBreak, outerContinue := l.fn.breakTo, l.fn.continueTo
	l.Block, l.fn.breakTo, l.fn.continueTo = body, exit, next
	l.statement(n.Statement)
	l.fn.breakTo, l.fn.continueTo = outerBreak, outerContinue

	l.Enter(next.block)
	l.discard(step)
	l.loopTest(after, head, exit.block)
	l.Block = exit.block
	l.closeBlock()
}

// loopTest is a condition that holds if it is missing.
func (l *lowerer) loopTest(e cc.ExpressionNode, yes, no *ir.Block) {
	if e == nil {
		l.Jump(yes)
	} else {
		l.condition(e, yes, no)
	}
}

func (l *lowerer) jumpStatement(n *cc.JumpStatement) {
	to := l.fn.breakTo
	switch n.Case {
	case cc.JumpStatementReturn:
		l.returnStatement(n.ExpressionList)
		return
	case cc.JumpStatementGotoExpr:
		l.gotoAddress(n)
		return
	case cc.JumpStatementGoto:
		to = l.namedLabel(n.Token2)
	case cc.JumpStatementContinue:
		to = l.fn.continueTo
	}
	if to == nil {
		panic(l.invalid(n, "%s is not in a loop", n.Token.Src()))
	}
	l.jumpTo(to)
}

func (l *lowerer) newNamedLabel(name cc.Token) *label {
	return &label{block: l.NewHead(position(name)), named: true}
}

func (l *lowerer) namedLabel(name cc.Token) *label {
	for s := l.scope; s != nil; s = s.parent {
		if found := s.labels[name.SrcStr()]; found != nil {
			return found
		}
	}
	made := l.newNamedLabel(name)
	l.fn.outermost.labels[name.SrcStr()] = made
	return made
}

func (l *lowerer) labeled(n *cc.LabeledStatement) {
	if n.Case == cc.LabeledStatementLabel {
		here := l.namedLabel(n.Token)
		here.scope = l.scope
		l.Enter(here.block)
		l.statement(n.Statement)
	} else {
		l.caseLabels(n)
	}
}

// statementExpression lowers ({ ... }), whose value is that of its last statement.
func (l *lowerer) statementExpression(n *cc.CompoundStatement) operand {
	if l.fn == nil {
		panic(l.unsupported(n, "a statement expression outside a function"))
	}
	result := l.void()
	l.openBlock()
	for list := n.BlockItemList; list != nil; list = list.BlockItemList {
		s := list.BlockItem.Statement
		if list.BlockItemList != nil || s == nil {
			l.blockItem(list.BlockItem)
			continue
		}
		for ; s.Case == cc.StatementLabeled; s = s.LabeledStatement.Statement {
			empty := *s.LabeledStatement
			empty.Statement = &cc.Statement{Case: cc.StatementExpr, ExpressionStatement: &cc.ExpressionStatement{}}
			l.labeled(&empty)
		}
		if s.Case == cc.StatementExpr && s.ExpressionStatement.ExpressionList != nil {
			result = l.snapshot(l.value(s.ExpressionStatement.ExpressionList))
		} else {
			l.statement(s)
		}
	}
	l.closeBlock()
	return result
}

// assembly lowers an asm statement. Its sections are outputs, inputs, clobbers
// and labels, and an operand such as "=r"(x) has been parsed as a call.
func (l *lowerer) assembly(n *cc.Asm) {
	const what = "inline assembly"
	var outputs []operand
	var mentioned []*ir.Instr
	var targets []*label
	section := 0
	for sections := n.AsmArgList; sections != nil; sections, section = sections.AsmArgList, section+1 {
		for list := sections.AsmExpressionList; list != nil; list = list.AsmExpressionList {
			switch e := list.AssignmentExpression.(type) {
			case *cc.PostfixExpression:
				x := l.expr(e.ArgumentExpressionList.AssignmentExpression)
				isOutput := section == 0 && x.t.IsScalar()
				if isOutput {
					outputs = append(outputs, x)
				}
				if !isOutput || strings.Contains(unquoted(lastToken(e.PostfixExpression)), "+") {
					mentioned = append(mentioned, l.load(x).ir)
				}
			case *cc.PrimaryExpression:
				if section == 3 {
					targets = append(targets, l.namedLabel(e.Token))
				}
			}
		}
	}
	// An empty template with no operands only restrains the compiler.
	if len(outputs)+len(targets) == 0 && strings.TrimSpace(unquoted(n.Token3)) != "" || len(mentioned) > 0 {
		l.unmodelled(n.Token, what, ir.Scalar{}, mentioned...)
	}
	for _, x := range outputs {
		l.assign(x, operand{t: x.t, ir: l.unmodelled(n.Token, what, x.t.Scalar())})
	}
	for _, to := range targets {
		taken, next := new(ir.Block), new(ir.Block)
		l.Branch(l.truth(operand{t: l.types.Int, ir: l.unmodelled(n.Token, what, l.types.Int.Scalar())}), nil, taken, next)
		l.Block = taken
		l.jumpTo(to)
		l.Block = next
	}
}

// snapshot returns an aggregate as a copy that later code cannot change, and a scalar as it is.
func (l *lowerer) snapshot(x operand) operand {
	if !x.t.IsAggregate() {
		return x
	}
	return l.assign(l.unnamed(x.t, x.node), x)
}

// unnamed returns room for an intermediate result.
func (l *lowerer) unnamed(t *ctype.Type, at cc.Node) operand {
	return l.temporary(t.Unqualified(), "(temporary)", at)
}
