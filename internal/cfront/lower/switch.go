package lower

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// cases are the labels of one switch, gathered while its body is lowered.
type cases struct {
	t         *ctype.Type
	runs      []run
	otherwise *label
}

// A run is the values from low to high, and where they go.
type run struct {
	low, high int64
	to        *label
}

func (l *lowerer) switchStatement(n *syntax.Switch) {
	l.openBlock()
	x := l.promoted(l.value(n.X))
	if x.t.Kind != ctype.Int {
		panic(l.invalid(n.X, "%s is not an integer type", x.t))
	}
	test, exit := l.Current(), l.newLabel()
	own := &cases{t: x.t, otherwise: exit}

	outerBreak, outerCases := l.fn.breakTo, l.fn.cases
	l.Block, l.fn.breakTo, l.fn.cases = nil, exit, own
	l.statement(n.Body)
	l.Jump(exit.block)
	l.fn.breakTo, l.fn.cases = outerBreak, outerCases

	l.Block = test
	l.choose(x.ir, own.merged(), own.otherwise)
	l.Block = exit.block
	l.closeBlock()
}

// caseLabel makes a case or default lead to a label, or to a new one if that is nil. It returns the label.
func (l *lowerer) caseLabel(n *syntax.Label, here *label) *label {
	own := l.fn.cases
	if own == nil {
		panic(l.invalid(n, "%s is not in a switch", n.Text))
	}
	if here == nil {
		here = l.newLabel()
		here.named = true
		l.Enter(here.block)
	}
	if n.Low == nil {
		own.otherwise = here
	} else {
		value := func(e syntax.Expr) int64 { return l.convert(l.constant(e), own.t).ir.Int }
		own.runs = append(own.runs, run{value(n.Low), value(n.High), here})
	}
	return here
}

// merged returns the runs by ascending value, with neighbours that go the same way joined.
func (c *cases) merged() (runs []run) {
	slices.SortStableFunc(c.runs, func(a, b run) int {
		if c.t.Signed {
			return cmp.Compare(a.low, b.low)
		}
		return cmp.Compare(uint64(a.low), uint64(b.low))
	})
	for _, r := range c.runs {
		if last := len(runs) - 1; last >= 0 && runs[last].to == r.to && runs[last].high+1 == r.low {
			runs[last].high = r.high
		} else if r.to != c.otherwise {
			runs = append(runs, r)
		}
	}
	return runs
}

// choose jumps to the first run that holds x.
func (l *lowerer) choose(x *ir.Instr, runs []run, otherwise *label) {
	for _, r := range runs {
		low, high := ssa.Int(x.Type, r.low), ssa.Int(x.Type, r.high)
		taken, next := new(ir.Block), new(ir.Block)
		if r.low == r.high {
			l.Branch(l.Op(ir.Eq, ssa.Bool, x, low), nil, taken, next)
		} else {
			above := new(ir.Block)
			l.Branch(l.Op(ir.Le, ssa.Bool, low, x), nil, above, next)
			l.Block = above
			l.Branch(l.Op(ir.Le, ssa.Bool, x, high), nil, taken, next)
		}
		l.Block = taken
		l.jumpTo(r.to)
		l.Block = next
	}
	l.jumpTo(otherwise)
}

// computedGoto turns a function's "goto *p" into one switch. The address of a
// label is its number among targets, counted from 1.
type computedGoto struct {
	targets  []*label
	dispatch *label
	address  ssa.Variable
}

func (l *lowerer) labelAddress(name *syntax.Name) operand {
	if l.fn == nil {
		panic(l.invalid(name, "the label %s is not in a function", name.Text))
	}
	g, target := &l.fn.computedGoto, l.namedLabel(name)
	if !slices.Contains(g.targets, target) {
		g.targets = append(g.targets, target)
	}
	return l.convert(l.intOf(l.types.Size, int64(slices.Index(g.targets, target)+1)), l.types.VoidPointer)
}

func (l *lowerer) gotoAddress(n *syntax.Jump) {
	g := &l.fn.computedGoto
	if g.dispatch == nil {
		g.dispatch, g.address = l.newNamedLabel(&syntax.Name{Span: n.Span}), l.NewVariable("", l.types.Size.Scalar())
		g.dispatch.scope = l.fn.outermost
	}
	l.Set(g.address, l.convert(l.value(n.X), l.types.Size).ir)
	l.jumpTo(g.dispatch)
}

func (l *lowerer) finishComputedGoto() {
	g := &l.fn.computedGoto
	if g.dispatch == nil {
		return
	}
	if len(g.targets) == 0 {
		panic(l.unsupported(l.fn.at, "a computed goto to another function"))
	}
	var runs []run
	for i, to := range g.targets[:len(g.targets)-1] {
		runs = append(runs, run{int64(i + 1), int64(i + 1), to})
	}
	l.Block = g.dispatch.block
	l.choose(l.Get(g.address), runs, g.targets[len(runs)])
}
