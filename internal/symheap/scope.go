package symheap

import (
	"slices"
	"strconv"
	"strings"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Scope numbers and names the variables of some heaps. Free variables differ
// in name; a bound one may have the name of another variable.
type Scope struct {
	names []string
}

// Fresh returns a variable that is not yet in use.
func (s *Scope) Fresh(name string) pb.Var {
	s.names = append(s.names, name)
	return pb.Var(len(s.names) - 1)
}

// Name returns the name of v.
func (s *Scope) Name(v pb.Var) string { return s.names[v] }

// Len returns the number of variables, which are numbered from 0.
func (s *Scope) Len() int { return len(s.names) }

// Scoped is a heap with the names of its variables. The zero value is emp.
type Scoped struct {
	Scope *Scope
	Heap
}

// Join brings heaps into one scope, which the caller may extend. Free variables
// with the same name become the same, and no two heaps bind the same variable.
func Join(heaps []Scoped) (*Scope, []Heap) {
	joined := make([]Heap, len(heaps))
	if shareScope(heaps) {
		for i, h := range heaps {
			joined[i] = h.Heap
		}
		return &Scope{slices.Clip(heaps[0].Scope.names)}, joined
	}
	scope, free := new(Scope), map[string]pb.Var{}
	for i, h := range heaps {
		renamed, bound := map[pb.Var]pb.Var{}, make([]pb.Var, len(h.Bound))
		for j, v := range h.Bound {
			bound[j] = scope.Fresh(h.Scope.Name(v))
			renamed[v] = bound[j]
		}
		joined[i] = h.Substitute(func(v pb.Var) (pb.Term, bool) {
			w, ok := renamed[v]
			if !ok {
				name := h.Scope.Name(v)
				if w, ok = free[name]; !ok {
					w = scope.Fresh(name)
					free[name] = w
				}
			}
			return pb.Variable(w), true
		})
		joined[i].Bound = bound
	}
	return scope, joined
}

// shareScope reports whether the heaps can be used together as they are.
func shareScope(heaps []Scoped) bool {
	var bound Vars
	for _, h := range heaps {
		if h.Scope == nil || h.Scope != heaps[0].Scope || slices.ContainsFunc(h.Bound, bound.Has) {
			return false
		}
		bound.Add(h.Bound...)
	}
	return len(heaps) > 0
}

// Distinguish adds primes to the names of the heaps' bound variables until each
// differs from all others, so that an answer may mention any of them.
func (s *Scope) Distinguish(heaps ...Heap) {
	var binders []pb.Var
	for _, h := range heaps {
		binders = append(binders, h.Bound...)
	}
	if len(binders) == 0 {
		return
	}
	taken := map[string]bool{}
	for v := range Free(heaps...).All() {
		taken[s.names[v]] = true
	}
	s.names = slices.Clone(s.names)
	primes := map[string]int{} // the most that each name has needed
	for _, v := range binders {
		name := s.names[v]
		for taken[s.names[v]] {
			primes[name]++
			s.names[v] = primed(name, primes[name])
		}
		taken[s.names[v]] = true
	}
}

// primed adds n primes to a name, or a prime and their number if they are too many to read.
func primed(name string, n int) string {
	const most = 3
	if n > most {
		return name + "'" + strconv.Itoa(n)
	}
	return name + strings.Repeat("'", n)
}

// Rebind returns h with fresh variables for its bound ones.
func (s *Scope) Rebind(h Heap) Heap {
	renamed, bound := map[pb.Var]pb.Term{}, make([]pb.Var, len(h.Bound))
	for i, v := range h.Bound {
		bound[i] = s.Fresh(s.Name(v))
		renamed[v] = pb.Variable(bound[i])
	}
	h = h.Substitute(func(v pb.Var) (pb.Term, bool) {
		t, ok := renamed[v]
		return t, ok
	})
	h.Bound = bound
	return h
}
