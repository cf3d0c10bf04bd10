package cfront_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
)

var rounds = flag.Uint64("rounds", 1, "how many seeds the generated tests try")

// A generator writes random C.
type generator struct{ *rand.Rand }

func forSeeds(t *testing.T, test func(*testing.T, generator)) {
	for seed := range *rounds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { test(t, generator{rand.New(rand.NewPCG(seed, 1))}) })
	}
}

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// A tangle is a function with random jumps into and out of loops and blocks. It ends when its fuel does.
type tangle struct {
	generator
	labels, placed int
}

func (g *tangle) value() string {
	return g.pick("a", "b", "c", "m[a % 2]", "(a + b)", "(b * 3 ^ c)", "(a > b ? a : c)", "(a && b % 2)", "1", "0")
}

func (g *tangle) condition() string {
	return fmt.Sprintf(g.pick("%s < %s", "%s %% 3 == 0 || !%s", "(%s & 1) && %s"), g.value(), g.value())
}

func (g *tangle) statement(depth int, inLoop bool) string {
	const burn = "if (!fuel--) goto out; "
	block := func(inLoop bool) string { return g.statement(depth+1, inLoop) + g.statement(depth+1, inLoop) }
	switch choice := g.IntN(11 - min(depth*2, 6)); {
	case choice == 0 && g.placed < g.labels:
		g.placed++
		return fmt.Sprintf("l%d: %s", g.placed-1, burn) + g.statement(depth, inLoop)
	case choice == 1:
		return fmt.Sprintf("if (%s) goto l%d; ", g.condition(), g.IntN(g.labels))
	case choice == 2 && inLoop:
		return fmt.Sprintf("if (%s) %s; ", g.condition(), g.pick("break", "continue"))
	case choice == 5:
		return fmt.Sprintf("if (%s) { %s} else { %s} ", g.condition(), block(inLoop), block(inLoop))
	case choice == 6, choice == 7:
		return fmt.Sprintf("while (%s) { %s%s} ", g.condition(), burn, block(true))
	case choice == 8:
		return fmt.Sprintf("do { %s%s} while (%s); ", burn, block(true), g.condition())
	case choice == 9:
		return fmt.Sprintf("switch (%s %% 5) { case 0: do { %s%scase 1: case 2: %s} while (%s); default: %s} ", g.value(), burn, block(true), block(true), g.condition(), block(inLoop))
	case choice == 10:
		return fmt.Sprintf("{ unsigned t[2]; %st[a %% 2] = b; c += t[a %% 2]; } ", block(inLoop))
	}
	return fmt.Sprintf("%s %s %s + 1; ", g.pick("a", "b", "c", "m[b % 2]"), g.pick("=", "+=", "^="), g.value())
}

func TestAnyControlFlowKeepsItsMeaning(t *testing.T) {
	forSeeds(t, func(t *testing.T, random generator) {
		var program, calls string
		for n := range 80 {
			g, body := &tangle{generator: random, labels: 1 + random.IntN(12)}, ""
			for g.placed < g.labels {
				body += g.statement(0, false)
			}
			program += fmt.Sprintf("void f%d(unsigned a, unsigned b) { unsigned c = 0, fuel = 60, m[2] = {1, 2}; %sout: SEE(a); SEE(b); SEE(c); SEE(m[0] ^ m[1]); }\n", n, body)
			calls += fmt.Sprintf("f%d(i, 7 - i); ", n)
		}
		agreeWithGCC(t, program+"void run(void) { for (int i = 0; i < 6; i++) { "+calls+"} }\n")
	})
}
