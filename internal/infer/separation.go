package infer

// The caller's pointers may alias. The run takes their blocks to be separate,
// and notes each time that it relies on that: when a load looks past a write to
// another block, when a copy needs two ranges apart, and when one block is used
// after another is freed. Only those pairs go into the contract.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// A side is some bytes of a block.
type side struct {
	block    *block
	from, to pb.Term
	all      bool // whichever bytes the contract's ranges name
}

// A crossing is two sides that must not overlap.
type crossing struct {
	read, written side
	// order, for blocks that may well be one object, says whether the written
	// bytes lie below (-1) or above (1) those read. Keeping these apart leaves
	// clauses that hold for one object as well as for two.
	order int
}

// crossings is an immutable list with one entry for each pair of blocks and order.
type crossings []crossing

// separations are the crossings that the contract will ask for.
type separations struct {
	space    *symbolic.Space
	pairs    crossings
	exact    crossings
	freed    [][2]*block
	compares map[[2]*block]bool
}

func (s side) hull(t side) side {
	lo, ok1 := symbolic.Difference(t.from, s.from)
	hi, ok2 := symbolic.Difference(t.to, s.to)
	if s.all || t.all || !ok1 || !ok2 {
		return side{block: s.block, all: true}
	}
	s.from, s.to = s.from.Add(pb.Const(num.Min(lo, pb.N(0)))), s.to.Add(pb.Const(num.Max(hi, pb.N(0))))
	return s
}

func (s side) equal(t side) bool {
	return s.block == t.block && s.all == t.all && s.from.Equal(t.from) && s.to.Equal(t.to)
}

func (c crossing) sameBlocks(d crossing) bool {
	return c.read.block == d.read.block && c.written.block == d.written.block && c.order == d.order
}

func (c crossing) join(d crossing) crossing {
	c.read, c.written = c.read.hull(d.read), c.written.hull(d.written)
	return c
}

func (cs crossings) with(c crossing) crossings {
	i := slices.IndexFunc(cs, c.sameBlocks)
	if i < 0 {
		return append(slices.Clip(cs), c)
	}
	if c = cs[i].join(c); !c.read.equal(cs[i].read) || !c.written.equal(cs[i].written) {
		cs = slices.Clone(cs)
		cs[i] = c
	}
	return cs
}

func (cs crossings) union(others crossings) crossings {
	if len(cs) == 0 || len(cs) == len(others) && &cs[0] == &others[0] {
		return others
	}
	for _, c := range others {
		cs = cs.with(c)
	}
	return cs
}

// compared notes that the code expects two blocks to be the same at times.
func (s *separations) compared(b, c *block) {
	if b.mayAlias(c) {
		if s.compares == nil {
			s.compares = map[[2]*block]bool{}
		}
		s.compares[[2]*block{b, c}], s.compares[[2]*block{c, b}] = true, true
	}
}

// akin reports whether two blocks may well be one object, as s and s->owner->state are.
func (s *separations) akin(b, c *block) bool {
	return b.record != "" && b.record == c.record && b.depth+c.depth > 0 || len(s.compares) > 0 && s.compares[[2]*block{b, c}]
}

// sameMember reports whether a write hits a cell if their blocks are one object. No contract should rule that out.
func (s *separations) sameMember(e *event, c cell) bool {
	return e.from.IsConst() && c.offset.IsConst() && !e.span.Misses(c.span) && s.akin(e.block, c.block)
}

// crossing returns what a read of b relies on when it looks past e. An empty segment stands for a string.
func (s *separations) crossing(b *block, from, to pb.Term, e *event) crossing {
	c := crossing{read: s.nameable(side{block: b, from: from, to: to}), written: s.nameable(side{block: e.block, from: e.from, to: e.to})}
	if c.written.all && e.block.record != "" && e.span.Finite() && !symbolic.Vast(pb.Const(e.span.Hi.Sub(e.span.Lo))) {
		c.written = side{block: e.block, from: pb.Const(e.span.Lo), to: pb.Const(e.span.Hi).Plus(1)}
	}
	if d, ok := symbolic.Difference(e.from, from); ok && s.akin(b, e.block) {
		c.order = d.Sign()
	}
	return c
}

func (s *separations) nameable(x side) side {
	if x.from.Equal(x.to) || !s.space.OverInputs(x.from, x.to) {
		return side{block: x.block, all: true}
	}
	return x
}

// add asks for the crossings, unless the contract has too many already.
func (s *separations) add(cs crossings) bool {
	const most = 200
	for _, c := range cs {
		i := slices.IndexFunc(s.pairs, func(d crossing) bool { return c.sameBlocks(d) && (c.order == 0 || c.read.equal(d.read)) })
		switch {
		case i >= 0:
			s.pairs[i] = s.pairs[i].join(c)
		case len(s.pairs) >= most:
			return false
		default:
			s.pairs = append(s.pairs, c)
		}
	}
	return true
}

// require asks for a pair that the code, or a callee, cannot do without.
func (s *separations) require(c crossing) {
	c.read, c.written = s.nameable(c.read), s.nameable(c.written)
	if s.akin(c.read.block, c.written.block) || c.read.block.record == "" && c.written.block.record == "" || !s.add(crossings{c}) {
		if !slices.ContainsFunc(s.exact, func(d crossing) bool { return c.read.equal(d.read) && c.written.equal(d.written) }) {
			s.exact = append(s.exact, c)
		}
	}
}

// distinct asks that other is not in the block that is freed.
func (s *separations) distinct(freed, other *block) {
	if pair := [2]*block{freed, other}; !slices.Contains(s.freed, pair) {
		s.freed = append(s.freed, pair)
	}
}

// has reports whether the contract asks for the crossings anyway.
func (s *separations) has(cs crossings) bool {
	return !slices.ContainsFunc(cs, func(c crossing) bool {
		return !slices.ContainsFunc(s.pairs, func(d crossing) bool {
			joined := d.join(c)
			return c.sameBlocks(d) && c.order == 0 && joined.read.equal(d.read) && joined.written.equal(d.written)
		})
	})
}
