package symbolic

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Cube is a conjunction of literals.
type Cube []pb.Formula

// A Source is a part of a query to draw cubes from: some subjects, and the facts around them.
type Source struct {
	space    *Space
	subjects []pb.Formula
	about    []pb.Var
	facts    []pb.Formula
	all      []pb.Formula
}

// Focus asserts the subjects, and the facts of p that are connected with them or
// with the variables about, other than through inputs. It must come first
// in a query. p may be nil.
func (q *Query) Focus(p *Path, about []pb.Var, subjects ...pb.Formula) *Source {
	for _, f := range subjects {
		q.Assert(f)
	}
	q.Define(about)
	facts, _, _ := q.assertConnected(p, (*reach).meetsInner)
	return &Source{q.space, subjects, about, append(facts, q.addLemmas(nil)...), slices.Clone(q.stated)}
}

// Common returns the comparisons of a source that hold in every model of the query and the premises.
func (q *Query) Common(src *Source, premises ...pb.Formula) Cube {
	const mostAtoms = 200
	var claims []pb.Formula
	for _, f := range src.atoms(mostAtoms) {
		if f.Op() != pb.OpNot {
			claims = append(claims, f)
		} else if equal := f.Args()[0]; equal.Op() == pb.OpEq {
			claims = append(claims, pb.Gt(equal.Term(), pb.Term{}), pb.Lt(equal.Term(), pb.Term{}))
		}
	}
	return q.Consequences(claims, premises...)
}

// atoms returns up to limit comparisons that the source has, and the bounds of its variables.
func (src *Source) atoms(limit int) []pb.Formula {
	whole := pb.And(src.all...)
	defined := map[pb.Formula]bool{}
	for _, v := range whole.Vars() {
		if sym := src.space.symbols[v]; sym.input {
			defined[sym.def] = true
		}
	}
	atoms := Atoms(nil, pb.And(slices.DeleteFunc(slices.Clone(src.all), func(f pb.Formula) bool { return defined[f] })...), limit)
	for _, v := range whole.Vars() {
		atoms = Conjuncts(atoms, src.space.symbols[v].bounds)
	}
	return atoms
}

// Cube returns literals that hold in a model of the query: those that make the
// subjects true, and the nearest of those that bear on their inner variables.
func (src *Source) Cube(m pb.Model, keep func(pb.Var) bool) Cube {
	const most = 96
	s := src.space
	cube := Cube(pb.Implicant(m, src.subjects...))
	pool, uses := src.pool(m, cube)
	open := slices.Clone(src.about)
	for _, f := range cube {
		open = append(open, f.Vars()...)
	}
	seen, taken := map[pb.Var]bool{}, make([]bool, len(pool))
	for ; len(open) > 0; open = open[1:] {
		v := open[0]
		if seen[v] {
			continue
		}
		seen[v] = true
		cube = Conjuncts(cube, s.symbols[v].bounds)
		if keep(v) && s.symbols[v].input {
			continue
		}
		for _, i := range uses[v] {
			if !taken[i] && len(cube) < most {
				taken[i], cube, open = true, append(cube, pool[i]), append(open, pool[i].Vars()...)
			}
		}
	}
	s.spent += int64(8 * (len(pool) + len(cube)))
	return cube
}

// pool returns the literals of the facts and of the definitions that the model makes relevant, indexed by variable.
func (src *Source) pool(m pb.Model, start Cube) (pool Cube, uses map[pb.Var][]int) {
	uses = map[pb.Var][]int{}
	open := slices.Clone(src.about)
	for _, f := range start {
		open = append(open, f.Vars()...)
	}
	add := func(owner pb.Var, literals []pb.Formula) {
		for _, f := range literals {
			vars := f.Vars()
			open = append(open, vars...)
			if owner >= 0 && !slices.Contains(vars, owner) {
				vars = append(slices.Clip(vars), owner)
			}
			for _, v := range vars {
				uses[v] = append(uses[v], len(pool))
			}
			pool = append(pool, f)
		}
	}
	add(-1, pb.Implicant(m, src.facts...))
	for defined := map[pb.Var]bool{}; len(open) > 0; open = open[1:] {
		v := open[0]
		if sym := src.space.symbols[v]; !defined[v] && sym.def != nil {
			defined[v] = true
			owner := v
			if sym.placeholder {
				owner = -1
			}
			add(owner, pb.Implicant(m, sym.def))
		}
	}
	return pool, uses
}
