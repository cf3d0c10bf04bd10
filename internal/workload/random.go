// Package workload writes .asl queries for the solver's tests and benchmarks:
// small random ones, and wide ones whose answers are known by construction.
package workload

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator writes small random queries. Heaps drawn independently almost
// never entail each other, so many pairs are two cuttings of the same memory,
// or two records, which are then disturbed and quantified.
type generator struct {
	*rand.Rand
}

// Random yields n small queries, each on one line. About half have quantifiers.
func Random(seed uint64, n int) iter.Seq[string] {
	return func(yield func(string) bool) {
		g := generator{rand.New(rand.NewPCG(seed, 0))}
		for i := 0; i < n && yield(g.query(fmt.Sprint("q", i))); i++ {
		}
	}
}

// A draft is a heap as text.
type draft struct{ bound, pure, atoms []string }

func (d draft) String() string {
	text := strings.Join(append([]string{"emp"}, d.atoms...), " * ")
	if len(d.pure) > 0 {
		text = strings.Join(d.pure, " & ") + " : " + text
	}
	if len(d.bound) > 0 {
		text = "exists " + strings.Join(d.bound, " ") + ". " + text
	}
	return text
}

func (g generator) oneIn(n int) bool            { return g.IntN(n) == 0 }
func (g generator) pick(items ...string) string { return items[g.IntN(len(items))] }

func (g generator) term(vars []string) string {
	switch v := g.pick(vars...); g.IntN(10) {
	case 0:
		return fmt.Sprint(g.IntN(4))
	case 1:
		return v + " + " + g.pick(vars...)
	case 2:
		return g.pick("2"+v, v+" - 1")
	case 3, 4:
		return fmt.Sprintf("%s + %d", v, 1+g.IntN(2))
	default:
		return v
	}
}

func (g generator) fact(vars []string) string {
	return g.term(vars) + g.pick(" < ", " < ", " <= ", " <= ", " = ", " != ", " > ") + g.term(vars)
}

func (g generator) value(vars []string) string { return g.pick("0", "1", g.term(vars)) }

var freeVars = []string{"a", "b", "c"}

// scattered returns a heap of unrelated atoms.
func (g generator) scattered(bound ...string) draft {
	d, vars := draft{bound: bound}, slices.Concat(freeVars, bound)
	for range g.IntN(3) {
		d.pure = append(d.pure, g.fact(vars))
	}
	for range g.IntN(4) {
		switch from := g.term(vars); g.IntN(3) {
		case 0:
			d.atoms = append(d.atoms, from+" |-> "+g.value(vars))
		case 1:
			d.atoms = append(d.atoms, fmt.Sprintf("array(%s, 0, %d)", from, g.IntN(3)))
		default:
			d.atoms = append(d.atoms, fmt.Sprintf("array(%s, %s)", from, g.term(vars)))
		}
	}
	return d
}

// cutting returns the memory between the first and last of the cuts, divided at some of the others.
func (g generator) cutting(cuts []string, bound ...string) draft {
	d, vars := draft{bound: bound}, slices.Concat(freeVars, bound)
	from := cuts[0]
	for i, to := range cuts[1:] {
		if i < len(cuts)-2 && g.oneIn(3) {
			continue
		}
		if len(bound) > 0 && g.oneIn(3) {
			to = g.pick("", "a + ", "2") + g.pick(bound...)
		}
		if g.oneIn(3) {
			d.atoms = append(d.atoms, from+" |-> "+g.value(append(vars, bound...)))
			if from += " + 1"; g.oneIn(2) {
				continue
			}
		}
		d.atoms = append(d.atoms, fmt.Sprintf("array(%s, %s - %s)", from, to, g.pick("1", "1", "1", "1", "1", "1", "1", "0")))
		from = to
	}
	if g.oneIn(3) {
		d.pure = append(d.pure, g.fact(vars))
	}
	g.Shuffle(len(d.atoms), func(i, j int) { d.atoms[i], d.atoms[j] = d.atoms[j], d.atoms[i] })
	return d
}

// record returns a few cells at usual places, with values and facts that lean on the bound variables.
func (g generator) record(bound ...string) draft {
	d, vars := draft{bound: bound}, slices.Concat([]string{"c"}, bound, bound)
	for _, address := range []string{"a", "a + 1", g.pick(vars...)} {
		switch g.IntN(4) {
		case 0:
			d.atoms = append(d.atoms, address+" |-> _")
		case 1, 2:
			d.atoms = append(d.atoms, address+" |-> "+g.term(vars))
		}
	}
	for range g.IntN(3) {
		d.pure = append(d.pure, g.fact(vars))
	}
	return d
}

// sides returns a left side and some right sides.
func (g generator) sides(options int, quantified bool) (string, string) {
	binders := func(names ...string) []string {
		if !quantified {
			return nil
		}
		return names[:g.IntN(len(names)+1)]
	}
	cuts := [][]string{{"a", "a + b", "a + c"}, {"a", "b", "c"}, {"a", "a + 1", "a + 2", "a + 3"}, {"a", "a + 1"}}[g.IntN(4)]
	cutting := func(bound ...string) draft { return g.cutting(cuts, bound...) }
	draw := []func(...string) draft{g.scattered, g.scattered, cutting, cutting, g.record}[g.IntN(5)]
	left := draw()
	if g.oneIn(3) {
		left = draw(binders(g.pick("w", "y", "c"))...)
	}
	right := make([]string, options)
	for i := range right {
		right[i] = draw(binders("y", g.pick("z", "z", "b"))...).String()
	}
	return left.String(), strings.Join(right, " || ")
}

func (g generator) query(name string) string {
	quantified := g.oneIn(2)
	switch g.IntN(5) {
	case 0:
		left, _ := g.sides(0, quantified)
		return fmt.Sprintf("sat %s { %s }", name, left)
	case 1, 2:
		left, right := g.sides(1+g.IntN(2)*g.IntN(3), quantified)
		return fmt.Sprintf("entail %s { %s |= %s }", name, left, right)
	}
	left, right := g.sides(1, quantified)
	return fmt.Sprintf("biabduce %s { %s |= %s }", name, left, right)
}
