package generate

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Tangle is random statements over aliased cells, strings, globals and calls,
// with one point at which some values are watched.
//
// Run [Tangle.Observer] to learn the values that they take, and [Tangle.Armed]
// gives a program that fails when they take them. An analyser that calls that
// program safe has ruled out a state that occurs.
type Tangle struct {
	dice
	draft   *Program
	watched []string
}

// watchPoint stands in a draft where values are watched.
const watchPoint = "WATCH;"

// NewTangle returns the tangle that the seed stands for.
func NewTangle(seed uint64) *Tangle {
	t := &tangler{dice: newDice(seed)}
	return &Tangle{dice: t.dice, draft: t.program(seed), watched: t.watched}
}

// Observer returns the program that passes the watched values to observe.
func (t *Tangle) Observer() *Program {
	return t.with("{ observe(" + strings.Join(t.watched, "); observe(") + "); }")
}

// Armed returns the program with its trap, given what each run of the observer
// saw. Most traps spring in one state that was seen. The rest use one value as
// an index into an array that is just large enough.
func (t *Tangle) Armed(observed [][]int64) *Program {
	var states [][]int64
	for _, values := range observed {
		whole := len(values) - len(values)%len(t.watched)
		states = slices.AppendSeq(states, slices.Chunk(values[:whole], len(t.watched)))
	}
	if len(states) == 0 {
		return t.with(";")
	}
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	for _, state := range states {
		low, high = min(low, state[0]), max(high, state[0])
	}
	if span := uint64(high - low); span < 1000 && t.percent(30) {
		return t.with(fmt.Sprintf("{ char window[%d]; window[(long long)%s - %s] = 1; }", span+1, t.watched[0], literal(low)))
	}
	var tests []string
	for i, value := range states[t.IntN(len(states))] {
		tests = append(tests, fmt.Sprintf("(long long)%s == %s", t.watched[i], literal(value)))
	}
	return t.with(fmt.Sprintf("{ char trap[1]; trap[%s] = 1; }", strings.Join(tests, " && ")))
}

func (t *Tangle) with(statement string) *Program {
	program := *t.draft
	program.Source = strings.Replace(program.Source, watchPoint, prefixed(program.Entry, statement), 1)
	return &program
}

func literal(value int64) string {
	if value == math.MinInt64 {
		return "INT64_MIN"
	}
	return fmt.Sprintf("(%dLL)", value)
}

// A tangler writes the draft of a tangle. Every function has the numbers x, y
// and z, the pointers p and q to an int, v to four ints and r to a record,
// the string s in a block of 8 bytes, and the cursors c and d into the 16 bytes at base.
type tangler struct {
	dice
	themes   []theme
	helpers  int      // those that the function being written may call
	counters []string // of the enclosing loops
	inEntry  bool
	written  int // statements so far
	watchAt  int // the statement after which to watch
	watched  []string
}

const tangleGlobals = `struct $record { int n; unsigned char byte; short half; unsigned bits : 3; int tilt : 4; int *link; union { int whole; unsigned char part[4]; } word; };
static int $g = 1, $table[4] = {3, 1, 0, 2}, *$shared = &$g;
static %s $h;
`

const tangleLocals = `int a = K, b = 2, cells[4] = {1, N, 3, C}, *heap = calloc(4, sizeof(int));
if (!heap) return 0;
char text[8] = "abc";
struct $record one = {N, 1, 2, 3, -1, &b, {K}}, two = {0, C, 0, 0, 0, cells, {258}}, *r = &one;
int *p = &a, *q = %s, *v = %s;
char *s = text;
%s x = N; %s y = %s; %s z = C;
` + tangleCursors

const tangleCursors = "unsigned char *const base = (unsigned char *)v, *c = base, *d = base + 4;\n"

const tangleChecksum = `long long all[] = {x, y, z, a, b, $g, $h, *p, *q, v[0], v[1], v[2], v[3], r->n, r->byte, r->half, r->bits, r->tilt, r->word.whole, s[0], s[1], s[3]};
for (size_t at = 0; at < sizeof all / sizeof *all; at++) sum = sum * 31 + all[at];
`

func (t *tangler) program(seed uint64) *Program {
	t.themes = []theme{themes[t.IntN(len(themes))], themes[t.IntN(len(themes))]}
	t.watchAt = t.IntN(32)
	definitions := fmt.Sprintf(tangleGlobals, t.integerType())
	if definitions += t.themes[0].definitions; t.themes[1].name != t.themes[0].name {
		definitions += t.themes[1].definitions
	}
	for range t.IntN(3) {
		definitions += t.helper()
		t.helpers++
	}
	t.inEntry = true
	body := fmt.Sprintf(tangleLocals, t.pick("&a", "&b", "cells + 1", "heap", "&$g"), t.pick("cells", "heap", "$table"),
		t.integerType(), t.integerType(), t.pick("K", "K", "K - 2", "K * 0x7fffffffu", "K + 126"), t.integerType())
	body += t.statements(1+t.IntN(2), 2)
	for helper := range t.helpers {
		body += fmt.Sprintf("y = $f%d%s;\n", helper, t.fill(helperArguments)) + t.statements(t.IntN(2), 1)
	}
	body += t.statements(1+t.IntN(2), 2)
	if t.watched == nil {
		body += t.watch()
	}
	inputs := []Input{{"N", 0, 3}, {"K", 0, 3}, {"C", 0, 1}}
	program := assemble(fmt.Sprintf("tangle%d", seed), inputs, definitions, body+tangleChecksum)
	program.Kinds = []string{t.themes[0].name, t.themes[1].name}
	return program
}

func (t *tangler) helper() string {
	text := fmt.Sprintf("static int $f%d(int *p, int *q, int *v, struct $record *r, char *s, int x, int depth)\n{\n%s y = x; %s z = 1;\n",
		t.helpers, t.integerType(), t.integerType())
	text += tangleCursors + t.statements(1+t.IntN(3), 1)
	if t.percent(25) {
		text += fmt.Sprintf("if (depth > 0) z = $f%d(%s, depth - 1);\n", t.helpers, t.fill("PTR, PTR, v, r, s, EXPR")) + t.statements(t.IntN(2), 0)
	}
	return text + t.fill("return EXPR;\n}\n")
}

func (t *tangler) integerType() string {
	return t.pick("int", "int", "int", "unsigned", "unsigned", "long", "size_t", "short", "uint16_t", "signed char", "uint8_t")
}

func (t *tangler) statements(count, depth int) string {
	var text strings.Builder
	for range count {
		text.WriteString(t.statement(depth) + "\n")
		if t.written++; t.written > t.watchAt && t.watched == nil {
			text.WriteString(t.watch())
		}
	}
	return text.String()
}

func (t *tangler) watch() string {
	t.watched = []string{t.place(), t.place(), t.place(), "x", "y", "z", "*p", "*q", "(c - base)", "(d - base)"}
	t.watched = append(t.watched, t.counters...)
	if t.inEntry {
		t.watched = append(t.watched, "N", "K", "C")
	}
	return watchPoint + "\n"
}
