package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// An exporter renumbers the run's blocks and variables as those of a contract.
type exporter struct {
	*analysis
	c       *contract.Contract
	bases   map[*block]contract.BaseID
	terms   map[pb.Var]pb.Term
	outputs map[pb.Var]variable
	model   pb.Model // if set, offsets are constants from it
}

func (a *analysis) newExporter() *exporter {
	return &exporter{analysis: a, c: &contract.Contract{}, bases: map[*block]contract.BaseID{}, terms: map[pb.Var]pb.Term{}}
}

func (a *analysis) export(footprint []*rangeSet, post *postcondition) *contract.Contract {
	e := a.newExporter()
	e.outputs = post.outputs
	c := e.c
	c.Clobbers, c.Keeps = post.clobbers, a.traits.keeps
	c.Requires, c.Limits = e.formulas(a.pre.requires), e.formulas(a.pre.limits)
	for _, set := range footprint {
		for _, r := range set.ranges {
			exported := e.rangeOf(set.block, r)
			exported.Loose = set.loose
			exported.Fatal = r.access == contract.Write && !post.changes(set.block, r.span(a.space))
			if ends, ok := post.ends[set.block]; ok && r.access == contract.Free && !ends.Equal(pb.And(r.guard...)) && ends != pb.True {
				exported.Ends = pb.And(exported.When, e.formula(ends))
			}
			c.Ranges = append(c.Ranges, exported)
		}
	}
	e.separate(footprint)
	c.Ensures = e.formulas(post.ensures)
	for _, p := range post.pointers {
		exported := contract.Pointer{Result: p.block == nil, Offset: e.term(p.offset)}
		if p.block != nil {
			exported.Base = e.base(p.block)
		}
		for _, t := range p.targets {
			exported.Targets = append(exported.Targets, contract.Target{When: e.formula(t.when), Base: e.base(t.block), Offset: e.term(t.offset)})
		}
		c.Pointers = append(c.Pointers, exported)
	}
	for _, b := range a.traits.calls {
		c.Calls = append(c.Calls, e.base(b))
	}
	if post.clobbers && !slices.ContainsFunc(post.events, func(e *event) bool { return e.kind == clobberEvent && !e.callback }) {
		c.Handed = []contract.BaseID{}
		for _, b := range a.world.handed {
			c.Handed = append(c.Handed, e.base(b))
		}
	}
	for _, b := range a.traits.overruns {
		if post.changes(b, symbolic.Everything) {
			c.Overruns = append(c.Overruns, e.base(b))
		}
	}
	return c
}

func (e *exporter) rangeOf(b *block, r guardedRange) contract.Range {
	return contract.Range{Base: e.base(b), From: e.term(r.from), To: e.term(r.to), When: e.formula(pb.And(r.guard...)), Access: r.access}
}

func (e *exporter) separate(footprint []*rangeSet) {
	type pair struct {
		blocks [2]*block
		ranges [2]guardedRange
	}
	var pairs []pair
	covers := func(p, q pair) bool {
		same := func(i, j int) bool {
			r := q.ranges[j]
			r.access = p.ranges[i].access
			return p.blocks[i] == q.blocks[j] && p.ranges[i].evidentlyCovers(r)
		}
		return same(0, 0) && same(1, 1) || same(0, 1) && same(1, 0)
	}
	s := &e.world.separations
	for _, c := range slices.Concat(s.pairs, s.exact) {
		for _, read := range e.rangesOf(c.read, contract.Read, footprint) {
			for _, written := range e.rangesOf(c.written, contract.Write, footprint) {
				p := pair{[2]*block{c.read.block, c.written.block}, [2]guardedRange{read, written}}
				if !slices.ContainsFunc(pairs, func(old pair) bool { return covers(old, p) }) {
					pairs = append(slices.DeleteFunc(pairs, func(old pair) bool { return covers(p, old) }), p)
				}
			}
		}
	}
	for _, p := range pairs {
		e.c.Separate = append(e.c.Separate, [2]contract.Range{e.rangeOf(p.blocks[0], p.ranges[0]), e.rangeOf(p.blocks[1], p.ranges[1])})
	}
	for _, blocks := range s.freed {
		whole := guardedRange{to: pb.Num(1), access: contract.Free}
		e.c.Separate = append(e.c.Separate, [2]contract.Range{e.rangeOf(blocks[0], whole), e.rangeOf(blocks[1], guardedRange{to: pb.Num(1)})})
	}
}

