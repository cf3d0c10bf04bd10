package libc

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
)

var ilp32 = ir.Target{PointerBits: 32, LongBits: 32, IntBits: 32, WcharBits: 32, BigEndian: true}
var sixteen = ir.Target{PointerBits: 16, LongBits: 32, IntBits: 16, WcharBits: 16}

func instructions(fn *ir.Function) []*ir.Instr {
	var all []*ir.Instr
	for _, b := range fn.Blocks {
		all = append(all, b.Instrs...)
	}
	return all
}

// wellFormed checks that a model has no site, and mentions only what the library has.
func wellFormed(t *testing.T, target *ir.Target, model *ir.Function) {
	t.Helper()
	for _, instr := range instructions(model) {
		switch {
		case instr.Site != nil:
			t.Errorf("%s: %s has a site", model.Name, instr)
		case instr.Op == ir.Call && !(strings.HasPrefix(instr.Name, builtinPrefix) && Has(instr.Name)):
			t.Errorf("%s calls %s", model.Name, instr.Name)
		case instr.Op == ir.GlobalAddr && Global(target, instr.Name) == nil:
			t.Errorf("%s mentions %s", model.Name, instr.Name)
		}
	}
	if err := model.Verify(); err != nil {
		t.Errorf("%s: %v", model.Name, err)
	}
}

func TestEveryRowCompiles(t *testing.T) {
	for _, target := range []*ir.Target{&ir.LP64, &ilp32, &sixteen} {
		for _, name := range slices.Sorted(maps.Keys(table())) {
			switch r := table()[name]; {
			case r.name != name || r.kind == includedRow:
			case r.kind == variableRow:
				if g := Global(target, name); g.Size <= 0 {
					t.Errorf("%s has size %d", name, g.Size)
				}
			case r.takesFormat():
				unknown := &ir.Instr{Op: ir.Param, Type: ir.Scalar{Kind: ir.Pointer, Bits: uint8(target.PointerBits)}}
				text := specialise(r, nil, target, slices.Repeat([]*ir.Instr{unknown}, 6))
				wellFormed(t, target, compiledFor(target).function(name, text))
			default:
				wellFormed(t, target, compiledFor(target).function(name, declaredSize().ReplaceAllString(r.withLongestDate(nil, nil), "8")))
			}
		}
	}
}

func TestOtherSpellingsFindTheSameRow(t *testing.T) {
	for spelling, want := range map[string]string{
		"__builtin_memcpy": "memcpy", "__builtin___strcpy_chk": "strcpy", "__isoc99_sscanf": "sscanf",
		"__isoc23_strtol": "strtol", "fopen64": "fopen", "getc_unlocked": "getchar", "floorf": "floor",
		"__builtin_huge_vall": "__builtin_inf", "__sprintf_chk": "__sprintf_chk", "modff": "modff",
	} {
		if _, r := find(spelling); r == nil || r.name != want {
			t.Errorf("%s finds %v, not %s", spelling, r, want)
		}
	}
	for _, key := range []string{"freel", "__alloc", "EOF", "__errno_value", "rand64"} {
		if Has(key) {
			t.Errorf("%s has a model", key)
		}
	}
}

// modelOf returns the model for the one call in a statement.
func modelOf(t *testing.T, statement string) *ir.Function {
	t.Helper()
	const declarations = "int printf(), sprintf(), vsprintf(), scanf(), send(), log(), poll(), nondet_int(); void *nondet_pointer();" +
		"int close(), unlink(struct node *); void shutdown(void), err(int, const char *, ...);"
	unit, err := cfront.CompileText("t.c", declarations+"void f(char *s, char *u, int n, double x) {"+statement+";}", ir.LP64)
	if err != nil {
		t.Fatal(err)
	}
	program := link.Link([]*ir.Unit{unit})
	all := instructions(program.Function("f"))
	call := all[slices.IndexFunc(all, func(instr *ir.Instr) bool { return instr.Op == ir.Call })]
	return Model(program, &ir.LP64, call.Name, call)
}

func TestOnlyFormatsThatCanBeFollowedAreModelled(t *testing.T) {
	for statement, understood := range map[string]bool{
		`printf("%5d %-3s %c %% %.*s %g", n, s, n, n, u, x)`:         true,
		`sprintf(s, "%*d %#lx %.3s %c %e %p", n, n, 1L, u, n, x, u)`: true,
		`scanf("%2d %5s %[^,] %*d %c %f%n", u, s, s, s, u, u)`:       true,
		`sprintf(s, "%m %m %s", u)`:                                  true,
		`vsprintf(s, "%d", u)`:                                       true,
		`vsprintf(s, "%s", u)`:                                       false,
		`printf(s)`:                                                  false,
		`printf("%s", n)`:                                            false,
		`printf("%f %s", n, s)`:                                      false,
		`printf("%d %s", x, s)`:                                      false,
		`printf("%s %d", s, x)`:                                      true,
		`printf("%s")`:                                               false,
		`printf("%n", u)`:                                            false,
		`printf("%1$s", s)`:                                          false,
		`printf("%ls", s)`:                                           false,
		`printf("%")`:                                                false,
		`scanf("%d", n)`:                                             false,
		`scanf("%[abc", s)`:                                          false,
	} {
		model := modelOf(t, statement)
		wellFormed(t, &ir.LP64, model)
		if slices.ContainsFunc(instructions(model), func(instr *ir.Instr) bool { return instr.Op == ir.Unmodelled }) == understood {
			t.Errorf("%s: understood is %v", statement, !understood)
		}
	}
}

func TestANamesakeWithOtherArgumentsHasNoModel(t *testing.T) {
	for statement, modelled := range map[string]bool{
		"send(n, s, n, 0)": true, "send(s)": false, "send(s, n, n)": false, "log(x)": true, "log(s)": false,
		"poll(s, n, n)": false, "nondet_int()": true, "nondet_int(s)": false, "nondet_pointer()": false,
		`log("text")`: false, "close(n)": true, "close(s)": false, "shutdown()": false, "unlink(0)": false, "err(n, s)": false,
	} {
		if model := modelOf(t, statement); (model != nil) != modelled {
			t.Errorf("%s: modelled is %v", statement, !modelled)
		}
	}
}

func BenchmarkCompileOneRow(b *testing.B) {
	for b.Loop() {
		compiledFor(&ir.LP64).compile("strcpy", table()["strcpy"].text)
	}
}
