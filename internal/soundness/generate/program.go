// Package generate writes small C programs from a seed, to test the analyser on.
//
// A program reads a few inputs with small ranges, so that every run can be
// made, and returns a checksum. It never reads memory that it has not written,
// never depends on the order of evaluation, and strays from a block only by a
// few bytes, so that a sanitizer sees every failure. The generator does not say
// whether a program is safe: only its runs do.
//
// There are two families. [Idiomatic] programs are put together from the ways
// in which people write C, about half of them with one slip. A [Tangle] is
// random statements, and a trap that springs in a state that a real run reaches.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Prelude goes before one program or many. The names of different programs do not clash.
const Prelude = `#include <alloca.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
extern unsigned nondet_uint(void);
extern void observe(long long);
`

// A Program is C source that defines "long long Entry(void)".
type Program struct {
	Entry  string
	Source string
	// Inputs are read in order. A value outside its range ends the run harmlessly.
	Inputs []Input
	// Kinds name what it is made of.
	Kinds []string
	// Careful says that it is idioms without a slip, so that each helper is correct by itself.
	Careful bool
}

// An Input is a variable that takes each value from Low to High.
type Input struct {
	Name      string
	Low, High int64
}

// Scripts returns every combination of inputs.
func (p *Program) Scripts() [][]int64 {
	scripts := [][]int64{nil}
	for _, input := range p.Inputs {
		var longer [][]int64
		for _, script := range scripts {
			for value := input.Low; value <= input.High; value++ {
				longer = append(longer, append(script[:len(script):len(script)], value))
			}
		}
		scripts = longer
	}
	return scripts
}

// assemble makes a program of definitions and the body of its entry, in which
// $ stands for the prefix that keeps its names apart.
func assemble(entry string, inputs []Input, definitions, body string) *Program {
	var text strings.Builder
	fmt.Fprintf(&text, "%slong long %s(void)\n{\nunsigned long long sum = 0;\n", definitions, entry)
	for _, in := range inputs {
		fmt.Fprintf(&text, "unsigned %[1]s = nondet_uint();\nif (%[1]s < %[2]d || %[1]s > %[3]d) return 0;\n", in.Name, in.Low, in.High)
	}
	text.WriteString(body + "return sum;\n}\n")
	return &Program{Entry: entry, Inputs: inputs, Source: prefixed(entry, text.String())}
}

func prefixed(entry, text string) string { return strings.ReplaceAll(text, "$", entry+"_") }

// dice makes seeded choices.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15))} }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) percent(chance int) bool { return d.IntN(100) < chance }