// rangesOf returns ranges that hold the bytes of one side of a crossing.
func (e *exporter) rangesOf(s side, access contract.Access, footprint []*rangeSet) []guardedRange {
	switch {
	case !s.all:
		return []guardedRange{{from: s.from, to: s.to, access: access}}
	case s.block.sized:
		return []guardedRange{{to: s.block.size, access: access}}
	}
	used := &rangeSet{analysis: e.analysis, block: s.block}
	var hull *side
	for _, set := range footprint {
		for _, r := range set.ranges {
			if set.block != s.block || r.access == contract.Free {
				continue
			}
			if r.access = access; !r.constant() {
				used.add(r)
			} else if own := (side{block: s.block, from: r.from, to: r.to}); hull == nil {
				hull = &own
			} else {
				*hull = hull.hull(own)
			}
		}
	}
	if hull != nil {
		used.add(guardedRange{from: hull.from, to: hull.to, access: access})
	}
	return used.ranges
}

func (e *exporter) base(b *block) contract.BaseID {
	if id, ok := e.bases[b]; ok {
		return id
	}
	var base contract.Base
	switch {
	case b == nil:
		return contract.UnknownBase
	case b.kind == nullBlock:
		return contract.NullBase
	case b.kind == failedBlock:
		return contract.FailedBase
	case b.kind == globalBlock:
		base = contract.Base{Kind: contract.GlobalBase, Key: b.global.Key}
	case b.kind == functionBlock:
		base = contract.Base{Kind: contract.FunctionBase, Key: b.name}
	case b.kind == heapBlock:
		base = contract.Base{Kind: contract.FreshBase}
	case b.parent == nil:
		base = contract.Base{Kind: contract.ParamBase, Param: b.param}
	default:
		base = contract.Base{Kind: contract.CellBase, Parent: e.base(b.parent), Offset: e.offset(b.offset)}
	}
	e.bases[b] = contract.BaseID(len(e.c.Bases))
	e.c.Bases = append(e.c.Bases, base)
	return e.bases[b]
}

func (e *exporter) offset(t pb.Term) pb.Term {
	if e.model != nil {
		return pb.Const(e.model.Eval(t))
	}
	return e.term(t)
}

func (e *exporter) term(t pb.Term) pb.Term {
	t, _ = t.SubstituteAll(func(v pb.Var) (pb.Term, bool) { return e.variable(v), true })
	return t
}

func (e *exporter) formula(f pb.Formula) pb.Formula {
	return f.SubstituteAll(func(v pb.Var) (pb.Term, bool) { return e.variable(v), true })
}

func (e *exporter) formulas(fs []pb.Formula) []pb.Formula {
	var exported []pb.Formula
	for _, f := range symbolic.Tightest(fs) {
		exported = append(exported, e.formula(f))
	}
	return exported
}

var derivedKinds = map[symbolic.Op]contract.VarKind{
	symbolic.Product: contract.Product, symbolic.Quotient: contract.Quotient, symbolic.Min: contract.Min, symbolic.Max: contract.Max,
}

func (e *exporter) variable(v pb.Var) pb.Term {
	if t, ok := e.terms[v]; ok {
		return t
	}
	meaning, named := e.world.inputs[v]
	if !named {
		meaning, named = e.outputs[v]
	}
	var exported contract.Var
	switch o := e.space.OperationOf(v); {
	case named:
		exported = contract.Var{Kind: meaning.kind, Param: meaning.param, Offset: e.offset(meaning.offset), Type: meaning.typ}
		if meaning.block != nil {
			exported.Base = e.base(meaning.block)
		}
	case !e.space.IsInput(v):
		panic("a contract mentions a variable that is not an input or output")
	case o.Op == symbolic.Remainder:
		k := o.B.Constant()
		e.terms[v] = e.term(o.A.AddScaled(k.Neg(), e.space.Quotient(o.A, k)))
		return e.terms[v]
	default:
		exported = contract.Var{Kind: derivedKinds[o.Op], A: e.term(o.A), B: e.term(o.B)}
	}
	e.terms[v] = pb.Variable(pb.Var(len(e.c.Vars)))
	e.c.Vars = append(e.c.Vars, exported)
	return e.terms[v]
}
