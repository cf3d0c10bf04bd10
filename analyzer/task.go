package analyzer

import (
	"context"
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/schedule"
	"github.com/antiframe/antiframe/internal/witness"
)

// A task is the analysis of one function, or of several that call each other.
type task struct {
	subjects  []*subject
	recursive bool
	options   infer.Options
}

// reports says whether the task's result for s is the one that is reported.
func (t *task) reports(s *subject) bool { return s.reported && s.entry == t.options.Entry }

// analyse gives a verdict to every reported function. Entries come last, since
// they may reach any function through the initial values of globals.
func (r *run) analyse(ctx context.Context) error {
	graph := r.program.callGraph()
	inner, entries := r.plan(graph)
	memo := newMemo(r.cache, slices.Concat(inner, entries))
	defer memo.saveAll()
	perform := func(t *task, finished func(int) bool) {
		e := &env{program: r.program, finished: finished, seen: map[question]bool{}}
		reused := t.perform(ctx, e, memo)
		r.meter.update(func(p *Progress) {
			p.FunctionsDone += len(t.subjects)
			if reused {
				p.Reused += len(t.subjects)
			}
		})
	}
	graph.Run(ctx, r.options.Jobs, func(i int) { perform(inner[i], graph.Before(i)) })
	schedule.Each(ctx, r.options.Jobs, len(entries), func(i int) { perform(entries[i], func(int) bool { return true }) })
	return ctx.Err()
}

// callGraph holds the functions that need a summary: those that are reported
// and are not entries, and all that they or the entries lead to.
func (p *program) callGraph() *schedule.Graph {
	edges := make([]schedule.Edges, len(p.subjects))
	var roots []int
	for i, s := range p.subjects {
		references := p.References(s.Function)
		edges[i] = schedule.Edges{Calls: p.indexes(references.Calls), Mentions: p.indexes(references.Addresses)}
		if s.entry {
			roots = append(append(roots, edges[i].Calls...), edges[i].Mentions...)
		}
		if s.reported && !s.entry || s.AddressTaken {
			roots = append(roots, i)
		}
	}
	return schedule.New(edges, roots)
}

func (p *program) indexes(keys []string) []int {
	var indexes []int
	for _, key := range keys {
		if s := p.byKey[key]; s != nil {
			indexes = append(indexes, s.index)
		}
	}
	return indexes
}

// plan returns a task for each component of the graph, and one for each entry.
func (r *run) plan(graph *schedule.Graph) (inner, entries []*task) {
	options := infer.Options{AllocMayFail: r.options.AllocMayFail, AssumeNoOverflow: r.options.AssumeNoOverflow}
	total := 0
	for _, component := range graph.Components {
		t := &task{recursive: component.Recursive, options: options}
		for _, member := range component.Members {
			t.subjects = append(t.subjects, r.program.subjects[member])
		}
		// The order of the files and of the functions in them must not bear on results.
		slices.SortFunc(t.subjects, func(a, b *subject) int { return strings.Compare(a.Key, b.Key) })
		inner, total = append(inner, t), total+len(t.subjects)
	}
	options.Entry = true
	for _, s := range r.program.subjects {
		if s.entry {
			entries = append(entries, &task{subjects: []*subject{s}, options: options})
		}
	}
	r.meter.update(func(p *Progress) { p.Functions = total + len(entries) })
	return inner, entries
}

// perform gives the task's subjects their results, and reports whether they
// came from the cache. It is the one place that turns a crash into a verdict.
func (t *task) perform(ctx context.Context, e *env, memo *memo) (reused bool) {
	defer memo.finish(t)
	defer func() {
		if cause := recover(); cause != nil {
			t.publish(e.program, t.giveUp(e, fmt.Sprintf("%v, at %s", cause, crashSite())))
		}
	}()
	verdicts := memo.recall(t, e)
	if reused = verdicts != nil; !reused {
		if verdicts = t.judge(ctx, e); ctx.Err() != nil {
			return false // what was cut short is worth nothing
		}
		memo.remember(t, e, verdicts)
	}
	t.publish(e.program, verdicts)
	return reused
}

// publish hands verdicts to the subjects. A fresh contract is decoded just as
// a cached one is, so that callers cannot tell them apart.
func (t *task) publish(p *program, verdicts []*verdict) {
	for i, s := range t.subjects {
		summary := verdicts[i].Summary
		var err error
		if summary.Contract, _, err = contract.Decode(verdicts[i].Contract); err != nil {
			panic(err) // this very program encoded it
		}
		if !t.options.Entry {
			s.summary = newSummary(summary)
		}
		if t.reports(s) {
			s.verdict, s.contract = verdicts[i], summary.Contract
			s.document = declared(s.contract, s.Function, p).Document()
		}
	}
}

// judge analyses the subjects afresh.
func (t *task) judge(ctx context.Context, e *env) (verdicts []*verdict) {
	e.bugs = map[*infer.Result][]witness.Bug{}
	e.search = func(fn *ir.Function, result *infer.Result) []witness.Bug {
		return witness.Search(ctx, e, fn, t.options, result)
	}
	for i, result := range t.infer(ctx, e) {
		s := t.subjects[i]
		var bugs []witness.Bug
		if t.reports(s) {
			bugs = e.bugsOf(s.Function, result)
		}
		verdicts = append(verdicts, newVerdict(e, result, bugs))
	}
	return verdicts
}

func (t *task) infer(ctx context.Context, e *env) []*infer.Result {
	var functions []*ir.Function
	for _, s := range t.subjects {
		functions = append(functions, e.Function(s.Key))
	}
	if t.recursive {
		return infer.AnalyseCycle(ctx, e, functions, t.options)
	}
	return []*infer.Result{infer.Analyse(ctx, e, functions[0], t.options)}
}

func (t *task) giveUp(e *env, cause string) []*verdict {
	var verdicts []*verdict
	for _, s := range t.subjects {
		result := infer.GiveUp(s.Function, infer.NotModelled, "a fault in antiframe stopped the analysis of this function: "+cause)
		verdicts = append(verdicts, newVerdict(e, result, nil))
	}
	return verdicts
}

// crashSite names the place in our own source where the panic that is being recovered began.
func crashSite() string {
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)]) // past Callers, this and the deferred function
	for {
		frame, more := frames.Next()
		if !more || strings.Contains(frame.Function, "antiframe/") {
			return fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
}
