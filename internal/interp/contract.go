package interp

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// A binding gives the bases and variables of a contract their values for one call, as they are needed.
type binding struct {
	*run
	*contract.Contract
	args  []argument
	model presburger.Model
	vars  []Operand
	state []bound
}

// bound says whether a variable has been looked at, and what came of it.
type bound uint8

const (
	unexamined bound = iota
	valued
	valueless
)

func (r *run) bind(c *contract.Contract, args []argument) *binding {
	r.spend(int64(8 * (len(c.Vars) + len(c.Ranges) + len(c.Requires))))
	return &binding{
		run: r, Contract: c, args: args, model: presburger.NewModel(),
		vars: make([]Operand, len(c.Vars)), state: make([]bound, len(c.Vars)),
	}
}

func (b *binding) base(id contract.BaseID) value {
	switch {
	case id == contract.NullBase:
		return value{}
	case id == contract.FailedBase:
		return value{tag: failedAlloc}
	case id < 0:
		return unknownValue
	}
	switch base := b.Bases[id]; base.Kind {
	case contract.ParamBase:
		if base.Param < len(b.args) {
			return b.pass(b.args[base.Param].value, b.args[base.Param].typ, b.pointerType())
		}
	case contract.GlobalBase:
		return value{block: b.global(base.Key)}
	case contract.FunctionBase:
		return value{block: b.function(base.Key)}
	case contract.CellBase:
		return b.peek(b.at(base.Parent, base.Offset), b.pointerType())
	}
	return unknownValue
}

// at returns the pointer that lies offset bytes from a base.
func (b *binding) at(id contract.BaseID, offset presburger.Term) value {
	return b.move(b.base(id), b.term(offset), offsetType, 1)
}

// peek loads a value if it can be read. A contract mentions cells that only some calls need.
func (b *binding) peek(p value, t ir.Scalar) value {
	if !b.readable(p, t.Size()) {
		return unknownValue
	}
	return b.load(p, t)
}

func (b *binding) readable(p value, n int64) bool {
	if p.unknown() || p.block <= absoluteBlock {
		return false
	}
	block := b.blocks[p.block]
	return !block.dead && (block.unsized || p.int() >= 0 && n >= 0 && p.int() <= block.size-n)
}

// term evaluates a term, as a traced offset. It is unknown if a variable has no value or the result is too large.
func (b *binding) term(t presburger.Term) value {
	if !b.termKnown(t) {
		return unknownValue
	}
	n, fits := b.model.Eval(t).Int64()
	if !fits {
		return unknownValue
	}
	sum := value{bits: t.Constant().Low64()}
	for _, m := range t.Monomials() {
		x := b.vars[m.Var]
		sum = b.move(sum, value{bits: x.Value.Low64(), tag: tag(x.Node)}, offsetType, int64(m.Coef.Low64()))
	}
	if sum.int() != n {
		return number(n) // it is too wide for the target's offsets
	}
	return sum
}

func (b *binding) termKnown(t presburger.Term) bool {
	return !slices.ContainsFunc(t.Monomials(), func(m presburger.Monomial) bool { return !b.known(m.Var) })
}

// decide evaluates a formula from the left, so that a guard spares what it guards from being read.
func (b *binding) decide(f presburger.Formula) (holds, known bool) {
	switch f.Op() {
	case presburger.OpNot:
		holds, known = b.decide(f.Args()[0])
		return !holds, known
	case presburger.OpAnd, presburger.OpOr:
		decisive, all := f.Op() == presburger.OpOr, true
		for _, g := range f.Args() {
			b.spend(1)
			if holds, known = b.decide(g); known && holds == decisive {
				return decisive, true
			}
			all = all && known
		}
		return !decisive, all
	}
	known = b.termKnown(f.Term())
	return known && b.model.Holds(f), known
}

// known gives a variable its value at entry, if it has one.
func (b *binding) known(v presburger.Var) bool {
	if b.state[v] == unexamined {
		b.state[v] = valueless
		if x, ok := b.evaluate(b.Vars[v]); ok {
			b.vars[v], b.state[v] = x, valued
			b.model.Set(v, x.Value)
		}
	}
	return b.state[v] == valued
}

func (b *binding) evaluate(v contract.Var) (Operand, bool) {
	x, t := unknownValue, v.Type
	switch v.Kind {
	case contract.Param:
		if v.Param < len(b.args) && b.args[v.Param].typ.Kind == ir.Int && !isWide(b.args[v.Param].typ) {
			x, t = b.args[v.Param].value, b.args[v.Param].typ
		}
	case contract.Cell:
		x = b.peek(b.at(v.Base, v.Offset), t)
	case contract.Strlen:
		if p := b.at(v.Base, v.Offset); p.block != nullBlock {
			x, t = b.length(v, p), sizeType
		}
	case contract.IsNull:
		if p := b.base(v.Base); !p.unknown() {
			x = truth(p.isNull())
		}
	case contract.Address:
		x, t = b.address(v.Base), offsetType
	case contract.Product, contract.Quotient, contract.Min, contract.Max:
		return b.derived(v)
	}
	b.relyOn(x)
	return operand(x, t), !x.unknown()
}

