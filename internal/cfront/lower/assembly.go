package lower

import (
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

// assembly lowers an asm statement, as code that may do anything with its operands.
func (l *lowerer) assembly(n *syntax.Asm) {
	const what = "inline assembly"
	var outputs []operand
	var mentioned []*ir.Instr
	for i, given := range slices.Concat(n.Outputs, n.Inputs) {
		x := l.expr(given.X)
		isOutput := i < len(n.Outputs) && x.t.IsScalar()
		if isOutput {
			outputs = append(outputs, x)
		}
		if !isOutput || strings.Contains(given.Constraint, "+") {
			mentioned = append(mentioned, l.load(x).ir)
		}
	}
	// An empty template with no operands only restrains the compiler.
	if len(outputs)+len(n.Targets) == 0 && strings.TrimSpace(n.Template) != "" || len(mentioned) > 0 {
		l.unmodelled(n, what, ir.Scalar{}, mentioned...)
	}
	for _, x := range outputs {
		l.assign(x, operand{t: x.t, ir: l.unmodelled(n, what, x.t.Scalar())})
	}
	for i := range n.Targets {
		taken, next := new(ir.Block), new(ir.Block)
		l.Branch(l.truth(operand{t: l.types.Int, ir: l.unmodelled(n, what, l.types.Int.Scalar())}), nil, taken, next)
		l.Block = taken
		l.jumpTo(l.namedLabel(&n.Targets[i]))
		l.Block = next
	}
}
