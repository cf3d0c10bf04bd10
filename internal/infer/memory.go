package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

type eventKind uint8

const (
	startEvent   eventKind = iota // memory as the function finds it
	mergeEvent                    // prev where when holds, and other elsewhere
	birthEvent                    // a block starts
	clobberEvent                  // whatever has escaped may have changed
	endEvent                      // a block ends; these have a log of their own

	// The rest write a segment of a block: in the paper's terms, storeEvent
	// makes a points-to cell and the others make arrays.
	storeEvent
	fillEvent
	copyEvent
	havocEvent
)

// An event is the last entry of a log of changes to memory. Logs share their past.
type event struct {
	kind        eventKind
	prev, other *event
	serial      int
	stamp       symbolic.Stamp
	path        *symbolic.Path
	when        pb.Formula

	block    *block
	from, to pb.Term
	span     symbolic.Interval // of the bytes that it can touch

	value  value // stored, or the byte to fill with
	typ    ir.Scalar
	source target // of a copy

	zeroed   bool     // of a birth
	nonZero  bool     // no byte of a havoc is zero
	outside  bool     // the bytes of a havoc are outside input
	content  *content // what a loop has put in the segment of a havoc
	cause    string   // completes "the pointer ...", for one that is read from here
	callback bool     // a clobber is by a function that the caller supplies
	escapes  int      // the blocks that a clobber reaches
}

func (a *analysis) stamped(e, prev *event) *event {
	a.world.serial++
	e.prev, e.serial, e.stamp, e.path = prev, a.world.serial, a.space.Now()-1, a.here()
	return e
}

func (a *analysis) log(e *event) { a.memory = a.stamped(e, a.memory) }

func (a *analysis) mergeLogs(isX pb.Formula, x, y *event) *event {
	if x == y {
		return x
	}
	return a.stamped(&event{kind: mergeEvent, when: isX, other: y}, x)
}

// eventsSince lists the events of a log that came after start, oldest first, without the merges.
func eventsSince(last, start *event) []*event {
	var events []*event
	seen := map[*event]bool{}
	for open := []*event{last}; len(open) > 0; {
		e := open[len(open)-1]
		for open = open[:len(open)-1]; e.serial > start.serial && !seen[e]; e = e.prev {
			if seen[e] = true; e.kind == mergeEvent {
				open = append(open, e.other)
			} else {
				events = append(events, e)
			}
		}
	}
	slices.SortFunc(events, func(x, y *event) int { return x.serial - y.serial })
	return events
}

// write logs a change to the bytes at p, which e describes.
func (a *analysis) write(p value, length pb.Term, when pb.Formula, e event) {
	for _, t := range a.cases(p) {
		switch b := t.block; {
		case b.kind == unknownBlock:
			a.log(&event{kind: clobberEvent, cause: "may have been changed by a write through an unknown pointer", escapes: a.world.escapes})
			a.traits.keeps = true
		case b.holdsMemory() && !b.fixed():
			e.when = pb.And(when, t.when)
			a.writeSegment(b, t.offset, t.offset.Add(length), e)
		}
	}
}

func (a *analysis) writeSegment(b *block, from, to pb.Term, e event) {
	e.block, e.from, e.to = b, from, to
	if e.span = a.bytesOf(b, from, to); !e.span.IsEmpty() {
		a.log(&e)
	}
}

// bytesOf returns the offsets that a segment which is in bounds can have.
func (a *analysis) bytesOf(b *block, from, to pb.Term) symbolic.Interval {
	first, end := a.bounds(from), a.bounds(to.Plus(-1))
	return symbolic.Interval{Lo: first.Lo, NoLo: first.NoLo, Hi: end.Hi, NoHi: end.NoHi}
}

func (a *analysis) store(p, v value, typ ir.Scalar) {
	if typ.Kind == ir.Pointer {
		v = value{targets: a.cases(v)}
		a.escape(v)
		a.noteCallbacks(p, v)
	}
	a.write(p, pb.Num(typ.Size()), pb.True, event{kind: storeEvent, value: v, typ: typ})
}

func (a *analysis) copyBytes(to, from value, length pb.Term) {
	sources := a.cases(from)
	a.noteCallbacks(to, from)
	if len(sources) > 1 && slices.ContainsFunc(sources, func(s target) bool { return indexOfBlock(to.targets, s.block) >= 0 }) {
		sources = []target{{when: pb.True, block: a.world.unassigned}}
	}
	for _, source := range sources {
		e := event{kind: copyEvent, source: source}
		if !source.block.holdsMemory() {
			e = event{kind: havocEvent, cause: "was copied from memory that is not known"}
		}
		if source.block.kind == callersBlock { // for the pointers that it may hold
			a.escape(pointerTo(source.block, zero))
		}
		a.write(to, length, source.when, e)
	}
}

// clobber forgets what unseen code may have changed: all memory if total, and
// otherwise all that it could find a pointer to.
func (a *analysis) clobber(by string, total bool) {
	a.traits.keeps = true
	e := &event{kind: clobberEvent, cause: "may have been changed by " + by, escapes: a.world.escapes}
	if a.world.era++; total {
		e.escapes = -1
	}
	a.log(e)
}

// forgets reports whether the log before e says nothing of b's content after it.
func (e *event) forgets(b *block) bool {
	return e.kind == birthEvent && e.block == b || e.kind == clobberEvent && e.reaches(b) || e.kind >= storeEvent && b.mayBeSameArgument(e.block)
}

// reaches reports whether a clobber may change b.
func (e *event) reaches(b *block) bool {
	return b.shared() || e.escapes < 0 || b.escaped > 0 && b.escaped <= e.escapes
}

// end logs that a block ends, if when holds.
func (a *analysis) end(b *block, when pb.Formula) {
	if !b.mayEnd && b.kind == callersBlock {
		a.world.ended = append(a.world.ended, b)
	}
	if b.mayEnd = true; b.kind != stackBlock || b.escaped > 0 {
		a.world.era++
	}
	a.endings = a.stamped(&event{kind: endEvent, block: b, when: when}, a.endings)
}

// hasEnded says that b has ended, by a log of endings.
func (a *analysis) hasEnded(endings *event, b *block) pb.Formula {
	if !b.mayEnd {
		return pb.False
	}
	known := map[*event]pb.Formula{}
	var search func(e *event) pb.Formula
	search = func(e *event) pb.Formula {
		for e.serial > b.born && e.kind != mergeEvent && e.block != b {
			e = e.prev
		}
		if e.serial <= b.born {
			return pb.False
		}
		ended, ok := known[e]
		if ok {
			return ended
		}
		if e.kind == mergeEvent {
			ended = symbolic.IfElse(e.when, search(e.prev), search(e.other))
		} else {
			ended = pb.Or(e.when, search(e.prev))
		}
		known[e] = ended
		return ended
	}
	return search(endings)
}
