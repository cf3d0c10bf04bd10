package infer

// What a loop has written so far is one segment of a block, whose ends are
// logical variables that invariants can bound. Invariants can also say what was
// written there: each cell is as it was, or has a value of a certain kind.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A writtenRegion is a region at the head of a loop.
type writtenRegion struct {
	region
	havoc  *event
	writes []*event // by one iteration
}

// content is what is known of the values in a writtenRegion. Each part holds if its proposition does.
type content struct {
	typ     ir.Scalar
	sample  pb.Var // stands for a written value in facts
	facts   []contentFact
	nonZero pb.Formula
	// All cells from first up to cursor have been written, if dense holds.
	dense         pb.Formula
	first, cursor pb.Term

	read    []pb.Term // the values that it has been applied to
	settled bool
	early   []func() // constrain the values that were read before it was settled
}

type contentFact struct{ believed, fact pb.Formula }

func (h *head) generalRegion(r region) *writtenRegion {
	e := &event{kind: havocEvent, when: pb.True, block: r.block, span: r.span, cause: "is written in a loop"}
	if r.varies {
		low := h.space.Fresh(symbolic.Interval{Lo: r.span.Lo, NoLo: r.span.NoLo, NoHi: true})
		high := h.space.Fresh(symbolic.Interval{Hi: r.span.Hi.Add(pb.N(1)), NoHi: r.span.NoHi, NoLo: true})
		h.describedBy(h.induction, low)
		h.describedBy(h.induction, high)
		e.from, e.to, e.content = pb.Variable(low), pb.Variable(high), &content{}
	} else {
		e.from, e.to = pb.Const(r.span.Lo), pb.Const(r.span.Hi).Plus(1)
	}
	h.log(e)
	return &writtenRegion{region: r, havoc: e}
}

// describedBy brings what a loop's invariant says about memory into every query that has v.
func (a *analysis) describedBy(loop *induction, v pb.Var) {
	a.space.Constrain(v, pb.Implies(loop.invariant, loop.written))
}

func (r *writtenRegion) collect(h *head, events []*event) {
	for _, e := range events {
		if e.kind >= storeEvent && e.block == r.block && !e.span.Misses(r.span) {
			r.writes = append(r.writes, e)
		}
	}
}

// happened says that a write took place in the iteration.
func (g *guesser) happened(e *event) pb.Formula {
	return pb.And(append(e.path.BranchesSince(g.start), e.when, pb.Lt(e.from, e.to))...)
}

// guessRegions proposes that the writes so far lie between where they began and where they are now.
func (g *guesser) guessRegions() {
	const mostWrites = 8
	for _, r := range g.regions {
		if !r.varies || len(r.writes) > mostWrites {
			continue
		}
		var lows, highs []pb.Term
		rising := func(cursor pb.Term) { lows, highs = append(lows, g.atEntry.Term(cursor)), append(highs, cursor) }
		followed := true
		for _, e := range r.writes {
			from, to := g.hopeful.Term(e.from), g.hopeful.Term(e.to)
			if g.atEntry.Determines(symbolic.VarsOf(from)) {
				rising(from)
				if stride := symbolic.Stride(from); !stride.IsZero() && !multipleOf(from, stride) { // a member of an element
					rising(from.Sub(pb.Const(from.Constant().Mod(stride))))
				}
			} else {
				followed = false
			}
			if g.atEntry.Determines(symbolic.VarsOf(to)) {
				lows, highs = append(lows, to), append(highs, g.atEntry.Term(to))
			}
		}
		if !followed { // as when an inner loop writes
			for _, cursor := range g.cursorsIn(r.block) {
				rising(cursor)
			}
		}
		for i := range lows {
			g.boundRegion(r, lows[i], func(e *event, bound pb.Term) pb.Formula { return pb.Ge(e.from, bound) })
			g.boundRegion(r, highs[i], func(e *event, bound pb.Term) pb.Formula { return pb.Le(e.to, bound) })
		}
		g.guessContent(r)
	}
}

// cursorsIn returns the offsets in b that the loop carries or scans.
func (g *guesser) cursorsIn(b *block) []pb.Term {
	var cursors []pb.Term
	for _, c := range g.vars {
		if slices.Contains(c.blocks, b) {
			cursors = append(cursors, c.bytes)
		}
	}
	for _, s := range g.scanned {
		if s.block == b && !slices.ContainsFunc(cursors, s.offset.Equal) {
			cursors = append(cursors, s.offset)
		}
	}
	return cursors
}

func (g *guesser) boundRegion(r *writtenRegion, bound pb.Term, keeps func(*event, pb.Term) pb.Formula) {
	next := g.atNext.Term(bound)
	steps := []pb.Formula{keeps(r.havoc, next)}
	for _, e := range r.writes {
		steps = append(steps, pb.Implies(g.happened(e), keeps(e, next)))
	}
	g.add(&candidate{holds: keeps(r.havoc, bound), aside: true, initially: pb.True, next: pb.And(steps...)})
}

