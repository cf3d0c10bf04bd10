package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A postcondition describes the state at return, which is the current one.
type postcondition struct {
	*analysis
	ensures    []pb.Formula
	pointers   []pointerOutput
	ends       map[*block]pb.Formula
	outputs    map[pb.Var]variable
	hard       []output // those that are not simple functions of the inputs
	fresh      []*block
	footprints []*rangeSet
	events     []*event // that a run which returns can have had
	clobbers   bool
}

// An output is a variable of the postcondition, and its value at return.
type output struct {
	v    pb.Var
	term pb.Term
}

// A pointerOutput is the result, if block is nil, or a cell. An unknown target has no block.
type pointerOutput struct {
	block   *block
	offset  pb.Term
	targets []target
}

func (a *analysis) postcondition(result value, footprint []*rangeSet) *postcondition {
	p := &postcondition{analysis: a, footprints: footprint, ends: map[*block]pb.Formula{}, outputs: map[pb.Var]variable{}}
	if a.path == nil {
		p.ensures = []pb.Formula{pb.False}
		return p
	}
	events := eventsSince(a.memory, a.world.start)
	p.events = events
	p.clobbers = slices.ContainsFunc(events, func(e *event) bool { return e.kind == clobberEvent })
	if a.options.Entry {
		return p
	}
	a.instr = nil
	if a.traits.mayStop {
		p.describeReturning()
	}
	switch typ := a.resultType(a.fn); typ.Kind {
	case ir.Int:
		p.addInteger(variable{kind: contract.Result, typ: typ}, result.num)
	case ir.Pointer:
		p.addPointer(nil, zero, result)
	}
	for _, b := range a.world.ended {
		p.ends[b] = p.condition(a.simplify(a.hasEnded(a.endings, b)))
	}
	p.addCells(events, (*block).shared)
	for i := 0; i < len(p.fresh); i++ {
		p.addCells(events, func(b *block) bool { return b == p.fresh[i] })
	}
	const mostJoint = 6
	p.describe(p.hard[:min(len(p.hard), mostJoint)])
	p.addStrings(events)
	return p
}

// changes reports whether a run that returns may have written to some bytes of b.
func (p *postcondition) changes(b *block, span symbolic.Interval) bool {
	return p.clobbers || slices.ContainsFunc(p.events, func(e *event) bool { return e.block == b && !e.span.Misses(span) })
}

// describeReturning says for which inputs the function returns at all.
func (p *postcondition) describeReturning() {
	const mostGuards = 4
	for _, f := range p.guardOf(p.path, pb.True, mostGuards) {
		if p.space.Possible(pb.Not(f)) {
			p.ensures = append(p.ensures, f)
		}
	}
}

func (p *postcondition) newOutput(meaning variable) pb.Term {
	v := p.space.Fresh(symbolic.Everything)
	p.outputs[v] = meaning
	return pb.Variable(v)
}

// name returns a variable of the postcondition that stands for t.
func (p *postcondition) name(meaning variable, t pb.Term) pb.Term {
	out := p.newOutput(meaning)
	budget := 7
	if cases, ok := p.spell(out, t, pb.True, &budget); ok {
		p.ensures = append(p.ensures, cases...)
	} else {
		p.hard = append(p.hard, output{symbolic.VarsOf(out)[0], t})
	}
	return out
}

// spell says what out is, where premise holds, if t is a few choices among terms over the inputs.
func (p *postcondition) spell(out, t pb.Term, premise pb.Formula, budget *int) ([]pb.Formula, bool) {
	const mostAtoms = 4
	for _, v := range symbolic.VarsOf(t) {
		if p.space.IsInput(v) {
			continue
		}
		if *budget--; *budget < 0 {
			return nil, false
		}
		switch o := p.space.OperationOf(v); {
		case o.Op == symbolic.Wrap && p.space.OverInputs(o.A):
			fits := p.space.Simplify(p.space.Root(), p.space.Span(v).Holds(o.A))
			if p.space.Follows(p.path, pb.Implies(premise, fits)) {
				fits = pb.True
			}
			return p.spell(out, t.Substitute(v, o.A), pb.And(premise, fits), budget)
		case o.Op == symbolic.Choice && p.space.AboutInputs(o.Cond) && len(symbolic.Atoms(nil, o.Cond, mostAtoms+1)) <= mostAtoms:
			then, ok1 := p.spell(out, t.Substitute(v, o.A), pb.And(premise, o.Cond), budget)
			otherwise, ok2 := p.spell(out, t.Substitute(v, o.B), pb.And(premise, pb.Not(o.Cond)), budget)
			return append(then, otherwise...), ok1 && ok2
		}
		return nil, false
	}
	return []pb.Formula{pb.Implies(premise, pb.Eq(out, t))}, true
}

