package interp

import (
	"fmt"
	"slices"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
)

const preamble = `#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int nondet_int(void), unseen(void);
void touch(void *);
`

func compile(t testing.TB, text string, target ir.Target) *link.Program {
	t.Helper()
	unit, err := cfront.CompileText("t.c", text, target)
	if err != nil {
		t.Fatal(err)
	}
	return link.Link([]*ir.Unit{unit})
}

// A snippet is the body of a function, after some declarations, and how its run ends.
type snippet struct {
	before, body, want string
}

func describe(o *Outcome) string {
	if o.End == Failed {
		return fmt.Sprintf("%s: %s", o.Failure.Kind, o.Failure)
	}
	return [...]string{Returned: "returns", Exited: "exits", Inconclusive: "inconclusive", OutOfBudget: "out of budget", Refused: "refused"}[o.End]
}

func runSnippets(t *testing.T, options Options, snippets []snippet) {
	t.Helper()
	text := preamble
	for i, s := range snippets {
		text += fmt.Sprintf("%s\nvoid f%d(void) { %s }\n", s.before, i, s.body)
	}
	program := compile(t, text, ir.LP64)
	options.Entry = true
	for i, s := range snippets {
		if got := describe(New(program, program.Function(fmt.Sprint("f", i)), options).Run(&Script{}, 3_000_000)); got != s.want {
			t.Errorf("%s\n\tgot  %s\n\twant %s", s.body, got, s.want)
		}
	}
}

const pastA = "out-of-bounds-write: writes 1 byte past the end of `a`"

func TestEachKindOfFailureIsFoundAndDescribed(t *testing.T) {
	runSnippets(t, Options{}, []snippet{
		{"", "char a[4], *p = a; p[3] = 0;", "returns"},
		{"", "char a[4], *p = a; p[4] = 0;", pastA},
		{"", "int a[4], *p = a; a[0] = p[-1];", "out-of-bounds-read: reads 4 bytes before the start of `a`"},
		{"", "char a[4], *p = a; p[9] = 0;", "out-of-bounds-write: writes at 5 bytes beyond the end of `a`"},
		{"", "char a[4]; memset(a, 0, 5);", pastA},
		{"", "int g[2][3], i = 3; g[0][i] = 0;", "out-of-bounds-write: writes element 3 of `g[0]`, which has 3 elements"},
		{"", `char a[2] = "ab"; strlen(a);`, "unterminated-string: finds no zero byte before the end of `a`"},
		{"", "char a[8]; memcpy(a, a + 2, 3);", "overlap: copies between ranges that share 1 byte of `a`"},
		{"", "char a[8]; memcpy(a, a + 3, 3);", "returns"},
		{"", "char *p = malloc(2); free(p); *p = 0;", "use-after-free: writes the 2-byte block from malloc after it was freed"},
		{"", "int *p; { int x; p = &x; } *p = 0;", "use-after-free: writes `x` after its lifetime has ended"},
		{"", "char *p = malloc(2); free(p); free(p);", "invalid-free: frees the 2-byte block from malloc a second time"},
		{"", "char *p = malloc(2); free(p + 1);", "invalid-free: frees a pointer to byte 1 of the 2-byte block from malloc, not to its start"},
		{"", "char a[2]; free(a);", "invalid-free: frees `a`, which is not on the heap"},
		{"", "int *p = NULL; p[3] = 0;", "null-dereference: writes through a null pointer"},
		{"", "char **p = malloc(8); **p = 0;", "null-dereference: writes through a pointer that was never assigned"},
		{"", "char *p = malloc(-1); *p = 0;", "exits"},
	})
}

func TestPointersKeepTheirBlocks(t *testing.T) {
	runSnippets(t, Options{}, []snippet{
		{"", "char a[4], *p[2] = {a, a + 1}, *q[2]; memcpy(q, p, sizeof p); q[1][3] = 0;", pastA},
		{"", "char a[4], **p = malloc(8); *p = a; p = realloc(p, 4000); p[0][4] = 0;", pastA},
		{"", "char a[4]; *(char *)((uintptr_t)a + 4) = 0;", pastA},
		{"static char a[4], *ends[] = {a, a + 4};", "*ends[1] = 0;", pastA},
		{"static void nth(int n, ...) { va_list l; va_start(l, n); while (n--) va_arg(l, char *)[4] = 0; va_end(l); }",
			"char a[4], b[8]; nth(2, b, a);", pastA},
	})
}

func TestNoFailureRestsOnWhatIsUnknown(t *testing.T) {
	runSnippets(t, Options{}, []snippet{
		{"", "char a[4]; a[unseen()] = 0;", "returns"},
		{"", "char a[4]; if (unseen()) a[4] = 0;", "returns"},
		{"", "char a[4]; a[unseen() ? 4 : 5] = 0;", "returns"},
		{"", "char a[4]; if (unseen()) return; a[4] = 0;", "returns"},
		{"", "char a[4]; if (unseen()) exit(1); a[4] = 0;", "inconclusive"},
		{"", "char a[4]; if (unseen()) for (;;) {} a[4] = 0;", "inconclusive"},
		{"", "char a[4]; int i = 4; touch(&i); a[i] = 0;", "returns"},
		{"", "char a[4]; int i = 4, *p = &i; touch(&p); a[i] = 0;", "returns"},
		{"", "char a[4]; int i; touch(&i); i = 4; unseen(); a[i] = 0;", "returns"},
		{"int shared = 4;", "char a[4]; unseen(); a[shared] = 0;", "returns"},
		{"", "char a[4]; int i[1] = {4}; if (unseen()) i[0] = 0; a[i[0]] = 0;", "returns"},
		{"", "char a[4]; int i[2] = {4, 4}; i[unseen()] = 0; a[i[0]] = 0;", "returns"},
		{"", "char a[4]; int i = 4, j; *(unseen() ? &i : &j) = 0; a[i] = 0;", "returns"},
		{"", "char a[4], b[4]; if (a < b) a[4] = 0; if (a + 4 != b) b[4] = 0;", "returns"},
		{"", "char a[4]; a[(uintptr_t)a % 8 + 4] = 0;", "returns"},
		{"", `char a[4]; const char *s = "upon"; if (s + 2 != "on") a[4] = 0;`, "returns"},
		{"extern int elsewhere;", "char a[4]; a[elsewhere + 4] = 0;", "returns"},
		{"", `char a[4]; __asm__("nop" ::: "memory"); a[4] = 0;`, "inconclusive"},
	})
}

