package lower

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/ir/ssa"
)

// A variable starts at its declaration and ends on every way out of its block.
// A jump may bypass the declaration or run it again, and whether one does is
// known only at the end of the function. So locals and jumps are listed as
// they come, and finishLifetimes moves the starts and adds the ends.

// A local is an automatic variable or a compound literal.
type local struct {
	start        *ir.Instr
	scope        *scope
	variableSize bool
	conditional  bool   // its expression may run at any time, or never
	cleanup      string // the key of the function to call at its end
	order        int    // jumps listed with at least this order come after its start
}

// A label is where a jump goes.
type label struct {
	block *ir.Block
	scope *scope       // nil until a named label is reached
	name  *syntax.Name // its first mention, if it has a name
	named bool         // it is written in the source, so it may be anywhere
}

type jump struct {
	last  *ir.Block // which ends in the jump
	from  *scope
	to    *label
	order int // the number of locals before it
}

func (l *lowerer) newLabel() *label { return &label{block: new(ir.Block), scope: l.scope} }

func (l *lowerer) jumpTo(to *label) {
	l.fn.jumps = append(l.fn.jumps, jump{l.Current(), l.scope, to, len(l.fn.locals)})
	l.Jump(to.block)
}

// endBlock goes on in a new block, and returns the old one.
func (l *lowerer) endBlock() *ir.Block {
	ended := l.Current()
	l.Enter(new(ir.Block))
	return ended
}

func (l *lowerer) openBlock() {
	l.pushScope()
	l.scope.entry = l.endBlock()
}

func (l *lowerer) closeBlock() {
	l.leaveFor(l.scope.parent)
	l.popScope()
}

func (l *lowerer) runCleanups() {
	if l.fn.hasCleanups {
		l.leaveFor(l.fn.outermost.parent)
	}
}

func (l *lowerer) leaveFor(outer *scope) {
	if l.Block != nil {
		after := &label{block: new(ir.Block), scope: outer}
		l.jumpTo(after)
		l.Block = after.block
	}
}

func commonScope(a, b *scope) *scope {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.parent
	}
	return a
}

func (l *lowerer) finishLifetimes() {
	for _, j := range l.fn.jumps {
		if j.to.scope == nil {
			panic(l.invalid(j.to.name, "the label %s is not defined", j.to.name.Text))
		} else if j.to.named {
			common := commonScope(j.from, j.to.scope)
			common.hasJumps = true
			for s := j.to.scope; s != common; s = s.parent {
				s.entered = true
			}
		}
	}
	for i, v := range l.fn.locals {
		v.order = i + 1
		v.settle()
	}
	for _, j := range l.fn.jumps {
		common := commonScope(j.from, j.to.scope)
		for s := j.from; s != common; s = s.parent {
			for _, v := range slices.Backward(s.locals) {
				l.end(v, j)
			}
		}
	}
}

// settle gives v to the scope that it lives in. If its declaration need not run
// exactly once, it starts with the innermost scope that is always entered at the top.
func (v *local) settle() {
	home := v.scope
	switch {
	case v.variableSize && home.entered:
		return // only a computed goto seems to enter such a scope
	case !v.variableSize && (v.conditional || home.hasJumps || home.entered):
		for home.entered {
			home = home.parent
		}
		ssa.Append(home.entry, v.start)
		if v.cleanup == "" {
			v.order = 0
		}
	}
	home.locals = append(home.locals, v)
}

func (l *lowerer) end(v *local, j jump) {
	if j.order < v.order {
		return
	}
	if v.cleanup != "" {
		ssa.Append(j.last, &ir.Instr{Op: ir.Call, Name: v.cleanup, Args: []*ir.Instr{v.start}, Site: l.site(l.fn.origins[v.start.Site], false)})
	}
	ssa.Append(j.last, &ir.Instr{Op: ir.EndLocal, Args: []*ir.Instr{v.start}})
}