// term returns t in the variables of the postcondition.
func (p *postcondition) term(t pb.Term) pb.Term {
	if p.space.OverInputs(t) {
		return t
	}
	stride := symbolic.Factor(t)
	return p.name(variable{kind: contract.Some}, t.Divide(stride)).Scale(stride)
}

// condition returns f in the variables of the postcondition.
func (p *postcondition) condition(f pb.Formula) pb.Formula {
	if p.isSimple(f) {
		return f
	}
	return pb.Eq(p.term(p.space.Choose(f, pb.Num(1), zero)), pb.Num(1))
}

func (p *postcondition) isSimple(f pb.Formula) bool {
	const mostAtoms = 6
	return p.space.AboutInputs(f) && len(symbolic.Atoms(nil, f, mostAtoms+1)) <= mostAtoms
}

func (p *postcondition) addInteger(meaning variable, t pb.Term) {
	if t = p.cheaplyExact(t, meaning.typ); meaning.kind == contract.Result || !p.space.IsObscure(pb.Eq(t, zero)) || p.isBounded(t, meaning.typ) || meaning.block.record == "" {
		p.name(meaning, t)
	}
}

func (p *postcondition) isBounded(t pb.Term, typ ir.Scalar) bool {
	span := p.bounds(t)
	return !symbolic.Vast(pb.Const(span.Hi.Sub(span.Lo))) && !rangeOf(typ).Within(span)
}

func (p *postcondition) addPointer(b *block, offset pb.Term, v value) {
	const mostTargets, mostFresh = 6, 8
	var targets []target
	unknown := pb.False
	for _, t := range p.cases(v) {
		lost := pb.True
		switch t.block.kind {
		case heapBlock:
			if len(p.fresh) < mostFresh || slices.Contains(p.fresh, t.block) {
				if lost = p.simplify(pb.And(t.when, p.hasEnded(p.endings, t.block))); lost != pb.False && p.space.Follows(p.path, pb.Not(lost)) {
					lost = pb.False
				}
			}
		case callersBlock, globalBlock, functionBlock, nullBlock, failedBlock:
			lost = pb.False
		}
		if unknown = pb.Or(unknown, pb.And(t.when, lost)); lost != pb.True {
			t.when = pb.And(t.when, pb.Not(lost))
			targets = append(targets, t)
		}
	}
	if len(targets) == 0 || len(targets) > mostTargets {
		p.traits.keeps = true
		return
	}
	if unknown != pb.False {
		targets, p.traits.keeps = append(targets, target{when: unknown}), true
	}
	p.nameCases(targets)
	for i, t := range targets {
		targets[i].offset = p.term(t.offset)
		if b == nil && t.block != nil && t.block.escaped > 0 { // one that a cell points to escapes in the caller anyway
			p.traits.keeps = true
		}
		if t.block != nil && t.block.kind == heapBlock && !slices.Contains(p.fresh, t.block) {
			p.fresh = append(p.fresh, t.block)
			p.name(variable{kind: contract.Size, block: t.block}, t.block.size)
		}
	}
	p.pointers = append(p.pointers, pointerOutput{b, offset, targets})
}

