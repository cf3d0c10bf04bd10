package asl

import (
	"context"
	"fmt"
	"slices"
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
	for _, cause := range causes {
		if demand := p.demand(cause); !slices.Contains(demands, demand) {
			demands = append(demands, demand)
		}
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
func (p *abduction) demand(cause arrange.Cause) string {
	if cause.Fact != nil {
		return p.demandOfFact(cause.Fact)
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

// demandOfFact finds the fact or atom that a conjunct of the search came from.
func (p *abduction) demandOfFact(conjunct pb.Formula) string {
	parties := p.parties()
	for _, group := range []int{groupLeft, groupRight, groupBeside} {
		owner := parties[group]
		for _, f := range owner.Pure {
			if f.Formula().Equal(conjunct) {
				return fmt.Sprintf("%s %s must hold", p.scope.Fact(f), owner.where)
			}
		}
		for _, a := range owner.Atoms {
			if !a.IsPointer() && a.Occupied().Equal(conjunct) {
				return fmt.Sprintf("%s %s must not be empty", p.scope.Atom(a), owner.where)
			}
			if w := a.WellFormed(); w.Equal(conjunct) || slices.ContainsFunc(w.Args(), conjunct.Equal) {
				return fmt.Sprintf("%s %s must have no negative address or value", p.scope.Atom(a), owner.where)
			}
		}
	}
	return "the antiframe must not ask again for memory that the precondition has and earlier steps gave up"
}