// guessContent proposes facts about the values that a loop stores, if all are integers of one type.
func (g *guesser) guessContent(r *writtenRegion) {
	c := r.havoc.content
	if len(r.writes) == 0 || g.clobbers || slices.ContainsFunc(r.writes, func(e *event) bool {
		return e.kind != storeEvent || e.typ.Kind != ir.Int || e.typ != r.writes[0].typ || !multipleOf(e.from, pb.N(e.typ.Size()))
	}) {
		return
	}
	c.typ = r.writes[0].typ
	c.sample = g.space.Fresh(symbolic.Everything)
	sample := pb.Variable(c.sample)
	values := make([]pb.Term, len(r.writes))
	span := g.space.Bounds(r.writes[0].path, r.writes[0].value.num)
	for i, e := range r.writes {
		values[i] = g.space.Wrap(e.value.num, rangeOf(c.typ))
		span = span.Hull(g.space.Bounds(e.path, e.value.num))
	}
	believe := func(fact pb.Formula) pb.Formula {
		var steps []pb.Formula
		for i, e := range r.writes {
			steps = append(steps, pb.Implies(g.happened(e), fact.Substitute(c.sample, values[i])))
		}
		believed := g.belief()
		c.facts = append(c.facts, contentFact{believed, fact})
		g.add(&candidate{holds: believed, aside: true, initially: pb.True, next: pb.And(steps...)})
		return believed
	}
	c.nonZero = pb.False
	if c.typ.Size() == 1 {
		c.nonZero = believe(pb.Ne(sample, zero))
	}
	for _, fact := range g.valueFacts(r.writes[0].value.num, sample, span, c.typ) {
		believe(fact)
	}
	g.guessDense(r)
	c.settled = true
	for _, constrain := range c.early {
		constrain()
	}
}

// belief returns a proposition that only the invariant asserts.
func (g *guesser) belief() pb.Formula {
	believed := g.space.Proposition()
	g.describedBy(g.induction, believed.Var())
	return believed
}

// valueFacts lists bounds that a stored value may have: constants, and the loop's own guards if it is a counter.
func (g *guesser) valueFacts(stored, sample pb.Term, span symbolic.Interval, typ ir.Scalar) []pb.Formula {
	var facts []pb.Formula
	if limits := rangeOf(typ); span.Within(limits) {
		if limits.Lo.Less(span.Lo) && !symbolic.Vast(pb.Const(span.Lo)) {
			facts = append(facts, pb.Ge(sample, pb.Const(span.Lo)))
		}
		if span.Hi.Less(limits.Hi) && !symbolic.Vast(pb.Const(span.Hi)) {
			facts = append(facts, pb.Le(sample, pb.Const(span.Hi)))
		}
	}
	for _, c := range g.vars {
		if !stored.Coef(c.head).IsUnit() || g.space.StampOf(stored.Without(c.head)) >= g.since {
			continue
		}
		counter := sample.Sub(stored.Without(c.head)).Scale(stored.Coef(c.head))
		for _, f := range append(slices.Clone(g.guards), pb.Ge(c.term(), c.entry), pb.Le(c.term(), c.entry)) {
			if f.Op() == pb.OpGe && !f.Term().Coef(c.head).IsZero() && g.space.StampOf(f.Term().Without(c.head)) < g.since {
				facts = append(facts, f.Substitute(c.head, counter))
			}
		}
	}
	return facts
}

// guessDense proposes that the loop writes each cell in turn, upwards.
func (g *guesser) guessDense(r *writtenRegion) {
	c, e := r.havoc.content, r.writes[0]
	c.dense = pb.False
	cursor := g.hopeful.Term(e.from)
	if !g.atEntry.Determines(symbolic.VarsOf(cursor)) {
		return
	}
	c.dense, c.first, c.cursor = g.belief(), g.atEntry.Term(cursor), cursor
	var fills []pb.Formula
	for _, e := range r.writes {
		fills = append(fills, pb.And(g.happened(e), pb.Eq(e.from, cursor), pb.Eq(e.to, g.atNext.Term(cursor))))
	}
	covered := pb.Implies(pb.Lt(c.first, cursor), pb.And(pb.Le(r.havoc.from, c.first), pb.Le(cursor, r.havoc.to)))
	g.add(&candidate{holds: pb.And(c.dense, covered), aside: true, initially: pb.True, next: pb.Or(append(fills, pb.Eq(g.atNext.Term(cursor), cursor))...)})
}

// readContent reads a cell inside what a loop has written.
func (a *analysis) readContent(e *event, c cell, lookback int) reading {
	v := a.originValue(e, c)
	if c.typ.Kind != ir.Int || slices.ContainsFunc(e.content.read, v.num.Equal) {
		return reading{value: v}
	}
	e.content.read = append(e.content.read, v.num)
	constrain := func() {
		k := e.content
		if c.typ.Size() != k.typ.Size() || !multipleOf(c.offset, pb.N(c.typ.Size())) {
			return
		}
		written := pb.And(k.dense, pb.Le(k.first, c.offset), pb.Lt(c.offset, k.cursor))
		c = a.cellAnywhere(c.block, c.offset, c.typ)
		if old := a.read(e.prev, c, lookback); len(old.passed) == 0 && !old.unborn {
			written = pb.Or(written, pb.Ne(v.num, a.space.Wrap(old.num, rangeOf(c.typ))))
		}
		var facts []pb.Formula
		for _, f := range k.facts {
			facts = append(facts, pb.Implies(f.believed, f.fact.Substitute(k.sample, a.space.Wrap(v.num, rangeOf(k.typ)))))
		}
		a.space.Constrain(symbolic.VarsOf(v.num)[0], pb.Implies(written, pb.And(facts...)))
	}
	if e.content.settled {
		constrain()
	} else {
		e.content.early = append(e.content.early, constrain)
	}
	return reading{value: v}
}

// inContent finds the first zero in what a loop has written.
func (s *zeroSearch) inContent(e *event, from pb.Term) pb.Term {
	at, k := s.atOrigin(e, e.block, from), e.content
	if k.settled && s.width == 1 {
		s.space.Constrain(symbolic.VarsOf(at.Sub(from))[0], pb.Implies(pb.And(k.nonZero, k.dense, pb.Le(k.first, from)), pb.Ge(at, k.cursor)))
	}
	return at
}