// nameCases puts the conditions of targets in the variables of the postcondition.
func (p *postcondition) nameCases(targets []target) {
	if len(targets) == 1 {
		targets[0].when = pb.True
	}
	if !slices.ContainsFunc(targets, func(t target) bool { return !p.isSimple(t.when) }) {
		return
	}
	which := pb.Num(int64(len(targets) - 1))
	for i, t := range slices.Backward(targets[:len(targets)-1]) {
		which = p.space.Choose(t.when, pb.Num(int64(i)), which)
	}
	which = p.term(which)
	for i := range targets {
		targets[i].when = pb.Eq(which, pb.Num(int64(i)))
	}
}

// addCells describes the cells at constant offsets that have been stored to, other than the elements of arrays.
func (p *postcondition) addCells(events []*event, wanted func(*block) bool) {
	const most = 40
	var cells []cell
	for _, e := range events {
		if e.kind != storeEvent || !wanted(e.block) || !e.from.IsConst() || e.typ.Kind == ir.Float || len(cells) == most {
			continue
		}
		element := e.block.record == "" && !e.from.Constant().IsNeg() && (e.block.indexed || e.typ.Size() == 1 && e.block.global == nil)
		c := cell{block: e.block, offset: e.from, typ: e.typ, span: e.span}
		if (!element || e.typ.Kind == ir.Pointer) && !slices.ContainsFunc(cells, func(d cell) bool { return d.block == c.block && !d.span.Misses(c.span) }) {
			cells = append(cells, c)
		}
	}
	for _, c := range cells {
		r := p.read(p.memory, c, p.effort.lookback)
		outParameters := c.block.record == "" && slices.ContainsFunc(r.passed, func(x crossing) bool { return x.written.block.record == "" })
		switch {
		case r.unborn || outParameters && c.block.global == nil && c.typ.Kind == ir.Int && !p.world.separations.has(r.passed):
		case c.typ.Kind == ir.Pointer && !slices.ContainsFunc(r.targets, func(t target) bool { return t.block.kind != unknownBlock }):
		case !p.world.separations.add(r.passed):
		case c.typ.Kind == ir.Pointer:
			p.addPointer(c.block, c.offset, r.value)
		default:
			p.addInteger(variable{kind: contract.After, block: c.block, offset: c.offset, typ: c.typ}, r.num)
		}
	}
}

// addStrings bounds the length of the strings that the function leaves in byte arrays.
func (p *postcondition) addStrings(events []*event) {
	const most = 2
	var blocks []*block
	for _, e := range events {
		ends := e.kind == storeEvent && e.typ.Size() == 1 && e.typ.Kind == ir.Int &&
			(e.value.num.Equal(zero) || p.space.Simplify(p.path, pb.Eq(e.value.num, zero)) == pb.True)
		copied := e.kind == copyEvent && p.hasLength(e.to)
		if b := e.block; (ends || copied) && b.record == "" && (b.shared() || slices.Contains(p.fresh, b)) && !slices.Contains(blocks, b) && len(blocks) < most {
			blocks = append(blocks, b)
		}
	}
	for _, b := range blocks {
		search := p.newZeroSearch(1)
		length := search.find(p.memory, b, zero)
		if p.world.separations.has(search.passed) && !slices.ContainsFunc(search.passed, func(c crossing) bool { return !p.alwaysReads(c.read.block) }) {
			out := p.newOutput(variable{kind: contract.StrlenAfter, block: b, typ: byteType})
			p.describeLength(output{symbolic.VarsOf(out)[0], length})
		}
	}
}

// alwaysReads reports whether every run reads the whole string at the start of b, so that its separation is always asked for.
func (p *postcondition) alwaysReads(b *block) bool {
	return slices.ContainsFunc(p.footprints, func(set *rangeSet) bool {
		return set.block == b && slices.ContainsFunc(set.ranges, func(r guardedRange) bool {
			length := r.to.Plus(-1).Monomials()
			return len(r.guard) == 0 && r.from.Equal(zero) && len(length) == 1 && r.to.Equal(pb.Variable(length[0].Var).Plus(1)) &&
				p.world.inputs[length[0].Var].kind == contract.Strlen && p.world.inputs[length[0].Var].block == b
		})
	})
}