func TestWhatIsUnknownButCannotMatterHidesNoFailure(t *testing.T) {
	runSnippets(t, Options{}, []snippet{
		{"", "char a[4]; int i[1] = {4}; touch(a); a[i[0]] = 0;", pastA},
		{"", `char a[4]; if (unseen()) printf("%d", unseen()); a[4] = 0;`, pastA},
		{"", "char a[4]; for (int i = 0; i <= 4; i++) a[i] = unseen() ? 1 : 2;", pastA},
		{"", `char a[4]; const char *s = "on"; if (s != "off") a[4] = 0;`, pastA},
		{"", "char a[4], b[9]; touch(b); strcmp(b, \"x\"); a[4] = 0;", pastA},
	})
}

func TestAttributesAreContracts(t *testing.T) {
	runSnippets(t, Options{}, []snippet{
		{"__attribute__((access(write_only, 1, 2))) void put(char *, int);", "char a[4]; put(a, 4); put(a, 5);", pastA},
		{"void four(int p[static 4]);", "int a[3]; four(a);", "out-of-bounds-read: reads 4 bytes past the end of `a`"},
		{"__attribute__((nonnull)) void use(int *);", "use(0);", "null-dereference: reads through a null pointer"},
		{"__attribute__((alloc_size(1, 2))) char *get(int, int);", "get(2, 3)[6] = 0;",
			"out-of-bounds-write: writes 1 byte past the end of the 6-byte block from get"},
		{"_Noreturn void die(void);", "char a[4]; die(); a[4] = 0;", "exits"},
	})
}

func TestRunsStayWithinTheirBudgets(t *testing.T) {
	runSnippets(t, Options{}, []snippet{
		{"", "for (;;) {}", "out of budget"},
		{"static int deep(int n) { return deep(n + 1) + 1; }", "deep(0);", "out of budget"},
		{"", "char *p = calloc(1L << 40, 1); p[1L << 39] = p[77];", "returns"},
		{"", "memset(malloc(1L << 40), 1, 1L << 40);", "out of budget"},
	})
}

func TestOptionsChangeWhatCounts(t *testing.T) {
	runSnippets(t, Options{AllocMayFail: true, AssumeNoOverflow: true}, []snippet{
		{"", "char *p = malloc(-1); *p = 0;", "null-dereference: writes through a null pointer"},
		{"", "char a[4]; int n = nondet_int() + 2147483647; if (n + 1 < 0) a[4] = 0;", "exits"},
	})
}

func TestAFailureHasItsCallsAndPlaces(t *testing.T) {
	program := compile(t, `void *malloc(unsigned long), *memset(void *, int, unsigned long);
void clear(char *p, int n) { memset(p, 0, n); }
void f(int n) { char *p = malloc(3);
	clear(p, n); }`, ir.LP64)
	f := New(program, program.Function("f"), Options{Entry: true}).Run(&Script{Arguments: []int64{5}}, 1000).Failure
	var lines []int
	for _, step := range f.Stack {
		lines = append(lines, program.Function(step.Function).Sites[step.Site].Pos.Line)
	}
	if !slices.Equal(lines, []int{4, 2}) || f.Library != "memset" || f.Block.Made.Line != 3 || f.Length != 5 ||
		!slices.Equal(f.Arguments, []Argument{{"n", "5"}}) {
		t.Errorf("lines %v, failure %+v, block %+v", lines, *f, *f.Block)
	}
}

func TestTheTargetDecidesTheOrderOfBytes(t *testing.T) {
	for bigEndian, want := range map[bool]int64{false: 4, true: 1} {
		target := ir.Target{PointerBits: 32, LongBits: 32, IntBits: 32, WcharBits: 32, BigEndian: bigEndian}
		program := compile(t, "long word = 0x01020304, *at = &word; int f(void) { long copy = *at; return *(char *)&copy; }", target)
		if got := New(program, program.Function("f"), Options{Entry: true}).Run(&Script{}, 1000); got.Result != want {
			t.Errorf("big-endian %v: %+v", bigEndian, got)
		}
	}
}

func BenchmarkSteps(b *testing.B) {
	program := compile(b, "int a[1000]; void f(void) { for (unsigned i = 0; i < 100000; i++) a[i % 1000] += i; }", ir.LP64)
	m := New(program, program.Function("f"), Options{Entry: true})
	var steps int64
	for b.Loop() {
		steps += m.Run(&Script{}, 1<<30).Steps
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
}
