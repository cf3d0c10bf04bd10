package witness

import (
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
)

// An agenda holds the goals that are still to be tried.
type agenda struct {
	// Short goals lead to short runs, and long ones make loops longer or lie late in them.
	short, long []*goal
	visits      map[turn]*int        // how often each turn was taken or aimed for
	longest     map[interp.Point]int // the latest stage at which each loop was left
}

const (
	mostVisits = 3 // how often a goal is tried, along different paths
	mostGoals  = 2000
	freshGoals = 10
)

func (a *agenda) visitsOf(t turn) *int {
	if a.visits[t] == nil {
		a.visits[t] = new(int)
	}
	return a.visits[t]
}

// firstVisit notes that a turn was taken, and reports whether that is news.
func (a *agenda) firstVisit(t turn) bool {
	visits := a.visitsOf(t)
	news := *visits == 0
	*visits = max(*visits, 1)
	return news
}

// worthTrying reports whether a goal is still new enough for what its run will cost.
func (a *agenda) worthTrying(g *goal) bool {
	switch visits := *g.visits; {
	case g.aim == nearer:
		return visits < 4*mostVisits
	case g.isShort():
		return g.fresh || visits < mostVisits
	case g.aim == farPast:
		return visits == 0 && g.stage >= a.longest[g.at]
	case g.way.isAccess():
		return visits < 2
	default:
		return visits == 0 && (g.stage <= stagesAlone || g.aim == atZero)
	}
}

func (g *goal) isShort() bool {
	return g.aim == nearer || g.trial.short && (g.stage <= stagesAlone || g.way.isAccess())
}

// adopt takes on the goals of a run. It reports whether the run went some way
// that none had, and whether it did at least so at a new stage.
func (a *agenda) adopt(sh *shadow, t *trial, end interp.End) (newWay, newStage bool) {
	add := func(g goal) {
		g.trial, g.visits = t, a.visitsOf(g.effort())
		queue := &a.long
		if g.isShort() {
			queue = &a.short
		}
		if a.worthTrying(&g) && len(*queue) < mostGoals {
			*queue = append(*queue, &g)
		}
	}
	switch {
	case end == interp.Refused:
		add(goal{turn: turn{way: precondition}, aim: admitted, shadow: sh})
	case end == interp.Failed && sh.broken != nil:
		add(*sh.broken)
	}
	fresh := 0
	for _, g := range sh.goals {
		way := turn{at: g.at, way: g.way}
		newStage = a.firstVisit(g.turn) || newStage
		g.fresh, fresh = fresh > 0 && g.aim != farPast, fresh-1
		if a.firstVisit(way) {
			newWay, fresh = true, freshGoals
		}
		add(g)
		if g.aim == farPast {
			a.longest[g.at] = max(a.longest[g.at], g.stage)
			t.noteLengths(&g)
		}
	}
	return newWay, newStage
}

// take removes the most promising goal from a queue, and returns nil if there is none.
func (a *agenda) take(queue *[]*goal) *goal {
	*queue = slices.DeleteFunc(*queue, func(g *goal) bool { return !a.worthTrying(g) })
	if len(*queue) == 0 {
		return nil
	}
	best := slices.MinFunc(*queue, func(g, h *goal) int { return g.rank() - h.rank() })
	*queue = slices.DeleteFunc(*queue, func(g *goal) bool { return g == best })
	*best.visits++
	return best
}

// rank puts first the goals that were tried least, and among those the accesses and the early passes.
func (g *goal) rank() int {
	rank := 64 * *g.visits
	if g.fresh {
		rank = min(rank, 4)
	}
	switch {
	case g.aim == nearer || g.aim == admitted:
		return 0
	case g.way.isAccess():
		return rank + 1 + g.stage/8
	case g.aim == farPast:
		return rank + 6
	}
	return rank + 4 + g.stage
}
