package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A value is what an instruction gives. Which fields count depends on its type;
// nothing is known of a float.
type value struct {
	// num is congruent to an integer modulo 2 to the power of its width. It is
	// only brought into range, by exact, where the difference would show.
	num pb.Term
	// signed says that num can be out of range only through signed overflow.
	signed  bool
	cond    pb.Formula
	targets []target
}

// A target is one case of a pointer. In any run, exactly one case holds.
type target struct {
	when   pb.Formula
	block  *block
	offset pb.Term
}

// The numbers of cases beyond which a pointer is unknown: at all, and if many are the caller's.
const mostTargets, mostVaried = 64, 8

var zero pb.Term

func integer(t pb.Term) value { return value{num: t} }

func pointerTo(b *block, offset pb.Term) value {
	return value{targets: []target{{pb.True, b, offset}}}
}

// moved returns the pointer v, further on by some bytes.
func (v value) moved(bytes pb.Term) value {
	if bytes.IsConst() && bytes.Constant().IsZero() {
		return v
	}
	targets := slices.Clone(v.targets)
	for i := range targets {
		targets[i].offset = targets[i].offset.Add(bytes)
	}
	return value{targets: targets}
}

// choose returns x where cond holds, and y elsewhere.
func (a *analysis) choose(kind ir.Kind, cond pb.Formula, x, y value) value {
	switch {
	case cond == pb.True:
		return x
	case cond == pb.False:
		return y
	}
	switch kind {
	case ir.Bool:
		return value{cond: symbolic.IfElse(cond, x.cond, y.cond)}
	case ir.Int:
		return value{num: a.space.Choose(cond, x.num, y.num), signed: x.signed && (y.signed || a.isSmall(y.num)) || y.signed && a.isSmall(x.num)}
	case ir.Pointer:
		return a.choosePointer(cond, x.targets, y.targets)
	}
	return value{}
}

// isSmall reports whether t is in the range of int, and so of every type that signed arithmetic is done in.
func (a *analysis) isSmall(t pb.Term) bool {
	return a.space.Always(t).Within(rangeOf(ir.Scalar{Kind: ir.Int, Bits: uint8(a.fn.Target.IntBits), Signed: true}))
}

func (a *analysis) choosePointer(cond pb.Formula, xs, ys []target) value {
	targets := make([]target, 0, len(xs))
	for _, x := range xs {
		if i := indexOfBlock(ys, x.block); i >= 0 {
			x.when, x.offset = symbolic.IfElse(cond, x.when, ys[i].when), a.space.Choose(cond, x.offset, ys[i].offset)
		} else {
			x.when = pb.And(cond, x.when)
		}
		targets = append(targets, x)
	}
	for _, y := range ys {
		if indexOfBlock(xs, y.block) < 0 {
			y.when = pb.And(pb.Not(cond), y.when)
			targets = append(targets, y)
		}
	}
	targets = a.foldUnknown(targets)
	if len(targets) > mostTargets || len(targets) > mostVaried && len(slices.DeleteFunc(slices.Clone(targets), func(t target) bool { return t.block.kind != callersBlock })) > mostVaried/2 {
		return a.unknownPointer("may point into too many blocks")
	}
	return value{targets: targets}
}

// foldUnknown makes one case of all those that are unknown.
func (a *analysis) foldUnknown(targets []target) []target {
	unknown := func(t target) bool { return t.block.kind == unknownBlock }
	first := slices.IndexFunc(targets, unknown)
	if first < 0 || !slices.ContainsFunc(targets[first+1:], unknown) {
		return targets
	}
	folded := a.unknownPointer(targets[first].block.name).targets[0]
	known := slices.DeleteFunc(targets, unknown)
	for _, t := range known {
		folded.when = pb.And(folded.when, pb.Not(t.when))
	}
	return append(known, folded)
}

func indexOfBlock(targets []target, b *block) int {
	return slices.IndexFunc(targets, func(t target) bool { return t.block == b })
}

// cases returns the targets of a pointer that the path allows.
func (a *analysis) cases(v value) []target {
	if len(v.targets) == 1 {
		return v.targets
	}
	var targets []target
	for _, t := range v.targets {
		switch t.when = a.simplify(t.when); t.when {
		case pb.True:
			return []target{t}
		case pb.False:
		default:
			targets = append(targets, t)
		}
	}
	if len(targets) == 0 { // the path is infeasible
		targets = append(targets, v.targets[0])
	}
	if len(targets) == 1 {
		targets[0].when = pb.True
	}
	return targets
}

// overCases returns the value that is of(t) for the target t that holds.
func (a *analysis) overCases(kind ir.Kind, targets []target, of func(target) value) value {
	last := len(targets) - 1
	if kind == ir.Bool && last > 0 { // worded by the targets' own conditions, so that a test rules them in or out
		cases := make([]pb.Formula, len(targets))
		for i, t := range targets {
			cases[i] = pb.And(t.when, of(t).cond)
		}
		return value{cond: pb.Or(cases...)}
	}
	v := of(targets[last])
	for _, t := range slices.Backward(targets[:last]) {
		v = a.choose(kind, t.when, of(t), v)
	}
	return v
}

// arbitrary returns a value of which only the type is known. cause says why.
func (a *analysis) arbitrary(typ ir.Scalar, cause string) value {
	return a.arbitrarySince(a.space.Now(), typ, cause)
}

func (a *analysis) arbitrarySince(stamp symbolic.Stamp, typ ir.Scalar, cause string) value {
	switch typ.Kind {
	case ir.Bool:
		cond := a.space.Proposition()
		a.space.Obscure(cond.Var())
		return value{cond: cond}
	case ir.Int:
		v := a.space.FreshSince(stamp, rangeOf(typ))
		a.space.Obscure(v)
		a.world.causes[v] = cause
		return integer(pb.Variable(v))
	case ir.Pointer:
		return a.unknownPointer(cause)
	}
	return value{}
}

// within returns a fresh number in span, which stands for a function of operands that is not followed exactly.
func (a *analysis) within(span symbolic.Interval, operands ...pb.Term) pb.Var {
	v := a.space.FreshSince(a.space.StampOf(operands...), span)
	if a.space.OverInputs(operands...) || slices.ContainsFunc(operands, func(t pb.Term) bool { return a.space.IsObscure(pb.Eq(t, zero)) }) {
		a.space.Obscure(v)
	}
	return v
}
