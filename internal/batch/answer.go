package batch

import (
	"context"
	"errors"
	"fmt"

	"github.com/antiframe/antiframe/asl"
	"github.com/antiframe/antiframe/internal/diagram"
)

// An answer is the verdict on one query, with what comes with it. The
// solutions of a solved query follow one by one.
type answer struct {
	query  asl.Query
	result string
	reason string
	model  *asl.Model
	triple *asl.Triple
	figure *diagram.Figure
	script string // in the smt2 format, which prints the question instead
}

const (
	solved  = "solved"
	unknown = "unknown"
)

type solution struct {
	asl.Solution
	figure *diagram.Figure
}

// An ending says why a list of solutions may be incomplete, if it is.
type ending struct {
	reason  string
	unknown bool
}

// A job is the work on one query.
type job struct {
	*batch
	solver *asl.Solver
	turn   *turn
	run    context.Context // of the whole batch
}

func (b *batch) answer(ctx context.Context, solver *asl.Solver, q asl.Query, t *turn) {
	j := job{b, solver, t, ctx}
	if b.Timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, b.Timeout)
		defer stop()
	}
	a := &answer{query: q}
	var err error
	switch {
	case b.Format == "smt2":
		if a.script, err = q.SMTLIB(); err != nil {
			a.reason, err = err.Error(), nil
		}
	case q.Kind == asl.Sat:
		err = j.sat(ctx, a)
	case q.Kind == asl.Entail:
		err = j.entail(ctx, a)
	case q.Kind == asl.Compose:
		err = j.compose(ctx, a)
	default:
		if err = j.biabduce(ctx, a); err == nil {
			return
		}
	}
	if none, ok := errors.AsType[*asl.NoSolutionError](err); ok {
		a.result, a.reason = "no-solution", none.Reason
	} else if err != nil {
		a.result, a.reason = unknown, j.describe(err)
	}
	if err == nil || j.run.Err() == nil { // an interrupted query has no answer
		t.do(func() { b.format.verdict(a) })
		j.end(a, ending{unknown: a.result == unknown})
	}
}

func (j job) end(a *answer, e ending) {
	j.turn.do(func() {
		j.outcome.Unknown = j.outcome.Unknown || e.unknown
		j.format.end(a, e)
	})
}

func (j job) describe(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Sprintf("the time limit of %v ran out", j.Timeout)
	}
	return err.Error()
}

func (j job) sat(ctx context.Context, a *answer) (err error) {
	a.result = "unsat"
	if a.model, err = j.solver.Sat(ctx, a.query.Left); a.model != nil {
		a.result = "sat"
		a.figure = j.draw(ctx, a.model, [][]asl.Heap{{a.query.Left}}, func(blocks [][]asl.Block) diagram.Figure {
			return diagram.Heap(blocks[0])
		})
	}
	return err
}

func (j job) entail(ctx context.Context, a *answer) (err error) {
	a.result = "valid"
	if _, a.model, err = j.solver.Entails(ctx, a.query.Left, a.query.Right...); a.model != nil {
		a.result = "invalid"
		sides := [][]asl.Heap{{a.query.Left}}
		for _, option := range a.query.Right {
			sides = append(sides, []asl.Heap{option})
		}
		a.figure = j.draw(ctx, a.model, sides, func(blocks [][]asl.Block) diagram.Figure {
			return diagram.Countermodel(a.model.Heap, blocks[0], blocks[1:])
		})
	}
	return err
}

func (j job) compose(ctx context.Context, a *answer) error {
	triple, err := j.solver.Compose(ctx, a.query.Steps...)
	if err == nil {
		a.result, a.triple = "composed", &triple
	}
	return err
}

// biabduce prints the whole answer, unless it returns an error in place of the first solution.
func (j job) biabduce(ctx context.Context, a *answer) error {
	left, right := a.query.Left, a.query.Right[0]
	var e ending
	count := 0
	for s, err := range j.solver.Solutions(ctx, left, right) {
		if err != nil && count == 0 {
			return err
		}
		if err != nil {
			e = ending{j.describe(err), true}
			break
		}
		if count++; j.Limit > 0 && count > j.Limit {
			e.reason = fmt.Sprintf("there are more solutions than the limit of %d", j.Limit)
			break
		}
		figure := j.draw(ctx, s.Model, [][]asl.Heap{{left, s.Antiframe}, {right, s.Frame}}, func(blocks [][]asl.Block) diagram.Figure {
			return diagram.Biabduction(blocks[0], blocks[1], blocks[2], blocks[3])
		})
		number := count
		j.turn.do(func() {
			if number == 1 {
				a.result = solved
				j.format.verdict(a)
			}
			j.format.solution(a, number, solution{s, figure})
		})
		if !j.All {
			break
		}
	}
	j.end(a, e)
	return nil
}

// draw returns a picture of the heaps of each side in m, if one is wanted. If
// time runs out in placing them, the answer goes without.
func (j job) draw(ctx context.Context, m *asl.Model, sides [][]asl.Heap, figure func([][]asl.Block) diagram.Figure) *diagram.Figure {
	if !j.Explain && j.Format != "svg" {
		return nil
	}
	var blocks [][]asl.Block
	for _, heaps := range sides {
		placed, err := j.solver.Place(ctx, m, heaps...)
		if err != nil {
			return nil
		}
		blocks = append(blocks, placed...)
	}
	return new(figure(blocks))
}
