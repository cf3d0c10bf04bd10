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

// An ending says why a list of solutions may be incomplete. It is empty for a whole answer.
type ending string

// A job is the work on one query.
type job struct {
	*batch
	query  asl.Query
	turn   *turn
	solver *asl.Solver
	listed int // the solutions printed so far; only printing jobs touch it
}

// run answers the query. It prints nothing but the solutions that stream.
func (j *job) run(ctx context.Context, solver *asl.Solver) (conclude func()) {
	j.solver = solver
	a := &answer{query: j.query}
	var err error
	switch {
	case j.Format == "smt2":
		if a.script, err = j.query.SMTLIB(); err != nil {
			a.reason, err = err.Error(), nil
		}
	case j.query.Kind == asl.Sat:
		err = j.sat(ctx, a)
	case j.query.Kind == asl.Entail:
		err = j.entail(ctx, a)
	case j.query.Kind == asl.Compose:
		err = j.compose(ctx, a)
	default:
		return j.biabduce(ctx)
	}
	if err != nil {
		return func() { j.abandon(err) }
	}
	return func() { j.turn.finish(func() { j.print(a) }) }
}

// abandon ends the query's output with the reason why there is no more.
func (j *job) abandon(reason error) {
	j.turn.finish(func() {
		none, impossible := errors.AsType[*asl.NoSolutionError](reason)
		switch {
		case j.listed > 0:
			j.outcome.Unknown = true
			j.endList(ending(j.describe(reason)))
		case impossible:
			j.print(&answer{query: j.query, result: "no-solution", reason: none.Reason})
		case !errors.Is(reason, context.Canceled): // an interrupted query has no answer
			j.outcome.Unknown = true
			j.print(&answer{query: j.query, result: unknown, reason: j.describe(reason)})
		}
	})
}

func (j *job) describe(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Sprintf("the time limit of %v ran out", j.Timeout)
	}
	return err.Error()
}

// print prints an answer that has no solutions. Like list and endList, it is for printing jobs.
func (j *job) print(a *answer) {
	j.format.verdict(a)
	j.format.end(a, "")
}

func (j *job) list(s solution) {
	a := &answer{query: j.query, result: solved}
	if j.listed++; j.listed == 1 {
		j.format.verdict(a)
	}
	j.format.solution(a, j.listed, s)
}

func (j *job) endList(e ending) { j.format.end(&answer{query: j.query, result: solved}, e) }

func (j *job) sat(ctx context.Context, a *answer) (err error) {
	a.result = "unsat"
	if a.model, err = j.solver.Sat(ctx, a.query.Left); a.model != nil {
		a.result = "sat"
		a.figure = j.draw(ctx, a.model, [][]asl.Heap{{a.query.Left}}, func(blocks [][]asl.Block) diagram.Figure {
			return diagram.Heap(blocks[0])
		})
	}
	return err
}

func (j *job) entail(ctx context.Context, a *answer) (err error) {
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

func (j *job) compose(ctx context.Context, a *answer) error {
	triple, err := j.solver.Compose(ctx, a.query.Steps...)
	if err == nil {
		a.result, a.triple = "composed", &triple
	}
	return err
}

func (j *job) biabduce(ctx context.Context) (conclude func()) {
	left, right := j.query.Left, j.query.Right[0]
	var e ending
	count := 0
	for s, err := range j.solver.Solutions(ctx, left, right) {
		if err != nil {
			return func() { j.abandon(err) }
		}
		if count++; j.Limit > 0 && count > j.Limit {
			e = ending(fmt.Sprintf("there are more solutions than the limit of %d", j.Limit))
			break
		}
		figure := j.draw(ctx, s.Model, [][]asl.Heap{{left, s.Antiframe}, {right, s.Frame}}, func(blocks [][]asl.Block) diagram.Figure {
			return diagram.Biabduction(blocks[0], blocks[1], blocks[2], blocks[3])
		})
		list := func() { j.list(solution{s, figure}) }
		if !j.All {
			return func() { j.turn.finish(func() { list(); j.endList("") }) }
		}
		j.turn.do(list)
	}
	return func() { j.turn.finish(func() { j.endList(e) }) }
}

// draw returns a picture of the heaps of each side in m, if one is wanted. If
// time runs out in placing them, the answer goes without.
func (j *job) draw(ctx context.Context, m *asl.Model, sides [][]asl.Heap, figure func([][]asl.Block) diagram.Figure) *diagram.Figure {
	if !j.Explain && j.Format != "svg" {
		return nil
	}
	var blocks [][]asl.Block
	for _, heaps := range sides {
		placed, err := j.solver.Place(ctx, m, heaps...)
		if err != nil || ctx.Err() != nil {
			return nil
		}
		blocks = append(blocks, placed...)
	}
	return new(figure(blocks))
}
