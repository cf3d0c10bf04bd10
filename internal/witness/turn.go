package witness

import (
	"math/bits"

	"github.com/antiframe/antiframe/internal/interp"
)

// A turn is one way of leaving a point, at about the same number of passes.
type turn struct {
	at    interp.Point
	way   way
	stage int
}

// A way tells apart the facts that one point may give.
type way uint8

// Ways come in opposite pairs. A blank one is only ever aimed for.
const (
	less way = iota
	notLess
	equalFromBelow
	unequal
	equalFromAbove
	_
	noUnderflow
	_
	noOverflow
	_
	precondition
	_
	afterStart
	_
	beforeEnd
	_
	loopExit
	ways
)

func (w way) isAccess() bool { return w == afterStart || w == beforeEnd }

// now returns the time for what is learnt at present. Time 0 is kept for what always holds.
func (s *shadow) now() int { return len(s.goals) + 1 }

// A point is what the run has done at an interp.Point.
type point struct {
	at       interp.Point
	passes   int
	aimed    [ways]uint8 // the latest stage that has a goal
	mayLeave bool        // it lies in a block that can leave a loop
	streak   streak
}

// pass counts a pass through a point.
func (s *shadow) pass(at interp.Point) *point {
	slot := at.Context
	if at.Instr != nil {
		slot += uint32(at.Instr.ID)
	}
	p := s.recent[slot%uint32(len(s.recent))]
	if p == nil || p.at != at {
		if p = s.points[at]; p == nil {
			p = &point{at: at, mayLeave: at.Instr != nil && leavesLoop(at.Instr.Block)}
			s.points[at] = p
		}
		s.recent[slot%uint32(len(s.recent))] = p
	}
	p.passes++
	return p
}

const stagesAlone = 12

// stage groups passes: the first few stand alone, and later ones by powers of two.
func (p *point) stage() int {
	if p.passes <= stagesAlone {
		return p.passes
	}
	return stagesAlone + bits.Len(uint(p.passes/stagesAlone))
}

// learn notes that the path needs q >= 0, and so that q < 0 would lead elsewhere.
func (s *shadow) learn(p *point, w way, q quantity) {
	if q.form == nil {
		return
	}
	if value, lower := q.edge(); lower && q.form.low.Less(value) || !lower && value.Less(q.form.high) {
		s.aim(p, w, q, justPast)
		q.tighten(s.now())
	}
}

// aim notes a goal for q, unless this stage has one.
func (s *shadow) aim(p *point, w way, q quantity, a aim) {
	if stage := p.stage(); int(p.aimed[w]) != stage {
		p.aimed[w] = uint8(stage)
		s.goals = append(s.goals, goal{turn: turn{p.at, w, stage}, shadow: s, time: s.now(), quantity: q, aim: a})
	}
}
