package symbolic

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Path is what is known at a point of a run: an immutable list of facts that
// shares its start with the paths that it forked from.
type Path struct {
	prev  *Path
	depth int
	fact  pb.Formula
	// branch is the part of fact that chose between paths. The branches of two
	// paths that are followed side by side exclude each other.
	branch pb.Formula

	reach    reach
	measured bool
	feasible bool // the solver has found a model
	guard    []pb.Formula
	guarded  bool
}

// Assume returns p with a fact that the run is known to meet.
func (s *Space) Assume(p *Path, fact pb.Formula) *Path { return s.extend(p, fact, pb.True) }

// Branch returns p with the condition under which the run goes this way.
func (s *Space) Branch(p *Path, cond pb.Formula) *Path { return s.extend(p, cond, cond) }

func (s *Space) extend(p *Path, fact, branch pb.Formula) *Path {
	if fact == pb.True {
		return p
	}
	p = &Path{prev: p, depth: p.depth + 1, fact: fact, branch: branch}
	s.focus(p)
	for _, f := range Conjuncts(nil, fact) {
		s.index(p, f)
	}
	return p
}

// Join returns the path of the runs that follow a or b, and a condition that
// tells those of a from those of b.
func (s *Space) Join(a, b *Path) (joined *Path, isA pb.Formula) {
	fork := Fork(a, b)
	factsA, branchesA := a.since(fork)
	factsB, branchesB := b.since(fork)
	isA = pb.And(branchesA...)
	fact := pb.Or(pb.And(factsA...), pb.And(factsB...))
	branch := pb.Or(isA, pb.And(branchesB...))
	if len(branchesA) > 0 && len(branchesB) > 0 && branchesA[0] == pb.Not(branchesB[0]) {
		isA = branchesA[0]
		branch = IfElse(isA, pb.And(branchesA[1:]...), pb.And(branchesB[1:]...))
		if factsA[0] == isA && factsB[0] == branchesB[0] {
			fact = IfElse(isA, pb.And(factsA[1:]...), pb.And(factsB[1:]...))
		}
	}
	return s.extend(fork, fact, branch), isA
}

// Fork returns the longest path that both a and b extend.
func Fork(a, b *Path) *Path {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.prev
	}
	return a
}

// Depth returns the number of facts on p.
func (p *Path) Depth() int { return p.depth }

// since lists the facts and the branches that p adds to start, oldest first.
func (p *Path) since(start *Path) (facts, branches []pb.Formula) {
	for ; p.depth > start.depth; p = p.prev {
		if p.fact != pb.True {
			facts = append(facts, p.fact)
		}
		if p.branch != pb.True {
			branches = append(branches, p.branch)
		}
	}
	slices.Reverse(facts)
	slices.Reverse(branches)
	return facts, branches
}

// BranchesSince returns the conditions that lead from start to p, oldest first.
func (p *Path) BranchesSince(start *Path) []pb.Formula {
	_, branches := p.since(start)
	return branches
}

// Extends reports whether p is start with further facts.
func (s *Space) Extends(p, start *Path) bool {
	s.focus(p)
	return s.inFocus(start)
}

// focus makes p the path whose facts are looked up.
func (s *Space) focus(p *Path) {
	valid := len(s.chain)
	s.chain = slices.Grow(s.chain, max(0, p.depth+1-valid))[:p.depth+1]
	for ; p.depth >= valid || s.chain[p.depth] != p; p = p.prev {
		s.chain[p.depth] = p
	}
}

func (s *Space) inFocus(p *Path) bool { return p.depth < len(s.chain) && s.chain[p.depth] == p }

func (s *Space) reachOfFact(p *Path) *reach {
	if !p.measured {
		p.reach, p.measured = s.reachOf(p.fact), true
	}
	return &p.reach
}

// Guard returns what the branches of p say about the variables to keep, as a
// conjunction, oldest first. It remembers its answers, so keep must not vary.
func (s *Space) Guard(p *Path, keep func(pb.Var) bool) []pb.Formula {
	const atomsPerBranch = 6
	if p.prev != nil && !p.guarded {
		p.guard, p.guarded = s.Guard(p.prev, keep), true
		if p.branch != pb.True {
			p.guard = Conjuncts(slices.Clip(p.guard), Weaken(p.branch, keep, atomsPerBranch))
		}
	}
	return slices.Clip(p.guard)
}
