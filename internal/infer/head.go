package infer

import (
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A head is the general state at the start of an iteration, with a variable for all that the shape lets change.
type head struct {
	*analysis
	*induction
	shape    *shape
	edge     edge
	pointers []pointerVars // by slot, as numbers is
	numbers  []*carried
	regions  []*writtenRegion
	ended    []*carried // by the shape's ended blocks
}

// A carried is a variable that stands for a number in any iteration.
type carried struct {
	head        pb.Var
	entry, next pb.Term
	// Of a pointer: the blocks that it can point into, and its offset there.
	blocks []*block
	bytes  pb.Term
	use    use // unused for the loop's own book-keeping
}

func (c *carried) term() pb.Term { return pb.Variable(c.head) }

func (h *head) carry(span symbolic.Interval, entry pb.Term, u use) *carried {
	c := &carried{head: h.space.Fresh(span), entry: entry, use: u}
	h.space.Tie(c.head, h.invariant)
	if entry.IsConst() && h.sizes().Hi.Less(entry.Constant()) {
		h.world.startsVast[c.head] = true
	}
	h.vars = append(h.vars, c)
	return c
}

func (h *head) slotValue(i int, e edge) value {
	if c := h.shape.slots[i].cell; c != nil {
		return h.loadCell(e.memory, *c, steering)
	}
	return e.values[i]
}

func (h *head) exactly(v value, sl *slot) pb.Term {
	if sl.use == steering {
		return h.exact(v, sl.typ)
	}
	return h.cheaplyExact(v.num, sl.typ)
}

func (h *head) flag(f pb.Formula) pb.Term { return h.space.Choose(f, pb.Num(1), zero) }

var zeroOrOne = symbolic.Between(pb.N(0), pb.N(1))

// generalise builds the head of a loop from the state at its entry, which is the current one.
func (a *analysis) generalise(s *shape, entry edge) *head {
	h := &head{analysis: a, induction: &induction{since: s.since, invariant: a.space.Proposition(), written: a.space.Proposition()}, shape: s}
	h.count = a.space.Fresh(symbolic.NonNegative)
	a.space.Tie(h.count, h.invariant)
	for _, b := range s.ended {
		c := h.carry(zeroOrOne, h.flag(a.hasEnded(entry.endings, b)), unused)
		h.ended = append(h.ended, c)
		h.wanted = append(h.wanted, pb.Eq(c.term(), zero))
	}
	values := make([]value, len(s.slots))
	h.pointers, h.numbers = make([]pointerVars, len(s.slots)), make([]*carried, len(s.slots))
	for i, sl := range s.slots {
		switch v := h.slotValue(i, entry); {
		case sl.typ.Kind == ir.Pointer:
			values[i] = h.generalPointer(i, a.cases(v))
		case sl.typ.Kind == ir.Int && sl.use != unused:
			h.numbers[i] = h.carry(rangeOf(sl.typ), h.exactly(v, sl), sl.use)
			values[i] = integer(h.numbers[i].term())
		default:
			values[i] = a.arbitrary(sl.typ, "")
		}
	}
	h.entry = state{a.here(), entry.memory, entry.endings}
	a.path = a.space.Assume(a.here(), h.invariant)
	h.generalMemory(values)
	h.edge = edge{a.state, values[:len(entry.values)]}
	h.start, h.startMemory = a.path, a.memory
	return h
}

func (h *head) generalMemory(values []value) {
	s := h.shape
	h.world.era++
	if s.clobber != nil {
		clobber := *s.clobber
		h.clobbers = true
		h.log(&clobber)
	}
	for _, r := range s.regions {
		h.regions = append(h.regions, h.generalRegion(r))
	}
	for i, sl := range s.slots {
		if c := sl.cell; c != nil {
			h.writeSegment(c.block, c.offset, c.end(), event{kind: storeEvent, when: pb.True, value: values[i], typ: sl.typ})
		}
	}
	for i, b := range s.ended {
		h.end(b, pb.Ge(h.ended[i].term(), pb.Num(1)))
	}
}

// close gives each variable its value in the next iteration. The current state is the end of this one.
func (h *head) close(back edge) {
	for i, b := range h.shape.ended {
		h.ended[i].next = h.flag(h.hasEnded(back.endings, b))
	}
	var owned []*block
	for i, sl := range h.shape.slots {
		if c := h.numbers[i]; c != nil {
			h.loops.closing = hopeKey{h.instr, i + 1}
			c.next = h.exactly(h.slotValue(i, back), sl)
			h.loops.closing = hopeKey{}
		} else if sl.typ.Kind == ir.Pointer {
			owned = h.closePointer(sl, &h.pointers[i], h.pointers[i].next, back, owned)
		}
	}
	h.back = state{h.here(), back.memory, back.endings}
	if h.path == nil {
		h.back.path = back.path
	}
	for _, r := range h.regions {
		r.collect(h, eventsSince(back.memory, h.edge.memory))
	}
}
