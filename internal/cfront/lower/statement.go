package lower

import (
	"fmt"

	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

func (l *lowerer) statements(list []syntax.Node) {
	for _, n := range list {
		l.statement(n)
	}
}

func (l *lowerer) markStatement(at syntax.Node) {
	if block := l.Current(); block.StatementLine == 0 {
		block.StatementLine = position(at).Line
	}
}

// statement lowers a statement, which may be nil, or a declaration in any scope.
func (l *lowerer) statement(node syntax.Node) {
	switch n := node.(type) {
	case nil:
	case *syntax.Declaration:
		l.declaration(n)
	case *syntax.StaticAssert:
		l.staticAssert(n)
	case *syntax.Function:
		if l.fn != nil {
			panic(l.unsupported(n, "a nested function"))
		}
		l.defineFunction(n)
	case *syntax.LocalLabels:
		l.localLabels(n)
	case *syntax.Labeled:
		l.labels(n.Labels)
		l.statement(n.Body)
	case *syntax.Block:
		l.openBlock()
		l.statements(n.Items)
		l.closeBlock()
	default:
		l.markStatement(n)
		l.action(n)
	}
}

// action lowers a statement that does something itself.
func (l *lowerer) action(node syntax.Node) {
	switch n := node.(type) {
	case *syntax.If:
		l.ifStatement(n)
	case *syntax.Switch:
		l.switchStatement(n)
	case *syntax.Loop:
		l.loop(n)
	case *syntax.Jump:
		l.jumpStatement(n)
	case *syntax.Asm:
		l.assembly(n)
	default:
		l.discard(n)
	}
}

func (l *lowerer) ifStatement(n *syntax.If) {
	yes, no, after := new(ir.Block), new(ir.Block), new(ir.Block)
	l.condition(n.Test, yes, no)
	l.Block = yes
	l.statement(n.Then)
	l.Jump(after)
	l.Block = no
	l.statement(n.Else)
	l.Enter(after)
}

// maxLoopDepth bounds work that grows with the square of the depth.
const maxLoopDepth = 200

func (l *lowerer) loop(n *syntax.Loop) {
	if l.fn.loopDepth++; l.fn.loopDepth > maxLoopDepth {
		panic(l.unsupported(n, fmt.Sprintf("a nest of more than %d loops", maxLoopDepth)))
	}
	defer func() { l.fn.loopDepth-- }()
	l.openBlock()
	l.statement(n.Init)
	head, body, next, exit := l.NewHead(position(n)), new(ir.Block), l.newLabel(), l.newLabel()
	l.Enter(head)
	l.loopTest(n.Before, body, exit.block)

	outerBreak, outerContinue := l.fn.breakTo, l.fn.continueTo
	l.Block, l.fn.breakTo, l.fn.continueTo = body, exit, next
	l.statement(n.Body)
	l.fn.breakTo, l.fn.continueTo = outerBreak, outerContinue

	l.Enter(next.block)
	l.discard(n.Step)
	l.loopTest(n.After, head, exit.block)
	l.Block = exit.block
	l.closeBlock()
}

// loopTest is a condition that holds if it is missing.
func (l *lowerer) loopTest(e syntax.Expr, yes, no *ir.Block) {
	if e == nil {
		l.Jump(yes)
	} else {
		l.condition(e, yes, no)
	}
}

func (l *lowerer) jumpStatement(n *syntax.Jump) {
	to := l.fn.breakTo
	switch {
	case n.Keyword == "return":
		l.returnStatement(n.X)
		return
	case n.X != nil:
		l.gotoAddress(n)
		return
	case n.Keyword == "goto":
		to = l.namedLabel(&n.Label)
	case n.Keyword == "continue":
		to = l.fn.continueTo
	}
	if to == nil {
		panic(l.invalid(n, "%s is not in a loop", n.Keyword))
	}
	l.jumpTo(to)
}

func (l *lowerer) localLabels(n *syntax.LocalLabels) {
	if l.scope.labels == nil {
		l.scope.labels = map[string]*label{}
	}
	for _, name := range n.Names {
		l.scope.labels[name.Text] = l.newNamedLabel(&name)
	}
}

func (l *lowerer) newNamedLabel(name *syntax.Name) *label {
	return &label{block: l.NewHead(position(name)), named: true, name: name}
}

func (l *lowerer) namedLabel(name *syntax.Name) *label {
	for s := l.scope; s != nil; s = s.parent {
		if found := s.labels[name.Text]; found != nil {
			return found
		}
	}
	made := l.newNamedLabel(name)
	l.fn.outermost.labels[name.Text] = made
	return made
}

// labels places those before a statement. Case labels in a row share a block.
func (l *lowerer) labels(list []syntax.Label) {
	var shared *label
	for i := range list {
		if n := &list[i]; n.Text == "case" || n.Text == "default" {
			shared = l.caseLabel(n, shared)
		} else {
			here := l.namedLabel(&n.Name)
			if here.scope != nil {
				panic(l.invalid(n, "the label %s is defined twice", n.Text))
			}
			here.scope, shared = l.scope, nil
			l.Enter(here.block)
		}
	}
}

// statementExpression lowers ({ ... }), whose value is that of its last statement.
func (l *lowerer) statementExpression(n *syntax.StatementExpr) operand {
	if l.fn == nil {
		panic(l.unsupported(n, "a statement expression outside a function"))
	}
	l.openBlock()
	var last syntax.Node
	for _, item := range n.Block.Items {
		l.statement(last)
		last = item
	}
	if labeled, ok := last.(*syntax.Labeled); ok {
		l.labels(labeled.Labels)
		last = labeled.Body
	}
	result := l.void()
	if syntax.IsExpression(last) {
		result = l.snapshot(l.value(last))
	} else {
		l.statement(last)
	}
	l.closeBlock()
	return result
}
