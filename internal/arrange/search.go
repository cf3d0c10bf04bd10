// Package arrange finds stacks that keep blocks of memory apart.
//
// Written out, disjointness of n blocks is n² clauses, nearly all idle. A
// [Search] has the arithmetic engine solve the other constraints, sorts the
// blocks in its model, adds a clause for each pair that overlaps, and asks
// again. Pointers that must agree where they meet are treated alike.
//
// Three shortcuts spare the engine most of the work. Local search (repair.go)
// finds the model of a loose problem, and lays unrelated blocks end to end.
// Adding up a few known bounds (obvious.go) proves most true comparisons. Blocks
// that crowd a bounded window (window.go) go to package packing. A shortcut
// never guesses: every model is checked against every constraint.
package arrange

import (
	"context"
	"errors"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A Search is a growing conjunction of constraints on variables that range over
// the natural numbers. It is not safe to share between goroutines.
type Search struct {
	engine    pb.Solver
	shortcuts bool

	variables int
	facts     []pb.Formula // no conjunctions
	groups    []group
	lemmas    []lemma
	learnt    map[pair]bool
	bounds    bounds
	refuted   *Cause // a constraint that cannot be met, whatever is added
	crowded   *Cause // the window that refuted the last Find
	tight     bool   // the last hard Find was settled by packing
	packings  backoff

	loaded   progress // how much the engine has been told
	repairer repairer
}

// A group is a lazy constraint: atoms that are disjoint or else, if they may
// coincide, pointers that hold the same value where they do.
type group struct {
	atoms       []symheap.Atom
	mayCoincide bool
}

// A lemma is a group's constraint on one pair of its members.
type lemma struct {
	formula pb.Formula
	pair
}

type pair struct{ group, i, j int }

type progress struct {
	begun         bool
	facts, lemmas int
}

// New returns a search that owns the engine. Without shortcuts, the engine sees every problem.
func New(engine pb.Solver, shortcuts bool) *Search {
	return &Search{engine: engine, shortcuts: shortcuts, learnt: map[pair]bool{}}
}

// Close releases the engine.
func (s *Search) Close() error { return s.engine.Close() }

// Reset begins a problem over the variables below the given number.
func (s *Search) Reset(variables int) {
	s.variables = variables
	s.facts, s.groups, s.lemmas = s.facts[:0], s.groups[:0], s.lemmas[:0]
	s.refuted, s.tight, s.packings, s.loaded = nil, false, backoff{}, progress{}
	clear(s.learnt)
	s.bounds.reset(variables)
	s.repairer.reset(variables)
}

// Assert adds f to the conjunction.
func (s *Search) Assert(f pb.Formula) {
	switch f.Op() {
	case pb.OpTrue:
	case pb.OpFalse:
		s.refute(Cause{Fact: f})
	case pb.OpAnd:
		for _, g := range f.Args() {
			s.Assert(g)
		}
	default:
		s.bounds.add(f, len(s.facts))
		s.facts = append(s.facts, f)
	}
}

// Exclude adds that the conditions do not all hold. While the context lasts, it leaves out those that obviously do.
func (s *Search) Exclude(ctx context.Context, conditions []pb.Formula) {
	var failures []pb.Formula
	for len(conditions) > 0 {
		f := conditions[0]
		if conditions = conditions[1:]; f.Op() == pb.OpAnd {
			conditions = slices.Concat(f.Args(), conditions)
		} else if ctx.Err() != nil || !s.Obvious(f) {
			failures = append(failures, pb.Not(f))
		}
	}
	s.Assert(pb.Or(failures...))
}

func (s *Search) refute(cause Cause) {
	if s.refuted == nil {
		s.refuted = &cause
	}
}

// Assume adds that the body of h has a model: the paper's γ, with its atoms as one group.
func (s *Search) Assume(h symheap.Heap) {
	expected := len(h.Pure) + len(h.Atoms)
	s.facts, s.bounds.list = slices.Grow(s.facts, expected), slices.Grow(s.bounds.list, expected)
	for _, f := range h.Pure {
		s.Assert(f.Formula())
	}
	for _, a := range h.Atoms {
		s.Assert(a.WellFormed())
	}
	s.Separate(h.Atoms)
}

// Separate adds a group of atoms, known not to be empty, that may not overlap.
func (s *Search) Separate(atoms []symheap.Atom) {
	s.groups = append(s.groups, group{atoms, false})
}

// Agree adds a group of atoms with values, among which those that overlap have
// the same value. Those with more than one cell must be disjoint.
func (s *Search) Agree(pointers []symheap.Atom) {
	s.groups = append(s.groups, group{pointers, true})
}

// Find returns a model of the constraints and the assumptions, or nil if there
// is none. It looks near hint first; a nil hint has every variable at 0.
func (s *Search) Find(ctx context.Context, hint pb.Model, assumptions ...pb.Formula) (pb.Model, error) {
	return s.find(ctx, 0, hint, assumptions)
}

// Try is like [Search.Find], but also returns nil when the engine finds the
// problem hard. It is for preferences.
func (s *Search) Try(ctx context.Context, hint pb.Model, assumptions ...pb.Formula) (pb.Model, error) {
	const patience = 5_000_000 // steps for each check
	m, err := s.find(ctx, patience, hint, assumptions)
	if errors.Is(err, pb.ErrLimit) {
		return nil, nil
	}
	return m, err
}

func (s *Search) find(ctx context.Context, limit int64, hint pb.Model, assumptions []pb.Formula) (pb.Model, error) {
	s.crowded = nil
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.shortcuts {
		if s.refuted != nil || slices.Contains(assumptions, pb.False) {
			return nil, nil
		}
		if m := s.repair(ctx, hint, assumptions, nil); m != nil {
			return m, nil
		}
	}
	s.engine.Limit(limit)
	if !s.tight {
		const easyRounds = 3
		m, settled, err := s.refine(ctx, assumptions, easyRounds)
		if settled {
			return m, err
		}
	}
	if s.packings.due() {
		m, err := s.findPacked(ctx, assumptions)
		s.tight = m != nil || s.crowded != nil
		if s.packings.record(s.tight); s.tight || err != nil {
			return m, err
		}
	}
	m, _, err := s.refine(ctx, assumptions, unlimited)
	return m, err
}

// findPacked looks for a model among the orders that packing suggests. It may set s.crowded.
func (s *Search) findPacked(ctx context.Context, assumptions []pb.Formula) (pb.Model, error) {
	orders, err := s.pack(ctx, assumptions)
	for _, order := range orders {
		if m, _, err := s.refine(ctx, append(order, assumptions...), unlimited); m != nil || err != nil {
			return m, err
		}
	}
	return nil, err
}

const unlimited = -1

// refine alternates between the engine and the groups for some rounds, and
// reports whether that settled the matter.
func (s *Search) refine(ctx context.Context, assumptions []pb.Formula, rounds int) (_ pb.Model, settled bool, _ error) {
	for ; rounds != 0; rounds-- {
		s.load()
		switch s.engine.Check(ctx, assumptions...) {
		case pb.Unknown:
			return nil, true, s.engine.Err()
		case pb.Unsat:
			return nil, true, nil
		}
		m := s.engine.Model()
		if !s.learn(ctx, m) {
			return m, true, nil
		}
		if m = s.repair(ctx, m, assumptions, nil); m != nil {
			return m, true, nil
		}
	}
	return nil, false, nil
}

// load tells the engine what it does not know yet.
func (s *Search) load() {
	if !s.loaded.begun {
		s.restartEngine()
	}
	for _, f := range s.facts[s.loaded.facts:] {
		s.engine.Assert(f)
	}
	for _, l := range s.lemmas[s.loaded.lemmas:] {
		s.engine.Assert(l.formula)
	}
	if s.refuted != nil {
		s.engine.Assert(pb.False)
	}
	s.loaded = progress{true, len(s.facts), len(s.lemmas)}
}

func (s *Search) restartEngine() {
	s.loaded = progress{}
	s.engine.Reset()
	for v := range s.variables {
		s.engine.Assert(s.bounds.natural(pb.Var(v)))
	}
}

// learn adds a lemma for each pair that breaks its group's rule in m, and
// reports whether there was any.
func (s *Search) learn(ctx context.Context, m pb.Model) (faulty bool) {
	for index, g := range s.groups {
		faults := g.faults(m)
		for i := range faults {
			faults[i].group, faulty = index, true
		}
		s.addLemmas(ctx, faults)
	}
	return faulty
}

func (s *Search) addLemmas(ctx context.Context, pairs []pair) {
	for _, p := range pairs {
		if key := (pair{p.group, min(p.i, p.j), max(p.i, p.j)}); !s.learnt[key] && ctx.Err() == nil {
			s.learnt[key] = true
			s.lemmas = append(s.lemmas, lemma{s.groups[p.group].rule(p.i, p.j), key})
		}
	}
}

// faults returns pairs that break the group's rule in m, if any do, the lower first in each.
func (g group) faults(m pb.Model) (pairs []pair) {
	if len(g.atoms) < 2 {
		return nil
	}
	for i, j := range cover.Arrange(m, g.atoms).Clashes() {
		if !g.mayCoincide || !m.Eval(*g.atoms[i].Value).Equal(m.Eval(*g.atoms[j].Value)) {
			pairs = append(pairs, pair{i: i, j: j})
		}
	}
	return pairs
}

func (g group) rule(i, j int) pb.Formula {
	apart := cover.Apart(g.atoms[i].Segment, g.atoms[j].Segment)
	if !g.mayCoincide {
		return apart
	}
	return pb.Or(apart, pb.Eq(*g.atoms[i].Value, *g.atoms[j].Value))
}
