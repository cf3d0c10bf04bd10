package witness

// A function is blamed for a failure that its caller can avoid only by keeping
// some statement from running. The analysis works with summaries of loops and
// bounds on what is not linear, so it can overlook a fair way. Runs are exact:
// if clean ones, which differ only in what the caller chose, pass through all
// the statements of the failing one, then some precondition would do. A run
// that gets that far and then rests on something unknown counts as clean.
// Where the function reads outside input, a choice of the caller's counts only
// if a search finds no such input that makes it fail.

import (
	"iter"
	"maps"
	"slices"

	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// pins are inputs that a search may not change.
type pins map[interp.Place]presburger.Int

// pinned is a source that keeps to pins, and leaves the rest to a plan.
type pinned struct {
	pins
	*plan
}

func (p pinned) Answer(q interp.Question) presburger.Int {
	if v, ok := p.pins[q.Place]; ok {
		return v
	}
	return p.plan.Answer(q)
}

func isClean(outcome *interp.Outcome) bool {
	return outcome.End == interp.Returned || outcome.End == interp.Inconclusive
}

// acquits reports whether clean runs refute the blame for a failure.
func (s *search) acquits(f *find) bool {
	doubts := slices.DeleteFunc(slices.Clone(s.doubts), func(d infer.Doubt) bool { return !explains(d, &f.Failure) })
	if s.entry || slices.ContainsFunc(doubts, func(d infer.Doubt) bool { return !d.Inevitable }) {
		return false
	}
	var suspects []int
	for _, b := range s.fn.Blocks {
		if f.visited[b.Index] && (b.StatementLine > 0 || holdsSite(b, f.Site)) {
			suspects = append(suspects, b.Index)
		}
	}
	for _, d := range doubts {
		suspects = append(suspects, d.ShutOut...)
	}
	const mostSearches = 8
	searches := 0
	s.left = s.budget.shrinking
	for choice := range s.neighbours(f) {
		if s.left <= 0 || searches == mostSearches || s.ctx.Err() != nil {
			break
		}
		outcome := s.machine.Run(pinned{choice, f.plan}, max(s.budget.firstTry, 2*f.steps))
		if s.left -= outcome.Steps + runCost; !isClean(outcome) {
			continue
		}
		passed := outcome.Visited
		if slices.ContainsFunc(f.answers, isOutside) || slices.ContainsFunc(outcome.Answers, isOutside) {
			searches++
			trial := s.search(choice)
			trial.run(f.plan, nil)
			if trial.explore(); len(trial.found) > 0 {
				continue
			}
			passed = trial.passed
		}
		if suspects = slices.DeleteFunc(suspects, func(block int) bool { return passed[block] }); len(suspects) == 0 {
			return true
		}
	}
	return false
}

func isOutside(a interp.Answer) bool { return a.Origin.Kind == interp.FromCall }

func holdsSite(b *ir.Block, site int) bool {
	return slices.ContainsFunc(b.Instrs, func(instr *ir.Instr) bool { return instr.Site != nil && instr.Site.Index == site })
}

// neighbours yields choices for the caller that differ from those of f: in one place, and then at random in several.
func (s *search) neighbours(f *find) iter.Seq[pins] {
	answers := slices.DeleteFunc(slices.Clone(f.answers), func(a interp.Answer) bool {
		return a.Type.Kind == ir.Pointer || a.Origin.Kind != interp.FromArguments && a.Origin.Kind != interp.FromMemory
	})
	failing := pins{}
	for _, a := range answers {
		failing[a.Place] = a.Value
	}
	return func(yield func(pins) bool) {
		for _, a := range answers {
			values := slices.Concat([]presburger.Int{a.Value.Sub(one), a.Value.Add(one), one}, s.constants())
			for i, v := range values {
				choice := maps.Clone(failing)
				if choice[a.Place] = inRange(v, a.Question); !slices.ContainsFunc(values[:i], v.Equal) && !yield(choice) {
					return
				}
			}
		}
		for len(answers) > 0 {
			choice := maps.Clone(failing)
			for range 1 + s.random.IntN(3) {
				a := answers[s.random.IntN(len(answers))]
				choice[a.Place] = inRange(s.otherValue(a), a.Question)
			}
			if !yield(choice) {
				return
			}
		}
	}
}
