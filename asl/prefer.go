package asl

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A choice improves a seed, one preference after another. A later preference
// never undoes an earlier one.
type choice struct {
	*abduction
	stack  pb.Model      // the best so far
	kept   []pb.Formula  // preferences that it meets, and that stay
	forced map[pair]bool // strangers that cannot be kept apart
}

// A pair is an atom of a and an atom of b. They are strangers if their start
// addresses share no variable; a bound variable on the right may match any.
type pair struct{ left, right int }

func (p *abduction) preferredSeed(ctx context.Context) (pb.Model, error) {
	c := choice{abduction: p, stack: p.guessApart(ctx)}
	var err error
	if c.stack == nil {
		if c.stack, err = p.findSeed(ctx, p.search.Find, nil); c.stack == nil {
			return nil, err
		}
	}
	if err := c.keepStrangersApart(ctx); err != nil {
		return nil, err
	}
	if !c.countable() {
		return c.stack, nil
	}
	if err := c.minimise(ctx, antiframeSide); err != nil {
		return nil, err
	}
	if len(p.logical) > 0 {
		err = c.minimise(ctx, frameSide)
	} else {
		err = c.avoidCoincidences(ctx)
	}
	return c.stack, err
}

// guessApart tries to put all atoms of b that are strangers to all of a apart from it at once.
func (p *abduction) guessApart(ctx context.Context) pb.Model {
	related := slices.Clone(p.logical)
	for _, a := range p.a.Atoms {
		for _, x := range a.From.Monomials() {
			related.Add(x.Var)
		}
	}
	var strangers []symheap.Atom
	for _, b := range p.b.Atoms {
		if !related.In(b.From) {
			strangers = append(strangers, b)
		}
	}
	if len(strangers) == 0 {
		return nil
	}
	stack := p.search.Guess(ctx, slices.Concat(p.a.Atoms, strangers))
	if stack == nil || p.learnBeside(ctx, stack) {
		return nil
	}
	return stack
}

// mayMeet reports whether the choice lets the pair overlap.
func (c *choice) mayMeet(k pair) bool {
	left, right := c.a.Atoms[k.left].From, c.b.Atoms[k.right].From
	shared := func(x pb.Monomial) bool { return !left.Coef(x.Var).IsZero() }
	return slices.ContainsFunc(right.Monomials(), shared) || c.logical.In(right) || c.forced[k]
}

// meetings returns the strangers that overlap under a stack though they might
// not have to, and for each a formula that keeps it apart.
func (c *choice) meetings(stack pb.Model) (pairs []pair, apart []pb.Formula) {
	left := cover.Arrange(stack, c.a.Atoms)
	for j, b := range c.b.Atoms {
		for _, span := range left.Meeting(b.Segment) {
			if k := (pair{span.Index, j}); !c.mayMeet(k) {
				pairs, apart = append(pairs, k), append(apart, cover.Apart(c.a.Atoms[k.left].Segment, b.Segment))
			}
		}
	}
	return pairs, apart
}

// try returns a seed that meets the kept preferences and the wishes, or nil.
func (c *choice) try(ctx context.Context, wishes ...pb.Formula) (pb.Model, error) {
	return c.findSeed(ctx, c.search.Try, c.stack, slices.Concat(wishes, c.kept)...)
}

// adopt keeps the wishes if they can be met, and reports that.
func (c *choice) adopt(ctx context.Context, wishes ...pb.Formula) (bool, error) {
	stack, err := c.try(ctx, wishes...)
	if stack != nil {
		c.stack, c.kept = stack, append(c.kept, wishes...)
	}
	return stack != nil, err
}

func (c *choice) keepStrangersApart(ctx context.Context) error {
	for {
		pairs, apart := c.meetings(c.stack)
		if len(pairs) == 0 {
			return nil
		}
		if len(pairs) > 1 {
			if all, err := c.adopt(ctx, apart...); err != nil {
				return err
			} else if all {
				continue
			}
		}
		if c.forced == nil {
			c.forced = map[pair]bool{}
		}
		for i, k := range pairs {
			parted, err := c.adopt(ctx, apart[i])
			if err != nil {
				return err
			}
			c.forced[k] = !parted
		}
	}
}

// improve moves to a seed that meets the wishes too, with the strangers still apart.
func (c *choice) improve(ctx context.Context, wishes ...pb.Formula) (bool, error) {
	for {
		stack, err := c.try(ctx, wishes...)
		if stack == nil {
			return false, err
		}
		_, apart := c.meetings(stack)
		if len(apart) == 0 {
			c.stack = stack
			return true, nil
		}
		c.kept = append(c.kept, apart...)
	}
}

type side bool

const (
	antiframeSide side = true
	frameSide     side = false
)

// sides returns the heap whose gaps are the atoms of X or of Y, and the other heap.
func (c *choice) sides(s side) (need, have symheap.Heap) {
	if s == antiframeSide {
		return c.b, c.a
	}
	return c.a, c.b
}

// gaps counts the atoms of X or of Y.
func (c *choice) gaps(s side) (count int) {
	need, have := c.sides(s)
	supplied := cover.Arrange(c.stack, have.Atoms)
	for _, a := range need.Atoms {
		for range supplied.Gaps(a.Segment) {
			count++
		}
	}
	return count
}

// countable reports whether the problem is small enough to count gaps in a formula.
func (c *choice) countable() bool {
	const mostPairs = 1 << 12
	return len(c.a.Atoms)*len(c.b.Atoms) <= mostPairs
}

// minimise asks for fewer atoms on one side until there can be no fewer.
func (c *choice) minimise(ctx context.Context, s side) error {
	for count := c.gaps(s); count > 0; count = c.gaps(s) {
		if fewer, err := c.improve(ctx, c.atMost(s, count-1)); !fewer {
			return err
		}
	}
	return nil
}

// avoidCoincidences parts ends that are equal only by chance, as long as that
// does not add to the antiframe. The seed then stands for more stacks.
func (c *choice) avoidCoincidences(ctx context.Context) error {
	const attempts = 16
	var tried []pb.Formula
	for len(tried) < attempts {
		x, y := uncovered(c.stack, c.b, c.a), uncovered(c.stack, c.a, c.b)
		boundary := cover.Between(c.a.Star(x).Atoms, c.b.Star(y).Atoms)
		equalities, _ := boundary.Closes(nil, c.stack)
		i := slices.IndexFunc(equalities, func(f pb.Formula) bool { return !slices.ContainsFunc(tried, f.Equal) })
		if i < 0 {
			break
		}
		tried = append(tried, equalities[i])
		if c.search.Obvious(equalities[i]) {
			continue
		}
		if parted, err := c.improve(ctx, pb.Not(equalities[i]), c.atMost(antiframeSide, len(x.Atoms))); err != nil {
			return err
		} else if parted {
			c.kept = append(c.kept, pb.Not(equalities[i]))
		}
	}
	return nil
}