// length measures a string. That it has no end is a failure only if the contract certainly reads all of it.
func (b *binding) length(v contract.Var, p value) value {
	width := max(1, v.Type.Size())
	readWhole := slices.ContainsFunc(b.Ranges, func(s contract.Range) bool {
		ends := s.To.Monomials()
		return !s.Loose && s.Base == v.Base && s.When == presburger.True &&
			len(ends) == 1 && b.Vars[ends[0].Var].Kind == contract.Strlen && b.Vars[ends[0].Var].Base == v.Base
	})
	if readWhole || p.unknown() || p.block > absoluteBlock && b.blocks[p.block].unsized {
		return b.strlen(p, noLimit, width)
	}
	if !b.readable(p, width) {
		b.stop(Inconclusive)
	}
	room := number((b.blocks[p.block].size - p.int()) / width)
	n := b.strlen(p, room, width)
	if !n.unknown() && n.bits == room.bits {
		b.stop(Inconclusive)
	}
	return n
}

// address returns the offset of a base, provided that all the bases whose addresses are mentioned share its block.
func (b *binding) address(id contract.BaseID) value {
	p := b.base(id)
	for _, v := range b.Vars {
		if v.Kind == contract.Address && b.base(v.Base).block != p.block {
			return unknownValue
		}
	}
	if p.block != nullBlock {
		const somewhere = 1 << 24 // anywhere but at null
		p = b.advance(p, somewhere)
	}
	return p
}

func (b *binding) derived(v contract.Var) (Operand, bool) {
	if !b.termKnown(v.A) || !b.termKnown(v.B) {
		return Operand{}, false
	}
	switch x, y := b.model.Eval(v.A), b.model.Eval(v.B); {
	case v.Kind == contract.Product:
		return Operand{Value: x.Mul(y)}, true
	case v.Kind == contract.Min:
		return Operand{Value: num.Min(x, y)}, true
	case v.Kind == contract.Max:
		return Operand{Value: num.Max(x, y)}, true
	case !y.IsZero():
		return Operand{Value: x.Div(y)}, true
	}
	return Operand{}, false
}

// span returns the start and length of a range. The length is 0 if it is not needed, and unknown if that is not known.
func (b *binding) span(s contract.Range) (start, length value) {
	needed, known := b.decide(s.When)
	if known && !needed {
		return value{}, value{}
	}
	start = b.at(s.Base, s.From)
	if !b.termKnown(s.From) || !b.termKnown(s.To) {
		return start, unknownValue
	}
	length = b.term(s.To.Sub(s.From))
	switch exactLength := b.model.Eval(s.To.Sub(s.From)); {
	case exactLength.Sign() <= 0:
		b.compare(ir.Le, offsetType, length, value{})
		return value{}, value{}
	case !known:
		return start, unknownValue
	case length.unknown():
		return start, noLimit
	}
	return start, length
}

// separated reports whether the ranges that have to be apart are, and whether that is certain.
func (b *binding) separated() (apart, known bool) {
	known = true
	for _, pair := range b.Separate {
		p, n := b.span(pair[0])
		q, m := b.span(pair[1])
		switch {
		case n == value{} || m == value{} || p.block != q.block && p.block != nullBlock && q.block != nullBlock:
		case (p.tag|n.tag|q.tag|m.tag)&unknown != 0:
			known = false
		case pair[0].Access == contract.Free || pair[1].Access == contract.Free,
			p.int() < q.int()+m.int() && q.int() < p.int()+n.int():
			return false, true
		}
	}
	return true, known
}

// admit ends the run unless the state at its start certainly meets a contract.
func (r *run) admit(c *contract.Contract, values []value) {
	args := make([]argument, len(values))
	for i, v := range values {
		args[i] = argument{v, r.scalar(r.fn.Params[i].Type)}
	}
	b, met := r.bind(c, args), true
	for _, clause := range slices.Concat(c.Requires, c.Limits) {
		holds, known := b.decide(clause)
		if met = met && holds && known; r.tracer != nil {
			for _, v := range clause.Vars() {
				b.known(v)
			}
			r.tracer.Require(clause, b.vars)
		}
	}
	if apart, known := b.separated(); !met || !apart || !known {
		r.stop(Refused)
	}
	// The caller's blocks are as large as need be, so a range can only be broken
	// by null. That is not the caller's doing if the function has tested for null.
	for _, s := range c.Ranges {
		tested := slices.ContainsFunc(s.When.Vars(), func(v presburger.Var) bool {
			return c.Vars[v].Kind == contract.IsNull && c.Vars[v].Base == s.Base
		})
		if start, length := b.span(s); length != (value{}) && s.Access != contract.Free && start.block == nullBlock && !tested {
			r.stop(Refused)
		}
	}
}
