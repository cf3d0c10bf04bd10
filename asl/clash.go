package asl

import (
	"context"
	"fmt"
	"strings"

	"github.com/antiframe/antiframe/internal/arrange"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// clash explains why the search has just found no model of β.
func (p *abduction) clash(ctx context.Context) error {
	causes, err := p.search.Conflict(ctx)
	if err != nil {
		return err
	}
	var demands []string
	origins, seen := p.origins(), map[string]bool{}
	for _, cause := range untilDone(ctx, causes) {
		if demand := p.demand(cause, origins); !seen[demand] {
			demands, seen[demand] = append(demands, demand), true
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if len(demands) == 1 {
		return &NoSolutionError{"no stack allows this: " + demands[0]}
	}
	return &NoSolutionError{"no stack allows all of these: " + abridge(demands, "; ")}
}

func abridge(items []string, separator string) string {
	const most = 12
	if len(items) > most {
		items = append(items[:most-1:most-1], fmt.Sprintf("and %d more", len(items)-most+1))
	}
	return strings.Join(items, separator)
}

// A party is one of the heaps that make demands on the stack.
type party struct {
	symheap.Heap
	where string
}

func (p *abduction) parties() map[int]party {
	return map[int]party{
		groupLeft:   {p.a, "on the left"},
		groupRight:  {p.b, "on the right"},
		groupBeside: {p.beside, "in the precondition"},
	}
}

// demand puts one cause into words.
func (p *abduction) demand(cause arrange.Cause, origins map[uint64]func() string) string {
	if cause.Fact != nil {
		if words := origins[cause.Fact.Hash()]; words != nil {
			return words()
		}
		return "the antiframe must not ask again for memory that the precondition has and earlier steps gave up"
	}
	first, second := cause.Members[0], cause.Members[len(cause.Members)-1]
	switch cause.Group {
	case groupOutside:
		return p.demandOutside(cause.Members)
	case groupValues:
		cells, left := append(p.a.Pointers(), p.b.Pointers()...), len(p.a.Pointers())
		return fmt.Sprintf("%s and %s must hold the same value if they are the same cell",
			p.onItsSide(cells[first], first < left), p.onItsSide(cells[second], second < left))
	}
	owner := p.parties()[cause.Group]
	return p.demandApart(owner.Atoms, cause.Members, " "+owner.where)
}

func (p *abduction) onItsSide(a symheap.Atom, left bool) string {
	if left {
		return p.scope.Atom(a) + " on the left"
	}
	return p.scope.Atom(a) + " on the right"
}

// demandOutside is for the group of the left side's arrays and the right side's pointers.
func (p *abduction) demandOutside(members []int) string {
	atoms := append(p.a.Arrays(), p.b.Pointers()...)
	switch first, last := atoms[members[0]], atoms[members[len(members)-1]]; {
	case first.IsPointer():
		return p.demandApart(atoms, members, " on the right")
	case !last.IsPointer():
		return p.demandApart(atoms, members, " on the left")
	case len(members) > 2:
		return p.demandApart(atoms, members, "")
	default:
		return fmt.Sprintf("%s must lie outside %s, whose contents are unknown", p.onItsSide(last, false), p.onItsSide(first, true))
	}
}

func (p *abduction) demandApart(atoms []symheap.Atom, members []int, where string) string {
	names := make([]string, len(members))
	for i, member := range members {
		names[i] = p.scope.Atom(atoms[member])
	}
	if len(names) == 2 {
		return fmt.Sprintf("%s and %s%s must not overlap", names[0], names[1], where)
	}
	return fmt.Sprintf("%s%s must fit within their bounds without overlap", abridge(names, ", "), where)
}

// origins has, for the hash of each conjunct of the search, words for the first fact or atom that asks for it.
func (p *abduction) origins() map[uint64]func() string {
	origins, parties := map[uint64]func() string{}, p.parties()
	note := func(conjunct pb.Formula, words func() string) {
		if origins[conjunct.Hash()] == nil {
			origins[conjunct.Hash()] = words
		}
	}
	for _, group := range []int{groupLeft, groupRight, groupBeside} {
		owner := parties[group]
		for _, f := range owner.Pure {
			note(f.Formula(), func() string { return p.scope.Fact(f) + " " + owner.where + " must hold" })
		}
		for _, a := range owner.Atoms {
			must := func(what string) func() string {
				return func() string { return p.scope.Atom(a) + " " + owner.where + " must " + what }
			}
			if !a.IsPointer() {
				note(a.Occupied(), must("not be empty"))
			}
			wellFormed := a.WellFormed()
			for _, conjunct := range append([]pb.Formula{wellFormed}, wellFormed.Args()...) {
				note(conjunct, must("have no negative address or value"))
			}
		}
	}
	return origins
}
