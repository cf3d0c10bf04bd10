package infer

// A string is an array of non-zero elements and then a cell that points to 0.
// The position of that cell is a logical variable. It is followed through the
// log of writes as a value is, taking each block to go on for ever: an access
// that runs to a zero beyond the end is then simply out of bounds.

import (
	"bytes"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A firstZero says that the first zero element from one offset lies at another.
type firstZero struct {
	from, at pb.Term
	width    int64
}

// agreesWith relates z to the value of a cell of the same memory.
func (z firstZero) agreesWith(c cell, v pb.Term) pb.Formula {
	if c.typ.Size() != z.width || !multipleOf(c.offset.Sub(z.from), pb.N(z.width)) {
		return pb.True
	}
	return pb.Implies(pb.And(c.exists(), pb.Le(z.from, c.offset), pb.Le(c.offset, z.at)), pb.Iff(pb.Eq(c.offset, z.at), pb.Eq(v, zero)))
}

// includes says that a search which starts inside the string of z ends where z does.
func (z firstZero) includes(other firstZero) pb.Formula {
	if z.width != other.width || !multipleOf(other.from.Sub(z.from), pb.N(z.width)) {
		return pb.True
	}
	return pb.Implies(pb.And(pb.Le(z.from, other.from), pb.Le(other.from, z.at)), pb.Eq(z.at, other.at))
}

// relate adds an axiom about memory to v.
func (a *analysis) relate(v pb.Var, axiom pb.Formula) {
	if axiom != pb.True {
		a.space.Constrain(v, axiom)
	}
}

// forgetDiscarded drops from an origin what was read at offsets that only an abandoned run of a loop had.
func (a *analysis) forgetDiscarded(o *origin) {
	for _, run := range a.world.discarded[o.discarded:] {
		stale := func(offset pb.Term) bool {
			stamp := a.space.StampOf(offset)
			return run[0] <= stamp && stamp < run[1]
		}
		o.cells = slices.DeleteFunc(o.cells, func(c originCell) bool { return stale(c.offset) })
		o.zeros = slices.DeleteFunc(o.zeros, func(z firstZero) bool { return stale(z.from) })
	}
	o.discarded = len(a.world.discarded)
}

// scanString carries out a Strlen.
func (a *analysis) scanString(in *ir.Instr) pb.Term {
	p, width := a.arg(0), pb.N(in.Int)
	length := a.stringLength(a.memory, p, in.Int)
	count := length.Plus(1)
	if len(in.Args) > 1 {
		limit := a.exactArg(1)
		length, count = a.lesser(length, limit), a.lesser(count, limit)
	}
	a.accessAs(UnterminatedString, stretch{p, count.Scale(width), pb.True}, contract.Read)
	a.assume(a.sizes().Holds(length))
	return length
}

func (a *analysis) lesser(x, y pb.Term) pb.Term {
	switch a.simplify(pb.Le(x, y)) {
	case pb.True:
		return x
	case pb.False:
		return y
	}
	return a.space.Min(x, y)
}

// stringLength returns the number of elements at p before the first zero.
func (a *analysis) stringLength(memory *event, p value, width int64) pb.Term {
	return a.overCases(ir.Int, a.cases(p), func(t target) value {
		if t.block.holdsMemory() {
			search := a.newZeroSearch(width)
			at := a.firstZero(a.here(), memory, search, t.block, t.offset)
			if a.world.separations.add(search.passed) {
				a.noteStringScan(t, width, at)
				a.noteLength(at, false, 0)
				return integer(a.space.Quotient(at.Sub(t.offset), pb.N(width)))
			}
		}
		return integer(pb.Variable(a.unknownLength()))
	}).num
}

// firstZero finds the first zero from an offset. Inside a string of the caller's
// that is where the whole string ends, which reads better and keeps recursion in one variable.
func (a *analysis) firstZero(path *symbolic.Path, memory *event, search *zeroSearch, b *block, from pb.Term) pb.Term {
	if b.kind == callersBlock && b.record == "" && !from.Equal(zero) && multipleOf(from, pb.N(search.width)) && a.isFunctionOfInputs(symbolic.VarsOf(from)) {
		whole := a.newZeroSearch(search.width)
		if end := whole.find(memory, b, zero); a.space.Follows(path, pb.And(pb.Ge(from, zero), pb.Le(from, end))) && len(whole.passed) == 0 {
			return end
		}
	}
	return search.find(memory, b, from)
}

func (a *analysis) unknownLength() pb.Var {
	v := a.space.Fresh(a.sizes())
	a.space.Obscure(v)
	return v
}

// A zeroSearch finds the first zero element in a log.
type zeroSearch struct {
	*analysis
	width  int64
	fuel   int
	passed crossings
	found  map[readingKey]memo
}

func (a *analysis) newZeroSearch(width int64) *zeroSearch {
	return &zeroSearch{analysis: a, width: width, fuel: 8 * a.effort.lookback, found: map[readingKey]memo{}}
}

func (s *zeroSearch) find(e *event, b *block, from pb.Term) pb.Term {
	if b.fixed() {
		e = s.world.start
	}
	for ; e.kind != startEvent; e = e.prev {
		switch {
		case e.serial < b.born:
			return from // the block does not exist on this path
		case s.spares(e, b, false):
		case e.forgets(b):
			return s.atOrigin(e, b, from)
		case e.kind == mergeEvent, e.block == b && (e.span.NoHi || !s.space.Always(from).AtLeast(e.span.Hi.Add(pb.N(1)))):
			return s.findAt(e, b, from)
		case e.kind >= storeEvent && e.block != b && e.block.mayAlias(b):
			s.passed = s.passed.with(s.world.separations.crossing(b, from, from, e))
		}
	}
	return s.atOrigin(e, b, from)
}

func (s *zeroSearch) findAt(e *event, b *block, from pb.Term) pb.Term {
	key := readingKey{event: e, block: b, hash: from.Hash()}
	if m, ok := s.found[key]; ok && m.offset.Equal(from) {
		return m.num
	}
	s.burn(1)
	var at pb.Term
	if e.kind == mergeEvent {
		at = s.space.Choose(e.when, s.find(e.prev, b, from), s.find(e.other, b, from))
	} else {
		at = s.acrossWrite(e, from)
	}
	s.found[key] = memo{from, reading{value: integer(at)}}
	return at
}

func (s *zeroSearch) evident(f pb.Formula) pb.Formula { return s.space.Simplify(s.space.Root(), f) }

// acrossWrite finds the first zero before the written segment, in it, or after it.
func (s *zeroSearch) acrossWrite(e *event, from pb.Term) pb.Term {
	b, width := e.block, pb.N(s.width)
	if !multipleOf(e.from.Sub(from), width) || !multipleOf(e.to.Sub(from), width) || s.fuel < 0 {
		return s.somewhereFrom(from)
	}
	missed := s.evident(pb.Or(pb.Not(e.when), pb.Le(e.to, from), pb.Le(e.to, e.from)))
	var before pb.Term
	if starts := s.evident(pb.Le(e.from, from)); missed != pb.False || starts != pb.True {
		before = s.find(e.prev, b, from)
		if missed = s.evident(pb.Or(missed, pb.And(pb.Not(starts), pb.Lt(before, e.from)))); missed == pb.True {
			return before
		}
	}
	at := s.inWrite(e, s.space.Choose(s.evident(pb.Le(e.from, from)), from, e.from))
	inside := s.evident(pb.Lt(at, e.to))
	if missed != pb.False || inside != pb.True && inside != pb.False {
		s.fuel--
	}
	if inside != pb.True {
		at = s.space.Choose(inside, at, s.find(e.prev, b, e.to))
	}
	return s.space.Choose(missed, before, at)
}

// inWrite finds the first zero in what e wrote, from an offset inside it. An answer from e.to on means that there is none.
func (s *zeroSearch) inWrite(e *event, from pb.Term) pb.Term {
	switch e.kind {
	case fillEvent:
		return s.space.Choose(s.evident(pb.Eq(e.value.num, zero)), from, e.to)
	case storeEvent:
		if e.typ.Kind == ir.Int && e.typ.Size() == s.width {
			return s.space.Choose(s.evident(s.isZero(e.value.num, e.typ)), from, e.to)
		}
		if e.typ.Kind == ir.Int && e.value.num.Equal(zero) {
			return from
		}
	case copyEvent:
		shift := e.source.offset.Sub(e.from)
		return s.find(e.prev, e.source.block, from.Add(shift)).Sub(shift)
	case havocEvent:
		if e.nonZero {
			return e.to
		}
		if e.content != nil {
			return s.inContent(e, from)
		}
	}
	return s.atOrigin(e, e.block, from)
}

// isZero says that an integer, which need not be in range, is zero.
func (a *analysis) isZero(t pb.Term, typ ir.Scalar) pb.Formula {
	turn := pb.Pow2(int(typ.Bits)).Sub(pb.N(1))
	if !a.space.Always(t).Within(symbolic.Between(turn.Neg(), turn)) {
		t = a.space.Wrap(t, rangeOf(typ))
	}
	return pb.Eq(t, zero)
}

func (s *zeroSearch) somewhereFrom(from pb.Term) pb.Term {
	return from.AddScaled(pb.N(s.width), pb.Variable(s.unknownLength()))
}

func (s *zeroSearch) atOrigin(e *event, b *block, from pb.Term) pb.Term {
	if e.zeroed {
		return from
	}
	initial := s.hasInitialValue(e, b) && len(b.global.Addresses) == 0
	if offset, ok := from.Constant().Int64(); initial && ok && from.IsConst() && offset >= 0 {
		return pb.Num(s.initialZero(b.global, offset))
	}
	o := s.originAt(e, b)
	for _, z := range o.zeros {
		if z.width == s.width && z.from.Equal(from) {
			return z.at
		}
	}
	var length pb.Var
	if s.nameable(e, from) && !s.hasInitialValue(e, b) {
		typ := ir.Scalar{Kind: ir.Int, Bits: uint8(8 * s.width)}
		length = s.input(variable{kind: contract.Strlen, block: b, offset: from, typ: typ}, s.sizes())
	} else {
		if s.nameable(e, zero) && !s.hasInitialValue(e, b) && len(o.zeros) == 0 {
			s.atOrigin(e, b, zero)
		}
		length = s.space.FreshSince(max(e.stamp, s.space.StampOf(from)), s.sizes())
		s.space.Obscure(length)
		s.world.described[length] = true
	}
	z := firstZero{from, from.AddScaled(pb.N(s.width), pb.Variable(length)), s.width}
	if initial && multipleOf(from, pb.N(s.width)) {
		s.space.Constrain(length, s.inInitialiser(b.global, z))
	}
	const mostAxioms = 24
	for _, old := range o.zeros[max(0, len(o.zeros)-mostAxioms):] {
		s.relate(length, pb.And(old.includes(z), z.includes(old)))
	}
	for _, old := range o.cells[max(0, len(o.cells)-mostAxioms):] {
		if old.typ.Kind == ir.Int {
			s.relate(length, z.agreesWith(old.cell, old.value.num))
		}
	}
	o.zeros = append(o.zeros, z)
	return z.at
}

// initialZero finds the first zero element of an initialiser, which is taken to be zero beyond its end.
func (s *zeroSearch) initialZero(g *ir.Global, offset int64) int64 {
	for ; offset < int64(len(g.Init)); offset += s.width {
		if element := g.Init[offset:min(offset+s.width, int64(len(g.Init)))]; len(bytes.Trim(element, "\x00")) == 0 {
			break
		}
	}
	return offset
}

// inInitialiser says where a search from an unknown offset ends, in an initialiser.
func (s *zeroSearch) inInitialiser(g *ir.Global, z firstZero) pb.Formula {
	first := firstZero{zero, pb.Num(s.initialZero(g, 0)), s.width}
	last := pb.Num(s.initialZero(g, max(0, (int64(len(g.Init))-1)/s.width*s.width)))
	return pb.And(first.includes(z), pb.Implies(pb.Ge(z.from, zero), pb.Or(pb.Le(z.at, last), pb.Eq(z.at, z.from))))
}
